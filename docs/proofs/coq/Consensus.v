(* On the coalescent's exact frequencies, WQDC chooses the quartets of the species tree with their
   true weights, and gives any other quartet that it chooses the weight 0. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Weights Joining Supertrees.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma mem_rivals X P Q : (P \in rivals X Q) = perm_eq (four P) (four Q) && (P \in quartets X).
Proof. exact: mem_filter. Qed.

Lemma rivals_self X Q : Q \in quartets X -> Q \in rivals X Q.
Proof. by rewrite mem_rivals perm_refl. Qed.

Lemma same_rivals X P Q : P \in rivals X Q -> rivals X P = rivals X Q.
Proof. by rewrite mem_rivals => /andP[/permPr same _]; apply: eq_filter => ?; apply: same. Qed.

Lemma rival_listed X P Q : P \in rivals X Q -> P \in quartets X.
Proof. by rewrite mem_rivals => /andP[]. Qed.

(* Two quartets on the same four taxa that lie across one split are the same. *)
Lemma across_one X P Q A : P \in rivals X Q -> Q \in quartets X ->
  lies_across P A -> lies_across Q A -> P = Q.
Proof.
case: P Q => -[a b] [c d] [[p q] [r s]]; rewrite mem_rivals !mem_quartets.
case/and4P=> /perm_mem same _ _ /and3P[ab cd ac] /and3P[_ _ /and3P[pq rs pr]] abcd pqrs.
have one_of z : z \in [:: a; b; c; d] -> if cuts A p z then z \in [:: r; s] else z \in [:: p; q].
  by rewrite same !inE => /or4P[]/eqP->; rewrite eqxx ?orbT; move: pqrs; rewrite /lies_across;
    by_sides.
have /and5P[] :
  all (fun z => if cuts A p z then z \in [:: r; s] else z \in [:: p; q]) [:: a; b; c; d].
  exact/allP.
have [-> -> ->] :
  [/\ cuts A p b = cuts A p a, cuts A p c = ~~ cuts A p a & cuts A p d = ~~ cuts A p a].
  by move: abcd; rewrite /lies_across; by_sides.
clear -ab cd ac pq rs pr; rewrite !inE; case: (cuts A p a) => /= *; first by lia.
by congr (_, _, (_, _)); lia.
Qed.

Section Consensus.
Variable R : realFieldType.
Implicit Types (t : tree R).

Lemma one_displayed t P Q : uniq (taxa t) -> Q \in quartets (taxa t) -> P \in rivals (taxa t) Q ->
  displays_quartet t P -> displays_quartet t Q -> P = Q.
Proof.
move=> U Qt PQ; rewrite (listed_quartet Qt).1 (listed_quartet (rival_listed PQ)).1.
case/hasP=> e et Pe /hasP[f ft Qf]; apply: (across_one PQ Qt Pe).
have : count (mem e.1) (four Q) = 2.
  move: PQ; rewrite mem_rivals => /andP[/permP<- _].
  by case: (P) Pe => -[a b] [c d]; rewrite /lies_across; by_sides.
case: (Q) Qf => -[a b] [c d]; move: (no_conflict a b c d U ft et) (no_conflict a b d c U ft et).
by rewrite /lies_across; by_sides.
Qed.

Local Open Scope ring_scope.

Lemma weight_positive t Q : positive t -> Q \in quartets (taxa t) -> displays_quartet t Q ->
  0 < quartet_weight t Q.
Proof.
move=> /allP pos Qt; have [-> ->] := listed_quartet Qt.
have long e : e \in edges t -> lies_across Q e.1 -> 0 < e.2.
  case: (Q) Qt => -[a b] [c d];
    rewrite mem_quartets => /and5P[_ _ /ltn_eqF/negbT ab /ltn_eqF/negbT cd _].
  move=> /pos/implyP + abcd; apply; rewrite /lies_across in abcd.
  by case ae: (a \in e.1); [apply: internal_two ab | apply: internal_two cd]; move: abcd ae;
    by_sides.
case/hasP=> e et Qe; rewrite (big_rem e) // Qe /= ltr_paddr ?long // big_seq_cond.
by apply: sumr_ge0 => f /andP[/mem_rem ft /(long _ ft)/ltW].
Qed.

Section Model.
Variables (t : tree R) (decay : R -> R).
Hypotheses (U : uniq (taxa t)) (pos : positive t) (falls : forall x, 0 < x -> decay x < 1).

Lemma displayed_is_most_frequent P Q : Q \in quartets (taxa t) -> displays_quartet t Q ->
  P \in rivals (taxa t) Q -> model_frequency decay t Q <= model_frequency decay t P -> P = Q.
Proof.
move=> Qt shown PQ; apply: contraTeq => other.
have hidden O : O \in rivals (taxa t) Q -> O != Q -> ~~ displays_quartet t O.
  by move=> OQ; apply: contraNN => /(one_displayed U Qt OQ)->.
rewrite -ltNge /model_frequency shown (negbTE (hidden P PQ other)) (same_rivals PQ).
rewrite (bigD1_seq Q) ?rivals_self //=; last exact/filter_uniq/uniq_quartets.
rewrite big1_seq ?addr0 => [|O /andP[OQ /hidden/(_ OQ)/hidden_quartet//]].
have := falls (weight_positive pos Qt shown); move: (decay _) => q.
by move=> small; rewrite -subr_gt0 (_ : _ - _ = 1 - q) ?subr_gt0 //; field.
Qed.
End Model.

Theorem wqdc_exact : Claim.wqdc_exact R.
Proof.
move=> t X u decay solve at_zero falls inverts T pos PX [chosen legal]; have /andP[U _] := T.
have PQ := perm_quartets U PX; set frequency := model_frequency decay t in legal *.
have rivalsE Q : rivals X Q =i rivals (taxa t) Q by move=> P; rewrite !mem_rivals (perm_mem PQ).
have wins P Q : Q \in quartets (taxa t) -> displays_quartet t Q -> P \in rivals (taxa t) Q ->
    chosen P -> P = Q.
  move=> Qt shown rival; have [|_] := legal P; first by rewrite (perm_mem PQ) (rival_listed rival).
  move/[apply]/allP => most; apply: (displayed_is_most_frequent U pos falls) => //.
  by apply: most; rewrite rivalsE (same_rivals rival) rivals_self.
apply: wqds_recovers => // x y; congr (_ + _).
rewrite 2!big_map [LHS]big_filter_cond [RHS]big_filter_cond (perm_big _ PQ) /=.
rewrite !big_mkcondl big_seq_cond [RHS]big_seq_cond; apply: eq_bigr => Q /andP[Qt _].
rewrite /frequency /model_frequency; case: (boolP (displays_quartet t Q)) => [shown|hidden].
  have [|one _] := legal Q; first by rewrite (perm_mem PQ).
  have /hasP[P /[!rivalsE] rival chosen_P] : has chosen (rivals X Q) by rewrite has_count one.
  by rewrite -{1}(wins P Q) // chosen_P inverts // ltW // weight_positive.
case: ifP => // chosen_Q; rewrite big1_seq => [|P /= rival].
  by rewrite -[RHS](inverts 0) // at_zero; congr solve; field.
apply: hidden_quartet; apply: contraNN hidden => shown.
by rewrite (wins Q P) ?(rival_listed rival) // (same_rivals rival) rivals_self.
Qed.

Lemma choice_exists X (frequency : quartet -> R) : uniq X -> exists chosen : pred quartet,
  forall Q, Q \in quartets X ->
    count chosen (rivals X Q) = 1%N /\ (chosen Q -> dominant X frequency Q).
Proof.
move=> U; pose winners Q := filter (dominant X frequency) (rivals X Q).
exists (fun Q => ohead (winners Q) == Some Q) => Q QX.
have [P rival most] := exists_least (fun P => - frequency P) (rivals_self QX).
have : P \in winners Q.
  rewrite mem_filter rival /dominant (same_rivals rival) andbT.
  by apply/allP => O /most; rewrite ler_opp2.
case E: (winners Q) => [|W rest] // _.
have /[!mem_filter]/andP[top listed] : W \in winners Q by rewrite E mem_head.
split=> [|/eqP[<-]//]; rewrite (@eq_in_count _ _ (pred1 W)) => [|O /same_rivals same].
  by rewrite count_uniq_mem ?mem_rivals ?mem_filter ?listed //; apply/filter_uniq/uniq_quartets.
by rewrite /= /winners same -/(winners Q) E eq_sym.
Qed.

Theorem runs_exist : Claim.runs_exist R.
Proof.
move=> X U three; have by_nj (d : nat -> nat -> R) : exists u, nj X d u by apply: run_exists.
split=> // [d|frequency solve]; first by apply: run_exists => //=; lia.
have [chosen legal] := choice_exists frequency U.
have [u run] :=
  by_nj (quartet_distance [seq (Q, solve (frequency Q)) | Q <- quartets X & chosen Q]).
by eexists; exists chosen => //; exists u.
Qed.

End Consensus.

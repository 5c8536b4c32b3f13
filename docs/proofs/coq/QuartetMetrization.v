(* Lemma 4.1 and Theorem 4.2. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists Trees Surgery Weights.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Lemma separatesC Q x y : separates Q x y = separates Q y x.
Proof. by case: Q => -[a b] [c d]; rewrite /= orbC. Qed.

Lemma separates_cuts Q A x y : separates Q x y -> lies_across Q A -> cuts A x y.
Proof.
case: Q => -[a b] [c d]; rewrite /separates /lies_across !inE.
by case/orP=> /andP[/orP[]/eqP-> /orP[]/eqP->]; by_sides.
Qed.

(* Such a quartet is a pair with x on one side of the split and a pair with y on the other. *)
Lemma count_across X (A : seq nat) x y : uniq X -> x \in X -> y \in X -> x \in A -> y \notin A ->
  count (fun Q => separates Q x y && lies_across Q A) (quartets X) =
  (count (mem A) X - 1) * (count (fun z => z \notin A) X - 1).
Proof.
move=> U xX yX xA yA.
rewrite -(@pairs_at X (mem A) x) // -(@pairs_at X (fun z => z \notin A) y) // big_distrlr /=.
under [RHS]eq_bigr do under eq_bigr do rewrite mulnb.
rewrite -(@sum_unordered _ fst) => [|[a b] [c d] /=]; last first.
  by apply: contraTneq => ->; case: (c \in A); rewrite /= ?andbF.
rewrite count_filter count_sum big_allpairs.
apply: eq_big_seq => -[a b] /[!mem_pairs]/andP[ab _]; apply: eq_big_seq => -[c d].
rewrite mem_pairs => /andP[cd _]; rewrite /lies_across /across /cuts [uniq]lock /= -lock.
have side (p q z : nat) : (z \in [:: p;
  q]) ==> ((z \in A) == (p \in A)) || ((z \in A) == (q \in A)).
  by rewrite !inE; apply/implyP => /orP[]/eqP->; rewrite eqxx ?orbT.
have distinct : across A a b c d -> uniq [:: a; b; c; d].
  move=> abcd; rewrite /= !inE !negb_or (ltn_eqF ab) (ltn_eqF cd) /= andbT -andbA.
  by apply/and4P; split; apply: contraTneq abcd => ->; by_sides.
move/implyP: distinct (side a b x) (side c d x) (side a b y) (side c d y).
by rewrite xA (negbTE yA); case: (a < c); case: (uniq _); by_sides.
Qed.

Section QuartetMetrization.
Variable R : realFieldType.
Implicit Types (t : tree R) (e : edge R).

Lemma count_across_edge t e x y : uniq (taxa t) -> x \in taxa t -> y \in taxa t -> e \in edges t ->
  count (fun Q => separates Q x y && lies_across Q e.1) (quartets (taxa t)) =
  cuts e.1 x y * quartet_factor t e.
Proof.
move=> U xt yt et; case: (boolP (cuts e.1 x y)) => [cut|uncut]; last first.
  rewrite (@eq_count _ _ pred0) ?count_pred0 // => Q.
  by apply: contraNF uncut => /andP[]; apply: separates_cuts.
rewrite mul1n /quartet_factor (insideE U et) outsideE //.
case xe: (x \in e.1); first by apply: count_across => //; move: cut xe; by_sides.
rewrite -(@count_across _ _ y x) ?xe //; last by move: cut xe; by_sides.
by apply: eq_count => Q; rewrite separatesC.
Qed.

Theorem lemma_4_1 : Claim.lemma_4_1 R.
Proof.
move=> t x y e /andP[U _] xt yt; rewrite path_betweenE mem_filter => /andP[cut et] _.
have := count_across_edge U xt yt et; rewrite cut mul1n /quartet_factor => <-.
apply: eq_in_count => Q /listed_quartet[-> _]; rewrite inner_pathE mem_filter et andbT.
by apply: andb_idl => /andP[_ Qe]; apply/hasP; exists e.
Qed.

Local Open Scope ring_scope.

(* Exchange the sum over quartets with the sum over the edges of each, and use the count. *)
Lemma weights_by_edge t x y : uniq (taxa t) -> x \in taxa t -> y \in taxa t ->
  \sum_(w <- weighted_quartets t | separates w.1 x y) w.2 =
  \sum_(e <- edges t | cuts e.1 x y) (quartet_factor t e)%:R * e.2.
Proof.
move=> U xt yt; rewrite big_map big_filter_cond big_mkcondl /= big_seq_cond.
rewrite (eq_bigr (fun Q => \sum_(e <- edges t | lies_across Q e.1) e.2)); last first.
  by move=> Q /andP[/listed_quartet[_ <-] _]; case: ifPn => // /hidden_quartet.
rewrite -big_seq_cond (exchange_big_dep xpredT) //= [RHS]big_mkcond; apply: eq_big_seq => e et.
rewrite big_const_seq iter_addr_0 count_across_edge // mulr_natl.
by case: ifP; rewrite ?mul1n.
Qed.

Lemma two_pendant_edges t x y : rooted t -> x \in taxa t -> y \in taxa t -> x != y ->
  \sum_(e <- edges t | ~~ internal e && cuts e.1 x y) (1 : R) = 2%:R.
Proof.
move=> T xt yt xy; rewrite big_mkcondr (sum_pendant (fun A => if cuts A x y then 1 else 0)) //.
rewrite -big_mkcond big_const_seq iter_addr_0; congr (_%:R); case/andP: T => U _.
rewrite -size_filter -[2%N]/(size [:: x; y]); apply/perm_size/uniq_perm.
- exact: filter_uniq.
- by rewrite /= inE xy.
move=> z; rewrite mem_filter /cuts !inE.
by case: (z =P x) => [->|]; [|case: (z =P y) => [->|]]; lia.
Qed.

Theorem theorem_4_2 : Claim.theorem_4_2 R.
Proof.
move=> t x y /unrooted_rooted T xt yt xy; have /andP[U _] := T.
rewrite /quartet_distance weights_by_edge // distanceE edges_with_lengths big_map /=.
rewrite (bigID (@internal R)) [in RHS](bigID (@internal R)) /= addrC; congr (_ + _).
  rewrite -(two_pendant_edges T xt yt xy).
  by apply: eq_big => [e|e /andP[_ /negbTE->]]; first exact: andbC.
rewrite [Z in _ = _ + Z]big1 ?addr0 => [|e /andP[_]]; first by apply: eq_bigr => e /andP[_ ->].
by rewrite /internal /quartet_factor /inside -leqNgt => /eqP->; rewrite mul0r.
Qed.

Lemma factor_positive t e : unrooted t -> e \in edges t -> (0 < quartet_factor t e)%N = internal e.
Proof.
by move=> T et; rewrite muln_gt0 !subn_gt0 (outside_unrooted T et) andbT.
Qed.

End QuartetMetrization.

(* The metric determines the tree. The distances give each quartet's weight, and each split has a
   quartet that lies across it alone. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Surgery QuartetMetrization.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

(* The factor of an edge, from either side A of its split. *)
Definition split_factor (X A : seq nat) :=
  (count (mem A) X - 1) * (count (fun x => x \notin A) X - 1).

Lemma perm_split_factor X Y : perm_eq X Y -> split_factor X =1 split_factor Y.
Proof. by move=> /permP XY A; rewrite /split_factor !XY. Qed.

Section Uniqueness.
Variable R : realFieldType.
Implicit Types (t u : tree R) (e f : edge R) (A : seq nat).

Lemma factor_of_split t e A : uniq (taxa t) -> e \in edges t -> same_split (taxa t) A e.1 ->
  quartet_factor t e = split_factor (taxa t) A.
Proof.
move=> U et; rewrite /quartet_factor (insideE U et) outsideE //.
by case/orP=> /allP same; [|rewrite mulnC]; congr ((_ - 1) * (_ - 1));
  apply: eq_in_count => x /same; by_sides.
Qed.

(* On a's side of the split A, take b as far from a as can be. An edge that has a and b on one side
   and c on the other then has that whole side of A with them. *)
Lemma far_taxon t A a c : uniq (taxa t) -> a \in taxa t ->
  exists b, [/\ b \in taxa t, ~~ cuts A a b,
    b = a -> forall z, z \in taxa t -> ~~ cuts A a z -> z = a &
    forall e z, e \in edges t -> ~~ cuts e.1 a b -> cuts e.1 a c ->
      z \in taxa t -> ~~ cuts A a z -> ~~ cuts e.1 a z].
Proof.
move=> U ta; pose side := [seq z <- taxa t | ~~ cuts A a z && (z != a)].
have sideP z : z \in taxa t -> ~~ cuts A a z -> z = a \/ z \in side.
  by move=> zt az; rewrite mem_filter zt az; case: eqP; [left|right].
case: (boolP (has predT side)) => [/hasP[b0 + _]|/hasPn none]; last first.
  have alone z : z \in taxa t -> ~~ cuts A a z -> z = a by move=> zt /(sideP _ zt)[|/none].
  by exists a; split=> // [|e z _ aa _ zt /(alone _ zt)->//]; by_sides.
case/(exists_greatest (fun z => count (fun e => cuts e.1 a z && cuts e.1 a c) (edges t))) => b.
rewrite mem_filter => /andP[/andP[ab /eqP ba] bt] farthest; exists b; split=> // e z et eb ec zt.
case/(sideP _ zt) => [->|/farthest]; first by by_sides.
apply: contraTN => ez; rewrite -ltnNge; apply: (count_lt _ et); rewrite ?ez ?(negbTE eb) // => f ft.
by move: eb ec ez (no_conflict a b z c U et ft); by_sides.
Qed.

Local Open Scope ring_scope.

Definition inner t a b c d := \sum_(e <- edges t | across e.1 a b c d) e.2.
Definition split_total t A := \sum_(e <- edges t | same_split (taxa t) A e.1) e.2.
Definition same_metric t u := perm_eq (taxa t) (taxa u) /\
  forall x y, x \in taxa t -> y \in taxa t -> distance t x y = distance u x y.

Lemma same_metricC t u : same_metric t u -> same_metric u t.
Proof. by case=> P D; split=> [|x y]; rewrite 1?perm_sym // -!(perm_mem P) => /D/[apply]. Qed.

Lemma four_point t a b c d : 2%:R * (inner t a b c d - inner t a c b d) =
  distance t a c + distance t b d - distance t a b - distance t c d.
Proof.
rewrite /inner !distanceE !(big_mkcond _ snd) -big_split -!sumrB mulr_sumr.
apply: eq_bigr => e _; rewrite /across /cuts /=.
by case: (a \in _); case: (b \in _); case: (c \in _); case: (d \in _) => /=; ring.
Qed.

Lemma innerC t a b c d : inner t a b d c = inner t a b c d.
Proof. by apply: eq_bigl => e; by_sides. Qed.

Lemma inner_conflict t a b c d : uniq (taxa t) -> inner t a b c d = 0 \/ inner t a c b d = 0.
Proof.
move=> U; case: (boolP (has (fun e => across e.1 a b c d) (edges t))) => [/hasP[e et abcd]|none].
  right; apply: big1_seq => f /andP[acbd ft].
  by have := no_conflict a b c d U et ft; rewrite abcd acbd.
by left; apply: big_hasC.
Qed.

(* At most one of the three quartets has a weight, so two differences tell it, whatever its sign. *)
Lemma inner_by_differences t a b c d : uniq (taxa t) ->
  let p := inner t a b c d - inner t a c b d in let q := inner t a b d c - inner t a d b c in
  inner t a b c d = if p == q then p else 0.
Proof.
move=> U /=; move: (inner_conflict a b c d U) (inner_conflict a b d c U) (inner_conflict a c d b U).
rewrite (innerC t a b c d) (innerC t a c b d) (innerC t a d b c).
have two_zero (x y : R) : x = 0 \/ y = 0 -> 0 = if 0 - x == 0 - y then 0 - x else 0.
  by case=> ->; rewrite subrr ?if_same //; case: eqP.
case=> [-> _|->]; first exact: two_zero.
by case=> [-> _|-> _]; [apply: two_zero; left | rewrite eqxx subr0].
Qed.

Lemma same_inner t u a b c d : uniq (taxa t) -> same_metric t u ->
  all (mem (taxa t)) [:: a; b; c; d] -> inner t a b c d = inner u a b c d.
Proof.
move=> U [P D] /and5P[ta tb tc td _].
have differences p q : p \in taxa t -> q \in taxa t ->
    inner t a b p q - inner t a p b q = inner u a b p q - inner u a p b q.
  by move=> tp tq; apply: (@mulfI _ 2%:R); rewrite ?pnatr_eq0 // !four_point !D.
by rewrite [LHS]inner_by_differences // [RHS]inner_by_differences -?(perm_uniq P) // !differences.
Qed.

(* Take a quartet that lies across no edge of u but that of A. In t it may lie across others. *)
Lemma split_total_le t u A a c : uniq (taxa t) -> nonnegative t -> same_metric t u ->
  a \in taxa t -> c \in taxa t -> cuts A a c -> split_total t A <= split_total u A.
Proof.
move=> U /allP N M + + ac; have [P _] := M; have Uu : uniq (taxa u) by rewrite -(perm_uniq P).
rewrite !(perm_mem P) => au cu.
have [b [bu ab lone_a far_b]] := far_taxon A c Uu au.
have [d [du cd lone_c far_d]] := far_taxon A a Uu cu.
have same_across B : same_split (taxa u) A B -> across B a b c d.
  by move=> same; rewrite /across -!(same_split_cuts same) // ab ac.
have -> : split_total u A = inner u a b c d.
  rewrite /split_total /inner big_seq_cond [RHS]big_seq_cond; apply: eq_bigl => e.
  apply: andb_id2l => eu; apply/idP/idP => [/same_across//|abcd].
  apply/(same_splitP _ _ au) => z zu.
  have near_a : ~~ cuts A a z ==> ~~ cuts e.1 a z.
    by apply/implyP; apply: far_b => //; move: abcd; by_sides.
  have near_c : ~~ cuts A c z ==> ~~ cuts e.1 c z.
    by apply/implyP; apply: far_d => //; move: abcd; by_sides.
  by move: near_a near_c ac abcd; by_sides.
rewrite -(same_inner U M) /= ?(perm_mem P) ?au ?bu ?cu ?du //.
rewrite /split_total /inner big_mkcond [Z in _ <= Z]big_mkcond big_seq [Z in _ <= Z]big_seq.
apply: ler_sum => e et; rewrite (perm_same_split P).
case: ifPn => [/same_across->//|differ]; case: ifP => // abcd.
apply: (implyP (N e et)); apply: contraNT differ => pendant.
have only x y : x \in e.1 -> y \in e.1 -> y = x.
  by move=> xe ye; apply/eqP; apply: contraNT pendant; apply: internal_two.
have lone x y : x \in taxa u -> x \in e.1 -> y \in e.1 ->
    (y = x -> forall z, z \in taxa u -> ~~ cuts A x z -> z = x) -> same_split (taxa u) A e.1.
  move=> xu xe ye /(_ (only _ _ xe ye)) alone; apply/(same_splitP _ _ xu) => z zu.
  apply: negb_inj; apply/idP/idP => [/(alone _ zu)->|xz]; first by by_sides.
  by rewrite (only x z xe); move: xe xz; by_sides.
by case ae: (a \in e.1); [apply: (lone a b) | apply: (lone c d)] => //; move: abcd ae; by_sides.
Qed.

Lemma edge_cuts t e : rooted t -> e \in edges t ->
  exists a c, [/\ a \in taxa t, c \in taxa t & cuts e.1 a c].
Proof.
move=> T et; have /and3P[U F _] := T; have [a ae] := cluster_taxon F et.
have := outside_rooted T et; rewrite outsideE // -has_count => /hasP[c ct /negbTE ce].
by exists a, c; rewrite /cuts ae ce (cluster_sub et ae).
Qed.

Lemma edges_of_split t e A : unrooted t -> e \in edges t -> same_split (taxa t) A e.1 ->
  [seq f <- edges t | same_split (taxa t) A f.1] = [:: e].
Proof.
by move=> T et /same_split_trans same; rewrite -(one_edge_per_split T et); apply: eq_filter.
Qed.

Lemma split_total_edge t e A : unrooted t -> e \in edges t -> same_split (taxa t) A e.1 ->
  split_total t A = e.2.
Proof. by move=> T et same; rewrite /split_total -big_filter (edges_of_split T et) ?big_seq1. Qed.

Lemma nonnegative_transfer t u : unrooted t -> unrooted u -> nonnegative t -> same_metric t u ->
  nonnegative u.
Proof.
move=> T Tu N M; have [P _] := M; have /andP[U _] := T; have /andP[Uu _] := Tu.
apply/allP => e eu; apply/implyP => inner_e.
have [a [c []]] := edge_cuts (unrooted_rooted Tu) eu; rewrite -!(perm_mem P) => ta tc ac.
rewrite -(split_total_edge Tu eu (same_split_refl _ _)).
apply: le_trans (split_total_le U N M ta tc ac).
rewrite /split_total big_seq_cond; apply: sumr_ge0 => f /andP[ft same].
apply: (implyP (allP N f ft)); rewrite -(factor_positive T ft) (factor_of_split U ft same).
by rewrite (perm_split_factor P) -(factor_of_split Uu eu) ?same_split_refl ?factor_positive.
Qed.

(* Each edge of t is an edge of u. *)
Lemma split_found t u e A : unrooted t -> unrooted u -> nonnegative t -> same_metric t u ->
  e \in edges t -> kept e -> same_split (taxa t) A e.1 -> split_lengths t A = split_lengths u A.
Proof.
move=> T Tu N M et nonzero same; have [P _] := M; have /and3P[U F D] := T.
have /and3P[Uu Fu Du] := Tu.
have [a [c [ta tc]]] := edge_cuts (unrooted_rooted T) et; rewrite -(same_split_cuts same) // => ac.
have total : split_total u A = e.2.
  rewrite -(split_total_edge T et same); apply/le_anti; rewrite (split_total_le U N M ta tc ac).
  by rewrite (@split_total_le u t A a c Uu (nonnegative_transfer T Tu N M) (same_metricC M))
    -?(perm_mem P).
have /hasP[f fu same_f] : has (fun f => same_split (taxa u) A f.1) (edges u).
  move: nonzero; rewrite /kept; case: (boolP (internal e)) => [_|pendant _].
    by apply: contraNT => none; rewrite -total /split_total big_hasC.
  have : e.1 \in [seq f.1 | f <- edges t & ~~ internal f] by rewrite map_f // mem_filter pendant.
  rewrite pendant_edges //; last by case: (t) D.
  rewrite (perm_mem (perm_map _ P)) -pendant_edges //; last by case: (u) Du.
  case/mapP=> f /[!mem_filter]/andP[_ fu] ef.
  by apply/hasP; exists f; rewrite // -ef -(perm_same_split P).
rewrite /split_lengths (edges_of_split T et) // (edges_of_split Tu fu) //=.
by rewrite -total (split_total_edge Tu fu).
Qed.

(* Only one of the two trees needs to be known free of negative lengths. *)
Lemma determined t u : unrooted t -> unrooted u -> positive t -> all (@kept R) (edges u) ->
  same_metric t u -> same_unrooted u t.
Proof.
move=> T Tu pos /allP Ku M; have N := positive_nonnegative pos; have /allP K := positive_kept pos.
have M' := same_metricC M; split=> // [|A]; first by case: M'.
case: (boolP (has (fun e => same_split (taxa t) A e.1) (edges t))) => [/hasP[e et same]|].
  by rewrite (split_found T Tu N M et (K _ et) same).
case: (boolP (has (fun e => same_split (taxa u) A e.1) (edges u))) => [/hasP[e eu same] _|].
  exact: (split_found Tu T (nonnegative_transfer T Tu N M) M' eu (Ku _ eu) same).
by rewrite !has_filter !negbK /split_lengths => /eqP-> /eqP->.
Qed.

Theorem metric_determines_tree : Claim.metric_determines_tree R.
Proof.
move=> t u T Tu /positive_kept K pos P D; apply: determined => //; exact: same_metricC.
Qed.

(** * Rooted trees: an outgroup at the root makes them unrooted *)

Definition with_outgroup o t := if t is Node cs then Node ((0, Leaf R o) :: cs) else t.

Lemma outgroupP o t : rooted t -> o \notin taxa t ->
  [/\ unrooted (with_outgroup o t), taxa (with_outgroup o t) = o :: taxa t,
      edges (with_outgroup o t) = ([:: o], 0) :: edges t
    & distance (with_outgroup o t) =2 distance t].
Proof.
case: t => // cs /and3P[U F D] new; split=> // [|x y].
  by apply/and3P; split=> //; apply/andP.
by rewrite distance_cons if_same [distance (Leaf _ _) _ _]big_nil !add0r.
Qed.

Lemma determined_rooted t u : rooted t -> rooted u -> positive t -> all (@kept R) (edges u) ->
  same_metric t u -> (forall x, x \in taxa t -> depth t x = depth u x) -> same_rooted u t.
Proof.
move=> T Tu pos Ku [P D] depths; split=> // [|A]; first by rewrite perm_sym.
pose o := (\max_(x <- A ++ taxa t) x).+1.
have /norP[oA ot] : ~~ ((o \in A) || (o \in taxa t)).
  by rewrite -mem_cat; apply/negP => /(@leq_bigmax_seq _ _ xpredT id)/(_ isT); rewrite ltnn.
have ou : o \notin taxa u by rewrite -(perm_mem P).
have [T' taxa_t edges_t dist_t] := outgroupP T ot.
have [Tu' taxa_u edges_u dist_u] := outgroupP Tu ou.
have [|||_ _ _ /(_ A)] := determined T' Tu'; rewrite /positive ?edges_t ?edges_u //.
  rewrite /same_metric taxa_t taxa_u perm_cons; split=> // x y; rewrite dist_t dist_u.
  case/predU1P=> [->|xt] /predU1P[->|yt]; rewrite ?distance_self ?(D x y) //.
    by rewrite !(distanceC _ o) !distance_out ?depths.
  by rewrite !distance_out ?depths.
have rest v : o \notin taxa v ->
    [seq e.2 | e <- edges v & same_split (o :: taxa v) A e.1] = cluster_lengths v A.
  move=> ov; congr map; apply: eq_in_filter => e ev.
  by rewrite /same_split /= (negbTE oA) (cluster_out ev ov) orbF.
rewrite /split_lengths taxa_t taxa_u edges_t edges_u /= -!rest //.
by rewrite (@perm_same_split (o :: taxa t) (o :: taxa u)) ?perm_cons //; case: ifP => // _ [].
Qed.

End Uniqueness.

(* Every run of NJ on the metric of a tree returns that tree. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Surgery Uniqueness Joining Cherry.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section NeighborJoining.
Variables (R : realFieldType) (t : tree R).
Hypotheses (T : unrooted t) (N : nonnegative t).
Let U : uniq (taxa t). Proof. by case/andP: T. Qed.

(* Throughout a run, the subtrees agree with t and the matrix holds the gaps between them. *)
Definition on_course s := agrees t s /\
  forall i k, i \in names s -> k \in names s -> i != k -> dist s i k = gap t s i k.

Lemma sum_constant (S : seq nat) (c : R) : \sum_(k <- S) c = (size S)%:R * c.
Proof. by rewrite big_const_seq count_predT iter_addr_0 mulr_natl. Qed.

Section Step.
Variable s : state R.
Hypothesis course : on_course s.
Let A := course.1.
Let gaps := course.2.
Let levels := \sum_(k <- names s) level s k.

Lemma row_sumE i : i \in names s ->
  row_sum s i = \sum_(k <- names s) distance t i k - others s * level s i - levels.
Proof.
move=> si; have -> : row_sum s i = \sum_(k <- names s) gap t s i k - gap t s i i.
  rewrite (bigD1_seq i) ?(names_uniq A) //= addrAC subrr add0r.
  by rewrite /row_sum big_seq_cond [RHS]big_seq_cond; apply: eq_bigr => k /andP[sk ki];
    rewrite gaps 1?eq_sym.
by rewrite /gap !sumrB sum_constant distance_self /others -/levels; ring.
Qed.

(* The levels of the subtrees shift all scores alike. *)
Lemma scoreE i j : i \in names s -> j \in names s -> i != j ->
  score (NJ R) s i j = criterion t (names s) i j + 2%:R * levels.
Proof. by move=> si sj ij; rewrite /= !row_sumE // gaps // /gap /criterion /others; ring. Qed.

Variables i j : nat.
Hypothesis best : least (NJ R) s (i, j).

Lemma least_criterion p q : p \in names s -> q \in names s -> p != q ->
  criterion t (names s) i j <= criterion t (names s) p q.
Proof.
have [si sj ij] := least_names best.
wlog lt : p q / (p < q)%N => [sorted sp sq pq|sp sq pq].
  case: (ltngtP p q) (pq) => // [lt|gt] _; first exact: sorted.
  by rewrite {2}/criterion addrAC (distanceC t p); apply: sorted; rewrite // eq_sym.
rewrite -(ler_add2r (2%:R * levels)) -!scoreE //.
by case/andP: best => _ /allP/(_ (p, q)); apply; rewrite mem_pairs lt sp.
Qed.

Lemma row_difference k : k \in names s -> k != i -> k != j ->
  row_sum s i - row_sum s j = others s * (gap t s i k - gap t s j k).
Proof.
move=> sk ki kj; have [si sj ij] := least_names best; have US := names_uniq A.
pose c := distance t i k - distance t j k.
have rows : \sum_(m <- names s) (distance t i m - distance t j m - c) = - (2%:R * c).
  rewrite (bigD1_seq i) // big_mkcond (bigD1_seq j) //= eq_sym ij big1_seq.
    by rewrite !distance_self (distanceC t j i); ring.
  move=> m /andP[mj sm]; case: ifP => // mi.
  by rewrite (least_pair_cherry U US N si sj ij least_criterion sm sk) ?subrr.
move/eqP: rows; rewrite 2!sumrB sum_constant !subr_eq !row_sumE // => /eqP->.
by rewrite /gap /others /c; ring.
Qed.

Lemma nj_step : (3 < size (names s))%N -> on_course (step (NJ R) s i j).
Proof.
move=> many; have [si sj ij] := least_names best.
have others0 : others s != 0 by rewrite subr_eq0 eqr_nat; lia.
rewrite /=; set li := _ + _ / (_ * _).
have liE k : k \in names s -> k != i -> k != j ->
    li = (gap t s i j + gap t s i k - gap t s j k) / 2%:R.
  by move=> sk ki kj; rewrite /li (row_difference sk) // gaps //; field.
split.
  apply: agrees_join => // [|k sk ki kj]; first by rewrite gaps // addrC subrK.
  by rewrite (liE k) // gaps //; field.
apply: (joined_dist A) => [|k sk ki kj|k m sk sm km ki mi]; first exact: gapC.
  by rewrite (joined_gap U A) // (liE k) // !gaps // 1?eq_sym //; field.
by rewrite other_gap // gaps.
Qed.
End Step.

(* The last three subtrees meet in one node. *)
Lemma nj_finish s : on_course s -> size (names s) = 3%N ->
  unrooted (finish (NJ R) s) /\ same_metric t (finish (NJ R) s).
Proof.
case=> A gaps; case E: (names s) => [|i [|j [|k []]]] // _.
have := names_uniq A; rewrite E /= !inE andbT => /andP[/norP[ij ik] jk]; rewrite E.
pose arm a b c := (gap t s a b + gap t s a c - gap t s b c) / 2%:R.
pose l m := if m == i then arm i j k else if m == j then arm j i k else arm k i j.
have [li lj lk] : [/\ l i = arm i j k, l j = arm j i k & l k = arm k i j].
  by rewrite /l !eqxx !(eq_sym k) (eq_sym j) (negbTE ij) (negbTE ik) (negbTE jk).
set u := Node _; have uE : u = hang s (names s) l.
  by rewrite /u /hang !gaps ?E ?inE ?eqxx ?orbT //= ?li ?lj ?lk // eq_sym.
have P : perm_eq (taxa t) (taxa u).
  apply/permP => Q; rewrite -(shared_out A) E !big_cons big_nil !taxa_cons !count_cat //.
split.
  by rewrite /unrooted -(perm_uniq P) U !forks_cons !(branches A) // E !inE eqxx ?orbT.
split=> // x y; rewrite !(perm_mem P) uE => xu yu.
rewrite (distance_hang U A) ?(names_uniq A) // E => a b.
by rewrite !inE => /or3P[]/eqP-> /or3P[]/eqP->; rewrite ?eqxx // ?li ?lj ?lk /arm => _;
  rewrite ?(gapC t s j i) ?(gapC t s k i) ?(gapC t s k j); field.
Qed.

Lemma nj_recovers X d u : perm_eq X (taxa t) ->
  (forall x y, x \in taxa t -> y \in taxa t -> x != y -> d x y = distance t x y) ->
  nj X d u -> same_unrooted (contract u) (contract t).
Proof.
move=> P D /(@run_invariant _ _ on_course)[s i j course many best||s course [last ->]].
- exact: nj_step.
- split=> [|i k iX kX ik]; first exact: agrees_start.
  by rewrite dist_state_of // /gap !level_start !subr0 D -?(perm_mem P).
have [Tu M] := nj_finish course last; have /and3P[_ F _] := T; have /and3P[_ Fu _] := Tu.
by apply: determined; rewrite ?unrooted_contract ?positive_contract ?kept_contract //;
  apply: same_metric_contract.
Qed.

End NeighborJoining.

Theorem nj_exact R : Claim.nj_exact R.
Proof. by move=> t X u T N P; apply: nj_recovers. Qed.

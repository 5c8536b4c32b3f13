(* The heart of NJ: on the metric of a tree, a pair of least score is at one node. The taxa S are
   any of the tree's taxa. The proof is that of "The pair is at one node" in methods.md. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Uniqueness.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Section Cherry.
Variables (R : realFieldType) (t : tree R) (S : seq nat).
Hypotheses (U : uniq (taxa t)) (US : uniq S).
Implicit Types (e f : edge R).

(* How many of S are beyond e as seen from x, and how many are on the side of x. *)
Definition far e x := count (cuts e.1 x) S.
Definition near e x := count (fun z => ~~ cuts e.1 x z) S.

(* The edge is internal in the tree induced on S. *)
Definition wide e := (1 < count (mem e.1) S) && (1 < count (predC (mem e.1)) S).

(* NJ looks for the pair with the greatest sum of points times length. *)
Definition points e i j := if cuts e.1 i j then 1 else far e i.

Lemma farE e x : far e x = if x \in e.1 then count (predC (mem e.1)) S else count (mem e.1) S.
Proof. by rewrite /far /cuts; case: ifP => _; apply: eq_count => z; by_sides. Qed.

Lemma nearE e x : near e x = if x \in e.1 then count (mem e.1) S else count (predC (mem e.1)) S.
Proof. by rewrite /near /cuts; case: ifP => _; apply: eq_count => z; by_sides. Qed.

Lemma wideE e x : wide e = (1 < near e x) && (1 < far e x).
Proof. by rewrite nearE farE; case: ifP; rewrite // andbC. Qed.

Lemma pointsC e i j : points e i j = points e j i.
Proof. by rewrite /points !farE; by_sides. Qed.

Lemma wide_internal e : wide e -> internal e.
Proof.
case/andP=> many _; have [x [_ xe _]] := another 0 US many.
by have [y [_ ye yx]] := another x US many; apply: internal_two yx.
Qed.

Lemma points_narrow e i j p q : ~~ wide e -> i \in S -> j \in S -> i != j ->
  p \in S -> q \in S -> p != q -> points e i j = points e p q.
Proof.
move=> + iS jS ij pS qS pq; rewrite /points !farE /wide.
move: (count_two (mem e.1) iS jS ij) (count_two (predC (mem e.1)) iS jS ij).
move: (count_two (mem e.1) pS qS pq) (count_two (predC (mem e.1)) pS qS pq).
move: (count _ S) (count _ S) => m n; rewrite /cuts /=; clear.
by case: (i \in _); case: (j \in _); case: (p \in _); case: (q \in _) => //=; lia.
Qed.

(* On i's side of e, the two taxa that share most edges on the way from j are at one node. *)
Lemma cherry_beside e i j : e \in edges t -> wide e -> i \in S -> cuts e.1 i j ->
  exists p q, [/\ p \in S, q \in S, p != q, ~~ cuts e.1 i p && ~~ cuts e.1 i q
    & forall f, f \in edges t -> wide f -> ~~ cuts f.1 p q].
Proof.
move=> et; rewrite (wideE e i) => /andP[/(another i US)[k [kS ik ki]] _] iS ij.
pose beside := [seq z <- S | ~~ cuts e.1 i z].
pose twos := [seq pq <- [seq (p, q) | p <- beside, q <- beside] | pq.1 != pq.2].
have twosE p q : ((p, q) \in twos) = [&& p != q, p \in beside & q \in beside].
  by rewrite mem_filter mem_product.
pose common (pq : nat * nat) := count (fun g => across g.1 pq.1 pq.2 j j) (edges t).
have improve f p q : f \in edges t -> wide f -> (p, q) \in twos -> cuts f.1 p q -> cuts f.1 p j ->
    exists2 better, better \in twos & common (p, q) < common better.
  move=> ft; rewrite (wideE f p) => /andP[/(another p US)[r [rS pr rp]] _].
  rewrite twosE !mem_filter => /and3P[_ /andP[ip pS] /andP[iq _]] pq pj; exists (p, r).
    rewrite twosE eq_sym rp !mem_filter ip pS rS.
    by move: ij ip iq pr pq pj (no_conflict p q r j U et ft); by_sides.
  apply: (count_lt _ ft); try by move: pr pq pj; by_sides.
  by move=> g gt; move: pr pq pj (no_conflict p q r j U gt ft); by_sides.
have /(exists_greatest common)[[p q] pq most] : (k, i) \in twos.
  by rewrite twosE !mem_filter ki ik kS iS; by_sides.
have := pq; rewrite twosE !mem_filter => /and3P[ne /andP[ip pS] /andP[iq qS]].
exists p, q; split; rewrite ?ip // => f ft wf; apply/negP => cut.
case pj: (cuts f.1 p j).
  by have [b /most] := improve f p q ft wf pq cut pj; rewrite leqNgt => /negP.
have [|||b /most] := improve f q p ft wf; try by move: cut pj; by_sides.
  by rewrite twosE eq_sym ne !mem_filter ip iq pS qS.
suff -> : common (q, p) = common (p, q) by rewrite leqNgt => /negP.
by apply: eq_count => g; by_sides.
Qed.

(* If e divides i from j, a cherry on its smaller side beats them on e, and loses on no edge. *)
Lemma better_pair e i j : e \in edges t -> wide e -> i \in S -> j \in S -> cuts e.1 i j ->
  exists p q, [/\ p \in S, q \in S, p != q, points e i j < points e p q
    & forall f, f \in edges t -> wide f -> points f i j <= points f p q].
Proof.
move=> et we; wlog small : i j / near e i <= far e i => [sym iS jS ij|iS jS ij].
  case: (leqP (near e i) (far e i)) => [le|/ltnW le]; first exact: sym.
  have [||p [q [? ? ? ? rest]]] := sym j i _ jS iS.
  - by move: le ij; rewrite !nearE !farE; by_sides.
  - by move: ij; by_sides.
  by exists p, q; split=> // [|f]; rewrite pointsC //; apply: rest.
have [p [q [pS qS pq /andP[ip iq] cherry]]] := cherry_beside et we iS ij.
exists p, q; split=> // [|f ft wf].
  by rewrite /points ij (negbTE (cherry e et we)); move: we; rewrite (wideE e p) => /andP[].
rewrite /points (negbTE (cherry f ft wf)); case: ifPn => fij.
  by move: wf; rewrite (wideE f p) => /andP[_ /ltnW].
case fip: (cuts f.1 i p); last by rewrite !farE; move: fip; by_sides.
have inside z : cuts f.1 i z -> ~~ cuts e.1 i z.
  by move: ij ip fij fip (no_conflict p i z j U et ft); by_sides.
apply: leq_trans (leq_trans (sub_count inside S) small) _; apply: sub_count => z.
by move/implyP: (inside z) fip; by_sides.
Qed.

Local Open Scope ring_scope.

Definition criterion i j := ((size S)%:R - 2%:R) * distance t i j
  - \sum_(k <- S) distance t i k - \sum_(k <- S) distance t j k.

Lemma criterionE i j : criterion i j = - (2%:R * \sum_(e <- edges t) (points e i j)%:R * e.2).
Proof.
have row x : \sum_(k <- S) distance t x k = \sum_(e <- edges t) (far e x)%:R * e.2.
  under eq_bigr do rewrite distanceE.
  rewrite (exchange_big_dep xpredT) //=; apply: eq_bigr => e _.
  by rewrite big_const_seq iter_addr_0 mulr_natl.
rewrite /criterion !row distanceE big_mkcond !mulr_sumr -!sumrB -sumrN /=; apply: eq_bigr => e _.
rewrite -(count_predC (mem e.1) S) natrD /points !farE /cuts; move: (count _ S) (count _ S) => m n.
by case: (i \in _); case: (j \in _) => /=; ring.
Qed.

Variables (i j : nat).
Hypotheses (N : nonnegative t) (iS : i \in S) (jS : j \in S) (ij : i != j).
Hypothesis best : forall p q, p \in S -> q \in S -> p != q -> criterion i j <= criterion p q.

Lemma least_pair_uncut e : e \in edges t -> wide e -> cuts e.1 i j -> e.2 = 0.
Proof.
move=> et we cut; have [p [q [pS qS pq gain no_loss]]] := better_pair et we iS jS cut.
have ge0 f : f \in edges t -> wide f -> 0 <= f.2 by move=> /(allP N)/implyP + /wide_internal.
have := best pS qS pq; rewrite !criterionE ler_opp2 ler_pmul2l ?ltr0n // !(big_rem e et) /=.
apply: contraTeq => nonzero; rewrite -ltNge; apply: ltr_le_add.
  by rewrite ltr_pmul2r ?ltr_nat // lt_def nonzero ge0.
rewrite big_seq [Z in _ <= Z]big_seq; apply: ler_sum => f /mem_rem ft.
case: (boolP (wide f)) => wf; last by rewrite (points_narrow wf iS jS ij pS qS pq).
by apply: ler_wpmul2r; rewrite ?ge0 // ler_nat no_loss.
Qed.

(* So every other taxon sees i and j from the same node. *)
Lemma least_pair_cherry k m : k \in S -> m \in S -> k != i -> k != j -> m != i -> m != j ->
  distance t i k - distance t j k = distance t i m - distance t j m.
Proof.
have none a b : a \in S -> b \in S -> a != i -> b != j -> inner t i a b j = 0.
  move=> aS bS ai bj; apply: big1_seq => e /andP[iabj et].
  apply: least_pair_uncut => //; last by move: iabj; by_sides.
  rewrite (wideE e i); apply/andP; split.
    by apply: leq_trans (count_two _ aS iS ai); move: iabj; by_sides.
  by apply: leq_trans (count_two _ bS jS bj); move: iabj; by_sides.
move=> kS mS ki kj mi mj; have := four_point t i k m j.
rewrite !none // subrr mulr0 !(distanceC t _ j) => zero.
by rewrite -[LHS]addr0 zero; ring.
Qed.

End Cherry.

(* Theorem 3.1. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Surgery Weights.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(* The triples xy|z that a cluster shows: one for each z outside it, if it holds x and y. *)
Lemma count_shown X (A : seq nat) x y : uniq X -> x \in X -> y \in X -> x != y ->
  count (fun T => has_cherry T x y && shows T A) (triples X) =
  ((x \in A) && (y \in A)) * count (fun z => z \notin A) X.
Proof.
move=> U xX yX; wlog lt : x y xX yX / x < y => [sorted xy|xy].
  case: (ltngtP x y) (xy) => // [lt|gt] _; first exact: sorted.
  by rewrite andbC -sorted 1?eq_sym //; apply: eq_count => T; rewrite /has_cherry orbC.
rewrite [LHS]count_filter [LHS]count_sum big_allpairs.
rewrite (bigD1_seq (x, y)) ?uniq_pairs ?mem_pairs ?lt ?xX //=.
rewrite [Z in _ + Z]big1_seq ?addn0 => [|[a b] /andP[/negbTE other]]; last first.
  rewrite mem_pairs => /andP[ab _]; apply: big1 => z _.
  by rewrite /has_cherry /= other; case: eqP ab => // -[-> ->]; rewrite ltnNge ltnW.
rewrite count_sum big_distrr; apply: eq_bigr => z _ /=.
rewrite /has_cherry /shows eqxx /= !inE (negbTE xy) mulnb.
by case: (x =P z) => [->|_]; case: (y =P z) => [->|_]; by_sides.
Qed.

Section TripleMetrization.
Variable R : realFieldType.
Implicit Types (t : tree R) (e : edge R).
Local Open Scope ring_scope.

Lemma triple_weights_by_edge t x y : uniq (taxa t) -> x \in taxa t -> y \in taxa t -> x != y ->
  \sum_(w <- weighted_triples t | has_cherry w.1 x y) w.2 =
  \sum_(e <- edges t | (x \in e.1) && (y \in e.1)) (outside t e)%:R * e.2.
Proof.
move=> U xt yt xy; rewrite big_map big_filter_cond big_mkcondl /= big_seq_cond.
rewrite (eq_bigr (fun T => \sum_(e <- edges t | shows T e.1) e.2)); last first.
  by move=> T /andP[/listed_triple[_ <-] _]; case: ifPn => // /hidden_triple.
rewrite -big_seq_cond (exchange_big_dep xpredT) //= [RHS]big_mkcond; apply: eq_big_seq => e et.
rewrite big_const_seq iter_addr_0 count_shown // -outsideE // mulr_natl.
by case: ifP; rewrite ?mul1n.
Qed.

(* The length of e in the triple metrization. *)
Definition triple_length height t e :=
  if internal e then (outside t e)%:R * e.2 else
  if e.1 is [:: x] then
    height - \sum_(f <- edges t | internal f && (x \in f.1)) (outside t f)%:R * f.2
  else 0.

Lemma edges_triple_metrization height t :
  edges (triple_metrization height t) = [seq (e.1, triple_length height t e) | e <- edges t].
Proof.
rewrite !edges_with_lengths -map_comp; apply: eq_map => -[[|x [|y A]] l] //=.
by rewrite depthE edges_with_lengths big_map /= -big_mkcondl.
Qed.

Lemma triple_metrization_depth height t x : rooted t -> x \in taxa t ->
  depth (triple_metrization height t) x = height.
Proof.
move=> T xt; have /andP[U _] := T.
pose above z := \sum_(f <- edges t | internal f && (z \in f.1)) (outside t f)%:R * f.2.
rewrite depthE edges_triple_metrization big_map (bigID (@internal R)) /=.
rewrite -[RHS](subrK (above x)) addrC; congr (_ + _); last first.
  by apply: eq_big => [e|e /andP[_ inner]]; rewrite 1?andbC // /triple_length inner.
pose F (A : seq nat) := if x \in A then if A is [:: z] then height - above z else 0 else 0.
transitivity (\sum_(e <- edges t | ~~ internal e) F e.1).
  by rewrite big_mkcondl; apply: eq_bigr => e /negbTE pendant; rewrite /triple_length pendant.
rewrite sum_pendant // (bigD1_seq x) //= big1 /F ?mem_head ?addr0 // => z zx.
by rewrite inE eq_sym (negbTE zx).
Qed.

Theorem theorem_3_1 : Claim.theorem_3_1 R.
Proof.
move=> t height x y T xt yt xy; have /andP[U _] := T.
rewrite distance_shared !triple_metrization_depth // /triple_distance triple_weights_by_edge //.
rewrite mulrBr [_ * height]mulr_natl; congr (_ - _ * _).
rewrite /shared edges_triple_metrization big_map; apply: eq_bigr => e /andP[xe ye] /=.
by rewrite /triple_length (@internal_two _ e x y).
Qed.

End TripleMetrization.

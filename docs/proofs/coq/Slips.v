(* Statements that differ from those of Spec.v as implementers slip are false. So the definitions
   are sharp enough to tell a right formula from a wrong one. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From WQ Require Import Spec Rationals Examples.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* ((a,b):l,c,d) *)
Definition quartet_tree (R : realFieldType) (l : R) a b c d :=
  Node [:: clade l [:: tip R a; tip R b]; tip R c; tip R d].

(* Lemma 4.1 with |M||N| for (|M| - 1)(|N| - 1). The count is 1, not 4. *)
Theorem lemma_4_1_needs_minus_one : ~ forall (t : tree rationals) x y e,
  unrooted t -> x \in taxa t -> y \in taxa t -> e \in path_between t x y -> internal e ->
  separating_count t e x y = (inside e * outside t e)%N.
Proof.
by move/(_ (quartet_tree 1 1 2 3 4) 1%N 3%N ([:: 1; 2]%N, 1) isT isT isT isT isT); vm_compute.
Qed.

Section Slips.
Variable R : realFieldType.
Implicit Types (t : tree R).
Let t := quartet_tree (1 : R) 1 2 3 4.

Lemma differ (x y : R) m n : x = m%:R -> y = n%:R -> m != n -> x <> y.
Proof. by move=> -> -> /negP mn /eqP; rewrite eqr_nat. Qed.

(* Theorem 4.2 with |M||N| as the factor. The two sides are 6 and 3. *)
Theorem theorem_4_2_needs_minus_one : ~ forall t x y,
  unrooted t -> x \in taxa t -> y \in taxa t -> x != y ->
  let slipped e := if internal e then (inside e * outside t e)%:R * len e else 1 in
  distance (with_lengths slipped t) x y = quartet_distance (weighted_quartets t) x y.
Proof. by move/(_ t 1%N 3%N isT isT isT isT); apply: (@differ _ _ 6 3) => //; evaluate; ring. Qed.

(* Theorem 4.2 with the 2 left out, as in Examples 4.3 and 4.4. The sides are 3 and 1. *)
Theorem theorem_4_2_needs_the_two : ~ forall t x y,
  unrooted t -> x \in taxa t -> y \in taxa t -> x != y ->
  distance (quartet_metrization t) x y = \sum_(w <- weighted_quartets t | separates w.1 x y) w.2.
Proof. by move/(_ t 1%N 3%N isT isT isT isT); apply: (@differ _ _ 3 1) => //; evaluate; ring. Qed.

(** * Two hypotheses that the paper lacks *)

(* Theorem 4.2 for x = y. The sides are 0 and 2. *)
Theorem theorem_4_2_needs_two_taxa : ~ forall t x y, unrooted t -> x \in taxa t -> y \in taxa t ->
  distance (quartet_metrization t) x y = quartet_distance (weighted_quartets t) x y.
Proof. by move/(_ t 1%N 1%N isT isT isT); apply: (@differ _ _ 0 2) => //; evaluate; ring. Qed.

(* Theorem 5.3 with an internal length 0. Two different trees then give the same frequencies, so
   no method can return both. *)
Theorem theorem_5_3_needs_positive_lengths (decay : R -> R) : decay 0 = 1 ->
  let t := quartet_tree (0 : R) 1 2 3 4 in let u := quartet_tree (0 : R) 1 3 2 4 in
  [/\ unrooted t, unrooted u, ~ same_unrooted t u
    & forall Q, Q \in quartets (taxa t) -> model_frequency decay t Q = model_frequency decay u Q].
Proof.
move=> at_zero; split=> // [[_ _ _ /(_ [:: 1; 2]%N)]//|Q].
have third (v : tree R) : (forall P, P \in quartets (taxa v) -> quartet_weight v P = 0) ->
    Q \in quartets (taxa v) -> model_frequency decay v Q = 3%:R^-1.
  move=> zero /zero; rewrite /model_frequency big1_seq => [->|P];
    last by rewrite mem_filter => /and3P[_ _ /zero].
  by rewrite at_zero; case: ifP => _; field.
have listed a b : (a, b) \in [:: (2, 3); (3, 2)]%N ->
    quartets [:: 1; a; b; 4]%N =i [:: (1, 2, (3, 4)); (1, 3, (2, 4)); (1, 4, (2, 3))]%N.
  by rewrite !inE => /orP[]/eqP[-> ->]; apply: perm_mem; vm_compute.
rewrite (listed 2%N 3%N) // => Qt.
by rewrite !third ?listed // => P; rewrite listed // !inE => /or3P[]/eqP->; evaluate; ring.
Qed.

End Slips.

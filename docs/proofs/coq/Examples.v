(* The paper's four examples, as slips.md corrects them, with any lengths. Each side of an equation
   is computed from the definitions of Spec.v, without the theorems. The taxon a_i is written i. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ring.
From WQ Require Import Spec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Runs the definitions, but leaves the arithmetic of the field standing. *)
Ltac unfold_all := lazy -[GRing.add GRing.opp GRing.mul GRing.inv GRing.zero GRing.one GRing.natmul
  GRing.Zmodule.sort GRing.Ring.sort GRing.Ring.zmodType Num.RealField.sort Num.RealField.zmodType
  Num.RealField.ringType Num.RealField.unitRingType].
Ltac evaluate := unfold_all; rewrite unlock; unfold_all.

Section Examples.
Variables (R : realFieldType) (l1 l2 l3 l4 l5 height : R).

(* The taxon i on a pendant edge of length 1, and a node below an edge of length l. *)
Definition tip (i : taxon) : R * tree R := (1, Leaf R i).
Definition clade (l : R) cs : R * tree R := (l, Node cs).

Definition separating (t : tree R) (x y : taxon) :=
  [seq w <- weighted_quartets t | separates w.1 x y].

(* ((((a1,a2):l3,a3):l2,a4):l1,a5), the paper's caterpillar for N = 5. *)
Definition rooted_caterpillar :=
  Node [:: clade l1 [:: clade l2 [:: clade l3 [:: tip 1; tip 2]; tip 3]; tip 4]; tip 5].

Definition both_sides_3_1 t (x y : taxon) (shared : R) :=
  distance (triple_metrization height t) x y = 2%:R * (height - shared) /\
  triple_distance height (weighted_triples t) x y = 2%:R * (height - shared).

Example example_3_2 : let t := rooted_caterpillar in
  [/\ rooted t, both_sides_3_1 t 1 2 (l1 + 2%:R * l2 + 3%:R * l3),
      both_sides_3_1 t 1 3 (l1 + 2%:R * l2), both_sides_3_1 t 2 4 l1 & both_sides_3_1 t 3 5 0].
Proof. by split=> //; split; evaluate; ring. Qed.

(* The balanced tree for N = 8, with the lengths l1 and l2 on its two levels. *)
Definition rooted_balanced := Node [::
  clade l1 [:: clade l2 [:: tip 1; tip 2]; clade l2 [:: tip 3; tip 4]];
  clade l1 [:: clade l2 [:: tip 5; tip 6]; clade l2 [:: tip 7; tip 8]]].

Example example_3_3 : let t := rooted_balanced in
  [/\ rooted t, both_sides_3_1 t 1 2 (4%:R * l1 + 6%:R * l2), both_sides_3_1 t 1 3 (4%:R * l1)
    & both_sides_3_1 t 1 8 0].
Proof. by split=> //; split; evaluate; ring. Qed.

Definition both_sides_4_2 t (x y : taxon) (sum_of_weights : R) :=
  distance (quartet_metrization t) x y = 2%:R + sum_of_weights /\
  quartet_distance (weighted_quartets t) x y = 2%:R + sum_of_weights.

(* ((((((a1,a2):l1,a3):l2,a4):l3,a5):l4,a6):l5,a7,a8) *)
Definition caterpillar := Node [::
  clade l5 [:: clade l4 [:: clade l3 [:: clade l2 [:: clade l1 [:: tip 1; tip 2];
    tip 3]; tip 4]; tip 5]; tip 6]; tip 7; tip 8].

Example example_4_3 : let t := caterpillar in
  [/\ unrooted t, size (separating t 3 6) = 13%N
    & both_sides_4_2 t 3 6 (8%:R * l2 + 9%:R * l3 + 8%:R * l4)].
Proof. by split; [|vm_compute|split; evaluate; ring]. Qed.

(* (((a1,a2):l1,(a3,a4):l2):l3,(a5,a6):l4,(a7,a8):l5) *)
Definition balanced := Node [::
  clade l3 [:: clade l1 [:: tip 1; tip 2]; clade l2 [:: tip 3; tip 4]];
  clade l4 [:: tip 5; tip 6]; clade l5 [:: tip 7; tip 8]].

Example example_4_4 : let t := balanced in
  [/\ unrooted t, size (separating t 3 6) = 13%N
    & both_sides_4_2 t 3 6 (5%:R * l2 + 9%:R * l3 + 5%:R * l4)].
Proof. by split; [|vm_compute|split; evaluate; ring]. Qed.

(** * The other hypotheses can be met too *)

Example positive_polytomy : 0 < l1 ->
  let t := Node [:: clade l1 [:: tip 1; tip 2; tip 3]; tip 4; tip 5; tip 6] in
  [/\ unrooted t, positive t & nonnegative t].
Proof. by move=> pos; rewrite /positive /nonnegative /= pos (ltW pos). Qed.

Example balanced_ultrametric : ultrametric rooted_balanced.
Proof.
exists (l1 + l2 + 1) => x; rewrite !inE.
by do 7?case/predU1P=> [->|]; last move/eqP->; evaluate; ring.
Qed.

(* Not every ordered field has an exponential, but each has a function that will do for [decay]. *)
Example model_exists : exists decay solve : R -> R, [/\ decay 0 = 1,
  forall x, 0 < x -> decay x < 1 & forall x, 0 <= x -> solve (1 - 2%:R / 3%:R * decay x) = x].
Proof.
exists (fun x => 1 - x), (fun p => (3%:R * p - 1) / 2%:R).
by split=> [|x|x _]; rewrite ?subr0 ?gtr_addl ?oppr_lt0 //; field.
Qed.

End Examples.

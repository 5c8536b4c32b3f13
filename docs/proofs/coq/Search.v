(* Most of Spec.v runs as it stands. NJ, UPGMA, WQDS and WRTDS are relations there, since ties give
   them several results. Here each becomes a program that tries every way of breaking ties, and
   tells whether some result passes a given test. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists Joining.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Search.
Variable R : realFieldType.
Implicit Types (m : method R) (s : state R) (test : pred (tree R)).

Fixpoint search m test joins s :=
  if joins is n.+1 then
    has (fun p => least m s p && search m test n (step m s p.1 p.2)) (pairs (names s))
  else test (finish m s).

Definition some_run m X d test :=
  (stop_at m <= size X) && search m test (size X - stop_at m) (state_of X (@Leaf R) d).

Definition some_nj := some_run (NJ R).
Definition some_upgma := some_run (UPGMA R).
Definition some_wqds X weights test :=
  some_nj X (quartet_distance weights) (fun u => test (inverse_quartet_metrization (contract u))).
Definition some_wrtds X height weights test :=
  some_upgma X (triple_distance height weights)
    (fun u => test (inverse_triple_metrization (contract u))).

Lemma searchP m test joins s : drops_second m -> size (names s) = joins + stop_at m ->
  reflect (exists2 t, run m s t & test t) (search m test joins s).
Proof.
move=> drops; elim: joins s => [|n IH] s sz /=.
  apply: (iffP idP) => [pass|[t r]]; first by exists (finish m s) => //; apply: Finish.
  by case: r sz => // *; lia.
have next i j : least m s (i, j) -> size (names (step m s i j)) = n + stop_at m.
  by case/least_names=> _ sj _; rewrite drops size_rem // sz.
apply: (iffP hasP) => [[[i j] _ /andP[best /(IH _ (next _ _ best))[t r pass]]]|[t r]].
  by exists t => //; apply: Step best r; lia.
case: r sz next => [*|{}s i j {}t _ best r _ next pass]; first by lia.
exists (i, j); first by case/andP: best.
by rewrite best; apply/(IH _ (next _ _ best)); exists t.
Qed.

Lemma some_runP m X d test : drops_second m ->
  reflect (exists2 t, run m (state_of X (@Leaf R) d) t & test t) (some_run m X d test).
Proof.
move=> drops; rewrite /some_run; case: leqP => [enough|few]; first by apply: searchP;
  rewrite ?subnK.
right=> -[t r _]; move: few; rewrite -{1}[X]/(names (state_of X (@Leaf R) d)).
by case: r => *; lia.
Qed.

Theorem some_njP X d test : reflect (exists2 t, nj X d t & test t) (some_nj X d test).
Proof. exact: some_runP. Qed.

Theorem some_upgmaP X d test : reflect (exists2 t, upgma X d t & test t) (some_upgma X d test).
Proof. exact: some_runP. Qed.

Theorem some_wqdsP X weights test :
  reflect (exists2 t, wqds X weights t & test t) (some_wqds X weights test).
Proof.
by apply: (iffP (some_njP _ _ _)) => [[u r pass]|[_ [u r ->] pass]]; [eexists;
  first exists u | exists u].
Qed.

Theorem some_wrtdsP X height weights test :
  reflect (exists2 t, wrtds X height weights t & test t) (some_wrtds X height weights test).
Proof.
by apply: (iffP (some_upgmaP _ _ _)) => [[u r pass]|[_ [u r ->] pass]];
  [eexists; first exists u | exists u].
Qed.

End Search.

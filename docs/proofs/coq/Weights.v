(* The weight of a quartet or a triple is the total length of the edges that it lies across.
   With that come the two lemmas on which the fast counting rests. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists Trees Surgery.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Definition lies_across (Q : quartet) A := across A Q.1.1 Q.1.2 Q.2.1 Q.2.2.
Definition shows (T : triple) (A : seq nat) := [&& T.1.1 \in A, T.1.2 \in A & T.2 \notin A].

Section Weights.
Variable R : realFieldType.
Implicit Types (t : tree R) (e f : edge R).
Local Open Scope ring_scope.

Lemma all_induced P S t : {subset S <= taxa t} -> all P (taxa (induced S t)) = all P S.
Proof.
by move=> sub; apply: eq_all_r => x; rewrite taxa_induced mem_filter; apply/andb_idr/sub.
Qed.

Lemma quartet_edgeE t Q : uniq (four Q) -> {subset four Q <= taxa t} ->
  displays_quartet t Q = has (fun e => lies_across Q e.1) (edges t) /\
  quartet_weight t Q = \sum_(e <- edges t | lies_across Q e.1) e.2.
Proof.
move=> U sub; pose P := same_split (taxa (induced (four Q) t)) [:: Q.1.1; Q.1.2].
have PE A : P (filter (mem (four Q)) A) = lies_across Q A.
  rewrite /P /same_split /same_cluster !all_induced //.
  case: Q U {sub P} => -[a b] [c d] /=; rewrite !mem_filter /= !inE !eqxx !orbT /= !negb_or.
  case/and4P=> /and3P[_ ac ad] /andP[bc bd] _ _; rewrite /lies_across !(eq_sym c) !(eq_sym d).
  by rewrite (negbTE ac) (negbTE ad) (negbTE bc) (negbTE bd); by_sides.
have [|D W] := @induced_lengths _ P (four Q) t; first by rewrite (PE [::]).
by split; [rewrite [LHS]D; apply: eq_has | rewrite [LHS]W; apply: eq_bigl] => e; apply: PE.
Qed.

Lemma triple_edgeE t T : uniq (three T) -> {subset three T <= taxa t} ->
  displays_triple t T = has (fun e => shows T e.1) (edges t) /\
  triple_weight t T = \sum_(e <- edges t | shows T e.1) e.2.
Proof.
move=> U sub; pose P := same_cluster (taxa (induced (three T) t)) [:: T.1.1; T.1.2].
have PE A : P (filter (mem (three T)) A) = shows T A.
  rewrite /P /same_cluster !all_induced //.
  case: T U {sub P} => -[a b] c /=; rewrite !mem_filter /= !inE !eqxx !orbT /= !negb_or.
  case/and3P=> /andP[_ ac] bc _; rewrite /shows !(eq_sym c).
  by rewrite (negbTE ac) (negbTE bc); by_sides.
have [|D W] := @induced_lengths _ P (three T) t; first by rewrite (PE [::]).
by split; [rewrite [LHS]D; apply: eq_has | rewrite [LHS]W; apply: eq_bigl] => e; apply: PE.
Qed.

Lemma listed_quartet t Q : Q \in quartets (taxa t) ->
  displays_quartet t Q = has (fun e => lies_across Q e.1) (edges t) /\
  quartet_weight t Q = \sum_(e <- edges t | lies_across Q e.1) e.2.
Proof.
by case: Q => -[a b] [c d]; rewrite mem_quartets => /and3P[U /allP sub _]; apply: quartet_edgeE.
Qed.

Lemma listed_triple t T : T \in triples (taxa t) ->
  displays_triple t T = has (fun e => shows T e.1) (edges t) /\
  triple_weight t T = \sum_(e <- edges t | shows T e.1) e.2.
Proof.
case: T => -[a b] c; rewrite mem_filter mem_product mem_pairs => /and3P[U /and3P[_ ta tb] tc].
by apply: triple_edgeE => //; apply/allP; rewrite /= ta tb tc.
Qed.

Lemma hidden_quartet t Q : ~~ displays_quartet t Q -> quartet_weight t Q = 0.
Proof. by rewrite negbK /quartet_weight => /eqP->; rewrite big_nil. Qed.

Lemma hidden_triple t T : ~~ displays_triple t T -> triple_weight t T = 0.
Proof. by rewrite negbK /triple_weight => /eqP->; rewrite big_nil. Qed.

Lemma inner_pathE t Q : inner_path t Q = [seq e <- edges t | lies_across Q e.1].
Proof.
case: Q => -[a b] [c d]; rewrite /inner_path !path_betweenE -filter_predI.
by apply: eq_in_filter => e et /=; rewrite !mem_filter et /lies_across; by_sides.
Qed.

Theorem weight_by_splits : Claim.weight_by_splits R.
Proof. by move=> t Q /listed_quartet[_ ->]; rewrite inner_pathE big_filter. Qed.

(** * Counting *)

Lemma displays_tripleE t (S : seq nat) a b c : {subset S <= taxa t} -> uniq [:: a; b; c] ->
  all (mem S) [:: a; b; c] ->
  displays_triple t ((a, b), c) = has (fun e => shows ((a, b), c) e.1) (edges t).
Proof. by move=> sub U /allP few; case: (@triple_edgeE t ((a, b), c)) => // x /few/sub. Qed.

(* Two clusters that hold a are nested, and the smaller lacks both c and d. *)
Lemma two_triples t a b c d : uniq (taxa t) ->
  has (fun e => shows ((a, b), c) e.1) (edges t) && has (fun e => shows ((a, b), d) e.1) (edges t) =
  has (fun e => shows ((a, b), c) e.1 && (d \notin e.1)) (edges t).
Proof.
move=> U; apply/andP/hasP => [[/hasP[e et abc] /hasP[f ft abd]]|[e et abcd]]; last first.
  by split; apply/hasP; exists e => //; move: abcd; rewrite /shows; by_sides.
case de: (d \in e.1); last by exists e; rewrite ?abc ?de.
by exists f => //; move: abc abd de (no_triple_conflict a d c U et ft); rewrite /shows; by_sides.
Qed.

Theorem counting_lemma : Claim.counting_lemma R.
Proof.
move=> t a b c d U distinct sub; have [-> _] := @quartet_edgeE t ((a, b), (c, d)) distinct sub.
rewrite !(displays_tripleE sub); try by move: distinct; rewrite /= !inE ?eqxx ?orbT //; lia.
by rewrite !two_triples // -has_predU; apply: eq_has => e; rewrite /lies_across /shows; by_sides.
Qed.

Theorem triple_by_counts : Claim.triple_by_counts R.
Proof.
move=> t a b c U distinct sub /=; have [-> _] := @triple_edgeE t ((a, b), c) distinct sub.
apply/hasP/idP => [[e et abc]|more].
  apply: (count_lt _ et); try by move: abc; rewrite /shows; by_sides.
  by move=> f ft; move: abc (no_triple_conflict a b c U et ft); rewrite /shows; by_sides.
apply/hasP; apply: contraLR more => /hasPn none; rewrite -leqNgt.
by apply: count_le => e /none; rewrite /shows; by_sides.
Qed.

End Weights.

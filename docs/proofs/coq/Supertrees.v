(* WQDS and WRTDS are exact. Step 1 gives the metric of the remetrized tree, step 2 finds that
   tree, and step 3 divides each length by the factor that it was multiplied by. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From WQ Require Import Spec Lists Trees Surgery QuartetMetrization TripleMetrization Uniqueness.
From WQ Require Import NeighborJoining AverageLinkage.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Supertrees.
Variable R : realFieldType.
Implicit Types (t u : tree R) (e : edge R).

Lemma contract_positive t : forks t -> positive t -> edges (contract t) = edges t.
Proof. by move=> F /positive_kept/all_filterP; rewrite edges_contract. Qed.

(* Step 3 needs only the splits, or the clusters, and their lengths. *)
Lemma split_lengths_inverse t A : unrooted t ->
  let k := split_factor (taxa t) A in
  split_lengths (inverse_quartet_metrization t) A =
  [seq if (0 < k)%N then l / k%:R else 1 | l <- split_lengths t A].
Proof.
move=> T /=; rewrite /split_lengths edges_with_lengths taxa_with_lengths filter_map -!map_comp.
apply/eq_in_map => e /[!mem_filter]/andP[/= same et]; have /andP[U _] := T.
by rewrite -(factor_positive T et) (factor_of_split U et same).
Qed.

Lemma cluster_lengths_inverse t A : uniq (taxa t) ->
  let k := count (mem A) (taxa t) in
  cluster_lengths (inverse_triple_metrization t) A =
  [seq if (1 < k)%N then l / (size (taxa t) - k)%:R else 1 | l <- cluster_lengths t A].
Proof.
move=> U /=; rewrite /cluster_lengths edges_with_lengths taxa_with_lengths filter_map -!map_comp.
apply/eq_in_map => e /[!mem_filter]/andP[/= /allP same et].
suff <- : inside e = count (mem A) (taxa t) by [].
by rewrite (insideE U et); apply: eq_in_count => x /same/eqP.
Qed.

Lemma wqds_recovers t X weights u : unrooted t -> positive t -> perm_eq X (taxa t) ->
  quartet_distance weights =2 quartet_distance (weighted_quartets t) ->
  wqds X weights u -> same_unrooted u (unit_pendants t).
Proof.
move=> T /allP pos PX same [v run ->]; pose m := quartet_metrization t.
have taxa_m : taxa m = taxa t by apply: taxa_with_lengths.
have Tm : unrooted m by rewrite unrooted_with_lengths.
have pos_m : positive m.
  apply: positive_with_lengths => e et inner_e.
  by rewrite inner_e mulr_gt0 ?ltr0n ?factor_positive ?(implyP (pos e et)).
have [||Tv _] := nj_recovers Tm (positive_nonnegative pos_m) _ _ run; rewrite ?taxa_m //.
  by move=> x y xt yt xy; rewrite same theorem_4_2.
rewrite [taxa (contract m)]taxa_contract => P lengths.
split=> [|||A]; rewrite ?unrooted_with_lengths ?taxa_with_lengths -?taxa_m //.
rewrite split_lengths_inverse // lengths (perm_split_factor P).
have -> : split_lengths (contract m) A = split_lengths m A.
  by rewrite /split_lengths taxa_contract contract_positive //; case/and3P: Tm.
rewrite -split_lengths_inverse // /split_lengths !taxa_with_lengths; congr (map _ (filter _ _)).
rewrite !edges_with_lengths -map_comp; apply/eq_in_map => e et /=.
rewrite /quartet_factor /outside taxa_m [internal (_, _)]/internal -/(internal e) /=.
case inner_e: (internal e) => //; rewrite mulrAC divff ?mul1r // pnatr_eq0 -lt0n.
by rewrite [(0 < _)%N](factor_positive T et).
Qed.

Theorem wqds_exact : Claim.wqds_exact R.
Proof. by move=> t X u T pos P; apply: wqds_recovers. Qed.

Theorem wrtds_exact : Claim.wrtds_exact R.
Proof.
move=> t X height u T /allP pos PX [v run ->]; pose m := triple_metrization height t.
have taxa_m : taxa m = taxa t by rewrite !taxa_with_lengths.
have Tm : rooted m by rewrite !rooted_with_lengths.
have pos_m : positive m.
  rewrite /positive edges_triple_metrization all_map; apply/allP => e et; apply/implyP => inner_e.
  have {}inner_e : internal e by [].
  by rewrite /= /triple_length inner_e mulr_gt0 ?ltr0n ?outside_rooted ?(implyP (pos e et)).
have H : has_height m height by move=> x; rewrite taxa_m; apply: triple_metrization_depth.
have [||Tv _] := upgma_recovers Tm (positive_nonnegative pos_m) H _ _ run; rewrite ?taxa_m //.
  by move=> x y xt yt xy; rewrite theorem_3_1.
rewrite [taxa (contract m)]taxa_contract => P lengths; have /and3P[Um Fm _] := Tm.
split=> [|||A]; rewrite ?rooted_with_lengths ?taxa_with_lengths -?taxa_m //.
rewrite cluster_lengths_inverse ?(perm_uniq P) // lengths (permP P) (perm_size P).
have -> : cluster_lengths (contract m) A = cluster_lengths m A.
  by rewrite /cluster_lengths taxa_contract contract_positive.
rewrite -cluster_lengths_inverse // /cluster_lengths !taxa_with_lengths; congr (map _ (filter _ _)).
rewrite edges_with_lengths edges_triple_metrization edges_with_lengths -map_comp.
apply/eq_in_map => e et /=.
rewrite /triple_length /outside taxa_m [internal (_, _)]/internal -/(internal e) /=.
by case: (internal e) => //; rewrite mulrAC divff ?mul1r // pnatr_eq0 -lt0n (outside_rooted T et).
Qed.

End Supertrees.

(* The definitions and the final statements. This is the only file that a reader has to trust:
   Coq checks that the others prove each statement of the module Claim, at the end of it.
   README.md explains the notation. The numbers are those of Yourdkhani and Rhodes (2020). *)
From mathcomp Require Import all_ssreflect ssralg ssrnum.
Set Implicit Arguments. Unset Strict Implicit.

(** * Taxa, quartets and triples (Section 2) *)

Notation taxon := nat (only parsing).
Definition quartet := ((taxon * taxon) * (taxon * taxon))%type. (* ((a, b), (c, d)) is ab|cd *)
Definition triple := ((taxon * taxon) * taxon)%type.            (* ((a, b), c) is ab|c *)
Definition four (Q : quartet) := let: ((a, b), (c, d)) := Q in [:: a; b; c; d].
Definition three (T : triple) := let: ((a, b), c) := T in [:: a; b; c].

(* All pairs, resolved quartets and resolved triples on the taxa X, each written in one way. *)
Definition pairs (X : seq taxon) := [seq p <- [seq (a, b) | a <- X, b <- X] | p.1 < p.2].
Definition quartets X : seq quartet :=
  [seq Q <- [seq (p, q) | p <- pairs X, q <- pairs X] | uniq (four Q) && (Q.1.1 < Q.2.1)].
Definition triples X : seq triple :=
  [seq T <- [seq (p, c) | p <- pairs X, c <- X] | uniq (three T)].

Definition separates (Q : quartet) x y := let: ((a, b), (c, d)) := Q in
  (x \in [:: a; b]) && (y \in [:: c; d]) || (y \in [:: a; b]) && (x \in [:: c; d]).
Definition has_cherry (T : triple) x y := (T.1 == (x, y)) || (T.1 == (y, x)).

(* Among the taxa X, the sets A and B are equal; they are equal or complementary. *)
Definition same_cluster (X A B : seq taxon) := all (fun x => (x \in A) == (x \in B)) X.
Definition same_split (X A B : seq taxon) :=
  same_cluster X A B || all (fun x => (x \in A) != (x \in B)) X.

Local Open Scope ring_scope.
Notation cluster := fst (only parsing).
Notation len := snd (only parsing).

Section Definitions.
Variable R : realFieldType. (* Lengths lie in any ordered field, such as the rationals or reals. *)

(** * Metric trees (Section 2) *)

(* As in Newick, a node lists its children, each with the length of the edge that leads to it. *)
Inductive tree := Leaf (x : taxon) | Node (children : seq (R * tree)).

Fixpoint taxa t :=
  match t with Leaf x => [:: x] | Node cs => flatten [seq taxa c.2 | c <- cs] end.
Definition is_leaf t := if t is Leaf _ then true else false.
Definition degree t := if t is Node cs then size cs else 0%N.

(* Below the top, each node is a leaf or has two or more children. *)
Fixpoint forks t :=
  if t is Node cs then all (fun c => (is_leaf c.2 || (2 <= degree c.2)%N) && forks c.2) cs
  else true.

(* No taxon is repeated. An unrooted tree is written from any of its inner nodes. *)
Definition rooted t := [&& uniq (taxa t), forks t & (2 <= degree t)%N].
Definition unrooted t := [&& uniq (taxa t), forks t & (3 <= degree t)%N].

(* An edge is its cluster, the taxa below it, with a length. Only internal lengths need a sign. *)
Definition edge := (seq taxon * R)%type.
Fixpoint edges t : seq edge :=
  if t is Node cs then flatten [seq (taxa c.2, c.1) :: edges c.2 | c <- cs] else [::].
Definition internal (e : edge) := (1 < size (cluster e))%N.
Definition positive t := all (fun e => internal e ==> (0 < len e)) (edges t).
Definition nonnegative t := all (fun e => internal e ==> (0 <= len e)) (edges t).

(* The edges from the top down to x, and the edges on the path between x and y. *)
Fixpoint descent t x : seq edge :=
  if t is Node cs then
    flatten [seq if x \in taxa c.2 then (taxa c.2, c.1) :: descent c.2 x else [::] | c <- cs]
  else [::].
Fixpoint path_between t x y : seq edge :=
  if t is Node cs then
    flatten [seq match x \in taxa c.2, y \in taxa c.2 with
                 | true, true => path_between c.2 x y
                 | true, false => (taxa c.2, c.1) :: descent c.2 x
                 | false, true => (taxa c.2, c.1) :: descent c.2 y
                 | false, false => [::]
                 end | c <- cs]
  else [::].
Definition depth t x := \sum_(e <- descent t x) len e.
Definition distance t x y := \sum_(e <- path_between t x y) len e.
Definition ultrametric t := exists height, forall x, x \in taxa t -> depth t x = height.

(* The lengths of the edges with the split, or the cluster, A. The list is empty if none has it. *)
Definition split_lengths t A := [seq len e | e <- edges t & same_split (taxa t) A (cluster e)].
Definition cluster_lengths t A := [seq len e | e <- edges t & same_cluster (taxa t) A (cluster e)].

(* Two ways to write one tree: the same taxa, and the same edges with the same lengths. *)
Definition same_unrooted t u := [/\ unrooted t, unrooted u, perm_eq (taxa t) (taxa u)
  & forall A, split_lengths t A = split_lengths u A].
Definition same_rooted t u := [/\ rooted t, rooted u, perm_eq (taxa t) (taxa u)
  & forall A, cluster_lengths t A = cluster_lengths u A].

(* The same by moves: children may be put in another order, and the top may move along an edge. *)
Inductive reordered : tree -> tree -> Prop :=
  | Unchanged t : reordered t t
  | Moved l u v cs ds es : reordered u v -> reordered (Node cs) (Node (ds ++ es)) ->
      reordered (Node ((l, u) :: cs)) (Node (ds ++ (l, v) :: es)).
Inductive redrawn : tree -> tree -> Prop :=
  | Reordered t u : reordered t u -> redrawn t u
  | Rerooted l cs ds : redrawn (Node ((l, Node cs) :: ds)) (Node ((l, Node ds) :: cs))
  | Back t u : redrawn t u -> redrawn u t
  | Onward t u v : redrawn t u -> redrawn u v -> redrawn t v.

(* The tree t with the length f e on each edge e. *)
Fixpoint with_lengths (f : edge -> R) t :=
  if t is Node cs then Node [seq (f (taxa c.2, c.1), with_lengths f c.2) | c <- cs] else t.
Definition unit_pendants := with_lengths (fun e => if internal e then len e else 1).

(* The tree t without its internal edges of length 0: the children below one are lifted over it. *)
Definition lift (l : R) t :=
  if t is Node cs then if l == 0 then cs else [:: (l, t)] else [:: (l, t)].
Fixpoint contract t :=
  if t is Node cs then Node (flatten [seq lift c.1 (contract c.2) | c <- cs]) else t.

(** * Weights (Section 2) *)

(* The tree induced on S: other taxa go, and two edges at a node of degree 2 become one. *)
Definition suppress (l : R) t :=
  match t with Node [::] => [::] | Node [:: c] => [:: (l + c.1, c.2)] | _ => [:: (l, t)] end.
Fixpoint induced (S : seq taxon) t :=
  match t with
  | Leaf x => if x \in S then t else Node [::]
  | Node cs => Node (flatten [seq suppress c.1 (induced S c.2) | c <- cs])
  end.

(* The inner edge of the tree induced on ab|cd. It is in two parts if the top node lies on it. *)
Definition quartet_edge t (Q : quartet) := split_lengths (induced (four Q) t) [:: Q.1.1; Q.1.2].
Definition displays_quartet t Q := quartet_edge t Q != [::].
Definition quartet_weight t Q := \sum_(l <- quartet_edge t Q) l.
Definition weighted_quartets t :=
  [seq (Q, quartet_weight t Q) | Q <- quartets (taxa t) & displays_quartet t Q].

Definition triple_edge t (T : triple) := cluster_lengths (induced (three T) t) [:: T.1.1; T.1.2].
Definition displays_triple t T := triple_edge t T != [::].
Definition triple_weight t T := \sum_(l <- triple_edge t T) l.
Definition weighted_triples t :=
  [seq (T, triple_weight t T) | T <- triples (taxa t) & displays_triple t T].

(** * The triple metrization (Section 3) *)

Definition inside (e : edge) := size (cluster e).
Definition outside t e := (size (taxa t) - inside e)%N. (* the paper's n(v) *)

(* The height is the paper's M. *)
Definition triple_metrization height t :=
  let scaled := with_lengths (fun e => if internal e then (outside t e)%:R * len e else 0) t in
  with_lengths (fun e => if cluster e is [:: x] then height - depth scaled x else len e) scaled.
Definition inverse_triple_metrization t :=
  with_lengths (fun e => if internal e then len e / (outside t e)%:R else 1) t.
Definition triple_distance height (weights : seq (triple * R)) x y :=
  2%:R * (height - \sum_(w <- weights | has_cherry w.1 x y) w.2).

(** * The quartet metrization (Section 4) *)

Definition quartet_factor t e := ((inside e - 1) * (outside t e - 1))%N.
Definition quartet_metrization t :=
  with_lengths (fun e => if internal e then (quartet_factor t e)%:R * len e else 1) t.
Definition inverse_quartet_metrization t :=
  with_lengths (fun e => if internal e then len e / (quartet_factor t e)%:R else 1) t.
Definition quartet_distance (weights : seq (quartet * R)) x y :=
  2%:R + \sum_(w <- weights | separates w.1 x y) w.2.

(* The paper's E(Q): the edges on every path from one cherry of Q to the other. *)
Definition inner_path t (Q : quartet) := let: ((a, b), (c, d)) := Q in
  [seq e <- path_between t a c |
     [&& e \in path_between t a d, e \in path_between t b c & e \in path_between t b d]].

(* The paper's N(e; x, y). *)
Definition separating_count t e x y :=
  count (fun Q => [&& displays_quartet t Q, separates Q x y & e \in inner_path t Q])
        (quartets (taxa t)).

(** * NJ and UPGMA *)

(* Both join subtrees, two at a time. A subtree is named by its least taxon, and the matrix has
   the distances between the subtrees. Its diagonal is never read. *)
Record state := State { names : seq taxon; subtree : taxon -> tree; matrix : seq (seq R) }.
Definition state_of S subtrees (d : taxon -> taxon -> R) :=
  State S subtrees [seq [seq d i j | j <- S] | i <- S].
Definition dist s i j := nth 0 (nth [::] (matrix s) (index i (names s))) (index j (names s)).

(* Hang i and j from a new node by the lengths li and lj. It is at the distance (new k) from k. *)
Definition join s i j li lj (new : taxon -> R) :=
  state_of (rem j (names s))
    (fun k => if k == i then Node [:: (li, subtree s i); (lj, subtree s j)] else subtree s k)
    (fun k m => if k == i then new m else if m == i then new k else dist s k m).

Record method := Method {
  score : state -> taxon -> taxon -> R;
  step : state -> taxon -> taxon -> state;
  stop_at : nat;
  finish : state -> tree }.

(* [run m s t] says that from s the method can return t. It may join ANY pair of least score. *)
Definition least m s p :=
  (p \in pairs (names s)) &&
    all (fun q => score m s p.1 p.2 <= score m s q.1 q.2) (pairs (names s)).
Inductive run m : state -> tree -> Prop :=
  | Finish s : size (names s) = stop_at m -> run m s (finish m s)
  | Step s i j t : (stop_at m < size (names s))%N -> least m s (i, j) ->
      run m (step m s i j) t -> run m s t.

(* NJ in the form of Studier and Keppler (1988). It hangs the last three subtrees from one node. *)
Definition row_sum s i := \sum_(k <- names s | k != i) dist s i k.
Definition others s : R := (size (names s))%:R - 2%:R.
Definition NJ := {|
  score s i j := others s * dist s i j - row_sum s i - row_sum s j;
  step s i j :=
    let li := dist s i j / 2%:R + (row_sum s i - row_sum s j) / (2%:R * others s) in
    join s i j li (dist s i j - li) (fun k => (dist s i k + dist s j k - dist s i j) / 2%:R);
  stop_at := 3;
  finish s :=
    let arm i j k := ((dist s i j + dist s i k - dist s j k) / 2%:R, subtree s i) in
    if names s is [:: i; j; k] then Node [:: arm i j k; arm j i k; arm k i j] else Node [::] |}.

(* UPGMA puts the new node at half the least distance, and takes means over all pairs of taxa. *)
Definition level s i := depth (subtree s i) i.
Definition mass s i : R := (size (taxa (subtree s i)))%:R.
Definition UPGMA := {|
  score := dist;
  step s i j :=
    join s i j (dist s i j / 2%:R - level s i) (dist s i j / 2%:R - level s j)
      (fun k => (mass s i * dist s i k + mass s j * dist s j k) / (mass s i + mass s j));
  stop_at := 1;
  finish s := subtree s (head 0%N (names s)) |}.

(* On the taxa X with the distances d, some way of breaking ties gives the tree t. *)
Definition nj X d t := run NJ (state_of X Leaf d) t.
Definition upgma X d t := run UPGMA (state_of X Leaf d) t.

(** * WQDS, WRTDS and WQDC (Section 5) *)

(* Algorithm 5.1 with NJ, and Remark 5.4 with UPGMA. *)
Definition wqds X weights t :=
  exists2 u, nj X (quartet_distance weights) u & t = inverse_quartet_metrization (contract u).
Definition wrtds X height weights t :=
  exists2 u, upgma X (triple_distance height weights) u
           & t = inverse_triple_metrization (contract u).

(* Algorithm 5.2 from step 2 on. Of the three quartets on each four taxa, it chooses one that is
   most frequent. The function [solve] turns its frequency into a weight. *)
Definition rivals X Q := [seq P <- quartets X | perm_eq (four P) (four Q)].
Definition dominant X (frequency : quartet -> R) Q :=
  all (fun P => frequency P <= frequency Q) (rivals X Q).
Definition wqdc X frequency (solve : R -> R) t := exists2 chosen : pred quartet,
  forall Q, Q \in quartets X ->
    count chosen (rivals X Q) = 1%N /\ (chosen Q -> dominant X frequency Q)
  & wqds X [seq (Q, solve (frequency Q)) | Q <- quartets X & chosen Q] t.

(* The coalescent's probability of Q on the species tree t, where [decay x] stands for exp(-x).
   The sum is the weight of the rival that t displays, or 0 if t displays none. *)
Definition model_frequency (decay : R -> R) t Q :=
  if displays_quartet t Q then 1 - 2%:R / 3%:R * decay (quartet_weight t Q)
  else decay (\sum_(P <- rivals (taxa t) Q) quartet_weight t P) / 3%:R.

End Definitions.

(** * What is proved

    Each statement holds for every ordered field and every number of taxa, with polytomies. *)
Module Claim.
Section Claims.
Variable R : realFieldType.
Implicit Types (t u : tree R) (X : seq taxon).

(* The paper asks for a height above every inner node. The equation holds at any height. *)
Definition theorem_3_1 := forall t height x y,
  rooted t -> x \in taxa t -> y \in taxa t -> x != y ->
  distance (triple_metrization height t) x y = triple_distance height (weighted_triples t) x y.

Definition lemma_4_1 := forall t x y e,
  unrooted t -> x \in taxa t -> y \in taxa t -> e \in path_between t x y -> internal e ->
  separating_count t e x y = ((inside e - 1) * (outside t e - 1))%N.

Definition theorem_4_2 := forall t x y,
  unrooted t -> x \in taxa t -> y \in taxa t -> x != y ->
  distance (quartet_metrization t) x y = quartet_distance (weighted_quartets t) x y.

(* The link to splits. Any two clusters are nested or disjoint, so their splits are compatible;
   a distance is the sum over the splits that divide the two taxa; and so is a weight. *)
Definition splits_compatible := forall t e f, uniq (taxa t) -> e \in edges t -> f \in edges t ->
  [\/ {subset cluster e <= cluster f}, {subset cluster f <= cluster e}
    | forall x, x \in cluster e -> x \notin cluster f].

Definition distance_by_splits := forall t x y,
  distance t x y = \sum_(e <- edges t | (x \in cluster e) != (y \in cluster e)) len e.

Definition weight_by_splits := forall t Q, Q \in quartets (taxa t) ->
  quartet_weight t Q = \sum_(e <- inner_path t Q) len e.

(* The metric determines the splits and their lengths, and those determine the tree. *)
Definition clusters_determine_tree := forall t u, same_rooted t u -> reordered t u.
Definition splits_determine_tree := forall t u, same_unrooted t u -> redrawn t u.

Definition metric_determines_tree := forall t u,
  unrooted t -> unrooted u -> positive t -> positive u -> perm_eq (taxa t) (taxa u) ->
  (forall x y, x \in taxa t -> y \in taxa t -> distance t x y = distance u x y) ->
  same_unrooted t u.

(* Below, X lists the taxa of t in any order, and u is the result of any run. *)
Definition nj_exact := forall t X u, unrooted t -> nonnegative t -> perm_eq X (taxa t) ->
  nj X (distance t) u -> same_unrooted (contract u) (contract t).

Definition upgma_exact := forall t X u,
  rooted t -> nonnegative t -> ultrametric t -> perm_eq X (taxa t) ->
  upgma X (distance t) u -> same_rooted (contract u) (contract t).

Definition wqds_exact := forall t X u, unrooted t -> positive t -> perm_eq X (taxa t) ->
  wqds X (weighted_quartets t) u -> same_unrooted u (unit_pendants t).

Definition wrtds_exact := forall t X height u, rooted t -> positive t -> perm_eq X (taxa t) ->
  wrtds X height (weighted_triples t) u -> same_rooted u (unit_pendants t).

(* The half of Theorem 5.3 that needs no probability. Here t is the unrooted species tree. *)
Definition wqdc_exact := forall t X u (decay solve : R -> R),
  decay 0 = 1 -> (forall x, 0 < x -> decay x < 1) ->
  (forall x, 0 <= x -> solve (1 - 2%:R / 3%:R * decay x) = x) ->
  unrooted t -> positive t -> perm_eq X (taxa t) ->
  wqdc X (model_frequency decay t) solve u -> same_unrooted u (unit_pendants t).

(* "Every run" is not an empty phrase: on any input there is one. *)
Definition runs_exist := forall X, uniq X -> (3 <= size X)%N ->
  [/\ forall d, exists u, nj X d u, forall d, exists u, upgma X d u
    & forall frequency solve, exists u, wqdc X frequency solve u].

(* The two lemmas of counting.md: a quartet is two triples, and a triple compares two counts. *)
Definition counting_lemma := forall t a b c d,
  uniq (taxa t) -> uniq [:: a; b; c; d] -> {subset [:: a; b; c; d] <= taxa t} ->
  displays_quartet t ((a, b), (c, d)) =
    displays_triple t ((a, b), c) && displays_triple t ((a, b), d)
    || displays_triple t ((c, d), a) && displays_triple t ((c, d), b).

Definition triple_by_counts := forall t a b c,
  uniq (taxa t) -> uniq [:: a; b; c] -> {subset [:: a; b; c] <= taxa t} ->
  let above x y := count (fun e => (x \in cluster e) && (y \in cluster e)) (edges t) in
  displays_triple t ((a, b), c) = (above a c < above a b)%N.

End Claims.
End Claim.

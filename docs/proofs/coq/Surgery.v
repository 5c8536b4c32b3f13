(* What changing lengths, contracting edges and inducing a tree do to the list of edges. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists Trees.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Surgery.
Variable R : realFieldType.
Implicit Types (t u : tree R) (cs : seq (R * tree R)) (e : edge R) (f : edge R -> R).

(** * New lengths *)

Lemma taxa_with_lengths f t : taxa (with_lengths f t) = taxa t.
Proof. by elim/child_ind: t => //= l u cs IHu IHcs; rewrite !taxa_cons IHu IHcs. Qed.

Lemma edges_with_lengths f t : edges (with_lengths f t) = [seq (e.1, f e) | e <- edges t].
Proof.
elim/child_ind: t => //= l u cs IHu IHcs.
by rewrite !edges_cons IHu IHcs taxa_with_lengths /= map_cat.
Qed.

Lemma degree_with_lengths f t : degree (with_lengths f t) = degree t.
Proof. by case: t => //= cs; rewrite size_map. Qed.

Lemma forks_with_lengths f t : forks (with_lengths f t) = forks t.
Proof.
elim/child_ind: t => //= l u cs IHu IHcs.
by rewrite !forks_cons /branch IHu IHcs degree_with_lengths; case: (u).
Qed.

Lemma rooted_with_lengths f t : rooted (with_lengths f t) = rooted t.
Proof. by rewrite /rooted taxa_with_lengths forks_with_lengths degree_with_lengths. Qed.

Lemma unrooted_with_lengths f t : unrooted (with_lengths f t) = unrooted t.
Proof. by rewrite /unrooted taxa_with_lengths forks_with_lengths degree_with_lengths. Qed.

Lemma positive_with_lengths f t : (forall e, e \in edges t -> internal e -> (0 < f e)%R) ->
  positive (with_lengths f t).
Proof.
by move=> pos; rewrite /positive edges_with_lengths all_map; apply/allP => e /pos/implyP.
Qed.

(** * Contraction *)

Definition kept e := internal e ==> (e.2 != 0%R).

Lemma taxa_lift l u : taxa (Node (lift l u)) = taxa u.
Proof. by case: u => //= cs; case: ifP; rewrite // taxa_cons cats0. Qed.

Lemma taxa_contract t : taxa (contract t) = taxa t.
Proof. by elim/child_ind: t => //= l u cs IHu IHcs; rewrite taxa_cat taxa_lift IHu IHcs. Qed.

Lemma shape_contract t : forks t -> forks (contract t) && (degree t <= degree (contract t)).
Proof.
elim/child_ind: t => // l u cs IHu IHcs; rewrite forks_cons.
case/andP=> /andP[big /IHu/andP[Fu Du]] /IHcs/andP[/= Fcs Dcs].
rewrite forks_cat Fcs size_cat andbT; case: u {IHu} big Fu Du => //= ds big Fu Du.
by case: ifP => _; rewrite ?forks_cons /branch Fu /= ?(leq_trans big Du) //; lia.
Qed.

Lemma edges_contract t : forks t -> edges (contract t) = filter kept (edges t).
Proof.
elim/child_ind: t => // l u cs IHu IHcs; rewrite forks_cons => /andP[B /IHcs{}IHcs].
rewrite [contract _]/= edges_cat edges_cons -cat_cons filter_cat -IHcs; congr (_ ++ _).
rewrite /= {1}/kept branch_internal //; case/andP: B => _ /IHu<-; rewrite -(taxa_contract u).
by case: u {IHu} => //= ds; case: eqP; rewrite //= edges_cons cats0.
Qed.

Lemma unrooted_contract t : unrooted t -> unrooted (contract t).
Proof.
case/and3P=> U /shape_contract/andP[F more] D.
by rewrite /unrooted taxa_contract U F (leq_trans D).
Qed.

Lemma rooted_contract t : rooted t -> rooted (contract t).
Proof.
by case/and3P=> U /shape_contract/andP[F more] D; rewrite /rooted taxa_contract U F (leq_trans D).
Qed.

Local Open Scope ring_scope.

Lemma sum_contract t (P : pred (edge R)) : forks t ->
  \sum_(e <- edges (contract t) | P e) e.2 = \sum_(e <- edges t | P e) e.2.
Proof.
move/edges_contract->; rewrite big_filter_cond big_mkcondl; apply: eq_bigr => e _.
by rewrite /kept; case: eqP => [->|]; rewrite ?if_same ?implybT.
Qed.

Lemma positive_contract t : forks t -> nonnegative t -> positive (contract t).
Proof.
move=> F N; rewrite /positive edges_contract // all_filter; apply: sub_all N => e /=.
by rewrite /kept Order.POrderTheory.lt_def; case: (internal e) => //= ->; case: eqP.
Qed.

Lemma kept_contract t : forks t -> all kept (edges (contract t)).
Proof. by move/edges_contract->; apply: filter_all. Qed.

Lemma positive_kept t : positive t -> all kept (edges t).
Proof.
by apply: sub_all => e; rewrite /kept Order.POrderTheory.lt_def; case: (internal e) => // /andP[].
Qed.

(** * Induced trees *)

Lemma taxa_suppress l u : taxa (Node (suppress l u)) = taxa u.
Proof. by case: u => // -[|[m v] [|c cs]] //=; rewrite taxa_cons cats0. Qed.

Lemma taxa_induced S t : taxa (induced S t) = filter (mem S) (taxa t).
Proof.
elim/child_ind: t => //= [x|l u cs IHu IHcs]; first by rewrite /taxa /=; case: ifP.
by rewrite taxa_cat taxa_suppress IHu IHcs taxa_cons filter_cat.
Qed.

(* Any total over the edges that adds up along a path is the same on the induced tree. *)
Lemma big_induced T (zero : T) (op : Monoid.law zero) (F : seq nat -> R -> T) S t :
  (forall l, F [::] l = zero) -> (forall A l m, F A (l + m) = op (F A l) (F A m)) ->
  \big[op/zero]_(e <- edges (induced S t)) F e.1 e.2 =
  \big[op/zero]_(e <- edges t) F (filter (mem S) e.1) e.2.
Proof.
move=> F0 FD; elim/child_ind: t => /= [x||l u cs IHu IHcs]; first by case: ifP; rewrite !big_nil.
  by rewrite !big_nil.
rewrite edges_cat edges_cons -cat_cons !big_cat IHcs big_cons -IHu -taxa_induced; congr (op _ _).
case: (induced S u) => [x|[|[m v] [|c ds]]] /=.
- by rewrite big_cons.
- by rewrite F0 Monoid.mul1m.
- by rewrite !edges_cons taxa_cons !cats0 !big_cons FD Monoid.mulmA.
- by rewrite edges_cons cats0 big_cons.
Qed.

Lemma induced_lengths (P : pred (seq nat)) S t : ~~ P [::] ->
  let lengths := [seq e.2 | e <- edges (induced S t) & P e.1] in
  let Q e := P (filter (mem S) e.1) in
  (lengths != [::]) = has Q (edges t) /\ \sum_(l <- lengths) l = \sum_(e <- edges t | Q e) e.2.
Proof.
move=> /negbTE P0 /=; split.
  rewrite -size_eq0 size_map size_filter -lt0n -has_count -!big_has.
  by apply: (@big_induced _ _ _ (fun A _ => P A)) => // A _ _ /=; rewrite orbb.
rewrite big_map big_filter big_mkcond [RHS]big_mkcond.
apply: (@big_induced _ _ _ (fun A l => if P A then l else 0)) => [l|A l m /=]; rewrite ?P0 //.
by case: ifP; rewrite ?addr0.
Qed.

End Surgery.

(* Trees with the same clusters differ only in the order of children, and trees with the same splits
   only in that and in the node that they are written from. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists Trees.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Isomorphism.
Variable R : realFieldType.
Implicit Types (t u a b : tree R) (cs ds : seq (R * tree R)) (e f : edge R).

(** * Bringing a child to the front *)

Lemma find_child cs x : x \in taxa (Node cs) ->
  exists before l a after, cs = before ++ (l, a) :: after /\ x \in taxa a.
Proof.
elim: cs => // -[l a] cs IH; rewrite taxa_cons mem_cat => /orP[xa|/IH[cs1 [m [b [cs2 [-> xb]]]]]].
  by exists [::], l, a, cs.
by exists ((l, a) :: cs1), m, b, cs2.
Qed.

Lemma to_front cs l a ds :
  let t := Node (cs ++ (l, a) :: ds) in let u := Node ((l, a) :: cs ++ ds) in
  [/\ perm_eq (taxa t) (taxa u), perm_eq (edges t) (edges u), forks t = forks u &
    degree t = degree u].
Proof.
rewrite /= !(taxa_cat, taxa_cons, edges_cat, edges_cons, forks_cat, forks_cons) -!cat_cons.
by split; rewrite 1?perm_catCA 1?andbCA // !size_cat /= addnS.
Qed.

(** * Clusters *)

Definition included t u :=
  forall e, e \in edges t -> exists2 f, f \in edges u & e.1 =i f.1 /\ e.2 = f.2.

(* An edge's cluster tells whether it is above the first child, within it, or elsewhere. *)
Lemma locate l a cs e : uniq (taxa (Node ((l, a) :: cs))) -> forks (Node ((l, a) :: cs)) ->
  let within := all (mem (taxa a)) e.1 in let whole := all (mem e.1) (taxa a) in
  [/\ e \in edges a -> within && ~~ whole,
      e \in edges (Node cs) -> ~~ within && ~~ has (mem e.1) (taxa a)
    & e = (taxa a, l) -> within && whole].
Proof.
case/uniq_consP=> Ua _ apart; rewrite forks_cons => /andP[/andP[big Fa] Fcs]; split=> [ea|ecs|->].
- apply/andP; split; first exact/allP/cluster_sub.
  have Ta : rooted a by rewrite /rooted Ua Fa; case: (a) big ea.
  by have := outside_rooted Ta ea; rewrite outsideE // -has_count -has_predC.
- have [x xe] := cluster_taxon Fcs ecs; apply/andP; split.
    by apply/allPn; exists x => //; apply/negP => /apart; apply; apply: cluster_sub xe.
  by apply/hasPn => y /apart ya; apply/negP => /(cluster_sub ecs).
- by rewrite andbb; apply/allP.
Qed.

Section Peel.
Variables (l m : R) (a b : tree R) (cs ds : seq (R * tree R)).
Let t := Node ((l, a) :: cs).
Let u := Node ((m, b) :: ds).
Hypotheses (Ut : uniq (taxa t)) (Ft : forks t) (Uu : uniq (taxa u)) (Fu : forks u).
Hypothesis tu : included t u.

Lemma first_children x : x \in taxa a -> x \in taxa b -> {subset taxa a <= taxa b}.
Proof.
move=> xa xb; have [f /edges_consP where_f [/= same _]] := tu (mem_head _ _).
move=> y; rewrite same; case: where_f => [->//|/cluster_sub/(_ y)//|fds].
have [_ /(_ fds)/andP[_ /hasPn/(_ x xb)] + _] := locate f Uu Fu.
by rewrite /= -same xa.
Qed.

Lemma peel : taxa a =i taxa b -> [/\ l = m, included a b & included (Node cs) (Node ds)].
Proof.
move=> ab; have place e : e \in edges t -> exists2 f, e.1 =i f.1 /\ e.2 = f.2 &
    if all (mem (taxa a)) e.1 then if all (mem e.1) (taxa a) then f.2 = m else f \in edges b
    else f \in edges (Node ds).
  case/tu=> f /edges_consP where_f [same len]; exists f => //.
  rewrite (eq_all_r same) (eq_all ab) (eq_all_r ab) (eq_all same).
  have [inner other top] := locate f Uu Fu.
  case: where_f => [/[dup]/top/andP[-> ->] ->|/[dup]/inner/andP[-> /negbTE->]|/[dup]/other] //.
  by case/andP=> /negbTE->.
split=> [|e ea|e ecs].
- have [f [_ /= ->]] := place (taxa a, l) (mem_head _ _).
  by have -> : all (mem (taxa a)) (taxa a) by apply/allP.
- have [|f same] := place e; first by rewrite edges_cons inE mem_cat ea orbT.
  by have [/(_ ea)/andP[-> /negbTE->] _ _] := locate e Ut Ft; exists f.
have [|f same] := place e; first by rewrite edges_cons inE mem_cat ecs !orbT.
by have [_ /(_ ecs)/andP[/negbTE-> _] _] := locate e Ut Ft; exists f.
Qed.
End Peel.

Lemma same_clusters t u : uniq (taxa t) -> forks t -> forks u -> is_leaf t = is_leaf u ->
  perm_eq (taxa t) (taxa u) -> included t u -> included u t -> reordered t u.
Proof.
elim/child_ind: t u => [x||l a cs IHa IHcs] [y|ds] // Ut Ft Fu _ P tu ut.
- by have := perm_mem P x; rewrite !inE eqxx => /esym/eqP->; apply: Unchanged.
- case: ds ut {P tu Fu} => [_|[m b] ds /(_ _ (mem_head _ _))[]//]; exact: Unchanged.
have := Ft; rewrite forks_cons => /andP[Ba Fcs]; have [x xa] := branch_taxon Ba.
have [|ds1 [m [b [ds2 [E xb]]]]] := @find_child ds x; first by rewrite -(perm_mem P) mem_cat xa.
have [taxa_u edges_u forks_u _] := to_front ds1 m b ds2; rewrite -E in taxa_u edges_u forks_u.
set u := Node (_ :: _) in taxa_u edges_u forks_u; rewrite forks_u in Fu.
have {}P := perm_trans P taxa_u; have Uu : uniq (taxa u) by rewrite -(perm_uniq P).
have {}tu : included (Node ((l, a) :: cs)) u by move=> e /tu[f]; rewrite (perm_mem edges_u);
  exists f.
have {}ut : included u (Node ((l, a) :: cs)) by move=> e; rewrite -(perm_mem edges_u) => /ut.
have ab : taxa a =i taxa b.
  by move=> z; apply/idP/idP;
    [apply: (first_children Uu Fu tu xa) | apply: (first_children Ut Ft ut xb)].
have [lm in_ab in_rest] :=
  peel Ut Ft Uu Fu tu ab; have [_ in_ba rest_in] := peel Uu Fu Ut Ft ut (fsym ab).
have [Ua Ucs _] := uniq_consP Ut; have [Ub _ _] := uniq_consP Uu; have Pab := uniq_perm Ua Ub ab.
move: Fu; rewrite forks_cons => /andP[Bb Fds]; rewrite E -lm; apply: Moved.
  apply: IHa => //; [by case/andP: Ba | by case/andP: Bb | apply: negb_inj].
  by rewrite -!(branch_internal l) // /internal /= (perm_size Pab).
by apply: IHcs => //; move: P; rewrite !taxa_cons (perm_catr _ Pab) perm_cat2l.
Qed.

Lemma same_members t u e f : perm_eq (taxa t) (taxa u) -> e \in edges t -> f \in edges u ->
  same_cluster (taxa u) e.1 f.1 -> e.1 =i f.1.
Proof.
move=> P et fu /allP same x; case: (boolP (x \in taxa u)) => [/same/eqP//|out].
by rewrite (cluster_out fu out) (cluster_out et) ?(perm_mem P).
Qed.

Theorem clusters_determine_tree : Claim.clusters_determine_tree R.
Proof.
have inclusion t u :
  perm_eq (taxa t) (taxa u) -> cluster_lengths t =1 cluster_lengths u -> included t u.
  move=> P same e et; have : e.2 \in cluster_lengths t e.1.
    by rewrite map_f // mem_filter et andbT; apply/allP.
  rewrite same => /mapP[f /[!mem_filter]/andP[ef fu] len]; exists f => //.
  by split=> //; apply: same_members P et fu ef.
move=> t u [/and3P[U F D] /and3P[_ Fu Du] P same]; apply: same_clusters => //.
- by case: (t) D; case: (u) Du.
- exact: inclusion.
- by apply: inclusion => [|A]; rewrite 1?perm_sym ?same.
Qed.

(** * Splits: write both trees from the node next to one taxon, and compare their clusters *)

Definition alike t u := [/\ unrooted t, unrooted u, perm_eq (taxa t) (taxa u)
  & forall A, split_lengths t A =i split_lengths u A].

Lemma alike_sym t u : alike t u -> alike u t.
Proof. by case=> ? ? ? same; split=> // [|A l]; rewrite 1?perm_sym ?same. Qed.

Lemma alike_trans t u v : alike t u -> alike u v -> alike t v.
Proof. by case=> ? _ /perm_trans P one [_ ? /P ? two]; split=> // A l; rewrite one two. Qed.

Lemma front_alike cs l a ds :
  let t := Node (cs ++ (l, a) :: ds) in let u := Node ((l, a) :: cs ++ ds) in
  unrooted t -> redrawn t u /\ alike t u.
Proof.
move=> t u T; have [P E F D] := to_front cs l a ds; split.
  by apply/Back/Reordered/Moved; apply: Unchanged.
split=> // [|A]; first by rewrite /unrooted -(perm_uniq P) -F -D.
rewrite /split_lengths (eq_filter (fun e => perm_same_split P A e.1)).
exact/perm_mem/perm_map/perm_filter.
Qed.

Lemma reroot_alike l cs ds : let t := Node ((l, Node cs) :: ds) in
  unrooted t -> alike t (Node ((l, Node ds) :: cs)).
Proof.
move=> t T; set u := Node _; have /and3P[U F D] := T; have [_ _ apart] := uniq_consP U.
have P : perm_eq (taxa t) (taxa u) by rewrite !taxa_cons perm_catC.
split=> // [|A].
  by move: F D; rewrite /unrooted -(perm_uniq P) U !forks_cons /branch /=; lia.
have flip : same_split (taxa t) (taxa (Node cs)) (taxa (Node ds)).
  apply/orP; right; apply/allP => x; rewrite taxa_cons mem_cat; move: (apart x).
  by case: (x \in _); case: (x \in _) => // /(_ isT isT).
have top : same_split (taxa t) A (taxa (Node cs)) = same_split (taxa t) A (taxa (Node ds)).
  have sym B C : same_split (taxa t) B C -> same_split (taxa t) C B.
    by move/same_split_trans<-; apply: same_split_refl.
  by apply/idP/idP => /same_split_trans->; last apply: sym.
rewrite /split_lengths -(eq_filter (fun e => perm_same_split P A e.1)) !edges_cons /= top.
by apply: perm_mem; case: ifP; rewrite /= ?perm_cons !filter_cat !map_cat perm_catC.
Qed.

Lemma written_from x t : unrooted t -> x \in taxa t ->
  exists l cs, redrawn t (Node ((l, Leaf R x) :: cs)) /\ alike t (Node ((l, Leaf R x) :: cs)).
Proof.
have descend n l a ds : size (edges a) < n -> x \in taxa a ->
    redrawn t (Node ((l, a) :: ds)) /\ alike t (Node ((l, a) :: ds)) ->
    exists l cs, redrawn t (Node ((l, Leaf R x) :: cs)) /\ alike t (Node ((l, Leaf R x) :: cs)).
  elim: n l a ds => // n IH l [y|cs] ds small; first by rewrite inE => /eqP->; exists l, ds.
  case/find_child=> cs1 [m [b [cs2 [E xb]]]] [drawn same]; subst cs.
  have [_ /reroot_alike turned _ _] := same.
  have [_ /(@front_alike (_ :: _))[moved fronted] _ _] := turned.
  apply: (IH m b ((l, Node ds) :: cs1 ++ cs2)) => //.
    by move: small; rewrite edges_cat edges_cons size_cat /= size_cat; lia.
  split; first exact: Onward drawn (Onward (Rerooted _ _ _) moved).
  exact: alike_trans same (alike_trans turned fronted).
case: t descend => // cs descend + /find_child[cs1 [l [a [cs2 [E xa]]]]].
by subst cs => /front_alike; apply: descend.
Qed.

Lemma same_side x l m cs ds :
  let t := Node ((l, Leaf R x) :: cs) in let u := Node ((m, Leaf R x) :: ds) in
  alike t u -> included t u.
Proof.
have no_complement k es (v := Node ((k, Leaf R x) :: es)) w e f : unrooted v -> unrooted w ->
    perm_eq (taxa v) (taxa w) -> e \in edges v -> f \in edges w -> x \in e.1 ->
    ~ forall z, z \in taxa w -> (z \in e.1) != (z \in f.1).
  move=> /andP[/uniq_consP[_ _ apart] _] Tw P ev fw xe opposite; have /andP[Uw _] := Tw.
  have := outside_unrooted Tw fw; rewrite outsideE // => /(another x Uw)[z [/opposite + zf zx]].
  case/edges_consP: ev xe => [-> _|//|/cluster_sub sub /sub/apart[]]; last exact: mem_head.
  by rewrite (negbTE zf) inE (negbTE zx).
move=> t u [T Tu P same] e et; have : e.2 \in split_lengths t e.1.
  by rewrite map_f // mem_filter same_split_refl.
rewrite same => /mapP[f /[!mem_filter]/andP[/orP[ef|/allP opposite] fu] len].
  by exists f => //; split=> //; apply: same_members P et fu ef.
case xe: (x \in e.1); first by case: (no_complement l cs u e f).
case: (no_complement m ds t f e) => // [||z]; first by rewrite perm_sym.
  by have := opposite x (mem_head _ _); rewrite xe; case: (x \in _).
by rewrite (perm_mem P) eq_sym => /opposite.
Qed.

Theorem splits_determine_tree : Claim.splits_determine_tree R.
Proof.
move=> t u [T Tu P same]; have tu : alike t u by split=> // A; rewrite same.
have [x xt] : exists x, x \in taxa t.
  by apply: branch_taxon; case/and3P: T => _ F /ltnW two; rewrite /branch F two orbT.
have [l [cs [drawn_t like_t]]] := written_from T xt; rewrite (perm_mem P) in xt.
have [m [ds [drawn_u like_u]]] := written_from Tu xt.
have like := alike_trans (alike_sym like_t) (alike_trans tu like_u).
apply: Onward drawn_t (Onward (Reordered _) (Back drawn_u)).
have [/and3P[U F _] /and3P[_ Fu _] P' _] := like.
by apply: same_clusters => //; apply: same_side => //; apply: alike_sym.
Qed.

End Isomorphism.

(* From trees to their lists of edges. After this file, few proofs need to look at a tree. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec Lists.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Trees.
Variable R : realFieldType.
Implicit Types (t u : tree R) (cs : seq (R * tree R)) (e f : edge R).

(** * Induction, one child at a time *)

Lemma child_ind (P : tree R -> Prop) : (forall x, P (Leaf R x)) -> P (Node [::]) ->
  (forall l u cs, P u -> P (Node cs) -> P (Node ((l, u) :: cs))) -> forall t, P t.
Proof.
move=> leaf none more; fix IH 1 => -[x|cs]; first exact: leaf.
by elim: cs => [|[l u] cs rest]; [exact: none | exact: more (IH u) rest].
Qed.

(* What may hang below an edge. *)
Definition branch u := (is_leaf u || (2 <= degree u)) && forks u.

Lemma taxa_cons l u cs : taxa (Node ((l, u) :: cs)) = taxa u ++ taxa (Node cs).
Proof. by []. Qed.
Lemma edges_cons l u cs : edges (Node ((l, u) :: cs)) = (taxa u, l) :: edges u ++ edges (Node cs).
Proof. by []. Qed.
Lemma forks_cons l u cs : forks (Node ((l, u) :: cs)) = branch u && forks (Node cs).
Proof. by []. Qed.
Lemma taxa_cat cs ds : taxa (Node (cs ++ ds)) = taxa (Node cs) ++ taxa (Node ds).
Proof. by rewrite /= map_cat flatten_cat. Qed.
Lemma edges_cat cs ds : edges (Node (cs ++ ds)) = edges (Node cs) ++ edges (Node ds).
Proof. by rewrite /= map_cat flatten_cat. Qed.
Lemma forks_cat cs ds : forks (Node (cs ++ ds)) = forks (Node cs) && forks (Node ds).
Proof. exact: all_cat. Qed.

Lemma edges_consP l u cs e : e \in edges (Node ((l, u) :: cs)) ->
  [\/ e = (taxa u, l), e \in edges u | e \in edges (Node cs)].
Proof. by rewrite edges_cons inE mem_cat => /or3P[/eqP||]; constructor. Qed.

Lemma uniq_consP l u cs : uniq (taxa (Node ((l, u) :: cs))) ->
  [/\ uniq (taxa u), uniq (taxa (Node cs)) & forall x, x \in taxa u -> x \in taxa (Node cs) ->
    False].
Proof.
by rewrite taxa_cons cat_uniq => /and3P[? /hasPn apart ?]; split=> // x xu /apart/negP.
Qed.

Lemma unrooted_rooted t : unrooted t -> rooted t.
Proof. by case/and3P=> U F /ltnW D; apply/and3P. Qed.

(** * Clusters *)

Lemma cluster_subseq t e : e \in edges t -> subseq e.1 (taxa t).
Proof.
elim/child_ind: t => // l u cs IHu IHcs /edges_consP[->|/IHu sub|/IHcs sub]; rewrite taxa_cons.
- exact: prefix_subseq.
- exact: subseq_trans sub (prefix_subseq _ _).
- exact: subseq_trans sub (suffix_subseq _ _).
Qed.

Lemma cluster_sub t e : e \in edges t -> {subset e.1 <= taxa t}.
Proof. by move/cluster_subseq/mem_subseq. Qed.

Lemma cluster_out t e x : e \in edges t -> x \notin taxa t -> x \in e.1 = false.
Proof. by move/cluster_sub=> sub; apply/contraNF/sub. Qed.

Lemma cluster_filter t e : uniq (taxa t) -> e \in edges t -> e.1 = [seq x <- taxa t | x \in e.1].
Proof. by move=> U /cluster_subseq/(subseq_uniqP U). Qed.

Lemma insideE t e : uniq (taxa t) -> e \in edges t -> inside e = count (mem e.1) (taxa t).
Proof. by move=> U et; rewrite /inside {1}(cluster_filter U et) size_filter. Qed.

Lemma outsideE t e : uniq (taxa t) -> e \in edges t ->
  outside t e = count (fun x => x \notin e.1) (taxa t).
Proof. by move=> U et; rewrite /outside (insideE U et) -(count_predC (mem e.1)) addKn. Qed.

Lemma degree_le_taxa t : forks t -> is_leaf t + degree t <= size (taxa t).
Proof.
elim/child_ind: t => // l u cs IHu IHcs; rewrite forks_cons taxa_cons size_cat.
by case/andP=> /andP[big /IHu] + /IHcs /=; lia.
Qed.

Lemma branch_taxon u : branch u -> exists x, x \in taxa u.
Proof.
case/andP=> big /degree_le_taxa; case: (taxa u) => [/=|x ? _]; first by lia.
by exists x; apply: mem_head.
Qed.

Lemma branch_internal u l : branch u -> internal (taxa u, l : R) = ~~ is_leaf u.
Proof.
by case: u => // cs /andP[/= big /(@degree_le_taxa (Node cs))]; apply: leq_trans.
Qed.

Lemma cluster_taxon t e : forks t -> e \in edges t -> exists x, x \in e.1.
Proof.
elim/child_ind: t => // l u cs IHu IHcs; rewrite forks_cons => /andP[B F].
by case/edges_consP=> [->||]; [apply: branch_taxon | apply: IHu; case/andP: B | apply: IHcs].
Qed.

Lemma internal_two e x y : x \in e.1 -> y \in e.1 -> x != y -> internal e.
Proof. by move=> xe ye /(count_two predT xe ye); rewrite count_predT. Qed.

(* Each taxon has one pendant edge. *)
Lemma pendant_edges t : forks t -> ~~ is_leaf t ->
  [seq e.1 | e <- edges t & ~~ internal e] = [seq [:: x] | x <- taxa t].
Proof.
elim/child_ind: t => // l u cs IHu IHcs; rewrite forks_cons => /andP[B F] _.
rewrite edges_cons taxa_cons -cat_cons filter_cat !map_cat IHcs //; congr (_ ++ _).
rewrite [filter _ _]/= branch_internal // negbK; case/andP: B => _ /IHu.
by case: u {IHu} => // ds; apply.
Qed.

Theorem splits_compatible : Claim.splits_compatible R.
Proof.
move=> t; elim/child_ind: t => // l u cs IHu IHcs e f /uniq_consP[Uu Ucs apart].
case/edges_consP=> [->|eu|ecs] /edges_consP[->|fu|fcs] /=.
- by apply: Or31.
- by apply/Or32/cluster_sub.
- by apply: Or33 => x xu; apply/negP => /(cluster_sub fcs)/(apart _ xu).
- by apply/Or31/cluster_sub.
- exact: IHu.
- by apply: Or33 => x /(cluster_sub eu) xu; apply/negP => /(cluster_sub fcs)/(apart _ xu).
- by apply: Or33 => x /(cluster_sub ecs) xcs; apply/negP => /apart; apply.
- by apply: Or33 => x /(cluster_sub ecs) xcs; apply/negP => /(cluster_sub fu)/apart; apply.
- exact: IHcs.
Qed.

(* Compatibility in the two forms that the proofs use: no conflicting triples or quartets. *)
Lemma no_triple_conflict t e f a b c : uniq (taxa t) -> e \in edges t -> f \in edges t ->
  ~~ [&& a \in e.1, b \in e.1, c \notin e.1, a \in f.1, c \in f.1 & b \notin f.1].
Proof.
move=> U et ft; case: (splits_compatible U et ft) => [/(_ b)|/(_ c)|/(_ a)] /implyP; by_sides.
Qed.

Lemma no_conflict t e f a b c d : uniq (taxa t) -> e \in edges t -> f \in edges t ->
  ~~ (across e.1 a b c d && across f.1 a c b d).
Proof.
move=> U et ft; case: (splits_compatible U et ft) => H;
  move: (H a) (H b) (H c) (H d) => /implyP + /implyP + /implyP + /implyP; by_sides.
Qed.

(* Given fewer taxa Z than the top has children, some child holds none of them. *)
Lemma other_child t (Z : seq nat) : uniq (taxa t) -> forks t -> size Z < degree t ->
  exists z, [/\ z \in taxa t, z \notin Z &
    forall e x, e \in edges t -> x \in Z -> x \in e.1 -> z \notin e.1].
Proof.
elim/child_ind: t Z => // l u cs _ IH Z /uniq_consP[_ Ucs apart].
rewrite forks_cons taxa_cons => /andP[B F] few.
have first_child e : e \in edges (Node ((l, u) :: cs)) ->
    {subset e.1 <= taxa u} \/ e \in edges (Node cs).
  by case/edges_consP=> [->|/cluster_sub|]; [left|left|right].
case: (boolP (has (mem (taxa u)) Z)) => [met|/hasPn unmet]; last first.
  have [z zu] := branch_taxon B; exists z; split; first by rewrite mem_cat zu.
    by apply/negP => /unmet/negP.
  move=> e x /first_child[sub /unmet/negP xu /sub//|ecs _ _].
  by apply/negP => /(cluster_sub ecs)/(apart _ zu).
have [|z [zcs zZ away]] := IH [seq x <- Z | x \notin taxa u] Ucs F.
  move: few met; rewrite size_filter has_count -(count_predC (mem (taxa u))) /=.
  by rewrite ltnS => few met; apply: leq_trans few; rewrite -add1n leq_add2r.
have zu : z \notin taxa u by apply/negP => /apart; apply.
exists z; split; [by rewrite mem_cat zcs orbT | by rewrite mem_filter zu in zZ |].
move=> e x /first_child[sub _ _|ecs xZ xe]; first exact: contra (sub z) zu.
apply: (away e x) => //; rewrite mem_filter xZ andbT.
by apply/negP => /apart; apply; apply: cluster_sub xe.
Qed.

(* An edge has a taxon outside it for each further child of the top. *)
Lemma outside_rooted t e : rooted t -> e \in edges t -> 0 < outside t e.
Proof.
case/and3P=> U F D et; have [x xe] := cluster_taxon F et.
have [z [zt _ away]] := @other_child t [:: x] U F D.
by rewrite outsideE // -has_count; apply/hasP; exists z; rewrite // (away e x) ?mem_head.
Qed.

Lemma outside_unrooted t e : unrooted t -> e \in edges t -> 1 < outside t e.
Proof.
case/and3P=> U F D et; have [x xe] := cluster_taxon F et.
have [y [yt _ ye]] := @other_child t [:: x] U F (ltnW D).
have [z [zt /[!inE]/norP[_ zy] ze]] := @other_child t [:: x; y] U F D.
rewrite outsideE //; apply: leq_trans (count_two _ zt yt zy).
by rewrite (ye e x) ?(ze e x) ?mem_head.
Qed.

(* Different edges have different clusters, and in an unrooted tree different splits. *)
Lemma uniq_clusters t : uniq (taxa t) -> forks t -> uniq [seq e.1 | e <- edges t].
Proof.
elim/child_ind: t => // l u cs IHu IHcs /uniq_consP[Uu Ucs apart].
rewrite forks_cons edges_cons => /andP[/andP[big Fu] Fcs].
rewrite -cat_cons map_cat cat_uniq IHcs // map_cons cons_uniq IHu // !andbT; apply/andP; split.
  apply/mapP => -[e eu /= same]; have Ru : rooted u.
    by rewrite /rooted Uu Fu; case: (u) big eu.
  by have := outside_rooted Ru eu; rewrite /outside /inside same subnn.
apply/hasPn => _ /mapP[e ecs ->]; have [x xe] := cluster_taxon Fcs ecs.
apply/negP => same; apply: (apart x _ (cluster_sub ecs xe)).
by case/predU1P: same xe => [->//|/mapP[f /cluster_sub sub -> /sub]].
Qed.

Lemma one_edge_per_split t e : unrooted t -> e \in edges t ->
  [seq f <- edges t | same_split (taxa t) e.1 f.1] = [:: e].
Proof.
case/and3P=> U F D et; have UC := uniq_clusters U F.
apply: filter_only; rewrite ?same_split_refl ?(map_uniq UC) // => f ft /orP[] /allP same.
  have ef : f.1 = e.1.
    by rewrite (cluster_filter U et) (cluster_filter U ft); apply: eq_in_filter => x /same/eqP.
  elim: (edges t) UC et ft => //= g E IH /andP[/mapP new /IH{}IH].
  by case/predU1P=> [eg|eE] /predU1P[fg|fE]; subst; auto; case: new; eauto.
have [x xe] := cluster_taxon F et; have [y yf] := cluster_taxon F ft.
have [z [/same + _ away]] := @other_child t [:: x; y] U F D.
by rewrite (negbTE (away e x _ _ _)) ?(negbTE (away f y _ _ _)) // !inE eqxx ?orbT.
Qed.

(** * Paths *)

Lemma descentE t x : descent t x = [seq e <- edges t | x \in e.1].
Proof.
elim/child_ind: t => // l u cs IHu IHcs.
rewrite edges_cons -cat_cons filter_cat -IHcs /= IHu; congr (_ ++ _); case: ifPn => // xu.
by rewrite (@eq_in_filter _ _ pred0) ?filter_pred0 // => e /cluster_out->.
Qed.

Lemma path_betweenE t x y : path_between t x y = [seq e <- edges t | cuts e.1 x y].
Proof.
elim/child_ind: t => // l u cs IHu IHcs.
rewrite edges_cons -cat_cons filter_cat -IHcs /= IHu !descentE /cuts; congr (_ ++ _).
case: ifPn => xu; case: ifPn => yu //=; last rewrite -[LHS](filter_pred0 (edges u)).
- by congr (_ :: _); apply: eq_in_filter => e /cluster_out/(_ yu)->; case: (x \in _).
- by congr (_ :: _); apply: eq_in_filter => e /cluster_out/(_ xu)->; case: (y \in _).
- by apply: eq_in_filter => e /cluster_out out; rewrite !out.
Qed.

Local Open Scope ring_scope.

Lemma depthE t x : depth t x = \sum_(e <- edges t | x \in e.1) e.2.
Proof. by rewrite /depth descentE big_filter. Qed.

Lemma distanceE t x y : distance t x y = \sum_(e <- edges t | cuts e.1 x y) e.2.
Proof. by rewrite /distance path_betweenE big_filter. Qed.

Theorem distance_by_splits : Claim.distance_by_splits R.
Proof. exact: distanceE. Qed.

Lemma distanceC t x y : distance t x y = distance t y x.
Proof. by rewrite !distanceE; apply: eq_bigl => e; rewrite /cuts eq_sym. Qed.

Lemma distance_self t x : distance t x x = 0.
Proof. by rewrite distanceE big_pred0 // => e; rewrite /cuts eqxx. Qed.

Lemma depth_out t x : x \notin taxa t -> depth t x = 0.
Proof. by move=> xt; rewrite depthE big1_seq // => e /andP[+ /cluster_out/(_ xt)] => ->. Qed.

Lemma distance_out t x y : y \notin taxa t -> distance t x y = depth t x.
Proof.
move=> yt; rewrite /distance /depth path_betweenE descentE; congr bigop.
by apply: eq_in_filter => e /cluster_out/(_ yt); rewrite /cuts => ->; case: (x \in _).
Qed.

Lemma depth_cons l u cs x : depth (Node ((l, u) :: cs)) x =
  (if x \in taxa u then l else 0) + depth u x + depth (Node cs) x.
Proof. by rewrite !depthE edges_cons big_mkcond big_cons big_cat -!big_mkcond /= addrA. Qed.

Lemma distance_cons l u cs x y : distance (Node ((l, u) :: cs)) x y =
  (if cuts (taxa u) x y then l else 0) + distance u x y + distance (Node cs) x y.
Proof. by rewrite !distanceE edges_cons big_mkcond big_cons big_cat -!big_mkcond /= addrA. Qed.

(* The length of the path from the top to the MRCA of x and y: the paper's f(x, y). *)
Definition shared t x y := \sum_(e <- edges t | (x \in e.1) && (y \in e.1)) e.2.

Lemma distance_shared t x y : distance t x y = depth t x + depth t y - 2%:R * shared t x y.
Proof.
apply/eqP; rewrite eq_sym subr_eq mulr_natl mulr2n distanceE !depthE /shared; apply/eqP.
rewrite !(big_mkcond _ snd) -!big_split; apply: eq_bigr => e _ /=.
by rewrite /cuts; case: (x \in _); case: (y \in _); rewrite /= ?addr0 ?add0r.
Qed.

Lemma sum_pendant t (F : seq nat -> R) : rooted t ->
  \sum_(e <- edges t | ~~ internal e) F e.1 = \sum_(x <- taxa t) F [:: x].
Proof.
case/and3P=> _ Ft D; rewrite -big_filter -(big_map fst xpredT) pendant_edges ?big_map //.
by case: (t) D.
Qed.

Lemma positive_nonnegative t : positive t -> nonnegative t.
Proof. by apply: sub_all => e; case: (internal e) => //= /Order.POrderTheory.ltW. Qed.

End Trees.

Arguments taxa : simpl never.
Arguments edges : simpl never.
Arguments forks : simpl never.

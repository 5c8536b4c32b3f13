(* Every run of UPGMA on the metric of an ultrametric tree returns that tree. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Surgery Uniqueness Joining.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Ultrametrics.
Variable R : realFieldType.
Implicit Types (t : tree R) (e f : edge R).

Definition has_height t h := forall x, x \in taxa t -> depth t x = h.

(* Of the three distances among three taxa, none is the only greatest. *)
Definition three_point t := forall x y z, x \in taxa t -> y \in taxa t -> z \in taxa t -> x != y ->
  (distance t x y <= distance t x z) || (distance t x y <= distance t y z).

Lemma ultrametric_three_point t h :
  uniq (taxa t) -> nonnegative t -> has_height t h -> three_point t.
Proof.
move=> U /allP N H.
have closer x y z : x \in taxa t -> y \in taxa t -> z \in taxa t -> x != y ->
    all (fun e => (x \in e.1) && (z \in e.1) ==> (y \in e.1)) (edges t) ->
    distance t x y <= distance t x z.
  move=> xt yt zt xy /allP sub;
    rewrite !distance_shared !H // ler_add2l ler_opp2 ler_pmul2l ?ltr0n //.
  rewrite /shared !(big_mkcond _ snd) big_seq [Z in _ <= Z]big_seq; apply: ler_sum => e et.
  move: (sub e et) (implyP (N e et)) (@internal_two _ e x y).
  by case: (x \in _); case: (y \in _); case: (z \in _) => //=; auto.
move=> x y z xt yt zt xy; have := closer x y z xt yt zt xy.
case: (boolP (all _ _)) => [_ ->//|/allPn[e et xz] _].
rewrite (distanceC t x y) (closer y x z) ?orbT 1?eq_sym //; apply/allP => f ft.
by move: xz (no_triple_conflict z x y U et ft); by_sides.
Qed.

(* The greatest distance is twice the height, so the metric tells the height. *)
Lemma opposite t h x : rooted t -> has_height t h -> x \in taxa t ->
  exists z, [/\ z \in taxa t, x != z, distance t x z = 2%:R * h &
    forall y, y \in taxa t -> distance t x y = 2%:R * h \/ distance t y z = 2%:R * h].
Proof.
case/and3P=> U F D H xt; have [z [zt /[!inE] zx away]] := @other_child _ t [:: x] U F D.
have apart a b : a \in taxa t -> b \in taxa t ->
    ~~ has (fun e => (a \in e.1) && (b \in e.1)) (edges t) -> distance t a b = 2%:R * h.
  by move=> ta tb none; rewrite distance_shared !H // /shared big_hasC //; ring.
have xz e : e \in edges t -> ~~ ((x \in e.1) && (z \in e.1)).
  by move=> et; move/implyP: (away e x et (mem_head _ _)); by_sides.
exists z; split; rewrite 1?eq_sym //; first exact/apart/hasPn.
move=> y yt; have := apart x y xt yt; case: hasP => [[e et xy] _|_]; last by left; auto.
right; apply: apart => //; apply/hasPn => f ft.
by move: xy (xz e et) (xz f ft) (no_triple_conflict y x z U et ft); by_sides.
Qed.

Lemma height_le t u h k : rooted t -> rooted u -> same_metric t u -> three_point u ->
  has_height t h -> has_height u k -> h <= k.
Proof.
move=> T Tu [P D] three H K; have [x xt] : exists x, x \in taxa t.
  by apply: branch_taxon; case/and3P: T => _ F two; rewrite /branch F two orbT.
have [y [yt xy far _]] := opposite T H xt; rewrite -(ler_pmul2l (ltr0Sn _ 1)) -far D //.
rewrite !(perm_mem P) in xt yt; have [z [zu _ xz /(_ y yt)[->//|yz]]] := opposite Tu K xt.
by have := three x y z xt yt zu xy; rewrite xz yz orbb.
Qed.

End Ultrametrics.

Section AverageLinkage.
Variables (R : realFieldType) (t : tree R) (h : R).
Hypotheses (T : rooted t) (N : nonnegative t) (H : has_height t h).
Let U : uniq (taxa t). Proof. by case/andP: T. Qed.
Let three := ultrametric_three_point U N H.

(* Throughout a run, the subtrees agree with t and are ultrametric, and the matrix holds the
   distances between their names. *)
Definition level_course s := [/\ agrees t s,
  forall i, i \in names s -> has_height (subtree s i) (level s i) &
  forall i k, i \in names s -> k \in names s -> i != k -> dist s i k = distance t i k].

Lemma upgma_step s i j : level_course s -> least (UPGMA R) s (i, j) ->
  level_course (step (UPGMA R) s i j).
Proof.
case=> A flat dists best; have [si sj ij] := least_names best; have taxon := name_taxon A.
have nearest p q : p \in names s -> q \in names s -> p != q -> distance t i j <= distance t p q.
  wlog lt : p q / (p < q)%N => [sorted sp sq pq|sp sq pq].
    case: (ltngtP p q) (pq) => // [lt|gt] _; first exact: sorted.
    by rewrite (distanceC t p); apply: sorted; rewrite // eq_sym.
  by rewrite -!dists //; case/andP: best => _ /allP/(_ (p, q)); apply; rewrite mem_pairs lt sp.
have equal k : k \in names s -> k != i -> k != j -> distance t j k = distance t i k.
  rewrite !(eq_sym k) => sk ik jk; apply/le_anti/andP; split.
    case/orP: (three (taxon _ sj) (taxon _ sk) (taxon _ si) jk); rewrite !(distanceC t _ i) //.
    by move/le_trans; apply; apply: nearest.
  case/orP: (three (taxon _ si) (taxon _ sk) (taxon _ sj) ik); rewrite ?(distanceC t k) //.
  by move/le_trans; apply; apply: nearest.
rewrite /= dists //; split.
- apply: agrees_join => // [|k sk ki kj]; rewrite /gap; first by field.
  by rewrite (equal k) //; ring.
- move=> k; rewrite (mem_join A) => /andP[_ sk].
  case: (altP (k =P i)) => [-> x|ki]; last by rewrite /level other_tree //; apply: flat.
  rewrite (joined_level U A) // joined_taxa mem_cat => /orP[xi|xj].
    by rewrite (joined_depth U A _ _ _ si sj ij x).1 // flat.
  by rewrite (joined_depth U A _ _ _ si sj ij x).2 // flat // !subrK.
apply: (joined_dist A) => [|k sk ki kj|k m sk sm km _ _]; [exact: distanceC | | exact: dists].
rewrite !dists 1?eq_sym // equal // -mulrDl mulrAC divff ?mul1r // -natrD pnatr_eq0.
by case: (taxa _) (named A si).
Qed.

Lemma upgma_recovers X d u : perm_eq X (taxa t) ->
  (forall x y, x \in taxa t -> y \in taxa t -> x != y -> d x y = distance t x y) ->
  upgma X d u -> same_rooted (contract u) (contract t).
Proof.
move=> PX D /(@run_invariant _ _ level_course)[s i j course _ best||s [A flat _] [last ->]] {u}.
- exact: upgma_step.
- split=> [|i _ x _|i k iX kX ik]; first exact: agrees_start.
    by rewrite level_start /depth big_nil.
  by rewrite dist_state_of // D -?(perm_mem PX).
case E: (names s) last => [|i []] // _; rewrite /= E /=; set u := subtree s i.
have si : i \in names s by rewrite E mem_head.
have P : perm_eq (taxa t) (taxa u) by apply/permP => Q; rewrite -(shared_out A) E big_seq1.
have M : same_metric t u by split=> // x y; rewrite !(perm_mem P) => xu yu; rewrite (within A).
have /and3P[_ F two] := T; have /andP[top Fu] := branches A si.
have Tu : rooted u.
  rewrite /rooted -(perm_uniq P) U Fu; have := degree_le_taxa F; rewrite (perm_size P) /u.
  by case: (subtree s i) top => //= x _ /(leq_trans (leq_addl _ _))/(leq_trans two).
have three_u : three_point u.
  by move=> x y z; rewrite -!(perm_mem P) => xt yt zt; rewrite -!M.2 //; apply: three.
have same_height : level s i = h.
  apply/le_anti; rewrite (height_le T Tu M three_u H (flat _ si)).
  by rewrite (height_le Tu T (same_metricC M) three (flat _ si) H).
apply: determined_rooted; rewrite ?rooted_contract ?positive_contract ?kept_contract //.
  exact: same_metric_contract.
move=> x; rewrite taxa_contract => xt.
by rewrite !depthE !sum_contract // -!depthE H // flat // -(perm_mem P).
Qed.

End AverageLinkage.

Theorem upgma_exact R : Claim.upgma_exact R.
Proof. by move=> t X u T N [h H] P; apply: (upgma_recovers T N H). Qed.

(* What NJ and UPGMA share: subtrees that agree with a given tree still do so after a good join. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify ring.
From WQ Require Import Spec Lists Trees Surgery Uniqueness.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.

Section Runs.
Variable R : realFieldType.
Implicit Types (s : state R).

Lemma dist_state_of S subtrees (d : nat -> nat -> R) i j : i \in S -> j \in S ->
  dist (state_of S subtrees d) i j = d i j.
Proof. by move=> iS jS; rewrite /dist /= !(nth_map 0) ?index_mem // !nth_index. Qed.

Lemma least_names m s i j : least m s (i, j) -> [/\ i \in names s, j \in names s & i != j].
Proof. by rewrite /least mem_pairs => /andP[/and3P[/ltn_eqF-> ? ?] _]. Qed.

(* What holds at the start of a run, and after each step if it held before, holds at the end. *)
Lemma run_invariant m (holds : state R -> Prop) s t :
  (forall s i j, holds s -> stop_at m < size (names s) -> least m s (i, j) ->
     holds (step m s i j)) ->
  run m s t -> holds s ->
  exists2 last, holds last & size (names last) = stop_at m /\ t = finish m last.
Proof. by move=> keeps; elim=> [last ? ?|*]; [exists last | eauto]. Qed.

Definition drops_second m := forall s i j, names (step m s i j) = rem j (names s).

Lemma run_exists m s : drops_second m -> uniq (names s) -> 0 < stop_at m <= size (names s) ->
  exists t, run m s t.
Proof.
move=> drops + /andP[stop /subnK]; move: (_ - _) => n.
elim: n s => [|n IH] s U sz; first by exists (finish m s); apply: Finish.
have [p ps] : exists p, p \in pairs (names s).
  case: (names s) U sz => [|a [|b S]] //=; first by lia.
  rewrite inE => /andP[/norP[ab _] _] _; exists (if a < b then (a, b) else (b, a)).
  by case: ifP; rewrite mem_pairs !inE !eqxx ?orbT; lia.
have [[i j] ij /allP min] := exists_least (fun p => score m s p.1 p.2) ps.
have best : least m s (i, j) by apply/andP.
have [_ js _] := least_names best.
have [||t r] := IH (step m s i j); rewrite ?drops ?rem_uniq ?size_rem -?sz //.
by exists t; apply: Step best r; lia.
Qed.

Local Open Scope ring_scope.
Variable t : tree R.
Hypothesis U : uniq (taxa t).

(* The length that is missing between the tops of two subtrees. *)
Definition gap s i k := distance t i k - level s i - level s k.

Lemma gapC s i k : gap s i k = gap s k i.
Proof. by rewrite /gap distanceC addrAC. Qed.

(* The subtrees share out the taxa of t, and have its distances within and between them. *)
Record agrees s : Prop := {
  names_uniq : uniq (names s);
  shared_out : forall P, (\sum_(i <- names s) count P (taxa (subtree s i)))%N = count P (taxa t);
  named : forall i, i \in names s -> i \in taxa (subtree s i);
  branches : forall i, i \in names s -> branch (subtree s i);
  within : forall i x y, i \in names s -> x \in taxa (subtree s i) -> y \in taxa (subtree s i) ->
    distance (subtree s i) x y = distance t x y;
  between : forall i k x y, i \in names s -> k \in names s -> i != k ->
    x \in taxa (subtree s i) -> y \in taxa (subtree s k) ->
    distance t x y = depth (subtree s i) x + gap s i k + depth (subtree s k) y }.

Lemma level_start X d i : level (state_of X (@Leaf R) d) i = 0.
Proof. exact: big_nil. Qed.

Lemma agrees_start X d : perm_eq X (taxa t) -> agrees (state_of X (@Leaf R) d).
Proof.
move=> P; split=> //= [|Q|i _|i x y _|i k x y _ _ _];
  rewrite ?(perm_uniq P) ?[taxa (Leaf _ _)]/taxa //=.
- by rewrite -(permP P) count_sum; apply: eq_bigr => i _; rewrite addn0.
- exact: mem_head.
- by rewrite !inE => /eqP-> /eqP->; rewrite !distance_self.
- by rewrite !inE => /eqP-> /eqP->; rewrite /gap !level_start /depth !big_nil; ring.
Qed.

Section Agrees.
Variable s : state R.
Hypothesis A : agrees s.

Lemma subtree_taxon i x : i \in names s -> x \in taxa (subtree s i) -> x \in taxa t.
Proof.
move=> si; rewrite -!has_pred1 !has_count -(shared_out A) (big_rem i) //=; exact: ltn_addr.
Qed.

Lemma name_taxon i : i \in names s -> i \in taxa t.
Proof. by move=> si; apply: subtree_taxon si (named A si). Qed.

Lemma subtrees_apart i k x : i \in names s -> k \in names s -> i != k ->
  x \in taxa (subtree s i) -> x \notin taxa (subtree s k).
Proof.
move=> si sk ik; have := shared_out A (pred1 x); rewrite (count_uniq_mem _ U) (big_rem k) //=.
rewrite (big_rem i) /=; last by rewrite mem_rem_uniq ?(names_uniq A) // inE ik.
move=> once; rewrite -!has_pred1 !has_count; move: once (leq_b1 (x \in taxa t)) => <-.
by move: (count _ _) (count _ _) => ? ?; lia.
Qed.

(* Some of the subtrees, hung from one new node. *)
Definition hang (S : seq nat) (l : nat -> R) := Node [seq (l i, subtree s i) | i <- S].

Lemma hangP S l x : reflect (exists2 i, i \in S & x \in taxa (subtree s i)) (x \in taxa (hang S l)).
Proof. by rewrite /hang {2}/taxa -/(@taxa R) -map_comp; apply: flatten_mapP. Qed.

Lemma hang_out S l i x : {subset i :: S <= names s} -> i \notin S -> x \in taxa (subtree s i) ->
  x \notin taxa (hang S l).
Proof.
move=> sub iS xi; apply/hangP => -[k kS]; apply/negP; apply: subtrees_apart xi.
- by rewrite sub ?mem_head.
- by rewrite sub // inE kS orbT.
- by apply: contraNneq iS => ->.
Qed.

Lemma depth_hang S l i x : uniq S -> {subset S <= names s} -> i \in S -> x \in taxa (subtree s i) ->
  depth (hang S l) x = l i + depth (subtree s i) x.
Proof.
move=> + + + xi; elim: S => // k S IH /andP[kS US] sub; rewrite depth_cons -/(hang S l).
case/predU1P=> [ik|iS]; first by subst k; rewrite xi (depth_out (hang_out l sub kS xi)) addr0.
have xk : x \notin taxa (subtree s k).
  by apply: contraL (hang_out l sub kS) _; apply/hangP; exists i.
by rewrite (negbTE xk) (depth_out xk) !add0r IH // => z zS; rewrite sub // inE zS orbT.
Qed.

Lemma distance_hang S l x y : uniq S -> {subset S <= names s} ->
  (forall i k, i \in S -> k \in S -> i != k -> l i + l k = gap s i k) ->
  x \in taxa (hang S l) -> y \in taxa (hang S l) -> distance (hang S l) x y = distance t x y.
Proof.
elim: S x y => // i S IH x y /andP[iS US] sub sums.
have tail k : k \in S -> k \in i :: S by rewrite inE orbC => ->.
have si := sub i (mem_head _ _); have out := hang_out l sub iS.
have subS : {subset S <= names s} by move=> k /tail/sub.
have mixed a b : a \in taxa (subtree s i) -> b \in taxa (hang S l) ->
    distance (hang (i :: S) l) a b = distance t a b.
  move=> ai bS; have bi := contraL (out b) bS; have /hangP[k kS bk] := bS.
  have ik : i != k by apply: contraNneq iS => ->.
  rewrite distance_cons -/(hang S l) /cuts ai (negbTE bi) (distance_out _ bi) distanceC.
  rewrite (distance_out _ (out _ ai)) (depth_hang l US subS kS bk).
  by rewrite (between A si (subS _ kS) ik ai bk) -sums ?mem_head ?(tail k) //=; ring.
rewrite taxa_cons !mem_cat -/(hang S l) => /orP[xi|xS] /orP[yi|yS].
- rewrite distance_cons /cuts xi yi (within A) // (distance_out _ (out _ yi)).
  by rewrite (depth_out (out _ xi)) add0r addr0.
- exact: mixed.
- by rewrite distanceC mixed // distanceC.
have xi := contraL (out x) xS; have yi := contraL (out y) yS.
rewrite distance_cons /cuts (negbTE xi) (negbTE yi) (distance_out _ yi) (depth_out xi) !add0r.
by apply: IH => // a b /tail + /tail; apply: sums.
Qed.

Section Join.
Variables (i j : nat) (li lj : R) (new : nat -> R).
Hypotheses (si : i \in names s) (sj : j \in names s) (ij : i != j).
Let s' := join s i j li lj new.
Let l k := if k == i then li else lj.

Lemma mem_join k : (k \in names s') = (k != j) && (k \in names s).
Proof. by rewrite mem_rem_uniq // (names_uniq A). Qed.

Lemma joined_tree : subtree s' i = hang [:: i; j] l.
Proof. by rewrite /hang /l /= eqxx eq_sym (negbTE ij). Qed.

Lemma joined_taxa : taxa (subtree s' i) = taxa (subtree s i) ++ taxa (subtree s j).
Proof. by rewrite /= eqxx !taxa_cons cats0. Qed.

Lemma other_tree k : k != i -> subtree s' k = subtree s k.
Proof. by move=> /= /negbTE->. Qed.

Lemma joined_depth x :
  (x \in taxa (subtree s i) -> depth (subtree s' i) x = li + depth (subtree s i) x) /\
  (x \in taxa (subtree s j) -> depth (subtree s' i) x = lj + depth (subtree s j) x).
Proof.
have sub : {subset [:: i; j] <= names s} by apply/allP; rewrite /= si sj.
by rewrite joined_tree; split=> /(@depth_hang [:: i; j] l)-> //;
  rewrite /l /= ?inE ?eqxx ?ij ?orbT // eq_sym (negbTE ij).
Qed.

Lemma joined_level : level s' i = li + level s i.
Proof. exact/(joined_depth i).1/(named A). Qed.

Lemma joined_gap k : k != i -> gap s' i k = gap s i k - li.
Proof. by move=> ki; rewrite /gap joined_level /level other_tree //; ring. Qed.

Lemma other_gap k m : k != i -> m != i -> gap s' k m = gap s k m.
Proof. by move=> ki mi; rewrite /gap /level !other_tree. Qed.

(* The new matrix holds a symmetric function, if it does so in the new row and in the old rest. *)
Lemma joined_dist (g : nat -> nat -> R) : (forall k m, g k m = g m k) ->
  (forall k, k \in names s -> k != i -> k != j -> new k = g i k) ->
  (forall k m, k \in names s -> m \in names s -> k != m -> k != i -> m != i ->
    dist s k m = g k m) ->
  forall k m, k \in names s' -> m \in names s' -> k != m -> dist s' k m = g k m.
Proof.
move=> gC row rest k m sk sm; rewrite dist_state_of //.
move: sk sm; rewrite !mem_join => /andP[kj sk] /andP[mj sm].
case: (altP (k =P i)) => [->|ki]; first by rewrite eq_sym => /row->.
by case: (altP (m =P i)) => [-> _|mi km]; [rewrite gC row | apply: rest].
Qed.

(* A join is good if its lengths span the gap, and i and j agree on where each other subtree is. *)
Lemma agrees_join : li + lj = gap s i j ->
  (forall k, k \in names s -> k != i -> k != j -> gap s i k - li = gap s j k - lj) -> agrees s'.
Proof.
move=> span agree; have US := names_uniq A.
have outward k x y : k \in names s' -> k != i -> x \in taxa (subtree s' i) ->
    y \in taxa (subtree s' k) ->
    distance t x y = depth (subtree s' i) x + gap s' i k + depth (subtree s' k) y.
  rewrite mem_join => /andP[kj sk] ki; rewrite joined_gap // joined_taxa (other_tree ki) mem_cat.
  case/orP=> [xi|xj] yk.
    by rewrite (joined_depth x).1 // (between A si sk _ xi yk) 1?eq_sym //; ring.
  by rewrite (joined_depth x).2 // agree // (between A sj sk _ xj yk) 1?eq_sym //; ring.
split.
- exact: rem_uniq.
- move=> P; rewrite -(shared_out A) [RHS](big_rem j) // !(@bigD1_seq _ _ _ _ _ i);
    rewrite ?rem_uniq ?mem_join ?ij // joined_taxa count_cat [in RHS]/= addnCA addnA.
  by congr (_ + _)%N; apply: eq_bigr => k /other_tree->.
- move=> k /[!mem_join]/andP[_ /(named A)].
  by case: (altP (k =P i)) => [->|/other_tree->//]; rewrite joined_taxa mem_cat => ->.
- move=> k /[!mem_join]/andP[_ /(branches A)] /=; case: ifP => // _ _.
  by rewrite /branch !forks_cons !(branches A).
- move=> k x y /[!mem_join]/andP[_ sk].
  case: (altP (k =P i)) => [->|/other_tree->]; last exact: within.
  rewrite joined_tree; apply: distance_hang; first by rewrite /= inE ij.
    by apply/allP; rewrite /= si sj.
  move=> a b /[!inE] /orP[]/eqP-> /orP[]/eqP->; rewrite /l ?eqxx // (eq_sym j) (negbTE ij) //.
  by rewrite addrC gapC.
move=> k m x y sk sm; case: (altP (k =P i)) => [->|ki]; first by rewrite eq_sym; apply: outward.
case: (altP (m =P i)) => [-> _ xk yi|mi].
  by rewrite distanceC (outward k y x) // gapC; ring.
by rewrite other_gap // !other_tree //; apply: (between A); apply: (@mem_rem _ j).
Qed.

End Join.
End Agrees.

(* A tree with the metric of t is t, once both are rid of their edges of length 0. *)
Lemma same_metric_contract u : forks t -> forks u -> same_metric t u ->
  same_metric (contract t) (contract u).
Proof.
move=> F Fu [P D]; rewrite /same_metric !taxa_contract; split=> // x y xt yt.
by rewrite !distanceE !sum_contract // -!distanceE D.
Qed.

End Runs.

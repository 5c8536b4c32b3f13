(* Facts about lists, pairs and quartets that mention no tree. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From WQ Require Import Spec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Lists.
Variable T : eqType.
Implicit Types (s : seq T) (P Q : pred T).

(* A list that is not empty has a least member, by any key in a total order. *)
Lemma exists_least disp (K : orderType disp) (key : T -> K) s x : x \in s ->
  exists2 m, m \in s & forall y, y \in s -> (key m <= key y)%O.
Proof.
elim: s x => // a [|b s] IH _ _; first by exists a => [|y /[!inE]/eqP->]; rewrite ?inE.
have [m ms min] := IH b (mem_head _ _).
case: (Order.TotalTheory.leP (key a) (key m)) => [am|/Order.POrderTheory.ltW ma].
  exists a => [|y /predU1P[->//|/min]]; first exact: mem_head.
  exact: Order.POrderTheory.le_trans.
by exists m => [|y /predU1P[->//|/min//]]; rewrite inE ms orbT.
Qed.

Lemma exists_greatest (key : T -> nat) s x : x \in s ->
  exists2 m, m \in s & forall y, y \in s -> key y <= key m.
Proof.
case/(exists_least (fun y => \max_(z <- s) key z - key y)) => m ms min; exists m => // y ys.
have := min y ys; have := @leq_bigmax_seq _ s xpredT key y ys isT.
by rewrite Order.NatOrder.leEnat; lia.
Qed.

Lemma count_le P Q s : (forall x, x \in s -> P x -> Q x) -> count P s <= count Q s.
Proof.
move=> PQ; rewrite (@eq_in_count _ P (predI P Q)) => [|x /PQ /=]; last by case: (P x) => // ->.
by apply: sub_count => x /andP[].
Qed.

Lemma count_lt P Q s y : (forall x, x \in s -> P x -> Q x) -> y \in s -> Q y -> ~~ P y ->
  count P s < count Q s.
Proof.
move=> PQ ys Qy /negbTE Py; rewrite !(permP (perm_to_rem ys)) /= Qy Py ltnS.
by apply: count_le => x /mem_rem/PQ.
Qed.

Lemma count_two P s x y : x \in s -> y \in s -> x != y -> P x + P y <= count P s.
Proof.
move=> xs ys xy; have yr : y \in rem x s.
  by move: ys; rewrite (perm_mem (perm_to_rem xs)) inE eq_sym (negbTE xy).
by rewrite (permP (perm_to_rem xs)) /= (permP (perm_to_rem yr)) /= addnA leq_addr.
Qed.

Lemma another P s x : uniq s -> 1 < count P s -> exists y, [/\ y \in s, P y & y != x].
Proof.
move=> U many; have /hasP[y ys /andP[Py yx]] : has (fun y => P y && (y != x)) s; last by exists y.
apply: contraLR many => /hasPn none; rewrite -leqNgt.
apply: leq_trans (_ : count_mem x s <= 1); last by rewrite count_uniq_mem ?leq_b1.
by apply: count_le => y /none + Py; rewrite Py negbK.
Qed.

Lemma filter_only P s x : uniq s -> x \in s -> P x -> (forall y, y \in s -> P y -> y = x) ->
  filter P s = [:: x].
Proof.
move=> U xs Px only; rewrite -(filter_pred1_uniq U xs); apply: eq_in_filter => y ys.
by apply/idP/eqP => [/only->|->].
Qed.

Lemma count_sum P s : count P s = \sum_(x <- s) P x.
Proof. by rewrite -sum1_count big_mkcond. Qed.

(* Summing over ordered pairs is summing over unordered pairs in both directions. *)
Lemma sum_unordered (key : T -> nat) (F : T -> T -> bool) s :
  (forall a b, F a b -> key a != key b) ->
  \sum_(a <- s) \sum_(b <- s) ((key a < key b) && F a b + (key a < key b) && F b a) =
  \sum_(a <- s) \sum_(b <- s) F a b.
Proof.
move=> differ; under eq_bigr do rewrite big_split.
rewrite big_split /= [X in _ + X]exchange_big -big_split; apply: eq_bigr => a _.
by rewrite -big_split; apply: eq_bigr => b _ /=; have := differ a b; case: (F a b); lia.
Qed.
End Lists.

Lemma mem_product (S T : eqType) (s : seq S) (t : seq T) a b :
  ((a, b) \in [seq (x, y) | x <- s, y <- t]) = (a \in s) && (b \in t).
Proof.
apply/allpairsP/andP => [[[x y] [? ? [-> ->]]]|[? ?]] //; by exists (a, b).
Qed.

Lemma uniq_product (S T : eqType) (s : seq S) (t : seq T) :
  uniq s -> uniq t -> uniq [seq (x, y) | x <- s, y <- t].
Proof. by move=> ? ?; apply: allpairs_uniq => // -[? ?] [? ?]. Qed.

Lemma mem_pairs X a b : ((a, b) \in pairs X) = [&& a < b, a \in X & b \in X].
Proof. by rewrite mem_filter mem_product. Qed.

Lemma uniq_pairs X : uniq X -> uniq (pairs X).
Proof. by move=> U; apply/filter_uniq/uniq_product. Qed.

Lemma mem_quartets X a b c d : (((a, b), (c, d)) \in quartets X) =
  [&& uniq [:: a; b; c; d], all (mem X) [:: a; b; c; d] & [&& a < b, c < d & a < c]].
Proof.
rewrite mem_filter mem_product !mem_pairs [four _]/=; case: (uniq _) => //=.
by lia.
Qed.

Lemma uniq_quartets X : uniq X -> uniq (quartets X).
Proof. by move/uniq_pairs=> U; apply/filter_uniq/uniq_product. Qed.

Lemma perm_quartets X Y : uniq Y -> perm_eq X Y -> perm_eq (quartets X) (quartets Y).
Proof.
move=> U XY; apply: uniq_perm; rewrite ?uniq_quartets ?(perm_uniq XY) // => -[[a b] [c d]].
by rewrite !mem_quartets /= !(perm_mem XY).
Qed.

(* The pairs within a set P that hold its member x are one fewer than the members. *)
Lemma pairs_at X (P : pred nat) x : uniq X -> x \in X -> P x ->
  \sum_(p <- pairs X) [&& P p.1, P p.2 & x \in [:: p.1; p.2]] = count P X - 1.
Proof.
move=> U xX Px; pose F a b := [&& a == x, P b & b != x].
transitivity (\sum_(a <- X) \sum_(b <- X) F a b).
  rewrite -(@sum_unordered _ id) => [|a b]; last by rewrite /F; lia.
  rewrite big_filter big_mkcond big_allpairs; apply: eq_bigr => a _; apply: eq_bigr => b _ /=.
  rewrite /F !inE !(eq_sym x); case: ltnP => //=.
  by case: (a =P x) => [->|_]; case: (b =P x) => [->|_]; rewrite ?ltnn ?Px; lia.
rewrite (bigD1_seq x) //= [Y in _ + Y]big1 => [|a /negbTE ax]; last by rewrite big1 // /F ax.
rewrite count_sum !(bigD1_seq x xX U) /= /F eqxx Px /= addKn addn0.
by apply: eq_bigr => b ->; rewrite andbT.
Qed.

(* A set of taxa A cuts x from y; the quartet ab|cd lies across its split. *)
Definition cuts (A : seq nat) x y := (x \in A) != (y \in A).
Definition across A a b c d := [&& ~~ cuts A a b, cuts A a c & ~~ cuts A c d].

(* Settles a goal about which taxa lie in which sets, by trying every case. *)
Ltac by_sides := rewrite /across /cuts /=;
  by repeat match goal with |- context [?x \in ?A] => case: (x \in A) => //= end.

Lemma same_splitP X A B a : a \in X ->
  reflect (forall x, x \in X -> cuts A a x = cuts B a x) (same_split X A B).
Proof.
move=> aX; apply: (iffP orP) => [[] /allP same x xX|same].
- by move: (same a aX) (same x xX); by_sides.
- by move: (same a aX) (same x xX); by_sides.
case side: ((a \in A) == (a \in B)); [left|right]; apply/allP => x /same; move: side; by_sides.
Qed.

Lemma same_split_refl X A : same_split X A A.
Proof. by apply/orP; left; apply/allP. Qed.

Lemma same_split_cuts X A B x y : same_split X A B -> x \in X -> y \in X -> cuts A x y = cuts B x y.
Proof. by move=> same xX; move/(same_splitP _ _ xX): same; apply. Qed.

Lemma same_split_trans X A B : same_split X A B -> same_split X A =1 same_split X B.
Proof.
case: X => // a X same C; have aX := mem_head a X.
by apply/(same_splitP _ _ aX)/(same_splitP _ _ aX) => + x xX => <- //;
  rewrite (same_split_cuts same).
Qed.

Lemma perm_same_split X Y : perm_eq X Y -> same_split X =2 same_split Y.
Proof. by move=> XY A B; rewrite /same_split /same_cluster !(perm_all _ XY). Qed.

(* Coq's binary fractions in lowest terms are an ordered field. MathComp's own rationals count in
   unary, which is too slow to run. *)
From Coq Require Import ZArith QArith Qcanon Lqa.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrZ.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition parts (q : Qc) := (Qnum q, Zpos (Qden q)).
Definition fraction (p : Z * Z) : Qc := Q2Qc (Qmake p.1 (Z.to_pos p.2)).
Lemma partsK : cancel parts fraction.
Proof.
by move=> q; apply: Qc_is_canon; rewrite /fraction -[this (Q2Qc _)]/(Qred _) Qred_correct.
Qed.

Canonical Qc_eqType := EqType Qc (CanEqMixin partsK).
Canonical Qc_choiceType := ChoiceType Qc (CanChoiceMixin partsK).

Lemma Qc_addN (q : Qc) : (- q + q = 0)%Qc.
Proof. by rewrite Qcplus_comm Qcplus_opp_r. Qed.
Canonical Qc_zmodType := ZmodType Qc (ZmodMixin Qcplus_assoc Qcplus_comm Qcplus_0_l Qc_addN).

Definition Qc_ringMixin := ComRingMixin Qcmult_assoc Qcmult_comm Qcmult_1_l Qcmult_plus_distr_l isT.
Canonical Qc_ringType := RingType Qc Qc_ringMixin.
Canonical Qc_comRingType := ComRingType Qc Qcmult_comm.

Lemma Qc_mulV (q : Qc) : q != 0%Qc -> (/ q * q = 1)%Qc.
Proof. by move/eqP; apply: Qcmult_inv_l. Qed.
Lemma Qc_inv0 : (/ 0 = 0)%Qc.
Proof. exact: Qc_is_canon. Qed.
Canonical Qc_unitRingType := UnitRingType Qc (FieldUnitMixin Qc_mulV Qc_inv0).
Canonical Qc_comUnitRingType := [comUnitRingType of Qc].
Lemma Qc_field : GRing.Field.mixin_of Qc_unitRingType.
Proof. by []. Qed.
Canonical Qc_idomainType := IdomainType Qc (FieldIdomainMixin Qc_field).
Canonical Qc_fieldType := FieldType Qc Qc_field.

Definition at_most (p q : Qc) := Qle_bool p q.
Lemma at_mostP p q : reflect (p <= q)%Qc (at_most p q).
Proof. by apply: (iffP idP) => /Qle_bool_iff. Qed.

Lemma Qc_add_ge0 p q : at_most 0%Qc p -> at_most 0%Qc q -> at_most 0%Qc (p + q)%Qc.
Proof. by move=> /at_mostP p0 /at_mostP q0; apply/at_mostP; apply: Qcplus_le_compat p0 q0. Qed.
Lemma Qc_mul_ge0 p q : at_most 0%Qc p -> at_most 0%Qc q -> at_most 0%Qc (p * q)%Qc.
Proof.
by move=> /at_mostP p0 /at_mostP q0; apply/at_mostP; rewrite -(Qcmult_0_l q);
  apply: Qcmult_le_compat_r.
Qed.
Lemma Qc_anti q : at_most 0%Qc q -> at_most q 0%Qc -> q = 0%Qc.
Proof. by move=> /at_mostP ? /at_mostP ?; apply: Qcle_antisym. Qed.
Lemma Qc_sub_ge0 p q : at_most 0%Qc (q - p)%Qc = at_most p q.
Proof. by apply/at_mostP/at_mostP; case: (Qcle_minus_iff p q). Qed.
Lemma Qc_total p q : at_most p q || at_most q p.
Proof. by case: (Qclt_le_dec p q) => [/Qclt_le_weak|] /at_mostP->; rewrite ?orbT. Qed.

Definition magnitude (q : Qc) := if at_most 0%Qc q then q else (- q)%Qc.
Lemma magnitudeN q : magnitude (- q)%Qc = magnitude q.
Proof.
rewrite /magnitude Qcopp_involutive -{1}[(- q)%Qc]Qcplus_0_l Qc_sub_ge0.
by move: (Qc_total 0%Qc q) (@Qc_anti q); case: (at_most _ q); case: (at_most q _) => // _ ->.
Qed.
Lemma magnitude_ge0 q : at_most 0%Qc q -> magnitude q = q.
Proof. by rewrite /magnitude => ->. Qed.

Definition Qc_orderMixin : realLeMixin Qc_idomainType :=
  @RealLeMixin _ at_most (fun p q => (q != p) && at_most p q) magnitude Qc_add_ge0 Qc_mul_ge0
    Qc_anti Qc_sub_ge0 (Qc_total 0%Qc) magnitudeN magnitude_ge0 (fun _ _ => erefl).
Canonical Qc_porderType := POrderType ring_display Qc Qc_orderMixin.
Canonical Qc_latticeType := LatticeType Qc Qc_orderMixin.
Canonical Qc_distrLatticeType := DistrLatticeType Qc Qc_orderMixin.
Canonical Qc_orderType := OrderType Qc Qc_total.
Canonical Qc_numDomainType := NumDomainType Qc Qc_orderMixin.
Canonical Qc_normedZmodType := NormedZmodType Qc Qc Qc_orderMixin.
Canonical Qc_numFieldType := [numFieldType of Qc].
Canonical Qc_realDomainType := [realDomainType of Qc].
Definition rationals := [realFieldType of Qc].

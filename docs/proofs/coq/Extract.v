(* Writes the definitions of Spec.v and the programs of Search.v as OCaml, for driver.ml. Booleans,
   pairs and lists become OCaml's own (ExtrOcamlBasic). All arithmetic stays Coq's. *)
From Coq Require Import ZArith Extraction ExtrOcamlBasic.
From WQ Require Import Spec Search Rationals.

Extraction "extracted.ml" rationals fraction parts Z.opp Z.of_nat edges taxa distance contract
  quartet_metrization inverse_quartet_metrization weighted_quartets quartet_distance
  triple_metrization inverse_triple_metrization weighted_triples triple_distance
  separating_count some_nj some_upgma some_wqds some_wrtds.

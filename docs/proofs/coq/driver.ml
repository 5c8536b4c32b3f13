(* Reads one request from standard input, calls the extracted code, and prints its answers, one to a
   line. tests/proofs/extracted.py is the other end. This file only reads and prints.

   Words are separated by white space. A taxon is a decimal number from 0. A length is a fraction
   in binary digits, such as -101/11. A list is its size and then its members. A tree is "leaf" and
   a taxon, or "node" and a list of lengths, each followed by a tree. *)
module E = Extracted

let field = E.rationals

(* Extraction erases the types of taxa and lengths in places; this puts them back. *)
let cast = Obj.magic

let rec nat n = if n = 0 then E.O else E.S (nat (n - 1))
let rec int = function E.O -> 0 | E.S n -> 1 + int n

let integer digits =
  let push z digit =
    match (z, digit) with
    | E.Z0, '0' -> E.Z0
    | E.Z0, '1' -> E.Zpos E.XH
    | E.Zpos p, '0' -> E.Zpos (E.XO p)
    | E.Zpos p, '1' -> E.Zpos (E.XI p)
    | _ -> failwith ("not a binary number: " ^ digits)
  in
  let unsigned text = Seq.fold_left push E.Z0 (String.to_seq text) in
  match String.split_on_char '-' digits with
  | [ ""; rest ] -> E.Z.opp (unsigned rest)
  | _ -> unsigned digits

let rec bits = function E.XH -> "1" | E.XO p -> bits p ^ "0" | E.XI p -> bits p ^ "1"
let signed = function E.Z0 -> "0" | E.Zpos p -> bits p | E.Zneg p -> "-" ^ bits p

(* Reading *)

let word () = Scanf.scanf " %s" Fun.id
let size () = int_of_string (word ())
let taxon () = nat (size ())
let list item () = List.init (size ()) (fun _ -> item ())

let pair first second () =
  let x = first () in
  (x, second ())

let length () =
  match String.split_on_char '/' (word ()) with
  | [ top; bottom ] -> cast (E.fraction (integer top, integer bottom))
  | _ -> failwith "not a fraction"

let rec tree () =
  match word () with
  | "leaf" -> E.Leaf (taxon ())
  | "node" -> E.Node (list (pair length tree) ())
  | other -> failwith ("not a tree: " ^ other)

let cherry = pair taxon taxon
let quartets = list (pair (pair cherry cherry) length)
let triples = list (pair (pair cherry taxon) length)

let matrix () =
  let rows = list (list length) () in
  fun x y -> List.nth (List.nth rows (int x)) (int y)

(* Printing. An answer is a table: entries such as "0,2=11/10", which give some taxa a number. *)

let entry taxa number =
  let top, bottom = E.parts (cast number) in
  let names = List.map (fun x -> string_of_int (int x)) taxa in
  Printf.sprintf "%s=%s/%s" (String.concat "," names) (signed top) (signed bottom)

let answer entries = print_endline (String.concat " " entries)
let print_tree t = answer (List.map (fun (cluster, l) -> entry cluster l) (E.edges field t))

let print_pairs taxa f =
  answer (List.map (fun (x, y) -> entry [ x; y ] (f (cast x) (cast y))) (E.pairs taxa))

(* No result passes this test, so the search goes through every run, for as long as anyone reads. *)
let print_each t =
  print_tree t;
  false

let print_contracted t = print_each (E.contract field t)

let () =
  match word () with
  | "distance" ->
      let t = tree () in
      print_pairs (E.taxa field t) (E.distance field t)
  | "quartet_metrization" -> print_tree (E.quartet_metrization field (tree ()))
  | "inverse_quartet_metrization" -> print_tree (E.inverse_quartet_metrization field (tree ()))
  | "triple_metrization" ->
      let height, t = pair length tree () in
      print_tree (E.triple_metrization field height t)
  | "inverse_triple_metrization" -> print_tree (E.inverse_triple_metrization field (tree ()))
  | "weighted_quartets" ->
      answer (List.map (fun (q, w) -> entry (E.four q) w) (E.weighted_quartets field (tree ())))
  | "weighted_triples" ->
      answer (List.map (fun (t, w) -> entry (E.three t) w) (E.weighted_triples field (tree ())))
  | "separating_count" ->
      let t, (x, y) = pair tree cherry () in
      let count edge = E.separating_count field t (cast edge) (cast x) (cast y) in
      let number n = E.fraction (E.Z.of_nat n, E.Zpos E.XH) in
      answer (List.map (fun edge -> entry (fst edge) (number (count edge))) (E.edges field t))
  | "quartet_distance" ->
      let taxa, weights = pair (list taxon) quartets () in
      print_pairs taxa (E.quartet_distance field weights)
  | "triple_distance" ->
      let taxa, (height, weights) = pair (list taxon) (pair length triples) () in
      print_pairs taxa (E.triple_distance field height weights)
  | "nj" ->
      let taxa, d = pair (list taxon) matrix () in
      ignore (E.some_nj field taxa d print_contracted)
  | "upgma" ->
      let taxa, d = pair (list taxon) matrix () in
      ignore (E.some_upgma field taxa d print_contracted)
  | "wqds" ->
      let taxa, weights = pair (list taxon) quartets () in
      ignore (E.some_wqds field taxa weights print_each)
  | "wrtds" ->
      let taxa, (height, weights) = pair (list taxon) (pair length triples) () in
      ignore (E.some_wrtds field taxa height weights print_each)
  | other -> failwith ("no such request: " ^ other)

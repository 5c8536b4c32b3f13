"""Gene trees and maps as neighbouring programs write them. The small files are in `reports/`.

A dominant share q gives the length -log(3/2 (1 - q)), so 2 of 3 genes give log 2.
"""

from math import log
from pathlib import Path

import pytest

import wqtheory as wq
from tests.examples.neighbours import (
    REPORTS,
    assert_one_warning,
    assert_refused,
    assert_tree,
)
from tests.support import trees_of
from wqtheory.formats import parse_map
from wqtheory.formats.trees import gene_names

AB, AC = "((a,b),(c,d))", "((a,c),(b,d))"
THREE = f"{AB};\n{AB};\n{AC};\n"
LOG_2 = f"((a,b):{log(2)},c,d);"


def test_genes_on_two_scales_of_support_are_counted_in_one_warning(call):
    for least in (10, 0.5):
        result = call(f"wqdc 01_mixed_support_scales.nwk --min-support {least}")
        assert "3 of the 4 gene trees have their supports on a scale of 0 to 1 " in result.err
        assert result.err.count("least support") == 1
    assert call("count g --min-support 10", g="((a,b)0,c,d);((a,b)2,c,d);((a,b)99,c,d);").err == ""
    assert len(wq.read_trees("01_mixed_support_scales.nwk", min_support=10)) == 4  # no warning


def test_the_command_warns_of_contradicted_edges_and_the_library_does_not(call):
    result = call("wqdc 02_contradicted_edges.nwk")
    assert_one_warning(result, "2 of the 5", "b,c", "0.18 against 0.78", "--edges")
    assert_tree(result, wq.to_newick(wq.wqdc(wq.read_trees("02_contradicted_edges.nwk"))))


@pytest.mark.parametrize("limit", [0.001, 0.01])
def test_the_limit_on_memory_gives_the_true_number_of_taxa(call, limit):
    assert_refused(call(f"wqdc 15_300_names.nwk --max-memory {limit}"), "on 300 taxa", "--map")


@pytest.mark.parametrize(
    "text",
    [
        *((REPORTS / name).read_text() for name in sorted(p.name for p in REPORTS.glob("03*"))),
        f"      1 {AB};\n     12 {AC};\n",
        f"0.25\t{AB};\n0.75\t{AC};\n",
        f"3 [&U] {AB};\n3 [&U] {AC};\n",
        f"{AB}[0.5000];\n((a:1,c:1):1,\n(b:1,d:1):1)[0.5000];\n",
        f"{AB}:0.0[0.5];\n",
        f"[12.5]{AB};\n",
        f"{AB}[&W 1/3];\n",
        f"#NEXUS\nbegin trees; tree t [p = 0.7, P = 0.7] = [&W 0.7] {AB}; end;",
    ],
    ids=range(11),
)
def test_weights_on_trees_are_not_dropped_in_silence(call, text):
    assert_one_warning(call("count g", g=text), "weights", "are ignored, and each counts once")


@pytest.mark.parametrize(
    "text",
    [
        f"1 {AB};\n1 {AC};\n",
        f"     1\t{AB};\n     2\t{AC};\n     3\t{AC};\n",
        f"[0]{AB};\n[1]{AC};\n",
        f"7 = {AB};\n40: {AC};\n",
        f"{AB}[1.0000];\n[&W 1] {AB};\n",
        "((a,b):1[95],(c,d):1[80]):0[100];",
        f"[-1234.5] {AB};\ngene7 {AB}100;",
    ],
)
def test_other_numbers_beside_a_tree_are_no_weights(call, text):
    result = call("count g", g=text)
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize("options", ["", "--recursive --threshold 0", "--outgroup A,B"])
def test_tips_named_after_their_gene_are_counted_by_species(call, options, monkeypatch):
    monkeypatch.setattr(gene_names, "_HELD_IN_MEMORY", 200)  # as with very many genes
    expected = call(f"wqdc 06_renamed.nwk {options}")
    assert call(f"wqdc 06_gene_names.nwk --map 06_gene_names.map {options}") == expected
    assert (expected.status, expected.err) == (0, "")


def test_tips_named_after_their_gene_with_other_commands_and_options(call):
    named = "06_gene_names.nwk --map 06_gene_names.map"
    for command in ["wrtdc {} --outgroup F", "wqdc {} --taxa A,B,C,E", "wqdc {} --edges -"]:
        assert call(command.format(named)) == call(command.format("06_renamed.nwk"))
    call("wqdc 06_renamed.nwk -o tree")
    assert call(f"verify {named} tree").status == 0


def test_samples_that_are_never_on_one_gene_are_one_taxon(call):
    genes = THREE.replace("a", "a1", 2).replace("(a,", "(a2,")
    result = call("wqdc g --map m", g=genes, m="a:a1,a2")
    assert_tree(result, LOG_2)
    assert result.err == ""


def test_samples_that_meet_only_late_are_individuals(call):
    genes = "((a1,b),c,d);\n((a2,b),c,d);\n" * 40 + "((a1,a2),b,(c,d));" * 30
    tree = wq.parse_tree(call("wqdc g --map m", g=genes, m="a:a1,a2").out)
    on_samples = wq.parse_tree(call("wqdc g").out)
    pendant = on_samples.lengths[wq.Split(["a1", "a2"], "bcd")]
    assert tree.lengths[wq.Split("a", "bcd")] == pendant != 1


def test_a_species_twice_on_a_gene_named_so_is_a_multi_copy_gene(call):
    genes, names = (Path(f"06_gene_names.{kind}").read_text() for kind in ("nwk", "map"))
    files = {"g": genes.replace("C_g7", "(C_g7,C_g7b)"), "m": names + "C_g7b C\n"}
    assert_refused(call("wqdc g --map m", **files), "multi-copy", "'C' is twice on gene tree 8")
    assert call("wqdc g --map m --taxa A,B,D,E").status == 0
    assert_refused(call("wqdc g", g="((A,B),(C,A),D);"), "'A' appears more than once", "multi-copy")


def test_tips_named_after_their_gene_without_a_complete_map(call):
    names = Path("06_gene_names.map").read_text().replace("C_g7 C\n", "")
    assert "the map lacks C_g7;" in call("wqdc 06_gene_names.nwk --map m", m=names).err
    assert_one_warning(call("count g", g="((a1,b1),c1,d1);((a2,b2),c2,d2);"), "--map")


@pytest.mark.parametrize("command", ["wqdc", "wqdc --recursive", "count"])
def test_taxa_in_no_quartet_are_left_out_and_named(call, command):
    first = "".join(Path("07_small_tree.nwk").read_text().splitlines(keepends=True)[:20])
    result = call(f"{command} 07_small_tree.nwk")
    assert result.out == call(f"{command} g", g=first).out
    assert_one_warning(result, "1 of the 21", "left out: x,y")


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("wqdc --taxa a,b,c,d,x", THREE + "((a,x),(y,z));", LOG_2),
        ("wqdc --unresolved omit", THREE + "(a,b,c,x);", LOG_2),
        ("wqdc", "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\na,b,c,x,0,0,0,0\n{}", LOG_2),
        ("wrtdc", "((a,b),c);((a,b),c);((a,c),b);(a,x);", f"((a,b):{log(2)},c);"),
    ],
)
def test_other_ways_to_be_in_no_quartet(call, command, text, expected):
    result = call(f"{command} g", g=text.format("a,b,c,d,0.6667,0.3333,0,3"))
    assert_tree(result, expected, wq.parse_rooted_tree if "wrtdc" in command else wq.parse_tree)
    assert_one_warning(result, "left out: x\n")


def test_verify_follows_the_candidate_on_taxa_in_no_quartet(call):
    with pytest.warns(wq.WqtheoryWarning, match="x,y"):
        with_them = wq.wqdc(wq.read_trees("07_small_tree.nwk"))
    assert {"x", "y"} < set(with_them.taxa)
    for candidate in (wq.to_newick(with_them), call("wqdc 07_small_tree.nwk").out):
        assert call("verify 07_small_tree.nwk t", t=candidate).status == 0


@pytest.mark.parametrize(
    "text",
    [
        "<A:a1,a2; B:b1,b2; C:c1,c2>",
        "<A:a1,a2;B:b1,b2;C:c1,c2;>;\n",
        "<\n A: a1, a2;\n B: b1,\n    b2;\n C: c1, c2\n>\n",
        "A:a1,a2; B:b1,b2; C:c1,c2",
        "-a <A:a1,a2; B:b1,b2; 'C':c1,c2>",
        "#NEXUS\nBEGIN PHYLONET;\nInferST_MDC (all) -a <A:a1,a2;\nB:b1,b2; C:c1,c2> -x;\nEND;",
    ],
)
def test_phylonets_map(text):
    assert parse_map(text) == {"A": ("a1", "a2"), "B": ("b1", "b2"), "C": ("c1", "c2")}


def test_phylonets_map_in_a_command_and_cut_off(call):
    expected = call("wqdc samples.nwk --map samples.map")
    assert call("wqdc samples.nwk --map 08_phylonet.map") == expected
    assert_refused(call("wqdc samples.nwk --map m", m="<A:a1,a2; B:b1"), "does not end with '>'")
    assert_refused(call("wqdc samples.nwk --map m", m="<A:a1;\n\nB:a1>"), "line 3", "'a1'")


def test_phylonets_networks_are_skipped(call):
    text = Path("09_networks_block.nex").read_text()
    hybrid = text.replace("st = ((a,b),(c,d))", "st = ((a,(b)#H1:1::0.7),(#H1:1::0.3,(c,d)))")
    for result in [call("wqdc 09_networks_block.nex"), call("wqdc g", g=hybrid)]:
        assert_tree(result, LOG_2)
        assert result.err == ""


@pytest.mark.parametrize("gap", ["NA", "NA;", '"NA"', "NA\t", "None", "window_7\tNA", "NaN;"])
def test_windows_without_a_tree_are_skipped_and_counted(call, gap):
    result = call("wqdc g h", g=f"{gap}\n{THREE}{gap}\n", h=gap)
    assert_tree(result, LOG_2)
    assert_one_warning(result, "skipped: 3 ", "g, line 1")
    assert_refused(call("wqdc h"), "no tree")


def test_na_in_the_library():
    with pytest.warns(wq.WqtheoryWarning, match="skipped: 1 .*line 2"):
        assert len(wq.read_trees(REPORTS / "10_na_lines.nwk")) == 3
    assert wq.parse_tree("NA;").taxa == ("NA",)


def test_samples_as_the_outgroup_stand_for_their_species(call):
    command = "wqdc samples.nwk --map samples.map --outgroup"
    expected = call(f"{command} A")
    assert frozenset("BC") in wq.parse_rooted_tree(expected.out).edges
    assert call(f"{command} a1,a2") == call(f"{command} a2") == expected
    assert_refused(call(f"{command} a3"), "'a3', not in the input")


def test_a_gene_with_none_of_the_listed_taxa_is_counted_among_the_small(call):
    assert_one_warning(call("wqdc 17_taxa_tally.nwk --taxa a,b,c,d"), "2 of the 3 gene trees")


def test_nexus_ignores_case_and_takes_an_underscore_for_a_blank(call):
    result = call("wqdc 18_nexus_spellings.nex")
    five = ("Gorilla", "Homo_sapiens", "Hylobates", "Pan", "Pongo")
    assert (wq.parse_tree(result.out).taxa, "'" in result.out, result.err) == (five, False, "")
    first, second = wq.read_trees("18_nexus_spellings.nex")
    assert first == second


@pytest.mark.parametrize(
    ("taxa", "trees", "expected"),
    [
        ("'A b' c d", "translate 1 a_B, 2 C, 3 d; tree t=(1,2,3);", ["('A b',c,d);"]),
        ("", "translate x A_b, y c, z d; tree t=('a b',y,Z);", ["(A_b,c,d);"]),
        ("", "tree t=(A_b,c,d); tree u=('a b',C,d);", ["(A_b,c,d);"] * 2),
        ("a A b", "tree t=(a,A,B); tree u=(A,b);", ["(a,A,b);", "(A,b);"]),
        ("", "tree t=(a,A,b); tree u=(A,b);", ["(a,A,b);", "(A,b);"]),
    ],
)
@pytest.mark.filterwarnings("ignore:names that differ only by case")
def test_other_spellings_in_nexus(tmp_path, taxa, trees, expected):
    block = f"begin taxa; taxlabels {taxa}; end;" if taxa else ""
    (tmp_path / "g").write_text(f"#NEXUS\n{block} begin trees; {trees} end;")
    assert list(wq.read_trees(tmp_path / "g")) == trees_of(*expected)


def test_a_leaf_that_taxlabels_lacks_is_named_with_its_line(call):
    assert_one_warning(call("count 19_nexus_unknown_leaf.nex"), "TAXLABELS lacks 'ee'", "line 8")
    text = "#NEXUS\nbegin trees; translate 1 a, 2 b, 3 c, 4 d;\ntree t=((1,2),3,dd); end;"
    assert_one_warning(call("count g", g=text), "TRANSLATE lacks 'dd'", "line 3")


def test_the_field_of_a_support_can_be_chosen(call):
    path = "21_two_supports.nwk"
    by_field = {
        1: ["(a,b,(c,d),e);", "(a,b,(c,d),e);", "((a,c),(b,d),e);"],
        2: ["((a,b),(c,d),e);", "((a,b),(c,d),e);", "(a,b,c,d,e);"],
    }
    for field, genes in by_field.items():
        assert list(wq.read_trees(path, min_support=80, support_field=field)) == trees_of(*genes)
        result = call(f"count {path} --min-support 80 --support-field {field}")
        assert result == call("count g", g="".join(genes))
    assert call(f"count {path} --min-support 80") == result
    assert_refused(call(f"count {path} --min-support 80 --support-field 3"), "in field 3")
    assert_refused(call(f"count {path} --min-support 80 --support-field 0"), "counted from 1")
    assert_refused(call(f"count {path} --support-field 1"), "only with --min-support")
    mixed = call("count g --min-support 80 --support-field 2", g="((a,b)5,c,d);((a,b)5/90,c,d);")
    assert_one_warning(mixed, "1 of the 2", "none in field 2")


@pytest.mark.slow
def test_a_study_warns_once_of_weights_in_its_files_of_genes(call):
    Path("folder").mkdir()
    files = {"s": "((a,b):1,(c,d):1);", "folder/1": f"5 {AB};\n2 {AC};", "folder/2": f"7 {AB};NA;"}
    result = call("study s --gene-trees folder --methods wqdc-nj --workers 1", **files)
    assert (result.status, result.err.count("are ignored"), result.err.count("NA")) == (0, 1, 1)


def test_a_pattern_is_expanded_where_no_shell_has_done_it(call):
    files = {"g1.tre": f"{AB};", "g2.tre": f"{AB};", "g[3].tre": f"{AC};"}
    assert_tree(call("wqdc g*.tre", **files), LOG_2)
    assert call("count g[3].tre").out.endswith("0.0,1.0,0.0,1\n")  # a file of that name comes first
    assert_refused(call("wqdc g?.tre -o g2.tre"), "would overwrite")
    assert_refused(call("wqdc *.none"), "*.none", "No such file")


def test_the_same_flaw_in_many_files_is_one_warning(call):
    for name in "xyz":
        Path(name).write_bytes("((é,b),c,d);".encode("latin-1"))
    assert_one_warning(call("count x y z"), "x is not UTF-8", "2 more files")

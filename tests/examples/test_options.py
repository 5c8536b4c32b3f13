"""The options for input and output, through `main`."""

import csv
from math import log
from pathlib import Path

import pytest

import wqtheory as wq
from tests.samples import INPUTS
from tests.support import RECORDED, assert_close_trees
from wqtheory.cli import main
from wqtheory.formats import read_phylip

THREE = "((a,b),c,d);\n((a,b),c,d);\n((a,c),b,d);\n"  # an edge of log 2
HEADER = "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\n"


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    """Saves the files, runs the command, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def call(command, **files):
        for name, text in files.items():
            Path(name).write_text(text, encoding="utf-8")
        return main(command.split()), *capsys.readouterr()

    return call


def assert_tree(result, expected, parse=wq.parse_tree):
    assert result[0] == 0, result[2]
    assert_close_trees(parse(result[1]), parse(expected))


@pytest.mark.parametrize("name", ["mixed", "polytomies", "missing_taxa"])
@pytest.mark.parametrize("options", ["", "--recursive --threshold 0", "--unresolved omit"])
def test_the_table_of_count_gives_the_same_text_as_the_genes(call, name, options):
    genes = (RECORDED / f"{name}.nwk").read_text()
    assert call("count genes -o table --keep-unresolved", genes=genes) == (0, "", "")
    assert call(f"wqdc table {options}") == call(f"wqdc genes {options}")


def test_trees_and_tables_add_up(call):
    nexus = "#NEXUS\nbegin trees; tree t=((a,b),c,d); end;"
    files = {"x": "((a,c),b,d);", "y": nexus, "z": f"Title\n{HEADER}d,c,b,a,1,0,0,2\n"}
    assert call("count x z y", **files) == (0, f"{HEADER}a,b,c,d,0.75,0.25,0.0,4\n", "")
    assert "more than once" in call("count x ./x")[2]


def test_min_support(call):
    genes = "((a,b)90,c,d);((a,c)10,b,d);"
    expected = f"{HEADER}a,b,c,d,1.0,0.0,0.0,1\n"
    assert call("count g --min-support 50 --unresolved omit", g=genes) == (0, expected, "")
    assert "1 of the 2 files" in call("count g h --min-support 50", h="((a,b)0.9,c,d);")[2]


def test_taxa_restricts_every_kind_of_input(call):
    genes, expected = THREE.replace("d", "(d,e)"), f"((a,b):{log(2)},c,d);"
    assert_tree(call("wqdc g --taxa a,b,c,d", g=genes), expected)
    call("count g -o table")
    assert_tree(call("wqdc table --taxa list", list="d\r\nb\nc\n\na"), expected)
    assert_tree(call("wqds q --taxa list", q="a,b|c,d:2\na,e|b,c:9"), "((a,b):2,c,d);")


def test_outgroup_roots_the_result(call):
    rooted, x = wq.parse_rooted_tree, log(2)
    assert_tree(call("wqdc g --outgroup d", g=THREE), f"(((a,b):{x},c):0.5,d);", rooted)
    for options in ["--outgroup c,d", "--outgroup c --outgroup d"]:
        assert_tree(call(f"wqdc g {options}"), f"((a,b):{x / 2},(c,d):{x / 2});", rooted)
    assert_tree(call("wqds q --outgroup a,b", q="a,b,c,d:0"), "((a,b):0,(c,d):0);", rooted)


def test_outgroup_roots_the_genes_for_wrtdc(call):
    result = call("wrtdc g --outgroup d --taxa a,b,c", g=THREE + "(a,(b,c));")
    assert_tree(result, f"((a,b):{log(2)},c);", wq.parse_rooted_tree)
    assert "1 of the 4 gene trees are left out" in result[2]
    assert "unrooted" not in result[2]


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("wqdc", THREE),
        ("wrtdc", "((a,b),c);((a,b),c);((a,c),b);"),
        ("wqds", f"a,b|c,d:{log(2)}"),
        ("wrtds", f"a,b|c:{log(2)}"),
    ],
)
def test_a_map_gives_species_and_pendant_lengths(call, command, text):
    status, out, err = call(f"{command} g --map m", g=text, m="x:a,b")
    assert (status, "one sample" in err) == (0, True)
    assert float(wq.parse_rooted_tree(out).lengths[frozenset("x")]) == pytest.approx(log(2))


def test_edges_and_distances(call):
    genes = THREE.replace("d", "=d")
    assert call("wqdc g --edges e --distances m", g=genes)[0] == 0
    (row,) = csv.DictReader(Path("e").read_text().splitlines())
    assert (row.pop("below"), row.pop("above")) == ("a|b", "''=d'|c")
    assert list(map(float, row.values())) == pytest.approx([log(2), 2 / 3, 0, 1 / 3, 3])
    assert float(read_phylip("m")["a", "c"]) == pytest.approx(2 + log(2))


def test_edges_of_species_count_all_their_samples(call):
    genes = THREE.replace("a", "(a1,a2)")
    assert call("wqdc g --map m --edges e", g=genes, m="a1 a\na2 a")[0] == 0
    (row,) = csv.DictReader(Path("e").read_text().splitlines())
    assert (row["above"], float(row["q1"]), row["n"]) == ("a|b", pytest.approx(2 / 3), "6")


@pytest.mark.parametrize(
    ("command", "text"),
    [("wqdc", THREE), ("wrtdc", "((a,b),c);"), ("wqds", "a,b|c,d:1"), ("wrtds", "a,b|c:1")],
)
def test_plot(call, command, text):
    assert call(f"{command} g --plot p.svg", g=text.replace("a", "Avia"))[0] == 0
    assert "Avia" in Path("p.svg").read_text()


def test_bare_underscores(call):
    assert "'a_1'" in call("wqds q --quote-underscores", q="a_1,b|c,d:1")[1]
    assert "'" not in call("wqds q --bare-underscores")[1]


@pytest.mark.parametrize(
    ("command", "text", "warning"),
    [
        ("wqdc", (INPUTS / "small_trees.nwk").read_text(), "3 of the 8 gene trees have fewer than"),
        ("wrtdc", "((a,b),c);\n((a,b,c));\n[&U]((a,b),c);", "2 of the 3 gene trees look unrooted"),
        ("wqdc", "[&W 0.5]((a,b),c,d);[&W 1]((a,b),c,d);", "weights [&W ...] of trees are ignored"),
        ("count", "((a,A),c,d);", "'A' and 'a'"),
    ],
)
def test_one_warning(call, command, text, warning):
    status, _, err = call(f"{command} g", g=text)
    assert (status, err.count("\n")) == (0, 1)
    assert warning in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("wqdc g --taxa a,b,c,d,dd", "--taxa names 'dd', not in the input"),
        ("wqdc t --taxa a,b,c,d,dd", "--taxa names 'dd', not in the input"),
        ("wqdc g --taxa x,y", "any of the listed taxa"),
        ("wqdc g --outgroup x", "--outgroup names 'x'"),
        ("wqdc g --outgroup a,c", "a,c is not one side of the tree: an edge cuts off"),
        ("wqdc g --outgroup a,b,c,d", "but not all"),
        ("wrtdc g --outgroup x", "'x' is on no gene tree"),
        ("wqdc g --map m", "no sample of the map is in the input"),
        ("wqdc g --ngenes 3", "only to a table"),
        ("wqdc t --ngenes 3", "its own numbers of genes"),
        ("wqdc t --min-support 3", "t: --min-support needs gene trees"),
        ("wrtdc t", "t: a table of quartets has no roots"),
        ("wqdc t --max-memory 1e-9", "t, line 2: counts on"),
        ("wqdc .", "folder"),
        ("wqdc g -o .", "folder"),
        ("wqdc g --plot p.gif", ".svg"),
    ],
)
def test_refusals(call, command, message):
    status, out, err = call(command, g=THREE, t=f"{HEADER}a,b,c,d,1,0,0,2", m="x:y,z")
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("command", ["wqdc g --taxa a,b,c,", "wrtdc g --taxa a,b,"])
def test_a_misspelt_taxon_gets_a_hint_and_no_warning_of_the_small_trees_it_makes(call, command):
    error = "wqtheory: error: --taxa names 'Homo_sapien', not in the input; is it 'Homo_sapiens'?\n"
    assert call(f"{command}Homo_sapien", g="((a,b),(c,Homo_sapiens));") == (2, "", error)


@pytest.mark.parametrize("files", ["g t", "t g"])
def test_a_listed_taxon_may_be_in_a_table_alone(call, files):
    status, out, _ = call(f"count {files} --taxa a,b,c,e", g=THREE, t=f"{HEADER}a,b,c,e,1,0,0,2")
    assert (status, out) == (0, f"{HEADER}a,b,c,e,1.0,0.0,0.0,2\n")


@pytest.mark.parametrize("title", ["Field trip", "Trip: May, June", "taxon,group", "Our six birds"])
@pytest.mark.parametrize("rows", ["x:a,b", "x 2 a b", "a x\nb x"])
def test_a_title_above_a_map_is_named_as_a_cause_and_the_advice_works(call, title, rows):
    plain = call("wqdc g --map m", g=THREE, m=rows)
    status, out, err = call("wqdc g --map m", m=f"{title}\n{rows}")
    assert (status, out) in [plain[:2], (2, "")]
    assert ("title" in plain[2], "title" in err, "start it with '# '" in err) == (False, True, True)
    for remark in [f"# {title}", f'"# {title}",,']:  # as typed, and as a spreadsheet saves it
        assert call("wqdc g --map m", m=f"{remark}\n{rows}") == plain

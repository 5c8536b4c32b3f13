"""With no fault on, the C++ program agrees with wqtheory and with MSCquartets."""

import json
import subprocess

import pytest

import wqtheory as wq
from tests.fast.build import build_or_skip, faults
from tests.support import RECORDED, assert_close_trees, run, with_unit_pendants
from wqtheory.formats import read_phylip, read_quartets
from wqtheory.study import simulate_gene_trees

pytestmark = pytest.mark.slow  # compiling takes some seconds

# MSCquartets gave results on these, and none has a tie.
TIE_FREE = ["complete", "long_edges", "missing_taxa", "mixed", "polytomies", "unanimous"]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return build_or_skip(tmp_path_factory.mktemp("fast"))


def outcome(program, *arguments, stdin=""):
    command = [program, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8")


def tree_from(program, *arguments, stdin=""):
    result = outcome(program, *arguments, stdin=stdin)
    assert (result.returncode, result.stderr) == (0, "")
    return wq.parse_tree(result.stdout)


@pytest.mark.parametrize("name", TIE_FREE)
def test_it_agrees_with_wqtheory(program, name):
    path = RECORDED / f"{name}.nwk"
    genes = wq.read_trees(path)
    assert_close_trees(tree_from(program, path), wq.wqdc(genes))
    for threshold in (0, 2):
        expected = wq.recursive_wqdc(genes, threshold=threshold)
        assert_close_trees(tree_from(program, path, "--threshold", threshold), expected)


@pytest.mark.parametrize("name", TIE_FREE)
@pytest.mark.parametrize(
    ("result", "options"), [("wqdc_nj", []), ("recursive_nj_L2", ["--threshold", 2])]
)
def test_it_agrees_with_mscquartets(program, name, result, options):
    expected = wq.parse_tree(json.loads((RECORDED / f"{name}.json").read_text())[result])
    found = tree_from(program, RECORDED / f"{name}.nwk", "--conventions", "mscquartets", *options)
    assert_close_trees(found, expected)


@pytest.mark.parametrize("missing", [0, 0.1])
def test_it_agrees_across_tiles_and_words(program, missing):
    """70 taxa fill two tiles and start a third, and 150 genes do the same with words."""
    ladder = "t0:1"
    for number in range(1, 70):
        ladder = f"({ladder},t{number}:1):{1.5 + number / 100}"
    species = wq.parse_rooted_tree(ladder + ";")
    genes = simulate_gene_trees(species, 150, missing=missing, seed=1)
    counts = wq.count_quartets(genes)
    assert wq.wqdc(counts, seed=1) == wq.wqdc(counts, seed=2), "the input has a tie"
    text = "\n".join(map(wq.to_newick, genes))
    assert_close_trees(tree_from(program, "-", stdin=text), wq.wqdc(counts, seed=1))


@pytest.mark.parametrize("options", [[], ["--threshold", 0]])
def test_its_distances_and_quartets_give_the_plain_tree(program, tmp_path, options):
    path, matrix, quartets = RECORDED / "mixed.nwk", tmp_path / "matrix", tmp_path / "quartets"
    tree_from(program, path, "--distances", matrix, "--quartets", quartets, *options)
    expected = wq.wqdc(wq.read_trees(path))
    assert_close_trees(wq.wqds(read_quartets(quartets)), expected)
    remetrized = wq.quartet_metrization(with_unit_pendants(expected))
    assert_close_trees(wq.neighbor_joining(read_phylip(matrix)), remetrized)


def test_it_reads_quotes_comments_supports_and_exponents(program, tmp_path):
    text = "[&U] (('it''s (a)':1e-06,b_1:2.5E+1)95/0.9:0.1[7],\n b_10,(\"c d\",e)'x':0);\r\n" * 3
    found = tree_from(program, "-", "--quartets", tmp_path / "quartets", stdin=text)
    expected = wq.wqdc([wq.parse_tree("(('it''s (a)',b_1),b_10,('c d',e));")] * 3)
    assert_close_trees(found, expected)
    assert_close_trees(wq.wqds(read_quartets(tmp_path / "quartets")), expected)


def test_the_seed_breaks_a_tie_either_way(program):
    """The chance that 20 fair choices are all alike is 2e-6."""
    tied = ["((a,b),c,d);", "((a,c),b,d);"]
    trees = [tree_from(program, "-", "--seed", seed, stdin="".join(tied)) for seed in range(20)]
    assert {tree.topology() for tree in trees} == {wq.parse_tree(text) for text in tied}
    assert tree_from(program, "-", "--seed", 7, stdin="".join(tied)) == trees[7]


def test_it_can_write_only_the_ties(program, tmp_path):
    """The genes disagree only on where c is, beside a and b."""
    text, path = "(((a,b),c),d,e);(((a,c),b),d,e);", tmp_path / "ties"
    tree_from(program, "-", "--quartets", path, "--only-ties", stdin=text)
    written = [line.split(":")[0] for line in path.read_text().splitlines()]
    assert [sorted(line[::2]) for line in written] == [list("abcd"), list("abce")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((a,b),c,(d", "gene 1: expected ',' or ')'"),
        ("(a,b,c,d);(a,b,a,d);", "gene 2 has a twice"),
        ("(a,,c,d);", "a leaf has no name"),
        ("", "holds no gene tree"),
    ],
)
def test_bad_input_is_refused(program, text, cause):
    result = outcome(program, "-", stdin=text)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_it_speaks_the_protocol(program):
    result = run(
        "check",
        "--stage",
        "quartet_counts",
        "--cases",
        5,
        "--max-taxa",
        0,
        "--",
        program,
        "--protocol",
    )
    assert result.returncode == 0, result.stdout


def test_every_listed_fault_can_be_switched_on(program):
    listed = faults(program)
    assert set(listed.values()) == {"plain", "recursion"}
    for name in listed:
        tree_from(program, "-", "--fault", name, stdin="((a,b),c,d);")
    assert outcome(program, "-", "--fault", "unheard_of", stdin="((a,b),c,d);").returncode == 2

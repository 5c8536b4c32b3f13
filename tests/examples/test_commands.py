"""The commands that run the algorithms, as a user runs them."""

import json
from math import log

import pytest

import wqtheory as wq
from tests.support import RECORDED, assert_close_trees, public_data, run

FOUR = "((a,b),c,d);\n((a,b),c,d);\n((a,c),b,d);\n(a,b,c,d);\n"


@pytest.mark.parametrize(
    ("key", "options"),
    [
        ("wqdc_nj", ""),
        ("wqdc_fastme", "--method bme"),
        ("recursive_nj_L2", "--recursive"),
        ("recursive_nj_L0", "--recursive --threshold 0"),
    ],
)
def test_wqdc_gives_the_recorded_tree(key, options):
    result = run("wqdc", RECORDED / "unanimous.nwk", "--conventions=mscquartets", *options.split())
    expected = json.loads((RECORDED / "unanimous.json").read_text())[key]
    assert (result.returncode, result.stderr) == (0, "")
    assert_close_trees(wq.parse_tree(result.stdout), wq.parse_tree(expected))


def test_wqds_and_wrtds():
    assert run("wqds", "-", stdin="a,b|c,d:0.5\n").stdout == "(a:1,b:1,(c:1,d:1):0.5);\n"
    assert run("wrtds", "-", stdin="c,b|a:0.5\n").stdout == "(a:1,(b:1,c:1):0.5);\n"


def test_wrtdc_writes_to_a_file(tmp_path):
    result = run("wrtdc", "-", "-o", tmp_path / "out", stdin="((a,b),c);((a,b),c);(a,(b,c));")
    assert (result.returncode, result.stdout) == (0, "")
    (tree,) = wq.read_rooted_trees(tmp_path / "out")
    assert_close_trees(tree, wq.parse_rooted_tree(f"((a,b):{log(2)},c);"))


def test_count():
    header = "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\n"
    assert run("count", "-", stdin=FOUR).stdout == f"{header}a,b,c,d,{7 / 12},{4 / 12},{1 / 12},4\n"
    omitted = run("count", "-", "--unresolved=omit", stdin=FOUR).stdout
    assert omitted == f"{header}a,b,c,d,{2 / 3},{1 / 3},0.0,3\n"


def test_the_seed_breaks_the_tie():
    tied = "((a,b),c,d);((a,c),b,d);"
    assert len({run("wqdc", "-", "--seed", seed, stdin=tied).stdout for seed in range(6)}) == 2


def test_a_warning_goes_to_standard_error():
    result = run("wqdc", "-", stdin="((a,b),c,d);((a,b),c,e);")
    assert (result.returncode, wq.parse_tree(result.stdout).taxa) == (0, tuple("abcde"))
    assert result.stderr.startswith("wqtheory: warning: 3 of the 5 sets")
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("arguments", "text", "expected"),
    [
        ("wqdc in", "((a,b),c,d);\n\n((a,b),c,a);", ["in, line 3", "'a' appears more than once"]),
        ("wqdc in", "((a,b),c,d);\n((a,b,c,d);", ["in, line 2", "parenthes"]),
        ("count in", "((a,b):x,c,d);", ["in, line 1", "'x'"]),
        ("wqds in", "a,b|c,d:1\na,b|c:1", ["in, line 2", "a,b|c,d:0.5"]),
        ("wrtds in", "a,b|c:-1", ["in, line 1", "negative"]),
        ("wqdc absent", "", ["absent", "No such file"]),
        ("wqdc in --threshold 1", FOUR, ["only with --recursive"]),
        ("wqdc in --unanimous refuse", "((a,b),c,d);", ["a,b,c,d", "infinite"]),
        ("wqdc in -o no/out", FOUR, ["no/out"]),
    ],
)
def test_bad_input_gets_one_sentence(tmp_path, arguments, text, expected):
    (tmp_path / "in").write_text(text)
    result = run(*arguments.split(), cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert all(part in result.stderr for part in expected), result.stderr


@pytest.mark.parametrize("command", ["wqdc", "wqds", "wrtdc", "wrtds"])
def test_the_help_says_that_pendant_lengths_are_placeholders(command):
    assert "placeholders" in run(command, "--help").stdout


@pytest.mark.parametrize("options", [[], ["--recursive"]])
@pytest.mark.parametrize(
    ("name", "clade"),
    [
        ("yeast.nwk", {"Scer", "Spar"}),
        ("papionini.nwk", {"Macaca_fascicularis", "Macaca_mulatta", "Macaca_nemestrina"}),
        ("simphy9.nwk", {"t1", "t2", "t3"}),
        ("mammals.nwk", {"Human", "Chimpanzee", "Gorilla"}),
    ],
)
def test_published_gene_trees_give_a_well_known_clade(name, clade, options):
    tree = wq.parse_tree(run("wqdc", public_data(name), *options).stdout)
    assert tree.internal_lengths[wq.Split(clade, set(tree.taxa) - clade)] > 0


def test_simulate_quotes_underscores_only_when_told_to():
    def simulated(*options):
        arguments = ("simulate", "-", "--genes=1", "--samples=2", *options)
        return run(*arguments, stdin="((a:1,b:1):1,c:1);").stdout

    assert "'a_1'" in simulated("--quote-underscores")
    assert simulated() == simulated("--bare-underscores")
    assert ("a_1" in (bare := simulated()), "'" in bare) == (True, False)


def test_simulate_warns_of_a_species_tree_that_looks_unrooted():
    result = run("simulate", "-", "--genes=1", stdin="((a:1,b:1):1,c:1,d:1);")
    assert (result.returncode, "taken as its root" in result.stderr) == (0, True)


def test_an_empty_argument_is_named():
    assert "the map argument is empty" in run("wqdc", "-", "--map", "", stdin=FOUR).stderr

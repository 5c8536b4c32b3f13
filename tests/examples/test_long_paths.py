"""Why WQDC gives edges that the genes contradict: what docs/study.md says, held to the code."""

from fractions import Fraction
from runpy import run_path

import pytest

import wqtheory as wq
from tests.support import ROOT, public_data
from wqtheory.inference import dominant_quartets, recursion_steps
from wqtheory.inference.edge_frequencies import edge_frequencies
from wqtheory.study import expected_quartet_counts, qdc, simulate_gene_trees

PAGE = " ".join((ROOT / "docs" / "study.md").read_text("utf-8").split())
RIGHT, WRONG = frozenset({"a1", "a2", "t"}), frozenset("st")
ENDS = {"a1", "a2", "o1", "o2"}


def species(p, x):
    edges = {frozenset({"a1", "a2"}): p, RIGHT: x, frozenset({"o1", "o2"}): p}
    return wq.RootedTree([*ENDS, "s", "t"], edges)


def sides(tree):
    return {side for edge in tree.internal_lengths for side in edge.sides}


def with_longest(weights, weight):
    return {q: weight if set(q.taxa) == ENDS else x for q, x in weights.items()}


@pytest.mark.parametrize("method", ["nj", "bme"])
@pytest.mark.parametrize(
    ("p", "x"), [(5, Fraction(1, 5)), (3, Fraction(1, 10)), (20, 1), (8, Fraction(1, 2))]
)
def test_one_light_quartet_turns_the_tree_exactly_at_2p_minus_7x(p, x, method):
    exact, hair = wq.weighted_quartets(species(p, x).unroot()), Fraction(1, 10**9)
    turn = 2 * p - 7 * x
    assert RIGHT in sides(wq.wqds(with_longest(exact, turn + hair), method=method))
    assert WRONG in sides(wq.wqds(with_longest(exact, turn - hair), method=method))


@pytest.mark.parametrize("seed", range(5))
def test_every_dominant_quartet_is_right_and_only_plain_wqdc_is_wrong(seed):
    tree = wq.parse_rooted_tree("((((a1,a2):5,t):0.2,s):2.5,(o1,o2):2.5);")
    counts = wq.count_quartets(simulate_gene_trees(tree, 1000, seed=seed))
    assert set(dominant_quartets(counts)) == set(wq.weighted_quartets(tree.unroot()))
    assert WRONG in sides(wq.wqdc(counts))
    assert RIGHT in sides(wq.recursive_wqdc(counts)) & sides(qdc(counts))
    assert RIGHT in sides(wq.wqdc(expected_quartet_counts(tree, genes=1000)))


def test_the_recursion_keeps_a_wrong_edge_that_comes_out_longest():
    ladder = "(((({0}1,{0}2):4,{0}3):4,{0}4):4,{0}5):4"
    tree = f"(({ladder.format('a')},t):0.3,s,{ladder.format('o')});"
    counts = wq.count_quartets(simulate_gene_trees(wq.parse_rooted_tree(tree), 400, seed=0))
    assert WRONG not in sides(qdc(counts))
    for threshold in (0, 2):
        steps = recursion_steps(counts, threshold=threshold)
        assert any(step.split and WRONG in step.split.sides for step in steps)
        assert WRONG in sides(wq.recursive_wqdc(counts, threshold=threshold))


@pytest.mark.slow
def test_the_figures_on_the_tarsier():
    report = run_path(str(ROOT / "docs" / "study" / "tarsier.py"))["report"]
    lines = list(report(public_data("mammals.nwk")))
    assert [line for line in lines if line[0] != "#" and line not in PAGE] == []
    *_, fifth, sixth = divisions = [line for line in lines if "recursion divides" in line]
    assert len(divisions) == 6
    assert "Galagos + Mouse_Lemur" in fifth
    assert "Galagos + Tarsier at 4.32" in sixth
    assert [line for line in lines if "simulated" in line and "strepsirrhines" in line] == [
        "# simulated: recursive_wqdc joins the tarsier to strepsirrhines 2 times",
        "# simulated: wqdc joins the tarsier to strepsirrhines 10 times",
    ]


@pytest.mark.slow
def test_how_well_a_contradiction_tells_a_wrong_edge():
    folder = public_data("mammalian-simulation")
    true_sides = sides(*wq.read_trees(folder / "species.nwk"))
    wrong, right = [], []
    for file in (folder / "1X").iterdir():
        counts = wq.count_quartets(wq.read_trees(file))
        for edge in edge_frequencies(wq.wqdc(counts), counts):
            kind = right if frozenset().union(*edge.below) in true_sides else wrong
            kind.append(edge.counts[0] < max(edge.counts))
    assert not any(right)
    assert f"{sum(wrong)} of its {len(wrong)} wrong edges" in PAGE
    assert f"none of its {len(right)} right ones" in PAGE

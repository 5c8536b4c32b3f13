"""Huge numbers, NaN and infinity never give a false verdict."""

from contextlib import suppress
from fractions import Fraction
from math import inf, log, nan
from sys import float_info

import dendropy
import numpy as np
import pytest
import sympy

import wqtheory as wq
from tests.verdicts.samples import SAMPLES, shifted
from wqtheory import Quartet, Split, Triple, oracle
from wqtheory.errors import LimitError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LARGEST = float_info.max
TREE_STAGES = [s for s in SAMPLES if not s.endswith(("counts", "weights", "distances"))]


def with_length(tree, length):
    """In DendroPy, whose lengths may be anything."""
    theirs = dendropy.Tree.get(data=wq.to_newick(tree), schema="newick")
    theirs.internal_nodes(exclude_seed_node=True)[0].edge.length = length
    return theirs


@pytest.mark.parametrize("stage", SAMPLES)
def test_a_wild_number_in_the_candidate_is_rejected(stage):
    sample = SAMPLES[stage]
    spoilt = with_length if stage in TREE_STAGES else shifted
    for wild in (nan, inf, -inf, LARGEST, -LARGEST, 1e300):
        assert sample.status(spoilt(sample.right(), wild)) == "rejected"
        if "height" in sample.options:
            assert sample.status(spoilt(sample.right(), wild), height=None) != "accepted"
    for wild in (nan, inf) if "counts" not in stage else ():
        assert sample.status(spoilt(sample.right(), wild), tolerance=LARGEST) == "rejected"


@pytest.mark.parametrize("stage", TREE_STAGES)
@pytest.mark.parametrize("length", [10**400, -(10**400), sympy.Symbol("x")], ids=["+", "-", "x"])
def test_a_length_that_is_no_float_is_rejected(stage, length):
    sample = SAMPLES[stage]
    reason = sample.verdict(with_length(sample.right(), length)).reason
    assert reason.startswith("the result cannot be read: ")


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        (10**400, "^a number is too large for the oracle, which compares floats$"),
        (
            sympy.Symbol("x", positive=True),
            "^the oracle compares numbers, so they cannot be symbols$",
        ),
        (100 * sympy.sqrt(2), "symbols"),
        (nan, "finite"),
        (inf, "finite"),
    ],
    ids=["huge", "symbol", "root", "nan", "inf"],
)
def test_an_input_that_is_no_float_is_an_error(number, cause):
    tree = with_length(wq.parse_tree("((a,b):1,c,d);"), number)
    for stage, given in [
        *((stage, {Quartet(*"abcd"): number}) for stage in ("quartet_distances", "wqds")),
        *((stage, {Triple(*"abc"): number}) for stage in ("triple_distances", "wrtds")),
        *((stage, tree) for stage in TREE_STAGES[:4]),
        *((stage, {("a", "b"): number}) for stage in TREE_STAGES[4:7]),
    ]:
        with pytest.raises(wq.WqtheoryError, match=cause):
            SAMPLES[stage].verdict(None, given)
    for stage in ("triple_distances", "triple_metrization"):
        with pytest.raises(wq.WqtheoryError, match=cause):
            SAMPLES[stage].verdict(None, height=number)


def test_an_input_whose_right_result_overflows_is_an_error():
    long = wq.Tree("abcde", {Split("ab", "cde"): LARGEST})
    exact = wq.Tree("abcde", {Split("ab", "cde"): int(LARGEST)})
    counts = wq.QuartetCounts("abcde", [(LARGEST, 0, 0, LARGEST)] * 5)
    for call in [
        lambda: oracle.verify_quartet_distances([("ab|cd", LARGEST)] * 2, np.zeros((4, 4))),
        lambda: oracle.verify_quartet_distances([("ab|cd", int(LARGEST))] * 2, np.zeros((4, 4))),
        lambda: oracle.verify_quartet_metrization(long, long),
        lambda: oracle.verify_quartet_metrization(exact, long),
        lambda: oracle.verify_composite_counts(counts, [[1, 0, 0, 1]], group="de"),
        lambda: oracle.verify_composite_counts(counts, np.ones((5, 3)), group="d"),
    ]:
        with pytest.raises(wq.WqtheoryError):
            call()


def quartet_matrix(near, far):
    return [[0, near, far, far], [near, 0, far, far], [far, far, 0, 2], [far, far, 2, 0]]


@pytest.mark.parametrize(
    ("weight", "near", "far", "status"),
    [
        (LARGEST, 2, LARGEST, "accepted"),
        (LARGEST, 2, -LARGEST, "rejected"),
        (LARGEST, 2, inf, "rejected"),
        (LARGEST, 1e200, LARGEST, "undecided"),
        (1e7, 2 + 0.99e-4, 1e7 + 2, "accepted"),
        (1e7, 2 + 1.02e-4, 1e7 + 2, "rejected"),
        (1e12, 2.0029, 1e12 + 9, "accepted"),
        (1e12, 2.0031, 1e12 + 9, "undecided"),
    ],
)
def test_what_rounding_may_excuse_in_a_matrix(weight, near, far, status):
    verdict = oracle.verify_quartet_distances({"ab|cd": weight}, quartet_matrix(near, far))
    assert verdict.status == status
    if status == "undecided":
        assert verdict.reason.startswith(f"the distance of a,b is {near:.10g}, not 2 ")
        assert verdict.reason.endswith("could explain that; try an input with smaller numbers")


@pytest.mark.parametrize(
    ("long", "short", "found", "status"),
    [
        (LARGEST, 2, LARGEST, "accepted"),
        (LARGEST, 2, -LARGEST, "rejected"),
        (int(LARGEST), 2, -int(LARGEST), "rejected"),
        (LARGEST, 1e200, LARGEST, "undecided"),
        (-1e7, 2 + 0.99e-4, -1e7, "accepted"),
        (-1e7, 2 + 1.02e-4, -1e7, "rejected"),
        (1e12, 2.0029, 1e12 + 9, "accepted"),
        (1e12, 2.0031, 1e12 + 9, "undecided"),
    ],
)
def test_what_rounding_may_excuse_in_a_tree(long, short, found, status):
    def tree(inner, outer):
        return wq.RootedTree("abcd", {frozenset("ab"): inner, frozenset("abc"): outer})

    assert oracle.verify_triple_rescaling(tree(4, long), tree(short, found)).status == status


def test_the_height_counts_among_the_numbers_that_are_rounded():
    triples = {"ab|c": 1e7, "ac|b": 1e7, "bc|a": 1e7}
    rows = (2 + 0.9e-4) * (1 - np.eye(3))
    assert oracle.verify_triple_distances(triples, rows, height=1e7 + 1)


@pytest.mark.parametrize("height", [1e17, 1e300, LARGEST / 2])
def test_a_great_height_does_not_hide_that_the_weights_are_lost(height):
    verdict = oracle.verify_triple_distances({"ab|c": 5}, 2 * height * (1 - np.eye(3)))
    assert str(verdict).startswith("undecided: no one height fits all the distances, but ")
    edges = {frozenset(side): height for side in "abc"}
    tree = wq.RootedTree("abc", edges | {frozenset("ab"): 5})
    verdict = oracle.verify_triple_metrization("((a,b):5,c);", tree)
    assert str(verdict).startswith("undecided: the leaves are not all at one height, but ")


@pytest.mark.parametrize(("error", "status"), [(0.013, "accepted"), (0.015, "undecided")])
def test_how_much_a_great_height_may_hide(error, status):
    """Half the error is over a thousandth of 1 + 6, the default height, or it is not."""
    pendant = 10**12 + Fraction(error)
    edges = {"a": pendant, "b": 10**12, "c": 10**12 + 5, "ab": 5}
    tree = wq.RootedTree("abc", {frozenset(side): x for side, x in edges.items()})
    assert oracle.verify_triple_metrization("((a,b):5,c);", tree).status == status
    far = 2e12 + 10
    rows = [[0, 2e12 + 2 * error, far], [2e12, 0, far], [far, far, 0]]
    assert oracle.verify_triple_distances({"ab|c": 5}, rows).status == status


def test_text_cannot_hold_the_largest_numbers():
    given = wq.Tree("abcd", {Split("ab", "cd"): 1e305})
    with pytest.raises(LimitError, match=r"numbers over 1e\+300, too large for text"):
        oracle.verify_quartet_rescaling(given, "((a,b):1e305,c,d);")
    with pytest.raises(LimitError, match="too large for text"):
        oracle.verify_quartet_distances(
            {"ab|cd": 1e305}, "4\na\nb 2\nc 1e305 1e305\nd 1e305 1e305 2"
        )
    assert oracle.verify_quartet_rescaling("((a,b):1e299,c,d);", "((a,b):1e299,c,d);")
    assert not oracle.verify_quartet_rescaling("((a,b):1,c,d);", "((a,b):1e305,c,d);")


def test_huge_counts():
    counts = {"abcd": (8e307, 4e307, 3e307)}
    assert oracle.verify_quartet_weights(counts, {"ab|cd": log(2 / 3 * 15 / 7)})
    assert not oracle.verify_quartet_weights(counts, {})
    whole = wq.QuartetCounts("abcd", [(10**13, 0, 0, 1)])
    for error, status in [(0.16, "accepted"), (0.17, "rejected")]:
        rows = [[10**13 + 1 / 3 + error, 1 / 3, 1 / 3]]
        assert oracle.verify_composite_counts(whole, rows, group="a").status == status


@pytest.mark.parametrize("scale", [1e100, 1e160, 1e300, 7e306])
@pytest.mark.parametrize("stage", TREE_STAGES[4:9])
def test_the_methods_on_huge_numbers_are_right_or_refuse(stage, scale):
    sample = SAMPLES[stage]
    if stage in ("wqds", "wrtds"):
        given = {small: Fraction(scale) * Fraction(w) / 4 for small, w in sample.given.items()}
    else:
        given = wq.DistanceMatrix(sample.given.taxa, sample.given.to_numpy() * scale)
    right = sample.reference(given)
    for candidate, false in [(right, "rejected"), (shifted(right, scale / 100), "accepted")]:
        with suppress(wq.WqtheoryError):
            assert sample.status(candidate, given) != false


@pytest.mark.parametrize("stage", ["neighbor_joining", "upgma", "wqds"])
def test_one_huge_number_excuses_no_error_in_the_others(stage):
    if stage == "wqds":
        given = wq.weighted_quartets("((a,b):1,c,(d,e):1e20);")
    else:
        far = {(x, "e"): 10**20 for x in "abcd"}
        pairs = dict.fromkeys([tuple(pair) for pair in ("ac", "ad", "bc", "bd")], 7) | far
        pairs |= {("a", "b"): 2, ("c", "d"): 2}
        given = wq.DistanceMatrix.from_function("abcde", lambda x, y: pairs[x, y])
    right = SAMPLES[stage].reference(given)
    edge = frozenset("ab") if stage == "upgma" else Split("ab", "cde")
    wrong = type(right)(right.taxa, {**right.edges, edge: 1000})
    with suppress(wq.WqtheoryError):
        assert SAMPLES[stage].status(wrong, given) != "accepted"

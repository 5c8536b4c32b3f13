"""What a verdict says. A reason names a place and gives numbers, and each of them must be right."""

from fractions import Fraction
from math import inf, log

import pytest

import wqtheory as wq
from tests.details.support import error_of
from wqtheory import Conventions, Quartet, QuartetCounts, Triple, TripleCounts, oracle
from wqtheory.oracle.verdicts.differences import tree_difference

SIX = "((a,b):1,(c,d):2,(e,f):3);"
HIDDEN = (
    ", but beside numbers as large as the others rounding could explain that; "
    "try an input with smaller numbers"
)
PLUS_ONE = "another rule for unanimous counts: n out of n + 1, as in MSCquartets"
HALF = "another rule for unanimous counts: n - 1/2 out of n, as in Remark 5.5"


def said(verdict):
    return verdict.status, verdict.reason


@pytest.mark.parametrize(
    ("found", "difference"),
    [
        ("((a,b):1.5,(c,d):2,(e,f):3);", None),
        ("((a,b):1,(c,d):2.75,(e,f):3);", "c,d has length 2.75, not 2 (off by 0.75)"),
        ("((a,b):0,(c,d):2,(e,f):3);", "a,b has length 0, not 1 (off by 1)"),
        ("((a,b):1,c,d,(e,f):3);", "c,d is missing, and should have length 2"),
        (
            "((a,b):2,(c,d):5,(e,f):1);",
            "c,d has length 5, not 2 (off by 3), the worst of 3 edges that differ",
        ),
        (
            "(a,b,(c,d):9,(e,f):3);",
            "a,b is missing, and should have length 1, the worst of 2 edges that differ",
        ),
        (
            "((a,b):1,c,(d,(e,f):3):0.75);",
            "a,b,c has length 0.75, and should not be there, the worst of 2 edges that differ",
        ),
    ],
)
def test_the_worst_edge_is_named_by_its_smaller_side(found, difference):
    expected = difference and f"the edge to {difference}"
    assert tree_difference(wq.parse_tree(found), wq.parse_tree(SIX), 0.5) == expected


def test_an_edge_of_a_rooted_tree_is_named_by_the_taxa_below_it():
    found, right = (wq.parse_rooted_tree(f"((a,b,c,d,e,f,g):{x},h);") for x in (2, 1))
    expected = "the edge to a,b,c,d,e,f and 1 more has length 2, not 1 (off by 1)"
    assert tree_difference(found, right, 0) == expected


@pytest.mark.parametrize(("length", "differs"), [(-13, False), (-13.5, True), (-3, False)])
def test_a_relative_allowance_adds_to_the_tolerance(length, differs):
    found, right = (wq.parse_tree(f"((a,b):{x},c,d);") for x in (length, -8))
    assert bool(tree_difference(found, right, 1, relative=0.5)) == differs
    assert tree_difference(found, wq.parse_tree("(a,b,c,d);"), 2.5, relative=0.5)


@pytest.mark.parametrize(("sign", "shown"), [(1, "inf"), (-1, "-inf")])
def test_a_length_that_no_float_holds(sign, shown):
    huge = wq.Tree("abcd", {wq.Split("ab", "cd"): sign * Fraction(10) ** 400})
    difference = tree_difference(huge, wq.parse_tree("((a,b):1,c,d);"), 1)
    assert difference == f"the edge to a,b has length {shown}, not 1 (off by inf)"


@pytest.mark.parametrize(
    ("candidate", "reason"),
    [
        ("(a,b,c);", "the result lacks the taxa d"),
        ("(a,b,c,d,e);", "the result has taxa that the input has not: e"),
        ("(a,b,c,e);", "the result lacks the taxa d, and has e"),
        ("((a:2,b):5,c,d);", "the edge to a has length 2, not 1 (off by 1)"),
    ],
)
def test_a_tree_that_is_no_possible_output(candidate, reason):
    assert said(oracle.verify_wqds({"a,b|c,d": 5}, candidate)) == ("rejected", reason)


def test_a_length_that_matters_must_be_there():
    assert "length" in oracle.verify_wqds({"a,b|c,d": 5}, "((a,b),c,d);").reason
    for verify in (oracle.verify_quartet_metrization, oracle.verify_triple_metrization):
        assert "length" in verify("((a,b):1,c,d);", "((a,b):1,c,d);").reason
    assert oracle.verify_quartet_rescaling("((a,b):1,c,d);", "((a,b):1,c,d);")
    assert oracle.verify_triple_rescaling("((a,b):2,c,d);", "((a,b):1,c,d);")


@pytest.mark.parametrize(
    ("verify", "given", "candidate", "slip"),
    [
        ("quartet_metrization", "((a,b):1,c,d,e);", "((a:1,b:1):6,c:1,d:1,e:1);", "|M||N| was"),
        ("quartet_metrization", "((a,b):1,c,d,e);", "((a:1,b:1):1,c:1,d:1,e:1);", "the factor"),
        ("quartet_metrization", "((a,b):1,c,d,e);", "((a:1,b:1):4,c:1,d:1,e:1);", "twice too long"),
        ("quartet_metrization", "((a,b):2,c,d,e,f);", "((a:1,b:1):3,c:1,d:1,e:1,f:1);", "half as"),
        ("quartet_rescaling", "((a,b):24,c,d,e,f);", "((a,b):3,c,d,e,f);", "|M||N| was"),
        ("quartet_rescaling", "((a,b):24,c,d,e,f);", "((a,b):16,c,d,e,f);", "twice too long"),
        ("quartet_rescaling", "((a,b):24,c,d,e,f);", "((a,b):4,c,d,e,f);", "half as long"),
        ("quartet_rescaling", "((a,b):-2,c,(d,e):2);", "(a,b,c,(d,e):1);", "clamped to 0"),
        ("triple_rescaling", "((a,b):30,c,d,e,f,g);", "((a,b):15,c,d,e,f,g);", "the descendants"),
        ("triple_rescaling", "((a,b):30,c,d,e,f,g);", "((a,b):30,c,d,e,f,g);", "the factor"),
        ("triple_rescaling", "((a,b):30,c,d,e,f,g);", "((a,b):12,c,d,e,f,g);", "twice too long"),
        ("triple_rescaling", "((a,b):30,c,d,e,f,g);", "((a,b):7,c,d,e,f,g);", None),
        ("wqds", wq.weighted_quartets(SIX), "((a,b):3,(c,d):6,(e,f):9);", "the factor"),
        ("wqds", wq.weighted_quartets(SIX), "((a,b):2,(c,d):4,(e,f):6);", "twice too long"),
        ("wrtds", {"a,b|c": 4}, "((a,b):8,c);", "twice too long"),
        ("wrtds", {"a,b|c": 4}, "((a,b):7,c);", None),
        ("neighbor_joining", [[0, 1, 1], [1, 0, 4], [1, 4, 0]], "(a:0,b:2,c:2);", "clamped to 0"),
        ("neighbor_joining", [[0, 1, 1], [1, 0, 4], [1, 4, 0]], "(a:0,b:2,c:3);", None),
    ],
)
def test_each_slip_in_a_length(verify, given, candidate, slip):
    verdict = getattr(oracle, f"verify_{verify}")(given, candidate)
    assert verdict.status == "rejected"
    assert slip in verdict.slip if slip else verdict.slip is None


@pytest.mark.parametrize(
    ("row", "rules", "exp_x", "slip"),
    [
        ((3, 0, 0, 0), {}, 8 / 3, PLUS_ONE),
        ((3, 0, 0, 0), {"unanimous": "plus_one"}, 4, HALF),
        ((2, 1, 0, 1), {}, 2, "unresolved genes were left out"),
        ((2, 1, 0, 1), {"unresolved": "omit"}, 8 / 5, "unresolved genes were shared out in thirds"),
        ((3, 0, 0, 1), {"unanimous": "refuse"}, 7, None),
    ],
)
def test_each_slip_in_a_convention(row, rules, exp_x, slip):
    x, options = log(exp_x), {"conventions": Conventions(**rules)}
    quartets, triples = QuartetCounts("abcd", [row]), TripleCounts("abc", [row])
    for verdict in [
        oracle.verify_quartet_weights(quartets, {"a,b|c,d": x}, **options),
        oracle.verify_triple_weights(triples, {"a,b|c": x}, **options),
        oracle.verify_wqdc(quartets, f"((a,b):{x},c,d);", **options),
        oracle.verify_recursive_wqdc(quartets, f"((a,b):{x},c,d);", **options),
        oracle.verify_wrtdc(triples, f"((a,b):{x},c);", **options),
    ]:
        assert (verdict.status, verdict.slip) == ("rejected", slip)


def test_too_few_digits_are_a_slip():
    verdict = oracle.verify_wqdc([[2, 1, 0]], "((a,b):0.693,c,d);")
    assert verdict.slip == "too few digits were printed: print more, or give the tolerance 0.0005"
    assert oracle.verify_wqdc([[2, 1, 0]], "((a,b):0.694,c,d);").slip is None


@pytest.mark.parametrize(
    ("rows", "covering"),
    [
        ([(2, 1, 0)] * 5, ""),
        ([(2, 2, 0)] + [(2, 1, 0)] * 4, ", however the 1 tied set of taxa may fall"),
        ([(2, 2, 0)] * 2 + [(2, 1, 0)] * 3, ", however the 2 tied sets of taxa may fall"),
    ],
)
def test_a_rejection_counts_the_ties_that_it_covers(rows, covering):
    verdict = oracle.verify_wqdc(rows, "((a,e):9,b,c,d);")
    assert verdict.reason.startswith(
        f"no legal run gives this tree{covering}. Against one legal run, the edge to a,e has "
        "length 9, and should not be there"
    )


def test_two_taxa_have_one_tree():
    verify = oracle.verify_neighbor_joining
    accepted = verify([[0, 4], [4, 0]], "(a:1,b:3.25);", tolerance=0.25)
    assert said(accepted) == ("accepted", "a legal run gives this tree to within 0.25")
    assert accepted.run == oracle.LegalRun(wq.parse_tree("(a:2,b:2);"), ())
    rejected = verify([[0, 4], [4, 0]], "(a:1,b:4);")
    assert rejected.status == "rejected"
    assert "has length 5, not 4" in rejected.reason
    assert verify([[0, 4e12], [4e12, 0]], "(a:1,b:4e12);", tolerance=0)


def test_an_unknown_method():
    assert error_of(oracle.verify_wqds, {"a,b|c,d": 1}, "", method="upgma") == (
        "the oracle knows the methods 'nj' and 'bme', not 'upgma'"
    )
    assert error_of(oracle.verify_wrtds, {"a,b|c": 1}, "", method="nj") == (
        "the oracle knows only the method 'upgma', not 'nj'"
    )


def test_a_wrong_count():
    genes = ["((a,b),c,(d,e));"] * 2 + ["(a,b,c,d,e);"]
    rows = [[2, 0, 0, 1]] * 3 + [[2, 0, 0, 4], [2, 5, 0, 1]]
    assert said(oracle.verify_quartet_counts(genes, rows)) == (
        "rejected",
        "the count of the unresolved a,c,d,e is 4, not 1 (off by 3); 2 of 5 rows differ",
    )
    assert oracle.verify_triple_counts(["((a,b),c);"], [[1, 0, 2]]).reason == (
        "the count of b,c|a is 2, not 0 (off by 2); 1 of 1 rows differ"
    )


@pytest.mark.parametrize(
    ("found", "slip"),
    [
        ([70_000 % 256, 1, 0, 3], "a counter overflowed"),
        ([70_000 % 65_536, 1, 0, 3], "a counter overflowed"),
        ([70_001, 2, 1, 0], "polytomies were resolved"),
        ([70_001, 2, 0, 1], None),
        ([70_000, 1, 0, 0], None),
        ([1, 70_000, 3, 0], "polytomies were resolved"),
        ([1, 70_000, 0, 3], "the columns are in another order"),
        ([1, 70_000.1, 0, 3], None),
    ],
)
def test_each_slip_in_a_count(found, slip):
    counts = QuartetCounts("abcd", [(70_000, 1, 0, 3)])
    verdict = oracle.verify_composite_counts(counts, [found], group="a")
    assert (verdict.status, verdict.slip) == ("rejected", slip)


@pytest.mark.parametrize(
    ("row", "found", "is_right"),
    [
        ((10**14, 0, 0, 0), [10**14 + 0.125, 0, 0], True),
        ((10**14, 0, 0, 0), [10**14 + 0.25, 0, 0], False),
        ((10**14, 0, 0, 0), [10**14 + 0.125, 0, 0, 0], False),
        ((100.5, 0, 0, 0), [100.5 + 0.9e-9, 0, 0, 0], True),
        ((100.5, 0, 0, 0), [100.5 + 1.1e-9, 0, 0, 0], False),
    ],
)
def test_only_thirds_and_floats_may_be_rounded(row, found, is_right):
    counts = QuartetCounts("abcd", [row])
    assert bool(oracle.verify_composite_counts(counts, [found], group="a")) == is_right


def test_a_wrong_weight():
    counts = QuartetCounts("abcde", {tuple("abcd"): (2, 1, 0), tuple("bcde"): (0, 1, 2)})
    first = {"a,b|c,d": log(2)}

    def reason(weights):
        return oracle.verify_quartet_weights(counts, weights).reason

    start, end = "b,c,d,e, with the counts (0, 1, 2, 0), has", "; 1 of 5 sets differ"
    assert reason(first | {"b,e|c,d": 1}) == (
        f"{start} the weight 1, not 0.6931471806 (off by 0.307){end}"
    )
    assert reason({"b,c|d,e": 1} | first) == f"{start} b,c|d,e, where b,e|c,d is dominant{end}"
    assert reason(first) == f"{start} nothing, where b,e|c,d is dominant{end}"
    assert reason(first | {"a,c|b,d": 0}) == "the set a,b,c,d has two weights"
    assert reason({"a,b|c,z": 0}) == "the result has taxa that the input has not: z"
    assert reason({"a,b|c,d": [1, 2]}) == "the result cannot be read: a weight must be one number"


def test_a_weight_within_the_tolerance_of_0_may_be_on_any_tree():
    def is_right(weight, tolerance):
        weights = {"a,d|b,c": weight}
        return bool(oracle.verify_quartet_weights([[2, 1, 0]], weights, tolerance=tolerance))

    assert [is_right(0.75, 0.75), is_right(0.76, 0.75), is_right(0, 0.69)] == [True, False, False]
    assert oracle.verify_quartet_weights([[1, 1, 1]], {"a,d|b,c": 0}, tolerance=0)


@pytest.mark.parametrize("scale", [1, Fraction(1, 2), 1e301])
@pytest.mark.parametrize("unresolved", ["thirds", "omit"])
def test_the_run_of_accepted_weights_is_what_the_paper_gives(scale, unresolved):
    rows = [(4, 2, 0, 0), (2, 2, 2, 0), (0, 0, 0, 2), (0, 0, 0, 0), (0, 4, 4, 2)]
    rows, rules = [[scale * x for x in row] for row in rows], Conventions(unresolved=unresolved)
    for verify, dominant, counts in [
        (oracle.verify_quartet_weights, wq.paper.dominant_quartets, QuartetCounts("abcde", rows)),
        (oracle.verify_triple_weights, wq.paper.dominant_triples, TripleCounts("abcd", rows[1:])),
    ]:
        for seed in range(3):
            right = dominant(counts, conventions=rules, seed=seed)
            positive = {tree: weight for tree, weight in right.items() if weight}
            assert verify(counts, positive, conventions=rules).run.output == pytest.approx(right)


def test_a_wrong_distance():
    rows = [[0, 2, 7, 7], [2, 0, 7, 8], [7, 7, 0, 2], [7, 10, 2, 0]]
    verdict = oracle.verify_quartet_distances({"a,b|c,d": 5}, rows)
    assert str(verdict) == (
        "rejected: the distance of b,d is 10, not 7 (off by 3); 2 entries differ"
    )
    halves = [[0, 1, 6], [1, 0, 6], [6, 6, 0]]
    assert oracle.verify_triple_distances({"a,b|c": 5}, halves, height=6).slip == (
        "the 2 was forgotten"
    )


@pytest.mark.parametrize(
    ("x", "status"),
    [(2.0029, "accepted"), (2.0031, "undecided"), (2 + 9, "undecided"), (2 + 11, "rejected")],
)
def test_beside_a_huge_distance_only_three_digits_are_sure(x, status):
    far = 2 + 1e12
    rows = [[0, x, far, far], [x, 0, far, far], [far, far, 0, 2], [far, far, 2, 0]]
    verdict = oracle.verify_quartet_distances({Quartet(*"abcd"): 1e12}, rows)
    assert verdict.status == status
    if status == "undecided":
        assert verdict.reason == f"the distance of a,b is {x}, not 2 (off by {x - 2:.3g}){HIDDEN}"


@pytest.mark.parametrize(
    ("x", "status"),
    [(3.0039, "accepted"), (3.0041, "undecided"), (3 + 9, "undecided"), (3 + 11, "rejected")],
)
def test_beside_a_huge_length_only_three_digits_are_sure(x, status):
    verdict = oracle.verify_quartet_rescaling(
        "((a,b):2e12,c,(d,e):6);", f"((a,b):1e12,c,(d,e):{x});"
    )
    assert verdict.status == status
    assert verdict.reason.endswith(HIDDEN) == (status == "undecided")
    assert ("the edge to d,e" in verdict.reason) == (status != "accepted")


@pytest.mark.parametrize(
    ("x", "status"), [(3.0039, "accepted"), (3.0041, "undecided"), (3000, "rejected")]
)
def test_beside_a_huge_weight_only_three_digits_of_a_tree_are_sure(x, status):
    quartets = wq.weighted_quartets("((a,b):1e11,c,(d,e):3);")
    verdict = oracle.verify_wqds(quartets, f"((a,b):1e11,c,(d,e):{x});")
    assert verdict.status == status
    if status == "undecided":
        assert verdict.reason == (
            "against one legal run, the edge to d,e has length 3.0041, not 3 (off by 0.0041)"
            + HIDDEN
        )


@pytest.mark.parametrize("height", [Fraction(5001, 1000), 6, 1000])
@pytest.mark.parametrize(("gap", "is_right"), [(0.0018, True), (0.0022, False)])
def test_the_height_is_the_one_that_fits_best(height, gap, is_right):
    near, far = 2 * (height - 5), 2 * height
    rows = [[0, near, far], [near, 0, far + gap], [far, far + gap, 0]]
    verdict = oracle.verify_triple_distances({Triple(*"abc"): 5}, rows, tolerance=0.001)
    assert bool(verdict) == is_right
    assert is_right or verdict.reason.startswith("the distance of b,c is")
    tree = f"((a:{float(height - 5)},b:{float(height - 5)}):5,c:{height + gap});"
    verdict = oracle.verify_triple_metrization("((a,b):5,c);", tree, tolerance=0.001)
    assert bool(verdict) == is_right
    assert is_right or verdict.reason.startswith("the edge to c has")


def test_a_height_that_is_too_low_or_only_just_enough():
    low = "the height M is 5"
    verdict = oracle.verify_triple_distances({"a,b|c": 5}, [[0, 0, 10], [0, 0, 10], [10, 10, 0]])
    assert verdict.reason.startswith(f"these distances mean that {low}")
    verdict = oracle.verify_triple_metrization("((a,b):5,c);", "((a:0,b:0):5,c:5);")
    assert verdict.reason.startswith(f"in this tree {low}")
    x, y = 1e-9, 10 - 1e-7
    assert oracle.verify_triple_distances({"a,b|c": 5}, [[0, x, y], [x, 0, y], [y, y, 0]])
    assert oracle.verify_triple_metrization("((a,b):5,c);", f"((a:{x},b:{x}):5,c:{y / 2});")


@pytest.mark.parametrize(("gap", "status"), [(1 / 128, "accepted"), (1 / 64, "undecided")])
def test_a_great_height_hides_no_uneven_leaves(gap, status):
    """Half of the gap is set against a thousandth of 1 and the default height, which is 6."""
    x = 2.0**40
    tree = f"((a:{x},b:{x}):5,c:{x + 5 + gap});"
    rows = [[0, x, x + 10], [x, 0, x + 10 + 2 * gap], [x + 10, x + 10 + 2 * gap, 0]]
    on_tree = oracle.verify_triple_metrization("((a,b):5,c);", tree)
    on_rows = oracle.verify_triple_distances({"a,b|c": 5}, rows)
    assert (on_tree.status, on_rows.status) == (status, status)
    if status == "undecided":
        assert on_tree.reason == f"the leaves are not all at one height{HIDDEN}"
        assert on_rows.reason == f"no one height fits all the distances{HIDDEN}"


@pytest.mark.parametrize("tolerance", [-1e-9, inf, "1"])
def test_a_bad_tolerance(tolerance):
    assert error_of(oracle.verify_wqds, {"a,b|c,d": 1}, "", tolerance=tolerance) == (
        f"the tolerance must be a number, 0 or more, not {tolerance!r}"
    )


def test_an_assertion_has_the_name_and_the_reason_of_its_verdict():
    assert oracle.assert_wqds.__name__ == oracle.assert_wqds.__qualname__ == "assert_wqds"
    assert oracle.assert_wqds.__doc__.startswith("`verify_wqds`")
    with pytest.raises(AssertionError, match=r"^rejected: the result lacks the taxa d$"):
        oracle.assert_wqds({"a,b|c,d": 5}, "(a,b,c);")


def test_a_tie_that_the_candidate_leaves_open_falls_as_with_the_seed_0():
    counts = QuartetCounts("abcdef", [(1, 1, 0)] * 15)
    run = oracle.verify_quartet_weights(counts, {}, tolerance=1).run
    assert run.output == pytest.approx(wq.paper.dominant_quartets(counts, seed=0))


@pytest.mark.parametrize("x", [0.0009, 0])
def test_rounding_that_is_not_plain_to_see_leaves_a_verdict_decided(x):
    quartets = wq.weighted_quartets("((a,b):1,c,d,e);")
    assert oracle.verify_wqds(quartets, f"((a,b):1,c,(d,e):{x});", tolerance=0.00095)

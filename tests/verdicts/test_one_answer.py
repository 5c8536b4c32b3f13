"""The verdicts on counts, weights, distances and lengths: their options, reasons and slips."""

from fractions import Fraction
from math import log

import numpy as np
import pytest

import wqtheory as wq
from tests.verdicts.samples import QUARTET_COUNTS, SAMPLES, TRIPLE_COUNTS, shifted
from wqtheory import Quartet, Triple, oracle
from wqtheory.inference import Conventions

OMIT = Conventions(unresolved="omit")
COUNTED = [
    (oracle.verify_quartet_counts, "((a,b):{},c,d);", "((a,c),b,d);", "(a,b,c,d);"),
    (oracle.verify_triple_counts, "((a,b):{},c);", "((a,c),b);", "(a,b,c);"),
]
WEIGHED = [
    (oracle.verify_quartet_weights, "abcd", ["ab|cd", "ac|bd", "ad|bc", "a,b,c,d"]),
    (oracle.verify_triple_weights, "abc", ["ab|c", "ac|b", "bc|a", "a,b,c"]),
]
counted = pytest.mark.parametrize(("verify", "first", "second", "star"), COUNTED)
weighed = pytest.mark.parametrize(("verify", "taxa", "trees"), WEIGHED)


@counted
def test_the_conventions_decide_what_is_counted(verify, first, second, star):
    genes = [first.format(0)]
    assert verify(genes, [[1, 0, 0, 0]]).reason == "every count is right"
    assert verify(genes, [[0, 0, 0, 1]], conventions="mscquartets")
    assert not verify(genes, [[1, 0, 0, 0]], conventions="mscquartets")


@counted
def test_the_conventions_decide_what_rows_of_three_hold(verify, first, second, star):
    genes, thirds, omitted = [second, star], [[1 / 3, 4 / 3, 1 / 3]], [[0, 1, 0]]
    assert [bool(verify(genes, rows)) for rows in (thirds, omitted)] == [True, False]
    assert [bool(verify(genes, x, conventions=OMIT)) for x in (thirds, omitted)] == [False, True]


@counted
def test_whole_counts_are_exact_and_thirds_may_be_rounded(verify, first, second, star):
    assert not verify([second], [[0, 1 + 1e-15, 0, 0]])
    assert verify([second] * 3, [[0, 3 + 2.9e-11, 0]])
    assert not verify([second] * 3, [[0, 3 + 3.1e-11, 0]])
    assert verify([second], [["0", "1", "0", "0"]])


@counted
@pytest.mark.parametrize(
    ("row", "slip"),
    [
        ([0, 44, 0, 2], "a counter overflowed"),
        ([1, 301, 0, 0], "polytomies were resolved"),
        ([300, 0, 0, 2], "the columns are in another order"),
        ([0, 300, 0, 0], None),
        ([0, 301, 0, 1], None),
        ([300.001, 0, 0, 2], None),
    ],
)
def test_slips_in_counting(verify, first, second, star, row, slip):
    verdict = verify([second] * 300 + [star] * 2, [row])
    assert (verdict.status, verdict.slip) == ("rejected", slip)


def test_the_reason_names_the_first_wrong_count():
    wrong = QUARTET_COUNTS.to_numpy()
    wrong[2, 3] += 2
    wrong[4, :2] += 1
    assert SAMPLES["quartet_counts"].verdict(wrong).reason == (
        "the count of the unresolved Homo,t1,t2,x is 3, not 1 (off by 2); 2 of 5 rows differ"
    )
    verdict = oracle.verify_triple_counts(["((a,c),b);"], [[0, 2, 0, 0]])
    assert str(verdict) == "rejected: the count of a,c|b is 2, not 1 (off by 1); 1 of 1 rows differ"
    assert oracle.verify_triple_counts(["((a,c),b);"] * 2, [[1, 1, 0, 0]]).slip is None


def test_the_options_of_composite_counts():
    counts = {("a", "b", "c", "de"): (5, 1, 0, 3), ("a", "b", "c", "d"): (3, 0, 2, 0)}
    counts[("a", "b", "c", "e")] = (70_000, 0, 0, 0)

    def verdict(taxon, row, **options):
        return oracle.verify_composite_counts(counts, {("a", "b", "c", taxon): row}, **options)

    group = ["d", "de", "e"]
    assert verdict("d", (70_008, 1, 2, 3), group=group)
    assert verdict("y", (70_008, 1, 2, 3), group=group, name="y")
    assert not verdict("d", (70_008, 1, 2, 3), group=group, name="y")
    assert verdict("d", (70_009, 2, 3), group=group)
    assert verdict("d", (70_008, 1, 2), group=group, conventions=OMIT)
    assert verdict("d", (70_008 - 2**16, 1, 2, 3), group=group).slip == "a counter overflowed"
    assert oracle.verify_composite_counts(counts, counts, group="de")  # one taxon, not d and e
    for bad in (None, [["d"]], "f", []):
        with pytest.raises(wq.WqtheoryError, match=r"taxa|taxon"):
            oracle.verify_composite_counts(counts, counts, group=bad)


@pytest.mark.parametrize("count", [0.5, Fraction(1, 2)])
def test_counts_that_are_not_whole_may_be_rounded(count):
    counts = wq.QuartetCounts("abcd", [(count, 0, 0)])
    for error, status in [(0.49e-11, "accepted"), (0.51e-11, "rejected")]:
        verdict = oracle.verify_composite_counts(counts, [[0.5 + error, 0, 0, 0]], group="a")
        assert verdict.status == status


@weighed
@pytest.mark.parametrize(
    ("row", "conventions", "weight", "slip"),
    [
        ((3, 0, 0, 0), "paper", log(4), "n - 1/2 out of n, as in Remark 5.5"),
        ((3, 0, 0, 0), "mscquartets", log(8 / 3), "n out of n + 1, as in MSCquartets"),
        ((4, 1, 1, 3), "paper", log(3 / 2), "unresolved genes were shared out in thirds"),
        ((4, 1, 1, 3), OMIT, log(2), "unresolved genes were left out"),
    ],
)
def test_the_conventions_decide_the_weight(verify, taxa, trees, row, conventions, weight, slip):
    assert verify({taxa: row}, {trees[0]: weight}, conventions=conventions)
    other = "paper" if conventions != "paper" else OMIT if row[3] else "mscquartets"
    verdict = verify({taxa: row}, {trees[0]: weight}, conventions=other)
    assert (verdict.status, verdict.slip.endswith(slip)) == ("rejected", True)
    assert verify({taxa: row}, {trees[0]: 5}, conventions=other).slip is None


@weighed
def test_conventions_that_refuse_the_input(verify, taxa, trees):
    refuse = Conventions(unanimous="refuse")
    with pytest.raises(wq.WqtheoryError, match="all 3 genes agree"):
        verify({taxa: (3, 0, 0)}, None, conventions=refuse)
    assert verify({taxa: (3, 0, 0, 3)}, {}, conventions=refuse).slip is None


@weighed
@pytest.mark.parametrize("second", [0, 1, 3])
def test_a_set_with_two_weights_is_rejected(verify, taxa, trees, second):
    for weight in (0, log(2)):
        verdict = verify({taxa: (4, 1, 1)}, [(trees[second], weight), (trees[0], log(2))])
        assert verdict.reason == f"the set {','.join(taxa)} has two weights"


@weighed
@pytest.mark.parametrize("one", [1, Fraction(3, 2)])
def test_either_tree_of_a_tie_will_do_and_is_in_the_run(verify, taxa, trees, one):
    counts, weight = {taxa: (0, one, one)}, log(4 / 3)
    verdicts = [verify(counts, {tree: weight + 1e-7}) for tree in trees]
    assert [bool(verdict) for verdict in verdicts] == [False, True, True, False]
    for tree, verdict in zip(trees[1:3], verdicts[1:3], strict=True):
        ((taken, legal),) = verdict.run.output.items()
        assert (str(taken).replace(",", ""), legal) == (tree, pytest.approx(weight, abs=1e-12))


@weighed
def test_the_unresolved_tree_is_never_dominant(verify, taxa, trees):
    assert not verify({taxa: (3, 0, 0, 3)}, {trees[3]: log(2)})


@weighed
@pytest.mark.parametrize("one", [1, Fraction(1, 2)])
def test_a_set_without_weight_may_have_any_tree_or_none(verify, taxa, trees, one):
    for row, conventions, output in [
        ((one, one, one, 0), "paper", [trees[3]]),
        ((0, 0, 0, one), "paper", [trees[3]]),
        ((0, 0, 0, one), OMIT, []),
        ((0, 0, 0, 0), "paper", []),
    ]:
        for candidate in [{}, *({tree: -1e-6} for tree in trees)]:
            run = verify({taxa: row}, candidate, conventions=conventions).run
            assert {str(tree): x for tree, x in run.output.items()} == dict.fromkeys(output, 0)
        for tree in trees:
            assert not verify({taxa: row}, {tree: -1.01e-6}, conventions=conventions)


@weighed
def test_a_weight_below_the_tolerance_may_be_left_out(verify, taxa, trees):
    counts, weight = {taxa: (1, 1, 4)}, log(2)
    for candidate in ({}, {trees[0]: 0.5}):
        (taken,) = verify(counts, candidate, tolerance=0.7).run.output
        assert str(taken).replace(",", "") == trees[2]
        assert not verify(counts, candidate, tolerance=0.69)
    assert not verify(counts, {trees[0]: 0.71}, tolerance=0.7)
    assert not verify(counts, {trees[2]: -0.1}, tolerance=0.7)
    assert verify(counts, {trees[2]: weight * (1 + 0.9e-11)}, tolerance=0)
    assert not verify(counts, {trees[2]: weight * (1 + 1.1e-11)}, tolerance=0)


def test_the_reason_names_the_first_wrong_set():
    counts = {"abce": (1, 4, 1), "bcde": (4, 1, 1)}

    def reason(candidate):
        return oracle.verify_quartet_weights(counts, candidate).reason

    start, right = "a,b,c,e, with the counts (1, 4, 1, 0), has ", {"bc|de": log(2)}
    assert reason({}) == start + "nothing, where a,c|b,e is dominant; 2 of 5 sets differ"
    assert reason({"ab|ce": 1} | right) == (
        start + "a,b|c,e, where a,c|b,e is dominant; 1 of 5 sets differ"
    )
    assert reason(right | {"ac|be": 1}) == (
        start + "the weight 1, not 0.6931471806 (off by 0.307); 1 of 5 sets differ"
    )
    assert reason(right | {"ac|be": log(2)}) == "every weight is right"


@pytest.mark.parametrize("counts", [QUARTET_COUNTS, TRIPLE_COUNTS])
@pytest.mark.parametrize("scale", [Fraction(7, 3), 1.5, 8e306])
def test_weights_from_counts_that_are_not_whole(counts, scale):
    sample = SAMPLES["quartet_weights" if counts is QUARTET_COUNTS else "triple_weights"]
    scaled = type(counts)(counts.taxa, [[n * scale for n in row] for row in counts.values()])
    right = sample.reference(scaled)
    assert sample.status(right, scaled) == "accepted"
    assert sample.status(shifted(right, 1e-5), scaled) == "rejected"


def test_the_slip_in_the_weights_is_sought_with_the_tolerance():
    assert oracle.verify_quartet_weights({"abcd": (3, 0, 0)}, {"ab|cd": 1}, tolerance=0.02).slip


@pytest.mark.parametrize("stage", ["quartet_distances", "triple_distances"])
def test_further_taxa(stage):
    sample = SAMPLES[stage]
    right = sample.right(taxa=["out"])
    assert sample.verdict(right).reason == "the result has taxa that the input has not: out"
    for taxa in ("out", ["out", "x"], iter(["out"])):
        assert sample.verdict(right, taxa=taxa).reason == "every distance is right"
    assert sample.verdict(sample.right(), taxa="out").reason == "the result lacks the taxa out"
    for taxa in (None, 3, [3], [["out"]], [""]):
        with pytest.raises(wq.WqtheoryError, match="name"):
            sample.verdict(right, taxa=taxa)


def test_further_taxa_with_any_height():
    sample = SAMPLES["triple_distances"]
    assert sample.verdict(sample.right(taxa="out"), taxa=iter(["out"]), height=None)
    assert oracle.verify_triple_distances({}, [[0]], taxa="a")
    assert oracle.verify_triple_distances({}, [[0, 9], [9, 0]], taxa="ab")


def test_an_error_of_exactly_the_tolerance_passes():
    assert oracle.verify_quartet_rescaling("(a,b,c,d);", "((a,b):0.5,c,d);", tolerance=0.5)
    assert oracle.verify_triple_distances({}, [[0.5]], taxa="a", tolerance=0.5)
    assert oracle.verify_quartet_weights({"abcd": (1, 1, 1)}, {"ab|cd": 0.5}, tolerance=0.5)
    assert oracle.verify_quartet_weights({"abcd": (0, 0, 0)}, {}, tolerance=0)


def test_a_wide_tolerance_is_not_taken_for_rounding():
    assert on_three(3, 15, 15, tolerance=1.1)
    assert tree_on_three(3, 4, 10, tolerance=1.1)


def test_the_reason_names_the_worst_distance():
    wrong = [[0, 2, 7, 7], [2, 0, 7.5, 7], [7, 7, 0, 2], [7, 9, 2, 0]]
    assert str(oracle.verify_quartet_distances({"ab|cd": 5}, wrong)) == (
        "rejected: the distance of b,d is 9, not 7 (off by 2); 2 entries differ"
    )


def test_the_forgotten_2_is_recognised_within_the_tolerance():
    for error, slip in [(0.09, "the 2 was forgotten"), (0.11, None)]:
        without = [[0, error, 5, 5], [0, 0, 5, 5], [5, 5, 0, 0], [5, 5, 0, 0]]
        assert oracle.verify_quartet_distances({"ab|cd": 5}, without, tolerance=0.1).slip == slip
        halved = [[0, 5 + error, 10], [5, 0, 10], [10, 10, 0]]
        verdict = oracle.verify_triple_distances({"ab|c": 5}, halved, height=10, tolerance=0.1)
        assert verdict.slip == slip


with_a_height = pytest.mark.parametrize(
    "sample", [SAMPLES["triple_distances"], SAMPLES["triple_metrization"]], ids=lambda s: s.stage
)


@with_a_height
@pytest.mark.parametrize("height", [None, 18.0001, 18.5, 50, 1e9])
def test_any_legal_height_will_do_unless_one_is_given(sample, height):
    """The deepest node is that of t1 and t10, at 6 * 3."""
    right = sample.right(height=height)
    assert sample.verdict(right, height=None).run.output.isclose(right)
    assert sample.status(right, height=51) == "rejected"


@with_a_height
@pytest.mark.parametrize("height", [18, -1, "50", np.nan, np.inf])
def test_an_illegal_height_is_an_error(sample, height):
    with pytest.raises(wq.WqtheoryError, match="height"):
        sample.verdict(sample.right(), height=height)


def on_three(ab, ac, bc, **options):
    """For the triple ab|c with weight 5."""
    rows = [[0, ab, ac], [ab, 0, bc], [ac, bc, 0]]
    return oracle.verify_triple_distances({Triple(*"abc"): 5}, rows, **options)


def tree_on_three(a, b, c, **options):
    candidate = f"((a:{a},b:{b}):5,c:{c});"
    return oracle.verify_triple_metrization("((a,b):5,c);", candidate, **options)


@pytest.mark.parametrize(
    ("verdict", "right"), [(on_three, (4, 14, 14)), (tree_on_three, (4, 4, 9))]
)
@pytest.mark.parametrize("signs", [(1, -1, -1), (-1, 1, -1), (-1, 1, 1)])
def test_a_chosen_height_keeps_the_whole_tolerance(verdict, right, signs):
    for error, status in [(0.099, "accepted"), (0.101, "rejected")]:
        numbers = (x + sign * error for x, sign in zip(right, signs, strict=True))
        assert verdict(*numbers, tolerance=0.1).status == status


def test_a_chosen_height_blames_the_odd_one():
    assert on_three(5, 14, 14).reason.startswith("the distance of a,b is 5, not 4 (off by 1); 2 ")
    assert tree_on_three(3, 4, 9).reason == "the edge to a has length 3, not 4 (off by 1)"


def test_a_chosen_height_must_be_legal():
    assert on_three(0, 10, 10).reason.startswith("these distances mean that the height")
    assert tree_on_three(0, 0, 5).reason.startswith("in this tree the height")
    assert on_three(1e-9, 10 - 5e-7, 10 - 5e-7)
    assert tree_on_three(1e-9, 1e-9, 5 - 5e-7)
    assert oracle.verify_triple_metrization("a;", "a;")
    assert oracle.verify_triple_metrization("(a,b);", "(a:7,b:7);")


@pytest.mark.parametrize("stage", [s for s in SAMPLES if s.endswith(("metrization", "rescaling"))])
def test_pendant_lengths_may_be_left_out_only_where_they_say_nothing(stage):
    sample = SAMPLES[stage]
    right = sample.right()
    bare = type(right)(right.taxa, right.internal_lengths)
    reason = sample.verdict(bare).reason
    assert reason.endswith("every length is right" if "rescaling" in stage else "has no length")
    pendant = next(edge for edge in right.edges if edge not in right.internal_lengths)
    longer = type(right)(right.taxa, {**right.edges, pendant: right.edges[pendant] + 1})
    assert sample.status(longer) == "rejected"
    assert sample.verdict(right.topology()).reason.endswith("has no length")
    with pytest.raises(wq.WqtheoryError, match="has no length"):
        sample.verdict(right, sample.given.topology())


OF_TWO = ", the worst of 2 edges that differ"
SIX = "(((a:1,b:1):{},c:1):{},d:1,e:1,f:1);"


@pytest.mark.parametrize(
    ("stage", "given", "found", "slip"),
    [
        ("quartet_metrization", (1, 1), (8, 9), "|M||N| was used for (|M|-1)(|N|-1)"),
        ("quartet_metrization", (1, 1), (1, 1), "the factor of each edge was left out"),
        (
            "quartet_metrization",
            (1, 1),
            (6, 8),
            "a 2 was forgotten: the lengths are twice too long",
        ),
        (
            "quartet_metrization",
            (1, 1),
            (1.5, 2),
            "a 2 was forgotten: the lengths are half as long",
        ),
        ("quartet_metrization", (1, 1), (3, 5), None),
        ("quartet_rescaling", (24, 36), (3, 4), "|M||N| was used for (|M|-1)(|N|-1)"),
        (
            "quartet_rescaling",
            (24, 36),
            (16, 18),
            "a 2 was forgotten: the lengths are twice too long",
        ),
        (
            "quartet_rescaling",
            (24, 36),
            (4, 4.5),
            "a 2 was forgotten: the lengths are half as long",
        ),
        ("quartet_rescaling", (-3, 2), (0, 0.5), "negative lengths were clamped to 0"),
        ("triple_rescaling", (4, 6), (2, 2), "the descendants were counted in place of n(v)"),
        ("triple_rescaling", (4, 6), (4, 6), "the factor of each edge was left out"),
        ("triple_rescaling", (4, 6), (0.5, 1), "a 2 was forgotten: the lengths are half as long"),
    ],
)
def test_slips_in_the_factors(stage, given, found, slip):
    verdict = getattr(oracle, f"verify_{stage}")(SIX.format(*given), SIX.format(*found))
    assert (verdict.status, verdict.slip) == ("rejected", slip)


def test_a_slip_in_the_triple_metrization():
    verdict = oracle.verify_triple_metrization("((a,b):5,c);", "((a:4,b:4):10,c:9);", height=9)
    assert verdict.slip == "the descendants were counted in place of n(v)"
    verdict = oracle.verify_triple_metrization("((a,b):5,c);", "((a:4,b:4):2.5,c:9);", height=9)
    assert verdict.slip == "a 2 was forgotten: the lengths are half as long"


@pytest.mark.parametrize(
    ("candidate", "reason"),
    [
        ("(((a,b):1,c):2.5,d,e,f);", "a,b,c has length 2.5, not 2 (off by 0.5)"),
        ("(((a,b):4,c):3,d,e,f);", "a,b has length 4, not 1 (off by 3)" + OF_TWO),
        ("(((a,b):2,c):5,d,e,f);", "a,b,c has length 5, not 2 (off by 3)" + OF_TWO),
        ("((a,b,c):9,d,e,f);", "a,b is missing, and should have length 1" + OF_TWO),
        ("((a,b,c):2,d,(e,f):0.5);", "e,f has length 0.5, and should not be there" + OF_TWO),
    ],
)
def test_the_reason_names_the_worst_edge_by_its_smaller_side(candidate, reason):
    verdict = oracle.verify_quartet_rescaling(SIX.format(3, 8), candidate)
    assert verdict.reason == f"the edge to {reason}"


def test_an_edge_of_a_rooted_tree_is_named_by_the_taxa_below_it():
    verdict = oracle.verify_triple_rescaling("((a,b,c,d,e,f,g):1,h);", "((a,b,c,d,e,f,g):3,h);")
    assert verdict.reason == "the edge to a,b,c,d,e,f and 1 more has length 3, not 1 (off by 2)"


def test_an_edge_that_a_tree_lacks_has_length_0():
    assert oracle.verify_quartet_rescaling("((a,b):1e-6,c,d);", "((a,c):1e-6,b,d);")
    assert not oracle.verify_quartet_rescaling("((a,b):1.1e-6,c,d);", "(a,b,c,d);")
    assert not oracle.verify_quartet_rescaling("(a,b,c,d);", "((a,b):1.1e-6,c,d);")


def test_a_rooted_stage_takes_no_unrooted_tree():
    sample = SAMPLES["triple_rescaling"]
    assert "expected a RootedTree" in sample.verdict(sample.right().unroot()).reason
    with pytest.raises(wq.WqtheoryError, match="expected a RootedTree"):
        sample.verdict(sample.right(), sample.given.unroot())


def test_an_undecided_verdict_fails_the_assertion():
    with pytest.raises(AssertionError, match=r"^undecided: "):
        oracle.assert_triple_distances({Triple(*"abc"): 5}, 1e300 * (1 - np.eye(3)))
    assert oracle.assert_quartet_distances({Quartet(*"abcd"): 0}, 2 * (1 - np.eye(4)))

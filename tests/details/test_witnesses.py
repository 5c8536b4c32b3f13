"""A witness on four or five taxa, where every number can be worked out by hand."""

from fractions import Fraction
from math import log

import numpy as np
import pytest

from tests.details.support import error_of
from wqtheory import Conventions, Quartet, QuartetCounts, Triple, TripleCounts, oracle
from wqtheory.oracle.verdicts import chosen
from wqtheory.oracle.verdicts.witnesses import printing_error, witness_in

W = log(4 / 3)  # the weight of the counts 1, 1, 0
TIED, TREE = QuartetCounts("abcd", [(1, 1, 0)]), f"((a,c):{W},b,d);"
TIED_TRIPLE, ROOTED = TripleCounts("abc", [(1, 1, 0)]), f"((a,c):{W},b);"
AC_BD = Quartet(*"acbd")
NO_RUN = "no legal run has the distances of the witness: "


def distances(ab, ac, ad):
    return 2 * (1 - np.eye(4)) + [
        [0, ab, ac, ad],
        [ab, 0, ad, ac],
        [ac, ad, 0, ab],
        [ad, ac, ab, 0],
    ]


def reason(witness, counts=TIED, tree=TREE, **options):
    return oracle.verify_wqdc(counts, tree, witness=witness, **options).reason


def rooted_reason(witness, **options):
    return oracle.verify_wrtdc(TIED_TRIPLE, ROOTED, witness=witness, **options).reason


AGREES = "a legal run that agrees with the witness gives this tree to within "


@pytest.mark.parametrize(
    ("numbers", "errors"),
    [
        ([1.5, 20, 0], [5e-4, 5e-4, 0]),
        ([1.2345, -0.5], [5e-5, 5e-5]),
        ([1.23456, 123.456], [5e-6, 5e-4]),
        ([12345.6, 1e-120, 1e120], [5e-2, 0, 0]),
        ([1234.123456789], [5e-10]),
        ([1.23456789012], [5e-12]),
        ([1.234567890123], [0]),
        ([1234.1234567891], [0]),
        ([np.nan, 1e-100, 1e100], [0, 0, 0]),
    ],
)
def test_the_error_of_printing_is_half_of_the_last_digit(numbers, errors):
    assert printing_error(np.array(numbers)) == pytest.approx(errors, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("witness", "said"),
    [
        (distances(W, 0, W), AGREES),
        (distances(W, 0, W).round(3), AGREES),
        (distances(W, 0, W + 0.9e-6), AGREES),
        (distances(W, 0, W - 0.9e-6), AGREES),
        (distances(W, 0, W + 1.1e-6), NO_RUN),
        (distances(W, 0, W - 1.1e-6), NO_RUN),
        (distances(0, W, W), "no legal run that agrees with the witness gives this tree. Against"),
        (distances(W / 2, W / 2, W), f"{NO_RUN}each is within the range that the ties allow"),
        (distances(W, 0, np.inf), "the witness has a distance that is not a finite number"),
        (np.zeros((3, 3)), "the witness has 3 rows, and should have 4"),
        ({("a", "b"): 1}, "the witness lacks the taxa c,d"),
        (
            {(x, y): 1 for x in "abcdz" for y in "abcdz"},
            "the witness has taxa that the input has not: z",
        ),
        ("a,b|c,z", "the witness has taxa that the input has not: z"),
        ("a,c|b,d a,d|b,c", "the witness has a,d|b,c, which is not dominant (1 of its 2 are not)"),
        ("a,b,c,d", "the witness has a,b,c,d, which is not dominant (1 of its 1 are not)"),
        ("a,b|c,d a,c|b,d", "the witness has a,b|c,d, and also another tree on the same taxa"),
        ("a,c|b,d:0.288", AGREES),
        ([(AC_BD, W + 0.9e-6)], AGREES),
        ([(AC_BD, W + 1.1e-6)], "the witness gives a,c|b,d the weight"),
        (
            "a,c|b,d\na,c|b,d:0.287",
            "the witness gives a,c|b,d the weight 0.287, not 0.2876820725 (off by 0.000682); "
            "1 of its 2 weights differ",
        ),
        ([frozenset({("a", "c"), ("b", "d")})], AGREES),
        ({(0, 2, 1, 3): W}, AGREES),
    ],
)
def test_each_answer_to_a_witness(witness, said):
    assert reason(witness).startswith(said)


def test_a_wrong_distance_is_set_against_the_nearest_legal_one():
    assert reason(distances(W, 0, 1)) == (
        f"{NO_RUN}that of a,d is 3, not 2.287682072 (off by 0.712)"
    )
    for ab, nearest in [(1, "3, not 2.287682072 (off by 0.712)"), (-1, "1, not 2 (off by 1)")]:
        assert reason(distances(ab, 0, W)) == (
            f"{NO_RUN}that of a,b is {nearest}, the nearest that its ties allow"
        )


@pytest.mark.parametrize("height", [W + 0.25, 50])
def test_a_rooted_witness_may_have_any_legal_height(height):
    def matrix(ac, bc=0):
        return 2 * (height * (1 - np.eye(3)) - [[0, 0, ac], [0, 0, bc], [ac, bc, 0]])

    assert rooted_reason(matrix(W)).startswith(AGREES)
    assert rooted_reason(matrix(W, 1.4e-6)).startswith(AGREES)
    assert rooted_reason(matrix(W, 1.6e-6)).startswith(NO_RUN)
    assert rooted_reason(matrix(W, 0.15)) == (
        f"{NO_RUN}that of b,c is {2 * height - 0.3:.10g}, not {2 * height - 0.1:.10g} (off by 0.2)"
    )
    assert rooted_reason(matrix(height)).endswith("is not positive: its height is too low")
    assert rooted_reason({(0, 2, 1): W}).startswith(AGREES)
    assert rooted_reason("b,c|a").startswith("the witness has b,c|a, which is not dominant")


@pytest.mark.parametrize("scale", [1, 1.0, Fraction(1)])
@pytest.mark.parametrize(
    ("row", "rules", "exp_x"),
    [
        ((1, 5, 2, 0), {}, 16 / 9),
        ((1, 5, 2, 3), {}, 22 / 15),
        ((1, 5, 2, 3), {"unresolved": "omit"}, 16 / 9),
        ((0, 3, 0, 0), {}, 4),
        ((0, 3, 0, 0), {"unanimous": "plus_one"}, 8 / 3),
    ],
)
def test_the_weight_of_a_set_without_a_tie(scale, row, rules, exp_x):
    counts, x = QuartetCounts("abcd", [[scale * n for n in row]]), log(exp_x)
    options = {"counts": counts, "tree": f"((a,c):{x},b,d);", "conventions": Conventions(**rules)}
    assert reason([(AC_BD, x + 0.0009)], tolerance=0.001, **options).startswith(AGREES)
    assert reason([(AC_BD, x + 0.0011)], tolerance=0.001, **options).startswith("the witness")
    assert reason([(AC_BD, x + 1e-12)], tolerance=0, **options).startswith(AGREES)
    assert "not dominant" in reason("a,d|b,c", **options)
    assert "not dominant" in reason("a,b,c,d", **options)


@pytest.mark.parametrize("row", [(2, 2, 2), (0, 0, 0)])
@pytest.mark.parametrize("witness", ["a,b,c,d:0", "a,d|b,c:0"])
def test_any_tree_is_dominant_where_all_are_tied(row, witness):
    assert reason(witness, QuartetCounts("abcd", [row]), "(a,b,c,d);").startswith(AGREES)


@pytest.mark.parametrize(("size", "noun"), [(4, "quartets"), (3, "triples")])
def test_a_witness_of_neither_kind(size, noun):
    assert error_of(witness_in, 5, "abcd", size) == (
        f"a witness is a distance matrix or the chosen {noun}, and this int is neither: "
        "expected a matrix of distances, which this int is not"
    )


@pytest.mark.parametrize("form", [list, tuple, np.array])
def test_five_rows_of_five_numbers_are_a_matrix(form):
    rows = [[(i + j) % 5 for j in range(5)] for i in range(5)]
    assert witness_in(form(list(map(form, rows))), "abcde", 4).tolist() == rows


@pytest.mark.parametrize("at_a_time", [1, 2, 100])
@pytest.mark.parametrize(
    ("size", "lines", "trees", "columns"),
    [
        (
            4,
            ["d,a|c,b:2.5", "# none", "'a',c|b,d", "((a,b),(c,d)); 3", "a,b,c,d:0", "'a',b,c,d:1"],
            ["a,d|b,c", "a,c|b,d", "a,b|c,d", "a,b,c,d", "a,b,c,d"],
            [2, 1, 0, 3, 3],
        ),
        (
            3,
            ["c,b|a:2.5", "# none", "'a',c|b", "((a,b),c); 3", "a,b,c:0", "'a',b,c:1"],
            ["b,c|a", "a,c|b", "a,b|c", "a,b,c", "a,b,c"],
            [2, 1, 0, 3, 3],
        ),
    ],
)
def test_lines_in_mixed_notations(monkeypatch, at_a_time, size, lines, trees, columns):
    monkeypatch.setattr(chosen, "_LINES_AT_A_TIME", at_a_time)
    found = witness_in("\n".join(lines), "abcd", size)
    sets, found_columns = found.sets_and_columns("abcd")
    read = zip(map(found.shown, range(5)), found_columns, map(str, found.weights), strict=True)
    weights = ["2.5", "nan", "3.0", "0.0", "1.0"]
    assert sorted(read) == sorted(zip(trees, columns, weights, strict=True))
    assert sets.tolist() == [list(range(size))] * 5


@pytest.mark.parametrize("kind", [Quartet, Triple])
def test_a_star_among_the_trees(kind):
    size = 4 if kind is Quartet else 3
    trees = [kind(*"abcd"[:size], resolved=False), kind(*"cabd"[:size])]
    found = witness_in(trees, "abcd", size)
    assert [found.shown(0), found.shown(1)] == list(map(str, trees))
    assert found.sets_and_columns("abcd")[1].tolist() == [3, 1]


@pytest.mark.parametrize("text", ["a,b|c,d\na,b|c,a", "a,b|c,d\na,b|c", "a,b|c,d\na,b|c,d:x"])
def test_a_bad_line_is_placed_in_its_file(tmp_path, text):
    (path := tmp_path / "witness.txt").write_text(text)
    said = error_of(witness_in, path, "abcd", 4)
    assert "witness.txt" in said
    assert "line 2" in said


@pytest.mark.parametrize("own", [["Homo sapiens", "Pan paniscus"], ["Homo sapie", "Pan paniscus"]])
def test_long_names_may_be_whole_or_cut(own):
    found = witness_in({tuple(own): 3}, ["Homo sapiens", "Pan paniscus"], 4)
    assert found.tolist() == [[0, 3], [3, 0]]


def test_a_mapping_of_one_quartet_is_no_matrix():
    assert reason({"a,c|b,d": W}).startswith(AGREES)

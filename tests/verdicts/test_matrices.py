"""Distance matrices in each form, as candidates and as inputs."""

import io
from fractions import Fraction
from itertools import combinations, product
from types import SimpleNamespace

import dendropy
import numpy as np
import pandas as pd
import pytest
import skbio
from Bio.Phylo.TreeConstruction import DistanceMatrix as BioMatrix

import wqtheory as wq
from tests.verdicts.samples import DISTANCES, SAMPLES, TAXA, renamed
from wqtheory import oracle
from wqtheory.formats import to_phylip
from wqtheory.oracle.verdicts.inputs import input_distances

ORDER = [3, 0, 4, 2, 1]


def frame(d):
    return pd.DataFrame(d.to_numpy(), d.taxa, d.taxa).iloc[ORDER, ORDER]


def long_form(d):
    return [(y, x, float(d[x, y])) for x, y in combinations(d.taxa, 2)]


def biopython(d):
    rows = frame(d).to_numpy().tolist()
    return BioMatrix(list(frame(d)), [row[: i + 1] for i, row in enumerate(rows)])


def of_dendropy(d):
    return dendropy.PhylogeneticDistanceMatrix.from_csv(io.StringIO(frame(d).to_csv()))


class Own(list):
    """Rows with their names beside them, as a user's own class might hold them."""

    def __init__(self, d, attribute):
        super().__init__(frame(d).to_numpy().tolist())
        setattr(self, attribute, np.array(frame(d).index, dtype=str))


class Columns:
    """What Polars' data frame offers."""

    def __init__(self, d):
        self.frame, self.columns, self.shape = frame(d), list(frame(d)), frame(d).shape

    def __getitem__(self, title):
        return self.frame[title].tolist()


class Arrow(Columns):
    def __init__(self, d):
        super().__init__(d)
        self.schema, self.columns = SimpleNamespace(names=self.columns), None


NAMED = {
    "data frame": frame,
    "axes in different orders": lambda d: frame(d).iloc[:, ::-1],
    "titles only": lambda d: frame(d).reset_index(drop=True),
    "index only": lambda d: frame(d).set_axis(range(5), axis=1),
    "titles, and sorted rows": lambda d: frame(d).sort_index().reset_index(drop=True),
    "index, and sorted columns": lambda d: frame(d).sort_index(axis=1).set_axis(range(5), axis=1),
    "names in the first column": lambda d: frame(d).iloc[::-1].reset_index(),
    "names in the last column": lambda d: (
        frame(d).assign(name=list(frame(d))).reset_index(drop=True)
    ),
    "stacked series": lambda d: frame(d).stack(),
    "stacked frame": lambda d: frame(d).stack().to_frame("distance"),
    "long frame": lambda d: pd.DataFrame(long_form(d), columns=["from", "to", "d"]),
    "long rows": long_form,
    "long generator": lambda d: iter(long_form(d)),
    "pairs": lambda d: [((x, y), value) for x, y, value in long_form(d)],
    "by pair": lambda d: {(x, y): value for x, y, value in long_form(d)},
    "by set": lambda d: {frozenset((x, y)): value for x, y, value in long_form(d)},
    "nested": lambda d: frame(d).to_dict(),
    "nested triangle": lambda d: {x: {y: d[x, y] for y in d.taxa if y < x} for x in d.taxa},
    "rows by name": lambda d: {x: row.tolist() for x, row in frame(d).iterrows()},
    "rows after their names": lambda d: [[x, *row] for x, row in frame(d).iterrows()],
    "object array": lambda d: frame(d).reset_index().to_numpy(),
    "list of series": lambda d: [row for _, row in frame(d).iloc[::-1].iterrows()],
    "records": lambda d: frame(d).to_dict("records"),
    "structured array": lambda d: frame(d).to_records(index=False),
    "Polars": Columns,
    "Arrow": Arrow,
    "xarray": lambda d: SimpleNamespace(coords={}, to_pandas=lambda: frame(d)),
    "scikit-bio": lambda d: skbio.DistanceMatrix(frame(d).to_numpy(), list(frame(d))),
    "condensed": lambda d: skbio.DistanceMatrix(
        frame(d).to_numpy(), list(frame(d)), condensed=True
    ),
    "own taxa": lambda d: Own(d, "taxa"),
    "own labels": lambda d: Own(d, "labels"),
    "Biopython": biopython,
    "DendroPy": of_dendropy,
    "DendroPy's table": lambda d: of_dendropy(d).as_data_table(),
    "PHYLIP": to_phylip,
}
UNNAMED = {
    "array": lambda d: d.to_numpy(),
    "rows": lambda d: d.rows,
    "generator": lambda d: iter(d.rows),
    "default index": lambda d: pd.DataFrame(d.to_numpy()),
    "default index, shuffled": lambda d: pd.DataFrame(d.to_numpy()).iloc[ORDER, ::-1],
    "default ids": lambda d: skbio.DistanceMatrix(d.to_numpy()),
    "by positions": lambda d: {(i, j): d.rows[i][j] for i, j in product(ORDER, repeat=2)},
}
FORMS = NAMED | UNNAMED
SWAP = {"t1": "t2", "t2": "t1"}


@pytest.mark.parametrize("stage", ["quartet_distances", "triple_distances"])
@pytest.mark.parametrize("form", FORMS)
def test_a_candidate_is_judged_by_its_names(stage, form):
    sample, written = SAMPLES[stage], FORMS[form]
    assert sample.status(written(sample.right())) == "accepted"
    verdict = sample.verdict(written(renamed(sample.right(), SWAP)))
    assert verdict.reason.startswith("the distance of ")
    if form in NAMED:
        verdict = sample.verdict(written(renamed(sample.right(), {"x": "y"})))
        assert verdict.reason == "the result lacks the taxa x, and has y"


@pytest.mark.parametrize(
    "stage",
    [
        "upgma",
        pytest.param("neighbor_joining", marks=pytest.mark.slow),
        pytest.param("balanced_minimum_evolution", marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize("form", FORMS)
def test_an_input_is_read_by_its_names(stage, form):
    sample, written = SAMPLES[stage], FORMS[form]
    assert sample.status(sample.right(), written(DISTANCES)) == "accepted"
    assert sample.status(sample.right(), written(renamed(DISTANCES, SWAP))) == "rejected"


def test_labels_make_the_right_numbers_wrong():
    sample = SAMPLES["quartet_distances"]
    labels = [TAXA[i] for i in ORDER]
    assert sample.status(pd.DataFrame(sample.right().to_numpy(), labels, labels)) == "rejected"


@pytest.mark.parametrize("form", UNNAMED)
def test_a_bad_candidate_for_an_input_without_names_is_rejected(form):
    sample = SAMPLES["neighbor_joining"]
    tree = sample.right()
    larger = wq.to_newick(tree).replace("x:", "(x:1,y:1):")
    reasons = [
        sample.verdict(candidate, UNNAMED[form](DISTANCES)).reason
        for candidate in (tree.restrict(TAXA[:4]), larger, "((")
    ]
    assert reasons[0].startswith("the result lacks the taxa")
    assert reasons[1] == "the result has taxa that the input has not: y"
    assert reasons[2].startswith("the result cannot be read: ")


def test_an_exact_input_stays_exact():
    thirds = {("a", "b"): Fraction(1, 3), ("a", "c"): Fraction(1, 3), ("b", "c"): Fraction(1, 3)}
    assert input_distances(thirds, None)["a", "c"] == Fraction(1, 3)


@pytest.mark.parametrize("names", [["1", "2", "3", "4", "10"], ["0", "1", "2", "10", "3"]])
def test_whole_numbers_are_names(names):
    sample, new = SAMPLES["quartet_distances"], dict(zip(TAXA, names, strict=True))
    given, right = renamed(sample.given, new), renamed(sample.right(), new)
    numbered = frame(right).rename(index=int, columns=int)
    rows = [(int(x), int(y), value) for x, y, value in long_form(right)]
    for candidate in (numbered, numbered.reset_index(), pd.DataFrame(rows)):
        assert sample.status(candidate, given) == "accepted"
    assert sample.status(pd.DataFrame(right.to_numpy()), given) == "accepted"


def test_numbers_from_0_are_positions_only_in_a_default_index():
    taxa = [str(i) for i in range(11)]  # sorted: 0, 1, 10, 2, ...
    given = {wq.Quartet("0", "2", "3", "4"): 5}
    right = wq.quartet_distances(given, taxa=taxa)
    by_number = np.array([[right[x, y] for y in taxa] for x in taxa])

    def status(candidate):
        return oracle.verify_quartet_distances(given, candidate, taxa=taxa).status

    assert status(skbio.DistanceMatrix(by_number)) == "accepted"
    assert status(skbio.DistanceMatrix(right.to_numpy())) == "rejected"
    assert status(pd.DataFrame(right.to_numpy())) == "accepted"
    assert status(pd.DataFrame(by_number)) == "rejected"


def test_a_range_that_is_not_the_default_holds_names():
    given = {wq.Quartet("8", "9", "10", "11"): 5}
    rows = [[0, 2, 7, 7], [2, 0, 7, 7], [7, 7, 0, 2], [7, 7, 2, 0]]
    assert oracle.verify_quartet_distances(given, pd.DataFrame(rows, range(8, 12), range(8, 12)))
    assert not oracle.verify_quartet_distances(given, pd.DataFrame(rows, range(4), range(0, 8, 2)))


@pytest.mark.parametrize("taxa", [("ids", "names", "taxa"), ("taxon_iter", "coords", "iloc")])
def test_a_taxon_may_be_called_as_an_attribute_is(taxa):
    given = {wq.Triple(*taxa): 5}
    rows = [[0, 2, 12], [2, 0, 12], [12, 12, 0]]
    assert oracle.verify_triple_distances(given, pd.DataFrame(rows, taxa, taxa))


def test_three_taxa_in_long_form_are_no_square():
    rows = [("b", "a", 2), ("a", "c", 12), ("b", "c", 12)]
    assert oracle.verify_triple_distances({wq.Triple(*"abc"): 5}, pd.DataFrame(rows))


def test_both_orders_of_a_pair_and_the_diagonal_are_judged():
    sample = SAMPLES["quartet_distances"]
    right = NAMED["by pair"](sample.right())
    assert sample.status(right | {("t1", "x"): 1}) == "rejected"
    assert sample.status(right | {("x", "x"): 1}) == "rejected"


SQUARE = [[0, 2, 7, 7], [2, 0, 7, 7], [7, 7, 0, 2], [7, 7, 2, 0]]
PAIRS = {(x, y): SQUARE[i][j] for (i, x), (j, y) in combinations(enumerate("abcd"), 2)}


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (pd.DataFrame(SQUARE, list("abcd"), list("abce")), "'d' does not have both a row and a"),
        (pd.DataFrame(SQUARE, list("abca"), list("abca")), "'a' appears more than once"),
        (pd.DataFrame(SQUARE, [*"abc", 0.5], list("abcd")), "label 0.5 is not the name of a taxon"),
        (pd.DataFrame(SQUARE, [*"abc", ""], list("abcd")), "label '' is not the name of a taxon"),
        (np.array(SQUARE)[:3], r"has the shape \(3, 4\), and should have \(3, 3\)"),
        ([*SQUARE[:3], [1]], "this is not a table of numbers with rows of one length$"),
        ([["a", 0, 1], ["b", 0]], "the rows of the table are not lists of one length$"),
        ([{"a": 0, "b": 1}, {"a": 1, "c": 0}], "do not all have the same labels$"),
        ([{"a": 0}, {"a": 1, "c": 0}], "do not all have the same labels$"),
        (dict(list(PAIRS.items())[1:]), "the pair a,b has no distance"),
        (PAIRS | {frozenset("ab"): 2, ("b", "a"): 2}, "the pair a,b has two distances"),
        (PAIRS | {"ba": 2}, "between two taxa, unlike 'ba'"),
        (PAIRS | {("a", "b", "c"): 2}, r"between two taxa, unlike \('a'"),
        ("4\na 0 2 7 7\n", "is the file cut off"),
        (5, "expected a matrix of distances, which this int is not"),
    ],
)
def test_a_matrix_that_cannot_be_read(matrix, cause):
    with pytest.raises(AssertionError, match=f"^rejected: the result cannot be read: .*{cause}"):
        oracle.assert_quartet_distances({wq.Quartet(*"abcd"): 5}, matrix)
    with pytest.raises(wq.WqtheoryError, match=cause):
        oracle.verify_neighbor_joining(matrix, "((a:1,b:1):5,c:1,d:1);")


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.array(SQUARE) + 1j, "expected real numbers, not complex128"),
        (np.array(SQUARE, "m8[s]"), "expected real numbers, not timedelta64"),
        (np.ma.masked_equal(SQUARE, 2), "the distance of a,b is nan"),
        (PAIRS | {("a", "b"): 10**400}, "something that is no number, or too large a one$"),
        (PAIRS | {("a", "b"): "two"}, "something that is no number"),
        (np.zeros((3, 3)), "the table has 3 rows, and should have 4$"),
        ({"a": {"b": 1}}, "the result lacks the taxa c,d$"),
    ],
)
def test_a_matrix_without_the_numbers(matrix, cause):
    with pytest.raises(AssertionError, match=f"^rejected: .*{cause}"):
        oracle.assert_quartet_distances({wq.Quartet(*"abcd"): 5}, matrix)

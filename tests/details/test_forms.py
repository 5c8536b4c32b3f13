"""What is said of a table or a matrix that cannot be read, and the edges of what can."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tests.details.support import error_of
from wqtheory import Conventions, Quartet, QuartetCounts, Split, Triple, TripleCounts, oracle
from wqtheory.oracle.forms.frames import frame_of
from wqtheory.oracle.forms.matrices import matrix_in
from wqtheory.oracle.forms.tables import counts_in
from wqtheory.oracle.forms.weights import weights_in

ROWS = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
ABCD = tuple("abcd")


def counts(value, kind=Quartet, taxa=(), **rules):
    names, cells = counts_in(value, kind, Conventions(**rules), taxa)
    return names, cells.tolist()


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (5, "expected a matrix of distances, which this int is not"),
        ([[0, 1, 2], [1, 0, 3]], "the table has the shape (2, 3), and should have (2, 2)"),
        ([[0, 1], [1]], "this is not a table of numbers with rows of one length"),
        ([["a", 0, 1], ["b", 1]], "the rows of the table are not lists of one length"),
        ([["a", 0, 1], "b10"], "the rows of the table are not lists of one length"),
        ([{"a": 0, "b": 1}, {"a": 1}], "the rows of the table do not all have the same labels"),
        ([{"a": 0}, {"b": 1}], "the rows of the table do not all have the same labels"),
        ({("a", "b"): 1, ("a", "c"): 2}, "the pair b,c has no distance"),
        ([(("a", "b"), 1), (("a", "b"), 1)], "the pair a,b has two distances"),
        ({("a", "b"): 1, "ac": 1}, "a distance is between two taxa, unlike 'ac'"),
        ({("a", "b", "c"): 1}, "a distance is between two taxa, unlike ('a', 'b', 'c')"),
        ({("a", ""): 1}, "the label '' is not the name of a taxon"),
        ({("a", 0.5): 1}, "the label 0.5 is not the name of a taxon"),
        ({"a": {"b": 1}, "c": {}}, "the pair a,c has no distance"),
        (
            pd.DataFrame(ROWS, list("abc"), list("abd")),
            "the taxon 'c' does not have both a row and a column",
        ),
    ],
)
def test_a_matrix_that_cannot_be_read(value, said):
    assert error_of(matrix_in, value, ()) == said


@pytest.mark.parametrize(
    "value",
    [
        {(2, 0): 2, (0, 1): 1, (1, 2): 3},
        {2: {0: 2, 1: 3}, 0: {1: 1}},
        {2: [0, 3, 2], 1: [3, 0, 1], 0: [2, 1, 0]},
        {"c": ROWS[2], "a": ROWS[0], "b": ROWS[1]},
        [["c", 0, 3, 2], ["b", 3, 0, 1], ["a", 2, 1, 0]],
        [[0, 3, 2, "c"], [3, 0, 1, "b"], [2, 1, 0, "a"]],
        [["a", "b", 1], ["c", "a", 2], ["b", "c", 3]],
        np.array([["a", "b", 1], ["c", "a", 2], ["b", "c", 3]], object),
        pd.DataFrame([[0, 1, 1], [2, 0, 2], [1, 2, 3], [1, 1, 0]]),
        pd.DataFrame([[2, 0, 3, 2], [1, 3, 0, 1], [0, 2, 1, 0]]),
        pd.DataFrame([[0, 3, 2], [3, 0, 1], [2, 1, 0]], [2, 1, 0], [2, 1, 0]),
        pd.DataFrame([[2, 0, 1], [3, 1, 0], [0, 2, 3]], columns=list("cab")),
        SimpleNamespace(ids=["0", "1", "2"], data=ROWS),
        SimpleNamespace(ids=np.array(list("cba")), data=[[0, 3, 2], [3, 0, 1], [2, 1, 0]]),
    ],
)
def test_a_matrix_by_positions_or_out_of_order(value):
    names, cells = matrix_in(value, ("a", "b", "c"))
    assert (names, cells.tolist()) == (("a", "b", "c"), ROWS)


@pytest.mark.parametrize("attribute", ["ids", "names", "taxa", "labels"])
def test_a_matrix_of_the_callers_own_class(attribute):
    rows = type("Rows", (list,), {attribute: ("c", "b", "a")})([[0, 3, 2], [3, 0, 1], [2, 1, 0]])
    assert matrix_in(rows, ())[1].tolist() == ROWS


@pytest.mark.parametrize(
    ("pair", "taxa", "names"),
    [
        ((0, 1), "ab", "ab"),
        ((1, 2), "ab", "12"),
        ((0, 1), "1a", "01"),
        ((-1, 0), "ab", ["-1", "0"]),
    ],
)
def test_numbers_are_positions_only_if_they_can_be_nothing_else(pair, taxa, names):
    assert matrix_in({pair: 1}, tuple(taxa))[0] == tuple(names)


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (5, "expected a table of quartet counts, which this int is not"),
        (TripleCounts("abc", [(1, 2, 3)]), "expected QuartetCounts, not "),
        ([[1, 2]], "the table has the shape (1, 2), and should have rows of three counts"),
        ({"abc": [1, 2, 3]}, "a row is named by 4 taxa, not by 'abc'"),
        ({"abcd": [1, 2, 3], "abba": [1, 2, 3]}, "the set 'abba' names a taxon twice"),
        ({"abce": [1, 2, 3], "abcd": [1, 2, 3], "dcba": [1, 2, 3]}, "the set a,b,c,d has two rows"),
        ({"ab|cd": 1, "cd|ab": 2}, "a,b|c,d has two counts"),
        ({"abcd": {"a,b|c,e": 1}}, "a,b|c,e does not belong to the set a,b,c,d"),
        ({"abcd": {"12|34": 1, "ab|cd": 2, "14|23": 3}}, "the columns 12|34, ab|cd, 14|23 are not"),
        ({"abcd": {"x": 1, "y": 2, "z": 3, "total": 6}}, "the columns x, y, z, total are not"),
        ({"abcd": {"x": 1, "y": 2, "z": 3, "Genes": 6}}, "the columns x, y, z, Genes are not"),
        ({"abcd": {"x": 1, "y": 2, "z": 3, "p|q": 6}}, "the columns x, y, z, p|q are not"),
    ],
)
def test_counts_that_cannot_be_read(value, said):
    assert error_of(counts, value).startswith(said)


@pytest.mark.parametrize(
    "row",
    [
        {"star": 4, "x": 1, "y": 2, "z": 3},
        {"Polytomy": 4, "AD_BC": 3, "ac bd": 2, "ba.dc": 1},
        {"1234": 4, "n_14|23": 3, "count13|24": 2, "X12.34": 1},
        {3: 4, 2: 3, 1: 2, 0: 1},
        {5: 1, 7: 2, 6: 3, 4: 4},
        {"a,d|b,c": 3, (0, 2, 1, 3): 2, Quartet(*ABCD): 1, Quartet(*ABCD, resolved=False): 4},
    ],
)
@pytest.mark.parametrize("key", ["abcd", "a, b ,c,d", (0, 1, 2, 3), frozenset("abcd")])
def test_the_titles_of_quartet_columns(key, row):
    assert counts({key: row}, taxa=ABCD) == (ABCD, [[1, 2, 3, 4]])


@pytest.mark.parametrize(
    "value",
    [
        {"abc": {"123": 4, "23|1": 3, "ac|b": 2, "c|ab": 1}},
        {"cba": [3, 2, 1, 4]},
        {(2, 1, 0): [3, 2, 1, 4]},
        {(0, 1, 2): 1, ((0, 2), 1): 2, "bc|a": 3, Triple(*"abc", resolved=False): 4},
        [["c", "b", "a", 3, 2, 1, 4]],
        pd.DataFrame([[2, 1, 0, 3, 2, 1, 4]]),
        pd.DataFrame([[3, 2, 1, 4]], [(2, 1, 0)]),
        pd.DataFrame({("c", "b", "a"): [4, 3, 2, 1]}, ["star", "12|3", "13|2", "23|1"]),
        pd.DataFrame([["a", "c", "b", 3, 2, 1, 4]], columns=["T3", "T1", "T2", *"wxyz"]),
        pd.DataFrame([["a", "c", "b", 3, 2, 1, 4]], columns=[*"cab", *"wxyz"]).set_index([*"cab"]),
    ],
)
def test_a_table_of_triples(value):
    assert counts(value, Triple, ("a", "b", "c")) == (("a", "b", "c"), [[1, 2, 3, 4]])


def test_rows_of_three_and_of_four():
    assert counts({"abcd": [1, 2, 3]}) == (ABCD, [[1, 2, 3]])
    assert counts({"ab|cd": 1}) == (ABCD, [[1, 0, 0]])
    assert counts({"abcd": [1, 2, 3], "abce": [1, 2, 3, 4]})[1][:3] == [
        [1, 2, 3, 0],
        [1, 2, 3, 4],
        [0, 0, 0, 0],
    ]
    assert counts(pd.Series([[1, 2, 3]])) == (None, [[1, 2, 3]])
    assert counts(pd.DataFrame([[1, 2, 3]], [7])) == (None, [[1, 2, 3]])
    for empty in ([], {}):
        names, cells = counts_in(empty, Quartet, Conventions())
        assert (names, cells.shape) == (None, (0, 4))


def test_a_table_too_large_to_fill_up_is_refused():
    taxa = tuple(f"t{i}" for i in range(300))  # 3.3e8 sets, of 32 bytes each
    assert "counts on 300 taxa" in error_of(counts, {taxa[:4]: [1, 2, 3]}, taxa=taxa)


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (5, "expected a weight for each Quartet, as a mapping, as pairs or as text"),
        ([5], "expected a weight for each Quartet, which this list is not"),
        ({("a", "b", "c"): 1}, "('a', 'b', 'c') does not name a Quartet"),
        ({(("a", "b", "c"), "d"): 1}, "(('a', 'b', 'c'), 'd') does not name a Quartet"),
        ({"a|b|c": 1}, "'a|b|c' does not name a Quartet"),
    ],
)
def test_weights_that_cannot_be_read(value, said):
    assert error_of(weights_in, value, Quartet) == said


@pytest.mark.parametrize(
    "value",
    [
        {Split("ac", "bd"): 5},
        {"((a,c),(b,d)); ": 5},
        {((0, 2), (1, 3)): 5},
        [["a", "c", "b", "d", 5]],
        pd.DataFrame([[0, 2, 1, 3, 5]]),
        pd.DataFrame([[5, 0, 2, 1, 3]], columns=["weight", *"wxyz"]),
        pd.DataFrame({"weight": [5]}, ["ac|bd"]),
        pd.DataFrame({"weight": [5], "quartet": ["ac|bd"]}),
    ],
)
def test_a_weight_in_each_form(value):
    assert weights_in(value, Quartet, ABCD) == [(Quartet(*"acbd"), 5)]


@pytest.mark.parametrize(
    ("candidate", "said"),
    [
        ([[1, 0, 0]] * 2, "the table has 2 rows, and should have 1"),
        ([[1j, 0, 0]], "the result cannot be read: expected real numbers, not complex128"),
        (np.ones((1, 3), "m8[s]"), "the result cannot be read: expected real numbers, not time"),
        ([[10**400, 0, 0]], "the result cannot be read: it holds something that is no number"),
        (np.ma.masked_equal([[1, 0, 7]], 7), "the count of a,d|b,c is nan, not 0"),
    ],
)
def test_cells_that_are_no_counts(candidate, said):
    assert oracle.verify_quartet_counts(["((a,b),c,d);"], candidate).reason.startswith(said)


def test_an_input_table_that_cannot_be_read():
    tree = "((a,b):1,c,d);"
    assert error_of(oracle.verify_quartet_weights, [], {}) == "the table of counts has no rows"
    assert error_of(oracle.verify_wqdc, [[1, 2, 3]] * 2, tree) == (
        "no number of taxa has 2 sets of 4, one for each row"
    )
    unnamed = "the table of counts names no taxa, and the candidate does not tell them; give "
    for verify, kind in [(oracle.verify_wqdc, QuartetCounts), (oracle.verify_wrtdc, TripleCounts)]:
        said = error_of(verify, [[1, 2, 3]], tree, species={"a": ["x"]})
        assert said == f"{unnamed}{kind.__name__}(taxa, rows)"
    assert error_of(oracle.verify_triple_weights, [[1, 2, 3]], {}).startswith(unnamed)
    assert error_of(oracle.verify_wqds, {"ab|cd": 1}, tree, taxa=5) == (
        "expected names of taxa, not int"
    )


def test_a_candidate_with_too_few_taxa_for_an_input_without_names():
    assert oracle.verify_wqdc([[1, 2, 3]], "(a,b,c);").reason == (
        "the result lacks the taxa unnamed_1"
    )
    assert oracle.verify_wrtdc([[1, 2, 3]], "(a,unnamed_1);").reason.endswith("unnamed_2")
    assert oracle.verify_upgma(ROWS, "(a:1,b:1,c:1,d:1);").reason.endswith("has not: d")


@pytest.mark.parametrize("taxa", ["abcd", "abcde"])
def test_a_frame_with_a_column_of_marks_for_each_taxon(taxa):
    marks = [1, 1, 1, 1, 0][: len(taxa)]
    frame = pd.DataFrame([[*marks, 5, 6, 7]], columns=[*taxa, "12|34", "13|24", "14|23"])
    names, rows = counts(frame)
    assert (names[:4], rows[0]) == (ABCD, [5, 6, 7])


@pytest.mark.parametrize("holder", ["dtype", "schema", None])
def test_a_table_that_gives_its_columns_by_their_titles(holder):
    columns = {"14|23": [3], "12|34": [1], "13|24": [2]}
    titles = list(columns)
    shown = {holder: SimpleNamespace(names=titles)} if holder else {"columns": titles}
    table = type("Table", (), {**shown, "__getitem__": lambda _, title: columns[title]})()
    assert counts(table) == (None, [[1, 2, 3]])


def test_whole_numbers_are_names_only_if_a_column_is_left_for_the_value():
    frame = pd.DataFrame([[0, 1, 2, 3]])
    assert frame_of(frame).by_sets(4) == frame_of(frame)
    assert frame_of(frame).by_sets(3).index == [(0, 1, 2)]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame([[2, 1, 0]]),
        type("Table", (), {"columns": [0, 1, 2], "__getitem__": lambda _, i: [2 - i]})(),
        pd.Series([(2, 1, 0)]),
        {"ab|cd": 2, "ac|bd": 1},
        {"abcd": {"12|34": 2, "13|24": 1, "14|23": 0}},
        np.array([[2, 1, 0]]),
    ],
)
def test_counts_in_each_form_are_told_from_gene_trees(table):
    assert oracle.verify_wqdc(table, "((a,b):0.6931472,c,d);")

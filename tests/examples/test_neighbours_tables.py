"""Tables, counts of quartets and matrices, as neighbouring programs write them."""

from fractions import Fraction
from math import log
from pathlib import Path

import pytest

import wqtheory as wq
from tests.examples.neighbours import (
    REPORTS,
    assert_one_warning,
    assert_refused,
    assert_tree,
)
from wqtheory import formats
from wqtheory.formats.tables.count_table import streamed_table_lines

HEADER = "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\n"
NINE_OF_TEN = f"((a,c):{-log(1.5 * 0.1)},b,d);"


def test_phylips_mark_of_a_saturated_pair_is_named():
    with pytest.warns(wq.WqtheoryWarning, match=r"'ant' and 'dog' \(-1\)") as caught:
        assert formats.read_phylip(REPORTS / "04_undefined_distance.phy")["ant", "dog"] == -1
    assert len(caught) == 1


@pytest.mark.parametrize(
    "names",
    [
        ["sp 1", "sp 2", "sp 3", "sp 4"],
        ["a 1", "b 2", "c 3", "d 4"],
        ["p 1 2", "s 1.2", "7", "x 0"],
    ],
)
@pytest.mark.parametrize("strip", [False, True])
def test_dnadists_lower_triangle_with_blanks_in_its_names(names, strip):
    first, *rows = (REPORTS / "13_lower_triangle.phy").read_text().splitlines()
    rows = [name.ljust(10) + row[10:] for name, row in zip(names, rows, strict=True)]
    text = "\n".join([first, *(map(str.rstrip, rows) if strip else rows)])
    tenths = [[0, 1, 3, 4], [1, 0, 3, 4], [3, 3, 0, 2], [4, 4, 2, 0]]
    expected = wq.DistanceMatrix(names, [[Fraction(x, 10) for x in row] for row in tenths])
    assert formats.parse_phylip(text) == expected


def test_count_invents_no_number_of_genes(call):
    header, row = call("count 05_no_ngenes.csv --keep-unresolved").out.split()
    assert (header, row.count(",")) == ("t1,t2,t3,t4,CF12_34,CF13_24,CF14_23", 6)
    assert call("count 05_no_ngenes.csv --ngenes 150").out.endswith(",150\n")
    estimated = call("count g", g=HEADER + "a,b,c,d,0.987,0.007,0.007,5000").out
    assert float(estimated.split(",")[-1]) == 5000


def test_rows_of_one_set_add_up(call):
    result = call("wqdc 11_repeated_sets.csv")
    assert_tree(result, f"((A,B):{-log(1.5 * 0.3)},C,D);")
    assert_one_warning(result, "added up", "A,B,C,D", "lines 2 and 3")
    joined = f"{HEADER}a,b,c,d,0.8,0.1,0.1,10\n{HEADER}d,b,c,a,0.5,0.25,0.25,20\n"
    with pytest.warns(wq.WqtheoryWarning, match="added up"):
        assert formats.parse_count_table(joined)["abcd"] == (8 + 5, 1 + 10, 1 + 5, 0)


def test_rows_with_two_individuals_of_one_species_are_skipped(call):
    result = call("wqdc g", g=f"{HEADER}a,a,b,c,1,0,0,5\na,c,b,d,0.9,0.1,0,10\nb,c,d,d,1,0,0,5\n")
    assert_tree(result, NINE_OF_TEN)
    assert_one_warning(result, "skipped (2 in all)", "line 2 has 'a' twice")


@pytest.mark.parametrize(
    "text",
    [
        (REPORTS / "12_quartet_counts.txt").read_text(),
        "a,b|c,d:5\na,c|b,d:90\na,d|b,c:5\n",
        "a,b|c,d:5 d,b|a,c:90 a,d|b,c:5 ",
        "# from wQFM\n((a,b),(c,d));5.000000\n((c,a),(b,d));40\n((a,c),(b,d));50\n(a,(d,(b,c)));0\n"
        "((b,c),(d,a));5",
        "a,b,c,d:15\na,c|b,d:85\n",
    ],
    ids=range(5),
)
def test_counts_of_quartets(call, text):
    result = call("wqdc g", g=text)
    assert_tree(result, NINE_OF_TEN)
    assert call("count g") == (0, f"{HEADER}a,b,c,d,0.05,0.9,0.05,100\n", result.err)
    assert result.err == ""
    assert call("verify g t", t=result.out).status == 0


def test_counts_of_quartets_with_other_inputs_and_odd_names(call):
    files = {"q": "a,c|b,d:8\na,b|c,d:1\na,b|c,e:7", "g": "((a,c),(b,d)):0.0;"}
    assert_tree(call("wqdc q g --taxa a,b,c,d", **files), NINE_OF_TEN)
    numbered = call("count q", q="11,12|34,35:3\n11,34|12,35:1\n")  # 12|34 is no header here
    assert numbered.out == f"{HEADER}11,12,34,35,0.75,0.25,0.0,4\n"
    assert (
        "x|1,x|2,y,z,0.75," in call("count q", q="((x|1,x|2),(y,z)); 3\n((x|1,y),(x|2,z)); 1").out
    )


def test_counts_of_triples(call):
    result = call("wrtdc g", g="((a,b),c); 2\nb|a,c:1\n")
    assert_tree(result, f"((a,b):{log(2)},c);", wq.parse_rooted_tree)
    assert_refused(call("wqdc g"), "wrtdc")
    assert_refused(call("wrtdc 12_quartet_counts.txt"), "wqdc")


def test_weights_that_may_be_no_counts(call):
    shares = call("wqdc g", g="a,b|c,d:0.05\na,c|b,d:0.9\na,d|b,c:0.05\n")
    assert_tree(shares, NINE_OF_TEN)
    assert_one_warning(shares, "frequencies")
    assert "ngenes" not in call("count g").out
    assert_one_warning(call("wqdc g", g="a,b|c,d:2.5\na,c|b,d:22.5"), "not whole numbers")
    assert_one_warning(call("wqdc g", g="a,b|c,d:2"), "if the weights are lengths, use wqds")
    assert_refused(call("wqdc g", g="a,b|c,d 5"), "put ':' before a weight")
    assert_refused(call("wqdc g", g="a,b|c,d:0.7"), "wqds takes lengths")
    assert_refused(call("wqdc g", g="a,b|c,d:2\na,c|b,d"), "line 2", "no weight")
    assert_refused(call("wqdc g", g="a,b|c,d:2\na,c|b,d:-1"), "line 2", "-1")
    assert_refused(call("wqdc g", g="a,b|c,d:2\na,c|b,a:1"), "line 2", "'a' appears more than once")


def test_both_pieces_of_advice_on_unweighted_quartets_work(call):
    assert_refused(call("wqds 14_unweighted.qmc"), "give the file to wqdc", "1,2|3,4:1")
    counted = call("wqdc 14_unweighted.qmc")
    assert_one_warning(counted, "each counts as one gene")
    assert wq.parse_tree(counted.out).topology() == wq.parse_tree("((1,2),3,(4,5));")
    weighted = call("wqds q", q=Path("14_unweighted.qmc").read_text().replace("\n", ":1\n"))
    assert wq.parse_tree(weighted.out).topology() == wq.parse_tree("((1,2),3,(4,5));")


@pytest.mark.parametrize(
    ("command", "row"),
    [("wqdc", "{},{},{},{},1,0,0,3"), ("wqdc", "{},{}|{},{}:3"), ("wqds", "{},{}|{},{}:3")],
)
def test_a_limit_that_stops_the_reading_says_at_least(call, command, row):
    rows = "\n".join(row.format(*(f"{x}{i}" for x in "abcd")) for i in range(75))
    result = call(f"{command} g --max-memory 0.01", g=HEADER * ("|" not in row) + rows)
    assert_refused(result, "at least", "--max-memory")


@pytest.mark.parametrize("size", [1, 4, 15])
def test_a_table_is_the_same_from_blocks_of_any_size(size):
    counts = wq.QuartetCounts("abcdef", [(i, 1, 0, 3) for i in range(15)])
    blocks = [counts.to_numpy()[start : start + size] for start in range(0, 15, size)]
    lines = "".join(streamed_table_lines(counts.taxa, blocks)).splitlines()
    assert (len(lines), lines[-1]) == (16, f"c,d,e,f,{15 / 18},{2 / 18},{1 / 18},18")
    assert lines == [line.rstrip() for line in formats.count_table_lines(counts)]


def test_the_map_of_snps2cf():
    assert formats.parse_map("traits\tspecies\na.1\ta\na.2\ta") == {"a": ("a.1", "a.2")}

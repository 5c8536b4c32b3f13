"""Tables, maps, weighted quartets and matrices, as other programs and spreadsheets write them."""

from fractions import Fraction
from io import StringIO

import pytest

import wqtheory as wq
from tests import samples
from tests.support import trees_of
from wqtheory import formats
from wqtheory.errors import FormatError, LimitError

HEADER = "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\n"
NO_GENES = HEADER.replace(",ngenes", "")
MARKS = "a,b,c,d,e,12|34,13|24,14|23\n"

COUNTS = wq.count_quartets(trees_of(*samples.GENES.split()))
WEIGHTED = ((wq.Quartet(*"abcd"), Fraction(1, 2)), (wq.Quartet(*"abce"), 34))
DISTANCES = wq.DistanceMatrix("abc", [[0, 0.5, 2], [0.5, 0, 1.5], [2, 1.5, 0]])


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        *((formats.read_count_table, text, COUNTS) for text in samples.TABLES.values()),
        *((formats.read_map, text, {"a": ("a1", "a2"), "b": ("b1",)}) for text in samples.MAPS),
        *((formats.read_quartets, text, WEIGHTED) for text in samples.QUARTETS),
        *((formats.read_phylip, text, DISTANCES) for text in samples.MATRICES),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_each_sample_however_it_is_saved(read, text, expected, tmp_path):
    for encoding, newline in [("ascii", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r\r")]:
        (tmp_path / "in").write_bytes(text.replace("\n", newline).encode(encoding))
        assert read(tmp_path / "in") == expected


@pytest.mark.parametrize("title", ["1234.0", '"1,234"', "1.234", "1 234", "1.234E+03"])
def test_the_title_1234_may_be_formatted_as_a_number(title):
    text = samples.TABLES["quartetTable"].replace('"1234"', title)
    assert formats.parse_count_table(text) == COUNTS


def test_a_table_rounded_too_far_is_taken_as_written_with_a_warning():
    with pytest.warns(wq.WqtheoryWarning, match="do not determine whole numbers"):
        counts = formats.parse_count_table(HEADER + "a,b,c,d,0.67,0.17,0.17,1001")
    assert counts["abcd"] == pytest.approx((670.67, 170.17, 170.17, 0))


def test_a_table_without_numbers_of_genes():
    text = NO_GENES + "a,b,c,d,0.5,0.25,0.25"
    with pytest.warns(wq.WqtheoryWarning, match="no column ngenes"):
        assert formats.parse_count_table(text)["abcd"] == (0.5, 0.25, 0.25, 0)
    assert formats.parse_count_table(text, genes=8)["abcd"] == (4, 2, 2, 0)


def test_a_set_on_no_gene():
    assert formats.parse_count_table(HEADER + "a,b,c,d,NaN,NaN,NaN,0")["abcd"] == (0, 0, 0, 0)


def test_unresolved_genes_can_be_left_out_only_if_the_table_has_them():
    omit = wq.Conventions(unresolved="omit")
    assert formats.parse_count_table(samples.TABLES["quartetTable"], conventions=omit) == COUNTS
    with pytest.raises(FormatError, match=r"line 2: .*already shared out"):
        formats.parse_count_table(samples.TABLES["SNaQ"], conventions=omit)


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        ("count_table", HEADER + "a,b,c,d,0.5,0.2,0.1,10", "line 2: .*add up to 0.8"),
        ("count_table", HEADER + "a,b,c,a,1,0,0,3", "line 2: .*'a' appears more than once"),
        ("count_table", HEADER + "a,b,c,d,0,5,0,25,0,25,4", "line 2: .*double quotes"),
        ("count_table", HEADER + "a,b,c,d,0.5,0.25,0.", "line 2: .*cut off"),
        ("count_table", HEADER + "a,b,c,d,1,0,NA,4", "line 2: a number is missing"),
        ("count_table", HEADER + "a,b,c,d,1.5,-0.5,0,4", "line 2: -0.5 is not between"),
        ("count_table", HEADER + 'a,b,c,d,1,0,0,"1,200"', "line 2: '1,200' is ambiguous"),
        ("count_table", HEADER + "Total,,,,1,0,0,3", "line 2: .*four taxa"),
        ("count_table", NO_GENES + "a,b,c,d,1,0,0", "line 2: .*--ngenes"),
        ("count_table", HEADER.replace("t3", "x"), "line 1: .*no column t3"),
        ("count_table", HEADER.replace("ngenes", "CF13.24"), "columns 6 and 8"),
        ("count_table", HEADER, "no rows"),
        ("count_table", MARKS + "1,1,1,0,0,3,2,1", "line 2: .*four times 1"),
        ("count_table", MARKS.replace("a,b", "b,a") + "1,1,1,1,0,3,2,1", "not sorted"),
        ("map", "a:a1,a2\nb:b1,a2", "line 2: the sample 'a2' .* 'b', and in line 1 to 'a'"),
        ("map", "a a1\na a2", "line 2: the sample 'a' .*the sample comes first"),
        ("map", "a 3 a1 a2", "line 1: the species 'a' is to have 3 samples, but has 2"),
        ("map", "a:a1\nb:", "line 2: the species 'b' has no samples, or one has no name$"),
        ("map", "a:a1\nb1 b", "line 2: the map has lines like .*; if line 1 is a title"),
        ("map", "a:a1\nc:c1\nb1 b", "line 3: the map has lines like .*'b1 b'$"),
        ("map", "a a1 a2", "line 1: expected a line like"),
        ("map", "sample,species\na1,", "line 2: the sample 'a1' has no species$"),
        ("map", "\n", "empty"),
        ("quartets", "((a,b),(c,d));", "line 1: .*no weight"),
        ("quartets", "a,b|c,d:1\n((a,b),(c,a)); 1", "line 2: .*'a' appears more than once"),
        ("quartets", "a,b|c,d:1,200", "ambiguous"),
        ("quartets", "a,b|c,d:nan", "not a number"),
        ("triples", "((a,b),(c,d)); 1", r"a,b\|c:0.5"),
        ("phylip", "3\na 0 1 2\nb 1 0 3\n", "2 rows, not 3; is the file cut off"),
        ("phylip", "3\na 0 1 2\nb 1 0\nc 2 3 0", "line 3: the row 'b' has 2 distances, not 3"),
        ("phylip", "2\na 0 1\nb 2 0", "not symmetric"),
        ("phylip", "2\na 0 1\nb x 0", "line 3: 'x' is not a number"),
        ("phylip", "2\na 0 1\na 1 0", "'a' appears more than once"),
        ("phylip", "2\na 0 1\nb 1 0\n2\n", "line 4: there is more"),
        ("phylip", "2\n1\n2\n3", "lower and as an upper"),
        ("phylip", "2 4\na ACGT\nb ACGT", "alignment"),
    ],
)
def test_refusals(parse, text, message):
    with pytest.raises(FormatError, match=message):
        getattr(formats, f"parse_{parse}")(text)


def test_thousands_of_taxa_are_refused_before_memory_is_taken():
    fours = [[f"{x}{i}" for x in "abcd"] for i in range(1000)]
    advice = r"line \d+: .*would need about [\d.]+ GiB.*--max-memory"
    with pytest.raises(LimitError, match=advice):
        formats.parse_count_table(HEADER + "".join(",".join(x) + ",1,0,0,1\n" for x in fours))
    with pytest.raises(LimitError, match=advice):
        formats.parse_quartets("".join("{},{}|{},{}:1\n".format(*x) for x in fours))
    with pytest.raises(LimitError, match="2,000 taxa"):
        formats.parse_phylip("2001\n")


def test_triples_in_newick():
    assert formats.parse_triples("(c,(b,a)); 2") == ((wq.Triple(*"abc"), 2),)


def test_names_of_ten_columns_may_have_blanks_and_touch_the_numbers():
    text = "2\nHomo sap. 0.0 1.5\nPan troglo1.5 0.0\n"
    assert formats.parse_phylip(text)["Homo sap.", "Pan troglo"] == 1.5


def test_scikit_bio_reads_our_matrix_and_we_read_its():
    from skbio import DistanceMatrix

    theirs = DistanceMatrix.read(StringIO(formats.to_phylip(DISTANCES)), format="phylip_dm")
    assert (theirs.ids, theirs.data.tolist()) == (DISTANCES.taxa, DISTANCES.to_numpy().tolist())
    assert (
        formats.parse_phylip(theirs.write(StringIO(), format="phylip_dm").getvalue()) == DISTANCES
    )

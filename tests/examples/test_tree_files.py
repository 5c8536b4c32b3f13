"""Gene trees as people have them: read alike, or refused by cause and place."""

import gzip
import json
import re
from io import StringIO

import dendropy
import pytest

import wqtheory as wq
from tests.samples import INPUTS, NEXUS
from tests.support import allow_warnings, public_data, trees_of
from wqtheory.errors import FormatError, LimitError
from wqtheory.formats import as_rooted_tree, as_tree, read_map
from wqtheory.formats.text import limits, streams

CASES = json.loads((INPUTS / "cases.json").read_text(encoding="utf-8"))
GOOD = [case for case in CASES if case["expect"] != "error"]
BAD = [case for case in CASES if case["expect"] == "error"]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "genes"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def quartets_in(path, case):
    genes = wq.read_trees(path, lengths="ignore")
    return wq.count_quartets(gene.rename(case.get("rename", {})) for gene in genes)


@pytest.fixture(scope="module")
def clean():
    lines = (INPUTS / "clean.nwk").read_text().split()
    return wq.count_quartets(as_tree(dendropy.Tree.get(data=x, schema="newick")) for x in lines)


@allow_warnings
@pytest.mark.parametrize("case", GOOD, ids=lambda case: case["file"])
def test_an_ordinary_file_displays_the_clean_quartets_however_it_is_saved(case, clean, saved):
    path = INPUTS / case["file"]
    assert quartets_in(path, case) == clean
    if not re.match("utf16|latin1|gzipped", case["file"]):
        text = path.read_text(encoding="utf-8-sig")
        for encoding, newline in [("utf-16", "\r\n"), ("cp1252", "\r"), ("utf-8-sig", " \t\r\n")]:
            data = text.replace("\n", newline).encode(encoding)
            assert quartets_in(saved(data), case) == clean
            assert quartets_in(saved(gzip.compress(data, mtime=0)), case) == clean


@pytest.mark.parametrize("case", BAD, ids=lambda case: case["file"])
def test_a_bad_file_is_refused_by_its_cause(case):
    with pytest.raises(FormatError) as caught:
        wq.read_trees(INPUTS / case["file"])
    assert case["file"] in caught.value.source
    assert any(word in caught.value.cause.lower() for word in case["mentions"])


@pytest.mark.parametrize("name", NEXUS)
def test_nexus(name, saved):
    expected = trees_of("((a,b),c,(d,'e f'));")
    assert list(wq.read_trees(saved(NEXUS[name]), lengths="ignore")) == expected
    assert list(wq.read_trees(saved(NEXUS[name] * 2), lengths="ignore")) == expected * 2


@pytest.mark.parametrize("name", NEXUS)
def test_nexus_that_is_cut_off_in_its_trees_is_never_taken_for_whole(name):
    text = NEXUS[name]
    start = text.lower().index("begin trees")
    for end in range(start, text.lower().index("end", start) + 3):
        with pytest.raises(FormatError):
            wq.parse_tree(text[:end])


@pytest.mark.parametrize("translate", [False, True])
def test_nexus_from_dendropy(translate, saved):
    newick = "(('a b',c_d):1,'e''s',(2,1):0.5);"
    theirs = dendropy.TreeList.get(data=newick * 2, schema="newick", preserve_underscores=True)
    text = theirs.as_string("nexus", translate_tree_taxa=translate, preserve_spaces=True)
    assert list(wq.read_trees(saved(text))) == trees_of(newick, newick)


@pytest.mark.parametrize(
    "text",
    [
        "locus_1\t((a,b),O'Neil,d);",
        '"[&R] ((a,b),""O\'Neil"",d);",,\r\n',
        "tree1 = [&R] ((a,b),O'Neil,d);",
        "# from RAxML (8.2)\n((a,b),O'Neil,d);;\x1a",
        "1\n((a,b),O'Neil,d)[1.0000];",
        '(("a","b"),"O\'Neil",d)\n:0.0\n;',
        "((a:NaN,b:inf)'x y':1e999999999,O'Neil,d)root;",
        "ms 4 1 -t 2 -T\n1 2 3\n\n//\n[9]((a,b),O'Neil,d);\nsegsites: 1\npositions: 0.5\n0\n1\n",
    ],
)
def test_other_habits(text):
    assert wq.parse_tree(text, lengths="ignore") == wq.parse_tree("((a,b),'O''Neil',d);")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a,b);\n((a,(b)#H1),(#H1,c));", "line 2: .*network"),
        ("((a,(b)x#LGT1:1::0.9),c);", "network"),
        ("#NEXUS\nbegin networks;\nnetwork n=((a,#H1),(b)#H1);end;", "line 3: .*network"),
        ("((a:0,1,b:0,2):0,5,c:1,d:1);", "decimal commas"),
        ("((a,b),Homo_sap\niens,d);", "line 2: .*wrapped"),
        ("((a,b)(c,d));", "',' or ';' is missing"),
        ("(a,b),c,d);", "unbalanced"),
        ("((a,b),c\n((a,b),c,d)\n", "line 2"),
        ("((a,b),c,d);\n(a,b[,c,d);\n\n", "line 2: .*never closed"),
        ("((a,b),c,d):1e", "cut off"),
        ("((a,b),'c'x,d);", "quotes"),
        ('"(a,b);"\n"(a,b);(a,c);"', "line 2: .*more than one tree"),
        ("((a,b),c,'');", "no name"),
        ("((a,b),(c,d)); 34\n((a,b),(c,e)); 3\n", "line 1: .*wqds"),
        ("4 3\n((a,b),c,d);\n((a,b),c,d);", "announces 3 trees, but there are 2"),
        (" 4 8\na ACGTACGT\n", "PHYLIP alignment"),
        ("#NEXUS\nbegin trees; translate 1 a, 2 b;\ntree t=(1,2,3);end;", "line 3: the leaf 3"),
        ("#NEXUS\nbegin trees; translate 1 a, 2 a;\ntree t=(1,2);end;", "'a' appears more"),
        ("#NEXUS\nbegin trees; translate 1 a, 1 b;\ntree t=(1,b);end;", "'1' more than once"),
        ("#NEXUS\nbegin trees; translate 1 a\n2 b;\ntree t=(1,2);end;", "TRANSLATE"),
        ("#NEXUS\nbegin trees; title x\ntree t=(a,b);tree u=(a,b);end;", "';' missing"),
        ("#NEXUS\nbegin trees; tree t=(a,b);\n", "no 'END;'.*cut off"),
        (gzip.compress(b"((a,b),c,d);" * 9, mtime=0)[:-9], "gzip file is cut off"),
        (gzip.compress(b"((a,b),c,d);", mtime=0)[:-8] + bytes(8), "gzip file is damaged"),
        ("((a,b),c,d);".encode("utf-16")[:-1], "UTF-16 is damaged or cut off"),
        (b"((a,b),c,d);\n" * 99 + "((a,b),c,d);".encode("utf-16"), "mixes UTF-16"),
        (b"PK\x03\x04", "workbook"),
        (b"{\\rtf1 ((a,b),c,d);}", "rich text"),
    ],
)
def test_refusals(text, message, saved):
    with pytest.raises(FormatError, match=message):
        wq.read_trees(saved(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(" * 10**6, "50,000 nested"),
        (f"({','.join(map(str, range(limits.MAX_TAXA + 1)))});", "25,000 taxa"),
        (f"({'(a),' * (limits.MAX_NODES // 2)}b);", "100,000 nodes"),
        (f"(a,{'b' * (limits.MAX_NAME + 1)});", "10,000 characters"),
        ("(a,b:1e999999999);", "out of range"),
        ("(a,b:1e-999999999);", "out of range"),
        (f"(a,b:0.{'1' * limits.MAX_DIGITS});", "out of range"),
    ],
    ids=range(7),
)
def test_limits(text, message, saved):
    with pytest.raises(LimitError, match=f"genes, line 1: .*{message}"):
        wq.read_trees(saved(text), lengths="float")


@pytest.mark.parametrize("limit", ["MAX_UNPACKED", "MAX_PACKING_FROM"])
def test_too_large_a_gzip_file_is_refused_before_any_tree_is_read(limit, saved, monkeypatch):
    monkeypatch.setattr(streams, limit, 1 << 20)
    with pytest.raises(LimitError, match="unpacks to more than"):
        wq.read_trees(saved(gzip.compress(b"(a,a);" + b"((a,b),c,d);\n" * 10**5, mtime=0)))


def test_joined_files_may_differ_in_encoding(saved):
    line = "((é,b),c,d);\n"
    path = saved(line.encode("utf-8-sig") + line.encode("latin-1") + line.encode("utf-8-sig"))
    with pytest.warns(wq.WqtheoryWarning, match="read as Latin-1"):
        assert list(wq.read_trees(path)) == trees_of(line) * 3


@pytest.mark.parametrize("other", ["homo é", "Homo_é", "Homo e\u0301", "Homo\xa0é"])
def test_names_that_look_alike_stay_apart_with_a_warning(other, saved):
    with pytest.warns(wq.WqtheoryWarning, match="differ only by case"):
        first, second = wq.read_trees(saved(f"(Homo é,x,y);({other},x,y);"))
    assert first != second


@pytest.mark.parametrize(
    "spelling",
    [
        "{}",
        "{}:0.1",
        "'{}'",
        "{}%",
        "99.9/{}:1",
        "99/1.0/{}",
        "Node7/{}",
        ":0.1[{}]",
        ":0.1[&&NHX:D=N:B={}]",
        "[&rate=99,posterior={}]:1",
        '[&prob={},prob_stddev=99,prob(percent)="99"]:1[&length_mean=99]',
        "'[q1=99;pp1={};pp2=99]':1",
    ],
)
def test_an_edge_below_the_least_support_is_contracted(spelling, saved):
    weak, strong = spelling.format(69), spelling.format(70)
    path = saved(f"((a,b){weak},(c,d){strong},(e,f)anc);")
    assert list(wq.read_trees(path, lengths="ignore", min_support=70)) == trees_of(
        "(a,b,(c,d),(e,f));"
    )


def test_support_at_a_root_and_on_a_leaf(saved):
    path = saved("(((a:1)5,b)5:1,((c,d)90:3,e):1);")
    assert list(wq.read_trees(path, min_support=50)) == trees_of("(a:1,b,(c,d):3,e);")
    (rooted,) = wq.read_rooted_trees(path, min_support=50)
    assert rooted == wq.parse_rooted_tree("(a:1,b,((c,d):3,e):1);")


def test_a_least_support_on_the_wrong_scale_does_not_pass(saved):
    with pytest.raises(wq.WqtheoryError, match=r"the highest is 0\.9"):
        wq.read_trees(saved("((a,b)0.9,c,d);"), min_support=70)
    with pytest.raises(wq.WqtheoryError, match="no support values"):
        wq.read_trees(saved("((a,b),c,d);"), min_support=70)
    with pytest.warns(wq.WqtheoryWarning, match="go up to 90"):
        wq.read_trees(saved("((a,b)90,c,d);"), min_support=0.7)


def foreign_trees(newick):
    from Bio import Phylo
    from skbio import TreeNode

    return [
        dendropy.Tree.get(data=newick, schema="newick"),
        TreeNode.read([newick]),
        Phylo.read(StringIO(newick), "newick"),
    ]


def test_the_trees_of_other_libraries():
    newick = "((('a 1':0.1,b:2)95:0.5,(c:1):1,d:0):0.25,e:3):7;"
    rooted = wq.parse_rooted_tree(newick, lengths="float")
    for tree in [*foreign_trees(newick), rooted]:
        assert (as_rooted_tree(tree), as_tree(tree)) == (rooted, rooted.unroot())
    assert as_rooted_tree(newick) == wq.parse_rooted_tree(newick)
    for tree in foreign_trees("((a,b),(c,:1));"):
        with pytest.raises(wq.WqtheoryError, match="a leaf needs a name"):
            as_tree(tree)
    with pytest.raises(wq.WqtheoryError, match="not list"):
        as_tree([newick])
    with pytest.raises(wq.WqtheoryError, match="not Tree"):
        as_rooted_tree(rooted.unroot())


@pytest.mark.parametrize(
    ("name", "taxa", "genes"),
    [
        ("yeast.nwk", 8, 106),
        ("papionini.nwk", 7, 1730),
        ("simphy9.nwk", 9, 1000),
        ("mammals.nwk", 37, 424),
        ("plants.nwk.gz", 103, 424),
        ("birds.nwk.gz", 48, 2000),
        ("avian30-species.nwk", 30, 1),
        ("mammalian-simulation/1X/01.nwk.gz", 37, 800),
    ],
)
def test_published_files(name, taxa, genes):
    trees = wq.read_trees(public_data(name), lengths="ignore")
    assert (len({x for tree in trees for x in tree.taxa}), len(trees)) == (taxa, genes)


def test_a_published_map():
    assert read_map(public_data("plants.map"))["Cycas"] == ("Cycas_micholitzii", "Cycas_rumphii")

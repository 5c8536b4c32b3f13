"""How much text `explain` gives, and what `--html` accepts. A browser tries the page elsewhere."""

import json
import re
from fractions import Fraction

import dendropy
import pytest

import wqtheory as wq
from wqtheory.cli import main
from wqtheory.teaching import enough_genes, explain, explanation_page, with_symbols


def caterpillar(taxa):
    """Newick with the taxa t00, t01, ... in order, and each internal length 1/2."""
    return "(" * (taxa - 1) + "t00" + ":0.5".join(f",t{i:02})" for i in range(1, taxa)) + ";"


def printed(capsys, *words):
    assert main(["explain", *words]) == 0
    return capsys.readouterr().out.splitlines()


@pytest.mark.parametrize("taxa", [11, 12, 13, 30])
def test_the_text_is_short_and_its_terms_still_add_up(capsys, taxa):
    lines = printed(capsys, caterpillar(taxa), "t00", f"t{taxa - 1}")
    # Each edge is on the path, and has k taxa on one side.
    weights = sum(Fraction((k - 1) * (taxa - k - 1), 2) for k in range(2, taxa - 1))
    assert len(lines) < 80
    assert max(map(len, lines)) < 220
    assert [Fraction(line.split()[-1]) for line in lines[-3:-1]] == [2 + weights] * 2
    terms = [line.split()[-1] for line in lines if re.match(r"  (t\d|and \d)", line)]
    assert sum(map(Fraction, terms)) == 2 * weights  # once in each table
    assert any("--all" in line for line in lines) == (taxa > 12)


def test_a_long_rooted_path_is_cut_too(capsys):
    lines = printed(capsys, caterpillar(45), "t00", "t01", "--rooted")
    assert len(lines) < 80
    assert lines[-1] == "The two are equal."


def test_all_gives_every_term(capsys):
    lines = printed(capsys, caterpillar(16), "t00", "t15", "--all")
    assert sum(line.startswith("  t") for line in lines) == 14 * 13 // 2 + 13
    assert lines == explain(caterpillar(16), "t00", "t15").to_text(whole=True).splitlines()


def test_names_keep_their_spelling_and_the_columns_stay_straight(capsys):
    lines = printed(capsys, "(('a_1',b_2):1,c,(d,'e|f'):2);", "a_1", "e|f")
    assert lines[4:7] == [
        "  'a_1',b_2|c,'e|f'  1",
        "  'a_1',b_2|d,'e|f'  3",
        "  'a_1',c|d,'e|f'    2",
    ]


def test_any_kind_of_tree_goes_in():
    text = "((a,b):0.5,c,(d,e):0.5);"
    for given in (text, dendropy.Tree.get(data=text, schema="newick")):
        assert explain(given, "a", "e").distance_on_tree == 4
        assert with_symbols(given) == wq.parse_tree(text)
        assert enough_genes(given) == enough_genes(wq.parse_tree(text))
        assert explanation_page(given, "a", "e") == explanation_page(wq.parse_tree(text), "a", "e")


def test_the_page_is_one_file_and_no_name_can_leave_its_data():
    names = sorted(["</script><b>", "<!--", "$style", "d\n"])
    page = explanation_page(wq.Tree(names), names[0], names[1])
    assert not re.search(r"\b(src|href)=|@import|url\(", page)
    (data,) = re.findall(r'<script id="model" type="application/json">([^<]*)</script>', page)
    assert [taxon["name"] for taxon in json.loads(data)["taxa"]] == [*names[:3], r"d\n"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([caterpillar(21), "t00", "t01"], "at most 20 taxa, and this tree has 21"),
        (["((a,b):-1,c,d);", "a", "c"], "from 0 to 1,000,000,000, not -1"),
        (["((a,b):1e12,c,d);", "a", "c"], "not 1e+12"),
        (["((a,b):1,c,d);", "a", "z"], "no taxon 'z'"),
        (["((a,b):5,c);", "a", "b", "--rooted", "--height", "5"], "greater than 5"),
        (["((a,b):1,c,d);", "a", "c", "-o", "page.html"], "would overwrite"),
        (["((a,b):1,c,d);", "a", "c", "--plot", "nowhere/p.svg"], "no folder nowhere"),
    ],
)
def test_a_refusal_writes_nothing(words, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["explain", *words, "--html", "page.html"]) == 2
    out, said = capsys.readouterr()
    assert (out, list(tmp_path.iterdir())) == ("", [])
    assert cause in said

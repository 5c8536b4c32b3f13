"""Every command writes a name as its input spelled it."""

import re
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wqtheory as wq
from tests.examples.neighbours import assert_one_warning
from tests.samples import name_lists
from wqtheory import formats
from wqtheory.cli import main
from wqtheory.formats.tables.maps import map_lines
from wqtheory.formats.tables.phylip import bare_labels, phylip_text
from wqtheory.formats.trees.writing import as_spelled

LABELS = ["Homo_sapiens", "'Pan_paniscus'", "'Mus sp.'", "gi|12|x", "O'Neil", '"Bos"', "007"]
TREE = "((({}:1,{}:1):1,({}:1,{}:1):1):1,({}:1,({}:1,{}:1):1):1);\n".format(*LABELS)


def labels_in(newick):
    return sorted(re.findall(r"(?<=[(,])[^(),:]+", newick))


@pytest.mark.parametrize(
    "command", ["wqdc g", "wqdc g --recursive --outgroup 007", "wrtdc g", "simulate g --genes 1"]
)
def test_a_tree_has_the_labels_of_its_input(call, command):
    result = call(command, g=TREE)
    assert (labels_in(result.out), result.err) == (sorted(LABELS), "")


@pytest.mark.parametrize(
    ("command", "text", "labels"),
    [
        ("wqds", "a_1,'b_1'|c d,e:1", ["'b_1'", "'c d'", "a_1", "e"]),
        ("wrtds", "((a_1,'b_1'),c); 1", ["'b_1'", "a_1", "c"]),
        ("wqdc", "a_1,'b_1'|c,d:2\na_1,c|'b_1',d:1", ["'b_1'", "a_1", "c", "d"]),
        ("wqdc", "((a b,c),d,e);(('a b',c),'d',e);", ["a b", "c", "d", "e"]),
        (
            "wqdc",
            "t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes\na_1,b|1,c d,e,1,0,0,2",
            ["'c d'", "a_1", "b|1", "e"],
        ),
        (
            "wqdc",
            "#NEXUS\nbegin trees; translate 1 'a_1', 2 b_1, 3 c:x, 4 d; tree t=((1,2),3,4); end;",
            ["'a_1'", "'c", "b_1", "d"],
        ),
    ],
)
def test_labels_from_other_formats(call, command, text, labels):
    assert labels_in(call(f"{command} g", g=text).out) == labels


def test_the_two_flags_give_the_output_of_to_newick(call):
    tree = wq.parse_tree(call("wqdc 20_underscores.nwk g", g=TREE).out)
    quoted = call("wqdc 20_underscores.nwk g --quote-underscores").out
    bare = call("wqdc 20_underscores.nwk g --bare-underscores").out
    assert quoted == wq.to_newick(tree) + "\n"
    assert bare == wq.to_newick(tree, quote_underscores=False) + "\n"
    assert ("'Homo_sapiens'" in quoted, "'Pan_paniscus'" in bare) == (True, False)


def test_simulated_samples_and_their_map_are_spelled_like_their_species(call):
    command = "simulate s --genes 30 --samples 2 --write-map m"
    genes = call(command, s="((A_a:3,'B_b':3):3,C:3);").out
    samples = ["'B_b_1'", "'B_b_2'", "A_a_1", "A_a_2", "C_1", "C_2"]
    assert labels_in(genes.split()[0]) == samples
    assert Path("m").read_text() == "A_a:A_a_1,A_a_2\n'B_b':'B_b_1','B_b_2'\nC:C_1,C_2\n"
    assert labels_in(call("wqdc g --map m", g=genes).out) == ["'B_b'", "A_a", "C"]
    assert "'C_1'" in call(f"{command} --quote-underscores").out


def test_explain(call):
    for given_as in ["t", "((a_1:1,'b_1':1):2,c:1,'d':1);"]:
        out = call(f"explain {given_as} a_1 c", t="((a_1:1,'b_1':1):2,c:1,'d':1);").out
        assert ("'a_1'" in out, "'d':1" in out) == (False, True)
        assert out.count("b_1") == out.count("'b_1'") > 1


@pytest.mark.slow
def test_a_program_in_a_study_gets_the_labels_of_the_species_tree(call):
    Path("first.py").write_text("import sys\nopen('seen', 'w').write(x := input())\nprint(x)")
    Path("s").write_text(TREE)
    words = "study s --scales 1 --genes 2 --replicates 1 --workers 1 --methods --program"
    assert main([*words.split(), f"mine={sys.executable} first.py"]) == 0
    assert labels_in(Path("seen").read_text()) == sorted(LABELS)


def test_the_guard_of_a_table_is_told_and_can_be_turned_off(call):
    guarded = call("count 20_underscores.nwk")
    plain = call("count 20_underscores.nwk --plain-names")
    assert_one_warning(guarded, "007 as '007", "--plain-names")
    assert (plain.out, plain.err) == (guarded.out.replace("'007", "007"), "")
    assert "\n007,Homo_sapiens," in plain.out
    assert call("wqdc t", t=plain.out) == call("wqdc t", t=guarded.out) == call("wqdc 20*")
    assert_one_warning(call("wqdc g --edges e", g="((-a,b),c,d);"), "--plain-names")
    assert call("wqdc g --edges e --plain-names").err == ""
    assert "'" not in Path("e").read_text()


def test_a_matrix_with_a_name_over_ten_characters_gets_a_warning(call):
    assert_one_warning(call("wqdc 20_underscores.nwk --distances m"), "ten char", "Homo_sapiens")
    assert_one_warning(call("wqds q --distances m", q="abcdefghijk,b|c,d:1"), "abcdefghijk")
    assert call("wqds q --distances m", q="abcdefghij,'b 1'|'c|1',d:1").err == ""
    rows = Path("m").read_text().splitlines()[1:]
    assert [row[:10].rstrip() for row in rows] == ["abcdefghij", "b 1", "c|1", "d"]


@given(name_lists | st.lists(st.text("a1 .'", min_size=1), min_size=4, max_size=4, unique=True))
def test_any_name_reads_back_from_what_the_commands_write(names):
    def label_of(name):
        return as_spelled({name: name}, name)  # as if the input had it bare

    assert wq.parse_tree(f"({','.join(map(label_of, names))});").taxa == tuple(sorted(names))
    species = {names[0]: tuple(sorted(names[1:3])), names[3]: (names[3],)}
    assert formats.parse_map("".join(map_lines(species, label_of))) == species
    distances = wq.DistanceMatrix.from_function(names, lambda x, y: len(x + y))
    assert formats.parse_phylip(phylip_text(distances, bare_labels(distances.taxa))) == distances

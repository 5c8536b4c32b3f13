"""What a user tries first works: names as strings, others' trees, and the usual protocols."""

import io
from fractions import Fraction
from math import log

import attrs
import dendropy
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import skbio
from Bio import Phylo

import wqtheory as wq
from tests.support import allow_warnings
from wqtheory import inference, metrization, paper, study

NUMBERED = "((1:1,2:1):1,12:1,(out:1,x:1):2);"
NEWICK = "(((a:1,b:2):0.75,c:1):0.25,(d:1,e:1):1.5);"
FORMS = {
    "text": str,
    "dendropy": lambda text: dendropy.Tree.get(data=text, schema="newick"),
    "skbio": lambda text: skbio.TreeNode.read([text]),
    "biopython": lambda text: Phylo.read(io.StringIO(text), "newick"),
}
GENES = ["(((a,b),c),(d,e));"] * 3 + ["(((a,c),b),(d,e));", "(((a,b),d),(c,e));"]
in_each_form = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)


def test_a_string_that_names_a_taxon_means_that_taxon():
    tree = wq.parse_tree(NUMBERED)
    counts = wq.count_quartets([tree])
    for name in ("12", "out"):
        assert tree.root(name) == tree.root([name])
        assert tree.restrict(name).taxa == (name,)
        for composite in (inference.composite_counts, paper.composite_counts):
            assert set(composite(counts, name, name="y").taxa) == {*tree.taxa, "y"} - {name}
    assert metrization.triple_factor(tree.root("out"), "12") == 4


def test_a_string_of_one_letter_names_means_those_taxa():
    assert wq.parse_tree(NEWICK).restrict("abde").taxa == tuple("abde")
    assert wq.parse_tree(NUMBERED).restrict("21x").taxa == ("1", "2", "x")


@pytest.mark.parametrize(
    ("tree", "typed", "named"), [(NUMBERED, "oot", "oot"), (NEWICK, "abz", "z")]
)
def test_an_unknown_name_is_reported_as_it_was_meant(tree, typed, named):
    with pytest.raises(wq.WqtheoryError, match=f"there is no taxon '{named}'"):
        wq.parse_tree(tree).root(typed)


@allow_warnings
def test_one_further_taxon_or_sample_may_be_a_string():
    quartets = {wq.Quartet("t1", "t2", "t3", "t4"): 1}
    assert wq.quartet_distances(quartets, taxa="out").taxa == ("out", "t1", "t2", "t3", "t4")
    assert wq.wqds(quartets, taxa="out").taxa == ("out", "t1", "t2", "t3", "t4")
    assert wq.wrtds({wq.Triple(*"abc"): 1}, taxa="de").taxa == tuple("abcde")
    assert wq.triple_distances({wq.Triple(*"abc"): 1}, taxa="de").taxa == tuple("abcde")
    assert "X" in inference.collapse_to_species(NUMBERED, {"X": "out"})


@in_each_form
@pytest.mark.parametrize(
    "function",
    [
        wq.wqdc,
        wq.recursive_wqdc,
        wq.wrtdc,
        wq.count_quartets,
        wq.count_triples,
        study.qdc,
        paper.wqdc,
    ],
)
def test_gene_trees_in_any_form(form, function):
    assert function([form(gene) for gene in GENES]) == function(map(wq.parse_rooted_tree, GENES))


@in_each_form
@pytest.mark.parametrize(
    "function",
    [
        wq.weighted_quartets,
        wq.path_distances,
        wq.quartet_metrization,
        metrization.inverse_quartet_metrization,
        lambda tree: wq.parse_tree(wq.to_newick(tree)),
        lambda tree: metrization.separating_quartet_count(tree, wq.Split("ab", "cde"), "a", "e"),
        lambda tree: study.robinson_foulds(tree, GENES[3]),
        lambda tree: study.kuhner_felsenstein("((a,c):1,b,(d,e):1);", tree),
        lambda tree: inference.join_trees(tree, "(x,y,z);", leaves=("a", "x"), length=1),
        lambda tree: wq.parse_tree(NEWICK).isclose(tree),
    ],
)
def test_an_unrooted_tree_in_any_form(form, function):
    assert function(form(NEWICK)) == function(wq.parse_tree(NEWICK))
    assert function(wq.parse_rooted_tree(NEWICK)) == function(wq.parse_tree(NEWICK))


@in_each_form
@pytest.mark.parametrize(
    "function",
    [
        wq.weighted_triples,
        wq.triple_metrization,
        metrization.inverse_triple_metrization,
        study.expected_quartet_counts,
        study.expected_triple_counts,
        study.sample_names,
        lambda tree: metrization.gromov_product(tree, "a", "b"),
        lambda tree: study.simulate_gene_trees(tree, 3),
        lambda tree: study.run_study(study.Study(tree, gene_trees={1: [[tree]]})),
    ],
)
def test_a_rooted_tree_in_any_form(form, function):
    assert function(form(NEWICK)) == function(wq.parse_rooted_tree(NEWICK))


@in_each_form
@pytest.mark.parametrize("module", [wq, paper])
def test_a_method_may_return_any_form(form, module):
    unrooted = module.wqdc(GENES, method=lambda d: form(wq.to_newick(wq.neighbor_joining(d))))
    rooted = module.wrtdc(GENES, method=lambda d: form(wq.to_newick(wq.upgma(d))))
    assert unrooted.isclose(wq.wqdc(GENES))
    assert rooted.isclose(wq.wrtdc(GENES))


@in_each_form
def test_one_tree_is_not_taken_for_a_list_of_its_nodes(form):
    with pytest.raises(wq.WqtheoryError, match="expected gene trees"):
        wq.wqdc(form(NEWICK))


def test_errors_name_the_gene_and_the_module_of_a_foreign_type():
    with pytest.raises(
        wq.WqtheoryError, match=r"gene tree 2: .*not networkx\.classes\.graph\.Graph"
    ):
        wq.wqdc([NEWICK, nx.Graph()])
    with pytest.raises(wq.WqtheoryError, match=r"DistanceMatrix, not numpy\.ndarray"):
        wq.neighbor_joining(np.zeros((4, 4)))


@pytest.mark.parametrize("module", [wq, paper])
def test_methods_by_name(module):
    rows = [[0, 9, 4, 8, 3, 6], [9, 0, 2, 3, 9, 8], [4, 2, 0, 9, 7, 2], [8, 3, 9, 0, 2, 9]]
    rows += [[3, 9, 7, 2, 0, 4], [6, 8, 2, 9, 4, 0]]
    distances = wq.DistanceMatrix("abcdef", rows)
    named = {"nj": wq.neighbor_joining, "bme": wq.balanced_minimum_evolution, "upgma": wq.upgma}
    built = {name: inference.build_tree(distances, method=name) for name in named}
    assert built == {name: inference.build_tree(distances, method=f) for name, f in named.items()}
    assert len(set(built.values())) == 3
    for name, function in named.items():
        for algorithm in (module.wqdc, module.recursive_wqdc, study.qdc):
            assert algorithm(GENES, method=name) == algorithm(GENES, method=function)
    assert module.wrtdc(GENES, method="upgma") == module.wrtdc(GENES)
    with pytest.raises(wq.WqtheoryError, match=r"'nj', 'bme', 'upgma' or a function.*not 'fastme'"):
        module.wqdc(GENES, method="fastme")
    with pytest.raises(wq.WqtheoryError, match="a method that gives a root"):
        module.wrtdc(GENES, method="nj")


@pytest.mark.parametrize(
    ("algorithm", "parse"), [(wq.wqdc, wq.parse_tree), (wq.wrtdc, wq.parse_rooted_tree)]
)
def test_a_tree_of_floats_is_close_to_its_own_newick(algorithm, parse):
    tree = algorithm(GENES)
    assert tree != parse(wq.to_newick(tree))
    assert tree.isclose(parse(wq.to_newick(tree)), tolerance=0)


@pytest.mark.parametrize("parse", [wq.parse_tree, wq.parse_rooted_tree])
@pytest.mark.parametrize(
    ("other", "tolerance", "close"),
    [
        ("((a:1,b:1):0.5000009,c:1,d:1);", 1e-6, True),
        ("((a:1,b:1):0.5000011,c:1,d:1);", 1e-6, False),
        ("((a:1,b:1):0.75,c:1,d:1);", 0.25, True),
        ("((a:1,b:2):0.5,c:1,d:1);", 0.9, False),
        ("(a:1,b:1,c:1,d:1);", 0.5, True),
        ("((a:1,c:1):0.1,b:1,d:1);", 0.4, False),
        ("((a,b):0.5,c,d);", 9, False),
        ("((a:1,b:1):0.5,c:1,e:1);", 9, False),
    ],
)
def test_isclose(parse, other, tolerance, close):
    tree, other = parse("((a:1,b:1):0.5,c:1,d:1);"), parse(other)
    assert tree.isclose(other, tolerance=tolerance) is close
    assert other.isclose(tree, tolerance=tolerance) is close
    assert tolerance != 1e-6 or tree.isclose(other) is close


def test_differences_say_what_differs():
    rooted = wq.parse_rooted_tree("((a,b):1,c);")
    assert rooted.differences("((a,c):2,b);") == {frozenset("ab"): (1, 0), frozenset("ac"): (0, 2)}
    with pytest.raises(wq.WqtheoryError, match="only one of the two trees has c,d"):
        rooted.differences("((a,b):1,d);")
    with pytest.raises(wq.WqtheoryError, match="the tolerance"):
        rooted.isclose(rooted, tolerance=-1)


def test_a_matrix_behaves_as_an_array():
    rows = [[0, 1, 2], [1, 0, Fraction(7, 2)], [2, Fraction(7, 2), 0]]
    distances = wq.DistanceMatrix("abc", rows)
    assert np.asarray(distances).dtype == np.float64
    assert np.asarray(distances).tolist() == pd.DataFrame(distances).to_numpy().tolist() == rows
    assert np.array(distances, dtype=np.float32).dtype == np.float32
    assert (len(distances), [list(row) for row in distances]) == (3, rows)
    assert [key in distances for key in ["a", ("c", "a"), ("a", "z"), "z", 0]] == [1, 1, 0, 0, 0]
    assert distances.isclose(wq.DistanceMatrix("abc", np.asarray(distances) * (1 + 1e-7)))
    assert not distances.isclose(wq.DistanceMatrix("abc", np.asarray(distances) * (1 + 1e-6)))
    assert not distances.isclose(wq.DistanceMatrix("abd", rows), tolerance=9)
    with pytest.raises(ValueError, match="only be a copy"):
        np.asarray(distances, copy=False)


def test_counts_behave_as_a_mapping_and_as_an_array():
    counts = wq.QuartetCounts("abcd", [(7, 2, 1, 0)])
    assert all(key in counts for key in [tuple("bacd"), set("abcd"), wq.Quartet(*"acbd")])
    assert not any(key in counts for key in [tuple("abc"), tuple("aabc"), tuple("abcz"), 1])
    assert dict(counts) == {tuple("abcd"): (7, 2, 1, 0)}
    assert list(counts.values()) == [(7, 2, 1, 0)]
    assert np.asarray(sum([counts] * 3)).tolist() == [[21, 6, 3, 0]]
    assert attrs.evolve(counts, rows=[(1, 1, 4)]) == wq.QuartetCounts("abcd", [(1, 1, 4, 0)])
    assert wq.wqdc(attrs.evolve(counts, rows=[(4, 1, 1)])).isclose(f"((a:1,b:1):{log(2)},c:1,d:1);")


@pytest.mark.parametrize("attribute", ["length", "weight", "branch_length", "distance"])
def test_the_lengths_of_a_graph_are_read(attribute):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 5), (0, "c", 3), (1, "a", 1), (1, "b", 2)], attribute)
    assert wq.RootedTree.from_networkx(graph) == wq.parse_rooted_tree("((a:1,b:2):5,c:3);")
    assert wq.Tree.from_networkx(graph) == wq.parse_tree("(a:1,b:2,c:8);")


def test_a_length_goes_before_a_weight():
    graph = nx.Graph([("a", "b", {"length": 2, "weight": 9})])
    assert wq.Tree.from_networkx(graph) == wq.parse_tree("(a:1,b:1);")

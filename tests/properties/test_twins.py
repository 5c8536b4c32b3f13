"""Each fast twin gives exactly what its original in `wqtheory.paper` gives, from end to end."""

import inspect
import pickle
import sys
import warnings
from fractions import Fraction
from itertools import combinations
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wqtheory as wq
from wqtheory import inference, paper
from wqtheory.strategies import (
    distance_matrices,
    gene_trees,
    noisy_quartets,
    noisy_triples,
    quartet_counts,
    rooted_gene_trees,
    triple_counts,
)

ABOUT_SPEED = {"executor", "max_memory", "progress"}

conventions = st.sampled_from(["paper", "mscquartets"]) | st.builds(
    wq.Conventions,
    unanimous=st.sampled_from(["half", "plus_one", "refuse"]),
    unresolved=st.sampled_from(["thirds", "omit"]),
    contract_zero_edges=st.booleans(),
    stop_at_threshold=st.booleans(),
)
methods = st.sampled_from(["nj", "bme", "upgma"])
seeds = st.integers()


def twin_of(name):
    return getattr(wq, name, None) or getattr(inference, name)


def outcome(function, *arguments, **options):
    """The result or the error, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = function(*arguments, **options)
        except wq.WqtheoryError:
            result = "refused"
    return result, [str(warning.message) for warning in caught]


def assert_twins(name, *arguments, **options):
    expected, found = (
        outcome(f, *arguments, **options) for f in (getattr(paper, name), twin_of(name))
    )
    assert found[0] == expected[0]
    assert found[1] == expected[1] or found[0] == "refused"


@st.composite
def with_zero_edges(draw, collections):
    """Lengths of 0 and 1, since one convention contracts the edges of length 0."""
    random = draw(st.randoms(use_true_random=False))
    genes = draw(collections)
    made = {g: type(g)(g.taxa, {e: random.choice([0, 1, 1]) for e in g.edges}) for g in genes}
    return [made[gene] for gene in genes[draw(st.integers(0, min(1, len(genes) - 1))) :]]


@st.composite
def tied_matrices(draw):
    """Few different distances, so that pairs and interchanges tie."""
    taxa = "abcdefgh"[: draw(st.integers(1, 8))]
    unit = draw(st.sampled_from([1, 0.1, Fraction(1, 3)]))
    entries = {pair: unit * draw(st.integers(1, 3)) for pair in combinations(taxa, 2)}
    return wq.DistanceMatrix.from_function(taxa, lambda x, y: entries[x, y])


genes = gene_trees(max_genes=12) | with_zero_edges(gene_trees(max_genes=12))
rooted_genes = rooted_gene_trees(max_genes=12) | with_zero_edges(rooted_gene_trees(max_genes=12))


@pytest.mark.parametrize("name", paper.__all__)
def test_a_twin_has_the_arguments_and_defaults_of_its_original(name):
    def arguments(function):
        return [
            (p.name, p.kind, getattr(p.default, "__name__", p.default))
            for p in inspect.signature(function).parameters.values()
            if p.name not in ABOUT_SPEED
        ]

    assert arguments(twin_of(name)) == arguments(getattr(paper, name))


@pytest.mark.parametrize("name", paper.__all__)
def test_an_original_can_be_sent_to_a_worker(name):
    assert pickle.loads(pickle.dumps(getattr(paper, name))) is getattr(paper, name)


@pytest.mark.parametrize("name", ["count_quartets", "count_triples", "composite_counts"])
def test_by_definition_is_another_name_for_the_original(name):
    assert getattr(inference, f"{name}_by_definition") is getattr(paper, name)


@pytest.mark.parametrize("name", ["neighbor_joining", "upgma", "balanced_minimum_evolution"])
@given(distance_matrices() | tied_matrices())
def test_methods(name, distances):
    assert repr(twin_of(name)(distances)) == repr(getattr(paper, name)(distances))


@given(noisy_quartets(), methods, st.integers(0, 1))
def test_wqds(quartets, method, left_out):
    assert_twins("wqds", list(quartets.items())[left_out:], method=method)


@given(noisy_triples(), st.sampled_from([None, 3, 1000]), st.integers(0, 1))
def test_wrtds(triples, height, left_out):
    assert_twins("wrtds", list(triples.items())[left_out:], height=height)


@given(genes | quartet_counts(), methods, conventions, seeds)
def test_wqdc(genes, method, conventions, seed):
    assert_twins("wqdc", genes, method=method, conventions=conventions, seed=seed)


@given(rooted_genes | triple_counts(), conventions, seeds)
def test_wrtdc(genes, conventions, seed):
    assert_twins("wrtdc", genes, conventions=conventions, seed=seed)


@given(genes | quartet_counts(), methods, conventions, seeds, st.data())
def test_recursive_wqdc(genes, method, conventions, seed, data):
    options = {"method": method, "conventions": conventions, "seed": seed}
    first, _ = outcome(wq.wqdc, genes, **options)
    longest = 1 if first == "refused" else max([0, *first.internal_lengths.values()])
    threshold = data.draw(st.sampled_from([0, 0.3, longest, 2, inf]))
    assert_twins("recursive_wqdc", genes, threshold=threshold, **options)


@pytest.mark.parametrize("seed", range(8))
def test_the_twins_choose_the_same_of_two_longest_edges(seed):
    symmetric = ["((a,b),(c,d),(e,f));"] * 3 + ["((a,c),(b,e),(d,f));", "((b,d),(a,f),(c,e));"]
    assert_twins("recursive_wqdc", symmetric, threshold=0, seed=seed)


@pytest.mark.parametrize("name", ["wqdc", "wrtdc", "recursive_wqdc"])
@pytest.mark.parametrize("genes", [["(a,b);"], ["((a,b),c);"], ["((a,b),c,d);", "(a,x,y);"]])
def test_taxa_in_no_set(name, genes):
    assert_twins(name, genes)
    assert outcome(twin_of(name), iter(genes)) == outcome(getattr(paper, name), iter(genes))


def test_the_originals_run_as_they_read():
    def calls(function):
        entered = []

        def note(frame, event, _):
            if event == "call" and frame.f_code.co_name in paper.__all__:
                entered.append(frame.f_code.co_name)

        sys.setprofile(note)
        try:
            function(["((a,b),c,d);"] * 30)
        finally:
            sys.setprofile(None)
        return entered

    steps = ["dominant_quartets", "wqds", "neighbor_joining"]
    assert calls(paper.wqdc) == ["wqdc", "count_quartets", *steps]
    assert calls(paper.recursive_wqdc) == [
        *("recursive_wqdc", "count_quartets", "wqdc", *steps),
        *("composite_counts", "composite_counts", "recursive_wqdc", "recursive_wqdc"),
    ]

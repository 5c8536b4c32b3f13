"""`wqtheory.metrization` and `wqtheory.paper` equal the definitions that Coq's theorems are about.

All numbers are fractions and every comparison is `==`. Where ties allow several results, the
Python's must be one of those that the definition allows.
"""

from fractions import Fraction
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

import wqtheory as wq
from tests.proofs.extracted import Coq
from wqtheory import metrization, paper, strategies

# The suite's quick profile is too few for the one check that ties the code to the proofs.
many = settings(max_examples=max(200, settings().max_examples))

WITH_ZEROS = st.just(Fraction(0)) | strategies.edge_lengths()
TREES = strategies.trees(min_taxa=3, max_taxa=10, lengths=WITH_ZEROS)
ROOTED_TREES = strategies.rooted_trees(min_taxa=2, max_taxa=10, lengths=WITH_ZEROS)
MARGINS = strategies.edge_lengths()  # by how much the height exceeds the least that is legal


def values_on(size, values, min_taxa, max_taxa):
    """A value for each set of `size` taxa."""

    def table(n):
        sets = list(combinations("abcdefghij"[:n], size))
        return st.fixed_dictionaries(dict.fromkeys(sets, values))

    return st.integers(min_taxa, max_taxa).flatmap(table)


def matrix_of(table):
    taxa = {taxon for pair in table for taxon in pair}
    return wq.DistanceMatrix.from_function(taxa, lambda x, y: table[min(x, y), max(x, y)])


def quartets_of(table):
    return {wq.Quartet(a, *rest[turn:], *rest[:turn]): w for (a, *rest), (turn, w) in table.items()}


def triples_of(table):
    return {wq.Triple(*taxa[turn:], *taxa[:turn]): w for taxa, (turn, w) in table.items()}


# Small whole numbers give many ties. The runs multiply with the ties, so noisy inputs stay small.
FEW = st.integers(1, 3).map(Fraction)
VARIED = st.builds(Fraction, st.integers(1, 10**6), st.sampled_from([1, 7, 1000]))
TURNS = st.integers(0, 2)
MATRICES = st.one_of(
    strategies.distance_matrices(max_taxa=7),
    values_on(2, FEW, 3, 7).map(matrix_of),
    values_on(2, VARIED, 3, 7).map(matrix_of),
)
QUARTETS = st.one_of(
    strategies.noisy_quartets(max_taxa=7),
    values_on(4, st.tuples(TURNS, FEW | VARIED), 4, 7).map(quartets_of),
)
TRIPLES = st.one_of(
    strategies.noisy_triples(max_taxa=7),
    values_on(3, st.tuples(TURNS, FEW | VARIED), 3, 7).map(triples_of),
)


def coq_on(weights):
    return Coq(sorted({taxon for small in weights for taxon in small.taxa}))


def without_zeros(weights):
    """Only the Python lists stars, and only Spec.v calls an inner edge of length 0 resolved."""
    return {small: weight for small, weight in weights.items() if weight != 0}


@many
@given(TREES | ROOTED_TREES)
def test_path_distances(tree):
    assert metrization.path_distances(tree) == Coq(tree.taxa).distance(tree)


@many
@given(TREES)
def test_the_quartet_metrization_and_its_inverse(tree):
    coq = Coq(tree.taxa)
    assert metrization.quartet_metrization(tree) == coq.quartet_metrization(tree)
    assert metrization.inverse_quartet_metrization(tree) == coq.inverse_quartet_metrization(tree)


@many
@given(ROOTED_TREES, MARGINS)
def test_the_triple_metrization_and_its_inverse(tree, margin):
    coq = Coq(tree.taxa)
    height = len(tree.taxa) * sum(tree.internal_lengths.values()) + margin
    remetrized = metrization.triple_metrization(tree, height=height)
    assert remetrized == coq.triple_metrization(height, tree)
    assert metrization.inverse_triple_metrization(tree) == coq.inverse_triple_metrization(tree)


@many
@given(strategies.trees(max_taxa=10, lengths=WITH_ZEROS))
def test_weighted_quartets(tree):
    expected = Coq(tree.taxa).weighted_quartets(tree)
    assert without_zeros(metrization.weighted_quartets(tree)) == without_zeros(expected)


@many
@given(strategies.rooted_trees(max_taxa=10, lengths=WITH_ZEROS))
def test_weighted_triples(tree):
    expected = Coq(tree.taxa).weighted_triples(tree)
    assert without_zeros(metrization.weighted_triples(tree)) == without_zeros(expected)


@many
@given(strategies.trees(max_taxa=8), st.data())
def test_the_count_of_lemma_4_1_and_the_factor(tree, data):
    x, y, *_ = data.draw(st.permutations(tree.taxa))
    counts = Coq(tree.taxa).separating_count(tree, x, y)
    assert counts == {e: metrization.separating_quartet_count(tree, e, x, y) for e in tree.edges}
    on_path = [e for e in tree.edges if (x in e.sides[0]) != (y in e.sides[0])]
    assert [metrization.quartet_factor(e) for e in on_path] == [counts[e] for e in on_path]


@many
@given(QUARTETS)
def test_quartet_distances(weights):
    assert metrization.quartet_distances(weights) == coq_on(weights).quartet_distance(weights)


@many
@given(TRIPLES, MARGINS)
def test_triple_distances(weights, margin):
    height = sum(weights.values()) + margin
    expected = coq_on(weights).triple_distance(height, weights)
    assert metrization.triple_distances(weights, height=height) == expected


@many
@given(MATRICES)
def test_neighbor_joining_is_a_run_of_nj(d):
    assert paper.neighbor_joining(d) in Coq(d.taxa).nj(d)


@many
@given(MATRICES)
def test_upgma_is_a_run_of_upgma(d):
    assert paper.upgma(d) in Coq(d.taxa).upgma(d)


@many
@given(QUARTETS)
def test_wqds_is_a_run_of_wqds(weights):
    assert paper.wqds(weights) in coq_on(weights).wqds(weights)


@many
@given(TRIPLES, MARGINS)
def test_wrtds_is_a_run_of_wrtds(weights, margin):
    height = sum(weights.values()) + margin
    assert paper.wrtds(weights, height=height) in coq_on(weights).wrtds(height, weights)


# On exact input Coq has proved that all runs agree, so the first will do, and trees can be larger.


@many
@given(strategies.trees(max_taxa=10, lengths=WITH_ZEROS))
def test_nj_and_wqds_on_exact_input(tree):
    coq, d, weights = Coq(tree.taxa), wq.path_distances(tree), metrization.weighted_quartets(tree)
    assert paper.neighbor_joining(d) == next(coq.nj(d))
    assert paper.wqds(weights) == next(coq.wqds(weights))


@many
@given(strategies.ultrametric_trees(max_taxa=10), MARGINS)
def test_upgma_and_wrtds_on_exact_input(tree, margin):
    coq, d, weights = Coq(tree.taxa), wq.path_distances(tree), metrization.weighted_triples(tree)
    height = sum(weights.values()) + margin
    assert paper.upgma(d) == next(coq.upgma(d))
    assert paper.wrtds(weights, height=height) == next(coq.wrtds(height, weights))


def test_the_runs_are_those_that_the_ties_allow_and_no_others():
    # b is as near to a as to c, so UPGMA may join it to either, but may not join a to c.
    d = wq.DistanceMatrix("abc", [[0, 2, 6], [2, 0, 2], [6, 2, 0]])
    legal = ["((a:1,b:1):1,c:2);", "((b:1,c:1):1,a:2);"]
    assert set(Coq("abc").upgma(d)) == set(map(wq.parse_rooted_tree, legal))
    # The sums for ab|cd and ac|bd are 4, and that for ad|bc is 8.
    d = wq.DistanceMatrix("abcd", [[0, 2, 2, 4], [2, 0, 4, 2], [2, 4, 0, 2], [4, 2, 2, 0]])
    legal = ["((a:1,b:1):1,c:1,d:1);", "((a:1,c:1):1,b:1,d:1);"]
    assert set(Coq("abcd").nj(d)) == set(map(wq.parse_tree, legal))

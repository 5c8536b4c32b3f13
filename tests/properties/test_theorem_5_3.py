"""Theorem 5.3: the estimate converges to the species tree, and why, and where it does not.

The samples are seeded. Each statistical test states the chance that a correct program would fail
it on a fresh seed.
"""

from collections import Counter
from fractions import Fraction
from functools import cache, partial
from math import log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wqtheory as wq
from tests.coalescent_law import gene_tree_law
from tests.support import assert_close_trees, floats
from wqtheory.strategies import rooted_trees, trees
from wqtheory.study import expected_quartet_counts, expected_triple_counts, simulate_gene_trees

BME = wq.balanced_minimum_evolution
UNROOTED = {
    "wqdc-nj": wq.wqdc,
    "wqdc-bme": partial(wq.wqdc, method=BME),
    "recursive-L2": wq.recursive_wqdc,
    "recursive-L0": partial(wq.recursive_wqdc, threshold=0),
}
# From far inside the anomaly zone to discord that no sample could ever show.
LENGTHS = st.sampled_from([1, Fraction(1, 10**6), 60]) | st.integers(1, 5000).map(
    lambda n: n / 1000
)
BINARY = rooted_trees(min_taxa=4, max_taxa=9, lengths=LENGTHS, polytomies=False)

ORDINARY = wq.parse_rooted_tree("(((a,b):0.6,c):0.3,(d,e):0.5);")
ANOMALOUS = wq.parse_rooted_tree("((((a,b):0.05,c):0.05,d):0.05,e);")


@pytest.mark.parametrize("method", UNROOTED)
@given(BINARY)
def test_expected_quartet_frequencies_give_the_species_tree(method, species):
    assert_close_trees(UNROOTED[method](expected_quartet_counts(species)), species.unroot())


@given(BINARY)
def test_expected_triple_frequencies_give_the_rooted_species_tree(species):
    assert_close_trees(wq.wrtdc(expected_triple_counts(species)), species)


def length_error(found, species):
    """The Euclidean distance between the internal lengths, an absent edge having length 0."""
    truth = species if isinstance(found, wq.RootedTree) else species.unroot()
    x, y = floats(found.internal_lengths), floats(truth.internal_lengths)
    return sqrt(sum((x.get(edge, 0) - y.get(edge, 0)) ** 2 for edge in {*x, *y}))


@cache
def sampler(species, missing, count):
    """Gives the counts of n genes from the model, for any n, by drawing how often each tree occurs.

    test_coalescent.py holds the simulator to the same law.
    """
    law = gene_tree_law(species, missing)
    kind = type(count([species]))
    tables = np.array([(kind(species.taxa, {}) + count([gene])).to_numpy() for gene in law])
    chances = np.array(list(law.values())) / sum(law.values())
    return lambda n, rng: kind(species.taxa, np.tensordot(rng.multinomial(n, chances), tables, 1))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["wqdc-nj", "recursive-L0", "wrtdc"])
@pytest.mark.parametrize(
    ("species", "missing"),
    [(ORDINARY, 0), (ORDINARY, 0.3), (ANOMALOUS, 0)],
    ids=["complete", "missing-taxa", "anomaly-zone"],
)
def test_the_length_error_falls_like_one_over_root_n(species, missing, method):
    """Each 100 times the genes must give a tenth of the error, within a factor of 2.

    The errors are close to normal, so a ratio of mean squares over 80 replicates is no wider than
    F(80, 80), which is beyond 4 or 1/4 with chance 3e-9. False alarm: under 1e-7 for all cases.
    """
    estimate = UNROOTED.get(method, wq.wrtdc)
    counts = sampler(species, missing, wq.count_triples if method == "wrtdc" else wq.count_quartets)
    rng = np.random.default_rng(53)
    errors = [
        sqrt(np.mean([length_error(estimate(counts(n, rng)), species) ** 2 for _ in range(80)]))
        for n in (10**5, 10**7, 10**9)
    ]
    assert 5 < errors[0] / errors[1] < 20
    assert 5 < errors[1] / errors[2] < 20


@pytest.mark.parametrize("missing", [0, 0.3])
def test_simulated_genes_give_the_species_tree(missing):
    """The whole way, from the simulator to the tree.

    Each 4-set is on about 1,400 genes or more, so a length has a standard error below 0.05. The
    bound is five of those. False alarm: under 1e-5.
    """
    genes = simulate_gene_trees(ORDINARY, 6000, missing=missing, seed=53)
    assert_close_trees(wq.wrtdc(genes), ORDINARY, 0.25)
    counts = wq.count_quartets(genes)
    for estimate in UNROOTED.values():
        assert_close_trees(estimate(counts), ORDINARY.unroot(), 0.25)


def test_in_the_anomaly_zone_the_commonest_gene_tree_is_wrong_and_the_estimate_is_right():
    """At 1e6 genes each quartet leads by over 50 standard errors. False alarm: under 1e-100."""
    rooted, unrooted = gene_tree_law(ANOMALOUS), Counter()
    for gene, chance in rooted.items():
        unrooted[gene.unroot()] += chance
    truth = ANOMALOUS.topology()
    assert max(rooted.values()) > 1.1 * rooted[truth]
    assert max(unrooted.values()) > 1.01 * unrooted[truth.unroot()]
    rng = np.random.default_rng(53)
    assert wq.wrtdc(sampler(ANOMALOUS, 0, wq.count_triples)(10**6, rng)).topology() == truth
    counts = sampler(ANOMALOUS, 0, wq.count_quartets)(10**6, rng)
    assert {estimate(counts).topology() for estimate in UNROOTED.values()} == {truth.unroot()}


@given(trees(max_taxa=9, polytomies=False), st.data())
def test_nj_is_well_behaved_inside_attesons_radius(tree, data):
    """If no distance moves by as much as half the shortest edge, NJ keeps the topology.

    On the right topology NJ's length for an internal edge is half of two averages across the edge,
    less half of two averages within its sides, so it moves by at most twice as much as they do.
    """
    exact = wq.path_distances(tree)
    error = min(tree.lengths.values()) / 2 * Fraction(999, 1000)
    shares = st.sampled_from([-1, 1]) | st.fractions(-1, 1, max_denominator=10)
    noisy = wq.DistanceMatrix.from_function(
        tree.taxa, lambda x, y: exact[x, y] + error * data.draw(shares)
    )
    found = wq.neighbor_joining(noisy)
    assert found.topology() == tree.topology()
    assert all(abs(found.lengths[edge] - x) <= 2 * error for edge, x in tree.lengths.items())


@pytest.mark.parametrize(("error", "cherry"), [("0.499", "ab"), ("0.501", "ac")])
def test_attesons_radius_is_sharp(error, cherry):
    exact, step = wq.path_distances(wq.parse_tree("((a:5,b:5):1,c:5,d:5);")), Fraction(error)
    moves = {"ab": step, "cd": step, "ac": -step, "bd": -step, "ad": 0, "bc": 0}
    noisy = wq.DistanceMatrix.from_function("abcd", lambda x, y: exact[x, y] + moves[x + y])
    (found,) = wq.neighbor_joining(noisy).internal_lengths
    assert set(cherry) in found.sides


@pytest.mark.parametrize("n", [10, 100, 1000])
@pytest.mark.parametrize("length", [25, 250])
def test_a_long_edge_saturates_at_log_4n_over_3(length, n):
    """The estimate says how many genes there were, not how long the edge is.

    Some gene is discordant with chance below n exp(-25). False alarm: under 1e-7 for all cases.
    """
    genes = simulate_gene_trees(wq.parse_rooted_tree(f"(((a,b):{length},c):{length},d);"), n)
    for tree in (wq.wqdc(genes), wq.recursive_wqdc(genes)):
        assert_close_trees(tree, wq.Tree("abcd", {wq.Split("ab", "cd"): log(4 * n / 3)}))


@pytest.mark.parametrize("genes", [1, 10**9])
def test_a_4_set_that_no_gene_holds_biases_the_estimate(genes):
    """However many genes there are. The lost weight is that of ab|de, x + y = 1.4.

    It is missing from the distances of a and b to d and e. NJ's length for ab|cde averages c with
    the cherry de, so it loses half of that, and dividing by the edge's factor 2 leaves a quarter.
    """
    expected = dict(expected_quartet_counts(ORDINARY, genes=genes).items())
    del expected["a", "b", "d", "e"]
    with pytest.warns(wq.WqtheoryWarning, match="a,b,d,e is one.*biased"):
        found = wq.wqdc(wq.QuartetCounts(ORDINARY.taxa, expected))
    assert_close_trees(found, wq.parse_tree(f"((a,b):{0.6 - 1.4 / 4},c,(d,e):{0.8 - 1.4 / 4});"))

"""The two halves of the proof in docs/proofs/enough-genes.md, and the table on that page."""

import runpy
from fractions import Fraction
from math import ceil, comb, exp, expm1, floor, inf, log

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import wqtheory as wq
from tests.support import ROOT
from wqtheory.strategies import trees
from wqtheory.teaching import enough_genes
from wqtheory.values.quartet import quartets_on

SIMULATION = runpy.run_path(str(ROOT / "docs" / "figures" / "needed_genes.py"))
caterpillar, chernoff_bound = SIMULATION["caterpillar"], SIMULATION["chernoff_bound"]

# The errors of the two wrong quartets, in units of epsilon r: the corners of what is good.
CORNERS = [(2, 0), (0, 2), (-4, 2), (2, -4), (1, 1), (-1, -1)]


@given(
    trees(lengths=st.sampled_from([Fraction(1, 10), Fraction(1, 2), 1, 2]), polytomies=False),
    st.sampled_from([wq.neighbor_joining, wq.balanced_minimum_evolution]),
    st.sampled_from([0, 1, inf]),
    st.randoms(use_true_random=False),
)
def test_a_good_sample_gives_the_tree(tree, method, threshold, random):
    shortest = min(tree.internal_lengths.values())
    epsilon, rows = -0.999 * expm1(-shortest / (len(tree.taxa) - 2)), {}
    for quartet, weight in wq.weighted_quartets(tree).items():
        wrong = [exp(-weight) / 3 * max(1 + k * epsilon, 0) for k in random.choice(CORNERS)]
        wrong.insert(quartets_on(*quartet.taxa).index(quartet), 1 - sum(wrong))
        rows[quartet.taxa] = [1000 * share for share in wrong]
    found = wq.recursive_wqdc(wq.QuartetCounts(tree.taxa, rows), threshold=threshold, method=method)
    assert found.topology() == tree.topology()
    assert all(abs(found.lengths[e] - x) < shortest for e, x in tree.internal_lengths.items())


@pytest.mark.parametrize(("taxa", "length"), SIMULATION["TREES"])
def test_either_bound_makes_a_good_sample_likely(taxa, length):
    """The exact binomial chances of the four ways to go wrong, for the heaviest quartet."""
    epsilon, r = -expm1(-length / (taxa - 2)), exp(-(taxa - 3) * length) / 3
    bounds = enough_genes(caterpillar(taxa, length)), chernoff_bound(taxa, length)
    for n in bounds:
        bad = binom.cdf(floor(n * 2 * r * (1 - epsilon)), n, 2 * r)
        bad += binom.sf(ceil(n * 2 * r * (1 + epsilon)) - 1, n, 2 * r)
        bad += 2 * binom.sf(ceil(n * r * (1 + 2 * epsilon)) - 1, n, r)
        assert comb(taxa, 4) * bad <= 0.05
    assert (bounds[1] < bounds[0]) == ((taxa - 3) * length >= log(4))


def test_the_table_on_the_page_is_that_of_the_bounds_and_the_stored_simulation():
    page = (ROOT / "docs" / "proofs" / "enough-genes.md").read_text()
    for (taxa, x), genes in SIMULATION["stored"]().items():
        bounds = f"{enough_genes(caterpillar(taxa, x)):,} | {chernoff_bound(taxa, x):,}"
        assert f"| {taxa} | {x:g} | {(taxa - 3) * x:g} | {bounds} | {genes} |" in page


@pytest.mark.slow
def test_the_simulation_repeats():
    assert SIMULATION["needed"](caterpillar(5, 1)) == SIMULATION["stored"]()[5, 1]

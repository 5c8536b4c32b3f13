"""The simulator and the expected counts, against closed forms, the exact law and msprime."""

from collections import Counter
from fractions import Fraction
from math import exp

import msprime
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import wqtheory as wq
from tests.coalescent_law import gene_tree_law
from tests.support import assert_close_trees
from wqtheory.errors import LimitError
from wqtheory.strategies import rooted_trees
from wqtheory.study import (
    expected_quartet_counts,
    expected_triple_counts,
    sample_names,
    simulate_gene_trees,
)

FALSE_ALARM = 1e-6  # of each statistical test here
FIVE = wq.parse_rooted_tree("(((a,b):0.3,c):0.2,(d,e):0.4);")
SAMPLED = wq.parse_rooted_tree("((a:0.4,b:0.9,c):0.5,d:0.2);")  # with a polytomy
SAMPLES = {"a": 3, "b": 2, "d": 2}
KINDS = [(wq.count_quartets, expected_quartet_counts), (wq.count_triples, expected_triple_counts)]


@pytest.mark.parametrize("x", [0, 0.1, 3, 650])
def test_the_expected_counts_are_the_papers_formula(x):
    species = wq.parse_rooted_tree(f"(((a,c):{x},b):1,d);")
    row = pytest.approx((3 * exp(-x), 9 - 6 * exp(-x), 3 * exp(-x), 0), rel=1e-12, abs=0)
    assert expected_quartet_counts(species, genes=9)["a", "b", "c", "d"] == row
    assert expected_triple_counts(species, genes=9)["a", "b", "c"] == row


@pytest.mark.parametrize(("count", "expected"), KINDS)
def test_the_expected_counts_are_the_mean_under_the_exact_law(count, expected):
    mean = sum(p * count([gene]).to_numpy() for gene, p in gene_tree_law(FIVE).items())
    np.testing.assert_allclose(expected(FIVE).to_numpy(), mean, atol=1e-12)


def test_the_longest_path_keeps_its_digits_and_a_longer_one_is_refused():
    longest = wq.parse_rooted_tree("(((a,b):400,c):300,d,e);")
    assert_close_trees(wq.wqdc(expected_quartet_counts(longest)), longest.unroot())
    with pytest.raises(LimitError, match="a,b,d,e"):
        expected_quartet_counts(wq.parse_rooted_tree("(((a,b):400,c):301,d,e);"))


def test_whole_gene_trees_follow_the_exact_law():
    """Pearson's test on all 105 rooted topologies."""
    law, n = gene_tree_law(FIVE), 12000
    seen = Counter(simulate_gene_trees(FIVE, n, seed=1))
    assert len(law) == 105
    assert n * min(law.values()) > 5
    assert stats.chisquare([seen[t] for t in law], [n * law[t] for t in law]).pvalue > FALSE_ALARM


@pytest.mark.parametrize(("count", "expected"), KINDS)
def test_counts_with_samples_and_missing_taxa_follow_the_closed_forms(count, expected):
    """An exact binomial test of each cell, with Bonferroni's correction."""
    genes = simulate_gene_trees(SAMPLED, 4000, samples=SAMPLES, missing=0.15, seed=2)
    seen, chances = count(genes).to_numpy(), expected(SAMPLED, samples=SAMPLES).to_numpy()
    law = stats.binom(seen.sum(axis=1, keepdims=True), chances)
    assert np.minimum(law.cdf(seen), law.sf(seen - 1)).min() > FALSE_ALARM / (2 * seen.size)


def msprime_genes(n):
    """Haploid populations of size 1, so that time is in coalescent units."""
    demography = msprime.Demography.from_species_tree("((a:0.4,b:0.4):0.5,c:0.9);", initial_size=1)
    names = dict(enumerate(["a_1", "a_2", "a_3", "b", "c"]))
    for run in msprime.sim_ancestry(
        {"a": 3, "b": 1, "c": 1}, demography=demography, ploidy=1, num_replicates=n, random_seed=3
    ):
        yield wq.parse_rooted_tree(run.first().as_newick(node_labels=names), lengths="ignore")


@pytest.mark.slow
def test_whole_gene_trees_with_several_samples_agree_with_msprime():
    """Pearson's test of two samples of topologies, the rare ones pooled."""
    species, n = wq.parse_rooted_tree("((a:0.4,b:0.4):0.5,c);"), 4000
    ours = Counter(simulate_gene_trees(species, n, samples={"a": 3}, seed=3))
    theirs = Counter(msprime_genes(n))
    common = [gene for gene, times in (ours + theirs).items() if times >= 20]
    table = [[seen[gene] for gene in common] for seen in (ours, theirs)]
    assert len(common) > 30
    assert stats.chi2_contingency([[*row, n - sum(row)] for row in table]).pvalue > FALSE_ALARM


def test_each_sample_is_missing_with_the_given_chance_and_independently():
    """Pearson's test of the number of leaves, which is binomial but never below three."""
    n, law = 3000, stats.binom(5, 0.7)
    sizes = Counter(len(gene.taxa) for gene in simulate_gene_trees(FIVE, n, missing=0.3, seed=4))
    expected = n * np.array([law.cdf(3), law.pmf(4), law.pmf(5)])
    assert stats.chisquare([sizes[3], sizes[4], sizes[5]], expected).pvalue > FALSE_ALARM


@given(rooted_trees(min_taxa=1), st.integers(1, 3), st.integers())
def test_a_gene_depends_on_the_seed_and_its_place_alone(species, samples, seed):
    genes = simulate_gene_trees(species, 4, samples=samples, seed=seed)
    names = sorted(sum(sample_names(species, samples=samples).values(), ()))
    assert all(gene.is_binary and list(gene.taxa) == names for gene in genes)
    assert simulate_gene_trees(species, 2, samples=samples, seed=seed) == genes[:2]
    thinned = simulate_gene_trees(species, 4, samples=samples, missing=0.5, seed=seed)
    assert [gene.restrict(x.taxa) for gene, x in zip(genes, thinned, strict=True)] == list(thinned)


def test_seeds_give_other_genes():
    """False alarm: under 1e-20."""
    assert simulate_gene_trees(FIVE, 30, seed=1) != simulate_gene_trees(FIVE, 30, seed=-1)


def test_a_deep_tree_with_huge_lengths_gives_itself():
    taxa = [f"t{i:04}" for i in range(1200)]
    edges = {frozenset(taxa[:size]): Fraction(10) ** 400 for size in range(2, len(taxa))}
    species = wq.RootedTree(taxa, edges)
    assert simulate_gene_trees(species, 1) == (species.topology(),)


@pytest.mark.parametrize(
    ("species", "options", "cause"),
    [
        ("((a,b),c);", {}, "above a,b needs a length.*none"),
        ("((a,b):-0.5,c);", {}, "above a,b needs a length.*-0.5"),
        ("((a:1,b):1,c:1);", {"samples": 2}, "above b needs a length"),
        ("((a:1,a_1):1,c);", {"samples": {"a": 2}}, "'a_1' appears more than once"),
        ("(a,b,c);", {"samples": {"x": 2}}, "no taxon 'x'"),
        ("(a,b,c);", {"samples": 0}, "number of samples"),
        ("(a,b,c);", {"genes": 2.5}, "number of genes"),
        ("(a,b,c);", {"missing": 1}, "below 1"),
        ("(a,b,c);", {"missing": float("nan")}, "below 1"),
        ("(a,b,c);", {"seed": "x"}, "seed"),
    ],
)
def test_bad_arguments(species, options, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        simulate_gene_trees(wq.parse_rooted_tree(species), **{"genes": 1} | options)


def test_an_unrooted_species_tree_is_refused():
    with pytest.raises(wq.WqtheoryError, match="expected a RootedTree"):
        simulate_gene_trees(FIVE.unroot(), 1)

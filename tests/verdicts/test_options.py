"""The verdicts on the five algorithms pass their options on."""

import pytest

import wqtheory as wq
from tests.verdicts.samples import SAMPLES, shifted
from wqtheory import paper

OMIT = wq.inference.Conventions(unresolved="omit")


def tied_counts(kind):
    """On six taxa, every set has a tie."""
    return kind("abcdef", [(5, 5, 1)] * (15 if kind is wq.QuartetCounts else 20))


@pytest.mark.parametrize("stage", ["wqdc", "wrtdc", "recursive_wqdc"])
def test_the_algorithms_get_the_conventions(stage):
    sample = SAMPLES[stage]
    for conventions in (OMIT, "mscquartets"):
        genes = sample.given if conventions is OMIT else sample.given[:9]
        right = sample.reference(genes, conventions=conventions, **sample.options)
        assert sample.status(right, genes, conventions=conventions) == "accepted"
        assert sample.status(right, genes) == "rejected"
    short = ["(((a,b):0,c):1,(d,e):1);"] * 2
    right = sample.reference(short, conventions="mscquartets", **sample.options)
    assert sample.verdict(right, short, conventions="mscquartets")


@pytest.mark.parametrize("stage", ["wqdc", "wrtdc", "recursive_wqdc"])
def test_the_run_of_the_seed_is_tried_first(stage):
    sample = SAMPLES[stage]
    counts = tied_counts(wq.TripleCounts if stage == "wrtdc" else wq.QuartetCounts)
    dominant = paper.dominant_triples if stage == "wrtdc" else paper.dominant_quartets
    for seed in (1, 2):
        tree = sample.reference(counts, seed=seed, **sample.options)
        run = sample.verdict(tree, counts, seed=seed).run
        assert set(run.steps[0].ties) == set(dominant(counts, seed=seed))
    with pytest.raises(wq.WqtheoryError, match="seed"):
        sample.verdict(tree, counts, seed=0.5)


def test_the_recursion_gets_the_threshold():
    sample = SAMPLES["recursive_wqdc"]
    assert sample.status(sample.right(threshold=50), threshold=50) == "accepted"
    assert sample.status(sample.right(threshold=50)) == "rejected"


@pytest.mark.parametrize("stage", ["wqds", "wqdc", "recursive_wqdc"])
def test_the_algorithms_get_the_method(stage):
    """A local search names no joins."""
    sample = SAMPLES[stage]
    assert sample.verdict(sample.right()).run.steps[0].joins
    assert not sample.verdict(sample.right(method="bme"), method="bme").run.steps[0].joins
    with pytest.raises(wq.WqtheoryError, match="method"):
        sample.verdict(sample.right(), method="parsimony")


@pytest.mark.parametrize("stage", ["wqds", "wrtds"])
def test_the_supertrees_get_further_taxa(stage):
    sample = SAMPLES[stage]
    with pytest.warns(wq.WqtheoryWarning):
        right = sample.right(taxa="out")
    assert sample.status(right, taxa="out") == "accepted"
    assert sample.status(right) == sample.status(sample.right(), taxa="out") == "rejected"


def test_wrtds_gets_the_height():
    sample = SAMPLES["wrtds"]
    assert sample.status(sample.right(height=50), height=50) == "accepted"
    assert sample.status(shifted(sample.right(), 1e-5), height=1e12) != "accepted"
    with pytest.raises(wq.WqtheoryError, match="height"):
        sample.verdict(sample.right(), height=18)

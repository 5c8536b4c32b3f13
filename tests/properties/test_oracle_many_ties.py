"""Proposals and certificates: against brute force, and against legal runs with hundreds of ties."""

import random
import subprocess
import sys
from math import inf

import numpy as np
import pytest

import wqtheory as wq
from tests.plain.brute_force import gap
from tests.planted import every_tree, lengthened, matrices_of, noisy_genes, printed, tied_counts
from tests.support import allow_warnings
from wqtheory import oracle
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.level import Level
from wqtheory.oracle.search.target import Scale, checked_lengths, matching

pytestmark = allow_warnings


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(s, marks=pytest.mark.slow) for s in range(quick, slow))]


def verdict_on(counts, tree, threshold=inf, **options):
    if isinstance(counts, wq.TripleCounts):
        return oracle.verify_wrtdc(counts, tree, **options)
    if threshold == inf:
        return oracle.verify_wqdc(counts, tree, **options)
    return oracle.verify_recursive_wqdc(counts, tree, threshold=threshold, **options)


def near_misses(outputs, rng):
    """Legal trees; one with a length from another run; one halfway between two; nudged ones."""
    tree, other = rng.choice(outputs), rng.choice(outputs)
    edge = rng.choice(list(tree.internal_lengths))
    yield from (tree, printed(other, 6))
    yield type(tree)(tree.taxa, {**tree.edges, edge: other.edges.get(edge, 0)})
    yield type(tree)(tree.taxa, {e: (x + other.edges.get(e, x)) / 2 for e, x in tree.edges.items()})
    yield from (lengthened(tree, edge, amount) for amount in (9e-7, -1.1e-6, 1e-3))


def assert_exact(counts, threshold, rng):
    outputs = every_tree(counts, threshold)
    for candidate in near_misses(outputs, rng):
        verdict = verdict_on(counts, candidate, threshold)
        is_legal = min(gap(candidate, legal) for legal in outputs) <= 1e-6
        assert verdict.status == ("accepted" if is_legal else "rejected")
        assert not is_legal or min(gap(verdict.run.output, legal) for legal in outputs) < 1e-9


@pytest.mark.parametrize("threshold", [0, 0.12])
@pytest.mark.parametrize("seed", seeds(1, 6))
def test_the_recursion_on_seven_to_nine_taxa_against_brute_force(threshold, seed, monkeypatch):
    monkeypatch.setattr("wqtheory.oracle.search.recursion._ROWS_AT_HAND", 0)  # as on many taxa
    assert_exact(tied_counts(7 + seed % 3, 4, seed), threshold, random.Random(seed))


@pytest.mark.parametrize(("size", "threshold"), [(4, inf), (4, 0), (3, inf)])
@pytest.mark.parametrize("seed", seeds(1, 4))
def test_proposals_and_certificates_against_brute_force(size, threshold, seed, monkeypatch):
    """They are used only beyond ten ties, which brute force hardly reaches: so lower that."""
    monkeypatch.setattr("wqtheory.oracle.search.level.FEW_TIES", 0)
    assert_exact(tied_counts(6 + seed % 2, 6, seed, size), threshold, random.Random(seed))


@pytest.mark.parametrize("method", ["nj", "bme", "upgma"])
@pytest.mark.parametrize("seed", seeds(1, 7))
def test_no_certificate_rules_out_a_legal_run(method, seed, monkeypatch):
    """No proposal finds the run here, so that the proof has to fail. The tolerance is 0."""
    monkeypatch.setattr("wqtheory.oracle.search.level.MOST_BRANCHING", 0)
    genes, rooted = noisy_genes(11 + seed % 4, 2 + 2 * (seed % 3), seed), method == "upgma"
    counts = (wq.count_triples if rooted else wq.count_quartets)(genes)
    tree = (wq.wrtdc if rooted else wq.wqdc)(counts, method=method, seed=seed + 1)
    scale = Scale(len(tree.taxa), rooted, rescaled=True)
    lengths = checked_lengths(tree, scale)
    level = Level(matrices_of(counts), method, scale, lengths, 0, Effort(2000))
    assert level.decide(matching(lengths, scale, 0)) is not None


@pytest.mark.parametrize(
    ("method", "threshold"), [("nj", inf), ("nj", 0), ("nj", 1), ("bme", inf), ("upgma", inf)]
)
@pytest.mark.parametrize("seed", [0, pytest.param(2, marks=pytest.mark.slow)])
def test_a_run_with_many_random_ties_is_found(method, threshold, seed):
    genes = noisy_genes(24 if method == "upgma" else 15, 4 + 2 * seed, seed)
    if method == "upgma":
        counts = wq.count_triples(genes)
        tree = wq.wrtdc(counts, seed=99)
    else:
        counts = wq.count_quartets(genes)
        tree = wq.recursive_wqdc(counts, threshold=min(threshold, 99), method=method, seed=99)
    assert len(matrices_of(counts)) > 20
    verdict = verdict_on(counts, printed(tree, 7), threshold, method=method)
    assert verdict.status == "accepted"
    if threshold == inf and method == "nj":  # replay the reported ties by the definitions
        (step,) = verdict.run.steps
        tied = {quartet.taxa: quartet for quartet in step.ties}
        quartets = {tied.get(q.taxa, q): w for q, w in wq.paper.dominant_quartets(counts).items()}
        assert all(counts.of(q) == max(counts[q.taxa][:3]) for q in step.ties)
        assert oracle.verify_wqds(quartets, tree)


def lengths_that_conflict():
    """A legal tree with every length moved, where each length alone stays within its span."""
    counts = tied_counts(10, 100, seed=3)
    matrices, scale = matrices_of(counts), Scale(10, rooted=False, rescaled=True)
    tree = wq.wqdc(counts)
    for size in (0.05, 0.03, 0.02):
        for seed in range(8):
            rng = random.Random(seed)
            edges = {e: x + rng.choice([-size, size]) for e, x in tree.internal_lengths.items()}
            candidate = wq.Tree(tree.taxa, edges)
            lengths = checked_lengths(candidate, scale)
            level = Level(matrices, "nj", scale, lengths, 1e-6, Effort(inf))
            if next(level._by_joins(level.everything, matching(lengths, scale, 1e-6), False), None):
                yield counts, candidate


@pytest.mark.slow
def test_lengths_that_are_each_in_range_can_be_rejected_together(monkeypatch):
    monkeypatch.setattr("wqtheory.oracle.verdicts.problem.PROPOSING_EFFORT", 0)
    counts, candidate = next(lengths_that_conflict())
    assert oracle.verify_wqdc(counts, candidate).status == "rejected"
    monkeypatch.setattr("wqtheory.oracle.search.certificates.is_certificate", lambda *_: False)
    assert oracle.verify_wqdc(counts, candidate).status == "undecided"


def test_nothing_that_a_solver_proposes_is_trusted(monkeypatch):
    counts = wq.count_quartets(noisy_genes(15, 4, seed=0))
    tree, rng = wq.wqdc(counts, seed=99), random.Random(0)
    ties = len(matrices_of(counts))
    monkeypatch.setattr("wqtheory.oracle.search.level.MOST_BRANCHING", 0)

    def lies(size):
        return np.array([rng.randrange(2) for _ in range(size)], float)

    monkeypatch.setattr("wqtheory.oracle.search.level.proposal", lambda *_: lies(ties))
    monkeypatch.setattr(
        "wqtheory.oracle.search.highs.multipliers", lambda a, *_: lies(len(a)) - 0.5
    )
    verdict = oracle.verify_wqdc(counts, tree)
    assert verdict.status == "undecided"
    assert "To get a verdict" in verdict.reason
    assert "--witness" in verdict.reason


@pytest.mark.slow
def test_scipy_is_imported_only_when_it_is_needed():
    script = (
        "import sys; from wqtheory.oracle import verify_wqdc; "
        "assert not verify_wqdc(['((a,b),c,d);', '((a,c),b,d);'], '((a,d):1,b,c);'); "
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("verify", [oracle.verify_neighbor_joining, oracle.verify_upgma])
def test_distances_of_any_size_are_judged_or_refused(verify):
    rows = [[0, 3, 9, 8], [3, 0, 8, 7], [9, 8, 0, 5], [8, 7, 5, 0]]
    method = wq.upgma if verify is oracle.verify_upgma else wq.neighbor_joining

    def scaled(factor):
        return wq.DistanceMatrix("abcd", [[x * factor for x in row] for row in rows])

    for factor in (1e-279, 1e279):
        assert verify(scaled(factor), method(scaled(factor)), tolerance=0)
        wrong = verify(scaled(factor), method(scaled(1.000001 * factor)), tolerance=0)
        assert wrong.status == "rejected"
    for factor in (1e-310, 1.9e307):
        with pytest.raises(wq.WqtheoryError, match="the largest distance must be between"):
            verify(scaled(factor), method(scaled(factor)))

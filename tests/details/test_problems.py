"""What a verdict on a whole algorithm does around its search: effort, advice, and species."""

from concurrent.futures import ThreadPoolExecutor
from math import comb, inf, log

import pytest
from attrs import evolve

import wqtheory as wq
from tests.support import allow_warnings
from wqtheory import Conventions, QuartetCounts, TripleCounts, oracle, paper
from wqtheory.errors import LimitError
from wqtheory.inference import collapse_to_species
from wqtheory.inference.gathering import tally_of
from wqtheory.inference.work import Work
from wqtheory.oracle.search.effort import EFFORT
from wqtheory.oracle.search.level import Unknown
from wqtheory.oracle.search.matrices import legal_matrices
from wqtheory.oracle.search.recursion import SHORT_EDGE
from wqtheory.oracle.verdicts.problem import Problem

STAGES = pytest.mark.parametrize("stage", ["wqdc", "wrtdc", "recursive_wqdc"])
# Counts of 2, 2, 0 tie a1,a2|b1,x with a1,b1|a2,x; and so the samples of a may come out apart.
TIED = ["(((a1,a2),(b1,b2)),(c,d));"] * 2 + ["(((a1,(b1,b2)),a2),(c,d));"] * 2
CLEAR = ["((((a1,a2),a3),(b1,b2)),(c,d));"] * 3 + ["((((a1,a3),a2),(b1,b2)),(c,d));"]


def problem(taxa, ties, *, method="nj", **options):
    rooted = method == "upgma"
    kind, sets = (TripleCounts, comb(taxa, 3)) if rooted else (QuartetCounts, comb(taxa, 4))
    counts = kind(
        [f"t{i:02}" for i in range(taxa)], [(1, 1, 0)] * ties + [(2, 1, 0)] * (sets - ties)
    )
    tally = tally_of(counts, wq.RootedTree if rooted else wq.Tree, "paper", Work())
    matrices = legal_matrices(tally, Conventions(), 0, Work())
    return Problem(matrices=matrices, method=method, rescaled=True, tolerance=1e-6, **options)


def problem_on(genes, seed):
    tally = tally_of(genes, wq.Tree, "paper", Work())
    matrices = legal_matrices(tally, Conventions(), seed, Work())
    return Problem(matrices=matrices, method="nj", rescaled=True, tolerance=1e-6)


def test_up_to_12_taxa_and_10_ties_the_search_has_no_limit():
    assert problem(12, 10).effort == inf
    for taxa, ties in [(13, 10), (12, 11)]:
        plain = problem(taxa, ties)
        assert EFFORT + taxa < plain.effort < evolve(plain, threshold=2).effort < 2 * EFFORT


@pytest.mark.parametrize(
    ("ties", "options", "advice"),
    [
        (
            11,
            {},
            "give the quartets that the program chose, or its distance matrix, with --witness",
        ),
        (11, {"method": "upgma"}, "give the triples that the program chose, or its distance"),
        (
            11,
            {"has_witness": True},
            "give the quartets that the program chose in all the ties, with",
        ),
        (10, {"method": "bme"}, "run the program with NJ as its method, or on at most 12 of the"),
        (10, {"threshold": 2}, "run the program with more genes, with fewer taxa, or without the"),
        (10, {"has_witness": True}, "run the program without some of the taxa of the tree's"),
    ],
)
def test_an_undecided_verdict_says_what_would_decide_it(ties, options, advice):
    asked = problem(6, ties, **options)
    verdict = asked.undecided(Unknown("it is hard"))
    assert verdict.status == "undecided"
    assert verdict.reason.startswith(f"it is hard. To get a verdict, {advice}")
    assert "print more digits" in asked.undecided(SHORT_EDGE).reason


@STAGES
@pytest.mark.parametrize("seed", range(4))
def test_if_the_search_gives_up_only_the_run_of_the_seed_is_accepted(monkeypatch, stage, seed):
    monkeypatch.setattr(Problem, "_search", lambda *_: Unknown("it is hard"))
    verify, right = getattr(oracle, f"verify_{stage}"), getattr(paper, stage)(TIED, seed=seed)
    verdict = verify(TIED, right, seed=seed)
    assert verdict.run.output.isclose(right)
    assert verdict.run.steps == ()
    assert verify(TIED, right, seed=seed, witness=[]).status == "undecided"
    other = "((a1,b1):1,a2,b2,c,d);"
    assert verify(TIED, other, seed=seed).reason.startswith("it is hard. To get a verdict")


def test_plain_wqdc_is_a_slip_of_the_recursion():
    plain = paper.wqdc(CLEAR)
    verdict = oracle.verify_recursive_wqdc(CLEAR, plain, threshold=0)
    assert (verdict.status, verdict.slip) == ("rejected", "plain WQDC, without the recursion")
    assert oracle.verify_wqdc(CLEAR, paper.recursive_wqdc(CLEAR, threshold=0)).slip is None


@STAGES
def test_progress_counts_each_gene_once_and_the_executor_gets_the_work(stage):
    class Counting(ThreadPoolExecutor):
        def submit(self, *task):
            tasks.append(task)
            return super().submit(*task)

    verify, wrong = getattr(oracle, f"verify_{stage}"), "((a1,b1):1,a2,a3,b2,c,d);"
    for witness in (None, ["a1,a2|c" if stage == "wrtdc" else "a1,a2|c,d"]):
        tasks, told = [], []
        with Counting(1) as pool:
            assert not verify(CLEAR, wrong, witness=witness, executor=pool, progress=told.append)
        assert tasks
        assert sum(told) == len(CLEAR)
    with pytest.raises(LimitError, match="the recursion" if "rec" in stage else "counting on"):
        verify(CLEAR, wrong, max_memory=1)


@STAGES
@allow_warnings
@pytest.mark.parametrize(
    ("genes", "species"),
    [
        (TIED, {"a": ["a1", "a2"], "b": ["b1", "b2", "absent"]}),
        (TIED, {"a": ["a1", "a2", "b1"], "c": ["c", "d"]}),
        (TIED, {"a": ["a1", "a2", "b1", "b2"], "c": ["c", "d"]}),
        (CLEAR, {"a": ["a1", "a2", "a3"], "b": ["b1", "b2"]}),
    ],
)
def test_each_run_on_species_is_accepted_up_to_the_tolerance(stage, genes, species):
    verify, options = getattr(oracle, f"verify_{stage}"), {"species": species, "tolerance": 0.01}
    for right in {
        collapse_to_species(getattr(paper, stage)(genes, seed=s), species) for s in (0, 1)
    }:
        edge = max(right.edges, key=lambda e: (right.edges[e] != 1, right.edges[e]))
        near, far = (
            type(right)(right.taxa, {**right.edges, edge: right.edges[edge] + gap})
            for gap in (0.009, 5)
        )
        accepted, rejected = verify(genes, near, **options), verify(genes, far, **options)
        assert accepted.run.output.taxa == right.taxa
        assert accepted.run.output.isclose(near, tolerance=0.0101)
        assert accepted.run.steps[0].tree.taxa == wq.parse_tree(genes[0]).taxa
        assert rejected.status == "rejected"
        assert "Against one legal run, the edge to" in rejected.reason


@allow_warnings
def test_a_tree_on_species_has_slips_and_taxa_too():
    genes, species = ["((a1,a2),b,c);"] * 3, {"a": ["a1", "a2"]}
    verdict = oracle.verify_wqdc(genes, f"(a:{2 * log(4)},b:1,c:1);", species=species)
    assert verdict.slip == "a 2 was forgotten: the lengths are twice too long"
    assert "the edge to a has length" in verdict.reason
    assert oracle.verify_wqdc(genes, "(a:1,b:1);", species=species).reason == (
        "the result lacks the taxa c"
    )


@allow_warnings
def test_an_undecided_tree_on_species_says_to_verify_the_samples(monkeypatch):
    monkeypatch.setattr(Problem, "effort", 0)
    species = {"a": ["a1", "a2", "b1"], "c": ["c", "d"]}
    verdict = oracle.verify_wqdc(TIED, "(a:0,b2:1,c:9);", species=species)
    assert verdict.status == "undecided"
    assert verdict.reason.startswith("against one legal run, the edge to c has length 9, not")
    assert verdict.reason.endswith(
        "its limit of effort. To get a verdict, verify the tree on the samples, before it is "
        "collapsed to the species"
    )


@pytest.mark.parametrize("n", [100, 400])
def test_the_effort_grows_with_what_a_run_costs(n):
    """A level has n joins. The recursion has up to n levels, each with a table to weigh."""
    matrices = type("Matrices", (), {"taxa": range(n)})()
    plain = Problem(matrices=matrices, method="nj", rescaled=True, tolerance=0)
    assert plain.effort == EFFORT + 20 * n
    assert evolve(plain, threshold=2).effort == EFFORT + 4 * n * n + n * comb(n, 4) / 10_000


@STAGES
def test_the_search_for_a_slip_keeps_to_the_callers_limit_of_memory(monkeypatch, stage):
    def noting(tally, rules, seed, work):
        asked.append((seed, work.max_memory))
        return legal_matrices(tally, rules, seed, work)

    monkeypatch.setattr("wqtheory.oracle.verdicts.problem.legal_matrices", noting)
    asked, verify = [], getattr(oracle, f"verify_{stage}")
    assert not verify(TIED, "((a1,c):1,a2,b1,b2,d);", seed=7, max_memory=10**9)
    assert set(asked) == {(7, 10**9)}


@pytest.mark.parametrize("seed", range(4))
def test_the_steps_of_an_accepted_run_lead_to_its_output_however_wide_the_tolerance(seed):
    right = paper.wqdc(TIED, seed=seed)
    asked = evolve(problem_on(TIED, seed + 1), tolerance=100)
    (step,) = asked.steps_to(right)
    assert step.tree.contract_zero_edges().isclose(right)


@allow_warnings
@pytest.mark.parametrize("seed", range(4))
def test_a_tolerance_of_0_on_species_still_allows_for_rounding(seed):
    genes = ["((((a1,a2),a3),b),(c,d));", "((((a1,a2),a3),c),(b,d));"]
    species = {"a": ["a1", "a2", "a3"]}
    right = collapse_to_species(paper.wqdc(genes, seed=seed), species)
    assert oracle.verify_wqdc(genes, right, species=species, tolerance=0, seed=5)


def test_conventions_that_refuse_the_input_hide_no_later_slip(monkeypatch):
    def refusing(tally, rules, seed, work):
        if rules.unanimous == "plus_one":
            raise wq.WqtheoryError("refused")
        return legal_matrices(tally, rules, seed, work)

    monkeypatch.setattr("wqtheory.oracle.verdicts.problem.legal_matrices", refusing)
    verdict = oracle.verify_wqdc([[2, 1, 0, 1]], f"((a,b):{log(2)},c,d);")
    assert verdict.slip == "unresolved genes were left out"


@pytest.mark.filterwarnings("error")
def test_a_verdict_on_species_gives_none_of_the_warnings_of_collapsing():
    genes, species = ["((a1,a2),b,c);"] * 3, {"a": ["a1", "a2", "absent"]}
    assert oracle.verify_wqdc(genes, f"(a:{log(4)},b:1,c:1);", species=species)

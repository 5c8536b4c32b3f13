"""A verdict on a tree of species, which `collapse_to_species` made from a tree of samples."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from math import inf
from typing import TypeAlias, cast

from attrs import evolve

from wqtheory.errors import WqtheoryWarning
from wqtheory.inference import collapse_to_species
from wqtheory.oracle.search.effort import PROPOSING_EFFORT, GaveUp
from wqtheory.oracle.search.level import Unknown, gave_up
from wqtheory.oracle.search.recursion import Steps, output_of
from wqtheory.oracle.search.target import checked_lengths, matching
from wqtheory.oracle.verdict import Verdict
from wqtheory.oracle.verdicts import slips
from wqtheory.oracle.verdicts.candidates import AnyKindOfTree, require_taxa
from wqtheory.oracle.verdicts.differences import tree_difference
from wqtheory.oracle.verdicts.problem import Problem
from wqtheory.values import Tree
from wqtheory.values.masks import bits_of, members
from wqtheory.values.tree_base import masked_edges

Species: TypeAlias = Mapping[str, Iterable[str]]


def verdict_on_species(problem: Problem, species: Species, candidate: AnyKindOfTree) -> Verdict:
    def collapsed(output: AnyKindOfTree) -> AnyKindOfTree:
        with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
            return collapse_to_species(cast(Tree, output.contract_zero_edges()), species)

    def differs(output: AnyKindOfTree) -> str | None:
        slack = problem.matrices.slack
        return tree_difference(candidate, collapsed(output), problem.tolerance + slack)

    reference = problem.one_output
    require_taxa(candidate.taxa, collapsed(reference).taxa)
    if (difference := differs(reference)) is None and not problem.has_witness:
        return problem.accepted(problem.steps_to(reference), collapsed(reference))

    bit = bits_of(reference.taxa)
    samples = {x: sum(bit.get(s, 0) for s in species.get(x, [x])) for x in candidate.taxa}
    implied = _on_samples(problem, samples, candidate, reference)
    if implied is not None and all(mask.bit_count() <= 2 for mask in samples.values()):
        verdict = problem.verdict(implied)  # no edge is hidden within a species
        if verdict.status == "rejected":
            return problem.rejected(difference, verdict.slip)
        if verdict.run is None:
            return verdict
        steps: Steps = verdict.run.steps
    elif problem.threshold is None:
        steps = _plain_run(problem, implied, lambda output: not differs(output))
    else:
        steps = problem.search_unguided(candidate, collapsed)
    if steps is None:
        return problem.rejected(difference)
    if isinstance(steps, Unknown):
        against = f"against one legal run, {difference}; " if difference else ""
        advice = "verify the tree on the samples, before it is collapsed to the species"
        return Verdict("undecided", f"{against}{steps.why}. To get a verdict, {advice}")
    return problem.accepted(steps, collapsed(output_of(steps)))


def _on_samples(
    problem: Problem, samples: dict[str, int], candidate: AnyKindOfTree, reference: AnyKindOfTree
) -> AnyKindOfTree | None:
    """The candidate's edges as edges between samples, if it shows that no sample was pruned.

    A species whose samples do not come out together gets the pendant length 0. So if none has that
    length, each edge of the candidate is an edge of the tree on the samples, with the same length.
    """
    if len(samples) < 3:
        return None
    edge = problem.scale.edge
    lengths = {
        edge(sum(samples[name] for name in members(mask, candidate.taxa))): length
        for mask, length in masked_edges(candidate)
    }
    stems = (lengths[edge(mask)] for mask in samples.values() if mask.bit_count() > 1)
    if any(abs(float(x or 0)) <= problem.tolerance + problem.matrices.slack for x in stems):
        return None
    return slips.like(reference, list(lengths.items()))


def _plain_run(
    problem: Problem, implied: AnyKindOfTree | None, matches: Callable[[AnyKindOfTree], bool]
) -> Steps:
    """Try each output of M that has the implied edges."""
    lengths = {} if implied is None else checked_lengths(implied, problem.scale)
    level = problem.level(lengths, problem.effort, PROPOSING_EFFORT if lengths else 0)
    bounded = matching(lengths, problem.scale, problem.tolerance + problem.matrices.slack)
    target = evolve(bounded, elsewhere=(-inf, inf), lists_all=True)
    try:
        runs = chain(level.guesses(target), level.runs(target))
        return next(((step,) for step in runs if matches(step.tree)), None)
    except GaveUp as reason:
        return gave_up(reason)

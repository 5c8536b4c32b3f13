"""Every run of Algorithm 5.6, for a candidate that cannot guide the search.

The runs are too many to list, as the choices at different levels multiply. But they fall into few
*plans*. A plan fixes the edges, and has for each step the *options* for that step's lengths.
"""

from collections.abc import Callable, Hashable, Iterator
from math import inf
from typing import TypeAlias

import numpy as np
from attrs import evolve

from wqtheory.inference import composite_counts
from wqtheory.oracle.search.effort import Effort, GaveUp
from wqtheory.oracle.search.level import Level, gave_up
from wqtheory.oracle.search.matrices import Floats
from wqtheory.oracle.search.recursion import (
    Groups,
    RecursionSearch,
    Steps,
    merged,
    only_step,
    output_of,
    split_at,
)
from wqtheory.oracle.search.target import Target, checked_lengths, resolved
from wqtheory.oracle.verdict import RunStep
from wqtheory.values import QuartetCounts, RootedTree, Split, Tree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.tree_base import masked_edges

Options: TypeAlias = tuple[RunStep, ...]
Plan: TypeAlias = tuple[Options, ...]
# What the candidate shows of an output. For given edges, its lengths are sums of the output's.
View: TypeAlias = Callable[[Tree | RootedTree], Tree | RootedTree]


def search_every_run(
    rules: RecursionSearch, counts: QuartetCounts, candidate: Tree | RootedTree, view: View
) -> Steps:
    groups = frozenset(frozenset([x]) for x in counts.taxa)
    tolerance = rules.tolerance + rules.top.matrices.slack
    try:
        for plan in _plans(rules, counts, groups, {}):
            if steps := _matching_options(plan, candidate, view, tolerance, rules.effort):
                return steps
    except GaveUp as reason:
        return gave_up(reason)
    return None


def _plans(
    rules: RecursionSearch, counts: QuartetCounts, groups: Groups, known: dict[Groups, list[Plan]]
) -> list[Plan]:
    if len(counts.taxa) <= 3:
        return [((only_step(counts.taxa),),)]
    if groups not in known:
        known[groups] = []
        for options in _first_steps(rules, counts):
            plans: list[Plan] = [(options,)]
            for group in options[0].split.sides[::-1] if options[0].split else ():
                side = _plans(rules, composite_counts(counts, group), merged(groups, group), known)
                rules.effort.spend(len(plans) * len(side))
                plans = [plan + more for plan in plans for more in side]
            known[groups] += plans
    return known[groups]


def _first_steps(rules: RecursionSearch, counts: QuartetCounts) -> list[Options]:
    """The options for each tree that step 2 may stop with, and each edge that it may divide at."""
    level = rules.level(counts, (), 0)
    scale, slack, box = level.scale, level.matrices.slack, level.everything
    target, may_divide_at_zero = Target(scale, lists_all=True), False
    found: dict[frozenset[int] | Split, dict[Hashable, RunStep]] = {}
    for step in level.runs(target):
        lengths = resolved(checked_lengths(step.tree, scale), slack)
        longest = max(lengths.values(), default=-inf)
        may_divide_at_zero |= longest < 0 and rules.threshold <= slack
        if longest <= rules.threshold + slack:
            found.setdefault(frozenset(lengths), {})[target.memory(lengths, box)] = step
        for edge, length in lengths.items():
            if length >= max(longest, rules.threshold) - slack:
                split = split_at(edge, counts.taxa)
                memory = target.memory({edge: length}, box)
                found.setdefault(split, {})[memory] = evolve(step, split=split)
    at_zero = _divisions_at_zero(level) if may_divide_at_zero and not level.matrices.is_flat else ()
    return [*(tuple(options.values()) for options in found.values()), *at_zero]


def _divisions_at_zero(level: Level) -> Iterator[Options]:
    """A longest edge of length 0 meets L = 0. Outputs do not show such edges, so try each."""
    scale = level.scale
    for edge in filter(scale.factor, range(2, 1 << scale.size, 2)):
        level.effort.spend()
        target = Target(scale, FrozenMap({edge: (0, 0)}), (edge,), (-inf, 0))
        if step := next(level.runs(target), None):
            yield (evolve(step, split=split_at(edge, level.matrices.taxa)),)


def _matching_options(
    plan: Plan, candidate: Tree | RootedTree, view: View, tolerance: float, effort: Effort
) -> tuple[RunStep, ...] | None:
    """An option for each step. What it does to the lengths does not depend on the other steps."""
    wanted, firsts = dict(masked_edges(candidate)), [options[0] for options in plan]
    every_edge = {*wanted, *dict(masked_edges(view(output_of(firsts))))}
    edges = [edge for edge in every_edge if wanted.get(edge, 0) is not None]

    def lengths(tree: Tree | RootedTree) -> Floats:
        shown = dict(masked_edges(tree))
        return np.array([float(shown.get(edge) or 0) for edge in edges])

    def shown_with(i: int, option: RunStep) -> Floats:
        effort.spend(len(plan))
        return lengths(view(output_of([*firsts[:i], option, *firsts[i + 1 :]])))

    base = shown_with(0, firsts[0])
    shifts = [
        np.array([0 * base, *(shown_with(i, option) - base for option in options[1:])])
        for i, options in enumerate(plan)
    ]
    for picks in row_choices(shifts, lengths(candidate) - base, tolerance, effort):
        return tuple(options[pick] for options, pick in zip(plan, picks, strict=True))
    return None


def row_choices(
    tables: list[Floats], goal: Floats, tolerance: float, effort: Effort
) -> Iterator[tuple[int, ...]]:
    """Ways to take a row of each table, so that the rows add up to the goal."""
    if not tables:
        yield ()
        return
    effort.spend()
    table, *rest = tables
    least, most = (sum(bound(rows, axis=0) for rows in rest) for bound in (np.min, np.max))
    left = goal - table
    fitting = ((least - tolerance <= left) & (left <= most + tolerance)).all(axis=1)
    different = {left[row].tobytes(): int(row) for row in np.flatnonzero(fitting)}
    for row in different.values():
        yield from ((row, *more) for more in row_choices(rest, left[row], tolerance, effort))

"""A legal run of Algorithm 5.6.

The candidate guides the search. Either the recursion stopped, and the candidate is M's tree; or it
divided at one of the candidate's own edges, and each side is a smaller problem of the same kind.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from typing import TypeAlias

from attrs import evolve

from wqtheory.inference import Conventions, composite_counts
from wqtheory.inference.recursion import RecursionStep, assembled
from wqtheory.metrization import quartet_metrization
from wqtheory.oracle.search.effort import EFFORT, FEW_TAXA, FEW_TIES, Effort, GaveUp
from wqtheory.oracle.search.family import family_of_counts
from wqtheory.oracle.search.level import Level, MethodName, Outcome, Unknown, gave_up
from wqtheory.oracle.search.target import Scale, Target, checked_lengths, matching
from wqtheory.oracle.verdict import RunStep
from wqtheory.paper.ties import draw
from wqtheory.values import QuartetCounts, RootedTree, Split, Tree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.masks import members

Steps: TypeAlias = tuple[RunStep, ...] | Unknown | None  # None: there is no such run
Groups: TypeAlias = frozenset[frozenset[str]]  # the taxa that each taxon of a problem stands for

SHORT_EDGE = Unknown("the recursion may have divided at an edge shorter than the tolerance")


def merged(groups: Groups, names: frozenset[str]) -> Groups:
    """The groups of the smaller problem, in which these taxa are one."""
    union = frozenset[str]().union(*(group for group in groups if group & names))
    return frozenset({union, *(group for group in groups if not group & names)})


def split_at(edge: int, taxa: tuple[str, ...]) -> Split:
    cut_off = members(edge, taxa)
    return Split(cut_off, set(taxa).difference(cut_off))


def only_step(taxa: tuple[str, ...]) -> RunStep:
    """On three taxa there is nothing to estimate."""
    return RunStep((), (), quartet_metrization(Tree(taxa)))


def output_of(steps: Sequence[RunStep]) -> Tree | RootedTree:
    if len(steps) == 1:
        return steps[0].tree.contract_zero_edges()
    trees = [RecursionStep(step.tree, step.split) for step in steps if isinstance(step.tree, Tree)]
    return assembled(trees).contract_zero_edges()


class RecursionSearch:
    """Working state: the answer to each smaller problem that has come up."""

    def __init__(
        self,
        method: MethodName,
        threshold: float,
        conventions: Conventions,
        tolerance: float,
        effort: Effort,
    ) -> None:
        self.method, self.threshold, self.conventions = method, threshold, conventions
        self.tolerance, self.effort = tolerance, effort
        self.effort_on_many_ties = Effort(EFFORT) if effort.steps_left == inf else effort
        self.answers: dict[Groups, Steps] = {}

    def level(self, counts: QuartetCounts, outline: Iterable[int], seed: int) -> Level:
        """Sums of counts can tie where the counts do not, so a small problem can be hard."""
        scale = Scale(len(counts.taxa), rooted=False, rescaled=True)
        family = family_of_counts(counts, self.conventions, seed)
        is_hard = scale.size <= FEW_TAXA and len(family) > FEW_TIES
        effort = self.effort_on_many_ties if is_hard else self.effort
        return Level(family, self.method, scale, outline, self.tolerance, effort)

    def solve(self, counts: QuartetCounts, candidate: Tree, seed: int) -> Steps:
        return self._solve(counts, candidate, frozenset(frozenset([x]) for x in counts.taxa), seed)

    def _solve(self, counts: QuartetCounts, candidate: Tree, groups: Groups, seed: int) -> Steps:
        if len(counts.taxa) <= 3:
            return (only_step(counts.taxa),)
        scale = Scale(len(counts.taxa), rooted=False, rescaled=True)
        lengths = checked_lengths(candidate, scale)
        level = self.level(counts, lengths, seed)
        targets = list(self._targets(lengths, scale, level.family.slack))
        doubt = None
        attempts: list[Callable[[Target], Outcome]] = [level.guess, level.decide]
        for attempt in attempts:
            for target in list(targets):
                if (step := attempt(target)) is None:
                    continue
                targets.remove(target)
                steps = self._continued(step, target, counts, candidate, groups, seed)
                if isinstance(steps, tuple):
                    return steps
                doubt = doubt or steps
        return doubt or self._unlisted_edge(level, lengths)

    def _targets(self, lengths: dict[int, float], scale: Scale, slack: float) -> Iterator[Target]:
        """Stopping, then dividing at each edge that is long enough."""
        if max(lengths.values(), default=0) <= self.threshold + self.tolerance + slack:
            yield matching(lengths, scale, self.tolerance, below=self.threshold)
        for edge in sorted(lengths, key=lengths.__getitem__, reverse=True):
            low = max(lengths[edge] - self.tolerance, self.threshold)
            high = lengths[edge] + self.tolerance
            if low <= high + slack:
                bounds = FrozenMap({edge: (low, high)})
                yield Target(scale, bounds, (edge,), (-inf, high + slack), edge, low - slack)

    def _continued(
        self,
        step: RunStep | Unknown,
        target: Target,
        counts: QuartetCounts,
        candidate: Tree,
        groups: Groups,
        seed: int,
    ) -> Steps:
        """The step and all below it. A side that has no run settles it, even after a doubt."""
        if target.longest is None:
            return step if isinstance(step, Unknown) else (step,)
        split = split_at(target.longest, counts.taxa)
        parts: list[Steps] = [step if isinstance(step, Unknown) else (evolve(step, split=split),)]
        for kept, group in (split.sides, split.sides[::-1]):
            smaller = merged(groups, group)
            if smaller not in self.answers:
                try:
                    self.effort.spend(len(kept))
                except GaveUp as reason:
                    return gave_up(reason)
                self.answers[smaller] = self._solve(
                    composite_counts(counts, group),
                    candidate.restrict(kept | {min(group)}),
                    smaller,
                    draw(seed, sorted(group)),
                )
            if self.answers[smaller] is None:
                return None
            parts.append(self.answers[smaller])
        doubt = next((part for part in parts if isinstance(part, Unknown)), None)
        return doubt or tuple(step for part in parts if isinstance(part, tuple) for step in part)

    def _unlisted_edge(self, level: Level, lengths: dict[int, float]) -> Unknown | None:
        """The one case left: a division at an edge so short that the candidate may leave it out."""
        scale, slack = level.scale, level.family.slack
        needed = matching(lengths, scale, self.tolerance).needed
        if self.threshold > self.tolerance + slack or len(needed) == scale.size - 3:
            return None  # such an edge is below L, or has no room beside the candidate's
        if level.family.is_flat:
            return None  # wherever it divides, the output is the star that stopping gives
        short = Target(scale, elsewhere=(-inf, self.tolerance), reaching=self.threshold - slack)
        if level.decide(short) is None:
            return None
        return SHORT_EDGE

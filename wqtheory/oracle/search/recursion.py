"""A legal run of Algorithm 5.6, level by level.

The candidate guides the search. Either the recursion stopped, and the candidate is the distance
method's tree; or it divided at one of the candidate's own edges. Then that edge is the only length
which this level has to match, and each side is a smaller problem of the same kind, whose ties are
broken afresh.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import comb, inf
from typing import TypeAlias

from attrs import evolve

from wqtheory.inference import Conventions, composite_counts
from wqtheory.inference.recursion import RecursionStep, assembled
from wqtheory.inference.tally import Tally
from wqtheory.metrization import quartet_metrization
from wqtheory.oracle.search.effort import EFFORT, FEW_TAXA, FEW_TIES, Effort, GaveUp
from wqtheory.oracle.search.level import Level, Outcome, Unknown, gave_up
from wqtheory.oracle.search.matrices import legal_matrices
from wqtheory.oracle.search.target import Scale, Target, checked_lengths, matching
from wqtheory.oracle.verdict import RunStep
from wqtheory.paper.ties import draw
from wqtheory.values import QuartetCounts, RootedTree, Split, Tree
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.masks import members

Steps: TypeAlias = tuple[RunStep, ...] | Unknown | None  # None: there is no such run
Groups: TypeAlias = frozenset[frozenset[str]]  # the taxa that each taxon of a problem stands for

SHORT_EDGE = Unknown("the recursion may have divided at an edge shorter than the tolerance")
_NOT_GUESSED = Unknown("no run was guessed")
_ROWS_AT_HAND = 1 << 20
_LIKELY = 5  # the targets of a level that get proposals before anything is ruled out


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


def _is_doubt(part: object) -> bool:
    return isinstance(part, Unknown)


class _Tables:
    """Working state: the counts of the latest problems. Those of a deep recursion would not fit."""

    def __init__(self, counts: QuartetCounts) -> None:
        self.top = frozenset(frozenset([x]) for x in counts.taxa), counts
        self.latest: list[tuple[Groups, QuartetCounts]] = []

    def on(self, groups: Groups) -> QuartetCounts:
        """Summed from the smallest table at hand whose groups lie within these."""
        group_of = {taxon: group for group in groups for taxon in group}
        finer = (x for x in self.latest if all(g <= group_of[min(g)] for g in x[0]))
        _, counts = min([self.top, *finer], key=lambda x: len(x[0]))
        for group in sorted(groups, key=lambda group: (-len(group), min(group))):
            if len(taxa := group.intersection(counts.taxa)) > 1:
                counts = composite_counts(counts, taxa)
        self.latest = [*self.latest[-50:], (groups, counts)]
        while sum(len(x) for _, x in self.latest) > max(2 * len(self.top[1]), _ROWS_AT_HAND):
            del self.latest[0]
        return counts


class RecursionSearch:
    """Working state: the answer to each smaller problem that has come up.

    `top` is the level on all the taxa. Those below it share its method, tolerance and effort.
    """

    def __init__(self, top: Level, threshold: float, conventions: Conventions) -> None:
        self.top, self.threshold, self.conventions = top, threshold, conventions
        self.tolerance, self.effort = top.tolerance, top.effort
        self.effort_on_many_ties = Effort(EFFORT) if top.effort.steps_left == inf else top.effort
        self.answers: dict[Groups, Steps] = {}
        self.guessed: dict[tuple[Groups, int | None], RunStep | None] = {}

    def level(self, counts: QuartetCounts, outline: Iterable[int], seed: int) -> Level:
        """Sums of counts can tie where the counts do not, so a small problem can be hard."""
        if counts.taxa == self.top.matrices.taxa:
            return self.top
        scale = Scale(len(counts.taxa), rooted=False, rescaled=True)
        tally = Tally(counts.taxa, 4, counts, None)
        matrices = legal_matrices(tally, self.conventions, seed)
        is_hard = scale.size <= FEW_TAXA and len(matrices) > FEW_TIES
        effort = self.effort_on_many_ties if is_hard else self.effort
        method, proposing = self.top.method, self.top.proposing
        return Level(matrices, method, scale, outline, self.tolerance, effort, proposing)

    def solve(self, counts: QuartetCounts, candidate: Tree, seed: int) -> Steps:
        """First by guesses alone where ties are many, so that a right tree pays for no proof."""
        tables, groups = _Tables(counts), frozenset(frozenset([x]) for x in counts.taxa)
        allowed = self.effort.steps_left, self.top.proposing.steps_left
        steps = self._solve(tables, candidate, groups, seed, thorough=False)
        if not isinstance(steps, Unknown):
            return steps
        self.answers = {g: x for g, x in self.answers.items() if not isinstance(x, Unknown)}
        self.effort.steps_left, self.top.proposing.steps_left = allowed
        return self._solve(tables, candidate, groups, seed, thorough=True)

    def _solve(
        self, tables: "_Tables", candidate: Tree, groups: Groups, seed: int, thorough: bool
    ) -> Steps:
        if len(groups) <= 3:
            return (only_step(candidate.taxa),)
        lengths = checked_lengths(candidate, Scale(len(groups), rooted=False, rescaled=True))
        level = self.level(tables.on(groups), lengths, seed)
        is_decided = thorough or len(level.matrices) <= FEW_TIES
        doubt = None if is_decided else _NOT_GUESSED
        for target, step in self._first_steps(level, lengths, groups, is_decided):
            split = None if target.longest is None else split_at(target.longest, candidate.taxa)
            sides: dict[frozenset[str], Steps] = dict.fromkeys(
                split.sides[::-1] if split else (), ()
            )
            for group in sorted(sides, key=len, reverse=True):  # the smaller problem first
                # A side that has no run settles it, even after a doubt.
                is_hopeful = not any(map(_is_doubt, [step, *sides.values()]))
                if None not in sides.values() and (thorough or is_hopeful):
                    sides[group] = self._side(tables, candidate, groups, seed, thorough, group)
            if None in sides.values():
                continue
            if _is_doubt(step) and thorough and sides and not any(map(_is_doubt, sides.values())):
                step = level.by_trial(target) or step
            first = step if isinstance(step, Unknown) else (evolve(step, split=split),)
            parts = [first, *sides.values()]
            if not (doubts := [part for part in parts if isinstance(part, Unknown)]):
                return tuple(step for part in parts if isinstance(part, tuple) for step in part)
            doubt = doubt or doubts[0]
        return doubt or self._unlisted_edge(level, lengths)

    def _side(
        self,
        tables: "_Tables",
        candidate: Tree,
        groups: Groups,
        seed: int,
        thorough: bool,
        group: frozenset[str],
    ) -> Steps:
        """The smaller problem in which these taxa are one."""
        if (smaller := merged(groups, group)) not in self.answers:
            try:
                self.effort.spend(len(smaller) + comb(len(smaller), 4) / 5000)
            except GaveUp as reason:
                return gave_up(reason)
            side, fresh = candidate.restrict(map(min, smaller)), draw(seed, sorted(group))
            self.answers[smaller] = self._solve(tables, side, smaller, fresh, thorough)
        return self.answers[smaller]

    def _first_steps(
        self, level: Level, lengths: dict[int, float], groups: Groups, is_decided: bool
    ) -> Iterator[tuple[Target, RunStep | Unknown]]:
        """Each target that is met or may be. Unless `is_decided`, only those that are guessed."""
        rough = level.rough_lengths()
        longest = max(rough.values(), default=0)

        def misfit(target: Target) -> float:
            if (edge := target.longest) is None:
                return max(longest - self.threshold, 0)
            return abs(lengths[edge] - longest) + longest - rough.get(edge, 0)

        targets = sorted(self._targets(lengths, level.scale, level.matrices.slack), key=misfit)
        left = []
        for place, target in enumerate(targets):
            key = groups, target.longest
            if key not in self.guessed and (place < _LIKELY or misfit(target) <= self.tolerance):
                self.guessed[key] = level.guess(target)
            if step := self.guessed.get(key):
                yield target, step
            else:
                left.append(target)
        for target in left if is_decided else ():
            with level.effort.part(1 / 3):
                outcome: Outcome = level.decide(target)
            if isinstance(outcome, Unknown) and (groups, target.longest) not in self.guessed:
                outcome = level.guess(target) or outcome
            if outcome:
                yield target, outcome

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

    def _unlisted_edge(self, level: Level, lengths: dict[int, float]) -> Unknown | None:
        """The one case left: a division at an edge so short that the candidate may leave it out."""
        scale, slack = level.scale, level.matrices.slack
        needed = matching(lengths, scale, self.tolerance).needed
        if self.threshold > self.tolerance + slack or len(needed) == scale.size - 3:
            return None  # such an edge is below L, or has no room beside the candidate's
        if level.matrices.is_flat:
            return None  # wherever it divides, the output is the star that stopping gives
        short = Target(scale, elsewhere=(-inf, self.tolerance), reaching=self.threshold - slack)
        if level.decide(short) is None:
            return None
        return SHORT_EDGE

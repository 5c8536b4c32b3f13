"""A verdict on a tree that comes out of M, at one level or through the recursion."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from math import inf

from attrs import evolve, field, frozen

from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.inference import Conventions
from wqtheory.oracle.search.effort import EFFORT, FEW_TAXA, FEW_TIES, Effort
from wqtheory.oracle.search.every_run import View, search_every_run
from wqtheory.oracle.search.family import Family, family_of_counts
from wqtheory.oracle.search.level import Level, MethodName, Unknown
from wqtheory.oracle.search.recursion import SHORT_EDGE, RecursionSearch, Steps, output_of
from wqtheory.oracle.search.target import Scale, checked_lengths, matching
from wqtheory.oracle.verdict import LegalRun, RunStep, Verdict, require_tolerance
from wqtheory.oracle.verdicts import slips
from wqtheory.oracle.verdicts.candidates import AnyKindOfTree
from wqtheory.oracle.verdicts.differences import tree_difference
from wqtheory.values import QuartetCounts, Tree, TripleCounts
from wqtheory.values.tree_base import masked_edges

_SLIP_EFFORT = 1_000


@frozen(kw_only=True, eq=False)
class Problem:
    """An input, and the algorithm that was to be run on it."""

    family: Family
    method: MethodName
    rescaled: bool
    tolerance: float
    reference: Callable[[], AnyKindOfTree]  # one legal output, to say what differs
    counts: QuartetCounts | TripleCounts | None = None
    conventions: Conventions = field(factory=Conventions)
    threshold: float | None = None  # L, for the recursion
    seed: int = 0

    def __attrs_post_init__(self) -> None:
        require_tolerance(self.tolerance)

    @property
    def scale(self) -> Scale:
        return Scale(len(self.family.taxa), self.method == "upgma", self.rescaled)

    @property
    def effort(self) -> float:
        is_small = len(self.family.taxa) <= FEW_TAXA and len(self.family) <= FEW_TIES
        return inf if is_small else EFFORT

    def verdict(self, candidate: AnyKindOfTree) -> Verdict:
        if len(candidate.taxa) < 3:  # nothing to choose
            return self._compared(candidate, self.one_output())
        if self.rescaled and (wrong := self._wrong_placeholder(candidate)):
            return Verdict("rejected", wrong)
        steps = self._search(candidate, self.effort)
        if steps is SHORT_EDGE and self.effort == inf:
            steps = self.search_unguided(candidate, lambda output: output)
        if isinstance(steps, tuple):
            return self.accepted(steps, output_of(steps))
        reference = self.one_output()
        difference = tree_difference(candidate, reference, self.tolerance)
        if isinstance(steps, Unknown) and difference is None:
            return self.accepted(self.steps_to(reference), reference)
        if isinstance(steps, Unknown):
            return Verdict("undecided", steps.why)
        return self.rejected(difference, next(self._slips(candidate, reference), None))

    def _search(self, candidate: AnyKindOfTree, effort: float) -> Steps:
        if self.threshold is not None:
            assert isinstance(self.counts, QuartetCounts)
            assert isinstance(candidate, Tree)
            return self._recursion(effort).solve(self.counts, candidate, self.seed)
        lengths = checked_lengths(candidate, self.scale)
        level, target = self.level(lengths, effort), matching(lengths, self.scale, self.tolerance)
        step = level.guess(target) or level.decide(target)
        return (step,) if isinstance(step, RunStep) else step

    def search_unguided(self, candidate: AnyKindOfTree, view: View) -> Steps:
        """A run of the recursion, of whose output the candidate is this view."""
        assert isinstance(self.counts, QuartetCounts)
        return search_every_run(self._recursion(self.effort), self.counts, candidate, view)

    def _recursion(self, effort: float) -> RecursionSearch:
        assert self.threshold is not None
        return RecursionSearch(
            self.method, self.threshold, self.conventions, self.tolerance, Effort(effort)
        )

    def steps_to(self, reference: AnyKindOfTree) -> tuple[RunStep, ...]:
        steps = evolve(self, tolerance=0)._search(reference, inf)
        return steps if isinstance(steps, tuple) else ()

    def level(self, outline: Iterable[int], effort: float) -> Level:
        return Level(self.family, self.method, self.scale, outline, self.tolerance, Effort(effort))

    def one_output(self) -> AnyKindOfTree:
        with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
            return self.reference()

    def _compared(self, candidate: AnyKindOfTree, only: AnyKindOfTree) -> Verdict:
        difference = tree_difference(candidate, only, self.tolerance + self.family.slack)
        return Verdict("rejected", difference) if difference else self.accepted((), only)

    def accepted(self, steps: tuple[RunStep, ...], output: AnyKindOfTree) -> Verdict:
        reason = f"a legal run gives this tree to within {self.tolerance:g}"
        return Verdict("accepted", reason, run=LegalRun(output, steps))

    def _wrong_placeholder(self, candidate: AnyKindOfTree) -> str | None:
        scale = self.scale
        pendant = [(m, x) for m, x in masked_edges(candidate) if not scale.factor(m)]
        ones = slips.like(candidate, [(mask, 1) for mask, _ in pendant])
        return tree_difference(slips.like(candidate, pendant), ones, self.tolerance)

    def rejected(self, difference: str | None, slip: str | None = None) -> Verdict:
        ties = len(self.family)
        covering = f", however the {ties:,} tied set{'s' * (ties > 1)} of taxa may fall"
        reason = f"no legal run gives this tree{covering if ties else ''}"
        return Verdict("rejected", f"{reason}. Against one legal run, {difference}", slip)

    def _slips(self, candidate: AnyKindOfTree, reference: AnyKindOfTree) -> Iterator[str]:
        if not tree_difference(candidate, slips.clamped(reference), self.tolerance):
            yield slips.CLAMPED
        for slip, fixed in slips.undone_factors(candidate, -1) if self.rescaled else ():
            if self._is_plausible(fixed):
                yield slip
        if self.threshold is not None and evolve(self, threshold=None)._is_plausible(candidate):
            yield "plain WQDC, without the recursion"
        for slip, rules in (
            slips.other_conventions(self.conventions) if self.counts is not None else ()
        ):
            assert self.counts is not None
            try:
                family = family_of_counts(self.counts, rules, self.seed)
                if evolve(self, family=family, conventions=rules)._is_plausible(candidate):
                    yield slip
            except WqtheoryError:  # conventions that refuse this input explain nothing
                continue

    def _is_plausible(self, candidate: AnyKindOfTree) -> bool:
        steps = self._search(candidate, _SLIP_EFFORT)
        return isinstance(steps, tuple) or (isinstance(steps, Unknown) and steps.within_range)

"""A verdict on a tree that comes out of the distance method, at one level or by the recursion."""

import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import comb, inf

import numpy as np
from attrs import evolve, field, frozen

from wqtheory.builders import fast_method
from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.inference import (
    Conventions,
    build_rooted_tree,
    build_tree,
    inverse_quartet_metrization,
    inverse_triple_metrization,
    recursive_wqdc,
)
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Work
from wqtheory.oracle.search.effort import EFFORT, FEW_TAXA, FEW_TIES, PROPOSING_EFFORT, Effort
from wqtheory.oracle.search.every_run import View, search_every_run
from wqtheory.oracle.search.level import Level, Unknown
from wqtheory.oracle.search.matrices import LegalMatrices, legal_matrices
from wqtheory.oracle.search.recursion import SHORT_EDGE, RecursionSearch, Steps, output_of
from wqtheory.oracle.search.target import Scale, checked_lengths, matching
from wqtheory.oracle.search.witness import Witness
from wqtheory.oracle.verdict import LegalRun, RunStep, Verdict, require_tolerance
from wqtheory.oracle.verdicts import slips
from wqtheory.oracle.verdicts.candidates import AnyKindOfTree
from wqtheory.oracle.verdicts.differences import tree_difference
from wqtheory.oracle.verdicts.rounding import PLAIN_TO_SEE, hidden_by_rounding
from wqtheory.oracle.verdicts.witnesses import printing_error
from wqtheory.values import DistanceMatrix, QuartetCounts, Tree
from wqtheory.values.tree_base import masked_edges

_BYTES_OF_A_SLOPE = 64  # in the arrays of a proposal, which has one for each tie and length
_SLIP_EFFORT = 1_000
_SLIP_SETS = 5_000_000  # to try other conventions, every set has to be weighed again


@frozen(kw_only=True, eq=False)
class Problem:
    """An input, and the algorithm that was to be run on it."""

    matrices: LegalMatrices
    method: str
    rescaled: bool
    tolerance: float
    exact: DistanceMatrix | None = None  # the one legal matrix, before it became floats
    tally: Tally | None = None  # the counts; for the recursion, their table
    work: Work = field(factory=Work)
    conventions: Conventions = field(factory=Conventions)
    threshold: float | None = None  # L, for the recursion
    seed: int = 0
    has_witness: bool = False  # if of quartets, `matrices` are those that agree with it
    witness: Witness | None = None  # if of distances

    def __attrs_post_init__(self) -> None:
        require_tolerance(self.tolerance)

    @property
    def scale(self) -> Scale:
        return Scale(len(self.matrices.taxa), self.method == "upgma", self.rescaled)

    @property
    def effort(self) -> float:
        """Beyond a fixed amount, enough to follow a few runs to their end."""
        n = len(self.matrices.taxa)
        if n <= FEW_TAXA and len(self.matrices) <= FEW_TIES:
            return inf
        return EFFORT + (20 * n if self.threshold is None else 4 * n**2 + n * comb(n, 4) / 10_000)

    @property
    def counts(self) -> QuartetCounts:
        assert self.tally is not None
        assert isinstance(self.tally.table, QuartetCounts)
        return self.tally.table

    def verdict(self, candidate: AnyKindOfTree) -> Verdict:
        if len(candidate.taxa) < 3:  # nothing to choose
            return self._compared(candidate, self.one_output)
        if self.rescaled and (wrong := self._wrong_placeholder(candidate)):
            return Verdict("rejected", wrong)
        if (hidden := self._hidden_by_rounding(candidate)) is not None:
            return hidden
        steps = self._search(candidate, self.effort, PROPOSING_EFFORT)
        if steps is SHORT_EDGE and self.effort == inf:
            steps = self.search_unguided(candidate, lambda output: output)
        if isinstance(steps, tuple):
            return self.accepted(steps, output_of(steps))
        difference = tree_difference(candidate, self.one_output, self.tolerance)
        if isinstance(steps, Unknown) and difference is None and not self.has_witness:
            return self.accepted(self.steps_to(self.one_output), self.one_output)
        if isinstance(steps, Unknown):
            return self.undecided(steps)
        return self.rejected(difference, next(self._slips(candidate), None))

    def _search(self, candidate: AnyKindOfTree, effort: float, proposing: float) -> Steps:
        lengths = checked_lengths(candidate, self.scale)
        level = self.level(lengths, effort, proposing)
        if self.threshold is not None:
            assert isinstance(candidate, Tree)
            recursion = RecursionSearch(level, self.threshold, self.conventions)
            return recursion.solve(self.counts, candidate, self.seed)
        target = matching(lengths, self.scale, self.tolerance)
        if guessed := level.guess(target):
            return (guessed,)
        level.effort.steps_left = effort
        step = level.decide(target)
        return (step,) if isinstance(step, RunStep) else step

    def search_unguided(self, candidate: AnyKindOfTree, view: View) -> Steps:
        """A run of the recursion, of whose output the candidate is this view."""
        assert self.threshold is not None
        rules = RecursionSearch(self.level((), self.effort, 0), self.threshold, self.conventions)
        return search_every_run(rules, self.counts, candidate, view)

    def steps_to(self, output: AnyKindOfTree) -> tuple[RunStep, ...]:
        steps = evolve(self, tolerance=0)._search(output, inf, 0)
        return steps if isinstance(steps, tuple) else ()

    def level(self, outline: Iterable[int], effort: float, proposing: float) -> Level:
        has_room = _BYTES_OF_A_SLOPE * len(self.matrices) * self.scale.size <= self.work.max_memory
        efforts = Effort(effort), Effort(proposing * has_room)
        return Level(
            self.matrices, self.method, self.scale, outline, self.tolerance, *efforts, self.witness
        )

    @cached_property
    def one_output(self) -> AnyKindOfTree:
        """That of the seed's run. Without the recursion, the ties of a witness go first."""
        method = fast_method(self.method)
        if self.threshold is not None:
            with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
                return recursive_wqdc(
                    self.counts,
                    threshold=self.threshold,
                    method=method,
                    conventions=self.conventions,
                    seed=self.seed,
                )
        choice = self.witness.choice if self.witness else None
        floats = self.matrices.base if choice is None else self.matrices.box(choice).centre
        distances = self.exact or DistanceMatrix(self.matrices.taxa, floats.tolist())
        if self.scale.rooted:
            rooted = build_rooted_tree(distances, method=method)
            return inverse_triple_metrization(rooted) if self.rescaled else rooted
        tree = build_tree(distances, method=method)
        return inverse_quartet_metrization(tree) if self.rescaled else tree

    def _compared(self, candidate: AnyKindOfTree, only: AnyKindOfTree) -> Verdict:
        difference = tree_difference(candidate, only, self.tolerance + self.matrices.slack)
        return Verdict("rejected", difference) if difference else self.accepted((), only)

    def _hidden_by_rounding(self, candidate: AnyKindOfTree) -> Verdict | None:
        """Beside a huge distance, the allowance for rounding would excuse any short edge."""
        if self.matrices.slack <= self.tolerance + PLAIN_TO_SEE:
            return None
        lengths = map(abs, checked_lengths(candidate, self.scale).values())
        shortest = min(lengths, default=inf) if candidate.is_binary else 0
        if self.matrices.slack <= self.tolerance + PLAIN_TO_SEE * (1 + shortest):
            return None
        allowed = self.tolerance + PLAIN_TO_SEE
        difference = tree_difference(candidate, self.one_output, allowed, relative=PLAIN_TO_SEE)
        if difference and self._search(candidate, _SLIP_EFFORT, 0) is not None:
            return hidden_by_rounding(f"against one legal run, {difference}")
        return None

    def _wrong_placeholder(self, candidate: AnyKindOfTree) -> str | None:
        scale = self.scale
        pendant = [(m, x) for m, x in masked_edges(candidate) if not scale.factor(m)]
        ones = slips.like(candidate, [(mask, 1) for mask, _ in pendant])
        return tree_difference(slips.like(candidate, pendant), ones, self.tolerance)

    def accepted(self, steps: tuple[RunStep, ...], output: AnyKindOfTree) -> Verdict:
        run = "a legal run that agrees with the witness" if self.has_witness else "a legal run"
        reason = f"{run} gives this tree to within {self.tolerance:g}"
        if self.has_witness and not (self.witness or self.matrices.settled) and len(self.matrices):
            reason += "; but the witness lists none of the tied sets of taxa"
        return Verdict("accepted", reason, run=LegalRun(output, steps))

    def rejected(self, difference: str | None, slip: str | None = None) -> Verdict:
        ties = len(self.matrices)
        covering = f", however the {ties:,} tied set{'s' * (ties > 1)} of taxa may fall"
        reason = f"no legal run gives this tree{covering if ties else ''}"
        if self.has_witness:
            reason = "no legal run that agrees with the witness gives this tree"
        against = f". Against one legal run, {difference}" if difference else ""
        return Verdict("rejected", reason + against, slip)

    def undecided(self, doubt: Unknown) -> Verdict:
        why = doubt.why
        if self.witness and self.witness.choice is None and doubt.within_range:
            why = "no way of breaking the ties was found that gives the witness's distances"
        return Verdict("undecided", f"{why}. To get a verdict, {self._advice(doubt)}")

    def _advice(self, doubt: Unknown) -> str:
        trees = "triples" if self.scale.rooted else "quartets"
        option = "with --witness (witness= in Python)"
        if self.threshold is not None:
            option += ", or use more genes or fewer taxa: a witness is of the first level only"
        if doubt is SHORT_EDGE:
            return "print more digits and lower the tolerance, or use a threshold above it"
        if len(self.matrices) > FEW_TIES and self.has_witness:
            return f"give the {trees} that the program chose in all the ties, {option}"
        if len(self.matrices) > FEW_TIES:
            return f"give the {trees} that the program chose, or its distance matrix, {option}"
        if self.method == "bme":
            return f"run the program with NJ as its method, or on at most {FEW_TAXA} of the taxa"
        if self.threshold is not None:
            return "run the program with more genes, with fewer taxa, or without the recursion"
        return "run the program without some of the taxa of the tree's largest polytomy"

    def _slips(self, candidate: AnyKindOfTree) -> Iterator[str]:
        clamped = slips.clamped(self.one_output)
        if clamped != self.one_output and not tree_difference(candidate, clamped, self.tolerance):
            yield slips.CLAMPED
        for slip, fixed in slips.undone_factors(candidate, -1) if self.rescaled else ():
            if self._is_plausible(fixed):
                yield slip
        if self.threshold is not None and evolve(self, threshold=None)._is_plausible(candidate):
            yield "plain WQDC, without the recursion"
        if self.tally and comb(self.scale.size, self.tally.size) <= _SLIP_SETS:
            yield from self._other_conventions(candidate, self.tally)
        lengths = np.array(list(checked_lengths(candidate, self.scale).values()))
        error = float(printing_error(lengths).max(initial=0))
        if error > self.tolerance and evolve(self, tolerance=error)._is_plausible(candidate):
            yield f"too few digits were printed: print more, or give the tolerance {error:g}"

    def _other_conventions(self, candidate: AnyKindOfTree, tally: Tally) -> Iterator[str]:
        if self.has_witness:  # which these conventions have been found to fit
            return
        for slip, rules in slips.other_conventions(self.conventions):
            try:
                matrices = legal_matrices(tally, rules, self.seed, evolve(self.work, progress=None))
                if evolve(self, matrices=matrices, conventions=rules)._is_plausible(candidate):
                    yield slip
            except WqtheoryError:  # conventions that refuse this input explain nothing
                continue

    def _is_plausible(self, candidate: AnyKindOfTree) -> bool:
        steps = self._search(candidate, _SLIP_EFFORT, 0)
        return isinstance(steps, tuple) or (isinstance(steps, Unknown) and steps.within_range)

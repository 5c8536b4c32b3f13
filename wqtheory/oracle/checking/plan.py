"""Which cases a check tries, and in what order."""

from collections.abc import Iterator

from attrs import evolve, frozen

from wqtheory.errors import WqtheoryError
from wqtheory.oracle.checking.cases.ladder import DEEP_TOP, Rung, ladder
from wqtheory.oracle.checking.cases.own_data import OwnGenes, own_rungs
from wqtheory.oracle.checking.cases.small import MOST_TAXA, generated_cases
from wqtheory.oracle.checking.stages import HIGHEST_TOP, STAGES, Case
from wqtheory.oracle.checking.vector_cases import all_vectors
from wqtheory.values.conventions import Conventions
from wqtheory.values.frozen_map import FrozenMap


@frozen(kw_only=True)
class Plan:
    """The options of `check` that choose cases."""

    cases: int
    seed: int
    vectors: bool
    replayed: tuple[Case, ...] | None
    max_taxa: int | None
    climbs_by_default: bool
    own_genes: OwnGenes | None
    pipeline: bool  # the genes are spelled as a pipeline's, and not as the protocol's
    threshold: float | None  # the only one that the implementation is to be tried with

    def __attrs_post_init__(self) -> None:
        top = self.max_taxa
        if top is not None and not (type(top) is int and (top == 0 or 4 <= top <= HIGHEST_TOP)):
            raise WqtheoryError(
                f"the most taxa must be a whole number from 4 to {HIGHEST_TOP}, or 0 for no large "
                f"cases, not {top!r}"
            )

    def small(self, stage: str) -> Iterator[tuple[str, Case]]:
        """Each with its origin."""
        if self.replayed is not None:
            yield from (
                ("a replayed case", self._at_l(c)) for c in self.replayed if c.stage == stage
            )
            return
        most = self.max_taxa or MOST_TAXA
        for case in generated_cases(
            stage, self.cases, self.seed, max_taxa=most, pipeline=self.pipeline
        ):
            yield "a generated case", self._at_l(case)
        for vector in all_vectors(stage) if self.vectors else ():
            if len(vector.case.taxa) <= most:
                yield f"the vector {vector.id}", self._at_l(vector.case)

    def large(self, stage: str, conventions: Conventions) -> list[tuple[str, Rung]]:
        """Each with its origin, by the number of taxa."""
        kind, rungs = STAGES[stage], list[tuple[str, Rung]]()
        is_fixed = self.threshold is not None and "threshold" in kind.options
        top = min(self.max_taxa or (DEEP_TOP if is_fixed else kind.default_top), kind.highest_top)
        if self.max_taxa or (self.max_taxa is None and self.climbs_by_default and self.cases):
            made = ladder(stage, top, self.seed, pipeline=self.pipeline)
            rungs += [("a large case", rung) for rung in made]
        if self.own_genes:
            own = own_rungs(
                stage, self.own_genes, top, self.seed, conventions, pipeline=self.pipeline
            )
            rungs += [("your own genes", rung) for rung in own]
        rungs.sort(key=lambda entry: entry[1].taxa)
        return [] if self.replayed is not None else [(o, self._rung_at_l(r)) for o, r in rungs]

    def _at_l(self, case: Case) -> Case:
        if self.threshold is None or "threshold" not in case.options:
            return case
        return evolve(case, options=FrozenMap({"threshold": self.threshold}))

    def _rung_at_l(self, rung: Rung) -> Rung:
        if self.threshold is None:
            return rung
        return evolve(rung, passes=1 + rung.taxa / 5, make=lambda: self._at_l(rung.make()))

"""One stage of one implementation, tried on its cases."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from math import comb

from attrs import define, field, frozen

from wqtheory.errors import WqtheoryError
from wqtheory.oracle.checking.cases.ladder import Rung
from wqtheory.oracle.checking.cases.small import MOST_TAXA
from wqtheory.oracle.checking.cases.ties import ties_in
from wqtheory.oracle.checking.pace import Pace
from wqtheory.oracle.checking.parts import parts_of
from wqtheory.oracle.checking.protocol import request_line
from wqtheory.oracle.checking.report import Failure, StageReport
from wqtheory.oracle.checking.shrink import shrunk
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration
from wqtheory.oracle.checking.subjects import NoAnswer, OutOfTime, Subject

# In plain cases; a large case, a crash or a hang counts for more. The clock is for slow programs.
_SHRINKING_BUDGET, _SHRINKING_SECONDS = 1500, 40
_CASES_OF_ITS_SIZE = 12  # however large a failure is, the budget covers this many like it
_MOST_INHERITED_COST = 1000
# A program may break ties at random, and an input that fails only by chance would not replay.
_CONFIRMATIONS = 8
_MOST_TIES_WHEN_SHRINKING = 10
_BYTES_PER_TIMEOUT = 100_000  # off the ladder, a long request gets more time


@frozen
class Outcome:
    status: str  # a verdict's, or "skipped"
    reason: str = ""
    trace: str | None = None
    seconds: float = 0
    out_of_time: bool = False


@define
class Trial:
    """Working state of one stage. `broken` is the earlier stages that failed."""

    subject: Subject
    declared: Declaration
    tolerance: float
    timeout: float
    broken: frozenset[str]
    tick: Callable[[], object]
    spent: int = 0
    tally: Counter[str] = field(factory=Counter)
    causes: dict[str, None] = field(factory=dict)
    failure: Failure | None = None
    most_taxa: int = 0
    most_genes: int = 0

    def run(self, cases: Iterable[tuple[str, Case]]) -> None:
        """Each case with its origin, until one fails."""
        wasted = 0
        for origin, case in cases:
            before = self.spent
            timeout = self.timeout * (1 + len(request_line(case)) // _BYTES_PER_TIMEOUT)
            if self._is_wrong(case, self._outcome(case, timeout), origin):
                wasted += self.spent - before
            if self.failure or wasted > _MOST_INHERITED_COST:
                return

    def climb(self, rungs: Iterable[tuple[str, Rung]]) -> None:
        """Each rung that the subject has time for, until one fails."""
        pace = Pace(self.timeout)
        for origin, rung in rungs:
            if self.failure or self.causes:
                return
            if not pace.allows(rung):
                self.tally["too slow"] += 1
                continue
            case = rung.make()
            outcome = self._outcome(case, self.timeout)
            if outcome.out_of_time and (why := pace.why_late(rung)) != "stuck":
                self.tally.update(["unanswered", why])
                pace.too_large.append(rung)
            else:
                self._is_wrong(case, outcome, origin)
                pace.taken += [(rung, outcome.seconds)] * (outcome.status != "skipped")

    def report(self, stage: str) -> StageReport:
        return StageReport(
            stage,
            "failed"
            if self.failure
            else "inherited"
            if self.causes
            else "passed"
            if self.tally["accepted"] and not self.tally["unexplained"]
            else "unchecked",
            self.tally["accepted"],
            self.tally["undecided"],
            self.tally["skipped"],
            tuple(self.causes),
            self.failure,
            self.most_taxa,
            self.most_genes,
            self.tally["too slow"],
            self.tally["unanswered"],
        )

    def _is_wrong(self, case: Case, outcome: Outcome, origin: str) -> bool:
        """Note the outcome: in the tally, as a step's fault, or as this stage's failure."""
        self.tick()
        if outcome.status == "accepted":
            self.most_taxa = max(self.most_taxa, len(case.taxa))
            self.most_genes = max(self.most_genes, case.genes)
        if outcome.status != "rejected":
            self.tally[outcome.status] += 1
        elif cause := self._broken_part(case):
            self.causes[cause] = None
        else:
            self.failure = self._smallest(case, outcome, origin)
        return outcome.status == "rejected"

    def _outcome(self, case: Case, timeout: float) -> Outcome:
        if self._has_no_result(case):
            return Outcome("skipped")
        self.spent += _cost(case)
        start = time.monotonic()
        try:
            candidate = self.subject.answer(case, timeout)
        except NotImplementedError:
            return Outcome("skipped")
        except NoAnswer as fault:
            self.spent += fault.cost
            late = isinstance(fault, OutOfTime)
            return Outcome("rejected", str(fault), fault.trace, out_of_time=late)
        seconds = time.monotonic() - start
        try:
            verdict = case.verdict(candidate, self.declared, self.tolerance)
        except WqtheoryError:  # a replayed or shrunk input that the oracle does not judge
            return Outcome("skipped")
        return Outcome(verdict.status, str(verdict).removeprefix("rejected: "), seconds=seconds)

    def _has_no_result(self, case: Case) -> bool:
        """Such as unanimous counts, under conventions that refuse them, or too low a height."""
        is_at_risk = self.declared.conventions.unanimous == "refuse" or (
            case.options and not case.genes
        )
        try:
            if is_at_risk or len(case.taxa) < 4:
                case.expected(self.declared)
        except WqtheoryError:
            return True
        return False

    def _broken_part(self, case: Case) -> str | None:
        """A step of this case that fails on its own, and so has been reported already."""
        for part in parts_of(case, self.declared) if self.broken else ():
            if part.stage in self.broken and self._outcome(part, self.timeout).status == "rejected":
                return part.stage
        return None

    def _smallest(self, case: Case, outcome: Outcome, origin: str) -> Failure:
        outcomes = {case: outcome}
        limit = self.spent + max(_SHRINKING_BUDGET, _CASES_OF_ITS_SIZE * _cost(case))
        deadline = time.monotonic() + _SHRINKING_SECONDS

        def may_go_on() -> bool:
            return self.spent < limit and time.monotonic() < deadline

        def still_fails(smaller: Case) -> bool:
            if self._is_hard_to_decide(smaller):
                return False
            for times in range(1, _CONFIRMATIONS + 1):
                before, now = self.spent, self._outcome(smaller, self.timeout)
                if now.status != "rejected" or (now.out_of_time and not outcome.out_of_time):
                    return False
                # A crash, a hang, a large case or a slow program is too dear to repeat.
                if self.spent > before + 2 or times * now.seconds > 0.1:
                    break
            outcomes[smaller] = now
            return not self._broken_part(smaller)

        smallest = shrunk(case, still_fails, may_go_on)
        last = outcomes[smallest]
        size = len(smallest.taxa), smallest.genes
        return Failure(last.reason, request_line(smallest), origin, *size, last.trace)

    def _is_hard_to_decide(self, case: Case) -> bool:
        stage = STAGES[case.stage]
        if len(case.taxa) <= MOST_TAXA or not case.genes or stage.gives != "tree":
            return False
        self.spent += _cost(case) // 3
        ties = ties_in(case.data, rooted=stage.rooted, conventions=self.declared.conventions)
        return len(ties) > _MOST_TIES_WHEN_SHRINKING


def _cost(case: Case) -> int:
    """In plain cases."""
    stage, taxa = STAGES[case.stage], len(case.taxa)
    sets = comb(taxa, stage.least_taxa if stage.takes not in ("distances", "tree") else 2)
    per_plain_case = 100 if stage.has_row_for_each_set or not case.genes else 10_000
    return 1 + case.genes * taxa // 2500 + sets // per_plain_case

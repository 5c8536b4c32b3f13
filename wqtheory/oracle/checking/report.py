"""What a check found, for people and as JSON."""

import json
from typing import Literal

from attrs import asdict, frozen

from wqtheory.command_lines import ON_WINDOWS, line_of

REPORT_VERSION = 1
LONGEST_REQUEST_SHOWN = 4000


@frozen
class Failure:
    """The smallest failing input that was found, as a request of the protocol."""

    reason: str
    request: str
    origin: str  # such as "a generated case", "a large case", or the vector's id
    taxa: int = 0
    genes: int = 0  # 0 if the stage takes none
    traceback: str | None = None  # of a Python function that raised
    file: str | None = None  # where the input was left
    command: str | None = None  # the line that shows the failure on that file


@frozen
class StageReport:
    """How one stage did.

    - `"inherited"`: it failed only on inputs where one of its own steps, in `causes`, fails too.
    - `"unchecked"`: no case was accepted or rejected, or one ran out of time that should not have.
    - `"known"`: it failed, as the known failures say. `"stale"`: they say so, but it did not.

    `most_taxa` and `most_genes` are the largest numbers in any accepted case. `too_slow` counts the
    large cases that were left out for time. `unanswered` counts those that were tried and ran out
    of time, but not so unexpectedly that the program is surely stuck.
    """

    stage: str
    status: Literal["passed", "failed", "inherited", "unchecked", "known", "stale"]
    accepted: int = 0
    undecided: int = 0
    skipped: int = 0
    causes: tuple[str, ...] = ()
    failure: Failure | None = None
    most_taxa: int = 0
    most_genes: int = 0
    too_slow: int = 0
    unanswered: int = 0


@frozen(repr=False)
class Report:
    """The outcome of `check`. True only if it passed, so `assert check(...)` is a test."""

    stages: tuple[StageReport, ...]
    command: tuple[str, ...] = ()
    error: str | None = None  # why no stage could be tried

    @property
    def status(self) -> Literal["passed", "failed", "undecided"]:
        found = {stage.status for stage in self.stages}
        if self.error or found & {"failed", "stale"}:
            return "failed"
        checked = any(stage.accepted for stage in self.stages) or "known" in found
        return "passed" if checked and "unchecked" not in found else "undecided"

    def __bool__(self) -> bool:
        return self.status == "passed"

    def to_json(self) -> str:
        stages = [asdict(stage) for stage in self.stages]
        for failure in filter(None, (stage["failure"] for stage in stages)):
            failure["request"] = json.loads(failure["request"])
        whole = {"version": REPORT_VERSION, "status": self.status, "error": self.error}
        return json.dumps(whole | {"stages": stages})

    def __str__(self) -> str:
        lines = [line for stage in self.stages for line in self._lines(stage)]
        failed = [stage.stage for stage in self.stages if stage.status in ("failed", "stale")]
        accepted = sum(stage.accepted for stage in self.stages)
        tops = sorted({stage.most_taxa for stage in self.stages if stage.accepted})
        reach = f", up to {tops[-1]} taxa" if tops else ""
        reach += f" (in every stage up to {tops[0]})" if len(tops) > 1 else ""
        others = {
            "undecided": sum(stage.undecided for stage in self.stages),
            "skipped": sum(stage.skipped for stage in self.stages),
            "too large for its speed": sum(stage.too_slow for stage in self.stages),
            "never answered": sum(stage.unanswered for stage in self.stages),
        }
        rest = "".join(f"; {n:,} {word}" for word, n in others.items() if n)
        ending = {
            "passed": f"{_counted(accepted, 'case')} accepted{reach}{rest}",
            "failed": self.error or ", ".join(failed),
            "undecided": f"a stage was not checked in full{rest}"
            if self.stages
            else "nothing was checked",
        }
        return "\n".join([*lines, f"{self.status}: {ending[self.status]}"])

    __repr__ = __str__

    def _lines(self, stage: StageReport) -> list[str]:
        counts = {
            "accepted": stage.accepted,
            "undecided": stage.undecided,
            "skipped": stage.skipped,
        }
        notes = [f"{n:,} {word}" for word, n in counts.items() if n or word == "accepted"]
        if stage.accepted:
            genes = f" and up to {_counted(stage.most_genes, 'gene')}" if stage.most_genes else ""
            notes[0] += f", up to {stage.most_taxa} taxa{genes}"
        if stage.causes:
            notes.append(f"some fail through {' and '.join(stage.causes)}")
        if stage.status == "stale":
            notes.append("so take it out of the known failures")
        lines = [f"{stage.status:<9}  {stage.stage:<26}  {'; '.join(notes)}"]
        if stage.unanswered:
            lines.append(
                f"  {_counted(stage.unanswered, 'large case')} got no answer in time; "
                "a longer timeout will show whether the program is slow or hangs"
            )
        if stage.too_slow:
            lines.append(
                f"  {_counted(stage.too_slow, 'large case')} would take too long; "
                "a longer timeout climbs higher"
            )
        return lines + (self._failure_lines(stage.failure) if stage.failure else [])

    def _failure_lines(self, failure: Failure) -> list[str]:
        genes = f" and {_counted(failure.genes, 'gene')}" if failure.genes else ""
        if failure.command:
            again = failure.command
        elif len(failure.request) > LONGEST_REQUEST_SHOWN:
            again = f"{failure.request[:200]}... (the JSON report has all of it)"
        elif self.command and not ON_WINDOWS:  # where no `echo` of JSON suits every shell
            replay = line_of(["wqtheory", "check", "--replay", "-", "--", *self.command])
            again = f"echo {line_of([failure.request])} | {replay}"
        else:
            again = f"replay=[{failure.request!r}]"
        return [
            f"  {failure.reason}",
            *(f"    {line}" for line in (failure.traceback or "").splitlines()),
            f"  The smallest input found, from {failure.origin}, has {failure.taxa} taxa{genes}"
            + (f". It is in {failure.file}:" if failure.file else ":"),
            f"    {again}",
        ]


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"

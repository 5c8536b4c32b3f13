"""`check`: every declared stage, each on correct input."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Literal

from attrs import evolve

from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.oracle.checking.protocol import case_from, parsed_object
from wqtheory.oracle.checking.report import Report, StageReport
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration, require_stage
from wqtheory.oracle.checking.subjects import Functions, NoAnswer, Subject
from wqtheory.oracle.checking.trial import Trial
from wqtheory.oracle.verdict import TOLERANCE, require_tolerance
from wqtheory.values.conventions import ConventionsLike, as_conventions


def check(
    implementation: Mapping[str, Callable[..., object]] | Sequence[str],
    *,
    conventions: ConventionsLike | None = None,
    method: Literal["nj", "bme"] | None = None,
    stages: Iterable[str] | None = None,
    cases: int = 100,
    seed: int = 0,
    vectors: bool = True,
    replay: Iterable[str] | None = None,
    known_failures: Iterable[str] = (),
    tolerance: float = TOLERANCE,
    timeout: float = 30,
    progress: Callable[[float], object] | None = None,
) -> Report:
    """Try an implementation: a function for each stage, or the command line of a program.

    Each stage gets up to `cases` generated inputs and then the vectors, or only the requests in
    `replay`. Its first failure is shrunk. `stages` picks some of those that are declared.
    `conventions` and `method` describe functions; a program declares its own, and has `timeout`
    seconds for each answer. `progress` is told of each case.

    >>> from wqtheory import neighbor_joining
    >>> check({"neighbor_joining": neighbor_joining}, cases=10).status
    'passed'
    """
    require_tolerance(tolerance)
    if not (isinstance(cases, int) and cases >= 0 and 0 < timeout < 1e6):
        raise WqtheoryError("the number of cases must be 0 or more, and the timeout positive")
    known, chosen = set(known_failures), None if stages is None else set(stages)
    for name in sorted(known | (chosen or set())):
        require_stage(name)
    replayed = None if replay is None else [case_from(parsed_object(line)) for line in replay]
    if replayed is not None and chosen is None:
        chosen = {case.stage for case in replayed}

    def inputs(stage: str) -> Iterator[tuple[str, Case]]:
        if replayed is None:
            return _fresh_cases(stage, cases, seed, vectors)
        return (("a replayed case", case) for case in replayed if case.stage == stage)

    def reports(subject: Subject, declared: Declaration) -> tuple[StageReport, ...]:
        if undeclared := (chosen or set()).difference(declared.stages):
            raise WqtheoryError(f"the implementation does not declare the stage {min(undeclared)}")
        done: list[StageReport] = []
        for stage in STAGES:
            if stage in (declared.stages if chosen is None else chosen):
                broken = frozenset(report.stage for report in done if report.failure)
                trial = Trial(subject, declared, tolerance, broken)
                with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
                    done.append(
                        trial.report(stage, inputs(stage), lambda: progress and progress(1))
                    )
            elif stage in known and stage not in declared.stages:
                done.append(StageReport(stage, "stale"))
        return tuple(_against_known(r, replayed is None) if r.stage in known else r for r in done)

    if isinstance(implementation, Mapping):
        rules = as_conventions(conventions or "paper")
        declared = Declaration(tuple(implementation), rules, method or "nj")
        return Report(reports(Functions(implementation), declared))
    if isinstance(implementation, str) or not (
        isinstance(implementation, Sequence) and implementation
    ):
        raise WqtheoryError("expected a function for each stage, or a command as a list of words")
    if conventions or method:
        raise WqtheoryError("a program declares its own conventions and method")
    from wqtheory.oracle.checking.program import Program

    command = tuple(map(str, implementation))
    with Program(command, timeout) as program:
        try:
            declared = program.start()
        except NoAnswer as fault:
            return Report((), command, str(fault))
        return Report(reports(program, declared), command)


def _fresh_cases(stage: str, number: int, seed: int, vectors: bool) -> Iterator[tuple[str, Case]]:
    # Hypothesis and the vectors load on first use, so that a verdict alone starts quickly.
    from wqtheory.oracle.checking.generate import generated_cases
    from wqtheory.oracle.checking.vector_cases import all_vectors

    yield from (("a generated case", case) for case in generated_cases(stage, number, seed))
    for vector in all_vectors(stage) if vectors else ():
        yield f"the vector {vector.id}", vector.case


def _against_known(report: StageReport, complete: bool) -> StageReport:
    if report.failure:
        return evolve(report, status="known")
    stale = complete and report.status in ("passed", "inherited")
    return evolve(report, status="stale") if stale else report

"""`check`: every declared stage, each on correct input."""

import logging
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from attrs import evolve

from wqtheory.builders import name_of_method
from wqtheory.command_lines import ON_WINDOWS, line_of, mentions, runnable_words
from wqtheory.errors import WqtheoryError, WqtheoryWarning
from wqtheory.oracle.checking.cases.own_data import read_own_genes
from wqtheory.oracle.checking.command import Command, kept_file
from wqtheory.oracle.checking.plan import Plan
from wqtheory.oracle.checking.program import Program
from wqtheory.oracle.checking.protocol import case_from, parsed_object
from wqtheory.oracle.checking.report import LONGEST_REQUEST_SHOWN, Failure, Report, StageReport
from wqtheory.oracle.checking.stages import STAGES, Declaration, require_stage
from wqtheory.oracle.checking.subjects import Functions, NoAnswer, Subject
from wqtheory.oracle.checking.trial import Trial
from wqtheory.oracle.verdict import TOLERANCE, require_tolerance
from wqtheory.paper.checks import require_threshold
from wqtheory.paper.methods import MethodLike
from wqtheory.paper.ties import require_seed
from wqtheory.values.conventions import ConventionsLike, as_conventions

# pytest cuts the repr in a failed `assert check(...)` short, but shows what was logged in full.
_LOG = logging.getLogger("wqtheory.oracle")
_LOG.addHandler(logging.NullHandler())


def check(
    implementation: Mapping[str, Callable[..., object]] | Sequence[str] | None = None,
    *,
    program: str | None = None,
    conventions: ConventionsLike | None = None,
    method: MethodLike | None = None,
    threshold: float | None = None,
    stages: Iterable[str] | None = None,
    cases: int = 100,
    max_taxa: int | None = None,
    data: str | os.PathLike[str] | None = None,
    seed: int = 0,
    vectors: bool = True,
    replay: Iterable[str] | None = None,
    known_failures: Iterable[str] = (),
    tolerance: float = TOLERANCE,
    timeout: float = 30,
    keep: str | os.PathLike[str] | None = None,
    progress: Callable[[float], object] | None = None,
) -> Report:
    """Try an implementation: a function for each stage, or a program that speaks the protocol.

    Or try `program`, an ordinary command line such as `"mywqdc {genes}"`. It is taken for the
    recursion if it has `{threshold}`, or if `threshold` is given, which is then the only L tried.

    Each stage gets up to `cases` small inputs, the vectors, and then large inputs up to `max_taxa`,
    with some drawn from the file of genes `data`. Functions get large inputs only with `max_taxa`.
    With `replay` there are only those requests. A stage's first failure is shrunk, and left as a
    file in the folder `keep`, if that is given and the report cannot show it.

    `stages` picks some of those that are declared. `conventions` and `method` describe functions
    or `program`; the protocol has a declaration for them. A program has `timeout` seconds for each
    answer, and large inputs that would take longer are left out. `progress` is told of each case.

    >>> from wqtheory import neighbor_joining
    >>> check({"neighbor_joining": neighbor_joining}, cases=10, max_taxa=12)
    passed     neighbor_joining            ... accepted, up to 12 taxa
    passed: ... cases accepted, up to 12 taxa
    """
    require_tolerance(tolerance)
    require_seed(seed)
    if not (isinstance(cases, int) and cases >= 0 and 0 < timeout < 1e6):
        raise WqtheoryError("the number of cases must be 0 or more, and the timeout positive")
    if (implementation is None) == (program is None):
        raise WqtheoryError("expected either an implementation or an ordinary program to check")
    if threshold is not None:
        require_threshold(threshold)
    if replay is not None and data is not None:
        raise WqtheoryError("a replay tries only its own requests, so it takes no data")
    known, chosen = set(known_failures), None if stages is None else set(stages)
    for name in sorted(known | (chosen or set())):
        require_stage(name)
    plan = Plan(
        cases=cases,
        seed=seed,
        vectors=vectors,
        replayed=None if replay is None else tuple(case_from(parsed_object(x)) for x in replay),
        max_taxa=max_taxa,
        climbs_by_default=not isinstance(implementation, Mapping),
        own_genes=None if data is None else read_own_genes(data),
        pipeline=program is not None,
        threshold=threshold,
    )
    if plan.replayed is not None and chosen is None:
        chosen = {case.stage for case in plan.replayed}

    def reports(subject: Subject, declared: Declaration) -> tuple[StageReport, ...]:
        if undeclared := (chosen or set()).difference(declared.stages):
            raise WqtheoryError(f"the implementation does not declare the stage {min(undeclared)}")
        done: list[StageReport] = []
        for stage in STAGES:
            if stage in (declared.stages if chosen is None else chosen):
                broken = frozenset(report.stage for report in done if report.failure)
                tick = partial(progress or float, 1)
                trial = Trial(subject, declared, tolerance, timeout, broken, tick)
                with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
                    trial.run(plan.small(stage))
                    trial.climb(plan.large(stage, declared.conventions))
                if trial.failure and keep is not None:
                    trial.failure = _kept(trial.failure, Path(keep), subject, declared, tolerance)
                done.append(trial.report(stage))
            elif stage in known and stage not in declared.stages:
                done.append(StageReport(stage, "stale"))
        return tuple(_against_known(r, replay is None) if r.stage in known else r for r in done)

    def described(*stages: str) -> Declaration:
        name = name_of_method(method or "nj") or str(method)
        return Declaration(stages, as_conventions(conventions or "paper"), name)

    if program is not None:
        words = runnable_words(program)
        is_recursive = threshold is not None or mentions(words, "threshold")
        declared = described("recursive_wqdc" if is_recursive else "wqdc")
        report = Report(reports(Command(words), declared))
    elif isinstance(implementation, Mapping):
        report = Report(reports(Functions(implementation), described(*implementation)))
    elif conventions or method:
        raise WqtheoryError("a program declares its own conventions and method")
    else:
        report = _by_protocol(implementation, timeout, reports)
    if not report:
        _LOG.warning("%s", f"\n{report}")
    return report


def _by_protocol(
    words: object,
    timeout: float,
    reports: Callable[[Subject, Declaration], tuple[StageReport, ...]],
) -> Report:
    if isinstance(words, str) or not (isinstance(words, Sequence) and words):
        raise WqtheoryError(
            "expected a function for each stage, or a command as a list of words; "
            "an ordinary command line goes in program="
        )
    command = tuple(map(str, words))
    with Program(command, timeout) as program:
        try:
            declared = program.start()
        except NoAnswer as fault:
            hint = "; is it one for --program?" if mentions(command, "genes") else ""
            return Report((), command, f"{fault}{hint}")
        return Report(reports(program, declared), command)


def _kept(
    failure: Failure, folder: Path, subject: Subject, declared: Declaration, tolerance: float
) -> Failure:
    if isinstance(subject, Command):
        return subject.shown(failure, folder, declared, tolerance)
    if len(failure.request) <= LONGEST_REQUEST_SHOWN and not ON_WINDOWS:
        return failure
    file = kept_file(folder, failure.request + "\n", ".jsonl")
    if not isinstance(subject, Program):
        return evolve(failure, file=file)
    again = line_of(["wqtheory", "check", "--replay", file, "--", *subject.command])
    return evolve(failure, file=file, command=again)


def _against_known(report: StageReport, complete: bool) -> StageReport:
    if report.failure:
        return evolve(report, status="known")
    stale = complete and report.status in ("passed", "inherited")
    return evolve(report, status="stale") if stale else report

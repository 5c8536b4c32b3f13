"""The default check on the fast program of `tests/fast/`, once for each of its faults.

`python -m tests.plain.measure_fast [FAULT ...]`. Two shortcuts change no outcome: the cases, and
the verdict on an answer, are kept from one fault to the next; and a failure is not shrunk.
"""

import sys
from collections import Counter
from functools import cache
from hashlib import sha256
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.fast.build import build, faults
from wqtheory.command_lines import line_of
from wqtheory.oracle import check
from wqtheory.oracle.checking import plan, protocol, trial
from wqtheory.oracle.checking.cases import ladder
from wqtheory.oracle.checking.stages import Case

STEPS = ["neighbor_joining", "quartet_distances", "wqds", "quartet_counts"]


def share_the_work():
    ladder._case = cache(ladder._case)
    plan.generated_cases = cache(plan.generated_cases)
    plan.all_vectors = cache(lambda stage, make=plan.all_vectors: list(make(stage)))
    trial.shrunk = lambda case, *_: case
    lines, verdicts, line, verdict = {}, {}, protocol.request_line, Case.verdict

    def remembered_line(case):
        if id(case) not in lines:
            lines[id(case)] = case, line(case)  # keeping the case keeps its id
        return lines[id(case)][1]

    def remembered_verdict(case, candidate, *settings):
        key = id(case), sha256(str(candidate).encode()).digest()
        if key not in verdicts:
            verdicts[key] = case, verdict(case, candidate, *settings)
        return verdicts[key][1]

    trial.request_line = protocol.request_line = remembered_line
    Case.verdict = remembered_verdict


def by_program(words, recursive):
    threshold = ["--threshold", "{threshold}"] * recursive
    yield check(program=line_of([*words, "{genes}", *threshold]), timeout=120)


def by_protocol(words, recursive):
    """Stages do not depend on one another, so the likeliest to fail can come first."""
    for stage in ["recursive_wqdc"] if recursive else ["wqdc", *STEPS, "recursive_wqdc"]:
        yield check([*words, "--protocol"], stages=[stage], timeout=120)


def measure(program, chosen):
    tally, kinds = Counter(), faults(program)
    for way in (by_program, by_protocol):
        for fault in chosen or kinds:
            reports = way([str(program), "--fault", fault], kinds[fault] == "recursion")
            stage = next((r.stages[0] for r in reports if r.status == "failed"), None)
            tally[way.__name__] += bool(stage)
            tally[f"{way.__name__}, before the ladder"] += bool(
                stage and stage.failure.origin != "a large case"
            )
            found = stage and f"{stage.stage}, {stage.failure.taxa} x {stage.failure.genes}"
            print(way.__name__, fault, found or "MISSED", flush=True)
    print(f"of {len(chosen or kinds)} faults: {dict(tally)}")


def measure_without_fault(program):
    words = [str(program)]
    for report in chain(
        by_program(words, False), by_program(words, True), by_protocol(words, False)
    ):
        print("no fault:", report, flush=True)


if __name__ == "__main__":
    share_the_work()
    with TemporaryDirectory() as folder:
        fast = build(Path(folder))
        measure(fast, sys.argv[1:])
        if not sys.argv[1:]:
            measure_without_fault(fast)

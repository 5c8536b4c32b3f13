"""Measure the oracle against the plain implementation: `python -m tests.plain.measure`."""

import sys
import warnings
from collections import Counter
from functools import cache, partial

from tests.plain.implementation import STAGES, VARIANTS, Plain
from wqtheory.oracle import check
from wqtheory.oracle.checking import plan, stages
from wqtheory.oracle.checking.cases.ladder import ladder
from wqtheory.oracle.checking.cases.small import generated_cases
from wqtheory.oracle.checking.protocol import candidate_from, request_of
from wqtheory.oracle.checking.stages import Case, Declaration
from wqtheory.oracle.checking.vector_cases import all_vectors

VECTORS = {vector.id: vector for stage in STAGES for vector in all_vectors(stage)}
FAULTS = list(VECTORS)
WITH_METHOD = ("wqds", "wqdc", "recursive_wqdc")


def answer(plain, case):
    return candidate_from(case, plain.answer(request_of(case)))


def functions(plain, names=STAGES):
    def call(stage, data, **options):
        return answer(plain, Case(stage, data, options))

    return {stage: partial(call, stage) for stage in names}


def legal_verdicts(stage, number, seed):
    """Each generated case goes to one variant, in turn; a quarter of the algorithms use BME."""
    for i, case in enumerate(generated_cases(stage, number, seed)):
        method = "bme" if stage in WITH_METHOD and i // len(VARIANTS) % 4 == 3 else "nj"
        plain = Plain(VARIANTS[i % len(VARIANTS)], method)
        yield case, plain, case.verdict(answer(plain, case), Declaration((), method=method))


def measure_variants(total):
    tally, seen, seed = Counter(), set(), 0
    while tally.total() < total:
        seed += 1
        for stage in STAGES:
            for case, plain, verdict in legal_verdicts(stage, 200, seed):
                if case not in seen:
                    seen.add(case)
                    tally[verdict.status] += 1
                    if not verdict:
                        print(plain.switch, plain.method, verdict, request_of(case), flush=True)
        print(f"legal variants, different cases so far: {dict(tally)}", flush=True)


def measure_variants_on_the_ladder():
    """As far as plain Python can climb. Each rung goes to one variant, in turn."""
    tally = Counter()
    for stage in STAGES:
        is_quick = stages.STAGES[stage].takes in ("distances", "tree") and "minimum" not in stage
        top = 34 if is_quick else 13
        rungs = [rung for rung in ladder(stage, top, 0) if rung.genes < 300]
        for i, case in enumerate(rung.make() for rung in rungs):
            plain = Plain(VARIANTS[i % len(VARIANTS)])
            verdict = case.verdict(answer(plain, case), Declaration(()))
            tally[verdict.status] += 1
            if not verdict:
                print(stage, len(case.taxa), "taxa", plain.switch, verdict, flush=True)
    print(f"legal variants, on the ladder: {dict(tally)}")


def measure_faults():
    """The default check, on an implementation that declares every stage and has one fault."""
    plan.generated_cases = cache(generated_cases)  # they are the same for every fault
    tally = Counter()
    for fault in FAULTS:
        report = check(functions(Plain(fault)))
        failed = {stage.stage: stage.failure for stage in report.stages if stage.failure}
        own = failed.get(fault.partition("/")[0])
        tally["caught"] += bool(own)
        tally["by a generated case"] += bool(own) and own.origin == "a generated case"
        tally["in its own stage alone"] += bool(own) and len(failed) == 1
        print(fault, list(failed), own and own.origin, flush=True)
    print(f"of {len(FAULTS)} faults: {dict(tally)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if "faults" not in sys.argv:
        measure_variants(10_000)
        measure_variants_on_the_ladder()
    if "variants" not in sys.argv:
        measure_faults()

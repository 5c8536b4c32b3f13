"""The oracle against the plain implementation: a quick sample of `tests/plain/measure.py`."""

import pytest

from tests.plain.implementation import STAGES, VARIANTS, Plain
from tests.plain.measure import FAULTS, functions, legal_verdicts
from tests.support import allow_warnings
from wqtheory.oracle import check
from wqtheory.oracle.checking import stages

pytestmark = allow_warnings


def test_every_stage_has_its_faults():
    assert {fault.partition("/")[0] for fault in FAULTS} == set(STAGES) == set(stages.STAGES)
    assert len(FAULTS) >= 40
    assert len(VARIANTS) >= 6


@pytest.mark.slow
@pytest.mark.parametrize("stage", STAGES)
def test_no_legal_variant_is_rejected(stage):
    verdicts = [verdict for _, _, verdict in legal_verdicts(stage, 50, seed=0)]
    assert [verdict for verdict in verdicts if verdict.status == "rejected"] == []
    assert sum(map(bool, verdicts)) > len(verdicts) / 2


@pytest.mark.parametrize(
    ("fault", "chain"),
    [
        ("quartet_weights/log-base", ["quartet_counts", "quartet_weights", "wqdc"]),
        ("upgma/not-halved", ["triple_distances", "upgma", "wrtds", "wrtdc"]),
        ("composite_counts/first-member", ["composite_counts", "wqdc", "recursive_wqdc"]),
    ],
)
def test_one_fault_fails_one_stage(fault, chain):
    report = check(functions(Plain(fault), chain), cases=20, vectors=fault.startswith("composite"))
    statuses = {stage.stage: stage.status for stage in report.stages}
    assert [stage for stage in chain if statuses[stage] == "failed"] == [fault.partition("/")[0]]
    assert statuses[chain[-1]] == "inherited"
    assert report.stages[-1].causes == (fault.partition("/")[0],)

"""What `mypy --strict` makes of a user's code that holds verdicts."""

import subprocess
import sys

import pytest

from tests.support import ROOT
from wqtheory.oracle import LegalRun, Verdict

USER = """
from collections.abc import Callable, Mapping
from typing import assert_type

import wqtheory as wq
from wqtheory import oracle
from wqtheory.oracle import LegalRun, Verdict

def outputs(verdicts: list[Verdict]) -> list[object]:
    runs: list[LegalRun] = [verdict.run for verdict in verdicts if verdict.run]
    return [run.output for run in runs]

trees = [oracle.verify_wqdc([], None)]
outputs(trees)
judge: Callable[..., Verdict] = oracle.verify_upgma
made: Verdict = Verdict("rejected", "no")
plain = Verdict("rejected", "no")

assert_type(oracle.verify_wqdc([], None), Verdict[wq.Tree])
assert_type(oracle.assert_wrtds([], None, height=50), Verdict[wq.RootedTree])
assert_type(oracle.verify_quartet_counts([], None), Verdict[wq.QuartetCounts])
assert_type(oracle.assert_triple_weights([], None), Verdict[Mapping[wq.Triple, float]])
run = oracle.assert_quartet_distances([], None).run
assert run is not None
assert_type(run.output, wq.DistanceMatrix)
"""


@pytest.mark.slow
def test_outputs_have_their_types_and_bare_annotations_stay_valid(tmp_path):
    (tmp_path / "user.py").write_text(USER)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent"]
    result = subprocess.run(
        [*command, tmp_path / "user.py"], cwd=ROOT, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout


def test_the_types_may_be_written_at_run_time():
    run = LegalRun[int](1)
    assert Verdict[int]("accepted", "", run=run) == Verdict("accepted", "", run=LegalRun(1))

"""`check` on the fast program in C++: a quick sample of `tests/plain/measure_fast.py`."""

import pytest

from tests.fast.build import build_or_skip
from wqtheory.command_lines import line_of
from wqtheory.oracle import check
from wqtheory.oracle.checking import trial

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def fast(tmp_path_factory):
    return str(build_or_skip(tmp_path_factory.mktemp("fast")))


def command(fast, *words):
    return line_of([fast, "{genes}", *words])


def test_with_no_fault_it_passes_both_ways(fast):
    options = {"cases": 30, "timeout": 1e5}
    ordinary = check(program=command(fast, "--threshold", "{threshold}"), max_taxa=17, **options)
    stages = ["neighbor_joining", "wqdc"]
    adapted = check([fast, "--protocol"], stages=stages, max_taxa=33, **options)
    found = [(stage.status, stage.most_taxa) for stage in (*ordinary.stages, *adapted.stages)]
    assert found == [("passed", 17), ("passed", 33), ("passed", 33)]


@pytest.mark.parametrize(
    "fault", ["name_prefix", "capital_exponent", "full_last_word", "near_ties"]
)
def test_a_fault_is_caught(fast, fault, monkeypatch):
    monkeypatch.setattr(trial, "_SHRINKING_BUDGET", 0)
    report = check(program=command(fast, "--fault", fault), cases=5, max_taxa=8, timeout=1e5)
    assert report.status == "failed"

"""What holds for the verdicts of all 19 stages."""

from collections.abc import Mapping
from decimal import Decimal
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import wqtheory as wq
from tests.verdicts.samples import SAMPLES, renamed, shifted
from wqtheory import oracle
from wqtheory.oracle.verdicts.assertions import _asserting

every_stage = pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
TOLERANT = {stage: sample for stage, sample in SAMPLES.items() if "counts" not in stage}
with_a_tolerance = pytest.mark.parametrize("sample", TOLERANT.values(), ids=TOLERANT)

JUNK = [
    *[None, 7, nan, object(), len, b"bytes", "", "no tree (", "1\n", {1, 2}, range(3)],
    *[[], [[]], [None], [1, 2], ["a", "b"], [[1, 2], [3]], [("a", 1), None], [{"a": 1}, 2]],
    *[{}, {"a": "b"}, {None: None}, {("a", "b"): [1]}, {"a": {"b": None}}, {(): ()}],
    *[np.array(3), np.zeros((2, 2, 2)), np.zeros((0, 0)), np.array(["a"]), [[1j, 2], [2, 1j]]],
    *[pd.DataFrame(), pd.Series(dtype=float), pd.DataFrame({"a": ["x"]}), pd.Series([None])],
    *[wq.Quartet(*"abcd"), wq.Split("ab", "cd"), Decimal(1), dict],
]


def test_no_stage_is_left_out():
    for form in ("verify_", "assert_"):
        assert {name for name in oracle.__all__ if name.startswith(form)} == {
            form + stage for stage in SAMPLES
        }


@every_stage
def test_the_run_of_an_accepted_result_has_the_right_output(sample):
    right = sample.right()
    output = sample.verdict(right).run.output
    if isinstance(right, Mapping):
        assert dict(output) == pytest.approx(dict(right))
    else:
        assert output == right or output.isclose(right, tolerance=1e-9)


@with_a_tolerance
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("options", "limit"), [({}, 1e-6), ({"tolerance": 0.01}, 0.01)])
def test_just_inside_and_just_outside_the_tolerance(sample, sign, options, limit):
    inside, outside = (shifted(sample.right(), sign * limit * part) for part in (0.99, 1.01))
    assert sample.status(inside, **options) == "accepted"
    assert sample.status(outside, **options) == "rejected"


@with_a_tolerance
def test_a_tolerance_of_0_allows_rounding_only(sample):
    assert sample.status(shifted(sample.right(), 1e-13), tolerance=0) == "accepted"
    assert sample.status(shifted(sample.right(), 1e-8), tolerance=0) == "rejected"


@with_a_tolerance
@pytest.mark.parametrize("tolerance", [-1e-9, nan, inf, 10**400, "1", None, np.ones(2)], ids=type)
def test_a_bad_tolerance_is_an_error_whatever_the_candidate(sample, tolerance):
    with pytest.raises(wq.WqtheoryError, match=r"^the tolerance must be a number, 0 or more, not"):
        sample.verdict(None, tolerance=tolerance)


@every_stage
def test_another_taxon_in_the_same_place_is_rejected(sample):
    verdict = sample.verdict(renamed(sample.right(), {"x": "y"}))
    assert verdict.status == "rejected"
    assert verdict.reason.endswith(" y")


@every_stage
def test_two_names_swapped_are_rejected(sample):
    assert sample.status(renamed(sample.right(), {"t1": "t2", "t2": "t1"})) == "rejected"


@every_stage
def test_the_assertion_passes_only_what_is_accepted(sample):
    right, wrong = sample.right(), shifted(sample.right(), 1)
    assert sample.verdict(right, form="assert") == sample.verdict(right)
    with pytest.raises(AssertionError) as failure:
        sample.verdict(wrong, form="assert")
    assert str(failure.value) == str(sample.verdict(wrong))
    assert str(failure.value).startswith("rejected: ")


@with_a_tolerance
def test_the_assertion_passes_its_options_on(sample):
    assert sample.verdict(shifted(sample.right(), 0.01), form="assert", tolerance=0.02)


@every_stage
def test_every_assertion_is_the_one_that_fails_on_undecided(sample):
    def verify_nothing():
        return oracle.Verdict("undecided", "too many ties")

    doubtful, assertion = _asserting(verify_nothing), getattr(oracle, f"assert_{sample.stage}")
    with pytest.raises(AssertionError, match=r"^undecided: too many ties$"):
        doubtful()
    assert assertion.__code__ is doubtful.__code__
    assert assertion.__wrapped__ is getattr(oracle, f"verify_{sample.stage}")
    assert (doubtful.__name__, doubtful.__qualname__) == ("assert_nothing", "assert_nothing")
    assert doubtful.__doc__.startswith("`verify_nothing`, raising")


@every_stage
def test_junk_as_the_candidate_is_rejected(sample):
    assert [junk for junk in JUNK if sample.status(junk) != "rejected"] == []


@every_stage
def test_junk_as_the_input_is_an_error(sample):
    verify, right = getattr(oracle, f"verify_{sample.stage}"), sample.right()

    def is_refused(junk):
        try:
            verify(junk, right, **sample.options)
        except wq.WqtheoryError:
            return True
        return False

    one_leaf = [["a", "b"], "1\n"]  # a name alone is Newick too
    others = [junk for junk in JUNK if not any(str(junk) == str(x) for x in one_leaf)]
    assert [junk for junk in others if not is_refused(junk)] == []


def test_a_verdict_shows_its_slip_and_is_true_only_if_accepted():
    assert repr(oracle.Verdict("rejected", "no", "a slip")) == (
        "<Verdict rejected: no; it looks like a slip>"
    )
    assert str(oracle.Verdict("undecided", "perhaps")) == "undecided: perhaps"
    statuses = ("accepted", "rejected", "undecided")
    assert [bool(oracle.Verdict(status, "")) for status in statuses] == [True, False, False]

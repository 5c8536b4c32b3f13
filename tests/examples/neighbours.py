"""What the tests on the files of other programs share."""

import wqtheory as wq
from tests.support import ROOT, assert_close_trees

REPORTS = ROOT / "tests" / "examples" / "reports"


def assert_tree(result, expected, parse=wq.parse_tree):
    assert result.status == 0, result.err
    assert_close_trees(parse(result.out), parse(expected))


def assert_one_warning(result, *words):
    assert (result.status, result.err.count("\n")) == (0, 1), result.err
    assert [word for word in ("warning", *words) if word not in result.err] == [], result.err


def assert_refused(result, *words):
    assert (result.status, result.out) == (2, ""), result.err
    assert [word for word in words if word not in result.err] == [], result.err

"""Each checker of the course accepts the right answer in any form, and no plausible wrong one."""

import importlib
import re
from decimal import Decimal
from fractions import Fraction
from math import exp, log, log10

import nbformat
import numpy as np
import pandas as pd
import pytest
import sympy

import wqtheory as wq
from tests.support import ROOT, allow_warnings
from wqtheory import inference

COURSE = ROOT / "docs" / "course"
SOLUTIONS = (COURSE / "solutions.md").read_text(encoding="utf-8")
WORKED = dict(re.findall(r"<summary>Exercise (\S+)</summary>(.*?)</details>", SOLUTIONS, re.DOTALL))
m, n, x, below, total = sympy.symbols("m n x below total")
RARE, COMMON = exp(-0.5) / 3, 1 - 2 * exp(-0.5) / 3
HALF = sympy.Rational(1, 2)


@pytest.fixture(scope="module")
def course():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(COURSE)
        return importlib.import_module("course")


def weight(dominant, genes):
    return -log(1.5 * (1 - min(dominant, genes - 0.5) / genes))


def changes_its_argument(counts):
    genes = sum(counts)
    return weight(counts.pop(counts.index(max(counts))), genes)


def undivided(genes):
    return wq.neighbor_joining(inference.dominant_distances(wq.count_quartets(genes)))


RIGHT = {
    "1.1": [
        *["ae|bc", " c, b | e, a ", "A,E|B,C", "((a,e),(b,c));", "((b,c),a,e)"],
        *[wq.Quartet(*"bcea"), wq.Split("ae", "bc"), wq.parse_rooted_tree("(((b,c),a),e);")],
        *[("ae", "bc"), [["b", "c"], ["e", "a"]], {frozenset("ae"), frozenset("bc")}],
    ],
    "1.2": [
        *[[RARE, COMMON, RARE], (0.2, 0.6, 0.2), [0.20, 0.59, 0.20], "0.2, 0.6, 0.2"],
        *[np.array([RARE, COMMON, RARE], np.float32), pd.Series([RARE, COMMON, RARE])],
        sympy.Matrix([sympy.exp(-HALF), 3 - 2 * sympy.exp(-HALF), sympy.exp(-HALF)]) / 3,
    ],
    "1.3": [
        *[log(4 / 3), 0.29, 0.28, "0.288", Decimal("0.2877"), np.log(4 / 3), np.array(0.288)],
        sympy.log(4) - sympy.log(3),
        sympy.solve(1 - 2 * sympy.exp(-x) / 3 - HALF),
    ],
    "2.1": [1.2, log(10 / 3), Fraction(6, 5), -sympy.log(sympy.Rational(3, 10))],
    "2.2": [
        lambda counts: np.float32(weight(max(counts), sum(counts))),
        lambda c: round(weight(max(c), sum(c)), 2),
        lambda c: sympy.log(sympy.Rational(2, 3) * sum(c) / max(sum(c) - max(c), HALF)),
        changes_its_argument,
    ],
    "2.3": [lambda genes: -np.log(0.75 / genes), sympy.log(4 * n / 3), lambda n: weight(n, n)],
    "3.1": [
        *[[3.0, 1.5, 0.5], (3, Fraction(3, 2), Fraction(1, 2)), np.array([[3], [1.5], [0.5]])],
        *[[3, 3 * HALF, HALF], "[3, 3/2, 1/2]", sympy.Tuple(3, 1.5, 0.5)],
    ],
    "3.2": [
        *[lambda a, b: a * b - a - b + 1, lambda m, n: float(m - 1) * (n - 1)],
        *[lambda m, n: np.prod([m - 1, n - 1]), lambda m, n: Fraction(m - 1) * (n - 1)],
        *[(m - 1) * (n - 1), m * n - m - n + 1, sympy.Lambda((x, n), (x - 1) * (n - 1))],
    ],
    "3.3": [lambda b, t: len(range(b, t)), total - below, lambda b, t: np.float64(t - b)],
    "3.4": [0.3, Fraction(3, 10), "3/10", 0.1 + 0.2, sympy.Rational(3, 10), np.float32(0.3)],
    "4.1": ["QS", "s, q", "Q and S", {"S", "Q"}, ("Q", "S"), np.array(["Q", "S"])],
    "4.2": [4070, 4073, 0.75 * exp(8.6), np.int64(4074), sympy.ceiling(3 * sympy.exp(8.6) / 4)],
    "4.3": [(75, 90, 35), [75.0, 90.0, 35.0], np.array([75, 90, 35]), map(Fraction, (75, 90, 35))],
    "5.1": [inference.dominant_quartets, lambda c: dict(inference.dominant_quartets(c, seed=5))],
    "5.3": [514, 514.0, np.int64(514), 2 * sympy.sqrt(2**16) + 2, "514"],
}
WRONG = {
    "1.1": ["ab|ce", "ac|be", "ae|bd", "ae|cd", "b,c", "a,b,c|e", "(a,b,c,e);", "aa|bc"],
    "1.2": [
        *[[COMMON, RARE, RARE], [RARE, RARE, COMMON], [1 / 3] * 3, [RARE, COMMON], COMMON],
        *[[0.303, 0.393, 0.303], [0.123, 0.755, 0.123], [0.074, 0.851, 0.074], {RARE, COMMON}],
    ],
    "1.3": [log(2), 0.5, 0.75, -log(4 / 3), log10(4 / 3), 0.3, x, 0.288 + 1j],
    "2.1": [0.8, log(5), log10(10 / 3), -1.204, weight(320, 362)],
    "2.2": [
        lambda c: weight(c[0], sum(c)),
        lambda c: weight(max(c), 100),
        lambda c: -log(1.5 * (1 - max(c) / sum(c))),
        lambda c: weight(max(c) - 0.5, sum(c)),
        lambda c: weight(max(c), sum(c) + (max(c) == sum(c))),
        lambda c: weight(min(max(c), sum(c) - 1), sum(c)),
        lambda dominant, genes: weight(dominant, genes),
    ],
    "2.3": [log, lambda n: log(2 * n / 3), lambda n: log10(4 * n / 3), lambda n: 4.89, 4.89],
    "3.1": [[0.5, 1.5, 3], [3, 2, 0.5], [5, 3.5, 2.5], [3, 1.5], [3, 1.5, 0.5, 0], [3, 1.5, 1.5]],
    "3.2": [
        *[lambda m, n: 2 * min(m, n), lambda m, n: m * n, lambda m, n: m + n - 3, m * n - 1],
        *[lambda m, n: (m - 1) * n, lambda m, n: (m - 1) ** 2, 2 * sympy.Min(m, n)],
        *[lambda m, n: m * (m - 1) * n * (n - 1) / 4, (x - 1) * (n - 1), lambda m, n: None],
    ],
    "3.3": [lambda b, t: b, lambda b, t: t - 2, below - total, (below - 1) * (total - below)],
    "3.4": [4.5, 67.5, 4.5 / 24, 4.5 / 27, 4.5 / 6, 15],
    "4.1": ["Q", "S", "PQS", ["P"], "PR", [], "QSX"],
    "4.2": [exp(8.6), 1.5 * exp(8.6), 4 / 3 * exp(8.6), 1000 * 8.6 / 7.2],
    "4.3": [[110, 55, 35], [37.5, 45, 17.5], [90, 75, 35], [50, 30, 20]],
    "5.1": [
        lambda c: inference.dominant_quartets(c, conventions=wq.Conventions(unresolved="omit")),
        lambda c: inference.dominant_quartets(c, conventions="mscquartets"),
        lambda c: dict.fromkeys(inference.dominant_quartets(c), 1),
    ],
    "5.2": [undivided, lambda genes: genes[0], lambda genes: wq.wqdc(genes).topology()],
    "5.3": [65536, 512, 513, 515, 256, 257, 34],
}


def each(answers):
    pairs = [(number, i, a) for number in answers for i, a in enumerate(answers[number])]
    cases = [pytest.param(number, a, id=f"{number}-{i}") for number, i, a in pairs]
    return pytest.mark.parametrize(("number", "answer"), cases)


def exercise_cells():
    notebooks = (nbformat.read(path, as_version=4) for path in sorted(COURSE.glob("*.ipynb")))
    code = [c.source for nb in notebooks for c in nb.cells if "check_answer(" in c.source]
    return {re.search(r'check_answer\("(.*?)"', source)[1]: source for source in code}


def test_every_exercise_has_a_solution_and_is_tried_here():
    assert list(exercise_cells()) == list(WORKED) == list(WRONG)
    assert set(WORKED) - set(RIGHT) == {"5.2"}  # whose other forms take a slow test


@each(RIGHT)
def test_other_forms_of_the_right_answer_are_accepted(course, number, answer):
    assert course.feedback(number, answer).startswith("Right.")


@allow_warnings
@each(WRONG)
def test_plausible_wrong_answers_are_rejected(course, number, answer):
    assert course.feedback(number, answer).startswith("Not right.")


@pytest.mark.parametrize("number", WORKED)
def test_nonsense_gets_a_message_and_no_traceback(course, number):
    for answer in (
        None,
        "",
        "no idea",
        True,
        float("nan"),
        {"a": 1},
        object(),
        [None] * 3,
        10**400,
    ):
        assert course.feedback(number, answer).startswith("Not right.")
    assert course.feedback(number, ...).startswith("Not answered yet.")


@pytest.mark.parametrize(
    ("number", "secret"),
    [
        *[("1.1", "a,e"), ("1.2", r"0\.[256]"), ("1.3", r"0\.2|4/3"), ("2.1", r"1\.2")],
        *[("2.3", "4n"), ("3.1", r"\d"), ("3.2", "- ?1"), ("3.4", r"0\.3|15"), ("4.2", "407")],
        *[("4.3", "75|90"), ("5.3", "514")],
    ],
)
def test_a_rejection_does_not_give_the_answer(course, number, secret):
    for answer in WRONG[number]:
        said = re.sub(r"I expected .*", "", course.feedback(number, answer))  # quotes the student
        assert not re.search(secret, said)


@pytest.mark.parametrize(
    "number", [pytest.param(k, marks=[pytest.mark.slow] * (k == "5.2")) for k in WORKED]
)
def test_the_worked_solution_passes_in_the_exercise_cell(course, capsys, number):
    namespace = {"check_answer": course.check_answer}
    exec("\n".join(re.findall(r"```python\n(.*?)```", SOLUTIONS, re.DOTALL)), namespace)
    exec("\n".join(re.findall(r"`(answer = .*?)`", WORKED[number])), namespace)
    exec(exercise_cells()[number].splitlines()[-1], namespace)
    assert capsys.readouterr().out.startswith("Right.")


@pytest.mark.slow
@allow_warnings
def test_a_wqdc_may_break_ties_otherwise_and_give_newick_but_must_hold_at_size(course):
    def wrong_from_nine_taxa(genes):
        counts = wq.count_quartets(genes)
        tree = wq.wqdc(counts, seed=7)
        return wq.to_newick(wq.quartet_metrization(tree) if len(counts.taxa) > 8 else tree)

    said = course.feedback("5.2", wrong_from_nine_taxa)
    assert said.startswith("Not right.")
    assert "has 9 taxa" in said


@pytest.mark.slow
@allow_warnings
def test_a_wqdc_must_keep_a_taxon_that_is_in_no_quartet(course):
    def taxa_from_the_weights(genes):
        return wq.wqds(inference.dominant_quartets(wq.count_quartets(genes)))

    said = course.feedback("5.2", taxa_from_the_weights)
    assert said.startswith("Not right.")
    assert "lacks the taxa e" in said


@pytest.mark.parametrize(
    ("number", "answer", "advice"),
    [
        ("1.2", [0.123, 0.755, 0.123], "Which length"),
        ("1.2", [0.074, 0.851, 0.074], "Which length"),
        ("1.3", 0.3, "two decimals"),
        ("1.3", -log(4 / 3), "signs"),
        ("1.3", log10(4 / 3), "natural logarithm"),
        ("4.1", "PR", "loses the vote"),
        ("4.2", 4000, "nearest ten"),
        ("5.3", 34, "one byte"),
        ("5.3", 515, "on fewer"),
    ],
)
def test_a_likely_slip_gets_advice_of_its_own(course, number, answer, advice):
    assert advice in course.feedback(number, answer)

"""`wqtheory check`, on programs that behave and on programs that do not."""

import json
import re
import shutil
import subprocess
import sys
from itertools import count

import pytest

import wqtheory as wq
from tests.plain import implementation
from tests.support import ROOT, run
from wqtheory.oracle import check

PLAIN = [sys.executable, implementation.__file__]
ADAPTERS = ROOT / "examples" / "adapters"
HELLO = """print('{"protocol": 1, "stages": ["quartet_distances"]}', flush=True)"""
FEW = ["--cases", "5", "--max-taxa", "0", "--stage", "quartet_distances"]


def program(*lines):
    return [sys.executable, "-c", "\n".join(["import os, subprocess, sys, time", *lines])]


def answering(text):
    return program(HELLO, f"for line in sys.stdin: print({text!r}, flush=True)")


def only_failure(report):
    (failure,) = [stage.failure for stage in report.stages if stage.failure]
    assert report.status == "failed"
    return failure


def test_a_right_program_passes_every_stage(tmp_path):
    result = run(
        "check", "--cases=3", "--no-vectors", "--max-taxa=0", "--json", "--", *PLAIN, cwd=tmp_path
    )
    report = json.loads(result.stdout)
    assert (result.returncode, report["status"]) == (0, "passed")
    assert [stage["stage"] for stage in report["stages"]] == implementation.STAGES
    assert list(tmp_path.iterdir()) == []


def test_a_failure_is_shrunk_and_its_printed_line_replays_it():
    result = run("check", *FEW, "--", *PLAIN, "quartet_distances/cherries-counted")
    (line,) = [line for line in result.stdout.splitlines() if "--replay" in line]
    request = json.loads(line.split("'")[1])
    assert result.returncode == 1
    assert (request["taxa"], [q["weight"] for q in request["quartets"]]) == (list("abcd"), [1])
    script = line.replace("| wqtheory", f"| {sys.executable} -m wqtheory")
    again = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert (again.returncode, "a replayed case" in again.stdout) == (1, True)


def test_a_json_report_replays_and_passes_once_the_fault_is_mended():
    report = run("check", *FEW, "--json", "--", *PLAIN, "quartet_distances/two-forgotten").stdout
    mended = run("check", "--replay", "-", "--", *PLAIN, stdin=report)
    assert (mended.returncode, mended.stdout.splitlines()[-1]) == (
        0,
        "passed: 1 case accepted, up to 4 taxa",
    )


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (program(HELLO, "input()", "sys.exit('out of cheese')"), "status 1 .*out of cheese"),
        (program(HELLO, "input()", "os.abort()"), "ended by signal"),
        (answering("hello"), "garbage.*'hello'"),
        (answering("[" * 100_000), "garbage"),
        (answering("{}"), "garbage"),
        (answering('{"error": "no licence"}'), "reported an error: no licence"),
        (answering('{"result": [["0"]]}'), "list of numbers"),
        (answering('{"result": [[0]]}'), "should have 4"),
        (program(HELLO, "while True: print('x' * 1000)"), "garbage"),
    ],
)
def test_a_crash_or_garbage_is_a_failure(command, cause):
    assert re.search(cause, only_failure(check(command, cases=1)).reason)


def test_text_on_standard_error_is_no_failure():
    noisy = program(
        "sys.stderr.write('note ' * 100_000)",
        f"sys.argv[1:] = []; exec(open({implementation.__file__!r}).read())",
    )
    assert check(noisy, stages=["quartet_distances"], cases=3, max_taxa=0)


@pytest.mark.parametrize(
    ("first_line", "cause"),
    [
        ("Welcome!", "no declaration"),
        ('{"protocol": 2, "stages": []}', '"protocol": 1'),
        ('{"protocol": 1, "stages": ["nj"]}', "no stage 'nj'"),
        ('{"protocol": 1, "stages": ["wqdc"], "convention": "paper"}', "no field 'convention'"),
        ('{"protocol": 1, "stages": ["wqdc"], "conventions": {"x": 1}}', "unknown field"),
    ],
)
def test_a_bad_declaration_is_a_failure(first_line, cause):
    report = check(program(f"print({first_line!r})"))
    assert (report.status, cause in report.error) == ("failed", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["--", *program("""print('{"protocol": 1, "stages": []}')""")],
        ["--cases=2", "--max-taxa=9", "--", *answering('{"skip": "not today"}')],
        ["--cases=0", "--no-vectors", "--", *PLAIN],
    ],
)
def test_a_run_that_checked_nothing_is_no_pass(arguments):
    assert run("check", *arguments).returncode == 3


@pytest.mark.slow
def test_known_failures(tmp_path):
    def outcome(text, *fault):
        (tmp_path / "known").write_text(text)
        result = run("check", *FEW, "--known-failures", tmp_path / "known", "--", *PLAIN, *fault)
        return result.returncode, (result.stdout + result.stderr).split()[0]

    listed = "# ours\nquartet_distances  # to be mended\n"
    assert outcome(listed, "quartet_distances/two-forgotten") == (0, "known")
    assert outcome(listed) == (1, "stale")
    assert outcome("distances\n") == (2, "wqtheory:")


def test_a_command_that_cannot_start_is_bad_usage():
    result = run("check", "--", "./no-such-program")
    assert (result.returncode, "cannot start" in result.stderr) == (2, True)


def test_functions_are_checked_under_their_conventions():
    rules = wq.Conventions(unanimous="plus_one")

    def theirs(genes):
        return wq.wqdc(genes, conventions=rules)

    assert check({"wqdc": theirs}, conventions=rules, cases=10)
    assert "n out of n + 1" in only_failure(check({"wqdc": theirs}, cases=10)).reason


def test_shrinking_keeps_to_inputs_that_fail_every_time():
    calls = count()

    def moody(d):
        """Always wrong on more than four taxa, and every other time on fewer."""
        wrong = len(d.taxa) > 4 or next(calls) % 2
        return wq.upgma(d).topology() if wrong else wq.upgma(d)

    rows = [[abs(i - j) for j in range(7)] for i in range(7)]
    request = json.dumps({"stage": "upgma", "taxa": list("abcdefg"), "distances": rows})
    failure = only_failure(check({"upgma": moody}, replay=[request]))
    assert len(json.loads(failure.request)["taxa"]) == 5


def test_a_function_that_raises_fails():
    assert "ZeroDivisionError" in only_failure(check({"upgma": lambda d: 1 / 0}, cases=2)).reason


@pytest.mark.slow
@pytest.mark.parametrize("adapter", ["scikit_bio_nj.py", "dendropy_methods.py"])
def test_the_python_adapters_pass(adapter):
    assert check([sys.executable, ADAPTERS / adapter], cases=30, max_taxa=20, timeout=300)


def test_mscquartets_has_the_documented_defects_and_our_conventions_have_not():
    requests = (ADAPTERS / "mscquartets-defects.jsonl").read_text().splitlines()
    ours = {
        "quartet_distances": wq.quartet_distances,
        "recursive_wqdc": lambda genes, threshold: wq.recursive_wqdc(
            genes, threshold=threshold, conventions="mscquartets"
        ),
    }
    assert check(ours, conventions="mscquartets", replay=requests)
    probe = ["Rscript", "-e", "library(MSCquartets); library(jsonlite)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("R with MSCquartets and jsonlite is not installed")
    for request in requests:
        report = check(["Rscript", ADAPTERS / "mscquartets.R"], replay=[request], timeout=300)
        assert re.search("off by|lacks the taxa", only_failure(report).reason)

"""`wqtheory check --program` and `--data`, and the manners of `check` in a user's own tests."""

import json
import os
import re
import subprocess
import sys

import pytest
from hypothesis import Verbosity, given, settings
from hypothesis import strategies as st

import wqtheory as wq
from tests.support import RECORDED, ROOT, allow_warnings, run
from wqtheory.cli import main
from wqtheory.command_lines import line_of, words_of
from wqtheory.oracle import check
from wqtheory.oracle.checking import trial
from wqtheory.oracle.checking.cases.small import generated_cases

pytestmark = allow_warnings

PLAIN = line_of([sys.executable, "-S", str(ROOT / "tests" / "plain" / "command.py")])
FEW = {"cases": 3, "vectors": False, "max_taxa": 0}


def script(code):
    return line_of([sys.executable, "-S", "-c", f"import sys; {code}"])


@pytest.fixture
def little_shrinking(monkeypatch):
    monkeypatch.setattr(trial, "_SHRINKING_BUDGET", 0)


@pytest.mark.parametrize(
    ("arguments", "options", "stage"),
    [
        ("{genes}", {}, "wqdc"),
        ("-", {}, "wqdc"),
        ("{genes} {threshold}", {}, "recursive_wqdc"),
        ("{genes} 0.25", {"threshold": 0.25}, "recursive_wqdc"),
    ],
)
def test_a_right_command_passes(arguments, options, stage):
    report = check(program=f"{PLAIN} random-ties {arguments}", **FEW, **options)
    assert [(one.stage, one.status, one.accepted) for one in report.stages] == [
        (stage, "passed", 3)
    ]


def test_the_tree_may_go_to_a_file():
    code = "open(sys.argv[1], 'w').write('(a,b,(c,d):0.6931472);'); print('a log')"  # log 2
    genes = ["((a,b),c,d);", "((a,b),c,d);", "((a,c),b,d);"]
    request = json.dumps({"stage": "wqdc", "taxa": list("abcd"), "genes": genes})
    assert check(program=script(code) + " {output}", replay=[request])


def test_the_files_look_like_a_pipelines():
    text = "".join("".join(case.newick) for case in generated_cases("wqdc", 30, 0, pipeline=True))
    for sign in [r"\bt1\b", r"\bt10\b", r"\bHomo_sapiens\b", ":1e-06", r"\)\d+:", r"\)[\d.]+/\d+:"]:
        assert re.search(sign, text), sign


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("sys.exit('out of cheese')", "status 1, saying 'out of cheese'"),
        ("print('Welcome!')", "not one tree.*Welcome"),
        ("pass", "not one tree"),
    ],
)
def test_a_crash_or_garbage_is_a_failure(code, cause, little_shrinking):
    assert re.search(cause, check(program=script(code), **FEW).stages[0].failure.reason)


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="pastes the line into a POSIX shell")
def test_a_failure_leaves_its_file_and_the_line_that_shows_it(tmp_path):
    """The command follows the paper's conventions, and is said to follow others."""
    options = ["--conventions=mscquartets", "--cases=2", "--max-taxa=0", "--json"]
    result = run(
        "check", "--program", f"{PLAIN} first-tie {{genes}} {{threshold}}", *options, cwd=tmp_path
    )
    failure = json.loads(result.stdout)["stages"][0]["failure"]
    (file,) = tmp_path.iterdir()
    assert (result.returncode, failure["file"], failure["taxa"]) == (1, file.name, 4)
    assert file.read_text().split() == failure["request"]["genes"]
    line = failure["command"].replace("| wqtheory", f"| {sys.executable} -m wqtheory")
    again = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (again.returncode, again.stdout.strip()) == (1, f"rejected: {failure['reason']}")


def test_a_long_request_is_left_in_a_file_that_replays(tmp_path, little_shrinking):
    def wrong_on_many(genes):
        return wq.count_quartets(genes).to_numpy() * (len(genes) < 400)

    request = {"stage": "quartet_counts", "taxa": list("abcd"), "genes": ["((a,b),c,d);"] * 400}
    check({"quartet_counts": wrong_on_many}, replay=[json.dumps(request)], keep=tmp_path / "new")
    (file,) = (tmp_path / "new").iterdir()
    assert json.loads(file.read_text()) == request


def test_own_genes_reach_a_command_as_they_are_spelled(tmp_path, little_shrinking):
    gene, seen = "((Ab_c:1E-3,d)9/90,e,(f,g));\n", tmp_path / "seen"
    (tmp_path / "genes").write_text(gene * 3)
    code = f"open({str(seen)!r}, 'a').write(open(sys.argv[1]).read())"
    report = check(
        program=script(code) + " {genes}", data=tmp_path / "genes", cases=0, vectors=False
    )
    assert report.stages[0].failure.origin == "your own genes"
    assert seen.read_text().startswith(gene * 3)


def test_own_genes_get_the_protocols_names_and_are_tried_whole():
    seen = []

    def noting(genes):
        seen.append(genes)
        return wq.wqdc(genes, seed=3)

    path = RECORDED / "mixed.nwk"
    report = check(
        {"wqdc": noting, "neighbor_joining": wq.neighbor_joining}, data=path, cases=0, vectors=False
    )
    taxa = {taxon for gene in wq.read_trees(path) for taxon in gene.taxa}
    assert [(one.status, one.most_taxa) for one in report.stages] == [("passed", len(taxa))] * 2
    assert len(seen[-1]) >= sum(len(gene.taxa) > 3 for gene in wq.read_trees(path))
    assert all(re.fullmatch("[a-z]+", x) for genes in seen for gene in genes for x in gene.taxa)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "either --program"),
        (["--program", "./no-such-program {genes}"], "there is no program"),
        (["--program", "'open"], "no closing quotation"),
        (["--program", PLAIN, "--data", "no-such-file"], "no-such-file"),
        (["--method=bme", "--", sys.executable], "declares its own"),
    ],
)
def test_bad_usage(words, cause, capsys, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)
    assert main(["check", *words]) == 2
    assert cause in capsys.readouterr().err


@given(st.lists(st.text("a \\\"&{}'")), st.booleans())
def test_a_line_gives_back_its_words(words, windows):
    assert list(words_of(line_of(words, windows=windows), windows=windows)) == words


def test_windows_keeps_the_backslashes_of_a_path():
    line = r'C:\bin\wqdc.exe -o "D:\my trees\\" \"x {genes}'
    assert words_of(line, windows=True) == (
        r"C:\bin\wqdc.exe",
        "-o",
        "D:\\my trees\\",
        '"x',
        "{genes}",
    )
    assert line_of(["a&b", "c d", "e"], windows=True) == '"a&b" "c d" e'


def test_check_is_silent_and_leaves_nothing_inside_a_verbose_property(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)

    @settings(max_examples=2, verbosity=Verbosity.verbose, database=None)
    @given(st.integers())
    def theirs(seed):
        capsys.readouterr()
        before = list(tmp_path.iterdir())
        assert check({"upgma": wq.upgma}, cases=3, seed=seed)
        assert (capsys.readouterr(), list(tmp_path.iterdir())) == (("", ""), before)

    theirs()


@pytest.mark.slow
def test_a_failing_assert_shows_the_whole_report_and_the_traceback(tmp_path):
    (tmp_path / "test_mine.py").write_text(
        "from wqtheory.oracle import check\n"
        "def my_helper(): return 1 // 0\n"
        "def test_mine(): assert check({'upgma': lambda d: my_helper(), 'wqdc': len}, cases=3)\n"
    )
    words = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest"]
    printed = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stdout
    for line in ["line 2, in my_helper", "\nfailed     wqdc", '"stage":"upgma"', '"stage":"wqdc"']:
        assert line in printed
    assert not (tmp_path / ".hypothesis").exists()

"""Every example in the README and the docs runs, and every link leads somewhere.

A page's blocks run in order, in one namespace and one scratch folder that holds `examples/`:
- `python`: as a script; the `test_` functions that it defines are called;
- `pycon`: as a doctest;
- `console`: each `$` line in bash. What it prints, standard error first, must match; `...` matches
  anything. A command that is meant to fail is followed by `|| echo "exit $?"`;
- `sh`: commands that need more than a clone. The study's run as written, on stand-ins for the
  published data and for ASTRAL. The README's are those of `.ci/run`.

The Python of each page also passes `mypy --strict`. Any other block but `math` fails a test, as
nothing would run it.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from tests.support import ROOT
from wqtheory.cli import main
from wqtheory.cli.study.folder import read_scores

README, STUDY = ROOT / "README.md", ROOT / "docs" / "study.md"
PAGES = sorted([README, *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/*.md")])
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SH_BLOCK = re.compile(r"^```sh\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


def run_python(code, namespace, page):
    known = set(namespace)
    exec(compile(code, name_of(page), "exec"), namespace)
    for name in sorted(set(namespace) - known):
        if name.startswith("test_"):
            namespace[name]()


def run_pycon(code, namespace, page):
    test = doctest.DocTestParser().get_doctest(code, {}, name_of(page), str(page), 0)
    test.globs = namespace
    result = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
    assert result.attempted
    assert not result.failed


def run_console(code, _namespace, _page):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for entry in re.split(r"^\$ ", code.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, expected = entry.partition("\n")
        if " node " in command and not shutil.which("node"):
            continue  # the one example in another language; `.ci/run` installs Node.js
        result = subprocess.run(
            ["bash", "-c", command], capture_output=True, text=True, env=os.environ | {"PATH": path}
        )
        printed = result.stderr + result.stdout
        assert result.returncode == 0, f"{command}\n{printed}"
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (
            f"{command}\n{printed}"
        )


def as_case(page):
    """Commands start processes, so a page with many is slow."""
    is_slow = page != README and "```console" in page.read_text()
    return pytest.param(page, marks=[pytest.mark.slow] * is_slow, id=name_of(page))


@pytest.mark.parametrize("page", [as_case(p) for p in PAGES if BLOCK.search(p.read_text())])
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "page"}
    for language, code in BLOCK.findall(page.read_text()):
        runner = {"python": run_python, "pycon": run_pycon, "console": run_console}[language]
        runner(code, namespace, page)


@pytest.mark.slow
def test_python_examples_pass_a_users_type_checker(tmp_path):
    for number, page in enumerate(PAGES):
        blocks = BLOCK.findall(page.read_text())
        script = [
            code if language == "python" else doctest.script_from_examples(code)
            for language, code in blocks
            if language != "console"
        ]
        (tmp_path / f"{page.stem.replace('-', '_')}_{number}.py").write_text("\n".join(script))
    # Other libraries are the user's affair: some have no types.
    lenient = ["--ignore-missing-imports", "--untyped-calls-exclude=Bio", "--follow-imports=silent"]
    result = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", *lenient, "."],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.slow
def test_the_commands_of_the_study_give_the_conditions_of_its_stored_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tree = "((a,b):1,(c,d):1);\n"
    for name in ("avian30-species.nwk", "species.nwk"):
        Path(name).write_text(tree)
    for folder, genes in {"0.5X": 200, "1X": 800, "2X": 199}.items():
        Path(folder).mkdir()
        Path(folder, "01.nwk").write_text(tree * genes)
    Path("astral4").write_text(
        f'#!/bin/sh\ntest "$1 $2" = "--length CULength" && test -s "$3" && echo "{tree}"\n'
    )
    Path("astral4").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    # In this process and without plots, for speed. The page's `console` blocks take the slow way.
    monkeypatch.setattr("wqtheory.cli.study.command.process_pool", lambda _: nullcontext())
    monkeypatch.setattr("wqtheory.cli.study.command._plot", lambda *_: None)

    for line in "".join(SH_BLOCK.findall(STUDY.read_text())).replace("\\\n", "").splitlines():
        program, *words = shlex.split(line)
        assert (program, main(words)) == ("wqtheory", 0), line

    def conditions(path):
        return {(score.scale, score.genes, score.method) for score in read_scores(path)}

    for name in ("sampled", "estimated"):
        stored = STUDY.with_suffix("") / f"{name}.csv"
        assert conditions(Path(name, "results.csv")) == conditions(stored)


def test_ci_runs_the_commands_of_the_readme():
    (block,) = SH_BLOCK.findall(README.read_text())
    commands = {line.partition("#")[0].strip() for line in block.splitlines()}
    assert commands <= set((ROOT / ".ci" / "run").read_text().splitlines())


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_no_block_escapes(page):
    rest = BLOCK.sub("", page.read_text())
    if page in (README, STUDY):
        rest = SH_BLOCK.sub("", rest)
    rest = re.sub(r"```math\n.*?```", "", rest, flags=re.DOTALL)
    fenced_or_indented = r"^.*(?:```|~~~|<pre).*|(?<=\n\n)(?: {4}|\t).*"
    assert re.findall(fenced_or_indented, rest, flags=re.MULTILINE) == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`|\$[^$]*\$", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []

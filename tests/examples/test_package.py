"""What someone has who installed the package and has no clone."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import Distribution
from pathlib import Path

import pytest

from tests.support import ROOT
from wqtheory import __version__
from wqtheory.cli import main


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and path.name[0] != "."
    }


@pytest.fixture
def examples(tmp_path, monkeypatch, capsys):
    """`wqtheory examples` in a scratch folder. Gives its status and its messages."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(["examples", *words]), capsys.readouterr().err)


@pytest.mark.parametrize(("words", "folder"), [([], "examples"), (["new/place"], "new/place")])
def test_the_examples_are_copied_whole_and_again_without_complaint(examples, words, folder):
    for _ in range(2):
        status, said = examples(*words)
        assert (status, "warning" in said) == (0, False)
        assert files_in(folder) == files_in(ROOT / "examples")


def test_a_changed_file_is_kept_and_named_until_it_is_given_up(examples):
    examples()
    genes, species, mine = (Path("examples", f"{x}.nwk") for x in ("genes", "species", "mine"))
    genes.write_text("changed")
    mine.write_text("mine")
    species.unlink()
    status, said = examples()
    assert (status, genes.read_text(), species.exists()) == (0, "changed", True)
    assert f"warning: kept your own version of {genes};" in said
    examples("--overwrite")
    assert files_in("examples") == files_in(ROOT / "examples") | {"mine.nwk": b"mine"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["file"], "file is not a folder"),
        (["file/inner"], "file is not a folder"),
        (["new", "--docs", "file"], "file is not a folder"),
        (["taken", "--overwrite"], "is not a file"),
        ([""], "is empty"),
        (["new", "--docs", "./new"], "a folder of their own"),
    ],
)
def test_nothing_is_written_if_something_is_in_the_way(examples, words, cause):
    Path("file").write_text("mine")
    Path("taken", "species.nwk").mkdir(parents=True)
    status, said = examples(*words)
    assert (status, cause in said) == (2, True)
    assert files_in(".") == {"file": b"mine"}


def test_the_citation_is_for_this_version():
    citation = (ROOT / "CITATION.cff").read_text("utf-8")
    assert re.findall(r"^version: (.*)", citation, re.MULTILINE) == [__version__]


def succeed(*command, cwd, path=()):
    environment = {name: x for name, x in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = os.pathsep.join([*map(str, path), environment["PATH"]])
    result = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment, capture_output=True, encoding="utf-8"
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folders of a new environment, with a wheel that was built from the source distribution.

    It borrows the dependencies of this one, so nothing is downloaded.
    """
    place = tmp_path_factory.mktemp("installed")
    succeed(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", place, cwd=ROOT)
    venv.create(place / "env")
    paths = sysconfig.get_paths("venv", vars=dict.fromkeys(["base", "platbase"], place / "env"))
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    offline = ["--no-deps", "--no-index", "--no-cache-dir"]
    pip = [sys.executable, "-m", "pip"]
    succeed(*pip, "wheel", *offline, "--no-build-isolation", *place.glob("*.tar.gz"), cwd=place)
    succeed(*pip, "--python", place / "env", "install", *offline, *place.glob("*.whl"), cwd=place)
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return scripts, packages


@pytest.mark.slow
def test_the_first_examples_of_the_readme_run_from_a_wheel(installed, tmp_path):
    scripts, packages = installed

    def shell(line):
        return succeed("bash", "-c", line, cwd=tmp_path, path=[scripts])

    assert shell("python -c 'import wqtheory; print(wqtheory.__file__)'").startswith(str(packages))
    shell("wqtheory examples")
    assert files_in(tmp_path / "examples") == files_in(ROOT / "examples")
    readme = (ROOT / "README.md").read_text("utf-8")
    console, python = (
        re.search(rf"```{language}\n(.*?)```", readme, re.DOTALL)[1]
        for language in ("console", "python")
    )
    commands = re.findall(r"^\$ (.*)", console.replace("\\\n", ""), re.MULTILINE)
    assert "accepted" in "".join(map(shell, commands))
    (tmp_path / "first.py").write_text(python, "utf-8")
    shell("python first.py")


@pytest.mark.slow
def test_the_installed_description_has_no_dead_link_and_its_pages_can_be_had(installed, tmp_path):
    scripts, packages = installed
    (record,) = packages.glob("wqtheory-*.dist-info")
    description = Distribution.at(record).metadata["Description"]
    prose = re.sub(r"```.*?```", "", description, flags=re.DOTALL)
    links = r"""(?:\]\(|^\[.*\]: *|(?:src|href)=["'])(?!https?:)\S+"""
    assert re.findall(links, prose, re.MULTILINE) == []
    succeed(scripts / "wqtheory", "examples", "--docs", "docs", cwd=tmp_path)
    named = re.findall(r"`((?:docs|examples)/[^` ]+)`", prose)
    assert "docs/study.md" in named
    assert [name for name in named if not (tmp_path / name).exists()] == []

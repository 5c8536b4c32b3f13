"""The fixture with which a test runs a command on small files."""

from collections import namedtuple
from pathlib import Path
from shutil import copytree

import pytest

from tests.examples.neighbours import REPORTS
from wqtheory.cli import main

Result = namedtuple("Result", "status out err")


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    """Saves the files beside those of `reports/`, and runs the command there."""
    copytree(REPORTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def call(command, **files):
        for name, text in files.items():
            Path(name).write_text(text, encoding="utf-8")
        return Result(main(command.split()), *capsys.readouterr())

    return call

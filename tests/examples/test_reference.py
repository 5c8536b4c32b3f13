"""The reference page names everything that is exported, and `import wqtheory` stays light."""

import re
import subprocess
import sys
from importlib import import_module

import pytest

from tests.support import ROOT
from wqtheory.cli.commands import COMMANDS
from wqtheory.oracle.checking.stages import STAGES

REFERENCE = (ROOT / "docs" / "reference.md").read_text()
PACKAGES = "values metrization paper builders inference study formats strategies oracle teaching"


@pytest.mark.parametrize("package", ["", *(f".{name}" for name in PACKAGES.split())])
def test_every_export_is_listed(package):
    listed = set(re.findall(r"`(\w+)`", REFERENCE))
    listed |= {f"{form}_{stage}" for form in ("verify", "assert") for stage in STAGES}
    assert set(import_module(f"wqtheory{package}").__all__) - listed == set()


def test_every_command_and_stage_is_listed():
    assert [name for name, *_ in COMMANDS if f"`{name} " not in REFERENCE] == []
    protocol = (ROOT / "docs" / "protocol.md").read_text()
    assert [stage for stage in STAGES if f"`{stage}`" not in protocol] == []


def test_heavy_libraries_load_on_first_use():
    code = "import sys, wqtheory.cli.infer, wqtheory.oracle; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    heavy = {"numpy", "networkx", "hypothesis", "tqdm", "matplotlib", "sympy"}
    assert heavy & set(loaded.split()) == {"numpy"}

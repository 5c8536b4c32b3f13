"""A seeded test draws the same input, whatever ran before it and in whichever process."""

import os
import subprocess
import sys
from importlib import import_module

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import ROOT

LAW = """
import wqtheory as wq
from tests.coalescent_law import gene_tree_law
print(*gene_tree_law(wq.parse_rooted_tree("(((a,b):1,c):1,d);")))
"""


@pytest.mark.skipif(not settings().derandomize, reason="this profile wants fresh examples")
def test_an_import_changes_no_example(tmp_path, monkeypatch):
    drawn = []

    @settings(max_examples=300)
    @given(st.integers())
    def draw(number):
        drawn.append(number)

    draw()
    before = drawn.copy()
    drawn.clear()
    (tmp_path / "constants.py").write_text(f"NUMBERS = {list(range(7000, 7100))}")
    monkeypatch.syspath_prepend(tmp_path)
    import_module("constants")
    draw()
    assert drawn == before


@pytest.mark.slow
def test_the_law_of_gene_trees_has_one_order_under_any_hash_seed():
    command, seeds = [sys.executable, "-c", LAW], ({"PYTHONHASHSEED": x} for x in "12")
    first, second = (subprocess.check_output(command, cwd=ROOT, env=os.environ | x) for x in seeds)
    assert first == second

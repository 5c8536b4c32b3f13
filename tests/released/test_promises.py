"""What release 0637630 offered still works, and what it wrote still opens.

That release made every file in `0637630/` from `species.nwk`, but for the known failures, which
users write. The files are never made again.
"""

import json
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import wqtheory as wq
from tests.released import interface
from tests.support import run
from wqtheory import formats, inference, paper
from wqtheory.cli import main

RELEASE = Path(__file__).parent / "0637630"
INTERFACE = set((RELEASE / "interface.txt").read_text().splitlines())
GENES = wq.read_rooted_trees(RELEASE / "genes.nwk")
RUNS = [json.loads(line) for line in (RELEASE / "runs.jsonl").read_text().splitlines()]


def check(*options, constant, stdin=""):
    adapter = [sys.executable, RELEASE.parent / "adapter.py", constant]
    return run("check", *options, "--", *adapter, stdin=stdin).returncode


def test_every_name_argument_and_flag_stays(capsys):
    def help_of(command):
        with suppress(SystemExit):
            main([command, "--help"])
        return capsys.readouterr().out

    today = {*interface.names(), *interface.flags(help_of)}
    today |= {line.partition("=")[0] + ")" for line in today}  # an argument may gain a default
    assert sorted(INTERFACE - today) == []


@pytest.mark.parametrize("module", [wq, paper])
def test_a_seed_gives_the_run_that_it_gave(module):
    assert len({stored["tree"] for stored in RUNS}) > 10  # the seeds matter on these genes
    for stored in RUNS:
        tree = getattr(module, stored["function"])(GENES, **stored["options"])
        assert tree.isclose(stored["tree"], tolerance=1e-12), stored


def test_count_tables_open_whole():
    counts = paper.count_quartets(GENES)
    assert formats.read_count_table(RELEASE / "counts-unresolved.csv") == counts
    shared_out = formats.read_count_table(RELEASE / "counts.csv")
    assert shared_out.taxa == counts.taxa
    expected = np.asarray(counts)[:, :3] + np.asarray(counts)[:, 3:] / 3
    found = np.asarray(shared_out, float)[:, :3] + np.asarray(shared_out, float)[:, 3:] / 3
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("given", ["genes.nwk", "counts.csv", "counts-unresolved.csv"])
def test_a_stored_tree_is_still_accepted(given):
    assert main(["verify", str(RELEASE / given), str(RELEASE / "tree.nwk")]) == 0


def test_a_matrix_opens_whole():
    expected = inference.dominant_distances_by_definition(paper.count_quartets(GENES))
    assert formats.read_phylip(RELEASE / "distances.phy").isclose(expected, tolerance=1e-12)


def test_vectors_are_replayed():
    vectors = json.loads((RELEASE / "vectors.json").read_text())["vectors"]
    requests = "".join(json.dumps(vector["request"]) + "\n" for vector in vectors)
    assert [check("--replay", "-", constant=x, stdin=requests) for x in (2, 0)] == [0, 1]


def test_a_report_is_replayed():
    assert [check("--replay", RELEASE / "report.json", constant=x) for x in (2, 0)] == [0, 1]


def test_known_failures_are_heeded():
    options = ["--cases", 5, "--max-taxa", 0, "--known-failures", RELEASE / "known-failures.txt"]
    assert [check(*options, constant=x) for x in (0, 2)] == [0, 1]  # known, then stale


def test_a_study_goes_on_in_its_folder(tmp_path):
    folder = shutil.copytree(RELEASE / "study", tmp_path / "study")
    grid = "--scales 1 --genes 10 --replicates 3 --methods wqdc-nj recursive-bme-L0 --workers 1"
    result = run("study", RELEASE / "species.nwk", "-o", folder, *grid.split())
    assert result.returncode == 0, result.stderr
    before, after = (
        (x / "results.csv").read_text().splitlines() for x in (RELEASE / "study", folder)
    )
    assert set(before) < set(after)
    assert len(after) == len(before) + 2

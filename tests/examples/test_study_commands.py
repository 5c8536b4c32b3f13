"""`wqtheory simulate` and `wqtheory study`, as a user runs them."""

import gzip
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import nullcontext
from math import log
from pathlib import Path

import pytest

import wqtheory as wq
from tests.support import HEED_CTRL_C, ROOT, wqtheory_after
from wqtheory.cli import main
from wqtheory.cli.study.folder import HEADER, opened_folder, read_scores
from wqtheory.cli.study.plots import accuracy_figure
from wqtheory.study import MeanScore, Study, run_study, simulate_gene_trees

SPECIES = ROOT / "examples" / "species.nwk"
(TREE,) = wq.read_rooted_trees(SPECIES)
GRID = {"scales": [0.5, 2], "genes": [10, 30], "replicates": 2}
SMALL = [SPECIES, "--scales", 0.5, 2, "--genes", 10, 30, "--replicates", 2]
ONE = [SPECIES, "--scales", 1, "--genes", 10, "--replicates", 1, "--methods"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, locks or sh")


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command in this process and a scratch folder. Gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(list(map(str, words))), *capsys.readouterr())


@pytest.fixture
def study(command, monkeypatch):
    """`wqtheory study -o out`, without the cost of new processes or of Matplotlib."""
    monkeypatch.setattr("wqtheory.cli.study.command.process_pool", lambda _: nullcontext())
    monkeypatch.setattr("wqtheory.cli.study.command._plot", lambda *_: None)
    return lambda *words: command("study", *words, "-o", "out")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_the_bundled_genes_are_what_simulate_makes(command):
    """So the seeded stream, on which stored studies depend, cannot change unnoticed."""
    genes = (ROOT / "examples" / "genes.nwk").read_text()
    assert command("simulate", SPECIES, "--genes", 500, "--seed", 1) == (0, genes, "")


def test_simulate_passes_on_every_option_and_writes_the_map(command):
    Path("s.nwk").write_text("(('a b':1,c:1):1,d:1);")
    options = ["--genes", 20, "--samples", 2, "--missing", 0.2, "--scale", 0.25, "--seed", 7]
    assert command("simulate", "s.nwk", *options, "--write-map", "map", "-o", "g") == (0, "", "")
    quarter = wq.parse_rooted_tree("(('a b':0.25,c:0.25):0.25,d:0.25);")
    expected = simulate_gene_trees(quarter, 20, samples=2, missing=0.2, seed=7)
    assert wq.read_rooted_trees("g") == expected
    assert Path("map").read_text() == "'a b':'a b_1','a b_2'\nc:c_1,c_2\nd:d_1,d_2\n"
    status, tree, _ = command("wrtdc", "g", "--map", "map")
    assert (status, wq.parse_rooted_tree(tree).taxa) == (0, ("a b", "c", "d"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([ROOT / "examples" / "genes.nwk"], "expected one species tree, but there are 500"),
        ([SPECIES, "--scale", "inf"], "a scale must be a positive number"),
        ([SPECIES, "--missing", 20], "below 1"),
        ([SPECIES, "--write-map", "./kept"], "would overwrite another result"),
        (["kept", "--write-map", "map"], "would overwrite the input"),
        ([SPECIES, "--write-map", "none/map"], "there is no folder none"),
    ],
)
def test_simulate_refuses_before_it_writes(command, words, cause):
    Path("kept").write_text("earlier work")
    status, _, errors = command("simulate", *words, "--genes", 1, "-o", "kept")
    assert (status, Path("kept").read_text()) == (2, "earlier work")
    assert cause in errors


@pytest.mark.slow
def test_any_number_of_workers_writes_the_same_files(command):
    for workers in (1, 3):
        status, table, _ = command("study", *SMALL, "--workers", workers, "-o", workers)
        assert (status, len(table.splitlines())) == (0, 1 + 2 * 2 * 5)
    assert contents("1") == contents("3")
    assert set(contents("1")) == {"results.csv", "settings.json", "accuracy.svg"}
    assert Path("1/results.csv").read_text().startswith("scale,replicate,genes,method,rf,kf2\n")
    assert tuple(read_scores(Path("1/results.csv"))) == run_study(Study(TREE, **GRID))


def test_a_study_goes_on_from_a_torn_row_and_can_grow(study):
    study(*SMALL)
    whole = contents("out")
    shutil.rmtree("out")
    study(*SMALL, "--replicates", 1, "--genes", 30, "--methods", "qdc-nj")
    Path("out/results.csv").write_bytes(contents("out")["results.csv"][:-9])
    assert study(*SMALL)[0] == 0
    assert contents("out") == whole


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_an_interruption_loses_nothing_and_leaves_no_worker(study, stop):
    """The program notes each call, and its third waits for as long as its worker lives."""
    Path("slow.sh").write_text(
        "echo >> calls; if [ $(wc -l < calls) -eq 3 ]; then\n"
        "touch stuck; while kill -0 $PPID && [ ! -e over ]; do sleep 0.05; done; fi\n"
        f"cat {shlex.quote(str(SPECIES))}"
    )
    words = [*ONE, "--replicates", 4, "--workers", 1, "--program", "slow=sh slow.sh"]
    Path("scratch").mkdir()
    process = subprocess.Popen(
        [*wqtheory_after(HEED_CTRL_C), "study", *map(str, words), "-o", "out"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | {"TMPDIR": str(Path("scratch").absolute())},
    )
    while not (Path("stuck").exists() and len(read_scores(Path("out/results.csv"))) == 2):
        assert process.poll() is None
        time.sleep(0.05)
    (os.killpg if stop == "SIGINT" else os.kill)(process.pid, getattr(signal, stop))
    _, errors = process.communicate(timeout=300)  # a worker that lived on would hold the pipe open
    Path("over").touch()
    if stop == "SIGINT":
        assert (process.returncode, errors.count("\n")) == (130, 1)
        assert "holds 2 results" in errors
        assert contents("scratch") == {}
    assert study(*words)[0] == 0
    assert [score.replicate for score in read_scores(Path("out/results.csv"))] == [1, 2, 3, 4]
    assert Path("calls").read_text().count("\n") == 5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ([*ONE, "qdc-nj", "--seed", 1], "seed (0, not 1)"),
        ([*ONE, "qdc-nj", "--missing", 0.1], "missing (0.0, not 0.1)"),
        ([ROOT / "examples" / "species16.nwk"], "species tree"),
        ([SPECIES, "--gene-trees", "genes"], "gene trees (simulated, not from files)"),
    ],
)
def test_other_settings_are_refused_and_nothing_is_touched(study, change, cause):
    Path("genes").mkdir()
    shutil.copy(ROOT / "examples" / "genes.nwk", "genes")
    study(*ONE, "qdc-nj")
    before = contents("out")
    status, _, errors = study(*change)
    assert (status, contents("out")) == (2, before)
    assert f"made with other settings: {cause}" in errors


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("results.csv", "my,own,table\n", "line 1: a study's results start with"),
        ("results.csv", f"{HEADER}\n1,1,10,x,0\n", "line 2: '1,1,10,x,0' is not a result"),
        ("results.csv", f"{HEADER}\n1,1,10,x,0,nan\n", "line 2"),
        ("results.csv", f"{HEADER}\n1,1,10,x,0,0\n1,1,10,x,0,1\n", "line 3: an earlier line"),
        ("results.csv", f"{HEADER}\n1,1,10,x,0,0\n", "settings.json is missing"),
        ("settings.json", '{"editor.tabSize": 4}', "not the settings of a study"),
    ],
)
def test_a_file_that_is_damaged_or_not_ours_is_never_overwritten(study, name, text, cause):
    Path("out").mkdir()
    Path("out", name).write_text(text)
    status, _, errors = study(*ONE, "qdc-nj")
    assert (status, contents("out")) == (2, {name: text.encode()})
    assert cause in errors


@posix
def test_two_studies_cannot_share_a_folder_at_once(study):
    with opened_folder(Path("out"), Study(TREE), {}):
        assert "another study is running in out" in study(*ONE, "qdc-nj")[2]


def test_folders_of_gene_trees_in_natural_order(study):
    """At scale 2 the true edge is 1, and n genes that agree give log(4n/3)."""
    Path("s.nwk").write_text("((a,b):0.25,(c,d):0.25);")
    Path("genes").mkdir()
    Path("genes/rep10.gz").write_bytes(gzip.compress(b"((a,c),b,d);\n" * 3, mtime=0))
    Path("genes/rep9").write_text("((a,b),c,d);\n" * 4)
    Path("genes/.hidden").write_text("not a tree")
    words = ["s.nwk", "--gene-trees", "2=genes", "--methods", "wqdc-nj"]
    assert study(*words)[0] == 0
    first, second = read_scores(Path("out/results.csv"))
    assert (first.case, first.rf, second.rf) == ((2, 1, 3, "wqdc-nj"), 0, 1)
    assert first.kf2 == pytest.approx(log(4) - 1)
    Path("genes/rep9").write_text("((a,d),c,b);\n" * 4)
    assert "other settings: genes of replicate 1 at scale 2.0" in study(*words)[2]
    Path("genes/rep9").write_text("((a,d),c,x);\n")
    assert f"lacks x, found in {Path('genes/rep9')}" in study(*words)[2]
    assert "genes is a folder" in study("s.nwk", "--gene-trees", ".")[2]
    assert "two folders have the scale 1" in study("s.nwk", "--gene-trees", "genes", "1=genes")[2]


@pytest.mark.parametrize("arguments", ["-", "{genes} -o {output}"])
def test_an_outside_program_scores_as_the_same_method_does_inside(study, arguments):
    program = f"mine={shlex.quote(sys.executable)} -m wqtheory wqdc {arguments}"
    assert study(*ONE, "wqdc-nj", "--genes", 200, "--program", program)[0] == 0
    outside, inside = read_scores(Path("out/results.csv"))
    assert (outside.method, outside.rf, outside.kf2) == ("mine", inside.rf, inside.kf2)
    assert "other settings: command of mine" in study(*ONE, "--program", f"{program} --seed 1")[2]


@posix
@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("x=sh -c 'echo no licence >&2; exit 3'", "10 genes: the program ended with status 3, say"),
        ("x=echo hello", "x at scale 1, replicate 1, 10 genes: the program's output is not one"),
        ("x=cat", "expected one tree, but there are 10"),
        ("x=true {output}", "output is not one tree"),
        ("x=echo (A,B,C,D,E,F,G);", "has H, not found in the estimate"),
        ("x=no-such-program", "there is no program 'no-such-program'"),
        ("x=echo 'open", "no closing quotation"),
        ("astral4 -i {genes}", "takes NAME=COMMAND"),
        ("qdc-bme=cat", "is taken"),
    ],
)
def test_a_failing_program_is_named_and_can_be_put_right(study, program, cause):
    study(*ONE, "qdc-nj")
    status, _, errors = study(*ONE, "--program", program)
    assert status == 2
    assert cause in errors
    assert study(*ONE, "--program", f"x=cat {shlex.quote(str(SPECIES))}")[0] == 0


@posix
def test_a_program_that_hangs_or_kills_its_worker(command):
    words = ["study", *ONE, "--workers", 1, "--program"]
    assert "took over 0.1 seconds" in command(*words, "x=sleep 600", "--timeout", 0.1)[2]
    assert "a worker was killed" in command(*words, "x=sh -c 'kill -9 $PPID'")[2]


def test_without_matplotlib_the_results_are_still_written(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, table, errors = command("study", *ONE, "qdc-nj")
    assert (status, len(read_scores(Path("study-results/results.csv")))) == (0, 1)
    assert "qdc-nj" in table
    assert "pip install matplotlib" in errors


def test_each_panel_shows_its_means_with_one_standard_error():
    means = [MeanScore(x, 100, "m", 2, x / 8, 1 / 16, x * 3, 1 / 2) for x in (1, 2)]
    bars = [panel.collections[0].get_segments()[0] for panel in accuracy_figure(means).axes]
    ends = [(1 / 16, 3 / 16), (3 / 16, 5 / 16), (2.5, 3.5), (5.5, 6.5)]
    assert [bar.tolist() for bar in bars] == [[[100, low], [100, high]] for low, high in ends]

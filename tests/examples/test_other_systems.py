"""What differs on Windows and macOS, tried with stand-ins. No real one has run these tests."""

import errno
import os
import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import psutil
import pytest

import wqtheory as wq
from tests.support import wqtheory_after
from wqtheory.cli import dispatch, workers
from wqtheory.cli.study import folder
from wqtheory.cli.study.inputs import gene_trees_in
from wqtheory.formats.text.names import Spellings
from wqtheory.processes import kill_with_descendants
from wqtheory.study import Study

SPECIES = wq.parse_rooted_tree("((a,b):1,(c,d):1);")


def pretend(monkeypatch, module, platform):
    """Only this module is deceived: the standard library must go on knowing where it is."""
    monkeypatch.setattr(module, "sys", SimpleNamespace(**vars(sys) | {"platform": platform}))


@pytest.mark.parametrize(
    ("platform", "asked", "started"), [("win32", 128, 61), ("win32", 8, 8), ("linux", 128, 128)]
)
def test_windows_gets_at_most_61_workers(platform, asked, started, monkeypatch):
    pretend(monkeypatch, workers, platform)
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda size, *_: nullcontext(size))
    with workers.process_pool(asked) as size:
        assert size == started


@pytest.mark.parametrize(("reported", "used"), [(12, 12), (None, 1)])
def test_cores_are_counted_without_affinity(reported, used, monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: reported)
    assert workers.cores() == used


@pytest.mark.parametrize(
    ("platform", "file", "status"), [("win32", None, 141), ("win32", "a?b", 2), ("linux", None, 2)]
)
def test_windows_calls_a_closed_pipe_an_invalid_argument(
    platform, file, status, monkeypatch, capsys
):
    def fail(_):
        raise OSError(errno.EINVAL, "Invalid argument", file)

    pretend(monkeypatch, dispatch, platform)
    monkeypatch.setattr(dispatch, "_run", fail)
    assert dispatch.main([]) == status
    assert ("Invalid argument" in capsys.readouterr().err) == (status == 2)


def test_two_studies_cannot_share_a_folder_on_windows(tmp_path, monkeypatch):
    temporary, doomed = 1 << 30, {}

    def windows_open(path, flags):
        descriptor = os.open(path, flags & ~temporary)
        if flags & temporary:
            doomed[descriptor] = path
        return descriptor

    def windows_close(descriptor):
        os.close(descriptor)
        os.unlink(doomed.pop(descriptor))

    pretend(monkeypatch, folder, "win32")
    changes = {"O_TEMPORARY": temporary, "open": windows_open, "close": windows_close}
    monkeypatch.setattr(folder, "os", SimpleNamespace(**vars(os) | changes))
    for _ in range(2):  # the lock ends with the study
        with (
            folder.opened_folder(tmp_path, Study(SPECIES), {}),
            pytest.raises(wq.WqtheoryError, match="another study is running"),
            folder.opened_folder(tmp_path, Study(SPECIES), {}),
        ):
            pass
    assert sorted(path.name for path in tmp_path.iterdir()) == ["results.csv", "settings.json"]


def test_what_a_file_manager_leaves_in_a_folder_is_no_replicate(tmp_path):
    (tmp_path / "1.nwk").write_bytes(b"((a,b),(c,d));\r\n")
    for name in ("Thumbs.db", "desktop.ini", ".DS_Store"):
        (tmp_path / name).write_bytes(b"\0\1")
    assert len(gene_trees_in([str(tmp_path)], SPECIES, Spellings())[1]) == 1


def test_a_program_ends_with_its_children_where_there_are_no_sessions(monkeypatch):
    monkeypatch.delattr(os, "getsid", raising=False)
    script = (
        "import subprocess as s, sys;"
        "p = s.Popen([sys.executable, '-c', 'import time; time.sleep(600)']);"
        "print(p.pid, flush=True); p.wait()"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        grandchild = psutil.Process(int(child.stdout.readline()))
        kill_with_descendants(child)
    assert child.returncode != 0
    try:
        status = grandchild.status()
    except psutil.NoSuchProcess:
        status = psutil.STATUS_DEAD
    assert status in (psutil.STATUS_DEAD, psutil.STATUS_ZOMBIE)


# What Windows lacks, its encoding and line ends for a pipe, and no text file without an encoding.
LIKE_WINDOWS = (
    "import os, signal, subprocess, sys, warnings;"
    "[vars(os).pop(n, 0) for n in 'fork getsid killpg sched_getaffinity sysconf wait4'.split()];"
    "[vars(signal).pop(n, 0) for n in 'SIGALRM SIGHUP SIGPIPE'.split()];"
    "sys.modules.update(resource=None, termios=None);"
    "sys.stdout.reconfigure(encoding='cp1252', newline='\\r\\n');"
    "warnings.filterwarnings('error', category=EncodingWarning, module='wqtheory')"
)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "wqdc genes.nwk --recursive --edges edges.csv --distances distances.phy",
        "wrtdc genes.nwk",
        "count genes.nwk",
        "verify genes.nwk tree.nwk",
        "explain species.nwk Łoś Żubr",
        "simulate species.nwk --genes 5 --samples 2 --write-map samples.map",
        "study species.nwk --scales 1 --genes 10 --replicates 1 --methods qdc-nj",
        "examples",
    ],
    ids=lambda command: command.split()[0],
)
def test_a_command_writes_the_same_bytes_on_a_system_like_windows(command, tmp_path):
    def outcome(name, setup, newline):
        place = tmp_path / name
        place.mkdir()
        inputs = {
            "species.nwk": "(((Łoś:1,b:1):1,c:1):1,(d:1,Żubr:1):1);\n",
            "genes.nwk": "(((Łoś,b),c),(d,Żubr));\n" * 3,
        }
        for file, text in inputs.items():
            (place / file).write_text(text, encoding="utf-8", newline=newline)
        tree = wq.to_newick(wq.wqdc(wq.read_trees(place / "genes.nwk")))
        (place / "tree.nwk").write_text(tree, encoding="utf-8")
        result = subprocess.run(
            [*wqtheory_after(setup), *command.split()],
            cwd=place,
            env=os.environ | {"PYTHONWARNDEFAULTENCODING": "1"},
            capture_output=True,
        )
        assert result.returncode == 0, result.stderr
        written = (p for p in place.rglob("*") if p.is_file() and p.name not in inputs)
        return result.stdout, {p.relative_to(place): p.read_bytes() for p in written}

    assert outcome("there", LIKE_WINDOWS, "\r\n") == outcome("here", "pass", "\n")

"""Workers, limits of memory and progress, as a user meets them."""

import multiprocessing
import random
import re
import signal
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest

import wqtheory as wq
from tests.properties.test_blocks import random_genes
from wqtheory.cli import block_pool, main
from wqtheory.cli.progress import LateBar
from wqtheory.errors import LimitError
from wqtheory.inference import gathering, gene_sets, work


def written(folder, taxa, genes, kind=wq.Tree):
    path = folder / "genes.nwk"
    path.write_text("\n".join(map(wq.to_newick, random_genes(random.Random(0), kind, taxa, genes))))
    return path


@pytest.fixture
def call(capsys):
    return lambda *words: (main(list(map(str, words))), *capsys.readouterr())


@pytest.fixture
def pools(monkeypatch):
    """The pools that a command starts."""
    started, start = [], block_pool.BlockPool.__init__

    def noted(pool, workers):
        started.append(workers)
        start(pool, workers)

    monkeypatch.setattr(block_pool.BlockPool, "__init__", noted)
    return started


@pytest.fixture
def all_is_shared(monkeypatch):
    monkeypatch.setattr(work, "_LEAST_SHARED", 0)
    monkeypatch.setattr(work, "_LEAST_TASK", 1)


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
@pytest.mark.parametrize("command", ["wqdc", "wqdc --recursive", "wrtdc", "count"])
def test_workers_change_nothing(call, tmp_path, pools, all_is_shared, command):
    words = [*command.split(), written(tmp_path, 22, 6, wq.RootedTree)]
    alone = call(*words, "--workers", "1")
    assert (alone[0], pools) == (0, [])
    assert call(*words, "--workers", "3") == alone
    assert pools == [3]
    assert not any(p.name.startswith("ForkProcess") for p in multiprocessing.active_children())


@pytest.mark.slow
def test_workers_that_are_spawned_as_on_macos_and_windows(
    call, tmp_path, monkeypatch, all_is_shared
):
    genes, spawn = written(tmp_path, 22, 6), multiprocessing.get_context("spawn")
    monkeypatch.setattr(multiprocessing, "get_context", lambda _: spawn)
    assert call("wqdc", genes, "--workers", "2") == call("wqdc", genes, "--workers", "1")


def test_a_small_input_starts_no_process(call, tmp_path, pools):
    assert (call("wqdc", written(tmp_path, 30, 20), "--workers", "4")[0], pools) == (0, [])


def test_a_bad_number_of_workers(call, tmp_path):
    status, _, error = call("wqdc", written(tmp_path, 5, 1), "--workers", "0")
    assert (status, error) == (2, "wqtheory: error: --workers must be 1 or more, not 0\n")


@contextmanager
def long_run(folder):
    """A command that would count for many minutes, and its workers."""
    words = [sys.executable, "-m", "wqtheory", "wqdc", written(folder, 600, 3), "--workers=2"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as command:
        try:
            while len(workers := psutil.Process(command.pid).children()) < 2:
                assert command.poll() is None
                time.sleep(0.02)
            yield command, workers
        finally:
            command.kill()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it counts the children of a forked pool")
@pytest.mark.parametrize(
    ("to_command", "to_workers", "status", "said"),
    [
        ("SIGINT", "SIGINT", 130, "wqtheory: interrupted\n"),  # Ctrl-C on a terminal
        ("SIGINT", None, 130, "wqtheory: interrupted\n"),
        ("SIGKILL", None, -9, ""),
        (None, "SIGKILL", 2, "wqtheory: error: a worker was killed, .* fewer --workers .*\n"),
    ],
)
def test_no_worker_is_left(tmp_path, to_command, to_workers, status, said):
    with long_run(tmp_path) as (command, workers):
        for worker in workers[: 2 if to_command else 1] if to_workers else ():
            worker.send_signal(getattr(signal, to_workers))
        if to_command:
            command.send_signal(getattr(signal, to_command))
        # The pipe ends only when the workers, which hold it too, have ended.
        assert re.fullmatch(said, command.communicate(timeout=120)[1])
        assert command.returncode == status


@pytest.mark.slow
def test_blocks_on_a_local_dask_cluster(dask_client, all_is_shared):
    genes = random_genes(random.Random(1), wq.RootedTree, 24, 5)
    dask_client.cluster.scale(2)
    dask_client.wait_for_workers(2)
    for function in wq.wqdc, wq.count_quartets, wq.recursive_wqdc, wq.wrtdc:
        done = []
        found = function(genes, executor=dask_client.get_executor(), progress=done.append)
        assert found == function(genes)
        assert len(done) > 1  # blocks
        assert sum(done) == len(genes)


def test_after_an_error_an_executor_is_left_with_no_work(all_is_shared):
    class Failing(Executor):
        def submit(self, *_):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(OSError("lost"))
            return futures[-1]

    futures = []
    with pytest.raises(OSError, match="lost"):
        wq.wqdc(random_genes(random.Random(1), wq.Tree, 24, 5), executor=Failing())
    assert len(futures) > 1
    assert all(future.cancelled() for future in futures[1:])


@pytest.mark.slow
def test_the_memory_stays_within_the_limit(monkeypatch):
    monkeypatch.setattr(gene_sets, "keep_freed_memory", lambda: None)  # it touches none
    genes, limit = random_genes(random.Random(0), wq.Tree, 90, 1), 19 << 20  # the table: 19.5 MiB
    tracemalloc.start()
    try:
        wq.wqdc(genes, max_memory=limit)
        assert tracemalloc.get_traced_memory()[1] < limit
    finally:
        tracemalloc.stop()


def test_many_genes_on_few_taxa_are_not_kept(monkeypatch):
    monkeypatch.setattr(gathering, "BATCH_SIZE", 20)
    genes, read, done = random_genes(random.Random(0), wq.Tree, 9, 200), [], []

    def stream():
        for gene in genes:
            read.append(gene)
            assert len(read) - sum(done) <= 25
            yield gene

    assert wq.wqdc(stream(), progress=done.append) == wq.wqdc(wq.count_quartets(genes))


def test_batches_of_many_genes_are_shared_out_together(monkeypatch):
    class Counting(ThreadPoolExecutor):
        def submit(self, *arguments):
            waiting.append(len(waiting) + 1 - len(done))
            return super().submit(*arguments)

    monkeypatch.setattr(gathering, "BATCH_SIZE", 20)
    genes, waiting, done = random_genes(random.Random(0), wq.Tree, 9, 200, missing=0.2), [], []
    with Counting(2) as pool:
        found = wq.count_quartets(genes, executor=pool, progress=done.append)
    assert (found, sum(done)) == (wq.paper.count_quartets(genes), 200)
    assert max(waiting) > 5


def stars(*sizes):
    return [wq.Tree(f"t{i}" for i in range(size)) for size in sizes]


def test_a_refusal_counts_the_taxa_of_the_later_genes_and_says_what_would_fit():
    with pytest.raises(LimitError, match=r"recursion on 500 taxa needs about .* Plain WQDC"):
        wq.recursive_wqdc(stars(400, 450, 500))
    with pytest.raises(LimitError, match="the genes have 2,100 taxa, over the limit of 2,000"):
        wq.wqdc(stars(2050, 2100))


def test_a_refusal_does_not_read_for_ever(monkeypatch):
    monkeypatch.setattr(gathering, "_LEAVES_AFTER_A_REFUSAL", 2000)
    endless = iter(lambda: stars(500)[0], None)
    with pytest.raises(LimitError, match="on at least 500 taxa needs at least"):
        wq.count_quartets(endless)


@pytest.mark.parametrize("words", [["wqdc"], ["wqdc", "--recursive"], ["count"], ["wrtdc"]])
def test_the_figure_of_a_refusal_is_enough(call, tmp_path, words):
    words = [*words, written(tmp_path, 12, 40, wq.RootedTree), "--max-memory"]
    status, _, error = call(*words, "1e-6")
    needed = re.search(r"12 taxa needs about ([\d.]+) GiB", error)[1]
    assert (status, call(*words, needed)[0], call(*words, str(float(needed) * 0.98))[0]) == (
        2,
        0,
        2,
    )


def test_progress_shows_the_time_left(monkeypatch, capsys):
    import tqdm

    bar_class = tqdm.tqdm
    at_once = {"delay": 0, "mininterval": 0}
    monkeypatch.setattr(tqdm, "tqdm", lambda **options: bar_class(**options | at_once))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with LateBar("counting") as bar:
        bar.expect(8)
        bar(2)
        assert re.search(r"counting:  25%.* so far, .* left\]", capsys.readouterr().err)

"""Counting on a Dask cluster, and the benchmarks' baseline, against the definition."""

import pytest

import wqtheory as wq
from benchmarks import baseline
from tests.support import RECORDED
from wqtheory.inference import count_quartets_by_definition
from wqtheory.inference.gathering import BATCH_SIZE


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_counting_on_a_local_dask_cluster(dask_client, workers):
    genes = wq.read_trees(RECORDED / "missing_taxa.nwk")[:25]
    times = 2 * BATCH_SIZE // len(genes) + 1
    expected = count_quartets_by_definition(genes).to_numpy() * times
    dask_client.cluster.scale(workers)
    dask_client.wait_for_workers(workers)
    counts = wq.count_quartets(genes * times, executor=dask_client.get_executor())
    assert (counts.to_numpy() == expected).all()


def test_the_baseline_counts_rightly():
    genes = wq.read_trees(RECORDED / "mixed.nwk")[:10]
    assert baseline.count(genes) == count_quartets_by_definition(genes)

"""The study as a library: what it scores, and that nothing but its settings decides the numbers."""

from concurrent.futures import ThreadPoolExecutor
from math import isnan, log, sqrt

import pytest

import wqtheory as wq
from tests.support import RECORDED, allow_warnings, trees_of
from wqtheory.study import GeneData, Score, Study, mean_scores, qdc, run_study
from wqtheory.study.estimators import estimator_named

SPECIES = wq.parse_rooted_tree("((((a,b):3,c):0.1,(d,e):0.3):0.2,(f,g):1);")
GRID = {"scales": [0.5, 2], "genes": [10, 30], "replicates": 2}
SMALL = Study(SPECIES, **GRID)
QUARTET = wq.parse_rooted_tree("((a,b):0.25,(c,d):0.25);")
RIGHT, WRONG = trees_of("((a,b),c,d);", "((a,c),b,d);")


@pytest.fixture(scope="module")
def scores():
    return run_study(SMALL)


def test_the_default_is_the_papers_grid():
    scales, replicates, genes, methods = map(set, zip(*Study(SPECIES).cases(), strict=True))
    assert (scales, replicates, genes) == ({0.5, 1, 2}, set(range(1, 21)), {100, 400, 700, 1000})
    assert methods == {"wqdc-nj", "wqdc-bme", "recursive-nj-L2", "recursive-nj-L0", "qdc-nj"}


def test_scores_are_of_the_first_genes_against_the_scaled_tree():
    """At scale 2 the true edge is 1. One gene gives log(4/3), and four of six give log 2."""
    study = Study(QUARTET, gene_trees={2: [[WRONG, *[RIGHT] * 4, WRONG]]}, genes=[6, 1])
    for score in run_study(study):
        expected = (1, sqrt(1 + log(4 / 3) ** 2)) if score.genes == 1 else (0, 1 - log(2))
        assert (score.rf, score.kf2) == pytest.approx(expected)


def test_simulated_genes_follow_the_scale():
    """The standard error is below 0.04, and the wrong scale is 0.75 off. False alarm: 1e-9."""
    study = Study(QUARTET, scales=[2.5], genes=[4000], replicates=1, methods=["wqdc-nj"])
    assert run_study(study)[0].kf2 < 0.25


def test_each_name_is_the_method_that_it_says():
    genes = wq.read_trees(RECORDED / "mixed.nwk")
    counts, bme = wq.count_quartets(genes), wq.balanced_minimum_evolution
    expected = {
        "wqdc-nj": wq.wqdc(counts),
        "wqdc-bme": wq.wqdc(counts, method=bme),
        "recursive-nj-L2": wq.recursive_wqdc(counts),
        "recursive-nj-L0": wq.recursive_wqdc(counts, threshold=0),
        "recursive-bme-L1.5": wq.recursive_wqdc(counts, method=bme, threshold=1.5),
        "qdc-nj": qdc(counts),
    }
    assert len(set(expected.values())) == len(expected)
    assert {
        name: estimator_named(name)(GeneData(genes, counts, 0)) for name in expected
    } == expected


def test_a_tree_without_lengths_gets_those_of_qdc():
    bare = {"bare": lambda data: qdc(data.counts, seed=data.seed).topology()}
    found = run_study(Study(SPECIES, **GRID, methods=["qdc-nj"], extra_methods=bare))
    assert [(s.rf, s.kf2) for s in found[::2]] == [(s.rf, s.kf2) for s in found[1::2]]


def test_threads_change_no_number(scores):
    with ThreadPoolExecutor(3) as pool:
        assert run_study(SMALL, executor=pool) == scores


@pytest.mark.slow
def test_a_dask_cluster_of_any_size_changes_no_number(scores, dask_client):
    assert run_study(SMALL, executor=dask_client.get_executor()) == scores
    dask_client.cluster.scale(2)
    dask_client.wait_for_workers(2)
    assert run_study(SMALL, executor=dask_client.get_executor(pure=False)) == scores


def test_a_score_does_not_depend_on_the_rest_of_the_grid(scores):
    (one,) = run_study(Study(SPECIES, scales=[2], genes=[30], replicates=1, methods=["qdc-nj"]))
    assert one in scores


def test_every_replicate_and_seed_has_genes_of_its_own():
    seen = []
    spy = {"spy": lambda data: seen.append(data.genes) or SPECIES}
    for seed in (0, 1):
        run_study(Study(SPECIES, **GRID, methods=[], extra_methods=spy, seed=seed))
    assert len(set(seen)) == 16
    assert [genes[:10] for genes in seen[1::2]] == seen[::2]


def test_known_scores_are_not_made_again(scores):
    made = []
    assert run_study(SMALL, known=scores[::3], report=made.extend) == scores
    assert sorted(made) == sorted(set(scores) - set(scores[::3]))


def test_given_genes_are_used_at_the_papers_numbers_and_at_the_most_that_all_have():
    study = Study(QUARTET, gene_trees={1: [[RIGHT] * 500, [RIGHT] * 450], 2: [[RIGHT] * 100]})
    assert (study.genes, study.replicates) == ({1: (100, 400, 450), 2: (100,)}, {1: 2, 2: 1})


@allow_warnings
def test_estimates_that_lack_a_4_set_are_reported():
    genes = [SPECIES.restrict("abcd"), SPECIES.restrict("defg"), SPECIES]
    with pytest.warns(wq.WqtheoryWarning, match="in 5 estimates .* biased .*replicate 1, 2 genes"):
        run_study(Study(SPECIES, gene_trees={1: [genes]}, genes=[2, 3]))


def test_simulated_genes_lose_taxa_if_asked():
    """False alarm: under 1e-9."""
    seen = []
    spy = {"spy": lambda data: seen.extend(data.genes) or SPECIES}
    options = {"scales": [1], "genes": [100], "replicates": 1, "missing": 0.1}
    run_study(Study(SPECIES, **options, methods=[], extra_methods=spy))
    assert {6, 7} <= {len(gene.taxa) for gene in seen}


def test_means_and_standard_errors():
    rows = [Score(1, n, 9, "x", rf, 2 * rf) for n, rf in enumerate([0, 0.25, 0.5, 0.25])]
    many, one = mean_scores([Score(1, 1, 9, "y", 1, 1), *rows])
    assert (many.replicates, many.rf, many.kf2) == (4, 0.25, 0.5)
    assert (many.rf_error, many.kf2_error) == pytest.approx((sqrt(1 / 96), sqrt(1 / 24)))
    assert isnan(one.rf_error)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"scales": [0]}, "a scale must be a positive number"),
        ({"scales": 2}, "a list of scales"),
        ({"scales": []}, "at least one scale"),
        ({"genes": [0]}, "number of genes"),
        ({"replicates": 0}, "number of replicates"),
        ({"methods": ["astral"]}, "no method 'astral'"),
        ({"methods": []}, "at least one method"),
        ({"extra_methods": {"qdc-nj": qdc}}, "a name of its own"),
        ({"gene_trees": {1: [[RIGHT]]}, "scales": [1]}, "only to simulated"),
        ({"gene_trees": {1: [[RIGHT]]}, "genes": [2]}, "has 1 genes, but 2 are needed"),
        ({"gene_trees": {1: [[RIGHT]]}, "replicates": 2}, "has 1 replicates, but 2"),
        ({"gene_trees": {1: [RIGHT]}}, "a list of gene trees"),
        ({"gene_trees": {1: [trees_of("(a,b,c,d,x);")]}}, "replicate 1, 1 genes: .* lacks x"),
        ({"extra_methods": {"m": lambda _: RIGHT.restrict("abc")}}, "^m at .* has d, not found"),
        ({"extra_methods": {"m": lambda _: None}}, "^m at .* not NoneType"),
    ],
)
def test_bad_studies(options, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        run_study(Study(QUARTET, **options))

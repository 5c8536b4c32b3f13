"""The results in docs/study/: what the code gives, what the page says, and what others found."""

from collections import defaultdict
from math import hypot
from runpy import run_path

import pytest

import wqtheory as wq
from tests.support import RECORDED, ROOT, assert_close_trees, public_data
from wqtheory.cli.study.folder import read_scores
from wqtheory.study import GeneData, Study, mean_scores, run_study
from wqtheory.study.estimators import PAPER_METHODS

STORED = ROOT / "docs" / "study"

# Mean RF over 20 replicates from an independent implementation, by scale and number of genes.
INDEPENDENT_METHODS = ("wqdc-nj", "recursive-nj-L2", "recursive-nj-L0", "qdc-nj")
INDEPENDENT = {
    "sampled": {  # its own samples from the same species tree
        (0.5, 100): (0.137, 0.102, 0.076, 0.091),
        (0.5, 1000): (0.059, 0.030, 0.020, 0.024),
        (1, 100): (0.117, 0.057, 0.035, 0.035),
        (1, 1000): (0.126, 0.011, 0.006, 0.011),
        (2, 100): (0.122, 0.057, 0.057, 0.024),
        (2, 1000): (0.091, 0.009, 0.009, 0.009),
    },
    "estimated": {  # the same files; at scale 2 it used the 200th gene, which one file lacks
        (0.5, 200): (0.119, 0.119, 0.049),
        (1, 800): (0.112, 0.112, 0.007),
        (2, 199): (0.221, 0.099, 0.050),
    },
}


def means_in(name):
    means = defaultdict(dict)
    for mean in mean_scores(read_scores(STORED / f"{name}.csv")):
        means[mean.scale, mean.genes][mean.method] = mean
    return means


@pytest.mark.parametrize("name", INDEPENDENT)
def test_the_stored_means_agree_with_an_independent_implementation(name):
    """Within four standard errors of a difference. False alarm, on new samples: about 0.005."""
    means = means_in(name)
    for cell, figures in INDEPENDENT[name].items():
        for method, theirs in zip(INDEPENDENT_METHODS, figures, strict=False):
            ours = means[cell][method]
            their_error = max(ours.rf_error, 0.003)  # the least that it reports
            same_genes = name == "estimated" and cell != (2, 199)
            bound = 0.0005 if same_genes else 4 * hypot(ours.rf_error, their_error)
            assert ours.rf == pytest.approx(theirs, abs=bound), (cell, method)


@pytest.mark.parametrize("name", INDEPENDENT)
def test_the_tables_of_the_page_are_the_stored_means(name):
    page, means, top = (ROOT / "docs" / "study.md").read_text(), means_in(name), f"top-level-{name}"
    for scale, genes in INDEPENDENT[name]:
        row = means[scale, genes]
        shown = [row[method] for method in (*PAPER_METHODS, "astral") if method in row]
        assert {mean.replicates for mean in shown} == {20}
        cells = " | ".join(f"{mean.rf:.3f} / {mean.kf2:.2f}" for mean in shown)
        assert f"| {scale:g} | {genes} | {cells} |" in page
    scores = read_scores(STORED / f"{top}.csv")
    for scale in (0.5, 1, 2):
        columns = (
            [score.rf for score in scores if (score.scale, score.method) == (scale, method)]
            for method in ("L2", "L0-top", "L0")
        )
        cells = " | ".join(f"{sum(column) / len(column):.3f}" for column in columns)
        assert f"| {name.title()} | {scale:g} | {cells} |" in page


def test_the_code_still_gives_the_stored_scores():
    """If not, results that users have stored can no longer be continued either: see `FORMAT`."""
    (species,) = wq.read_rooted_trees(public_data("avian30-species.nwk"))
    stored = {score.case: score for score in read_scores(STORED / "sampled.csv")}
    for score in run_study(Study(species, scales=[1], genes=[100], replicates=1)):
        expected = stored[score.case]
        assert (score.rf, score.kf2) == pytest.approx((expected.rf, expected.kf2))


def test_zero_at_the_top_only_is_what_mscquartets_does():
    """The tree is from `WQDCrecursive(table, stopAt = 0)` of MSCquartets 3.3."""
    expected = wq.parse_tree(
        "(((s07,s02):0.177002395316,s05):1.37052878832,(((s03,s06):0.670483993721,s00)"
        ":0.107470193998,(s04,s08):0.456152940647):0.434890739748,s01);"
    )
    genes = wq.read_trees(RECORDED / "polytomies.nwk")
    data = GeneData(genes, wq.count_quartets(genes, conventions="mscquartets"), 0)
    methods = run_path(str(STORED / "top_level_only.py"))["METHODS"]
    assert_close_trees(methods["L0-top"](data), expected)
    assert len({method(data) for method in methods.values()}) == 3

"""A sample of what `tests/real_runs.py` measures."""

import pytest

from tests.fast.build import build_or_skip
from tests.real_runs import BIRDS, MAMMALS, PLANTS, published, subset, tree_of, verified
from tests.support import allow_warnings, public_data

pytestmark = [allow_warnings, pytest.mark.slow]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    for name in (BIRDS, MAMMALS, PLANTS):
        public_data(name)
    return build_or_skip(tmp_path_factory.mktemp("fast"))


@pytest.mark.parametrize("threshold", [None, 2, 0])
def test_the_birds_are_decided_from_the_tree_alone(program, threshold):
    genes = published(BIRDS)
    for options, status in [((), "accepted"), (("--fault", "near_ties"), "rejected")]:
        tree = tree_of(program, genes, threshold, 1, *options)
        assert verified(genes, tree, threshold)[0].status == status


@pytest.mark.parametrize("options", [["--distances"], ["--only-ties", "--quartets"]])
def test_the_plants_are_accepted_with_either_witness(program, options, tmp_path):
    genes = published(PLANTS)
    tree = tree_of(program, genes, None, 1, *options, tmp_path / "witness")
    assert verified(genes, tree, None, witness=tmp_path / "witness")[0].status == "accepted"


@pytest.mark.parametrize("seed", range(8, 20))
def test_subsets_of_the_published_genes_are_accepted(program, seed):
    genes, threshold = subset(seed), [None, 2, None, 0][seed % 4]
    assert verified(genes, tree_of(program, genes, threshold, 1), threshold)[0].status == "accepted"

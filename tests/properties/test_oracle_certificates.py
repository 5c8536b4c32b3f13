"""The checks that a rejection rests on, against every choice and against exact arithmetic."""

import random
from fractions import Fraction
from itertools import product
from math import inf

import numpy as np
import pytest

import wqtheory as wq
from tests.planted import matrices_of, noisy_genes
from wqtheory.oracle.search.certificates import Refuter, is_certificate
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.joins import JoinSearch
from wqtheory.oracle.search.matrices import Linear
from wqtheory.oracle.search.sums import chance_of, is_never_met
from wqtheory.oracle.search.target import Scale, Target

SIGNS = np.array(list(product([-1.0, 1.0], repeat=10)))


def around(slopes, value, half=1e-6):
    return Condition(Linear(0.0, slopes), value - half, value + half, slack=1e-11)


@pytest.mark.parametrize("seed", range(20))
def test_listed_sums_miss_a_condition_exactly_if_every_choice_does(seed):
    rng = np.random.default_rng(seed)
    slopes = rng.choice([*rng.uniform(-1, 1, 4), 0.25, -0.5, 0], 10)
    values = SIGNS @ slopes
    for nudge in (0, 1e-6, -1e-6, 1.1e-6, 0.01):
        value = rng.choice(values) + nudge
        hits = np.abs(values - value) <= 1e-6 + 1e-11
        assert is_never_met(around(slopes, value), Effort(inf)) == (not hits.any())
        assert chance_of(around(slopes, value), Effort(inf)) == pytest.approx(hits.mean())


def test_a_sum_that_only_one_choice_in_10_to_the_600_gives_is_not_missed():
    slopes = np.full(2000, 0.1)
    assert not is_never_met(around(slopes, 200.0), Effort(inf))
    assert is_never_met(around(slopes, 199.9), Effort(inf))


@pytest.mark.parametrize("seed", range(10))
def test_conditions_are_refuted_just_beyond_a_corner_and_not_on_it(seed):
    """The choice that is furthest in some direction has no room to go on in that direction."""
    rng = np.random.default_rng(seed)
    slopes, direction = rng.normal(size=(4, 10)), rng.normal(size=4)
    corner = slopes @ np.sign(direction @ slopes)
    for beyond, is_refuted in [(0, False), (1e-6, False), (2e-6, True)]:
        values = corner + beyond * np.sign(direction)
        conditions = dict(enumerate(map(around, slopes, values)))
        assert Refuter(Effort(inf)).refutes(conditions) == is_refuted


@pytest.mark.parametrize("seed", range(10))
def test_no_multipliers_refute_what_a_choice_meets(seed):
    rng = np.random.default_rng(seed)
    slopes = rng.normal(size=(4, 10))
    for multipliers in rng.normal(size=(20, 4)) * 10.0 ** rng.integers(-320, 20, (20, 1)):
        values = slopes @ np.where(multipliers @ slopes < 0, -1, 1)
        assert not is_certificate(multipliers, slopes, values, values)
        assert not is_certificate(multipliers, slopes, values, np.full(4, inf))
    assert not is_certificate(np.full(4, np.nan), slopes, values, values)


def test_a_certificate_needs_the_right_side_of_each_bound():
    slopes, low, high = np.array([[1.0, 1], [1, -1]]), np.array([1.5, 1.5]), np.array([2.0, inf])
    assert is_certificate(np.array([1.0, 1]), slopes, low, high)  # 2 s >= 3
    assert not is_certificate(np.array([-1.0, -1]), slopes, low, high)


@pytest.mark.parametrize("rooted", [False, True])
def test_rounding_errors_are_within_the_bound_of_the_proof(rooted):
    """The methods compute exactly, on the exact sum of the base and the switches."""
    genes, rng = noisy_genes(22, 6, seed=1), random.Random(0)
    matrices = matrices_of((wq.count_triples if rooted else wq.count_quartets)(genes))
    choice, n = np.array([rng.randrange(2) for _ in matrices.weights], float), len(matrices.taxa)
    exact = [list(map(Fraction, row)) for row in matrices.base.tolist()]
    for cells, changes in zip(*(x[choice == 1].tolist() for x in matrices.switches), strict=True):
        for (i, j), change in zip((divmod(cell, n) for cell in cells), changes, strict=True):
            exact[i][j] = exact[j][i] = exact[i][j] + Fraction(change)
    tree = (wq.upgma if rooted else wq.neighbor_joining)(wq.DistanceMatrix(matrices.taxa, exact))
    lengths = dict(wq.values.tree_base.masked_edges(tree))
    search = JoinSearch(matrices.box(choice), rooted, Effort(inf))
    paths = search.paths(Target(Scale(n, rooted, rescaled=False), lists_all=True))
    errors = (max(abs(x - lengths.get(e, 0)) for e, x in path.lengths.items()) for path in paths)
    assert any(error < matrices.slack / 4 for error in errors)

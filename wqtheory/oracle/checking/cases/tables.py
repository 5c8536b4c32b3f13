"""Large count tables, distance matrices and trees that are made directly, and not from genes."""

from collections.abc import Sequence
from math import comb

import numpy as np

from wqtheory.formats import parse_rooted_tree
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.simulate import Damage, Shape, gene_on, species_tree
from wqtheory.oracle.checking.stages import Stage
from wqtheory.values import DistanceMatrix, QuartetCounts, RootedTree, Tree, TripleCounts


def large_counts(
    dice: Dice, names: Sequence[str], stage: Stage, most: int
) -> QuartetCounts | TripleCounts:
    """Counts up to `most`. Among the rows are unanimous and empty ones, ties and near ties."""
    rows = comb(len(names), stage.least_taxa)
    table = dice.table(rows, 4, most)
    kind, column = dice.table(rows, 1, 12)[:, 0], dice.table(rows, 1, 3)[:, 0]
    is_chosen = np.arange(4) == column[:, None]
    table[kind < 6, 3] = 0
    table[kind == 0] *= is_chosen[kind == 0]
    table[kind == 1] = np.where(is_chosen, table, table % 2)[kind == 1]
    table[kind == 2] = 0
    close = np.flatnonzero((kind == 3) | (kind == 4) | (kind == 6))
    table[close, column[close]] = table[close, :3].max(axis=1) + (kind[close] != 3)
    return (TripleCounts if stage.rooted else QuartetCounts)(sorted(names), table)


def large_tree(dice: Dice, names: Sequence[str], stage: Stage, shape: Shape) -> Tree | RootedTree:
    """Lengths of very different sizes, of which the small ones are written with exponents."""
    contracted = 0 if shape == "caterpillar" else dice.pick([0, 0.1, 0.8])
    rooted = _topology(dice, names, shape, contracted)
    tree = rooted if stage.rooted else rooted.unroot()
    scales = [10**6, 10**6, 10**11, *([10**2, -(10**5)] if stage.negative_lengths else [])]
    edges = {edge: dice.between(1, 5 * 10**6) / dice.pick(scales) for edge in tree.edges}
    return type(tree)(names, edges)  # type: ignore[arg-type]  # the edges are of its own kind


def large_distances(dice: Dice, names: Sequence[str], shape: Shape) -> DistanceMatrix:
    """A tree's, with long and short pendant edges, under a little noise or a lot."""
    taxa, tree = sorted(names), _topology(dice, names, shape, 0)
    below = np.array([[taxon in edge for taxon in taxa] for edge in tree.edges], np.int64)
    lengths = dice.table(len(below), 1, 1000) ** 2 + 1000  # all in millionths, so sums are exact
    lengths[below.sum(axis=1) == 1] *= dice.pick([1, 10])
    one_way = (below * lengths).T @ (1 - below)
    percent = 1 if shape == "caterpillar" else dice.pick([5, 30, 300])
    noise = (one_way + one_way.T) * dice.table(len(taxa), len(taxa), 1000 * percent) // 100_000
    upper = np.triu(one_way + one_way.T + noise, 1)
    upper[0, 1] = dice.between(10, 99) if dice.chance(0.3) else upper[0, 1]  # has an exponent
    return DistanceMatrix(taxa, ((upper + upper.T) / 10**6).tolist())


def _topology(dice: Dice, names: Sequence[str], shape: Shape, contracted: float) -> RootedTree:
    joins = species_tree(dice, len(names), shape, [0])
    return parse_rooted_tree(gene_on(dice, joins, names, Damage(contracted=contracted)))

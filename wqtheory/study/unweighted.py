"""QDC (Rhodes 2019), the baseline of Section 6: the quartets without their weights."""

from collections.abc import Iterable
from itertools import product

import numpy as np

from wqtheory.builders import neighbor_joining
from wqtheory.formats.trees.objects import (
    TreeLike,
)
from wqtheory.inference import build_tree, dominant_quartets
from wqtheory.inference.consensus import counted_quartets
from wqtheory.inference.dominant_fast import chosen_columns, dominant_blocks
from wqtheory.paper.methods import MethodLike
from wqtheory.paper.ties import require_seed
from wqtheory.study.edge_lengths import with_quartet_lengths
from wqtheory.values import DistanceMatrix, QuartetCounts, Tree
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import table_of


def qdc(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Tree:
    """Quartet Distance Consensus, with the arguments of `wqdc`. O(N^4) after the counting.

    The method gives the topology from the distances 2 q(x, y) + 2N - 4, where q counts the dominant
    quartets that separate x and y. Each length then comes from the quartets around its edge alone.

    >>> qdc(QuartetCounts("abcd", [(1, 4, 1)]))  # log 2
    <Tree (a:1,(b:1,d:1):0.693...,c:1);>
    """
    counts = counted_quartets(genes, conventions)
    tree = build_tree(unweighted_distances(counts, conventions, seed), method=method)
    return with_quartet_lengths(tree, counts, conventions)


def unweighted_distances_by_definition(
    counts: QuartetCounts, conventions: ConventionsLike, seed: int
) -> DistanceMatrix:
    quartets, n = dominant_quartets(counts, conventions=conventions, seed=seed), len(counts.taxa)
    return DistanceMatrix.from_function(
        counts.taxa, lambda x, y: 2 * sum(q.separates(x, y) for q in quartets) + 2 * n - 4
    )


def unweighted_distances(
    counts: QuartetCounts, conventions: ConventionsLike, seed: int
) -> DistanceMatrix:
    """The NumPy twin of the function above."""
    require_seed(seed)
    if table_of(counts).dtype == object:
        return unweighted_distances_by_definition(counts, conventions, seed)
    n = len(counts.taxa)
    separating = np.zeros((n, n), np.int64)
    for block in dominant_blocks(counts, as_conventions(conventions)):
        columns = chosen_columns(block, counts.taxa, seed)
        for column, cherries in enumerate([((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2))]):
            rows = (columns == column) & (block.weight > 0)
            for i, j in product(*cherries):
                np.add.at(separating, (block.taxa[i][rows], block.taxa[j][rows]), 1)
    distances = 2 * (separating + separating.T) + (2 * n - 4) * (1 - np.eye(n, dtype=np.int64))
    return DistanceMatrix(counts.taxa, distances.tolist())

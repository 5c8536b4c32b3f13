"""QDC (Rhodes 2019), the baseline of Section 6: the quartets without their weights."""

from collections.abc import Iterable

import numpy as np

from wqtheory.builders import neighbor_joining
from wqtheory.formats.trees.objects import (
    TreeLike,
)
from wqtheory.inference import build_tree, count_quartets, dominant_quartets
from wqtheory.inference.dominant import Weighed, weighed
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Work
from wqtheory.paper.methods import MethodLike
from wqtheory.study.edge_lengths import with_quartet_lengths
from wqtheory.values import DistanceMatrix, QuartetCounts, Tree
from wqtheory.values.conventions import ConventionsLike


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
    counts = (
        genes
        if isinstance(genes, QuartetCounts)
        else count_quartets(genes, conventions=conventions)
    )
    found = _unweighted(counts, conventions, seed)
    found.warn_of_unseen(conventions)
    tree = build_tree(_distances(found), method=method)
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
    return _distances(_unweighted(counts, conventions, seed))


def _unweighted(counts: QuartetCounts, conventions: ConventionsLike, seed: int) -> Weighed:
    return weighed(Tally(counts.taxa, 4, counts, None), conventions, seed, Work(), weighted=False)


def _distances(found: Weighed) -> DistanceMatrix:
    distances = 2 * found.sums.astype(np.int64) + 2 * len(found.taxa) - 4
    np.fill_diagonal(distances, 0)
    return DistanceMatrix(found.taxa, distances.tolist())

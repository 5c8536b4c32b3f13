"""Neighbor Joining, in the form of Studier and Keppler (1988)."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations

import numpy as np

from wqtheory.builders.whole_numbers import DOUBT, in_floats, in_original_units, in_whole_units
from wqtheory.values import DistanceMatrix, Tree

_FEW_NODES = 16  # whose pairs are sooner tried than shortlisted


def neighbor_joining(distances: DistanceMatrix) -> Tree:
    """Join the two of the r nodes that minimise (r - 2) d(i, j) - R(i) - R(j), until two are left.

    R(i) is the sum of the distances from i. The cost is O(N^3).

    >>> from wqtheory import parse_tree, path_distances
    >>> neighbor_joining(path_distances(parse_tree("((a:1,b:5):2,c:1,d:7);")))
    <Tree (a:1,b:5,(c:1,d:7):2);>
    """
    matrix, scale = in_whole_units(distances)
    return in_original_units(Tree, distances, joined_edges(matrix), scale)


def joined_edges(matrix: list[list[int]]) -> dict[int, Fraction]:
    """The edges of the binary tree, each as the mask of the taxa below it."""
    # A parent takes over the row of its first child. `rows` lists those in use, the oldest first.
    d, rows = [row.copy() for row in matrix], list(range(len(matrix)))
    mask, sums = [1 << i for i in rows], [sum(row) for row in d]
    rough = _Rough(d) if len(d) > _FEW_NODES else None
    edges = {}
    while (r := len(rows)) > 2:
        pairs = rough.shortlist(rows, sums) if rough and r > _FEW_NODES else combinations(rows, 2)
        *_, i, j = min(
            ((r - 2) * d[i][j] - sums[i] - sums[j], mask[i], mask[j], i, j) for i, j in pairs
        )
        edges[mask[i]] = Fraction((r - 2) * d[i][j] + sums[i] - sums[j], 2 * (r - 2))
        edges[mask[j]] = d[i][j] - edges[mask[i]]
        rows.remove(i)
        rows.remove(j)
        for k in rows:
            to_parent = (d[i][k] + d[j][k] - d[i][j]) // 2
            sums[k] -= to_parent + d[i][j]
            d[i][k] = d[k][i] = to_parent
        mask[i], sums[i] = mask[i] | mask[j], sum(d[i][k] for k in rows)
        if rough:
            rough.replace(i, rows, d[i])
        rows.append(i)
    if len(rows) == 2:
        edges[mask[rows[0]]] = Fraction(d[rows[0]][rows[1]])
    return edges


class _Rough:
    """Working state: the distances as floats, which rule out all but the best few pairs."""

    def __init__(self, d: list[list[int]]) -> None:
        self.d, self.unit = in_floats(d)

    def replace(self, i: int, others: list[int], row: list[int]) -> None:
        self.d[i, others] = self.d[others, i] = [row[k] / self.unit for k in others]

    def shortlist(self, rows: list[int], sums: list[int]) -> Iterable[tuple[int, int]]:
        """Each float is rounded once from its exact value, so errors do not pile up."""
        kept, r = np.array(rows), len(rows)
        d, rough_sums = (
            self.d.take(kept, 0).take(kept, 1),
            np.array([sums[i] / self.unit for i in rows]),
        )
        doubt = DOUBT * r * max(1, d.max(), -d.min())
        criterion = (r - 2) * d - rough_sums - rough_sums[:, None]
        np.fill_diagonal(criterion, np.inf)
        i, j = np.divmod(np.flatnonzero(criterion <= criterion.min() + doubt), r)
        return zip(kept[i[i < j]].tolist(), kept[j[i < j]].tolist(), strict=True)

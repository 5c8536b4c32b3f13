"""UPGMA."""

from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import combinations

from wqtheory.builders.whole_numbers import in_original_units, in_whole_units
from wqtheory.values import DistanceMatrix, RootedTree


def upgma(distances: DistanceMatrix) -> RootedTree:
    """Join the two clusters with the least mean distance, at half that height, until one is left.

    The mean is over all pairs of their taxa. The cost is O(N^2 log N).

    >>> upgma(DistanceMatrix("abc", [[0, 2, 5], [2, 0, 7], [5, 7, 0]]))
    <RootedTree ((a:1,b:1):2,c:3);>
    """
    matrix, scale = in_whole_units(distances, halvings=0)
    # Clusters are numbered by age. sums[j][i], for i < j, is over all the pairs of their taxa.
    n, sums = len(matrix), {j: dict(enumerate(row[:j])) for j, row in enumerate(matrix)}
    mask, height, edges = [1 << i for i in range(n)], [Fraction(0)] * n, dict[int, Fraction]()

    def pairs_of_taxa(i: int, j: int) -> int:
        return mask[i].bit_count() * mask[j].bit_count()

    # Two means that differ, differ by over 1 / N^4. So whole numbers order them, ties and all.
    nearest = [(sums[j][i] * n**4, i, j) for i, j in combinations(range(n), 2)]
    heapify(nearest)
    while len(sums) > 1:
        _, i, j = heappop(nearest)
        if i not in sums or j not in sums:
            continue
        parent = len(mask)
        mask.append(mask[i] | mask[j])
        height.append(Fraction(sums[j][i], 2 * pairs_of_taxa(i, j)))
        edges |= {mask[child]: height[parent] - height[child] for child in (i, j)}
        others = [k for k in sums if k not in (i, j)]
        sums[parent] = {k: sum(sums[max(k, x)][min(k, x)] for x in (i, j)) for k in others}
        del sums[i], sums[j]
        for k, summed in sums[parent].items():
            heappush(nearest, (summed * n**4 // pairs_of_taxa(k, parent), k, parent))
    return in_original_units(RootedTree, distances, edges, scale)

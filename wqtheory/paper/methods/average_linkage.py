"""UPGMA, the distance method for ultrametric trees that Remark 5.4 names."""

from fractions import Fraction
from itertools import combinations

from wqtheory.paper.methods.exact import exact_distances, rooted_tree
from wqtheory.values import DistanceMatrix, RootedTree


def upgma(distances: DistanceMatrix) -> RootedTree:
    """Join the two clusters with the least mean distance, at half that height, until one is left.

    The mean is over all pairs of their taxa. The cost is O(N^3).

    >>> upgma(DistanceMatrix("abc", [[0, 2, 5], [2, 0, 7], [5, 7, 0]]))
    <RootedTree ((a:1,b:1):2,c:3);>
    """
    d = exact_distances(distances)
    height = dict.fromkeys(d, Fraction(0))
    lengths = {}
    while len(d) > 1:
        # Choose the nearest pair. A tie goes to the clusters that were made first.
        i, j = min(combinations(d, 2), key=lambda pair: d[pair[0]][pair[1]])
        # Give lengths to the edges from i and j to their new parent.
        parent, others = i | j, [k for k in d if k not in (i, j)]
        height[parent] = d[i][j] / 2
        lengths[i] = height[parent] - height[i]
        lengths[j] = height[parent] - height[j]
        # Put the parent in their place.
        to_parent = {k: (len(i) * d[i][k] + len(j) * d[j][k]) / len(parent) for k in others}
        d = {k: d[k] | {parent: to_parent[k]} for k in others} | {parent: to_parent}
    return rooted_tree(lengths, distances)

"""Neighbor Joining, in the form of Studier and Keppler (1988)."""

from fractions import Fraction
from itertools import combinations

from wqtheory.paper.methods.exact import Cluster, exact_distances, unrooted_tree
from wqtheory.values import DistanceMatrix, Tree


def neighbor_joining(distances: DistanceMatrix) -> Tree:
    """Join the two of the r nodes that minimise (r - 2) d(i, j) - R(i) - R(j), until two are left.

    R(i) is the sum of the distances from the node i. The cost is O(N^3).

    >>> from wqtheory import path_distances
    >>> neighbor_joining(path_distances("((a:1,b:5):2,c:1,d:7);"))
    <Tree (a:1,b:5,(c:1,d:7):2);>
    """
    return unrooted_tree(joined_edges(distances), distances)


def joined_edges(distances: DistanceMatrix) -> dict[Cluster, Fraction]:
    """The length of each edge of the binary tree, those of length 0 included."""
    d = exact_distances(distances)
    lengths = {}
    while (r := len(d)) > 2:
        # Choose the pair. In a tie, each node is named by its alphabetically last taxon, and the
        # pair with the first names wins.
        sums = {i: sum(d[i].values()) for i in d}
        criterion = {(i, j): (r - 2) * d[i][j] - sums[i] - sums[j] for i, j in combinations(d, 2)}
        i, j = min(criterion, key=lambda pair: (criterion[pair], *map(max, pair)))
        # Give lengths to the edges from i and j to their new parent.
        lengths[i] = d[i][j] / 2 + (sums[i] - sums[j]) / Fraction(2 * (r - 2))
        lengths[j] = d[i][j] - lengths[i]
        # Put the parent in their place.
        parent, others = i | j, [k for k in d if k not in (i, j)]
        to_parent = {k: (d[i][k] + d[j][k] - d[i][j]) / 2 for k in others}
        d = {k: {m: d[k][m] for m in others} | {parent: to_parent[k]} for k in others}
        d[parent] = to_parent | {parent: Fraction(0)}
    if len(d) == 2:  # one edge joins the last two nodes
        i, j = d
        lengths[i] = d[i][j]
    return lengths

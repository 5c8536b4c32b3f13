"""The weighted quartets and rooted triples that a metric tree displays."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, product

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
    TreeLike,
    as_rooted_tree,
    as_tree,
)
from wqtheory.values import Number, Quartet, Split, Triple
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import total
from wqtheory.values.taxa import require_known


def quartets_across(edge: Split) -> Iterator[Quartet]:
    """The quartets Q with this edge in E(Q): those with a cherry on each side of it."""
    m, n = edge.sides
    for (a, b), (c, d) in product(combinations(m, 2), combinations(n, 2)):
        yield Quartet(a, b, c, d)


def weighted_quartets(tree: TreeLike) -> Mapping[Quartet, Number]:
    """The quartet on each four taxa, with the length of its internal edge. O(N^5).

    Where that length is 0, the quartet is the unresolved one.

    >>> [f"{q}:{w}" for q, w in weighted_quartets("((a,b):2,c,d,e);").items()]
    ['a,b|c,d:2', 'a,b|c,e:2', 'a,b|d,e:2', 'a,c,d,e:0', 'b,c,d,e:0']
    """
    tree = as_tree(tree)
    path: defaultdict[Quartet, list[Number]] = defaultdict(list)
    for edge, length in tree.internal_lengths.items():
        for quartet in quartets_across(edge):
            path[quartet].append(length)
    resolved = {q.taxa: (q, w) for q, lengths in path.items() if (w := total(lengths)) != 0}
    return FrozenMap(
        resolved.get(four) or (Quartet(*four, resolved=False), 0)
        for four in combinations(tree.taxa, 4)
    )


def weighted_triples(tree: RootedTreeLike) -> Mapping[Triple, Number]:
    """The rooted triple on each three taxa, with the length of its internal edge. O(N^4).

    >>> [f"{t}:{w}" for t, w in weighted_triples("(((a,b):3,c):1,d);").items()]
    ['a,b|c:3', 'a,b|d:4', 'a,c|d:1', 'b,c|d:1']
    """
    tree = as_rooted_tree(tree)
    path: defaultdict[Triple, list[Number]] = defaultdict(list)
    for cluster, length in tree.internal_lengths.items():
        for (x, y), z in product(combinations(cluster, 2), set(tree.taxa) - cluster):
            path[Triple(x, y, z)].append(length)
    resolved = {t.taxa: (t, w) for t, lengths in path.items() if (w := total(lengths)) != 0}
    return FrozenMap(
        resolved.get(three) or (Triple(*three, resolved=False), 0)
        for three in combinations(tree.taxa, 3)
    )


def separating_quartet_count(tree: TreeLike, edge: Split, x: str, y: str) -> int:
    """N(e; x, y): the quartets that separate x and y and run through e, counted one by one.

    Lemma 4.1 says that this is (|A| - 1)(|B| - 1) for an edge A|B on the path from x to y.

    >>> from wqtheory import parse_tree
    >>> tree = parse_tree("((a,b,c),(d,e,f,g));")
    >>> separating_quartet_count(tree, Split("abc", "defg"), "a", "g")
    6
    """
    tree = as_tree(tree)
    require_known((x, y), tree.taxa)
    if edge not in tree.edges:
        raise WqtheoryError(f"the tree has no edge {edge}")
    return sum(quartet.separates(x, y) for quartet in quartets_across(edge))

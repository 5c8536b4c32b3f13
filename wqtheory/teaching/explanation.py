"""Theorem 4.2 or 3.1 for one pair of taxa: both sides, term by term."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isclose

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.metrization import (
    quartet_factor,
    quartet_metrization,
    shared_path_length,
    triple_factor,
    triple_metrization,
    weighted_quartets,
    weighted_triples,
)
from wqtheory.teaching.symbols import default_height, expression_text, with_symbols
from wqtheory.values import Number, Quartet, RootedTree, Split, Tree, Triple
from wqtheory.values.numbers import is_symbolic, total
from wqtheory.values.taxa import listed, quoted, require_known


@frozen
class PathEdge:
    """An internal edge of the path. `behind` is the taxa on the side where the path starts."""

    behind: frozenset[str]
    ahead: frozenset[str]
    factor: int
    length: Number


@frozen(repr=False)
class Explanation:
    """What `explain` found. Printed, it is the derivation.

    `weights` has the quartets that separate x and y, or the triples xy|z. `edges` runs from x to y,
    or from the root to MRCA(x, y). `height` is the M of Theorem 3.1, and None for Theorem 4.2.
    """

    tree: Tree | RootedTree
    x: str
    y: str
    weights: tuple[tuple[Quartet | Triple, Number], ...]
    edges: tuple[PathEdge, ...]
    height: Number | None
    distance_from_weights: Number
    distance_on_tree: Number

    def __str__(self) -> str:
        return "\n".join(_derivation(self))

    __repr__ = __str__


def explain(tree: TreeLike, x: str, y: str, *, height: Number | None = None) -> Explanation:
    """Theorem 4.2 worked through for x and y, or for a `RootedTree` Theorem 3.1, with M = `height`.

    Lengths may be SymPy symbols. An internal edge with no length gets a symbol: l1, l2, and so on.

    >>> from wqtheory import parse_tree
    >>> found = explain(parse_tree("((a,b),c,(d,e));"), "a", "e")
    >>> [f"{quartet}: {weight}" for quartet, weight in found.weights]
    ['a,b|c,e: l1', 'a,b|d,e: l1 + l2', 'a,c|d,e: l2']
    >>> found.distance_from_weights, found.distance_on_tree
    (2 + 2 l1 + 2 l2, 2 + 2 l1 + 2 l2)
    """
    tree = with_symbols(tree)
    require_known((x, y), tree.taxa)
    if x == y:
        raise WqtheoryError(f"the theorems are about two different taxa, not {x!r} twice")
    if isinstance(tree, RootedTree):
        return _theorem_3_1(tree, x, y, default_height(tree, height))
    if height is not None:
        raise WqtheoryError("the height M belongs to Theorem 3.1, which needs a rooted tree")
    return _theorem_4_2(tree, x, y)


def _theorem_4_2(tree: Tree, x: str, y: str) -> Explanation:
    weights = tuple(
        (quartet, weight)
        for two in combinations([z for z in tree.taxa if z not in (x, y)], 2)
        for quartet, weight in weighted_quartets(tree.restrict({x, y, *two})).items()
        if quartet.separates(x, y)
    )
    edges = [
        PathEdge(behind, split.taxa - behind, quartet_factor(split), length)
        for split, length in tree.internal_lengths.items()
        for behind in split.sides
        if x in behind and y not in behind
    ]
    remetrized = quartet_metrization(tree).lengths
    on_tree = total(length for split, length in remetrized.items() if split.separates(x, y))
    from_weights = 2 + total(weight for _, weight in weights)
    return Explanation(tree, x, y, weights, _in_order(edges), None, from_weights, on_tree)


def _theorem_3_1(tree: RootedTree, x: str, y: str, height: Number | None) -> Explanation:
    weights = tuple(
        (triple, weight)
        for z in tree.taxa
        if z not in (x, y)
        for triple, weight in weighted_triples(tree.restrict({x, y, z})).items()
        if triple == Triple(x, y, z)
    )
    edges = [
        PathEdge(frozenset(tree.taxa) - cluster, cluster, triple_factor(tree, cluster), length)
        for cluster, length in tree.internal_lengths.items()
        if {x, y} <= cluster
    ]
    remetrized = triple_metrization(tree, height=height)
    m = shared_path_length(remetrized, x, x) if height is None else height
    on_tree = total(length for c, length in remetrized.lengths.items() if (x in c) != (y in c))
    from_weights = 2 * (m - total(weight for _, weight in weights))
    return Explanation(tree, x, y, weights, _in_order(edges), m, from_weights, on_tree)


def _in_order(edges: Iterable[PathEdge]) -> tuple[PathEdge, ...]:
    return tuple(sorted(edges, key=lambda edge: len(edge.behind)))


def _derivation(found: Explanation) -> list[str]:
    x, y, count = quoted(found.x), quoted(found.y), len(found.weights)
    if found.height is None:
        theorem, formula = "4.2", "2 + the sum of the weights:"
        small = f"Quartets that separate {x} and {y}: {count}"
        path = f"Internal edges on the path from {x} to {y}: {len(found.edges)}"
        edges = [
            (Split(e.behind, e.ahead), f"({len(e.behind)}-1)({len(e.ahead)}-1) = {e.factor}")
            for e in found.edges
        ]
        rows = [[str(split), factor] for split, factor in edges]
    else:
        theorem, formula = "3.1", "2 (M - the sum of the weights):"
        small = f"Triples with the cherry {x},{y}: {count}"
        path = f"Internal edges from the root to MRCA({x}, {y}): {len(found.edges)}"
        rows = [
            [f"above {listed(e.ahead)}", f"{len(found.tree.taxa)}-{len(e.ahead)} = {e.factor}"]
            for e in found.edges
        ]
    for row, edge in zip(rows, found.edges, strict=True):
        row += map(expression_text, [edge.length, edge.factor * edge.length])
    weights = [[str(tree), expression_text(weight)] for tree, weight in found.weights]
    left, right = found.distance_from_weights, found.distance_on_tree
    totals = [
        [formula, expression_text(left)],
        [f"Distance from {x} to {y} on the remetrized tree:", expression_text(right)],
    ]
    height = [] if found.height is None or is_symbolic(found.height) else [found.height]
    return [
        f"Theorem {theorem} on {found.tree}",
        *(f"with M = {expression_text(m)}" for m in height),
        "",
        small,
        *_table(["quartet" if found.height is None else "triple", "weight"], weights),
        "",
        path,
        *_table(["edge", "factor", "length", "new length"], rows),
        "",
        *_aligned(totals),
        _verdict(left, right),
    ]


def _verdict(left: Number, right: Number) -> str:
    if expression_text(left - right) in ("0", "0.0"):
        return "The two are equal."
    if isinstance(left, float) and isinstance(right, float) and isclose(left, right):
        return "The two are equal, but for rounding."
    return f"The two differ by {expression_text(left - right)}; floats are rounded."


def _table(heading: list[str], rows: list[list[str]]) -> list[str]:
    return [f"  {line}" for line in _aligned([heading, *rows])] if rows else []


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]

"""All that the page knows. The library works on a tree with a symbol for each internal length.

So every weight and every new length comes out as a *form*: a coefficient for each symbol, and a
constant under the name "". The page only puts numbers into the forms, and adds.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from wqtheory.errors import LimitError, WqtheoryError
from wqtheory.metrization import (
    quartet_metrization,
    triple_metrization,
    weighted_quartets,
    weighted_triples,
)
from wqtheory.teaching.explanation import explain
from wqtheory.teaching.symbols import coefficients, symbol, with_symbols
from wqtheory.values import Number, RootedTree, Tree
from wqtheory.values.display.layout import Branch, branches
from wqtheory.values.display.lettering import length_label, printable, short_names
from wqtheory.values.display.unrooted import fixed_directions
from wqtheory.values.masks import first_index
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.tree_base import masked_edges

MOST_TAXA = 20

_LONGEST_NAME, _LARGEST = 14, 10**9


def page_model(tree: Tree | RootedTree, x: str, y: str, height: Number | None) -> dict[str, object]:
    if len(tree.taxa) > MOST_TAXA:
        raise LimitError(
            f"the page holds at most {MOST_TAXA} taxa, and this tree has {len(tree.taxa)}; "
            "the text and the picture have no such limit"
        )
    general = with_symbols(tree.topology())
    drawn, start = _branches(general), _starting_lengths(tree)
    explain(tree, x, y, height=height)  # it refuses unknown taxa, and a height that is too low
    if isinstance(general, RootedTree):
        remetrized = _branches(triple_metrization(general, height=symbol("M")))
    else:
        remetrized = _branches(quartet_metrization(general))
    terms = list(_terms(general))
    short = short_names(map(printable, tree.taxa), _LONGEST_NAME)
    return {
        "rooted": isinstance(tree, RootedTree),
        "taxa": [{"name": name, "short": short[name]} for name in map(printable, tree.taxa)],
        "chosen": [tree.taxa.index(x), tree.taxa.index(y)],
        "height": None if height is None else _plain(height, "the height"),
        "lengths": {str(b.length): start[b.mask] for b in drawn if b.name is None},
        "edges": list(_edges(drawn, remetrized)),
        "terms": [{"groups": groups, "weight": _form(w)} for groups, _, w in terms],
        "pairs": {
            f"{i},{j}": {
                "path": _path(drawn, i, j),
                "summed": _shared(drawn, i, j)
                if isinstance(tree, RootedTree)
                else _path(drawn, i, j)[1:-1],
                "terms": [k for k, (_, pairs, _) in enumerate(terms) if (i, j) in pairs],
            }
            for i, j in combinations(range(len(tree.taxa)), 2)
        },
    }


def _form(value: Number) -> dict[str, int]:
    return {name: int(x) for name, x in coefficients(value).items()}  # all are whole


def _branches(tree: Tree | RootedTree) -> list[Branch]:
    return branches(tree.taxa, dict(masked_edges(tree)), rooted=isinstance(tree, RootedTree))


def _starting_lengths(tree: Tree | RootedTree) -> dict[int, float]:
    return {
        b.mask: 1 if b.length is None else _plain(b.length, "an internal length")
        for b in _branches(tree)
        if b.name is None
    }


def _plain(value: Number, what: str) -> float:
    if is_symbolic(value) or not 0 <= value <= _LARGEST:
        shown = (
            length_label(value) if is_symbolic(value) or -1e300 < value < 1e300 else "one so large"
        )
        raise WqtheoryError(f"on the page {what} is a number from 0 to {_LARGEST:,}, not {shown}")
    return float(value)


def _edges(drawn: Sequence[Branch], remetrized: Sequence[Branch]) -> Iterator[dict[str, object]]:
    """Each edge after the one that leads to it. Taxa and edges are known by their places."""
    place, directions = {b.mask: i for i, b in enumerate(drawn)}, fixed_directions(drawn)
    for before, after in zip(drawn, remetrized, strict=True):
        mask = before.mask
        yield {
            "parent": place.get(before.parent),
            "taxon": None if before.name is None else first_index(mask),
            "symbol": str(before.length) if before.name is None else None,
            "beyond": [i for i in range(mask.bit_length()) if mask >> i & 1],
            "remetrized": _form(after.length or 0),
            "direction": [round(directions[mask].real, 5), round(directions[mask].imag, 5)],
            "rows": [before.parent_row, before.row],
        }


def _terms(
    tree: Tree | RootedTree,
) -> Iterator[tuple[list[list[int]], set[tuple[int, ...]], Number]]:
    """Each resolved quartet or triple: its two groups, the pairs whose sum has it, its weight."""
    place = tree.taxa.index
    if isinstance(tree, RootedTree):
        for triple, weight in weighted_triples(tree).items():
            if cherry := [*map(place, triple.cherry)]:
                third = [place(z) for z in triple.taxa if z not in triple.cherry]
                yield [cherry, third], {tuple(cherry)}, weight
    else:
        for quartet, weight in weighted_quartets(tree).items():
            pairs = (two for two in combinations(quartet.taxa, 2) if quartet.separates(*two))
            if groups := [[*map(place, cherry)] for cherry in quartet.cherries]:
                yield groups, {tuple(map(place, two)) for two in pairs}, weight


def _path(drawn: Sequence[Branch], i: int, j: int) -> list[int]:
    """The edges from the taxon i to the taxon j."""
    up, down = (
        [k for k, b in enumerate(drawn) if b.mask >> near & 1 and not b.mask >> far & 1]
        for near, far in ((i, j), (j, i))
    )
    return up[::-1] + down


def _shared(drawn: Sequence[Branch], i: int, j: int) -> list[int]:
    """The edges from the root to the most recent common ancestor of two taxa."""
    return [k for k, b in enumerate(drawn) if b.mask >> i & 1 and b.mask >> j & 1]

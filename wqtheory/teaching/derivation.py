"""The text of an `Explanation`: a table for each side of the theorem, and the two totals."""

from collections.abc import Callable, Iterable, Sequence
from math import isclose
from typing import TYPE_CHECKING, TypeAlias

from wqtheory.formats.trees.writing import labelled_newick
from wqtheory.teaching.symbols import expression_text
from wqtheory.values import Number, Quartet, Split, Triple
from wqtheory.values.numbers import total
from wqtheory.values.taxa import quoted

if TYPE_CHECKING:
    from wqtheory.teaching.explanation import Explanation, PathEdge

_MOST_ROWS = 60  # in the two tables together; the rest of the text takes at most 17 lines
_ROWS_IF_CUT = 24  # in each
_WIDEST_TREE, _WIDEST_SIDE = 200, 40  # a line that wraps many times also hides the totals


Spelling: TypeAlias = Callable[[str], str]  # how to write a taxon's name


def derivation(found: "Explanation", *, whole: bool, spell: Spelling = quoted) -> str:
    lines = _lines(found, spell, whole=whole)
    if not whole and lines != _lines(found, spell, whole=True):
        lines[-3:-3] = ["This is shortened. For all of it use --all, or to_text(whole=True).", ""]
    return "\n".join(lines)


def _lines(found: "Explanation", spell: Spelling, *, whole: bool) -> list[str]:
    tree = labelled_newick(found.tree, spell, exact=True)
    if not whole and len(tree) > _WIDEST_TREE:
        tree = f"a tree of {len(found.tree.taxa)} taxa"
    x, y = _listed([found.x], spell), _listed([found.y], spell)
    if found.height is None:
        heading, formula = [f"Theorem 4.2 on {tree}"], "2 + the sum of the weights:"
        kind, small = "quartet", f"Quartets that separate {x} and {y}"
        path = f"Internal edges on the path from {x} to {y}"
    else:
        heading = [f"Theorem 3.1 on {tree}", f"with the height {expression_text(found.height)}"]
        formula = "2 (the height - the sum of the weights):"
        kind, small = "triple", f"Triples with the cherry {x},{y}"
        path = f"Internal edges from the root to MRCA({x}, {y})"
    weights = [(["|".join(_listed(g, spell) for g in groups_of(s))], w) for s, w in found.weights]
    edges = [(_edge_cells(found, e, spell, whole=whole), e.factor * e.length) for e in found.edges]
    cut = not whole and len(weights) + len(edges) > _MOST_ROWS
    left, right = found.distance_from_weights, found.distance_on_tree
    totals = [
        [formula, expression_text(left)],
        [f"Distance from {x} to {y} on the remetrized tree:", expression_text(right)],
    ]
    return [
        *heading,
        "",
        f"{small}: {len(weights)}",
        *_table([kind, "weight"], weights, cut=cut),
        "",
        f"{path}: {len(edges)}",
        *_table(["edge", "factor", "length", "new length"], edges, cut=cut),
        "",
        *_aligned(totals),
        _verdict(left, right),
    ]


def groups_of(small: Quartet | Triple) -> Sequence[Sequence[str]]:
    """The taxa on either side of the bar."""
    if isinstance(small, Quartet):
        return small.cherries
    return small.cherry, [taxon for taxon in small.taxa if taxon not in small.cherry]


def _edge_cells(
    found: "Explanation", edge: "PathEdge", spell: Spelling, *, whole: bool
) -> list[str]:
    def side(taxa: frozenset[str]) -> str:
        if whole or len(taxa) <= 2 or len(_listed(taxa, spell)) <= _WIDEST_SIDE:
            return _listed(taxa, spell)
        return (
            f"{_listed([found.x if found.x in taxa else found.y], spell)} and {len(taxa) - 1} more"
        )

    behind, ahead = len(edge.behind), len(edge.ahead)
    if found.height is None:
        name = "|".join(map(side, Split(edge.behind, edge.ahead).sides))
        factor = f"({behind}-1)({ahead}-1)"
    else:
        name, factor = f"above {side(edge.ahead)}", f"{behind + ahead}-{ahead}"
    return [name, f"{factor} = {edge.factor}", expression_text(edge.length)]


def _listed(taxa: Iterable[str], spell: Spelling) -> str:
    # Newick needs no quotes for a bar, but here a bar divides a quartet.
    return ",".join(quoted(taxon) if "|" in taxon else spell(taxon) for taxon in sorted(taxa))


def _verdict(left: Number, right: Number) -> str:
    if expression_text(left - right) in ("0", "0.0"):
        return "The two are equal."
    if isinstance(left, float) and isinstance(right, float) and isclose(left, right):
        return "The two are equal, but for rounding."
    return f"The two differ by {expression_text(left - right)}; floats are rounded."


def _table(heading: list[str], rows: Sequence[tuple[list[str], Number]], *, cut: bool) -> list[str]:
    """Each row ends in a term of a sum. A table that is cut gives the sum of the terms it lacks."""
    kept = _ROWS_IF_CUT if cut and len(rows) > _ROWS_IF_CUT + 1 else len(rows)
    shown = [[*cells, expression_text(term)] for cells, term in rows[:kept]]
    lines = _aligned([heading, *shown]) if rows else []
    if rest := [term for _, term in rows[kept:]]:
        together = expression_text(total(rest))
        lines.append(f"and {len(rest)} more, whose {heading[-1]}s add up to {together}")
    return [f"  {line}" for line in lines]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]

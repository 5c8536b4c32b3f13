"""Where the nodes of a tree go in a drawing, from left to right and with one row for each taxon."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from attrs import frozen

from wqtheory.values.display.notation import drawn_from_top
from wqtheory.values.numbers import Number


@frozen
class Branch:
    """A node and the edge to its left. `start` and `end` run from 0 at the top node to 1."""

    mask: int
    parent: int
    name: str | None  # None: an inner node
    length: Number | None
    start: float
    end: float
    row: float
    parent_row: float


def branches(
    taxa: Sequence[str], edges: Mapping[int, Number | None], *, rooted: bool
) -> list[Branch]:
    """Each edge, in the order in which the Newick text opens them.

    An inner node lies between the rows of two of its subtrees. A negative length is drawn as 0,
    and a missing or symbolic one as the mean.
    """
    if len(taxa) == 1:
        return [Branch(1, 0, taxa[0], None, 0, 1, 0, 0)]
    children, lengths = drawn_from_top(taxa, edges, rooted=rooted)
    drawn = _drawn_lengths(lengths)
    top = next(reversed(children))
    depth, row, parent = {top: Fraction(0)}, {}, {}
    pending = [(top, 0)]
    while pending:
        node, first_row = pending.pop()
        below = children[node]
        upper_half = sum(child.bit_count() for child in below[: len(below) // 2])
        row[node] = first_row + upper_half - 0.5 if below else first_row
        first_row += node.bit_count()
        for child in reversed(below):
            first_row -= child.bit_count()
            depth[child], parent[child] = depth[node] + drawn[child], node
            pending.append((child, first_row))
    deepest = max(depth.values()) or 1
    return [
        Branch(
            node,
            parent[node],
            None if children[node] else taxa[node.bit_length() - 1],
            lengths[node],
            float(depth[parent[node]] / deepest),
            float(depth[node] / deepest),
            row[node],
            row[parent[node]],
        )
        for node in row
        if node != top
    ]


def _drawn_lengths(lengths: Mapping[int, Number | None]) -> dict[int, Fraction]:
    known = {
        node: max(Fraction(x), Fraction(0))
        for node, x in lengths.items()
        if isinstance(x, int | float | Fraction)
    }
    mean = Fraction(sum(known.values()), len(known) or 1) or Fraction(1)
    return {node: known.get(node, mean) for node in lengths}

"""Trees under titles, side by side on one sheet."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

from attrs import field, frozen

from wqtheory.errors import WqtheoryError
from wqtheory.teaching.canvas import MARGIN, Canvas, require_matplotlib
from wqtheory.values import RootedTree, Split, Tree
from wqtheory.values.display.drawing import GREY, INK, Drawing, Label
from wqtheory.values.display.layout import branches
from wqtheory.values.display.lettering import wrapped
from wqtheory.values.display.tree_drawing import Style, tree_drawing
from wqtheory.values.masks import bits_of
from wqtheory.values.tree import Cluster
from wqtheory.values.tree_base import masked_edges

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

Edge: TypeAlias = Split | Cluster

_LINE, _GAP, _WIDEST = 15, 30, 950


@frozen
class Panel:
    """A tree under a title. An internal edge that `labels` lacks is labelled with its length."""

    tree: Tree | RootedTree
    title: str = ""
    labels: Mapping[Edge, str] = field(factory=dict)
    colours: Mapping[Edge, str] = field(factory=dict)
    names: Mapping[str, str] = field(factory=dict)
    bold: Collection[str] = ()
    size: float = 240
    scale_bar: bool = True


def plot_panels(
    panels: Sequence[Panel], *, columns: int = 2, notes: Iterable[tuple[str, str]] = ()
) -> "Picture":
    require_matplotlib()
    return plot_drawings(
        [(p.title, panel_drawing(p)) for p in panels], columns=columns, notes=notes
    )


def plot_drawings(
    titled: Sequence[tuple[str, Drawing]], *, columns: int, notes: Iterable[tuple[str, str]] = ()
) -> "Picture":
    """A grid of drawings, and below it the notes, each a text and its colour.

    Drawings that long names have made wide get fewer columns.
    """
    widest = max(_WIDEST, *(2 * drawing.corner.imag for _, drawing in titled))
    while sum(widths := _column_widths(titled, columns)) > widest and columns > 1:
        columns = 1 if len(titled) <= 3 else columns - 1
    words, placed, top = list[Label](), [], 0.0
    for start in range(0, len(titled), columns):
        row = titled[start : start + columns]
        titles = [wrapped(title, w, 11) for (title, _), w in zip(row, widths, strict=False)]
        heading = _LINE * max(map(len, titles)) + 8 * any(titles)
        height = max(drawing.corner.imag for _, drawing in row)
        for j, (lines, (_, drawing)) in enumerate(zip(titles, row, strict=True)):
            corner = complex(sum(widths[:j]) + j * _GAP, top)
            words += _paragraph(lines, corner, GREY)
            placed.append((drawing, corner + 1j * (heading + (height - drawing.corner.imag) / 2)))
        top += heading + height + _GAP
    width, top = sum(widths) + _GAP * (len(widths) - 1), top - _GAP
    for text, colour in notes:
        width = max(width, 340)
        lines = wrapped(text, width, 11)
        words += _paragraph(lines, 1j * (top + 10), colour)
        top += 6 + _LINE * len(lines)
    canvas, margin = Canvas(width + 2 * MARGIN, top + 2 * MARGIN), MARGIN * (1 + 1j)
    for word in words:
        canvas.label(word, margin)
    for drawing, corner in placed:
        canvas.paste(drawing, corner + margin)
    return canvas.picture


def _column_widths(titled: Sequence[tuple[str, Drawing]], columns: int) -> list[float]:
    return [
        max(max(drawing.corner.real, 230 if title else 0) for title, drawing in titled[j::columns])
        for j in range(min(columns, len(titled)))
    ]


def _paragraph(lines: Sequence[str], corner: complex, colour: str = INK) -> list[Label]:
    return [Label(corner + 1j * (6 + _LINE * i), line, 11, colour) for i, line in enumerate(lines)]


def panel_drawing(panel: Panel) -> Drawing:
    tree, rooted = panel.tree, isinstance(panel.tree, RootedTree)
    drawn = branches(tree.taxa, dict(masked_edges(tree)), rooted=rooted)
    bit, known = bits_of(tree.taxa), {branch.mask for branch in drawn}

    def masks(edge: Edge) -> set[int]:
        """A split of a rooted tree is two edges if the root lies on it."""
        sides = edge.sides if isinstance(edge, Split) else [edge]
        if all(isinstance(side, frozenset) and side <= bit.keys() for side in sides):
            found = known & {sum(map(bit.__getitem__, side)) for side in sides}
            if found and (not isinstance(edge, Split) or len(edge.taxa) == len(bit)):
                return found
        raise WqtheoryError(f"{edge!r} is not one of the tree's edges")

    style = Style(
        size=panel.size,
        labels={mask: text for edge, text in panel.labels.items() for mask in masks(edge)},
        colours={mask: colour for edge, colour in panel.colours.items() for mask in masks(edge)},
        names=panel.names,
        bold=panel.bold,
        scale_bar=panel.scale_bar,
    )
    return tree_drawing(drawn, style, rooted=rooted)

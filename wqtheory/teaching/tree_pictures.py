"""Pictures of trees: one alone, and one beside its remetrization."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from attrs import field, frozen

from wqtheory.metrization import (
    quartet_factor,
    quartet_metrization,
    triple_factor,
    triple_metrization,
)
from wqtheory.teaching.canvas import BLUE, FAINT, GREY, MARGIN, ORANGE, TIMES, Canvas
from wqtheory.teaching.symbols import default_height, with_symbols
from wqtheory.values import Number, RootedTree, Split, Tree
from wqtheory.values.display.layout import Branch, branches, length_label, text_width
from wqtheory.values.masks import members
from wqtheory.values.tree import Cluster, require_kind
from wqtheory.values.tree_base import TreeBase, masked_edges

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

Edge = Split | Cluster

_ROW, _HEADING, _GAP = 19, 26, 26


@frozen
class Panel:
    """A tree under a title. An internal edge that `labels` lacks is labelled with its length."""

    tree: Tree | RootedTree
    title: str = ""
    labels: Mapping[Edge, str] = field(factory=dict)
    marked: Collection[Edge] = ()
    names: Mapping[str, str] = field(factory=dict)
    tree_width: float = 240


def plot_tree(tree: Tree | RootedTree, *, title: str = "") -> "Picture":
    """The tree to scale, with the length of each internal edge."""
    require_kind(tree, TreeBase)
    return plot_panels([Panel(tree, title, tree_width=360)])


def plot_remetrization(tree: Tree | RootedTree, *, height: Number | None = None) -> "Picture":
    """The tree beside its remetrization, each to its own scale, with the factors on the edges.

    A `RootedTree` gets the triple metrization, whose M is `height`.
    """
    tree = with_symbols(tree)
    factors: list[tuple[Edge, int, Number]]
    if isinstance(tree, RootedTree):
        factors = [(c, triple_factor(tree, c), x) for c, x in tree.internal_lengths.items()]
        after: Tree | RootedTree = triple_metrization(tree, height=default_height(tree, height))
    else:
        factors = [(s, quartet_factor(s), x) for s, x in tree.internal_lengths.items()]
        after = quartet_metrization(tree)
    labels = {edge: f"{factor} {TIMES} {length_label(x)}" for edge, factor, x in factors}
    return plot_panels([Panel(tree, "The tree"), Panel(after, "Remetrized", labels)])


def plot_panels(panels: Sequence[Panel], *, columns: int = 2) -> "Picture":
    rows = [panels[start : start + columns] for start in range(0, len(panels), columns)]
    width = max(map(_width, panels)) + _GAP
    heights = [max(map(_height, row)) + _GAP for row in rows]
    canvas = Canvas(len(rows[0]) * width - _GAP + 2 * MARGIN, sum(heights) - _GAP + 2 * MARGIN)
    for i, row in enumerate(rows):
        for j, panel in enumerate(row):
            _draw(canvas, panel, MARGIN + j * width, MARGIN + sum(heights[:i]))
    return canvas.picture


def _labelled(panel: Panel) -> list[tuple[Branch, Edge, str]]:
    tree, result = panel.tree, []
    for branch in branches(tree.taxa, dict(masked_edges(tree)), rooted=type(tree) is RootedTree):
        side = frozenset(members(branch.mask, tree.taxa))
        rest = set(tree.taxa) - side
        edge = Split(side, rest) if isinstance(tree, Tree) and rest else side
        label = panel.labels.get(edge, "" if branch.name else length_label(branch.length))
        result.append((branch, edge, label))
    return result


def _name_column(panel: Panel) -> float:
    """Where the names start: past the tree, and past every label that stands beside a node."""
    ends = [
        branch.end * panel.tree_width + text_width(label, 9)
        for branch, _, label in _labelled(panel)
        if not _fits(label, branch, panel)
    ]
    return max([panel.tree_width, *ends]) + 5


def _fits(label: str, branch: Branch, panel: Panel) -> bool:
    return text_width(label, 9) + 2 < (branch.end - branch.start) * panel.tree_width


def _width(panel: Panel) -> float:
    names = max(text_width(panel.names.get(name, name), 10) for name in panel.tree.taxa)
    return max(_name_column(panel) + names, text_width(panel.title, 11))


def _height(panel: Panel) -> float:
    return (_HEADING if panel.title else 0) + _ROW * (len(panel.tree.taxa) - 1)


def _draw(canvas: Canvas, panel: Panel, left: float, top: float) -> None:
    if panel.title:
        canvas.text(left, top, panel.title, size=11, colour=GREY)
        top += _HEADING
    column = left + _name_column(panel)
    lines, leaders, marked = [], [], []
    drawn = _labelled(panel)
    for branch, edge, label in drawn:
        start, end = (left + panel.tree_width * x for x in (branch.start, branch.end))
        y, parent_y = (top + _ROW * row for row in (branch.row, branch.parent_row))
        lines.append([(start, parent_y), (start, y), (end, y)])
        colour = ORANGE if edge in panel.marked else BLUE
        if edge in panel.marked:
            marked.append([(start, y), (end, y)])
        if branch.name:
            leaders.append([(end, y), (column - 5, y)])
            canvas.text(column, y, panel.names.get(branch.name, branch.name))
        if label and _fits(label, branch, panel):
            canvas.text((start + end) / 2, y - 8, label, size=9, colour=colour, align="center")
        elif label:
            canvas.text(end + 3, y, label, size=9, colour=colour)
    if isinstance(panel.tree, RootedTree):
        y = top + _ROW * drawn[0][0].parent_row
        lines.append([(left - 8, y), (left, y)])
    canvas.lines(leaders, FAINT, 0.8, dotted=True)
    canvas.lines(lines)
    canvas.lines(marked, ORANGE, 4)

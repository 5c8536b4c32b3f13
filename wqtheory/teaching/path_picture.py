"""The double count behind Theorems 4.2 and 3.1: weights in rows, edges in columns."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from attrs import frozen

from wqtheory.formats.trees.objects import TreeLike
from wqtheory.teaching.canvas import MARGIN, TIMES, Canvas, require_matplotlib
from wqtheory.teaching.derivation import groups_of
from wqtheory.teaching.explanation import Explanation, explain
from wqtheory.values import Number, Quartet, Triple
from wqtheory.values.display.drawing import COLOURS, FAINT, GREY, INK, Label
from wqtheory.values.display.lettering import (
    key_lines,
    length_label,
    short_names,
    text_width,
    wrapped,
)
from wqtheory.values.display.tree_drawing import LONGEST_NAME
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.taxa import quoted

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

_ROW, _MOST_ROWS, _MOST_NAMES = 15, 46, 3
_PATH_Y, _ROWS_Y = 118, 152
_LONGEST_IN_A_ROW, _WIDEST = 14, 620  # a row is labelled with four names, so they must be short


@frozen
class _Band:
    """Rows whose weight runs over the edges from `first` up to `stop`."""

    first: int
    stop: int
    height: float
    label: str
    weight: str


def plot_path(tree: TreeLike, x: str, y: str, *, height: Number | None = None) -> "Picture":
    """The path from x to y, and under it a bar for each quartet that separates them.

    A bar covers the edges that make up the quartet's weight, so an edge has as many bars under it
    as its factor. A `RootedTree` gets the path from the root to MRCA(x, y), and the triples xy|z.
    """
    require_matplotlib()
    return path_picture(explain(tree, x, y, height=height))


def path_picture(found: Explanation) -> "Picture":
    x, y, hanging = found.x, found.y, _hanging(found)
    labelled = len(found.weights) <= _MOST_ROWS
    shown = {x, y}.union(*(taxa for taxa in hanging if labelled or len(taxa) <= _MOST_NAMES))
    short = short_names(sorted(shown), _LONGEST_IN_A_ROW if labelled else LONGEST_NAME)
    bands = _bands(found, hanging, short)
    names = [_names(taxa, short) for taxa in hanging]
    lengths = [length_label(edge.length) for edge in found.edges]
    step = max(300 / max(len(lengths), 1), *(text_width(x, 10) + 8 for x in [*lengths, "0000"]))
    widest = max([0, *(text_width(name, 10) + 6 for column in names for name in column)])
    upright = widest > step and widest * len(lengths) > _WIDEST
    step = max(step, 13 * max(map(len, names)) + 4 if upright else widest)
    ends = (short[x], short[y])
    sides = [text_width(name, 13) + 46 for name in ends]
    sides = sides if found.height is None else [0, max(sides)]
    left = MARGIN + max([120, widest / 2, sides[0], *_widths(band.label for band in bands)])
    nodes = [left + step * i for i in range(len(hanging))]
    bottom = _ROWS_Y + sum(band.height for band in bands)
    title, moral = _captions(found, ends)
    width = max(
        nodes[-1] + max([sides[1], widest / 2, *_widths(band.weight for band in bands)]),
        MARGIN + max(text_width(title, 11), min(text_width(moral, 11), _WIDEST)),
    )
    footer = [(line, 11, INK) for line in wrapped(moral, width - MARGIN, 11)]
    footer += [(line, 9, GREY) for line in key_lines(short, width - MARGIN, 9)]
    headroom = max(widest - 40, 0) if upright else 0
    canvas = Canvas(width + MARGIN, headroom + bottom + 80 + 14 * len(footer), top=-headroom)
    canvas.text(MARGIN, MARGIN + 2 - headroom, title, size=11, colour=GREY)
    _draw_path(canvas, found, nodes, ends)
    for node, taxa, column in zip(nodes, hanging, names, strict=True):
        _draw_hanging(canvas, node, len(taxa), column, upright=upright)
    canvas.lines([[(node, _PATH_Y), (node, bottom)] for node in nodes], FAINT, 0.6, dotted=True)
    _draw_bands(canvas, bands, nodes)
    _draw_totals(canvas, found, nodes, bottom)
    for i, (line, size, colour) in enumerate(footer):
        canvas.text(MARGIN, bottom + 74 + 14 * i, line, size=size, colour=colour)
    return canvas.picture


def _hanging(found: Explanation) -> list[frozenset[str]]:
    """For each inner node of the path, the other taxa that join the path there."""
    others = frozenset(found.tree.taxa) - {found.x, found.y}
    behind = [frozenset[str](), *(edge.behind & others for edge in found.edges), others]
    return [after - before for before, after in pairwise(behind)]


def _bands(
    found: Explanation, hanging: Sequence[frozenset[str]], short: Mapping[str, str]
) -> list[_Band]:
    node = {taxon: i for i, taxa in enumerate(hanging) for taxon in taxa}
    runs = defaultdict(list)
    for small, weight in found.weights:
        # A triple has one other taxon, and its weight runs from there to the end of the path.
        first, stop, *_ = sorted([*(node[z] for z in small.taxa if z in node), len(hanging) - 1])
        runs[first, stop].append((small, weight))
    row = _ROW * min(1, _MOST_ROWS / max(len(found.weights), 1))
    if len(found.weights) > _MOST_ROWS:  # too thin for labels, so rows of one run merge
        return [_Band(*run, row * len(rows), "", "") for run, rows in sorted(runs.items())]
    return [
        _Band(*run, row, _written(small, short), length_label(weight))
        for run, rows in sorted(runs.items())
        for small, weight in rows
    ]


def _written(small: Quartet | Triple, short: Mapping[str, str]) -> str:
    groups = ([quoted(x) if short[x] == x else short[x] for x in g] for g in groups_of(small))
    return "|".join(map(",".join, groups))


def _names(taxa: frozenset[str], short: Mapping[str, str]) -> list[str]:
    return [short[x] for x in sorted(taxa)] if len(taxa) <= _MOST_NAMES else [f"{len(taxa)} taxa"]


def _widths(labels: Iterable[str]) -> list[float]:
    return [text_width(label, 10) + 12 for label in labels]


def _captions(found: Explanation, ends: tuple[str, str]) -> tuple[str, str]:
    (x, y), count = ends, len(found.weights)
    if found.height is None:
        title = f"Theorem 4.2: a row for each quartet that separates {x} and {y}, {count} in all"
        formula = "2 + all the bars"
    else:
        title = f"Theorem 3.1: a row for each triple with the cherry {x},{y}, {count} in all"
        formula = f"2 (the height {length_label(found.height)} - all the bars)"
    distance = found.distance_on_tree
    value = length_label(distance) if not is_symbolic(distance) or len(found.edges) < 7 else ""
    return title, " = ".join(filter(None, [formula, value, "the remetrized distance"]))


def _draw_path(
    canvas: Canvas, found: Explanation, nodes: Sequence[float], ends: tuple[str, str]
) -> None:
    y, start, end = _PATH_Y, nodes[0], nodes[-1]
    if found.height is None:
        canvas.lines([[(start - 36, y), (start, y)], [(end, y), (end + 36, y)]])
        canvas.text(start - 42, y, ends[0], size=12, align="right", bold=True)
        canvas.text(end + 42, y, ends[1], size=12, bold=True)
    else:
        canvas.text(start - 8, y, "root", size=12, align="right", colour=GREY)
        canvas.lines([[(end + 36, y - 9), (end, y), (end + 36, y + 9)]])
        canvas.text(end + 42, y - 9, ends[0], size=12, bold=True)
        canvas.text(end + 42, y + 9, ends[1], size=12, bold=True)
    for i, (edge, (a, b)) in enumerate(zip(found.edges, pairwise(nodes), strict=True)):
        canvas.lines([[(a, y), (b, y)]], _colour(i), 5)
        label = length_label(edge.length)
        canvas.text((a + b) / 2, y + 14, label, colour=_colour(i), align="center", bold=True)


def _draw_hanging(
    canvas: Canvas, x: float, count: int, names: Sequence[str], *, upright: bool
) -> None:
    top = _PATH_Y - 34
    if count:
        canvas.lines([[(x, _PATH_Y), (x, top)]])
    if count > 1:
        canvas.shape([(x, top + 20), (x - 11, top), (x + 11, top)], INK)
    for i, name in enumerate(reversed(names)):
        if upright:
            canvas.label(
                Label(complex(x + 13 * ((len(names) - 1) / 2 - i), top - 4), name, along=-1j)
            )
        else:
            canvas.text(x, top - 10 - 13 * i, name, align="center")


def _draw_bands(canvas: Canvas, bands: Sequence[_Band], nodes: Sequence[float]) -> None:
    y = float(_ROWS_Y)
    boxes = defaultdict(list)
    for band in bands:
        gap = 2 if band.label else 0
        for i in range(band.first, band.stop):
            boxes[_colour(i)].append((nodes[i], y + gap, nodes[i + 1], y + band.height - gap))
        if band.label:
            canvas.text(nodes[0] - 10, y + band.height / 2, band.label, align="right")
            canvas.text(nodes[-1] + 10, y + band.height / 2, band.weight, colour=GREY)
        y += band.height
    for colour, corners in boxes.items():
        canvas.boxes(corners, colour)


def _draw_totals(canvas: Canvas, found: Explanation, nodes: Sequence[float], y: float) -> None:
    canvas.lines([[(nodes[0], y + 6), (nodes[-1], y + 6)]], GREY, 0.8)
    if found.edges:
        canvas.text(nodes[0] - 10, y + 20, "bars under the edge", align="right", colour=GREY)
        source = "taxa not below it" if found.height is not None else "its factor"
        canvas.text(nodes[0] - 10, y + 40, source, align="right", colour=GREY)
    for i, (edge, (a, b)) in enumerate(zip(found.edges, pairwise(nodes), strict=True)):
        # The bars are counted one by one, and the factor comes from the split alone.
        bars = sum(
            len(edge.behind.intersection(small.taxa)) == len(small.taxa) - 2
            for small, _ in found.weights
        )
        canvas.text((a + b) / 2, y + 20, str(bars), colour=_colour(i), align="center", bold=True)
        m, n = len(edge.behind), len(edge.ahead)
        wordings = [f"({m}-1)({n}-1) = {edge.factor}", f"{m - 1}{TIMES}{n - 1}"]
        fitting = [w for w in wordings if found.height is None and text_width(w, 10) < b - a]
        factor = fitting[0] if fitting else str(edge.factor)
        canvas.text((a + b) / 2, y + 40, factor, colour=_colour(i), align="center")


def _colour(edge: int) -> str:
    return COLOURS[edge % len(COLOURS)]

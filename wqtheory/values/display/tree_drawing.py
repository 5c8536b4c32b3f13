"""A tree to scale: rooted from left to right, or unrooted with its branches spread all round."""

from cmath import phase, rect
from collections.abc import Collection, Mapping, Sequence
from math import floor, inf, log10

from attrs import evolve, field, frozen

from wqtheory.values.display.drawing import (
    BLUE,
    FAINT,
    GREY,
    INK,
    Drawing,
    Label,
    Stroke,
    cropped,
)
from wqtheory.values.display.layout import Branch
from wqtheory.values.display.lettering import key_lines, length_label, short_names
from wqtheory.values.display.placing import beside_their_edges, pushes_apart
from wqtheory.values.display.unrooted import (
    diameter,
    first_places,
    levelled,
    with_more_daylight,
)
from wqtheory.values.numbers import is_symbolic

LONGEST_NAME = 36
_ROW, _ROUNDS = 19, 8
_MOST_EDGES_TO_ENLARGE = 120
_MOST_LEVEL_NAMES = 12  # on a larger unrooted tree, a name runs on in the direction of its edge

_Lines = dict[int, tuple[complex, ...]]  # for each edge; the last two points are its length


@frozen(kw_only=True)
class Style:
    """What differs from the plain drawing. An edge is known by its mask.

    `size` is the length of the tree's longest path on the sheet. It grows with the number of taxa.
    """

    size: float = 300
    labels: Mapping[int, str] = field(factory=dict)  # in place of the lengths
    colours: Mapping[int, str] = field(factory=dict)  # of the edges that stand out
    names: Mapping[str, str] = field(factory=dict)  # in place of the taxa's own
    bold: Collection[str] = ()
    scale_bar: bool = True


def tree_drawing(branches: Sequence[Branch], style: Style, *, rooted: bool) -> Drawing:
    """The edges, the names, the internal lengths, a scale bar, and a key to shortened names.

    A tree that is too crowded for all its lengths is drawn larger, unless it is large already.
    """
    for zoom in (1, 1.3, 1.7) if len(branches) <= _MOST_EDGES_TO_ENLARGE else (1,):
        drawing, is_whole = _drawing(branches, evolve(style, size=zoom * style.size), rooted=rooted)
        if is_whole:
            break
    return drawing


def _drawing(branches: Sequence[Branch], style: Style, *, rooted: bool) -> tuple[Drawing, bool]:
    taxa = {b.mask: style.names.get(b.name, b.name) for b in branches if b.name is not None}
    short = short_names(sorted(taxa.values()), LONGEST_NAME)
    names = {
        b.mask: Label(0, short[taxa[b.mask]], bold=b.name in style.bold)
        for b in branches
        if b.name is not None
    }
    size = style.size * max(1, (len(taxa) / 24) ** 0.5 if rooted else (len(taxa) / 12) ** 0.75)
    scale = size if rooted else size / (diameter(branches) or 1)
    lines, words, strokes = (_in_rows if rooted else _all_round)(branches, scale, names)
    bar = _scale_bar(branches, scale) if style.scale_bar else None
    for branch in sorted(branches, key=lambda b: b.mask in style.colours):
        # Beside a scale bar, an edge that is not to scale must not pass for one that is.
        plain = FAINT if bar and not _is_measured(branch) else INK
        colour, width = (
            style.colours.get(branch.mask, plain),
            3.5 if branch.mask in style.colours else 1.2,
        )
        strokes.append(Stroke(lines[branch.mask], colour, width))
    wanted = [
        (
            Label(0, text, 9, style.colours.get(b.mask, BLUE), "center"),
            lines[b.mask][-2],
            lines[b.mask][-1],
        )
        for b in branches
        if (text := style.labels.get(b.mask, "" if b.name else length_label(b.length)))
    ]
    labels, pointers = beside_their_edges(wanted, strokes, words)
    drawing = cropped(strokes + pointers, words + labels)
    notes = key_lines(short, max(drawing.corner.real, 400), 8)
    if left_out := len(wanted) - len(labels):
        notes.insert(0, f"Lengths left out for want of room: {left_out}")
    return _with_footer(drawing, bar, notes), not left_out


def _in_rows(
    branches: Sequence[Branch], scale: float, names: Mapping[int, Label]
) -> tuple[_Lines, list[Label], list[Stroke]]:
    lines: _Lines = {}
    for b in branches:
        start, end, y = scale * b.start, scale * b.end, 1j * _ROW * b.row
        lines[b.mask] = (start + 1j * _ROW * b.parent_row, start + y, end + y)
    tips = [lines[leaf][-1] for leaf in names]
    words = [evolve(names[leaf], at=complex(scale + 5, lines[leaf][-1].imag)) for leaf in names]
    root = lines[branches[0].mask][0]
    leaders = [_leader(tip, complex(scale, tip.imag)) for tip in tips]
    return lines, words, [*leaders, Stroke((root - 8, root))]


def _all_round(
    branches: Sequence[Branch], scale: float, names: Mapping[int, Label]
) -> tuple[_Lines, list[Label], list[Stroke]]:
    """At first each name has room if it stands far enough out. Daylight then lets it come in."""
    leaves = [branch for branch in branches if branch.name is not None]
    widths = [abs(end - start) for start, end in (name.ends for name in names.values())]
    level = len(leaves) <= _MOST_LEVEL_NAMES * (2 if max(widths) < 11 else 1)

    def named(
        places: Mapping[int, complex], enough: Sequence[float]
    ) -> tuple[list[complex], list[Label], list[float]]:
        ways = [rect(1, phase(places[b.mask] - places[b.parent])) for b in leaves]
        near = [
            _name_at(names[b.mask], places[b.mask], way, level=level)
            for b, way in zip(leaves, ways, strict=True)
        ]
        edges = [Stroke((places[b.parent], places[b.mask])) for b in branches]
        return ways, near, pushes_apart(near, ways, edges, [inf] if level else enough)

    places, pushes = first_places(branches, scale), [inf]
    for _ in range(min(_ROUNDS, 1 + 1000 // len(leaves))):
        ways, _, pushes = named(places, pushes)
        outlines = {
            b.mask: [
                places[b.mask] + way * x for x in _outline(*((0, 12) if level else (push, width)))
            ]
            for b, way, push, width in zip(leaves, ways, pushes, widths, strict=True)
        }
        places = with_more_daylight(branches, places, outlines)
    places = levelled(branches, places)
    words, leaders = [], []
    for b, way, name, push in zip(leaves, *named(places, pushes), strict=True):
        words.append(evolve(name, at=name.at + push * way))
        leaders += [_leader(places[b.mask], places[b.mask] + (push + 2) * way)] if push > 4 else []
    return {b.mask: (places[b.parent], places[b.mask]) for b in branches}, words, leaders


def _outline(push: float, width: float) -> list[complex]:
    """The corners of a name, seen from the tip of an edge that points to the right."""
    start, end = push + 4, push + 8 + width
    return [push, start - 5.6j, end - 5.6j, end + 5.6j, start + 5.6j, push]


def _name_at(name: Label, tip: complex, way: complex, *, level: bool) -> Label:
    """The name just beyond the tip of an edge that points this way, and never upside down."""
    if level and abs(way.real) < 0.3:
        return evolve(name, at=tip + 9 * way, align="center")
    if way.real < 0:
        return evolve(name, at=tip + 6 * way, align="right", along=1 if level else -way)
    return evolve(name, at=tip + 6 * way, along=1 if level else way)


def _leader(start: complex, end: complex) -> Stroke:
    return Stroke((start, end), FAINT, 0.8, dotted=True)


def _is_measured(branch: Branch) -> bool:
    return branch.length is not None and not is_symbolic(branch.length)


def _scale_bar(branches: Sequence[Branch], scale: float) -> tuple[float, str] | None:
    """How long the bar is on the sheet, and the round length that it stands for."""
    longest = max(filter(_is_measured, branches), key=lambda b: b.end - b.start, default=None)
    if longest is None or longest.end == longest.start:
        return None
    per_point = float(longest.length or 0) / (scale * (longest.end - longest.start))
    if not 1e-305 < per_point < 1e305:
        return None
    power = 10.0 ** floor(log10(80 * per_point))
    length = max(k * power for k in (0.5, 1, 2, 5) if k * power <= 80 * per_point)
    return length / per_point, f"{length:g}"


def _with_footer(tree: Drawing, bar: tuple[float, str] | None, notes: Sequence[str]) -> Drawing:
    strokes, labels, at = list(tree.strokes), list(tree.labels), 1j * tree.corner.imag
    if bar:
        (span, text), at = bar, at + 14j
        strokes += [Stroke((at, at + span), GREY)]
        strokes += [Stroke((x - 3j, x + 3j), GREY) for x in (at, at + span)]
        labels.append(Label(at + span + 6, text, 9, GREY))
    for i, line in enumerate(notes):
        labels.append(Label(at + 18j + 11j * i, line, 8, GREY))
    return cropped(strokes, labels)

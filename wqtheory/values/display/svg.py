"""A tree as SVG, which is how Jupyter shows it. It needs no plotting library."""

from cmath import phase
from collections.abc import Sequence
from html import escape
from math import degrees

from wqtheory.values.display.drawing import Label, Stroke
from wqtheory.values.display.layout import Branch
from wqtheory.values.display.lettering import printable
from wqtheory.values.display.tree_drawing import Style, tree_drawing

MOST_TAXA = 500  # a larger tree is shown as text

_MARGIN, _PIXELS_PER_POINT = 10, 1.25


def tree_svg(branches: Sequence[Branch], *, rooted: bool) -> str:
    drawing = tree_drawing(branches, Style(size=260), rooted=rooted)
    width, height = (round(x + 2 * _MARGIN) for x in (drawing.corner.real, drawing.corner.imag))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * _PIXELS_PER_POINT:.0f}" '
        f'height="{height * _PIXELS_PER_POINT:.0f}" viewBox="0 0 {width} {height}" '
        'style="max-width:100%;height:auto" font-family="sans-serif">'
        '<rect width="100%" height="100%" fill="#fff"/>'  # for dark pages
        f'<g transform="translate({_MARGIN} {_MARGIN})" stroke-linecap="round">'
        f"{''.join(map(_line, drawing.strokes))}{''.join(map(_text, drawing.labels))}</g></svg>"
    )


def _line(stroke: Stroke) -> str:
    dots = ' stroke-dasharray="0.5 2.5"' if stroke.dotted else ""
    return (
        f'<polyline points="{" ".join(map(_point, stroke.points))}" fill="none" '
        f'stroke="{stroke.colour}" stroke-width="{stroke.width}"{dots}/>'
    )


def _text(label: Label) -> str:
    anchor = {"left": "start", "center": "middle", "right": "end"}[label.align]
    place = f"translate({_point(label.baseline)}) rotate({degrees(phase(label.along)):.1f})"
    return (
        f'<text transform="{place}" text-anchor="{anchor}" font-size="{label.size}" '
        f'fill="{label.colour}">{escape(printable(label.text))}</text>'
    )


def _point(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"

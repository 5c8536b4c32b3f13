"""A white sheet to draw on, measured in points from its top left corner."""

from cmath import phase
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from math import degrees
from typing import TYPE_CHECKING

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.values.display.drawing import INK, Align, Drawing, Label
from wqtheory.values.display.lettering import printable

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

MARGIN = 18
TIMES = "\N{MULTIPLICATION SIGN}"


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError:
        raise WqtheoryError(
            "pictures need Matplotlib, the extra 'plot'; install it with: pip install matplotlib"
        ) from None


def new_picture(width: float, height: float) -> "Picture":
    require_matplotlib()
    from wqtheory.teaching.figure import Picture

    return Picture(figsize=(width / 72, height / 72), facecolor="white")


class Canvas:
    """Working state: a picture in the making."""

    def __init__(self, width: float, height: float, *, top: float = 0) -> None:
        self.picture = new_picture(width, height)
        self.axes = self.picture.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(top + height, top))
        self.axes.set_axis_off()

    def lines(
        self,
        paths: Sequence[Sequence[tuple[float, float]]],
        colour: str = INK,
        width: float = 1.2,
        *,
        dotted: bool = False,
        rounded: bool = False,
    ) -> None:
        gap = (float("nan"), float("nan"))
        if points := [point for path in paths for point in (*path, gap)]:
            self.axes.plot(
                *zip(*points, strict=True),
                color=colour,
                linewidth=width,
                linestyle=":" if dotted else "-",
                solid_capstyle="round" if rounded else "butt",
                solid_joinstyle="miter",
                clip_on=False,
                snap=False,
            )

    def shape(self, corners: Sequence[tuple[float, float]], colour: str) -> None:
        self.axes.fill(*zip(*corners, strict=True), color=colour, linewidth=0, clip_on=False)

    def boxes(self, boxes: Sequence[tuple[float, float, float, float]], colour: str) -> None:
        """Rectangles by their left, top, right and bottom: one object, however many they are."""
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path

        corners = np.array([[(a, b), (c, b), (c, d), (a, d)] for a, b, c, d in boxes])
        outline = Path.make_compound_path_from_polys(corners)
        self.axes.add_artist(PathPatch(outline, color=colour, linewidth=0, snap=False))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        size: float = 10,
        colour: str = INK,
        align: Align = "left",
        bold: bool = False,
    ) -> None:
        """One line, centred on the height y."""
        self.label(Label(complex(x, y), text, size, colour, align, bold=bold))

    def label(self, label: Label, shift: complex = 0) -> None:
        """The text is never read as mathematics or as TeX."""
        at = label.baseline + shift
        self.axes.text(
            at.real,
            at.imag,
            printable(label.text),
            fontsize=label.size,
            color=label.colour,
            horizontalalignment=label.align,
            rotation=-degrees(phase(label.along)),
            rotation_mode="anchor",
            fontweight="bold" if label.bold else "normal",
            parse_math=False,
            usetex=False,
        )

    def paste(self, drawing: Drawing, corner: complex) -> None:
        for patch in drawing.patches:
            self.shape([((p + corner).real, (p + corner).imag) for p in patch.points], patch.colour)
        alike = defaultdict(list)
        for stroke in drawing.strokes:
            points = [((p + corner).real, (p + corner).imag) for p in stroke.points]
            alike[stroke.colour, stroke.width, stroke.dotted].append(points)
        for (colour, width, dotted), paths in alike.items():
            self.lines(paths, colour, width, dotted=dotted, rounded=True)
        for label in drawing.labels:
            self.label(label, corner)

"""A white sheet to draw on, measured in points from its top left corner."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Literal

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.values.display.layout import printable

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

INK, GREY, FAINT = "#1f2328", "#57606a", "#afb8c1"
# Colours that stay apart under the common kinds of colour blindness, and are legible on white.
BLUE, ORANGE, GREEN, PURPLE = COLOURS = ("#0b62a4", "#c85200", "#00805e", "#a3478f")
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

    def __init__(self, width: float, height: float) -> None:
        self.picture = new_picture(width, height)
        self.axes = self.picture.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        self.axes.set_axis_off()

    def lines(
        self,
        paths: Sequence[Sequence[tuple[float, float]]],
        colour: str = INK,
        width: float = 1.2,
        *,
        dotted: bool = False,
    ) -> None:
        gap = (float("nan"), float("nan"))
        if points := [point for path in paths for point in (*path, gap)]:
            self.axes.plot(
                *zip(*points, strict=True),
                color=colour,
                linewidth=width,
                linestyle=":" if dotted else "-",
                solid_capstyle="butt",
                solid_joinstyle="miter",
                clip_on=False,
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
        align: Literal["left", "center", "right"] = "left",
        bold: bool = False,
    ) -> None:
        """One line, centred on the height y. It is never read as mathematics or as TeX."""
        self.axes.text(
            x,
            y + 0.35 * size,
            printable(text),
            fontsize=size,
            color=colour,
            horizontalalignment=align,
            fontweight="bold" if bold else "normal",
            parse_math=False,
            usetex=False,
        )

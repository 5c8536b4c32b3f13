"""Lines and words on a sheet, for SVG or Matplotlib to show.

A point is a complex number: so many typographic points to the right, and so many down.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from attrs import evolve, frozen

from wqtheory.values.display.lettering import text_width

INK, GREY, FAINT = "#1f2328", "#57606a", "#afb8c1"
# Colours that stay apart under the common kinds of colour blindness, and are legible on white.
BLUE, ORANGE, GREEN, PURPLE = COLOURS = ("#0b62a4", "#c85200", "#00805e", "#a3478f")

Align: TypeAlias = Literal["left", "center", "right"]


@frozen
class Stroke:
    points: tuple[complex, ...]
    colour: str = INK
    width: float = 1.2
    dotted: bool = False


@frozen
class Patch:
    points: tuple[complex, ...]
    colour: str


@frozen
class Label:
    """One line of text. It reads in the direction `along`, and its middle runs through `at`."""

    at: complex
    text: str
    size: float = 10
    colour: str = INK
    align: Align = "left"
    along: complex = 1
    bold: bool = False

    @property
    def ends(self) -> tuple[complex, complex]:
        span = self.along * text_width(self.text, self.size) * (1.12 if self.bold else 1)
        start = self.at - span * {"left": 0, "center": 0.5, "right": 1}[self.align]
        return start, start + span

    @property
    def baseline(self) -> complex:
        return self.at + 0.35j * self.size * self.along


@frozen
class Drawing:
    """All of it lies between the origin and `corner`."""

    strokes: tuple[Stroke, ...]
    labels: tuple[Label, ...]
    patches: tuple[Patch, ...]
    corner: complex


def cropped(
    strokes: Sequence[Stroke], labels: Sequence[Label], patches: Sequence[Patch] = ()
) -> Drawing:
    """The same lines and words, moved up to the origin."""
    points = [point for stroke in strokes for point in stroke.points]
    points += [point for patch in patches for point in patch.points]
    points += [
        end + side * label.size * label.along
        for label in labels
        for end in label.ends
        for side in (-0.6j, 0.6j)
    ]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    origin = complex(min(xs), min(ys))
    return Drawing(
        tuple(evolve(s, points=tuple(point - origin for point in s.points)) for s in strokes),
        tuple(evolve(label, at=label.at - origin) for label in labels),
        tuple(evolve(p, points=tuple(point - origin for point in p.points)) for p in patches),
        complex(max(xs), max(ys)) - origin,
    )

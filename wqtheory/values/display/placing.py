"""Finding room for words among lines. Each thing on the sheet is a segment with a thickness."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from wqtheory.values.display.drawing import Label, Stroke

# Rows of a start, an end, and half the thickness (which is real).
Bars = NDArray[np.complex128]

_MOST_PUSHES = 45
# No pointer is level, or it would read as a minus sign.
_COMPASS = np.exp(1j * np.radians([x for x in range(0, 360, 15) if 30 <= x % 180 <= 150]))
_POINTER_LENGTHS = (7, 11, 16, 22, 30, 40, 52, 68, 90)
_CROSSING = 14  # a pointer that crosses a line is as bad as one that is so much longer


def pushes_apart(
    names: Sequence[Label],
    outward: Sequence[complex],
    strokes: Sequence[Stroke],
    enough: Sequence[float],
) -> list[float]:
    """How far each name must move outward to touch no line, no other name and no other's trail.

    No name moves further than is known to be `enough`.
    """
    words, lines, ways = _word_bars(names), _line_bars(strokes), np.array(outward)
    starts, pushes = np.array([name.at for name in names]), np.zeros(len(names))
    own = np.eye(len(names), dtype=bool)
    foreign = ~np.hstack([own, own, np.zeros((len(names), len(lines)), dtype=bool)])
    for _ in range(_MOST_PUSHES):
        moved = words + np.outer(pushes * ways, [1, 1, 0])
        trails = np.stack([starts, starts + pushes * ways, np.zeros_like(starts)], axis=-1)
        others = np.vstack([moved, trails, lines])
        i, j = np.nonzero(_may_touch(moved[:, None], others) & foreign)
        touching = np.isin(range(len(names)), i[_gaps(moved[i], others[j]) < 0])
        further = np.minimum(pushes + touching * (3 + pushes / 6), enough)
        if np.array_equal(further, pushes):
            break
        pushes = further
    return list(map(float, pushes))


def beside_their_edges(
    wanted: Iterable[tuple[Label, complex, complex]],
    strokes: Sequence[Stroke],
    names: Sequence[Label],
) -> tuple[list[Label], list[Stroke]]:
    """A place for the label of each edge, given with its two ends, and the pointers needed.

    A label stands free only where its own edge is clearly the nearest. Any other gets a pointer,
    and one that has no room near its edge is left out.
    """
    lines, words = _line_bars(strokes), _word_bars(names)
    edges = _line_bars(stroke for stroke in strokes if not stroke.dotted)
    labels, pointers, waiting = [], [], []
    for label, start, end in wanted:
        if (place := _free_place(label, start, end, edges, np.vstack([lines, words]))) is None:
            waiting.append((label, (start + end) / 2))
        else:
            labels.append(evolve(label, at=place))
            words = np.vstack([words, _word_bars(labels[-1:])])
    for label, middle in waiting:
        if (found := _pointed_place(label, middle, lines, words)) is None:
            continue
        place, tip = found
        labels.append(evolve(label, at=place))
        pointers += [
            Stroke((middle, tip), label.colour, 0.5),
            Stroke((middle, middle + 0.01), label.colour, 3),
        ]
        # Like a word, a pointer may not be crossed; but near its dot another pointer may start.
        clear = Stroke((middle + 5 * (tip - middle) / abs(tip - middle), tip))
        words = np.vstack([words, _word_bars(labels[-1:]), _line_bars([clear])])
    return labels, pointers


def _free_place(
    label: Label, start: complex, end: complex, edges: Bars, everything: Bars
) -> complex | None:
    if abs(end - start) < label.size:
        return None
    normal = 1j * (end - start) / abs(end - start)
    sides = np.tile([normal, -normal] if normal.imag < 0 else [-normal, normal], 3)
    feet = start + (end - start) * np.repeat([0.5, 0.35, 0.65], 2)
    width = abs(label.ends[1] - label.ends[0])
    places = feet + sides * (abs(normal.real) * width / 2 + 0.6 * label.size + 2.5)
    bars = _bars_at(label, places)
    centres = np.stack([places, places, np.zeros_like(places)], axis=-1)[:, None]
    own = _gaps(centres, np.array([[start, end, 0]]))
    unmistakable = (_gaps(centres, edges) < own + 1).sum(axis=1) <= 1
    free = (_gaps(bars[:, None], _near(bars, everything)) >= 0).all(axis=1)
    return next(map(complex, places[free & unmistakable]), None)


def _pointed_place(
    label: Label, middle: complex, lines: Bars, words: Bars
) -> tuple[complex, complex] | None:
    """The label's centre and the pointer's end, as near as can be and across as few lines."""
    width = abs(label.ends[1] - label.ends[0])
    steps = np.outer(_POINTER_LENGTHS, _COMPASS).ravel()
    tips, way = middle + steps, steps / abs(steps)
    places = tips + np.clip(2 * way.real, -1, 1) * width / 2 + 0.6j * label.size * way.imag
    bars = _bars_at(label, places)
    pointers = np.stack([middle + 3 * way, tips, np.full_like(tips, 0.3)], axis=-1)
    lines, words = (_near(np.vstack([bars, pointers]), x) for x in (lines, words))
    free = (_gaps(bars[:, None], np.vstack([lines, words])) >= 0.5).all(axis=1)
    free &= (_gaps(pointers[:, None], words) >= 0).all(axis=1)
    cost = abs(steps) + _CROSSING * (_gaps(pointers[:, None], lines) < 0).sum(axis=1)
    best = np.argmin(np.where(free, cost.round(6), np.inf))
    return (complex(places[best]), complex(tips[best])) if free.any() else None


def _word_bars(labels: Iterable[Label]) -> Bars:
    rows = []
    for label in labels:
        (start, end), inset = label.ends, 0.25 * label.size * label.along  # a bar's ends are round
        rows.append((start + inset, end - inset, 0.56 * label.size))
    return np.array(rows, dtype=complex).reshape(-1, 3)


def _line_bars(strokes: Iterable[Stroke]) -> Bars:
    rows = [(a, b, stroke.width / 2) for stroke in strokes for a, b in pairwise(stroke.points)]
    return np.array(rows, dtype=complex).reshape(-1, 3)


def _bars_at(label: Label, places: NDArray[np.complex128]) -> Bars:
    return _word_bars([evolve(label, at=0)]) + np.outer(places, [1, 1, 0])


def _near(bars: Bars, others: Bars) -> Bars:
    """Those of the others that one of the bars may touch."""
    centre = bars[:, :2].mean()
    around = np.array([centre, centre, abs(bars[:, :2] - centre).max() + bars[0, 2] + 1])
    return others[_gaps(around, others) < 0]


def _may_touch(a: Bars, b: Bars) -> NDArray[np.bool_]:
    """Whether the circles around two bars meet, which is quicker to find than their gap."""
    radius_a, radius_b = (abs(x[..., 1] - x[..., 0]) / 2 + x[..., 2].real for x in (a, b))
    apart = abs(a[..., :2].mean(axis=-1) - b[..., :2].mean(axis=-1))
    return np.asarray(apart < radius_a + radius_b, dtype=np.bool_)


def _gaps(a: Bars, b: Bars) -> NDArray[np.float64]:
    """The room between bars, which is negative where they overlap."""
    distances, crossing = [], np.array(True)
    for bar, other in ((a, b), (b, a)):
        span = bar[..., 1] - bar[..., 0] + 1e-9
        ends = [(other[..., k] - bar[..., 0]) / span for k in (0, 1)]  # the bar is now from 0 to 1
        distances += [abs(end - np.clip(end.real, 0, 1)) * abs(span) for end in ends]
        crossing = crossing & (ends[0].imag * ends[1].imag < -1e-12)
    return np.where(crossing, 0, np.min(distances, axis=0)) - (a[..., 2] + b[..., 2]).real

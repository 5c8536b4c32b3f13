"""The plots of a study. This module needs Matplotlib."""

from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING

from wqtheory.study import MeanScore
from wqtheory.study.estimators import PAPER_METHODS
from wqtheory.teaching.figure import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers can tell apart; the markers differ too.
_COLOURS = ("#D55E00", "#E69F00", "#0072B2", "#56B4E9", "#009E73", "#000000", "#CC79A7", "#777777")
_MARKERS = "os^vD*PXh"


def accuracy_figure(means: Sequence[MeanScore]) -> Picture:
    """Mean RF above and mean KF[2] below, with one standard error; a column for each scale."""
    scales = sorted({mean.scale for mean in means})
    present = {mean.method for mean in means}
    order = [*PAPER_METHODS, *sorted(present.difference(PAPER_METHODS))]
    styles = zip(order, cycle(_COLOURS), cycle(_MARKERS))  # a method keeps its look between plots
    figure = Picture(figsize=(max(6, 1 + 3 * len(scales)), 6), layout="constrained")
    axes = figure.subplots(2, len(scales), sharex="col", sharey="row", squeeze=False)
    legend = []
    for method, colour, marker in (style for style in styles if style[0] in present):
        legend += axes[0, 0].plot([], [], color=colour, marker=marker, label=method)
        for scale, (above, below) in zip(scales, axes.T, strict=True):
            line = [mean for mean in means if (mean.scale, mean.method) == (scale, method)]
            _curve(above, [(m.genes, m.rf, m.rf_error) for m in line], colour, marker)
            _curve(below, [(m.genes, m.kf2, m.kf2_error) for m in line], colour, marker)
    for scale, (above, below) in zip(scales, axes.T, strict=True):
        above.set_title(f"scale {scale:g}")
        below.set_xlabel("genes")
        _mark_sizes(below, sorted({mean.genes for mean in means if mean.scale == scale}))
    for panel, label in zip(axes[:, 0], ["mean normalised RF", "mean KF[2]"], strict=True):
        panel.set_ylabel(label)
        panel.set_ylim(bottom=0)
    for panel in axes.flat:
        panel.grid(axis="y", color="#dddddd")
        panel.spines[["top", "right"]].set_visible(False)
    figure.legend(handles=legend, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _curve(panel: "Axes", points: list[tuple[int, float, float]], colour: str, marker: str) -> None:
    if points:
        genes, values, errors = zip(*points, strict=True)
        panel.errorbar(genes, values, errors, color=colour, marker=marker, markersize=5, capsize=2)


def _mark_sizes(panel: "Axes", sizes: list[int]) -> None:
    if sizes[-1] > 20 * sizes[0]:
        panel.set_xscale("log")
    elif len(sizes) <= 6:
        panel.set_xticks(sizes)

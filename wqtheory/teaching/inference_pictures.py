"""Pictures for Section 5: what a finite sample does to a weight, and the steps of the recursion."""

from collections.abc import Iterable
from math import lgamma
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.inference import RecursionStep, coalescent_weight
from wqtheory.teaching.canvas import new_picture
from wqtheory.teaching.panels import Edge, Panel, plot_panels
from wqtheory.values.display.drawing import BLUE, FAINT, GREY, ORANGE

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

_MOST_GENES = 100_000


def plot_weights(*, genes: int = 100) -> "Picture":
    """The estimated weight against the dominant frequency, and against the true weight.

    The left half shows the estimates that this many genes can give. The right half shows where 90%
    of them fall: a long edge is estimated loosely, and a longer one not at all.
    """
    if not (isinstance(genes, Integral) and 2 <= genes <= _MOST_GENES):
        raise WqtheoryError(f"genes must be a whole number from 2 to {_MOST_GENES}, not {genes!r}")
    picture = new_picture(640, 290)
    left, right = picture.subplots(1, 2, sharey=True)
    picture.subplots_adjust(left=0.08, right=0.98, bottom=0.16, top=0.9, wspace=0.1)
    cap = coalescent_weight(genes, genes)
    true = np.linspace(0, cap + 2.5, 120)
    counts = range(genes, max(genes - 200, (genes - 1) // 3), -1)
    left.plot(1 - 2 / 3 * np.exp(-true), true, color=FAINT)
    left.plot(
        [count / genes for count in counts],
        [coalescent_weight(count, genes) for count in counts],
        ".",
        color=BLUE,
    )
    for count, label in [(genes, f"all {genes} agree"), (genes - 1, "one dissents")]:
        point = count / genes, coalescent_weight(count, genes)
        left.annotate(label, point, (-8, 3), textcoords="offset points", ha="right", color=BLUE)
    left.set(xlabel="frequency of the dominant quartet", ylabel="estimated weight")
    left.set(title=f"What {genes} genes can say", ylim=(0, true[-1]))
    low, high = weight_quantiles(true.tolist(), genes, [0.05, 0.95])
    right.fill_between(true, low, high, color=BLUE, alpha=0.35, linewidth=0, label="90% of samples")
    right.plot(true, true, color=GREY, linewidth=1, label="the truth")
    right.set(xlabel="true weight, in coalescent units", title="Long edges go wrong")
    right.legend(frameon=False, loc="lower right")
    right.text(0, cap + 0.15, f"never above log(4n/3) = {cap:.2f}", color=ORANGE)
    for axes in (left, right):
        axes.axhline(cap, color=ORANGE, linewidth=0.8, linestyle="--")
        axes.spines[["top", "right"]].set_visible(False)
    return picture


def weight_quantiles(weights: list[float], genes: int, levels: list[float]) -> list[list[float]]:
    """For each level and true weight, that quantile of the weight from the true quartet's count."""
    k = np.arange(genes + 1)
    log_factorial = np.array([lgamma(i + 1) for i in range(genes + 1)])
    log_ways = log_factorial[-1] - log_factorial - log_factorial[::-1]
    quantiles: list[list[float]] = [[] for _ in levels]
    for weight in weights:
        dissent = 2 / 3 * np.exp(-weight)
        chance = np.exp(log_ways + k * np.log1p(-dissent) + (genes - k) * np.log(dissent))
        for row, count in zip(quantiles, np.searchsorted(chance.cumsum(), levels), strict=True):
            row.append(coalescent_weight(int(count), genes) if 3 * count > genes else 0.0)
    return quantiles


def plot_recursion(steps: Iterable[RecursionStep]) -> "Picture":
    """The tree of each of the `recursion_steps`, with the edge that it kept.

    A composite taxon is in braces. Steps on three taxa, which estimate nothing, are left out.
    """
    given = list(steps) if isinstance(steps, Iterable) else []
    if not given or not all(isinstance(step, RecursionStep) for step in given):
        raise WqtheoryError("expected the steps that recursion_steps gives")
    pending = [("", {taxon: [taxon] for taxon in given[0].tree.taxa})]
    panels: list[Panel] = []
    for step in given:
        origin, groups = pending.pop() if pending else ("", {})
        if set(groups) != set(step.tree.taxa):
            raise WqtheoryError("expected the steps of one run of recursion_steps, in their order")
        if len(groups) > 3 or not panels:
            panels.append(_panel(step, groups, f"Step {len(panels) + 1}{origin}"))
        for side in step.split.sides if step.split else ():
            merged = {min(side): sorted(taxon for name in side for taxon in groups[name])}
            rest = {name: taxa for name, taxa in groups.items() if name not in side}
            pending.append((f", from step {len(panels)}", rest | merged))
    return plot_panels(panels, columns=2 if len(panels) <= 4 else 3)


def _panel(step: RecursionStep, groups: dict[str, list[str]], title: str) -> Panel:
    names = {name: _composite_name(taxa) for name, taxa in groups.items() if len(taxa) > 1}
    colours: dict[Edge, str] = {step.split: ORANGE} if step.split else {}
    outcome = "divide at the longest edge" if colours else "stop here"
    return Panel(step.tree, f"{title}: {outcome}", colours=colours, names=names, size=220)


def _composite_name(taxa: list[str]) -> str:
    short = sum(map(len, taxa)) + len(taxa) <= 14
    return "{" + (",".join(taxa) if short else f"{taxa[0]} and {len(taxa) - 1} more") + "}"

"""What differs, where, and by how much."""

from math import inf

from wqtheory.oracle.verdicts.candidates import AnyKindOfTree, some
from wqtheory.values import Number, Tree
from wqtheory.values.masks import members
from wqtheory.values.tree_base import masked_edges


def off_by(found: float, expected: float) -> str:
    return f"{found:.10g}, not {expected:.10g} (off by {abs(float(found) - float(expected)):.3g})"


def tree_difference(
    found: AnyKindOfTree, expected: AnyKindOfTree, tolerance: float, *, relative: float = 0
) -> str | None:
    """The worst difference between two trees on the same taxa, if any is over the tolerance.

    An edge that a tree lacks has length 0. An edge of `found` that has no length is not compared.
    An edge may be off by this `relative` part of its expected length as well.
    """
    ours, theirs = dict(masked_edges(expected)), dict(masked_edges(found))
    gaps = {
        edge: _gap(theirs.get(edge) or 0, ours.get(edge) or 0)
        for edge in sorted({*ours, *theirs})
        if theirs.get(edge, 0) is not None
    }
    wrong = [
        edge
        for edge, gap in gaps.items()
        if not gap - relative * abs(_float(ours.get(edge) or 0)) <= tolerance
    ]
    if not wrong:
        return None
    edge = max(wrong, key=lambda edge: (edge not in ours, edge not in theirs, gaps[edge]))
    side = members(edge, found.taxa)
    if isinstance(found, Tree) and 2 * len(side) >= len(found.taxa):
        side = sorted(set(found.taxa).difference(side))
    length, legal = _float(theirs.get(edge) or 0), _float(ours.get(edge) or 0)
    if edge not in ours:
        what = f"has length {length:.10g}, and should not be there"
    elif edge not in theirs:
        what = f"is missing, and should have length {legal:.10g}"
    else:
        what = f"has length {off_by(length, legal)}"
    others = f", the worst of {len(wrong)} edges that differ" if len(wrong) > 1 else ""
    return f"the edge to {some(side)} {what}{others}"


def _gap(found: Number, expected: Number) -> float:
    """Infinite if no float holds it. It is NaN between infinities, which is not close either."""
    try:
        return abs(float(found - expected))
    except OverflowError:
        return inf


def _float(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return inf if number > 0 else -inf

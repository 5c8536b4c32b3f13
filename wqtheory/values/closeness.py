"""Comparing lengths and distances to a tolerance."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import TypeVar

from wqtheory.errors import WqtheoryError
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import Number, is_symbolic
from wqtheory.values.taxa import listed

Key = TypeVar("Key")

TOLERANCE = 1e-6


def differing(
    first: Mapping[Key, Number | None], second: Mapping[Key, Number | None], tolerance: float
) -> Mapping[Key, tuple[Number | None, Number | None]]:
    """Each key whose two values are further apart than the tolerance. An absent value is 0."""
    if not (isinstance(tolerance, Real) and tolerance >= 0):
        raise WqtheoryError(f"the tolerance must be a number, 0 or more, not {tolerance!r}")
    pairs = {key: (first.get(key, 0), second.get(key, 0)) for key in (*first, *second)}
    return FrozenMap((key, xy) for key, xy in pairs.items() if not _is_close(*xy, tolerance))


def require_same_taxa(first: Sequence[str], second: Sequence[str]) -> None:
    if lone := set(first) ^ set(second):
        raise WqtheoryError(f"only one of the two trees has {listed(lone)}")


def _is_close(x: Number | None, y: Number | None, tolerance: float) -> bool:
    if x is None or y is None or is_symbolic(x) or is_symbolic(y):
        return x == y
    return -tolerance <= x - y <= tolerance

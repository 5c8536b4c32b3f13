"""Distances as whole numbers, on which Python is exact and nearly as fast as on floats."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values import DistanceMatrix
from wqtheory.values.tree import AnyTree, tree_from_masks

# Floats shortlist, and whole numbers decide. This is far more than the error of a sum of a few
# thousand floats that are at most 1.
DOUBT = 2.0**-36


def in_whole_units(
    distances: DistanceMatrix, halvings: int | None = None
) -> tuple[list[list[int]], int]:
    """The distances times a scale, and the scale. By default each can be halved N times."""
    if not isinstance(distances, DistanceMatrix):
        raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(distances)}")
    try:
        ratios = [[x.as_integer_ratio() for x in row] for row in distances.rows]
    except AttributeError:
        raise WqtheoryError(
            "building a tree compares distances, so they cannot be symbols"
        ) from None
    scale = lcm(*{denominator for row in ratios for _, denominator in row})
    scale <<= len(ratios) if halvings is None else halvings
    return [[p * (scale // q) for p, q in row] for row in ratios], scale


def in_floats(matrix: list[list[int]]) -> tuple[NDArray[np.float64], int]:
    """The matrix over its greatest entry, and that entry."""
    unit = max(1, max(map(max, matrix)), -min(map(min, matrix)))
    return np.array([[x / unit for x in row] for row in matrix]), unit


def in_original_units(
    kind: type[AnyTree], distances: DistanceMatrix, edges: Mapping[int, Fraction], scale: int
) -> AnyTree:
    """The tree with these edges, each a mask of taxa: in floats if the distances were floats."""
    number = float if isinstance(distances.rows[0][0], float) else Fraction
    lengths = [(mask, number(length / scale)) for mask, length in edges.items()]
    return tree_from_masks(kind, distances.taxa, lengths).contract_zero_edges()

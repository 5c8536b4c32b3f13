"""Every distance matrix that some way of breaking the ties gives."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from attrs import frozen

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.inference import Conventions, dominant_distances, dominant_triples
from wqtheory.inference.dominant_fast import Floats, chosen_columns, dominant_blocks
from wqtheory.metrization import triple_distances
from wqtheory.oracle.verdict import ROUNDING
from wqtheory.paper.dominant import resolved_counts, weight_on
from wqtheory.paper.ties import choose
from wqtheory.values import DistanceMatrix, Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.counts import table_of
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.quartet import quartets_on, triples_on
from wqtheory.values.subsets import Indices

# For each tie: 0 for the seed's choice, 1 for the other, or OPEN.
Choice: TypeAlias = tuple[float, ...]
OPEN = 0.5

# A linear function of a matrix D: the sum of c (u D v) over its terms (c, u, v).
Form: TypeAlias = Sequence[tuple[float, Floats, Floats]]


@frozen(eq=False)
class Family:
    """The matrix for one seed, and the ties. Switching a tie changes four distances, or two."""

    taxa: tuple[str, ...]
    base: Floats
    sets: Indices  # [tie]: its taxa
    columns: Indices  # [tie]: the seed's column of the count table, and the other one
    weights: Floats

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def slack(self) -> float:
        """Distances that differ by no more than this may be equal but for rounding."""
        return ROUNDING * float(np.abs(self.base).max())

    @property
    def is_flat(self) -> bool:
        """For quartets: no weight is positive, here or in any table with composite taxa."""
        return bool(self.base.max() <= 2)

    @cached_property
    def switches(self) -> tuple[Indices, Floats]:
        """[tie]: the cells of the flattened matrix that a switch changes, and by how much."""
        if self.sets.shape[1] == 4:  # a quartet adds its weight to every pair but its cherries
            cherries = np.array([[(0, 1), (2, 3)], [(0, 2), (1, 3)], [(0, 3), (1, 2)]])
            signs = [1, 1, -1, -1]
        else:  # a triple takes twice its weight off its cherry
            cherries, signs = np.array([[(0, 1)], [(0, 2)], [(1, 2)]]), [2, -2]
        places = cherries[self.columns].reshape(len(self), len(signs), 2)
        x, y = (np.take_along_axis(self.sets, places[..., i], axis=1) for i in (0, 1))
        return x * len(self.taxa) + y, np.outer(self.weights, signs)

    def usual_choices(self) -> list[Choice]:
        """The seed's, always the first of the tied columns, and always the last."""
        first = (self.columns[:, 0] > self.columns[:, 1]).astype(float)
        choices = [0 * first, first, 1 - first]
        return list(dict.fromkeys(tuple(choice.tolist()) for choice in choices))

    def chosen(self, choice: Choice) -> tuple[Quartet | Triple, ...]:
        trees_on = quartets_on if self.sets.shape[1] == 4 else triples_on
        return tuple(
            trees_on(*(self.taxa[i] for i in places))[columns[int(switched)]]
            for places, columns, switched in zip(self.sets, self.columns, choice, strict=True)
        )

    def box(self, choice: Choice) -> "Box":
        n, (cells, changes), amounts = len(self.taxa), self.switches, np.array(choice)

        def matrix(per_cell: Floats) -> Floats:
            upper = np.bincount(cells.ravel(), per_cell.ravel(), n * n).reshape(n, n)
            return np.asarray(upper + upper.T, dtype=np.float64)

        is_open = amounts == OPEN
        centre = self.base + matrix(changes * amounts[:, None])
        reach = matrix(np.abs(changes) * is_open[:, None] / 2)
        return Box(centre, reach, cells[is_open], changes[is_open] / 2, self.slack)


@frozen(eq=False)
class Box:
    """The matrices that agree with a choice: a centre, plus or minus half of each open switch."""

    centre: Floats
    reach: Floats  # how far each single distance can be from the centre
    cells: Indices
    half_changes: Floats
    slack: float

    @property
    def is_point(self) -> bool:
        return not len(self.cells)

    def span(self, form: Form) -> tuple[float, float]:
        """The least and the greatest value of a linear function on these matrices."""
        left = np.array([c * u for c, u, _ in form])
        coefficients = left.T @ np.array([v for _, _, v in form])
        value = float(np.vdot(coefficients, self.centre))
        if self.is_point:
            return value, value
        slopes = ((coefficients + coefficients.T).take(self.cells) * self.half_changes).sum(axis=1)
        radius = float(np.abs(slopes).sum())
        return value - radius, value + radius


def family_of_matrix(distances: DistanceMatrix) -> Family:
    """One matrix, and no ties of counts."""
    if not isinstance(distances, DistanceMatrix):
        raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(distances)}")
    if any(is_symbolic(x) for row in distances.rows for x in row):
        raise WqtheoryError("the oracle compares numbers, so they cannot be symbols")
    return _family(distances, np.empty((0, 6), np.intp), np.empty(0))


def family_of_counts(
    counts: QuartetCounts | TripleCounts, conventions: Conventions, seed: int
) -> Family:
    if isinstance(counts, QuartetCounts):
        distances = dominant_distances(counts, conventions=conventions, seed=seed)
    else:
        triples = dominant_triples(counts, conventions=conventions, seed=seed)
        distances = triple_distances(triples, taxa=counts.taxa)
    find = _ties_by_definition if table_of(counts).dtype == object else _ties
    ties, weights = find(counts, conventions, seed)
    width = 6 if isinstance(counts, QuartetCounts) else 5
    return _family(distances, np.array(ties, np.intp).reshape(-1, width), np.array(weights))


def _family(distances: DistanceMatrix, ties: Indices, weights: Floats) -> Family:
    heaviest_first = np.argsort(-weights, kind="stable")
    ties, weights = ties[heaviest_first], weights[heaviest_first]
    return Family(distances.taxa, distances.to_numpy(), ties[:, 2:], ties[:, :2], weights)


def _ties(
    counts: QuartetCounts | TripleCounts, conventions: Conventions, seed: int
) -> tuple[list[list[int]], list[float]]:
    """Each tie as the seed's column, the other column and the taxa; and the weights."""
    ties: list[list[int]] = []
    weights: list[float] = []
    for block in dominant_blocks(counts, conventions):
        tied, chosen = block.first != block.last, chosen_columns(block, counts.taxa, seed)
        arrays = [chosen, block.first + block.last - chosen, *block.taxa]
        ties += np.column_stack([array[tied] for array in arrays]).tolist()
        weights += block.weight[tied].tolist()
    return ties, weights


def _ties_by_definition(
    counts: QuartetCounts | TripleCounts, conventions: Conventions, seed: int
) -> tuple[list[list[int]], list[float]]:
    """`_ties` for counts that are fractions, which floats could not compare exactly."""
    ties, weights = [], []
    for taxa, row in counts.items():
        resolved = resolved_counts(row, conventions)
        best = [column for column, count in enumerate(resolved) if count == max(resolved)]
        if len(best) == 2:
            chosen = choose(best, seed, taxa)
            ties.append([chosen, sum(best) - chosen, *map(counts.taxa.index, taxa)])
            weights.append(weight_on(taxa, row, conventions))
    return ties, weights

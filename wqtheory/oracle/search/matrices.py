"""The *legal matrices*: the distances that the ways of breaking the ties of counts give.

A *tie* is a set of taxa with two dominant quartets, or triples. To *switch* it is to take the other
one. A *choice* says of each tie whether it is switched, or leaves it *open*, and a *box* is the set
of the matrices that agree with a choice. A box with no open tie is a *point*.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.text.limits import require_memory
from wqtheory.inference import Conventions
from wqtheory.inference.dominant import Floats as Floats
from wqtheory.inference.dominant import weighed
from wqtheory.inference.tally import Tally
from wqtheory.inference.work import Work
from wqtheory.oracle.verdict import ROUNDING
from wqtheory.values import DistanceMatrix, Quartet, Triple
from wqtheory.values.numbers import is_symbolic
from wqtheory.values.subsets import Indices

Choice: TypeAlias = Floats  # [tie]: 0 to leave it as it is, 1 to switch it, or OPEN
OPEN = 0.5

# A linear function of a matrix D: the sum of c (u D v) over its terms (c, u, v).
Form: TypeAlias = Sequence[tuple[float, Floats, Floats]]

_BYTES_OF_A_TIE = 400  # in the boxes, and as a quartet of the run

EPSILON = 2.0**-53  # the most that one operation on floats can be off, relative to its result
# Between these, no sum in the search overflows, and what underflows is far below the slack.
SMALLEST, LARGEST = 1e-280, 1e280

# For each column of a count table, the places in the sorted set of the taxa of each cherry.
CHERRIES = {
    4: np.array([[(0, 1), (2, 3)], [(0, 2), (1, 3)], [(0, 3), (1, 2)]]),
    3: np.array([[(0, 1)], [(0, 2)], [(1, 2)]]),
}


@frozen(eq=False)
class Linear:
    """A linear function on a box: its value at the centre, plus or minus each slope."""

    value: float
    slopes: Floats  # [open tie]: what is added if it is switched, and taken off if it is not

    @cached_property
    def radius(self) -> float:
        """The furthest that it gets from its value at the centre, rounded up."""
        return float(np.abs(self.slopes).sum()) * (1 + 2 * len(self.slopes) * EPSILON)

    @property
    def span(self) -> tuple[float, float]:
        """Its least and its greatest value."""
        radius = self.radius
        return self.value - radius, self.value + radius

    @cached_property
    def deviation(self) -> float:
        """Its standard deviation, if each open tie falls at random."""
        return float(np.linalg.norm(self.slopes))

    def __sub__(self, other: "Linear") -> "Linear":
        return Linear(self.value - other.value, self.slopes - other.slopes)


@frozen(eq=False)
class Box:
    """A centre, plus or minus half of what switching does, for each open tie."""

    centre: Floats
    reach: Floats  # how far each single distance can be from the centre
    cells: Indices  # [open tie]: the cells above the diagonal that it changes, counted row by row
    half_changes: Floats
    slack: float

    @property
    def is_point(self) -> bool:
        return not len(self.cells)

    @property
    def cost(self) -> float:
        """The steps of effort that testing one join takes."""
        return 1 + len(self.cells) / 4000

    @property
    def grain(self) -> float:
        """Numbers this close count as the same. Once for each taxon, it is well below the slack."""
        return self.slack / max(1000, 32 * len(self.centre)) or 1

    def linear(self, form: Form) -> Linear:
        left = np.array([c * u for c, u, _ in form])
        coefficients = left.T @ np.array([v for _, _, v in form])
        # Row by row, so that no sum has more terms than there are taxa.
        value = float(np.einsum("ij,ij->i", coefficients, self.centre).sum())
        if self.is_point:
            return Linear(value, np.empty(0))
        taken = (coefficients + coefficients.T).take(self.cells)
        return Linear(value, np.einsum("ij,ij->i", taken, self.half_changes))

    def span(self, form: Form) -> tuple[float, float]:
        return self.linear(form).span


@frozen(eq=False)
class LegalMatrices:
    """One legal matrix, and the ties. Switching a tie changes four distances, or two."""

    taxa: tuple[str, ...]
    base: Floats
    sets: Indices  # [tie]: its taxa
    columns: Indices  # [tie]: the column of the count table that `base` takes, and the other one
    weights: Floats
    slack: float  # the allowance for rounding, in the units of the distances
    settled: tuple[Quartet | Triple, ...] = ()  # the outcomes of the ties that a witness fixed

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def is_flat(self) -> bool:
        """For quartets: no weight is positive, here or in any table with composite taxa."""
        return bool(self.base.max() <= 2)

    @cached_property
    def switches(self) -> tuple[Indices, Floats]:
        """[tie]: the cells that a switch changes, and by how much."""
        size = self.sets.shape[1]
        # A quartet adds its weight to every pair but its cherries; a triple takes twice its off.
        signs = [1, 1, -1, -1] if size == 4 else [2, -2]
        places = CHERRIES[size][self.columns].reshape(len(self), len(signs), 2)
        x, y = (np.take_along_axis(self.sets, places[..., i], axis=1) for i in (0, 1))
        return x * len(self.taxa) + y, np.outer(self.weights, signs)

    def usual_choices(self) -> list[Choice]:
        """The seed's, always the first of the tied columns, and always the last."""
        first = (self.columns[:, 0] > self.columns[:, 1]).astype(float)
        return list({c.tobytes(): c for c in (0 * first, first, 1 - first)}.values())

    def starting_with(self, decided: Sequence[float]) -> Choice:
        """The choice that fixes the first ties so, and leaves the others open."""
        return np.concatenate([decided, np.full(len(self) - len(decided), OPEN)])

    def chosen(self, choice: Choice) -> tuple[Quartet | Triple, ...]:
        """The quartet or triple that wins each tie, but for those that the choice leaves open."""
        size, fixed = self.sets.shape[1], choice != OPEN
        columns = np.where(choice == 1, self.columns[:, 1], self.columns[:, 0])[fixed]
        order = np.array([[0, 1, 2, 3], [0, 2, 1, 3], [1, 2, 0, 3]])[columns, :size]
        kind = Quartet if size == 4 else Triple
        rows = np.array(self.taxa, object)[np.take_along_axis(self.sets[fixed], order, axis=1)]
        return (*self.settled, *(kind(*names) for names in rows.tolist()))

    def box(self, choice: Choice) -> Box:
        n, (cells, changes) = len(self.taxa), self.switches

        def matrix(per_cell: Floats) -> Floats:
            upper = np.bincount(cells.ravel(), per_cell.ravel(), n * n).reshape(n, n)
            return np.asarray(upper + upper.T, dtype=np.float64)

        is_open = choice == OPEN
        centre = self.base + matrix(changes * choice[:, None])
        reach = matrix(np.abs(changes) * is_open[:, None] / 2)
        return Box(centre, reach, cells[is_open], changes[is_open] / 2, self.slack)

    def narrowed(self, choice: Choice) -> "LegalMatrices":
        """Those that agree with the choice. Only the ties that it leaves open are still ties."""
        is_open: NDArray[np.bool_] = choice == OPEN
        return evolve(
            self,
            base=self.box(np.where(is_open, 0, choice)).centre,
            sets=self.sets[is_open],
            columns=self.columns[is_open],
            weights=self.weights[is_open],
            settled=self.chosen(choice),
        )


def as_point(proposed: Floats) -> Choice:
    """A choice that fixes every tie, whatever numbers were proposed."""
    return (proposed > OPEN).astype(np.float64)


def only_matrix(distances: DistanceMatrix) -> LegalMatrices:
    """One matrix, and no ties of counts."""
    no_ties = np.empty((0, 4), np.intp)
    return _with_slack(distances, no_ties, no_ties[:, :2], np.empty(0))


def legal_matrices(
    tally: Tally, conventions: Conventions, seed: int, work: Work | None = None
) -> LegalMatrices:
    """From one pass over the counts. The base is the matrix of the seed's run."""
    found = weighed(tally, conventions, seed, work or Work(), keep_ties=True)
    ties, limit = found.ties, (work or Work()).max_memory
    require_memory(_BYTES_OF_A_TIE * len(ties.weights), limit, f"{len(ties.weights):,} tied sets")
    heaviest_first = np.argsort(-ties.weights, kind="stable")
    sets, columns = (x[heaviest_first].astype(np.intp) for x in (ties.sets, ties.columns))
    return _with_slack(found.distances, sets, columns, ties.weights[heaviest_first])


def _with_slack(
    distances: DistanceMatrix, sets: Indices, columns: Indices, weights: Floats
) -> LegalMatrices:
    """The section "Rounding" of the proof derives this allowance."""
    base = _in_floats(distances)
    matrices = LegalMatrices(distances.taxa, base, sets, columns, weights, slack=0)
    cells, changes = matrices.switches
    moves = np.bincount(cells.ravel(), np.abs(changes).ravel(), base.size)
    largest = float((np.abs(base).ravel() + moves).max())
    terms = len(base) + int(np.bincount(cells.ravel(), minlength=1).max()) + 16
    return evolve(matrices, slack=largest * max(ROUNDING, 128 * terms * EPSILON))


def _in_floats(distances: DistanceMatrix) -> Floats:
    if not isinstance(distances, DistanceMatrix):
        raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(distances)}")
    if any(map(is_symbolic, {type(x): x for row in distances.rows for x in row}.values())):
        raise WqtheoryError("the oracle compares numbers, so they cannot be symbols")
    largest = max(max(max(row), -min(row)) for row in distances.rows)
    if largest and not SMALLEST <= largest <= LARGEST:
        raise WqtheoryError(
            f"the oracle computes in floats, so the largest distance must be between {SMALLEST:g} "
            f"and {LARGEST:g}; multiply the input and the candidate by a common factor"
        )
    return distances.to_numpy()

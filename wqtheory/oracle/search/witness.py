"""A *witness* is what a program shows of its run besides the tree. Here it is the distances.

A witness of quartets needs no search: it fixes its ties, by `LegalMatrices.narrowed`.
"""

from collections.abc import Iterator
from itertools import chain, product
from typing import TYPE_CHECKING

import numpy as np
from attrs import evolve, frozen

from wqtheory.oracle.search import highs
from wqtheory.oracle.search.cells import proposal_for
from wqtheory.oracle.search.certificates import is_certificate
from wqtheory.oracle.search.effort import FEW_TIES, Effort
from wqtheory.oracle.search.matrices import Box, Choice, Floats, LegalMatrices, as_point

if TYPE_CHECKING:
    from scipy.sparse import csr_array

MOST_TIES = 200_000  # for HiGHS


@frozen(eq=False)
class Witness:
    """Bounds on each distance of a matching run."""

    low: Floats
    high: Floats
    choice: Choice | None = None  # one that is known to be within them

    def excess(self, box: Box) -> Floats:
        """For each distance, how far the whole box is outside its bounds, if this is positive."""
        beyond = np.maximum(self.low - box.centre, box.centre - self.high)
        return beyond - box.reach - box.slack

    def allows(self, box: Box) -> bool:
        return bool((self.excess(box) <= 0).all())

    def cover(self, box: Box) -> Box:
        """A box with each matrix of this one that the witness allows. Each cell moves alone."""
        low = np.maximum(np.maximum(self.low, self.low.T) - box.slack, box.centre - box.reach)
        high = np.minimum(np.minimum(self.high, self.high.T) + box.slack, box.centre + box.reach)
        reach = np.where(box.reach > 0, np.abs(high - low) / 2, 0)
        cells = np.flatnonzero(np.triu(reach))[:, None]
        centre = np.where(box.reach > 0, (low + high) / 2, box.centre)
        return Box(centre, reach, cells, reach.take(cells), box.slack)

    def solved(self, matrices: LegalMatrices) -> "Witness":
        """With a choice that gives these distances, if one is found. With few ties, it is."""
        for choice in chain(matrices.usual_choices(), self._proposals(matrices)):
            if choice is not None and self.allows(matrices.box(as_point(choice))):
                return evolve(self, choice=as_point(choice))
        return self

    def _proposals(self, matrices: LegalMatrices) -> Iterator[Choice | None]:
        if len(matrices) <= FEW_TIES:
            yield from map(np.array, product([0.0, 1.0], repeat=len(matrices)))
        elif len(matrices) <= MOST_TIES:
            yield proposal_for(*self._conditions(matrices.box(matrices.starting_with(()))))

    def is_refuted(self, box: Box, effort: Effort) -> bool:
        """True only if no matrix of the box is within the bounds."""
        conditions = self._conditions(box)
        found = highs.multipliers(*conditions, effort)
        return found is not None and is_certificate(found, *conditions)

    def _conditions(self, box: Box) -> tuple["csr_array", Floats, Floats]:
        """One for each distance that an open tie changes: its slopes, and the room for them."""
        from scipy.sparse import csr_array

        cells, rows = np.unique(box.cells.ravel(), return_inverse=True)
        ties = np.repeat(np.arange(len(box.cells)), box.cells.shape[1])
        slopes = csr_array((box.half_changes.ravel(), (rows, ties)))
        low, high = ((bound - box.centre).take(cells) for bound in (self.low, self.high))
        return slopes, low - box.slack, high + box.slack

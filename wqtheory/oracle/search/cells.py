"""A proposal for the ties behind a witness's distances.

A distance is a sum of the weights of its ties, each with a sign. Where many ties share few weights,
HiGHS is slow to hit such sums. But a distance that is given to six decimals usually tells how the
signs of each weight add up, and on those whole numbers HiGHS is quick.
"""

from typing import TYPE_CHECKING

import numpy as np

from wqtheory.oracle.search import highs
from wqtheory.oracle.search.matrices import Choice, Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_MOST_SUMS = 100_000  # in each half of the weights of one distance
_MOST_IN_ALL = 30_000_000
_ODDS = 8  # a reading of a distance is dropped if its log-likelihood is this far behind


def proposal_for(slopes: "csr_array", low: Floats, high: Floats) -> Choice | None:
    """A choice for which `low <= slopes @ signs <= high` seems to hold."""
    from scipy.sparse import csr_array, vstack

    cells, left = [], _MOST_IN_ALL
    for i in np.argsort(np.diff(slopes.indptr), kind="stable"):
        span = slice(slopes.indptr[i], slopes.indptr[i + 1])
        _, first, kinds, counts = np.unique(
            np.round(np.abs(slopes.data[span]), 12), True, True, True
        )
        readings = None
        if counts.max() > 1 and left > 0:
            sizes = np.abs(slopes.data[span])[first]
            readings, work = _readings(sizes, counts.astype(float), low[i], high[i])
            left -= work
        cells.append((i, span, kinds, readings))

    # The distances are often exact to more digits than their bounds say.
    errors = [r[1].min() for *_, r in cells if r and len(r[1])]
    most_error = 4 * np.median(errors) + 1e-9 if errors else 0
    kept, rows, ties, signs, bounds = [], [], [], [], list[tuple[float, float]]()
    for i, span, kinds, readings in cells:
        if not readings or not len(readings[1]):
            kept.append(i)
            continue
        totals, error, surprise = readings
        surprise = surprise + 2 * _ODDS * (error > most_error)
        totals = totals[surprise <= surprise.min() + _ODDS]
        kept += [i] * (len(totals) > 1)
        rows += (len(bounds) + kinds).tolist()
        ties += slopes.indices[span].tolist()
        signs += np.sign(slopes.data[span]).tolist()
        bounds += zip(totals.min(axis=0), totals.max(axis=0), strict=True)
    whole = csr_array((signs, (rows, ties)), (len(bounds), slopes.shape[1]))
    least, most = np.reshape(bounds, (-1, 2)).T
    scale = 1e3 / float(abs(slopes).max())  # for HiGHS's own tolerance to be far below the bounds'
    return highs.switched(
        csr_array(vstack([whole, scale * slopes[kept]])),
        np.concatenate([least, scale * low[kept]]),
        np.concatenate([most, scale * high[kept]]),
    )


def _readings(
    sizes: Floats, counts: Floats, low: float, high: float
) -> tuple[tuple[Floats, Floats, Floats] | None, int]:
    """Each way for the signs of each size to add up, with its error and its surprise; and the work.

    The surprise is minus the log-likelihood. There are no readings if they are too many to list.
    """
    totals = [t[t**2 <= 25 * n] for n in counts for t in [np.arange(-n, n + 1, 2)]]
    halves: list[tuple[list[int], Floats]] = [([], np.zeros(1)), ([], np.zeros(1))]
    for kind in np.argsort(-counts, kind="stable").tolist():
        halves.sort(key=lambda half: len(half[1]))
        kinds, sums = halves[0]
        if len(sums) * len(totals[kind]) > _MOST_SUMS:
            return None, 2 * len(sums)
        halves[0] = [*kinds, kind], np.add.outer(sums, sizes[kind] * totals[kind]).ravel()
    (_, left), (_, right) = halves
    order = np.argsort(right)
    start, stop = (np.searchsorted(right[order], bound - left) for bound in (low, high))
    if (number := (stop - start).sum()) > _MOST_SUMS:
        return None, len(left) + len(right)
    i = np.repeat(np.arange(len(left)), stop - start)
    j = order[np.arange(number) + (stop - np.cumsum(stop - start))[i]]
    found = np.empty((number, len(counts)))
    for (kinds, _), places in zip(halves, (i, j), strict=True):
        for kind in reversed(kinds):
            places, place = np.divmod(places, len(totals[kind]))
            found[:, kind] = totals[kind][place]
    error = np.abs(left[i] + right[j] - (low + high) / 2)
    return (found, error, (found**2 / counts).sum(axis=1) / 2), len(left) + len(right)

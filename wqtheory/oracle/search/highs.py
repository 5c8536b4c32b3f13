"""The two questions that are put to HiGHS, through SciPy. No answer is trusted.

Both are about signs s, one for each open tie, and bounds `low <= slopes @ s <= high`.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import numpy as np

from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

MOST_PIVOTS = 20_000
MOST_NODES = 30


def multipliers(
    slopes: "Floats | csr_array", low: Floats, high: Floats, effort: Effort
) -> Floats | None:
    """A factor for each row, if the bounds seem to conflict even for signs between -1 and 1.

    They are the dual solution of the linear program that breaks the bounds as little as it can.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, diags_array, eye_array, hstack

    rows = csr_array(slopes)
    (m, ties), radii = rows.shape, abs(rows).sum(axis=1)
    effort.spend(20 + rows.nnz / 100)
    # HiGHS works to 1e-7, so each row is scaled for that to be far below any tolerance.
    scale = 1e4 / np.where(radii > 0, radii, 1e4)
    within = np.column_stack([np.maximum(low, -2 * radii), np.minimum(high, 2 * radii)])
    one = eye_array(m)
    result = linprog(  # type: ignore[call-overload]  # its stubs lack sparse arrays
        np.concatenate([np.zeros(ties + m), np.ones(2 * m)]),
        A_eq=hstack([diags_array(scale) @ rows, -one, one, -one]),
        b_eq=np.zeros(m),
        bounds=np.vstack([[(-1, 1)] * ties, within * scale[:, None], [(0, np.inf)] * (2 * m)]),
        method="highs-ds",
        options={"maxiter": MOST_PIVOTS, "presolve": False},
    )
    return result.eqlin.marginals * scale if result.success and result.fun > 0 else None


def switched(slopes: "csr_array", low: Floats, high: Floats) -> Floats | None:
    """For each tie, 1 for the sign + and 0 for -, such that the bounds seem to hold."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    ties, at_zero = slopes.shape[1], -slopes.sum(axis=1)
    rows = LinearConstraint(slopes, (low - at_zero) / 2, (high - at_zero) / 2)
    with _no_output():
        result = milp(
            np.zeros(ties),
            integrality=np.ones(ties, int),
            bounds=Bounds(0, 1),
            constraints=rows,
            options={"node_limit": MOST_NODES},
        )
    return None if result.x is None else np.rint(result.x) + 0.0  # the sum turns -0.0 into 0.0


@contextmanager
def _no_output() -> Iterator[None]:
    """Whatever its options, HiGHS's search for whole numbers at times calls C's `printf`."""
    from ctypes import CDLL

    def flush() -> None:
        with suppress(OSError, TypeError, AttributeError):  # a system with no such library
            CDLL(None).fflush(None)

    try:
        kept = os.dup(1)
    except OSError:  # there is no standard output
        yield
        return
    try:
        flush()
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        flush()
        os.dup2(kept, 1)
        os.close(kept)

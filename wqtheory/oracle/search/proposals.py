"""A *proposal* is a choice that seems to meet some conditions. It counts only once it is replayed.

To hit each length to a millionth is a subset-sum problem, on which branching is slow. But it is
also the search for a close vector in a lattice. Ties with the same slopes make one *unknown*: how
many of them are switched. A vector of the lattice holds the unknowns and the conditions' functions,
each divided by how far it may be from the middle of its bounds.
"""

from collections.abc import Iterable

import numpy as np

from wqtheory.oracle.search import lattice
from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.matrices import Choice, Floats
from wqtheory.values.subsets import Indices

MOST_UNKNOWNS = 900  # that the lattice moves; the others stay where they were first put
# The weight of a narrow condition in each attempt, in units of half its width. A length is often
# right to far more digits than the tolerance asks for, and the last attempts make use of that.
_SHARPNESS = (0.25, 0.5, 0.5, 1, 1, 4, 16, 128)
_MOST_REPAIRED = 25  # bounds that a point may break for single moves to be tried on it


def proposal(
    conditions: Iterable[Condition], ties: int, effort: Effort, attempt: int = 0
) -> Choice | None:
    """None proves nothing. Each attempt starts elsewhere, and moves more unknowns."""
    rng = np.random.default_rng(attempt)
    risky = [condition for condition in conditions if _is_risky(condition)]
    if not risky:
        return rng.integers(0, 2, ties).astype(float)
    # In these units each function has the standard deviation 1.
    deviations = np.array([[condition.function.deviation] for condition in risky])
    slopes = np.array([condition.function.slopes for condition in risky]) / deviations
    low, high = (np.array([condition.room for condition in risky]) / deviations).T
    effort.spend(10 + slopes.size / 2000)

    mixed = rng.uniform(1, 2, len(slopes)) @ slopes  # equal only for ties with the same slopes
    _, first, unknown_of, counts = np.unique(
        np.round(np.abs(mixed), 11), return_index=True, return_inverse=True, return_counts=True
    )
    signs = np.where(mixed < 0, -1, 1)
    search = _Search(2 * (slopes * signs)[:, first], counts.astype(float), low, high, rng, effort)
    try:
        with np.errstate(all="raise", under="ignore"):
            found = search.solution(1.1 + 0.3 * attempt)
    except (FloatingPointError, np.linalg.LinAlgError):  # floats cannot hold this lattice
        return None
    if found is None:
        return None
    shuffled = np.lexsort((rng.random(ties), unknown_of))
    place = np.argsort(shuffled) - (np.cumsum(counts) - counts)[unknown_of]
    return np.asarray((place < found[unknown_of]) == (signs > 0), dtype=np.float64)


def _is_risky(condition: Condition) -> bool:
    (low, high), deviation = condition.room, condition.function.deviation
    return deviation > condition.slack and condition.can_fail and max(low, -high) > -3 * deviation


class _Search:
    """Working state, for whole x from 0 to `counts` with `low <= a @ (x - counts / 2) <= high`."""

    def __init__(
        self,
        a: Floats,
        counts: Floats,
        low: Floats,
        high: Floats,
        rng: np.random.Generator,
        effort: Effort,
    ) -> None:
        self.a, self.counts, self.rng, self.effort = a, counts, rng, effort
        self.low, self.high = np.maximum(low, -1e3), np.minimum(high, 1e3)
        self.half = np.maximum(self.high - self.low, 1e-12) / 2
        self.is_narrow = self.half < 4
        # A condition that seldom fails has no weight until it does.
        self.weights = np.where(self.is_narrow, 1, 0.5 * (np.maximum(low, -high) > -1))
        self.unknown_weights = counts**-0.75
        self.moving: Indices = np.empty(0, np.intp)
        self.moves = np.eye(0)  # a basis of the changes to the moving unknowns
        # Further moves: a step of an unknown that is still, with the changes that nearly undo it.
        self.spare = self.moving, self.moves

    def solution(self, unknowns_for_a_bit: float) -> Floats | None:
        bits = np.log2(1 + 1 / self.half[self.is_narrow]).sum()  # that the unknowns must supply
        wanted = min(int(unknowns_for_a_bit * bits) + 30, MOST_UNKNOWNS)
        everything = len(self.counts) <= 1.3 * wanted
        self._set_moving(self._finest_first()[: None if everything else 3 * wanted // 4])
        x, sharpness = self._start(), list[float]()
        while (blunter := _SHARPNESS[0] / 4 ** (len(sharpness) + 1)) > self.half.min():
            sharpness.insert(0, blunter)
        for sharp in sharpness:  # a basis that is short for blunt conditions is a good start
            x = self._near(x, sharp, wanted // (4 * len(sharpness)), width=1)[0]
        for attempt, sharp in enumerate(_SHARPNESS):
            if sharp > 1 and len(self.counts) > 2 * wanted:
                break  # more digits help only where solutions are few
            options = self._near(x, sharp, wanted // 12, width=200)
            values = (options - self.counts / 2) @ self.a.T
            outside = np.maximum(np.maximum(-options, options - self.counts), 0)
            broken = (values < self.low) | (values > self.high)
            faults = outside.sum(axis=1) + broken.sum(axis=1)
            best = faults.argmin()
            x = np.asarray(options[best])
            if not faults[best]:
                return x
            if faults[best] <= _MOST_REPAIRED and (mended := self._repaired(x)) is not None:
                return mended
            if attempt >= 3 and faults[best] > 20 + len(self.a):
                break
            self.unknown_weights[outside[best] > 0] *= 1.5
            self.weights[broken[best]] = np.maximum(1.5 * self.weights[broken[best]], 0.5)
        return None

    def _finest_first(self) -> Indices:
        """The conditions take turns, each with the smallest unknown that it has a good share of."""
        a = np.abs(self.a / np.minimum(self.half, 1)[:, None])
        sizes = np.linalg.norm(a, axis=0)
        order = np.argsort(sizes / self.counts, kind="stable")
        has_share = (a > sizes / 20)[:, order]
        turns = np.where(has_share, has_share.cumsum(axis=1), len(sizes)).min(axis=0)
        return order[np.argsort(turns + self.rng.random(len(turns)))]

    def _aims(self, sharp: float) -> tuple[Floats, Floats]:
        """For each condition, the value to aim at, and the weight of missing it."""
        # A width near the standard deviation costs few unknowns, so it is sharp from the start.
        sharpness = np.where(self.half > 1 / 8, max(sharp, 0.7), sharp)
        weights = self.weights * np.where(self.is_narrow, sharpness / self.half, 1)
        margin = np.minimum(self.half, 0.4 / np.maximum(self.weights, 0.5))
        aims = np.clip(0, self.low + margin, self.high - margin)
        return np.where(self.is_narrow, self.low + self.half, aims), weights

    def _start(self) -> Floats:
        """Each unknown near its mean, given the aims and the larger unknowns before it."""
        aims, weights = self._aims(_SHARPNESS[0])
        a, missing = self.a * weights[:, None], aims * weights
        x, is_free = np.floor(self.counts / 2), np.ones(len(self.counts), bool)
        waiting = np.setdiff1d(np.arange(len(x)), self.moving)
        waiting = waiting[np.argsort(-np.linalg.norm(self.a[:, waiting], axis=0), kind="stable")]
        while len(waiting):
            now, waiting = np.split(waiting, [1 + len(waiting) // 6])
            self.effort.spend(1 + len(now) / 30 + a.size * len(a) / 2e6)
            spread = (a[:, is_free] * self.counts[is_free] / 4) @ a[:, is_free].T
            pulls = np.linalg.lstsq(spread + np.eye(len(a)), a[:, now])[0].T
            for k, pull, count in zip(now, pulls, self.counts[now].tolist(), strict=True):
                x[k] = min(max(round(count * (1 / 2 + pull @ missing / 4)), 0), count)
                missing -= a[:, k] * (x[k] - count / 2)
            is_free[now] = False
        return x

    def _near(self, x: Floats, sharp: float, more: int, width: int) -> Floats:
        """The `width` points that come nearest to the aims. Then `more` unknowns start to move."""
        aims, weights = self._aims(sharp)
        a, moving, own = self.a * weights[:, None], self.moving, self.unknown_weights[self.moving]
        basis = np.hstack([self.moves * own, self.moves @ a[:, moving].T])
        change, triangle = lattice.reduced(basis, 8 if width == 1 else 20, self.effort)
        self.moves, basis = change @ self.moves, change @ basis
        self.effort.spend(len(moving) * (0.2 + width * len(moving) / 200_000))

        axes = np.linalg.solve(triangle, basis)  # those in which the basis is the triangle
        off = x - self.counts / 2
        miss = np.concatenate([off[moving] * own, a @ off - aims * weights])
        steps = lattice.closest(triangle, axes @ miss, width) @ self.moves
        options = np.tile(x, (len(steps), 1))
        options[:, moving] += steps

        # The unknowns whose effect the moves imitate worst add most to what can be reached.
        still = self.rng.permutation(np.setdiff1d(np.arange(len(x)), moving))[:3000]
        self.spare = still[:0], self.moves[:0]
        if len(still):
            self.effort.spend(len(still) * len(moving) ** 2 / 500_000)
            effects = np.hstack([np.zeros((len(still), len(moving))), a[:, still].T])
            undoing = lattice.rounded_off(triangle, effects @ axes.T)
            left = np.linalg.norm(effects + undoing @ basis, axis=1)
            ranked = np.argsort(-left, kind="stable")
            worst, best = ranked[: max(more, 4)], ranked[max(more, 4) :][-1000:]
            self.spare = still[best], undoing[best] @ self.moves
            self._set_moving(still[worst], undoing[worst] @ self.moves)
        return options

    def _repaired(self, x: Floats) -> Floats | None:
        still, undoing = self.spare
        unknowns, size = np.concatenate([self.moving, still]), len(self.moving)
        moves = np.eye(len(unknowns))
        moves[:size, :size], moves[size:, : undoing.shape[1]] = self.moves, undoing
        unit = np.minimum(self.half, 1)  # of a condition, as 1 is of an unknown
        moves = np.hstack([moves, moves @ self.a[:, unknowns].T / unit])
        moves = moves[np.abs(moves).max(axis=1) <= 3]
        if not len(moves):
            return None
        self.effort.spend(30 + np.count_nonzero(moves) / 200)
        point = np.concatenate([x[unknowns], self.a @ (x - self.counts / 2) / unit])
        low = np.concatenate([np.zeros(len(unknowns)), self.low / unit])
        high = np.concatenate([self.counts[unknowns], self.high / unit])
        if (found := lattice.within(point, moves, low, high, steps=200)) is None:
            return None
        mended = x.copy()
        mended[unknowns] = found[: len(unknowns)]
        return mended

    def _set_moving(self, unknowns: Indices, undoing: Floats | float = 0) -> None:
        """Each new move is a step of one of these, with the old moves that undo it best."""
        moves = np.eye(len(self.moving) + len(unknowns))
        moves[: len(self.moving), : len(self.moving)] = self.moves
        moves[len(self.moving) :, : len(self.moving)] = undoing
        self.moving, self.moves = np.concatenate([self.moving, unknowns]), moves

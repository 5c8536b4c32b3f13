"""The orders of joins that a run with random ties most likely took, given the candidate.

The candidate shows which joins were made, but its lengths depend on their order too. An order is
likely if each of its joins often has the least criterion, and each of its lengths is often the
candidate's. Nothing here has to be right for a verdict to be.
"""

from collections.abc import Hashable, Iterator
from itertools import islice
from math import erfc, inf, log, pi, sqrt

from attrs import frozen

from wqtheory.oracle.search.conditions import Condition
from wqtheory.oracle.search.effort import Effort
from wqtheory.oracle.search.joins import Forest, JoinSearch, Pair
from wqtheory.oracle.search.sums import chance_of
from wqtheory.oracle.search.target import Target

_PAIRS = 8  # the joins from one forest that are tried, and the rivals that each is held against
# For each beam: its width, how many orders it proposes, and whether orders with the same narrow
# conditions count as one. They need not be possible together, so the last beam tells them apart.
_BEAMS = ((4, 1, True), (48, 8, True), (24, 6, False))
_ODDS = 12  # an order is dropped once its log-likelihood is this far behind


@frozen(eq=False)
class _Order:
    forest: Forest
    score: float = 0
    bonus: float = 0  # for lengths that are among few possible ones; it counts only at the end
    joins: tuple[tuple[Forest, Pair], ...] = ()
    narrow: frozenset[Hashable] = frozenset()

    def name(self, merges: bool) -> Hashable:
        return (self.forest, self.narrow) if merges else self.joins


class Orders:
    """Working state: the likelihoods that have been worked out for one target."""

    def __init__(self, search: JoinSearch, target: Target, effort: Effort) -> None:
        self.search, self.target, self.effort = search, target, effort
        self.steps: dict[Forest, list[tuple[Pair, float]]] = {}
        self.likelihoods: dict[Hashable, tuple[float, float]] = {}

    def conditions(self) -> Iterator[list[Condition]]:
        """Those of each likely order, the likeliest first."""
        tried: set[Hashable] = set()
        for width, most, merges in _BEAMS:
            fresh = (x for x in self._likely(width, merges) if x.name(merges) not in tried)
            for order in islice(fresh, most):
                tried |= {order.name(merges=True), order.name(merges=False)}
                self.effort.spend(2 * len(order.joins) * self.search.box.cost)
                yield [c for join in order.joins for c in self._conditions(*join) if c.can_fail]

    def _conditions(self, forest: Forest, pair: Pair) -> Iterator[Condition]:
        yield from self.search.length_conditions(forest, pair, self.target).values()
        yield from self._leads(forest)[pair]

    def _likely(self, width: int, merges: bool) -> list[_Order]:
        """The best orders, as far as a beam of this width finds them."""
        beam = [_Order(self.search.leaves)]
        while beam and beam[0].forest:
            longer = [(o, *step) for o in beam for step in self._steps(o.forest)]
            longer.sort(key=lambda step: -step[0].score - step[2])
            kept: dict[Hashable, _Order] = {}
            for order, pair, score in longer:
                scores = sorted((order.score for order in kept.values()), reverse=True)
                least = max([-inf, *(s - _ODDS for s in scores[:1]), *scores[width - 1 : width]])
                if order.score + score <= least:
                    break
                new = self._extended(order, pair, score)
                rival = kept.get(new.name(merges))
                if new.score > (rival.score if rival else -inf):
                    kept[new.name(merges)] = new
            beam = sorted(kept.values(), key=lambda order: -order.score)[:width]
        return sorted(beam, key=lambda order: -order.score - order.bonus)

    def _extended(self, order: _Order, pair: Pair, score: float) -> _Order:
        self.effort.spend(self.search.box.cost)
        lengths = self.search.length_conditions(order.forest, pair, self.target).values()
        bonus, narrow = order.bonus, order.narrow
        for condition in lengths:
            if not condition.can_hold:
                score = -inf
            elif condition.is_narrow:
                name = _name(condition)
                if name not in self.likelihoods:
                    self.likelihoods[name] = self._likelihood(condition)
                score += self.likelihoods[name][0]
                bonus, narrow = bonus + self.likelihoods[name][1], narrow | {name}
            else:
                score += _log_chance(condition)
        forest = self.search.after(order.forest, pair)
        joins = (*order.joins, (order.forest, pair))
        return _Order(forest, order.score + score, bonus, joins, narrow)

    def _likelihood(self, condition: Condition) -> tuple[float, float]:
        """Its logarithm, against a length at the peak of a normal law: up to 0, and beyond."""
        (low, high), deviation = condition.room, condition.function.deviation
        chance = chance_of(condition, self.effort)
        if chance is None:
            return -(((low + high) / 2 / deviation) ** 2) / 2, 0
        ratio = log(chance * deviation * sqrt(2 * pi) / (high - low)) if chance > 0 else -inf
        return min(ratio, 0), max(ratio, 0)

    def _steps(self, forest: Forest) -> list[tuple[Pair, float]]:
        """Each join, with the log-chance that it beats its rivals. The best stands for them all."""
        if forest not in self.steps:
            self.steps[forest] = [
                (pair, min(map(_log_chance, leads), default=0))
                for pair, leads in self._leads(forest).items()
            ]
        return self.steps[forest]

    def _leads(self, forest: Forest) -> dict[Pair, list[Condition]]:
        """For the best joins that the target admits: that no rival has a smaller criterion."""
        search, shortlist = self.search, self.search.shortlist(forest)
        if len(shortlist) == 1:
            (u, v), is_last = shortlist[0], search.is_last(forest)
            return {(u, v): []} if is_last or self.target.admits(u.mask | v.mask) else {}
        pairs = list(
            islice(((u, v) for u, v in shortlist if self.target.admits(u.mask | v.mask)), _PAIRS)
        )
        rivals = list(dict.fromkeys([*shortlist[:_PAIRS], *pairs]))
        self.effort.spend(len(rivals) * search.box.cost / 2)
        criteria, slack = search.criteria(forest, rivals), search.tie_slack(forest)
        return {
            pair: [Condition(criteria[pair] - criteria[x], -inf, 0, slack) for x in rivals]
            for pair in pairs
        }


def _name(condition: Condition) -> Hashable:
    """The same for conditions that differ by rounding alone."""
    numbers = (*condition.room, condition.function.deviation, condition.function.slopes.sum())
    return tuple(round(x / condition.slack) for x in numbers)


def _log_chance(condition: Condition) -> float:
    """By the normal law, for a condition that is not narrow."""
    if not condition.can_hold:
        return -inf
    if not condition.can_fail:
        return 0
    low, high = (x / (sqrt(2) * condition.function.deviation) for x in condition.room)
    return log(max((erfc(low) - erfc(high)) / 2, 1e-15))

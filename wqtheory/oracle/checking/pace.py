"""How long an implementation will take on a larger case, to judge by the smaller ones."""

from math import inf

from attrs import define, field

from wqtheory.oracle.checking.cases.ladder import Rung

_POWER = 5  # time may grow as this power of the number of taxa
_HANG = 30  # a program that takes this many times the forecast is stuck, not slow


@define
class Pace:
    """Working state: the seconds that each rung took."""

    timeout: float
    taken: list[tuple[Rung, float]] = field(factory=list)
    too_large: list[Rung] = field(factory=list)  # it ran out of time on these after all

    def forecast(self, rung: Rung) -> float:
        """The least bound that an earlier rung gives. Starting up is not counted as growing."""
        start = min((seconds for _, seconds in self.taken), default=0)
        return start + min(
            (
                max(seconds - start, seconds / 4)
                * max(1, rung.taxa / earlier.taxa) ** _POWER
                * max(1, rung.genes / earlier.genes)
                * max(1, rung.passes / earlier.passes)
                for earlier, seconds in self.taken
            ),
            default=0,
        )

    def allows(self, rung: Rung) -> bool:
        forecast = self.forecast(rung)
        return forecast < self.timeout * 2 / 3 and all(
            rung.taxa < other.taxa or forecast < self.forecast(other) / 2
            for other in self.too_large
        )

    def is_hang(self, rung: Rung) -> bool:
        """Whether running out of time on this rung is more than slowness can explain."""
        return (self.forecast(rung) or inf) * _HANG < self.timeout

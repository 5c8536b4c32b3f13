"""How long an implementation will take on a larger case, to judge by the smaller ones."""

from typing import Literal

from attrs import define, field

from wqtheory.oracle.checking.cases.ladder import Rung

_POWER = 5  # time may grow as this power of the number of taxa
_HANG = 5  # a program whose work grows this many times more than it can is stuck, not slow


@define
class Pace:
    """Working state: the seconds that each rung took."""

    timeout: float
    taken: list[tuple[Rung, float]] = field(factory=list)
    too_large: list[Rung] = field(factory=list)  # it ran out of time on these after all

    def allows(self, rung: Rung) -> bool:
        forecast = self._forecast(rung)
        return forecast < self.timeout * 2 / 3 and all(
            rung.taxa < other.taxa or forecast < self._forecast(other) / 2
            for other in self.too_large
        )

    def why_late(self, rung: Rung) -> Literal["slow", "stuck", "unexplained"]:
        """Judged by the most similar rung, as if the time could go with the square of the genes."""
        if not self.taken:
            return "slow"
        earlier, seconds = min(self.taken, key=lambda x: (_growth(x[0], rung, 2), -x[1]))
        work = self._work(seconds) * _growth(earlier, rung, 2)
        if self._start + _HANG * work < self.timeout:
            return "stuck"
        return "slow" if self._start + work > self.timeout / 2 else "unexplained"

    def _forecast(self, rung: Rung) -> float:
        """The least bound that an earlier rung gives."""
        bounds = (self._work(seconds) * _growth(x, rung, 1) for x, seconds in self.taken)
        return self._start + min(bounds, default=0)

    @property
    def _start(self) -> float:
        """What starting up takes, which does not grow."""
        return min((seconds for _, seconds in self.taken), default=0)

    def _work(self, seconds: float) -> float:
        return max(seconds - self._start, seconds / 4)


def _growth(earlier: Rung, rung: Rung, power_of_genes: int) -> float:
    """A program may merge equal genes, so the different ones count too."""
    genes = max(1, rung.genes / earlier.genes, rung.different[1] / earlier.different[0])
    taxa, passes = max(1, rung.taxa / earlier.taxa), max(1, rung.passes / earlier.passes)
    return taxa**_POWER * genes**power_of_genes * passes

"""The results of a study, one by one and as means."""

from collections import defaultdict
from collections.abc import Iterable
from math import nan, sqrt
from statistics import fmean, stdev

from attrs import frozen

from wqtheory.study.design import Case


@frozen(order=True)
class Score:
    """The normalised RF and the KF[2] distance of one estimate from the true tree."""

    scale: float
    replicate: int
    genes: int
    method: str
    rf: float
    kf2: float

    @property
    def case(self) -> Case:
        """Which estimate this is: its scale, replicate, number of genes and method."""
        return Case(self.scale, self.replicate, self.genes, self.method)


@frozen
class MeanScore:
    """Means over the replicates, with their standard errors, which for one replicate are NaN."""

    scale: float
    genes: int
    method: str
    replicates: int
    rf: float
    rf_error: float
    kf2: float
    kf2_error: float


def mean_scores(scores: Iterable[Score]) -> tuple[MeanScore, ...]:
    """One for each scale, number of genes and method, in that order.

    >>> (mean,) = mean_scores([Score(1, 1, 100, "qdc-nj", 0, 1), Score(1, 2, 100, "qdc-nj", 1, 1)])
    >>> mean.rf, mean.rf_error
    (0.5, 0.5)
    """
    groups: defaultdict[tuple[float, int, str], list[Score]] = defaultdict(list)
    for score in scores:
        groups[score.scale, score.genes, score.method].append(score)
    return tuple(
        MeanScore(*key, len(group), *_mean([s.rf for s in group]), *_mean([s.kf2 for s in group]))
        for key, group in sorted(groups.items())
    )


def _mean(values: list[float]) -> tuple[float, float]:
    return fmean(values), stdev(values) / sqrt(len(values)) if len(values) > 1 else nan

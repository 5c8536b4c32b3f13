"""The methods that the study compares."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    TreeLike,
)
from wqtheory.inference import recursive_wqdc, wqdc
from wqtheory.paper.methods import UNROOTED_METHODS
from wqtheory.study.unweighted import qdc
from wqtheory.values import QuartetCounts, RootedTree, Tree

PAPER_METHODS = ("wqdc-nj", "wqdc-bme", "recursive-nj-L2", "recursive-nj-L0", "qdc-nj")
_METHOD = f"({'|'.join(UNROOTED_METHODS)})"
BUILT_IN = re.compile(rf"(wqdc|qdc)-{_METHOD}|recursive-{_METHOD}-L([0-9]+(?:\.[0-9]+)?)")


@frozen
class GeneData:
    """What a method of the study is given: gene trees, their counts, and a seed for ties."""

    genes: tuple[Tree | RootedTree, ...]
    counts: QuartetCounts
    seed: int


Estimator: TypeAlias = Callable[[GeneData], TreeLike]


def estimator_named(name: str) -> Estimator:
    match = BUILT_IN.fullmatch(name)
    if not match:
        raise WqtheoryError(
            f"there is no method {name!r}; the names are wqdc-METHOD, qdc-METHOD and "
            f"recursive-METHOD-Lx, where METHOD is {' or '.join(UNROOTED_METHODS)} and x is the "
            "threshold, as in recursive-nj-L0.5"
        )
    method = match[2] or match[3]
    if match[4]:
        return partial(
            _on_counts, partial(recursive_wqdc, method=method, threshold=float(match[4]))
        )
    return partial(_on_counts, partial(wqdc if match[1] == "wqdc" else qdc, method=method))


def _on_counts(algorithm: Callable[..., Tree], data: GeneData) -> Tree:
    return algorithm(data.counts, seed=data.seed)

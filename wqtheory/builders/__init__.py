"""The fast twins of the distance methods in `wqtheory.paper`. They give exactly the same trees."""

from collections.abc import Callable

from wqtheory.builders.average_linkage import upgma
from wqtheory.builders.minimum_evolution import balanced_minimum_evolution
from wqtheory.builders.nj import neighbor_joining
from wqtheory.formats.trees.objects import TreeLike
from wqtheory.paper.methods import METHODS, Method, MethodLike, as_function
from wqtheory.values import DistanceMatrix

__all__ = ["Method", "balanced_minimum_evolution", "neighbor_joining", "upgma"]

_TWINS: tuple[Method, ...] = (neighbor_joining, balanced_minimum_evolution, upgma)


def fast_method(method: MethodLike) -> Callable[[DistanceMatrix], TreeLike]:
    """The caller's own function, or the fast twin of the method that a name stands for."""
    return method if callable(method) else _twin(as_function(method))


def name_of_method(method: object) -> str | None:
    """The short name of a built-in method, given as that name or as either of its twins."""
    return next((name for name, f in METHODS.items() if method in (name, f, _twin(f))), None)


def _twin(original: Callable[[DistanceMatrix], TreeLike]) -> Method:
    return next(twin for twin in _TWINS if twin.__name__ == original.__name__)

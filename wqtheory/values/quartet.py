"""Trees on four taxa, and rooted trees on three."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias, TypeVar

from attrs import frozen

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values.numbers import Number, checked_number, surely_less
from wqtheory.values.taxa import listed, sorted_taxa


@frozen(init=False, repr=False)
class Quartet:
    """`Quartet(a, b, c, d)` is ab|cd, and with `resolved=False` the star abcd.

    >>> Quartet("a", "b", "c", "d") == Quartet("d", "c", "b", "a")
    True
    >>> Quartet("d", "b", "c", "a"), Quartet("d", "b", "c", "a", resolved=False)
    (<Quartet a,c|b,d>, <Quartet a,b,c,d>)
    """

    taxa: tuple[str, ...]
    cherries: tuple[tuple[str, str], ...]  # two, or none if unresolved

    def __init__(self, a: str, b: str, c: str, d: str, *, resolved: bool = True) -> None:
        object.__setattr__(self, "taxa", sorted_taxa((a, b, c, d)))
        cherries = sorted([(min(a, b), max(a, b)), (min(c, d), max(c, d))])
        object.__setattr__(self, "cherries", tuple(cherries) if resolved else ())

    @property
    def resolved(self) -> bool:
        """Whether it has an internal edge, and so is not the star."""
        return bool(self.cherries)

    def separates(self, x: str, y: str) -> bool:
        """Whether x and y lie in different cherries."""
        if not self.resolved:
            return False
        first, second = self.cherries
        return (x in first and y in second) or (y in first and x in second)

    def __str__(self) -> str:
        return "|".join(map(listed, self.cherries or [self.taxa]))

    def __repr__(self) -> str:
        return f"<Quartet {self}>"


@frozen(init=False, repr=False)
class Triple:
    """`Triple(a, b, c)` is the rooted triple ab|c, and with `resolved=False` the star abc.

    >>> Triple("c", "b", "a")
    <Triple b,c|a>
    """

    taxa: tuple[str, ...]
    cherry: tuple[str, ...]  # two taxa, or none if unresolved

    def __init__(self, a: str, b: str, c: str, *, resolved: bool = True) -> None:
        object.__setattr__(self, "taxa", sorted_taxa((a, b, c)))
        object.__setattr__(self, "cherry", (min(a, b), max(a, b)) if resolved else ())

    @property
    def resolved(self) -> bool:
        """Whether it has an internal edge, and so is not the star."""
        return bool(self.cherry)

    def separates(self, x: str, y: str) -> bool:
        """Whether one of x and y is in the cherry and the other is the third taxon."""
        return x in self.taxa and y in self.taxa and (x in self.cherry) != (y in self.cherry)

    def __str__(self) -> str:
        outside = set(self.taxa).difference(self.cherry)
        return "|".join(listed(part) for part in (self.cherry, outside) if part)

    def __repr__(self) -> str:
        return f"<Triple {self}>"


Small = TypeVar("Small", Quartet, Triple)

# A mapping, or pairs, which may name a quartet twice.
WeightedQuartets: TypeAlias = Mapping[Quartet, Number] | Iterable[tuple[Quartet, Number]]
WeightedTriples: TypeAlias = Mapping[Triple, Number] | Iterable[tuple[Triple, Number]]


def quartets_on(a: str, b: str, c: str, d: str) -> tuple[Quartet, ...]:
    """ab|cd, ac|bd, ad|bc and the star: the columns of a count table."""
    star = Quartet(a, b, c, d, resolved=False)
    return Quartet(a, b, c, d), Quartet(a, c, b, d), Quartet(a, d, b, c), star


def triples_on(a: str, b: str, c: str) -> tuple[Triple, ...]:
    """ab|c, ac|b, bc|a and the star: the columns of a count table."""
    return Triple(a, b, c), Triple(a, c, b), Triple(b, c, a), Triple(a, b, c, resolved=False)


def checked_weights(
    weighted: Mapping[Small, Number] | Iterable[tuple[Small, Number]], kind: type[Small]
) -> list[tuple[Small, Number]]:
    """The pairs of Section 2: no weight is negative, and an unresolved tree has weight 0."""
    expected = f"expected a weight for each {kind.__name__}, as a mapping or as pairs"
    if not isinstance(weighted, Iterable):
        raise WqtheoryError(f"{expected}, not {type_name(weighted)}")
    pairs = []
    for pair in weighted.items() if isinstance(weighted, Mapping) else weighted:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[0], kind)):
            raise WqtheoryError(f"{expected}, not {pair!r}")
        small, weight = pair[0], checked_number(pair[1], "a weight")
        if surely_less(weight, 0):
            raise WqtheoryError(f"{small} has the negative weight {weight}")
        if not small.resolved and weight != 0:
            raise WqtheoryError(f"{small} is unresolved, so its weight must be 0, not {weight}")
        pairs.append((small, weight))
    return pairs

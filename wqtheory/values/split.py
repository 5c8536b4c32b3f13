"""A bipartition of the taxa: what an edge of an unrooted tree does to them."""

from collections.abc import Iterable

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.values.taxa import listed, sorted_taxa


@frozen(init=False, repr=False)
class Split:
    """The split A|B: the two sides into which an edge of an unrooted tree divides the taxa.

    The order of the sides does not matter. `sides` starts with the one that has the first taxon.

    >>> Split({"d", "c"}, {"a", "b"})
    <Split a,b|c,d>
    """

    sides: tuple[frozenset[str], frozenset[str]]

    def __init__(self, side: Iterable[str], other_side: Iterable[str]) -> None:
        first, second = list(side), list(other_side)
        if not first or not second:
            raise WqtheoryError("a split needs a taxon on each side")
        if sorted_taxa(first + second)[0] in second:
            first, second = second, first
        object.__setattr__(self, "sides", (frozenset(first), frozenset(second)))

    @property
    def taxa(self) -> frozenset[str]:
        """The taxa of both sides."""
        return self.sides[0] | self.sides[1]

    @property
    def is_trivial(self) -> bool:
        """Whether one side is a single taxon, as for a pendant edge."""
        return len(self.sides[1]) == 1 or len(self.sides[0]) == 1

    def separates(self, x: str, y: str) -> bool:
        """Whether x and y are on different sides, so that the edge is on the path between them."""
        first, second = self.sides
        return (x in first and y in second) or (y in first and x in second)

    def __str__(self) -> str:
        return "|".join(map(listed, self.sides))

    def __repr__(self) -> str:
        return f"<Split {self}>"


def split_from_sides(with_first_taxon: frozenset[str], other: frozenset[str]) -> Split:
    """A split from the sides of a tree's own edge. Nothing is checked."""
    split = object.__new__(Split)
    object.__setattr__(split, "sides", (with_first_taxon, other))
    return split

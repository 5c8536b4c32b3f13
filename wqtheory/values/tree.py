"""Unrooted and rooted trees, with or without lengths."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import ClassVar, TypeAlias, TypeVar

from attrs import frozen

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.values.closeness import TOLERANCE, differing, require_same_taxa
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.masks import bits_of, members
from wqtheory.values.numbers import Number, quotient
from wqtheory.values.split import Split, split_from_sides
from wqtheory.values.taxa import listed, require_known, some_of, sorted_taxa
from wqtheory.values.tree_base import Length, TreeBase, masked_edges, sides_and_lengths

Cluster: TypeAlias = frozenset[str]
Edge = TypeVar("Edge", Split, Cluster)


@frozen(init=False, repr=False)
class Tree(TreeBase):
    """An unrooted tree: its taxa, and the split and length of each edge.

    Pendant edges that `edges` leaves out are added, without a length.

    >>> Tree("abcd", {Split("ab", "cd"): 2})
    <Tree (a,b,(c,d):2);>
    """

    _rooted: ClassVar[bool] = False

    def __init__(self, taxa: Iterable[str], edges: Mapping[Split, Length] = FrozenMap()) -> None:
        names = sorted_taxa(taxa)
        for split in edges:
            if not isinstance(split, Split) or split.taxa != set(names):
                raise WqtheoryError(f"{split} is not a split of the taxa {listed(names)}")
        self._store_checked(names, ((split.sides[1], x) for split, x in edges.items()))

    @cached_property
    def edges(self) -> Mapping[Split, Length]:
        """Every edge, with its length or None."""
        taxa = frozenset(self.taxa)
        sides = sides_and_lengths(self)
        return FrozenMap((split_from_sides(taxa - side, side), x) for side, x in sides)

    @property
    def lengths(self) -> Mapping[Split, Number]:
        """The length of every edge. Raises if one has none."""
        return _measured(self.edges.items(), str)

    @property
    def internal_lengths(self) -> Mapping[Split, Number]:
        """The length of every internal edge. Raises if one has none."""
        return _measured(((s, x) for s, x in self.edges.items() if not s.is_trivial), str)

    def isclose(self, other: object, *, tolerance: float = TOLERANCE) -> bool:
        """Whether `other`, which is anything that `as_tree` takes, has no `differences` from this.

        >>> tree = Tree("abcd", {Split("ab", "cd"): 0.1})
        >>> tree.isclose("((a,b):0.1000001,c,d);"), tree.isclose("((a,c):0.1,b,d);")
        (True, False)
        """
        from wqtheory.formats import as_tree

        tree = as_tree(other)
        return self.taxa == tree.taxa and not self.differences(tree, tolerance=tolerance)

    def differences(
        self, other: object, *, tolerance: float = TOLERANCE
    ) -> Mapping[Split, tuple[Length, Length]]:
        """Each edge whose lengths differ by more than `tolerance`: its length here, and in `other`.

        An edge that a tree lacks has length 0 there. An edge without a length matches only another.

        >>> Tree("abcd", {Split("ab", "cd"): 0.1}).differences("((a,c):2,b,d);")
        {<Split a,b|c,d>: (0.1, 0), <Split a,c|b,d>: (0, Fraction(2, 1))}
        """
        from wqtheory.formats import as_tree  # the readers are built on this module

        tree = as_tree(other)
        require_same_taxa(self.taxa, tree.taxa)
        return differing(self.edges, tree.edges, tolerance)

    def root(self, outgroup: Iterable[str]) -> "RootedTree":
        """The tree with a root in the middle of the edge between the outgroup and the rest.

        The outgroup is one name, or several. Where it meets the rest in a polytomy, that edge
        is new and has length 0.

        >>> Tree("abcd", {Split("ab", "cd"): 2}).root(["c", "d"])
        <RootedTree ((a,b):1,(c,d):1);>
        """
        names = set(some_of(outgroup, self.taxa))
        if not 0 < len(names) < len(self.taxa):
            raise WqtheoryError("an outgroup is some of the taxa, but not all")
        everything, bit = (1 << len(self.taxa)) - 1, bits_of(self.taxa)
        out = sum(bit[name] for name in names)
        sides = (out, everything ^ out)
        middle: Length = None if all(x is None for x in self._lengths) else 0
        edges = []
        for mask, length in masked_edges(self):
            below = [m for m in (mask, everything ^ mask) if any(m | s == s for s in sides)]
            if not below:
                rival = min(mask, everything ^ mask, key=int.bit_count)
                raise WqtheoryError(
                    f"the outgroup {listed(names)} is not one side of the tree: an edge cuts off "
                    f"{listed(members(rival, self.taxa))}"
                )
            if mask in sides:
                middle = None if length is None else quotient(length, 2)
            else:
                edges.append((below[0], length))
        return tree_from_masks(RootedTree, self.taxa, [*edges, *((s, middle) for s in sides)])


@frozen(init=False, repr=False)
class RootedTree(TreeBase):
    """A rooted tree: its taxa, and for each edge the cluster of taxa below it and its length.

    >>> RootedTree("abc", {frozenset("bc"): 2})
    <RootedTree (a,(b,c):2);>
    """

    _rooted: ClassVar[bool] = True

    def __init__(self, taxa: Iterable[str], edges: Mapping[Cluster, Length] = FrozenMap()) -> None:
        names = sorted_taxa(taxa)
        for cluster in edges:
            if not isinstance(cluster, frozenset) or not 0 < len(cluster) < len(names):
                raise WqtheoryError(
                    f"a cluster is a frozenset of some of the taxa but not all, unlike {cluster!r}"
                )
            require_known(cluster, names)
        self._store_checked(names, edges.items())

    @cached_property
    def edges(self) -> Mapping[Cluster, Length]:
        """Every edge, with its length or None."""
        return FrozenMap(sides_and_lengths(self))

    @property
    def lengths(self) -> Mapping[Cluster, Number]:
        """The length of every edge. Raises if one has none."""
        return _measured(self.edges.items(), _above)

    @property
    def internal_lengths(self) -> Mapping[Cluster, Number]:
        """The length of every internal edge. Raises if one has none."""
        return _measured(((c, x) for c, x in self.edges.items() if len(c) > 1), _above)

    def isclose(self, other: object, *, tolerance: float = TOLERANCE) -> bool:
        """As `Tree.isclose`, with the root in the same place too."""
        from wqtheory.formats import as_rooted_tree

        tree = as_rooted_tree(other)
        return self.taxa == tree.taxa and not self.differences(tree, tolerance=tolerance)

    def differences(
        self, other: object, *, tolerance: float = TOLERANCE
    ) -> Mapping[Cluster, tuple[Length, Length]]:
        """As `Tree.differences`. An edge is named by the taxa below it."""
        from wqtheory.formats import as_rooted_tree

        tree = as_rooted_tree(other)
        require_same_taxa(self.taxa, tree.taxa)
        return differing(self.edges, tree.edges, tolerance)

    def unroot(self) -> Tree:
        """The tree without its root. The two edges at a binary root add their lengths."""
        return tree_from_masks(Tree, self.taxa, masked_edges(self))


AnyTree = TypeVar("AnyTree", Tree, RootedTree)


def tree_from_masks(
    kind: type[AnyTree], taxa: tuple[str, ...], edges: Iterable[tuple[int, Length]]
) -> AnyTree:
    """A tree from sorted taxa and masks that are compatible by construction. Nothing is checked."""
    return object.__new__(kind)._store(taxa, edges)


def require_kind(tree: object, kind: type[TreeBase]) -> None:
    if not isinstance(tree, kind):
        hint = {Tree: "parse_tree or unroot()", RootedTree: "parse_rooted_tree"}
        advice = next((f"; {hint[k]} gives one" for k in hint if k is kind), "")
        wanted = "tree" if kind is TreeBase else kind.__name__
        raise WqtheoryError(f"expected a {wanted}, not {type_name(tree)}{advice}")


def _above(cluster: Cluster) -> str:
    return f"above {listed(cluster)}"


def _measured(
    edges: Iterable[tuple[Edge, Length]], name: Callable[[Edge], str]
) -> Mapping[Edge, Number]:
    lengths = {}
    for edge, length in edges:
        if length is None:
            raise WqtheoryError(f"the edge {name(edge)} has no length")
        lengths[edge] = length
    return FrozenMap(lengths)

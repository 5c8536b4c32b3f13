"""What rooted and unrooted trees have in common."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, ClassVar, Self, TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.values.display import graphs
from wqtheory.values.display.notation import newick_text
from wqtheory.values.masks import bits_of, children_of, members
from wqtheory.values.numbers import Number, checked_number
from wqtheory.values.taxa import some_of, sorted_taxa

if TYPE_CHECKING:
    from networkx import Graph

Length: TypeAlias = Number | None  # None: the edge has no length


@frozen(init=False, repr=False)
class TreeBase:
    """Taxa, and for each edge the taxa below it (see `masks.py`) and its length.

    An unrooted tree hangs from its first taxon, so each tree is stored in exactly one way.
    """

    taxa: tuple[str, ...]
    _masks: tuple[int, ...]
    _lengths: tuple[Length, ...]

    _rooted: ClassVar[bool]

    def _store(self, taxa: tuple[str, ...], edges: Iterable[tuple[int, Length]]) -> Self:
        """Edges that cut off the same taxa become one, and edges that cut off all or none go."""
        if not taxa:
            raise WqtheoryError("a tree needs at least one taxon")
        everything = (1 << len(taxa)) - 1
        flip = 0 if self._rooted else 1
        lengths: dict[int, Length] = dict.fromkeys([1 << i for i in range(flip, len(taxa))])
        lengths[everything ^ flip] = None
        for mask, length in edges:
            if mask & flip:
                mask ^= everything
            known = lengths.get(mask)
            lengths[mask] = length if known is None else known if length is None else known + length
        lengths.pop(0, None)
        lengths.pop(everything, None)
        masks = tuple(sorted(lengths))
        object.__setattr__(self, "taxa", taxa)
        object.__setattr__(self, "_masks", masks)
        object.__setattr__(self, "_lengths", tuple(map(lengths.__getitem__, masks)))
        return self

    def _store_checked(
        self, taxa: tuple[str, ...], edges: Iterable[tuple[Iterable[str], Length]]
    ) -> None:
        bit = bits_of(taxa)
        self._store(
            taxa,
            (
                (
                    sum(map(bit.__getitem__, side)),
                    None if length is None else checked_number(length, "an edge's length"),
                )
                for side, length in edges
            ),
        )
        children_of(self._masks, taxa)

    def _with_taxa(self, new_names: Mapping[str, str]) -> Self:
        """The tree on the keys of `new_names`, each called by its value."""
        taxa = sorted_taxa(new_names.values())
        bit = bits_of(taxa)
        moved: dict[int, int] = {}
        for node, below in children_of(self._masks, self.taxa).items():
            if below:
                moved[node] = sum(moved[child] for child in below)
            else:
                name = self.taxa[node.bit_length() - 1]
                moved[node] = bit[new_names[name]] if name in new_names else 0
        edges = ((moved[mask], length) for mask, length in masked_edges(self))
        return object.__new__(type(self))._store(taxa, edges)

    def restrict(self, taxa: Iterable[str]) -> Self:
        """The tree induced on some of the taxa. Edges that merge add their lengths."""
        return self._with_taxa({taxon: taxon for taxon in some_of(taxa, self.taxa)})

    def rename(self, names: Mapping[str, str]) -> Self:
        """The same tree with other names. A taxon that `names` lacks keeps its own.

        `names` may list further taxa, so that one mapping serves genes with missing taxa.
        """
        return self._with_taxa({taxon: names.get(taxon, taxon) for taxon in self.taxa})

    def topology(self) -> Self:
        """The same tree without lengths."""
        return object.__new__(type(self))._store(self.taxa, ((m, None) for m in self._masks))

    def contract_zero_edges(self) -> Self:
        """The tree without its internal edges of length exactly 0."""
        pendant = (1, len(self.taxa) - 1) if not self._rooted else (1,)
        kept = ((m, x) for m, x in masked_edges(self) if x != 0 or m.bit_count() in pendant)
        return object.__new__(type(self))._store(self.taxa, kept)

    @property
    def is_binary(self) -> bool:
        """Whether the tree has no polytomy. An edge of length 0 counts as an edge."""
        return len(self._masks) >= 2 * len(self.taxa) - (2 if self._rooted else 3)

    def to_networkx(self) -> "Graph[str | int]":
        """The tree as a graph, directed away from the root if there is one.

        Leaves are the taxa, inner nodes are integers, and edges carry a `length` if they have one.
        """
        return graphs.graph_of(self.taxa, dict(masked_edges(self)), rooted=self._rooted)

    @classmethod
    def from_networkx(cls, graph: "Graph[graphs.Node]") -> Self:
        """The inverse of `to_networkx`. Inner nodes may be anything; those of degree 2 go.

        An edge's length is its attribute `length`, or else `branch_length`, `distance` or `weight`.
        """
        return object.__new__(cls)._store(*graphs.edges_of(graph, rooted=cls._rooted))

    def __contains__(self, taxon: object) -> bool:
        return taxon in self.taxa

    def __str__(self) -> str:
        return newick_text(self.taxa, dict(masked_edges(self)), rooted=self._rooted, exact=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"

    def _repr_svg_(self) -> str | None:
        """The picture that Jupyter shows."""
        from wqtheory.values.display import layout, svg

        if len(self.taxa) > svg.MOST_TAXA:
            return None
        drawn = layout.branches(self.taxa, dict(masked_edges(self)), rooted=self._rooted)
        return svg.tree_svg(drawn, rooted=self._rooted)


def masked_edges(tree: TreeBase) -> Iterable[tuple[int, Length]]:
    """The stored edges, for the package's own fast paths."""
    return zip(tree._masks, tree._lengths, strict=True)


def sides_and_lengths(tree: TreeBase) -> Iterable[tuple[frozenset[str], Length]]:
    return ((frozenset(members(mask, tree.taxa)), x) for mask, x in masked_edges(tree))

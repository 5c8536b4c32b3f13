"""Pictures of trees: one alone, and one beside its remetrization."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from wqtheory.formats.trees.objects import TreeLike, as_either_tree
from wqtheory.metrization import (
    quartet_factor,
    quartet_metrization,
    triple_factor,
    triple_metrization,
)
from wqtheory.teaching.canvas import TIMES
from wqtheory.teaching.panels import Edge, Panel, plot_panels
from wqtheory.teaching.symbols import default_height, with_symbols
from wqtheory.values import Number, RootedTree, Tree
from wqtheory.values.display.drawing import ORANGE
from wqtheory.values.display.lettering import length_label

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

_CONTRADICTED = "Thick orange edges are contradicted: the genes favour another arrangement there."


def plot_tree(tree: TreeLike, *, title: str = "", contradicted: Iterable[Edge] = ()) -> "Picture":
    """The tree to scale, with the length of each internal edge. Only a `RootedTree` gets a root.

    The edges in `contradicted`, given as splits or as clusters, are marked as such.
    """
    colours = dict.fromkeys(contradicted, ORANGE)
    panel = Panel(as_either_tree(tree), title, colours=colours, size=340)
    return plot_panels([panel], notes=[(_CONTRADICTED, ORANGE)] if colours else [])


def plot_remetrization(tree: TreeLike, *, height: Number | None = None) -> "Picture":
    """The tree beside its remetrization, each to its own scale, with the factors on the edges.

    A `RootedTree` gets the triple metrization, in which each taxon is `height` from the root.
    """
    before = with_symbols(tree)
    factors: list[tuple[Edge, int, Number]]
    after: Tree | RootedTree
    if isinstance(before, RootedTree):
        factors = [(c, triple_factor(before, c), x) for c, x in before.internal_lengths.items()]
        after = triple_metrization(before, height=default_height(before, height))
    else:
        factors = [(s, quartet_factor(s), x) for s, x in before.internal_lengths.items()]
        after = quartet_metrization(before)
    labels = {edge: f"{factor} {TIMES} {length_label(x)}" for edge, factor, x in factors}
    return plot_panels([Panel(before, "The tree"), Panel(after, "Remetrized", labels)])

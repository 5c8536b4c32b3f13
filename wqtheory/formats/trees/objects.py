"""The tree objects of other libraries. None of the libraries is imported here."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol, TypeAlias

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.text.names import checked_name
from wqtheory.formats.trees.newick import parse_rooted_tree, parse_tree
from wqtheory.values import RootedTree, Tree
from wqtheory.values.masks import bits_of
from wqtheory.values.numbers import checked_number
from wqtheory.values.taxa import sorted_taxa
from wqtheory.values.tree import tree_from_masks
from wqtheory.values.tree_base import Length

Foreign: TypeAlias = Any  # Any: a class of a library that may not be installed
Parts: TypeAlias = Callable[[Foreign], tuple[Sequence[Foreign], object, object]]


class _DendroPyTree(Protocol):
    def leaf_nodes(self) -> object: ...


class _ScikitBioTree(Protocol):
    def tips(self) -> object: ...


class _BiopythonTree(Protocol):
    def get_terminals(self) -> object: ...


# What `as_rooted_tree` and `as_tree` take, and so what is taken wherever a tree goes in.
RootedTreeLike: TypeAlias = RootedTree | str | _DendroPyTree | _ScikitBioTree | _BiopythonTree
TreeLike: TypeAlias = Tree | RootedTreeLike


def as_tree(tree: object) -> Tree:
    """An unrooted tree from one of ours, Newick text, or DendroPy, scikit-bio or Biopython.

    >>> as_tree("((a,b):1,(c,d):2);")
    <Tree (a,b,(c,d):3);>
    """
    if isinstance(tree, Tree):
        return tree
    return parse_tree(tree) if isinstance(tree, str) else as_rooted_tree(tree).unroot()


def as_rooted_tree(tree: object) -> RootedTree:
    """Like `as_tree`, with the root at the object's top node."""
    if isinstance(tree, RootedTree):
        return tree
    if isinstance(tree, str):
        return parse_rooted_tree(tree)
    if isinstance(tree, Tree):
        raise WqtheoryError("expected a RootedTree, not Tree; root(outgroup) gives one")
    if (top_and_parts := _top_and_parts(tree)) is None:
        raise WqtheoryError(
            "expected a tree of wqtheory, DendroPy, scikit-bio or Bio.Phylo, or Newick text, not "
            + type_name(tree)
        )
    nodes = list(_preorder(*top_and_parts))
    taxa = sorted_taxa(name for _, name, _ in nodes if name)
    bit = bits_of(taxa)
    below = [bit.get(name, 0) for _, name, _ in nodes]
    for child in range(len(nodes) - 1, 0, -1):
        below[nodes[child][0]] |= below[child]
    return tree_from_masks(RootedTree, taxa, zip(below, (x for _, _, x in nodes), strict=True))


def as_either_tree(tree: object) -> Tree | RootedTree:
    """One of our trees as it is, with or without a root, and any other by `as_tree`."""
    return tree if isinstance(tree, RootedTree) else as_tree(tree)


def is_tree_like(value: object) -> bool:
    return isinstance(value, Tree | RootedTree | str) or _top_and_parts(value) is not None


def _top_and_parts(tree: Foreign) -> tuple[Foreign, Parts] | None:
    """The top node, and the function that gives a node's children, name and length."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(tree).__mro__}
    if classes & {("dendropy", "Tree"), ("dendropy", "Node")}:
        top = getattr(tree, "seed_node", tree)
        return top, lambda n: (n.child_nodes(), (n.taxon or n).label, n.edge.length)
    if ("skbio", "TreeNode") in classes:
        return tree, lambda n: (n.children, n.name, n.length)
    if classes & {("Bio", "Tree"), ("Bio", "Clade")} and hasattr(tree.root, "clades"):
        return tree.root, lambda n: (n.clades, n.name, n.branch_length)
    return None


def _preorder(top: Foreign, parts: Parts) -> Iterator[tuple[int, str, Length]]:
    """For each node: the place of its parent, its name if it is a leaf, and its length."""
    waiting, seen = [(0, top)], set[int]()
    while waiting:
        parent, node = waiting.pop()
        if id(node) in seen:
            raise WqtheoryError("a node has two parents: this is a network, not a tree")
        children, name, length = parts(node)
        if not children and not (isinstance(name, str) and name):
            raise WqtheoryError(f"a leaf needs a name that is a string, not {name!r}")
        measured = None if length is None or node is top else checked_number(length, "a length")
        yield parent, "" if children else checked_name(str(name)), measured
        waiting += [(len(seen), child) for child in children]
        seen.add(id(node))

"""The gene trees that a caller gives, as the counting sees them."""

from collections.abc import Iterable, Iterator

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.trees.objects import TreeLike, as_rooted_tree, as_tree, is_tree_like
from wqtheory.values import Tree
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase
from wqtheory.values.tree import AnyTree


def prepared_genes(
    genes: Iterable[TreeLike], kind: type[AnyTree], conventions: ConventionsLike
) -> Iterator[AnyTree]:
    """Each gene as a tree of this kind, with the edges that count under the conventions."""
    contract = as_conventions(conventions).contract_zero_edges
    is_many = isinstance(genes, Iterable) and getattr(genes, "ndim", 1) > 0
    # One tree of another library can be iterated too, and its nodes would pass for genes.
    if not is_many or is_tree_like(genes) or isinstance(genes, CountsBase):
        raise WqtheoryError(
            f"expected gene trees, such as read_trees gives, not {type_name(genes)}"
        )
    number = 0
    for number, gene in enumerate(genes, 1):
        try:
            tree = as_tree(gene) if kind is Tree else as_rooted_tree(gene)
        except WqtheoryError as error:
            raise type(error)(f"gene tree {number:,}: {error}") from None
        assert isinstance(tree, kind)
        yield tree.contract_zero_edges() if contract else tree
    if not number:
        raise WqtheoryError("there are no gene trees")

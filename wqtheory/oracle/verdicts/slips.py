"""Known mistakes, each as the change that would turn a wrong answer into a right one."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import evolve

from wqtheory.inference import Conventions
from wqtheory.oracle.verdicts.candidates import AnyKindOfTree
from wqtheory.values import RootedTree, Tree
from wqtheory.values.tree import tree_from_masks
from wqtheory.values.tree_base import Length, masked_edges

CLAMPED = "negative lengths were clamped to 0"
NO_TWO = "the 2 was forgotten"


def other_conventions(conventions: Conventions) -> Iterator[tuple[str, Conventions]]:
    if conventions.unanimous != "plus_one":
        name = "another rule for unanimous counts: n out of n + 1, as in MSCquartets"
        yield name, evolve(conventions, unanimous="plus_one")
    if conventions.unanimous != "half":
        name = "another rule for unanimous counts: n - 1/2 out of n, as in Remark 5.5"
        yield name, evolve(conventions, unanimous="half")
    if conventions.unresolved == "thirds":
        yield "unresolved genes were left out", evolve(conventions, unresolved="omit")
    else:
        yield "unresolved genes were shared out in thirds", evolve(conventions, unresolved="thirds")


def undone_factors(tree: AnyKindOfTree, power: int) -> Iterator[tuple[str, AnyKindOfTree]]:
    """The tree as it would be without each mistake in the factor of an edge.

    `power` is 1 where lengths were to be multiplied by that factor, and -1 where divided.
    """
    n, rooted = len(tree.taxa), isinstance(tree, RootedTree)

    def factors(k: int) -> tuple[int, dict[str, int | Fraction]]:
        """For an edge that cuts off k taxa: the right factor, and each wrong one."""
        right = n - k if rooted else (k - 1) * (n - k - 1)
        if rooted:
            wrong: dict[str, int | Fraction] = {"the descendants were counted in place of n(v)": k}
        else:
            wrong = {"|M||N| was used for (|M|-1)(|N|-1)": k * (n - k)}
        wrong["the factor of each edge was left out"] = 1
        wrong["a 2 was forgotten: the lengths are twice too long"] = right * Fraction(2) ** power
        wrong["a 2 was forgotten: the lengths are half as long"] = right / Fraction(2) ** power
        return right, wrong

    for slip in factors(2)[1]:
        edges = []
        for mask, length in masked_edges(tree):
            right, wrong = factors(mask.bit_count())
            internal = length is not None and right > 0 and mask.bit_count() > 1
            edges.append(
                (
                    mask,
                    (length or 0) * Fraction(right, wrong[slip]) ** power if internal else length,
                )
            )
        yield slip, like(tree, edges)


def clamped(tree: AnyKindOfTree) -> AnyKindOfTree:
    return like(tree, [(mask, max(length or 0, 0)) for mask, length in masked_edges(tree)])


def like(tree: AnyKindOfTree, edges: list[tuple[int, Length]]) -> AnyKindOfTree:
    if isinstance(tree, RootedTree):
        return tree_from_masks(RootedTree, tree.taxa, edges)
    return tree_from_masks(Tree, tree.taxa, edges)

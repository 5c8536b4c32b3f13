"""How many genes are provably enough. `docs/proofs/enough-genes.md` has the proof."""

from math import ceil, comb, exp, expm1, log
from numbers import Real

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import TreeLike, as_tree
from wqtheory.metrization import weighted_quartets
from wqtheory.values.numbers import is_symbolic


def enough_genes(species: TreeLike, *, risk: float = 0.05) -> int:
    """A number of genes with which WQDC, recursive or not, is wrong with at most this chance.

    Right means the topology of the binary species tree, from NJ or balanced minimum evolution.
    The number is a guarantee from Hoeffding's inequality. It is far more than is needed in
    practice, often by a factor of thousands, so plan a study by simulation and not by this.

    >>> enough_genes("((a,b):1,c,d);")
    258
    """
    if not (isinstance(risk, Real) and 0 < risk < 1):
        raise WqtheoryError(f"the risk must be between 0 and 1, not {risk!r}")
    tree = as_tree(species)
    margin = frequency_margin(tree)
    try:
        return ceil(log(6 * comb(len(tree.taxa), 4) / risk) / (2 * margin**2))
    except (OverflowError, ZeroDivisionError):
        raise WqtheoryError("the number of genes is too large for a float") from None


def frequency_margin(species: TreeLike) -> float:
    """The delta of the proof: quartet frequencies nearer than this to the truth give the tree."""
    tree = as_tree(species)
    lengths = tree.internal_lengths.values()
    if not lengths or not tree.is_binary or any(is_symbolic(x) or x <= 0 for x in lengths):
        raise WqtheoryError(
            "the bound needs a binary tree of four or more taxa, with positive internal lengths"
        )
    heaviest = max(weighted_quartets(tree).values())
    return 2 / 3 * exp(-heaviest) * -expm1(-min(lengths) / (len(tree.taxa) - 2))

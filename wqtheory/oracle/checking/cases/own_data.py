"""Cases drawn from the user's own genes: some of the taxa on some of the genes, and then all."""

from collections.abc import Iterator
from functools import partial

from attrs import frozen

from wqtheory.errors import FormatError
from wqtheory.formats import to_newick
from wqtheory.formats.files import Source, source_name, stream_text
from wqtheory.formats.trees.newick import parse_trees
from wqtheory.oracle.checking.cases.dice import Dice
from wqtheory.oracle.checking.cases.inputs import case_from_genes
from wqtheory.oracle.checking.cases.ladder import Rung
from wqtheory.oracle.checking.cases.names import letters
from wqtheory.oracle.checking.cases.newick_text import is_plain, respelled
from wqtheory.oracle.checking.cases.ties import untied
from wqtheory.oracle.checking.stages import STAGES, Case
from wqtheory.values import RootedTree
from wqtheory.values.conventions import Conventions

_SIZES = (6, 7, 8, 10, 12, 15, 18, 22, 27, 33, 41, 52, 65, 82, 103, 130, 163, 205)


@frozen
class OwnGenes:
    newick: tuple[str, ...]
    trees: tuple[RootedTree, ...]

    @property
    def taxa(self) -> list[str]:
        return sorted(set[str]().union(*(tree.taxa for tree in self.trees)))


def read_own_genes(path: Source) -> OwnGenes:
    """A file of plain Newick, a tree to a line, keeps its spelling. Any other is written anew."""
    text = "".join(stream_text(path))
    trees = tuple(parse_trees(text, RootedTree, "float", source_name(path)))
    if all(len(tree.taxa) < 4 for tree in trees):
        raise FormatError("no gene tree has four taxa", source_name(path))
    lines = text.split()
    if len(lines) != len(trees) or not all(map(is_plain, lines)):
        lines = [to_newick(tree, quote_underscores=False) for tree in trees]
    return OwnGenes(tuple(lines), trees)


def own_rungs(
    stage: str, genes: OwnGenes, top: int, seed: int, conventions: Conventions, *, pipeline: bool
) -> Iterator[Rung]:
    """Without `pipeline`, the taxa get the protocol's names and the support labels go."""
    kind, whole = STAGES[stage], min(top, len(genes.taxa))
    if kind.takes == "tree" or whole < kind.least_taxa + ("group" in kind.options):
        return
    for index, size in enumerate([*(size for size in _SIZES if size < whole), whole]):
        share = (4, 1)[index % 2] if size < whole else 1
        number = max(len(genes.trees) // share, min(len(genes.trees), 20))
        # The recursion is deep only where that does not take minutes.
        threshold = (0, 2, 0.5)[index % 3] if size <= 52 else 2
        passes = 1 + size / 5 * ("threshold" in kind.options)
        dice = partial(Dice, seed, "own genes", size)
        make = partial(_case, dice, stage, genes, size, number, threshold, conventions, pipeline)
        sent = number if kind.takes == "genes" else 1
        # On few taxa, many of the genes are alike.
        yield Rung(size, sent, passes, make, (min(sent, size**2), sent))


def _case(
    new_dice: partial[Dice],
    stage: str,
    genes: OwnGenes,
    size: int,
    number: int,
    threshold: float,
    conventions: Conventions,
    pipeline: bool,
) -> Case:
    dice, kind = new_dice(), STAGES[stage]
    # Taxa of the fullest gene come first, so that at least one gene has enough of them.
    fullest = max(range(len(genes.trees)), key=lambda i: len(genes.trees[i].taxa))
    first = dice.shuffled(genes.trees[fullest].taxa)[:5]
    kept = sorted(list(dict.fromkeys([*first, *dice.shuffled(genes.taxa)]))[:size])
    names = dict(zip(kept, kept if pipeline else letters(size), strict=True))
    drawn = sorted({fullest, *dice.shuffled(range(len(genes.trees)))[:number]})
    newick = [
        respelled(genes.newick[i], names, lengths=True, labels=pipeline)
        for i in drawn
        if len(names.keys() & genes.trees[i].taxa) >= kind.least_taxa
    ]
    if kind.takes == "genes" and kind.gives == "tree":
        newick = untied(dice, newick, rooted=kind.rooted, conventions=conventions)
    return case_from_genes(dice, stage, newick, threshold)

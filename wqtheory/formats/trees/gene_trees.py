"""Gene trees on their way to an algorithm. Each step streams, and warns once at most."""

from collections.abc import Collection, Generator, Iterable, Iterator, Mapping
from math import inf, isfinite

from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.trees.written import Lengths, WrittenTree
from wqtheory.values import RootedTree, Tree
from wqtheory.values.taxa import listed
from wqtheory.values.tree import AnyTree


def supported_trees(
    written: Iterable[WrittenTree], kind: type[AnyTree], lengths: Lengths, min_support: float | None
) -> Iterator[AnyTree]:
    """The trees without their weak edges. A threshold on the wrong scale does not pass unseen."""
    if min_support is not None:
        written = _noting_scale(written, min_support)
    return (gene.tree(kind, lengths, min_support) for gene in written)


def _noting_scale(written: Iterable[WrittenTree], min_support: float) -> Iterator[WrittenTree]:
    if not (isinstance(min_support, int | float) and isfinite(min_support)):
        raise WqtheoryError(f"the least support must be a number, not {min_support!r}")
    highest: dict[str | None, float] = {}  # by file
    for gene in written:
        highest[gene.source] = max([highest.get(gene.source, -inf), *gene.supports()])
        yield gene
    best = max(highest.values(), default=inf)
    if best == -inf:
        raise WqtheoryError("a least support is given, but the gene trees have no support values")
    if best < min_support:
        raise WqtheoryError(
            f"no edge has a support of {min_support:g}: the highest is {best:g}; give the least "
            "support on the scale of the file"
        )
    if 0 < min_support < 1 < best:
        warn(f"the least support is {min_support:g}, but the supports go up to {best:g}")
    elif odd := [source for source, top in highest.items() if top <= 1 < best]:
        warn(
            f"the supports go up to {best:g}, but {len(odd):,} of the {len(highest):,} files have "
            f"none, or none above 1 ({odd[0]} is one)"
        )


def noting_weights(written: Iterable[WrittenTree]) -> Iterator[WrittenTree]:
    first = None
    for tree in written:
        first = first or (tree if tree.weighted else None)
        yield tree
    if first:
        warn(f"the weights [&W ...] of trees are ignored, and each counts once ({_place(first)})")


def noting_unrooted(written: Iterable[WrittenTree]) -> Iterator[WrittenTree]:
    first, count, total = None, 0, 0
    for tree in written:
        total += 1
        if tree.marked_unrooted or tree.children_of_root() > 2:
            first, count = first or tree, count + 1
        yield tree
    if first:
        warn(
            f"{count:,} of the {total:,} gene trees look unrooted, having [&U] or more than two "
            f"children at the top ({_place(first)} is one); a wrong root gives wrong triples, so "
            "root them with --outgroup"
        )


def noting_small(trees: Iterable[AnyTree], size: int) -> Iterator[AnyTree]:
    count = total = 0
    for tree in trees:
        count, total = count + (len(tree.taxa) < size), total + 1
        yield tree
    if count:
        warn(
            f"{count:,} of the {total:,} gene trees have fewer than {size} taxa, and display no "
            + ("quartet" if size == 4 else "triple")
        )


def restricted(
    trees: Iterable[AnyTree], taxa: Collection[str]
) -> Generator[AnyTree, None, set[str]]:
    """Each tree on those of the taxa that it has, unless it has none. Returns every taxon seen."""
    wanted, seen = frozenset(taxa), set[str]()
    for tree in trees:
        seen.update(tree.taxa)
        if kept := wanted.intersection(tree.taxa):
            yield tree if len(kept) == len(tree.taxa) else tree.restrict(kept)
    if wanted.isdisjoint(seen):
        raise WqtheoryError(f"no gene tree has any of the listed taxa, such as {min(wanted)!r}")
    return seen


def rooted_by(
    trees: Iterable[Tree], outgroup: Mapping[str, Collection[str]]
) -> Iterator[RootedTree]:
    """Each tree rooted by the outgroup's samples that it has. One that cannot be is left out."""
    wanted = frozenset[str]().union(*outgroup.values())
    unseen = set(wanted)
    lost = total = 0
    for tree in trees:
        total += 1
        unseen.difference_update(tree.taxa)
        try:
            rooted = tree.root(wanted.intersection(tree.taxa))
        except WqtheoryError:
            lost += 1
        else:
            yield rooted
    if absent := [name for name, samples in outgroup.items() if unseen.issuperset(samples)]:
        raise WqtheoryError(f"the outgroup {absent[0]!r} is on no gene tree")
    if lost == total:
        raise WqtheoryError(f"on no gene tree is the outgroup {listed(wanted)} one side of an edge")
    if lost:
        warn(
            f"{lost:,} of the {total:,} gene trees are left out: they lack the outgroup, or it is "
            "not one side of them"
        )


def _place(tree: WrittenTree) -> str:
    return f"{tree.source}, line {tree.line}"

"""Gene trees on their way to an algorithm. Each step streams, and warns once at most."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from operator import itemgetter

from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.text.names import Spellings
from wqtheory.formats.trees.written import WrittenTree
from wqtheory.values import RootedTree, Tree
from wqtheory.values.taxa import listed

_ONE = re.compile(r"(?:\[(?:&W|&weight)?[\s=]*+)?1(?:\.0*+|/1)?\s*+\]?", re.IGNORECASE)
_SERIAL_NUMBER = re.compile(r"\[?\s*+([0-9]{1,18})\s*+\]?")


def noting_spellings(written: Iterable[WrittenTree], spellings: Spellings) -> Iterator[WrittenTree]:
    """Adds to `spellings` how each name is written where it first appears."""
    known = {""}
    for tree in written:
        if not known.issuperset(map(itemgetter(1), tree.nodes)):
            for name in {node[1] for node in tree.nodes} - known:
                spellings.setdefault(name, tree.spellings.get(name, name))
                known.add(name)
        yield tree


def noting_weights(written: Iterable[WrittenTree]) -> Iterator[WrittenTree]:
    """Weights of 1 change nothing, and numbers that run 1, 2, 3 are the trees' names."""
    first, previous, serial, steps = None, None, True, 0
    for tree in written:
        if weight := tree.weight():
            first = first or (None if _ONE.fullmatch(weight) else tree)
            number = int(match[1]) if (match := _SERIAL_NUMBER.fullmatch(weight)) else None
            follows = previous is not None and number == previous[1] + 1
            starts = previous is None or previous[0] != tree.source
            serial &= number is not None and (follows or (starts and number <= 1))
            previous, steps = (tree.source, number or 0), steps + follows
        yield tree
    if first and not (serial and steps):
        marked = "[&W ...] " * ("&" in first.weight())
        warn(
            f"the weights {marked}of trees are ignored, and each counts once ({first.place} has "
            f"{first.weight()}); to count a tree several times, repeat it"
        )


def noting_undeclared(written: Iterable[WrittenTree]) -> Iterator[WrittenTree]:
    places: dict[tuple[str, str], str] = {}
    for tree in written:
        for stray in tree.undeclared:
            places.setdefault(stray, tree.place)
        yield tree
    if places:
        commands = " or ".join(sorted({command for _, command in places}))
        shown = [f"{name!r} ({place})" for (name, _), place in places.items()]
        others = f" and {len(shown) - 5:,} more" if shown[5:] else ""
        warn(
            f"{commands} lacks {', '.join(shown[:5])}{others}; such a leaf counts as a further "
            "taxon, so correct it if it is a slip"
        )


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
            f"children at the top ({first.place} is one); a wrong root gives wrong triples, so "
            "root them with --outgroup"
        )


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

"""Tips that are named after their gene, as OrthoFinder and ASTRAL-Pro name them.

A map can give several names to a species for two reasons. They may be individuals, which stand
together on the gene trees and are counted one by one. Or each may be the species' copy of one gene.
Then no two are ever on a tree together, and they have to be counted as one taxon.
"""

import pickle
from collections import Counter
from collections.abc import Collection, Generator, Iterable, Mapping, Sized
from tempfile import SpooledTemporaryFile

from wqtheory.errors import WqtheoryError, warn
from wqtheory.values.taxa import a_few
from wqtheory.values.tree import AnyTree

_HELD_IN_MEMORY = 1 << 22  # bytes of genes; further ones wait in a temporary file


def on_species_if_named_by_gene(
    trees: Iterable[AnyTree], species: Mapping[str, Collection[str]], tables: Sized
) -> Generator[AnyTree, None, bool]:
    """The trees as they are, or with each tip called by its species. Returns whether renamed.

    The genes are held back until they show individuals, as a rule by the second gene. `tables` is
    looked at after the last gene: beside counts on the samples, no tip is renamed.
    """
    owner = {tip: name for name, tips in species.items() for tip in tips}
    trees, seen = iter(trees), Counter[str]()
    if len(owner) == len(species):
        yield from trees
        return False
    held, twice, recurs = 0, "", False
    with SpooledTemporaryFile(_HELD_IN_MEMORY) as file:
        for held, tree in enumerate(trees, 1):
            pickle.dump(tree, file)
            recurs = recurs or any(tip in seen and tip in owner for tip in tree.taxa)
            twice = twice or _species_twice(tree.taxa, owner, held)
            seen.update(tree.taxa)
            if twice and recurs:
                break
        several = len({owner.get(tip, tip) for tip in seen}) < len(seen)
        if twice and not recurs and held > 1 and _mostly_mapped(seen, owner):
            raise WqtheoryError(
                f"the tips are named after their genes, and {twice}; multi-copy genes are not "
                "supported, so keep the single-copy genes, or one copy for each species"
            )
        renames = several and not twice and not len(tables)
        if renames and not recurs:
            _warn_of_unmapped(tip for tip, genes in seen.items() if genes == 1 and tip not in owner)
        file.seek(0)
        for _ in range(held):
            tree = pickle.load(file)
            yield tree.rename(owner) if renames else tree
    yield from trees
    return renames


def _species_twice(tips: Iterable[str], owner: Mapping[str, str], number: int) -> str:
    """Says which species the gene has twice, if any."""
    first: dict[str, str] = {}
    for tip in tips:
        if (other := first.setdefault(name := owner.get(tip, tip), tip)) != tip:
            return f"the species {name!r} is twice on gene tree {number:,} ({other!r}, {tip!r})"
    return ""


def _mostly_mapped(seen: Collection[str], owner: Mapping[str, str]) -> bool:
    """Whether the map speaks of most tips. A few individuals may each be on one gene by chance."""
    return 2 * sum(tip in owner for tip in seen) > len(seen)


def _warn_of_unmapped(tips: Iterable[str]) -> None:
    if names := list(tips):
        warn(
            f"the tips are named after their genes, but the map lacks {a_few(names)}; each "
            "such tip counts as a species of its own, which makes the tree wrong if it is not one"
        )

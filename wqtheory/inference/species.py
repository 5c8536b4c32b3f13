"""From a tree on samples to a tree on species, with pendant lengths (after Theorem 5.3)."""

from collections.abc import Collection, Iterable, Mapping
from typing import overload

from wqtheory.errors import WqtheoryError, type_name, warn
from wqtheory.formats.trees.objects import (
    TreeLike,
    as_tree,
)
from wqtheory.values import RootedTree, Tree
from wqtheory.values.masks import bits_of
from wqtheory.values.taxa import a_few, listed, sorted_taxa
from wqtheory.values.tree import AnyTree, Cluster, tree_from_masks
from wqtheory.values.tree_base import Length, TreeBase, masked_edges, sides_and_lengths

_NOISE = 1e-12  # relative to the longest edge


@overload
def collapse_to_species(tree: AnyTree, species: Mapping[str, Iterable[str]]) -> AnyTree: ...
@overload
def collapse_to_species(
    tree: TreeLike, species: Mapping[str, Iterable[str]]
) -> Tree | RootedTree: ...
def collapse_to_species(tree: TreeLike, species: Mapping[str, Iterable[str]]) -> Tree | RootedTree:
    """The tree on the species, from a tree inferred on their samples.

    The edge that cuts off the samples of a species becomes its pendant edge. A taxon that `species`
    does not list is a species of its own. Each of these cases gives one warning:

    - A species with one sample keeps the placeholder 1.
    - If no edge cuts off a species' samples, its pendant length is 0. It stands where the largest
      group of them does (of equal groups, the first by name), and its other samples are pruned.
    - A listed sample that is not on the tree is passed over, and so is a species with none there.

    An internal edge whose float length is 0 but for rounding is contracted first, so that rounding
    cannot decide where a species stands.

    >>> tree = "((a1,a2):0.5,(b1,b2):2,(c1,c2):3);"
    >>> collapse_to_species(tree, {"a": ["a1", "a2"], "b": ["b1", "b2"], "c": ["c1", "c2"]})
    <Tree (a:0.5,b:2,c:3);>
    """
    if isinstance(tree, RootedTree):
        return _collapsed(tree, species)
    return _collapsed(as_tree(tree), species)


def _collapsed(tree: AnyTree, species: Mapping[str, Iterable[str]]) -> AnyTree:
    tree = _without_noise(tree)
    samples = _samples_on(tree, species)
    clades = _clades(tree)
    kept = {name: _largest_clade(clades, group) for name, group in samples.items()}
    stems = _clades(tree.restrict(sample for group in kept.values() for sample in group))
    single = [name for name, group in samples.items() if len(group) == 1]
    scattered = [name for name, group in samples.items() if kept[name] != group]
    _warn_of_guesses(single, scattered)

    pendant: dict[str, Length] = {name: stems[group] for name, group in kept.items()}
    pendant |= dict.fromkeys(single, 1) | dict.fromkeys(scattered, 0)
    names = {min(group): name for name, group in kept.items()}
    return _with_pendant_lengths(tree.restrict(names).rename(names), pendant, bool(single))


def _without_noise(tree: AnyTree) -> AnyTree:
    floats = {mask: x for mask, x in masked_edges(tree) if isinstance(x, float)}
    noise = _NOISE * max(map(abs, floats.values()), default=0)
    leaf_sizes = {1} if isinstance(tree, RootedTree) else {1, len(tree.taxa) - 1}
    gone = {m for m, x in floats.items() if abs(x) <= noise and m.bit_count() not in leaf_sizes}
    kept = [(mask, x) for mask, x in masked_edges(tree) if mask not in gone]
    return tree_from_masks(type(tree), tree.taxa, kept)


def _with_pendant_lengths(tree: AnyTree, pendant: dict[str, Length], any_single: bool) -> AnyTree:
    rooted, bit = isinstance(tree, RootedTree), bits_of(tree.taxa)
    edges: list[tuple[int, Length]] = [(bit[name], x) for name, x in pendant.items()]
    if not rooted and len(bit) == 2:
        # One edge is pendant at both ends: an estimate only if both ends have several samples.
        edges = [(1, 2)] if any_single else edges[:1]
    leaf_sizes = {1} if rooted else {1, len(bit) - 1}
    edges += [(mask, x) for mask, x in masked_edges(tree) if mask.bit_count() not in leaf_sizes]
    return tree_from_masks(type(tree), tree.taxa, edges)


def _samples_on(tree: TreeBase, species: Mapping[str, Iterable[str]]) -> dict[str, Cluster]:
    """Each species, listed or not, with those of its samples that are on the tree."""
    owners = _owners(species, tree.taxa)
    samples: dict[str, Cluster] = {}
    for taxon in tree.taxa:
        if taxon not in owners and taxon in species:
            raise WqtheoryError(f"{taxon!r} names a species, and a taxon that is not its sample")
        name = owners.get(taxon, taxon)
        samples[name] = samples.get(name, frozenset()) | {taxon}
    if len(samples) < 2:
        raise WqtheoryError("all the samples are of one species, so there is no species tree")
    if absent := owners.keys() - set(tree.taxa):
        lost = species.keys() - samples.keys()
        message = f"the map lists samples that are not among the taxa used: {a_few(absent)}"
        if lost:
            message += f"; that leaves out the species {a_few(lost)}"
        warn(f"{message}; if a title or header of the map was read as names, start it with '# '")
    return samples


def _owners(species: Mapping[str, Iterable[str]], taxa: Collection[str]) -> dict[str, str]:
    if not isinstance(species, Mapping):
        raise WqtheoryError(f"expected a mapping of species, not {type_name(species)}")
    owners: dict[str, str] = {}
    for name in sorted_taxa(species):
        given = species[name]
        if isinstance(given, str) and given in taxa:
            given = [given]
        group = () if isinstance(given, str) or not isinstance(given, Iterable) else tuple(given)
        if not group:
            raise WqtheoryError(f"the species {name!r} needs a list of samples, not {given!r}")
        for sample in sorted_taxa(group):
            if owners.setdefault(sample, name) != name:
                raise WqtheoryError(f"{sample!r} is a sample of {owners[sample]!r} and of {name!r}")
    return owners


def _clades(tree: TreeBase) -> dict[Cluster, Length]:
    """Each set of taxa that an edge cuts off, with the length of that edge."""
    clades = dict(sides_and_lengths(tree))
    if isinstance(tree, RootedTree):
        return clades
    return clades | {frozenset(tree.taxa) - side: x for side, x in clades.items()}


def _largest_clade(clades: Iterable[Cluster], samples: Cluster) -> Cluster:
    return min((c for c in clades if c <= samples), key=lambda clade: (-len(clade), min(clade)))


def _warn_of_guesses(single: list[str], scattered: list[str]) -> None:
    if single:
        warn(f"a species with one sample keeps the placeholder pendant length: {a_few(single)}")
    if scattered:
        warn(
            f"the samples of a species did not come out together: {listed(scattered)}; such a "
            "species stands where its largest group of samples does, with a pendant length of 0"
        )

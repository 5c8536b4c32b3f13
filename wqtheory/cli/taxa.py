"""Which taxa a command works on: `--map`, `--taxa`, and those that are in no quartet."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Generic

from attrs import Factory, define

from wqtheory.cli.notes import notes_of
from wqtheory.cli.options import conventions_of
from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.files import read_text, source_name
from wqtheory.formats.tables.maps import parse_map, parse_taxa, spellings_in_map
from wqtheory.formats.text.names import warn_of_lookalikes
from wqtheory.values import Tree
from wqtheory.values.counts import AnyCounts
from wqtheory.values.taxa import a_few
from wqtheory.values.tree import AnyTree
from wqtheory.values.tree_base import masked_edges


def add_taxa(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--taxa", metavar="LIST", help="use only these taxa: a file of names, or a,b,c,d"
    )


def add_map(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        metavar="FILE",
        help="the samples of each species, as for ASTRAL, ASTER or PhyloNet; gives a tree on the "
        "species, with pendant lengths where a species has several samples",
    )


def species_of(arguments: Namespace) -> Mapping[str, tuple[str, ...]] | None:
    """The map that is still to be applied: none, once the genes' tips have been renamed by it."""
    notes, path = notes_of(arguments), getattr(arguments, "map", None)
    if path is not None and notes.species is None:
        text = read_text(path)
        notes.species = parse_map(text, source=source_name(path))
        warn_of_lookalikes(notes.species)
        labels = spellings_in_map(text)
        notes.spellings.update((name, labels[name]) for name in notes.species if name in labels)
    return None if notes.tips_renamed else notes.species


def keep_taxa(arguments: Namespace, taxa: Iterable[str]) -> None:
    """Call this before the genes are read, so that these taxa stay even if in no quartet."""
    notes_of(arguments).kept = frozenset(taxa)


def listed_taxa(arguments: Namespace) -> Mapping[str, frozenset[str]] | None:
    """Each name of `--taxa` with the tips that it selects. A species selects its samples."""
    if (given := arguments.taxa) is None:
        return None
    if "," in given and not os.path.exists(given):
        names = parse_taxa(given, source="--taxa")
    else:
        names = parse_taxa(read_text(given), source=source_name(given))
    species = species_of(arguments) or {}
    return {x: frozenset([x] if x in species.get(x, [x]) else [x, *species[x]]) for x in names}


def require_listed(listed: Mapping[str, frozenset[str]] | None, taxa: Collection[str]) -> None:
    absent = [name for name, tips in (listed or {}).items() if tips.isdisjoint(taxa)]
    require_present(absent, taxa, "--taxa")


def require_present(names: Iterable[str] | None, taxa: Collection[str], option: str) -> None:
    if absent := sorted(set(names or ()).difference(taxa)):
        from difflib import get_close_matches

        hint = "".join(f"; is it {x!r}?" for x in get_close_matches(absent[0], taxa, 1, 0.75))
        others = f" and {len(absent) - 1:,} more" if absent[1:] else ""
        raise WqtheoryError(f"{option} names {absent[0]!r}{others}, not in the input{hint}")


@define
class Selection(Generic[AnyTree, AnyCounts]):
    """The taxa of one run, as its gene trees stream by. `tables` is complete when they end."""

    arguments: Namespace
    kind: type[AnyTree]
    tables: list[AnyCounts]
    listed: Mapping[str, frozenset[str]] | None
    _genes: int = 0
    _small: int = 0
    _counted: int = 0
    _tips: int = 0  # of all the genes that are counted
    _used: set[str] = Factory(set)
    _idle: set[str] = Factory(set)

    @property
    def wanted(self) -> frozenset[str] | None:
        return None if self.listed is None else frozenset[str]().union(*self.listed.values())

    @property
    def size(self) -> int:
        return 4 if issubclass(self.kind, Tree) else 3

    def counted(self, genes: Iterable[AnyTree]) -> Iterator[AnyTree]:
        """The genes that show something, on the wanted taxa, and called by species if need be."""
        omit, size = conventions_of(self.arguments).unresolved == "omit", self.size
        for gene in self._on_species(self._on_listed(genes)):
            self._genes += 1
            self._small += (small := len(gene.taxa) < size)
            if small or (omit and len(list(masked_edges(gene))) <= len(gene.taxa)):
                self._idle.update(gene.taxa)
            else:
                self._used.update(gene.taxa)
                self._counted, self._tips = self._counted + 1, self._tips + len(gene.taxa)
                yield gene
        yield from self._settled()

    def _on_listed(self, genes: Iterable[AnyTree]) -> Iterator[AnyTree]:
        if (wanted := self.wanted) is None:
            yield from genes
            return
        seen = set[str]()
        for gene in genes:
            seen.update(gene.taxa)
            if kept := wanted.intersection(gene.taxa):
                yield gene if len(kept) == len(gene.taxa) else gene.restrict(kept)
            else:
                self._genes, self._small = self._genes + 1, self._small + 1
        seen.update(*(table.taxa for table in self.tables))
        if wanted.isdisjoint(seen):
            raise WqtheoryError(f"no gene tree has any of the listed taxa, such as {min(wanted)!r}")
        require_listed(self.listed, seen)  # first, since a misspelt name makes trees small

    def _on_species(self, genes: Iterable[AnyTree]) -> Iterator[AnyTree]:
        if (species := species_of(self.arguments)) is None:
            yield from genes
            return
        from wqtheory.formats.trees.gene_names import on_species_if_named_by_gene

        renamed = yield from on_species_if_named_by_gene(genes, species, self.tables)
        notes_of(self.arguments).tips_renamed = renamed

    def _settled(self) -> Iterator[AnyTree]:
        """Leaves out the taxa that are in no quartet. One that stays gets a tree of its own."""
        unshared = self._counted > 1 and self._tips == len(self._used)
        if self.tables:
            from wqtheory.formats.tables.idle_taxa import taxa_with_counts

            for table in self.tables:
                self._used.update(taxa_with_counts(table, conventions_of(self.arguments)))
                self._idle.update(table.taxa)
        idle = self._idle - self._used
        gone = idle - self._kept(idle) if self._used else set()
        if gone and self.tables:
            from wqtheory.formats.tables.idle_taxa import without

            self.tables[:] = [without(table, gone) for table in self.tables]
        self._warn(gone)
        if unshared and not self.tables and species_of(self.arguments) is None:
            warn(
                "no taxon is on more than one gene tree; if the tips are named after their genes, "
                "give wqdc or wrtdc the species of each tip with --map"
            )
        warn_of_lookalikes(self._used | idle)
        in_tables = {taxon for table in self.tables for taxon in table.taxa}
        return (self.kind([taxon]) for taxon in sorted(idle - gone - in_tables))

    def _kept(self, idle: Iterable[str]) -> set[str]:
        """A species that is to stay keeps its idle samples only if it has no others."""
        kept, species = notes_of(self.arguments).kept, species_of(self.arguments) or {}
        groups = (species[x] for x in kept if x in species and self._used.isdisjoint(species[x]))
        owned = {sample for group in species.values() for sample in group}
        return set(kept - owned).union(*groups).intersection(idle)

    def _warn(self, gone: Collection[str]) -> None:
        noun, said = "quartet" if self.size == 4 else "triple", []
        if self._small:
            said.append(
                f"{self._small:,} of the {self._genes:,} gene trees have fewer than {self.size} "
                f"taxa, and display no {noun}"
            )
        if gone:
            said.append(f"taxa that are in no {noun} at all are left out: {a_few(gone, 20)}")
        if said:
            warn("; ".join(said))

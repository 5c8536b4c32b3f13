"""What a command learns while it reads, and needs again when it writes."""

from argparse import Namespace
from collections.abc import Mapping

from attrs import Factory, define

from wqtheory.formats.text.names import Spellings


@define
class Notes:
    spellings: Spellings = Factory(dict)
    species: Mapping[str, tuple[str, ...]] | None = None  # the map, once it is read
    tips_renamed: bool = False  # the map was applied to the genes, so the result needs none
    kept: frozenset[str] = frozenset()  # taxa that stay even if they are in no quartet
    genes_are_counted: bool = False  # some input has numbers of genes, and not merely shares


def notes_of(arguments: Namespace) -> Notes:
    """The notes of this run, which travel with its arguments."""
    notes: Notes = vars(arguments).setdefault("notes", Notes())
    return notes

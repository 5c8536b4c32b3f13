"""Taxon names."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from wqtheory.errors import WqtheoryError, type_name

_PLAIN_NAME = re.compile(r"""[^\s()\[\]{},:;|='"\\#]+""")


def sorted_taxa(names: Iterable[str]) -> tuple[str, ...]:
    """The names in sorted order, which is the order that every value keeps them in."""
    if isinstance(names, str) and "(" in names:
        raise WqtheoryError("expected names of taxa, not Newick text; parse_tree reads that")
    taxa = list(names)
    for name in taxa:
        if not isinstance(name, str) or not name:
            raise WqtheoryError(f"a taxon's name must be a string that is not empty, not {name!r}")
    if len(set(taxa)) < len(taxa):
        repeated = Counter(taxa).most_common(1)[0][0]
        raise WqtheoryError(f"the taxon {repeated!r} appears more than once")
    return tuple(sorted(map(str, taxa)))


def require_known(names: Iterable[str], taxa: Iterable[str]) -> None:
    if unknown := set(names).difference(taxa):
        raise WqtheoryError(f"there is no taxon {min(unknown, key=str)!r}")


def some_of(names: Iterable[str], taxa: Collection[str]) -> list[str]:
    """The taxa that a caller has named. A string is one name, or else a run of one-letter names."""
    if not isinstance(names, Iterable):
        raise WqtheoryError(f"expected names of taxa, not {type_name(names)}")
    if isinstance(names, str) and names not in taxa and set(names) <= set(taxa):
        return list(names)
    chosen = _spelled_out(names, taxa)
    require_known(chosen, taxa)
    return chosen


def with_further(taxa: Collection[str], further: Iterable[str]) -> set[str]:
    """The taxa and some more. Beside longer names, a string is one name and not its letters."""
    return {*taxa, *_spelled_out(further, taxa)}


def _spelled_out(names: Iterable[str], taxa: Collection[str]) -> list[str]:
    is_one_name = isinstance(names, str) and names and any(len(taxon) > 1 for taxon in taxa)
    return [str(names)] if is_one_name else list(names)


def quoted(name: str, *, always: bool = False) -> str:
    """The name as Newick writes it: in single quotes if any reader could take it for syntax."""
    plain = not always and _PLAIN_NAME.fullmatch(name)
    return name if plain else "'" + name.replace("'", "''") + "'"


def listed(names: Iterable[str]) -> str:
    return ",".join(map(quoted, sorted(names)))


def a_few(names: Collection[str], most: int = 5) -> str:
    """For a message: the first few names, and how many more there are."""
    rest = len(names) - most
    return listed(sorted(names)[:most]) + (f" and {rest:,} more" if rest > 0 else "")

"""Lists of taxa, and maps from species to their samples."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.cells import cells_of, name_in, out_of_cell
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import placed
from wqtheory.formats.text.names import QUOTED, split_names
from wqtheory.values.frozen_map import FrozenMap

RowReader: TypeAlias = Callable[[str], tuple[str, list[str]]]

_BY_COLON, _BY_COUNT, _BY_PAIR = "species:a1,a2", "species 2 a1 a2", "a1 species"
_TITLE_LINES = 10
_TITLES = [
    re.compile(rf"(?:{words})s?(?:[ _]?(?:name|id))?")
    for words in ("species|population", "sample|individual|allele|tip")
]
_REMARK = re.compile(r"\s*#(?:\s|$)|sep=.$")
_BEFORE_COLON = re.compile(rf"\s*+(?:{QUOTED})?+[^:]*+(?=:)")


def parse_map(text: str, *, source: str | None = None) -> Mapping[str, tuple[str, ...]]:
    """Each species with its samples, from either of ASTRAL's formats or from ASTER's.

    >>> parse_map("a:a1,a2") == parse_map("a 2 a1 a2") == parse_map("a1 a\\na2 a")
    True
    """
    samples: dict[str, list[str]] = {}
    owners: dict[str, tuple[str, int]] = {}
    lines = [(n, line) for n, line in _lines(text, source) if not _REMARK.match(out_of_cell(line))]
    start, row_of = _after_header(lines) or (0, _fields)
    first_form = None
    for at, (number, line) in enumerate(lines[start:], start):
        form = None
        try:
            form, (species, *group) = row_of(line)
            if form != (first_form := first_form or form):
                raise WqtheoryError(f"the map has lines like '{first_form}', unlike {line[:40]!r}")
            for sample in group:
                owner, where = owners.setdefault(sample, (species, number))
                if owner != species:
                    order = "; the sample comes first, then its species" * (form == _BY_PAIR)
                    raise WqtheoryError(
                        f"the sample {sample!r} is given to the species {species!r}, and in line "
                        f"{where} to {owner!r}{order}"
                    )
            samples.setdefault(species, []).extend(group)
        except WqtheoryError as error:
            # Without a header, a title cannot be told from a first row with a slip in it.
            if not start and (at == 0 or (at == 1 and form not in (None, first_form))):
                advice = f"if line {lines[0][0]} is a title, start it with '# '"
                error = type(error)(f"{error}; {advice}")
            raise placed(error, source, number) from None
    if not samples:
        raise FormatError("the map is empty", source)
    return FrozenMap((name, tuple(sorted(set(samples[name])))) for name in sorted(samples))


def parse_taxa(text: str, *, source: str | None = None) -> tuple[str, ...]:
    """Names on lines of their own, or between commas, semicolons or tabs."""
    names: set[str] = set()
    for number, line in _lines(text, source):
        try:
            names.update(split_names(line, ",;\t"))
        except WqtheoryError as error:
            raise placed(error, source, number) from None
    if not names - {""}:
        raise FormatError("the list of taxa is empty", source)
    return tuple(sorted(names - {""}))


def _lines(text: str, source: str | None) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines([plain_text(text)], source):
        if line.strip(",; \t") and not _REMARK.match(line):
            yield number, line


def _fields(line: str) -> tuple[str, list[str]]:
    """The form of the line, and its species followed by the samples."""
    line = out_of_cell(line)
    if head := _BEFORE_COLON.match(line):
        species, rest = split_names(head.group(), "\n"), line[head.end() + 1 :]
        if not species:
            raise WqtheoryError("the species before ':' has no name")
        if not (group := split_names(rest, ",;\t")) or "" in group:
            raise WqtheoryError(f"the species {species[0]!r} has no samples, or one has no name")
        form, names = _BY_COLON, species + group
    else:
        bare = re.sub(rf"(?<![^\s,;])(?:{QUOTED})", "x", line).strip(",; \t")
        names = split_names(line, next((x for x in "\t;," if x in bare), r"\s"))
        if len(names) == 2:
            form, names = _BY_PAIR, names[::-1]
        elif len(names) > 2 and re.fullmatch("[0-9]{1,9}", names[1]):
            form, count = _BY_COUNT, int(names.pop(1))
            if count != len(names) - 1:
                cause = f"is to have {count} samples, but has {len(names) - 1}"
                raise WqtheoryError(f"the species {names[0]!r} {cause}")
        else:
            forms = f"'{_BY_COLON}', '{_BY_COUNT}' or '{_BY_PAIR}'"
            raise WqtheoryError(f"expected a line like {forms}, not {line[:40]!r}")
    if "" in names:
        raise WqtheoryError("a name is empty")
    return form, names


def _after_header(lines: Sequence[tuple[int, str]]) -> tuple[int, RowReader] | None:
    """For a table with a column of species and one of samples: its first row, and its reader."""
    for at, (_, line) in enumerate(lines[:_TITLE_LINES], 1):
        delimiter = next((x for x in "\t;," if x in line), " ")
        titles = cells_of(line.lower().replace('"', ""), delimiter)
        found = [[i for i, x in enumerate(titles) if kind.fullmatch(x.strip())] for kind in _TITLES]
        if all(len(columns) == 1 for columns in found):
            return at, partial(_table_row, delimiter, [columns[0] for columns in found])
    return None


def _table_row(delimiter: str, columns: Sequence[int], line: str) -> tuple[str, list[str]]:
    cells = cells_of(line, delimiter)
    species, sample = (name_in(cells[i]) if i < len(cells) else "" for i in columns)
    if not species or not sample:
        lack = f"the sample {sample!r} has no species" if sample else "the row has no sample"
        raise WqtheoryError(lack)
    return "table", [species, sample]

"""Which column of a table of quartet frequencies is which."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from attrs import frozen

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.cells import cells_of, name_in
from wqtheory.values.taxa import sorted_taxa

_TITLE_LINES = 50
_RESOLUTIONS = (("12", "34"), ("13", "24"), ("14", "23"))
_STAR = re.compile(r"x?1\W?234(?:[.,]0+|0*e\+?0*3)?")  # a spreadsheet formats 1234 as a number
_HEADER_HINT = re.compile(r"(?:CF|\bX?)12[_.| ]34\b|CF1234\b|obsCF12\b", re.IGNORECASE)


@frozen(kw_only=True)
class Layout:
    """SNaQ names the taxa in four columns. MSCquartets has a column of 0 and 1 for each taxon."""

    header: str
    delimiter: str
    width: int
    taxon_columns: tuple[int, ...]
    column_taxa: tuple[str, ...] | None  # only for MSCquartets, whose values are counts
    value_columns: tuple[int, ...]
    genes_column: int | None
    unresolved_column: int | None


def has_header(start: str) -> bool:
    """Whether a text that starts so has the header of a table."""
    lines = islice(filter(str.strip, start.split("\n")), _TITLE_LINES)
    return any(_HEADER_HINT.search(line) and not line.rstrip().endswith(");") for line in lines)


def find_layout(lines: Iterator[tuple[int, str]]) -> Layout:
    """Read up to the header, which titles and notes may precede."""
    failure = FormatError("there is no header like t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes")
    for number, line in islice(lines, _TITLE_LINES):
        if _HEADER_HINT.search(line):
            try:
                return _layout(line)
            except WqtheoryError as error:
                failure = FormatError(str(error), line=number)
    raise failure


def _layout(line: str) -> Layout:
    outside_quotes = re.sub(r'"[^"]*"', "", line)
    delimiter = max(";\t,", key=outside_quotes.count)
    if delimiter not in outside_quotes:
        delimiter = "|" if re.search(r"\|\s*(?:obs)?CF", line, re.IGNORECASE) else " "
    cells = cells_of(line, delimiter)
    titles = [re.sub(r"[\s_.]", "", cell).lower() for cell in cells]
    shares = [_column(titles, rf"cf{x}\|?{y}|obscf{x}") for x, y in _RESOLUTIONS]
    if any(column is not None for column in shares):
        taxa = [_column(titles, f"(?:t|tx|tax|taxon){i}") for i in "1234"]
        return Layout(
            header=line,
            delimiter=delimiter,
            width=len(cells),
            taxon_columns=_all(taxa, ["t1", "t2", "t3", "t4"]),
            column_taxa=None,
            value_columns=_all(shares, [f"CF{x}_{y}" for x, y in _RESOLUTIONS]),
            genes_column=_column(titles, "n?genes"),
            unresolved_column=_column(titles, "nunresolved"),
        )
    return _mscquartets_layout(line, cells, delimiter)


def _mscquartets_layout(line: str, cells: list[str], delimiter: str) -> Layout:
    titles = [cell.strip().lower() for cell in cells]
    found = [_column(titles, rf"x?{x}[|.]{y}") for x, y in _RESOLUTIONS]
    counts = _all(found, [f"{x}|{y}" for x, y in _RESOLUTIONS])
    star = next((i for i in range(len(cells))[::-1] if _STAR.fullmatch(titles[i])), None)
    if star is None and (odd := [x for x in titles[max(counts) + 1 :][:1] if x[:1].isdigit()]):
        raise WqtheoryError(f"the column after the counts is called {odd[0][:40]!r}, not 1234")
    others = [i for i, title in enumerate(titles) if title and i not in (*counts, star)]
    before = [i for i in others if i < min(counts)]  # test results follow the counts
    columns = before if len(before) >= 4 else others
    names = [name_in(cells[i]) for i in columns]
    if len(sorted_taxa(names)) < 4:
        raise WqtheoryError("the header has fewer than four columns for taxa")
    return Layout(
        header=line,
        delimiter=delimiter,
        width=len(cells),
        taxon_columns=tuple(columns),
        column_taxa=tuple(names),
        value_columns=counts,
        genes_column=None,
        unresolved_column=star,
    )


def _column(titles: Sequence[str], pattern: str) -> int | None:
    found = [i for i, title in enumerate(titles) if re.fullmatch(pattern, title)]
    if len(found) > 1:
        raise WqtheoryError(f"the columns {found[0] + 1} and {found[1] + 1} have the same meaning")
    return found[0] if found else None


def _all(columns: Sequence[int | None], names: Iterable[str]) -> tuple[int, ...]:
    for column, name in zip(columns, names, strict=True):
        if column is None:
            raise WqtheoryError(f"the header has no column {name}")
    return tuple(column for column in columns if column is not None)

"""Distance matrices in PHYLIP's format."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import TypeAlias

from wqtheory.errors import FormatError, WqtheoryError, type_name, warn
from wqtheory.formats.text.decimals import NUMBER, exact_number, with_decimal_point
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import MAX_MATRIX_TAXA, over_limit, placed
from wqtheory.formats.text.names import QUOTED, unquoted
from wqtheory.values import DistanceMatrix, Number
from wqtheory.values.numbers import number_text
from wqtheory.values.taxa import quoted

Lines: TypeAlias = Sequence[tuple[int, str]]
Shape: TypeAlias = Callable[[int, int], range]  # the columns that row i of n has
Row: TypeAlias = tuple[str, range, list[tuple[int, list[str]]]]  # a name, columns, lines of numbers

_NAME_WIDTH = 10
_FIRST_WORD = re.compile(rf"\s*+(?:{QUOTED}|\S++)")
_TEN_COLUMNS = re.compile(rf".{{1,{_NAME_WIDTH}}}")
_ENDS_IN_DISTANCES = re.compile(r"\s(?:[0-9]+\s+[0-9]+|[0-9]*[.,][0-9]+)\s*$")
# As PHYLIP's programs write a row: the name fills ten columns, and may itself end in numbers.
_AS_PHYLIP_WRITES = re.compile(rf".{{{_NAME_WIDTH}}}(?=(?: ++-?[0-9]++\.[0-9]{{4,6}})*+ *+$)")
_SHAPES: tuple[Shape, ...] = (
    lambda i, n: range(n),
    lambda i, n: range(i),
    lambda i, n: range(i + 1),
    lambda i, n: range(i + 1, n),
)


def parse_phylip(text: str, *, source: str | None = None) -> DistanceMatrix:
    """A square or triangular matrix, with exact distances. A row may go on over several lines.

    A name is the first word of its row or, if the matrix cannot be read so, the first ten columns.

    >>> parse_phylip("3\\na\\nb 0.5\\nc 2 1.5\\n")
    <DistanceMatrix a: 0 0.5 2; b: 0.5 0 1.5; c: 2 1.5 0>
    """
    lines = list(numbered_lines([plain_text(text)], source))
    try:
        return _matrix(lines)
    except WqtheoryError as error:
        raise placed(error, source) from None


def to_phylip(distances: DistanceMatrix, *, exact: bool = False) -> str:
    """The square matrix. A name is never cut, so PHYLIP's own programs need ten characters at most.

    `exact` is as for `to_newick`.

    >>> print(to_phylip(DistanceMatrix("ab", [[0, 0.5], [0.5, 0]])), end="")
    2
    a          0.0 0.5
    b          0.5 0.0
    """
    if not isinstance(distances, DistanceMatrix):
        raise WqtheoryError(f"expected a DistanceMatrix, not {type_name(distances)}")
    return phylip_text(distances, list(map(quoted, distances.taxa)), exact=exact)


def phylip_text(distances: DistanceMatrix, labels: Sequence[str], *, exact: bool = False) -> str:
    rows = (
        " ".join([label.ljust(_NAME_WIDTH), *(number_text(x, exact=exact) for x in row)])
        for label, row in zip(labels, distances.rows, strict=True)
    )
    return "".join(f"{line}\n" for line in [len(labels), *rows])


def bare_labels(taxa: Sequence[str]) -> list[str]:
    """Other programs take a quote for part of a name, so one is used only where we need it."""
    in_columns = not too_long(taxa) and not any(x[0] in "'\"" or x != x.strip() for x in taxa)
    in_columns &= not any(map(_ENDS_IN_DISTANCES.search, taxa))
    return [x if in_columns or re.fullmatch(r"""[^\s'"]\S*""", x) else quoted(x) for x in taxa]


def too_long(labels: Sequence[str]) -> list[str]:
    """The labels that PHYLIP's own programs cannot read. They count bytes, not characters."""
    return [label for label in labels if len(label.encode()) > _NAME_WIDTH]


def warn_of_negative_distances(distances: DistanceMatrix, source: str) -> None:
    pairs = combinations(range(len(distances.taxa)), 2)
    if negative := [(i, j) for i, j in pairs if distances.rows[i][j] < 0]:
        shown = ", ".join(
            f"{distances.taxa[i]!r} and {distances.taxa[j]!r} ({number_text(distances.rows[i][j])})"
            for i, j in negative[:3]
        )
        others = f", and {len(negative) - 3:,} more pairs" if negative[3:] else ""
        warn(
            f"{source} has a negative distance between {shown}{others}; PHYLIP writes -1 where two "
            "sequences are too different to have a distance, and a tree built on it is wrong"
        )


def _matrix(lines: Lines) -> DistanceMatrix:
    if not lines:
        raise WqtheoryError("there is no matrix: the input is empty")
    number, first = lines[0]
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", first.strip()):
        alignment = "; this looks like an alignment" * bool(re.match(r"\s*\d+\s+\d+", first))
        raise FormatError(
            f"expected the number of taxa, not {first[:40]!r}{alignment}", line=number
        )
    if (size := int(first.strip().lstrip("0"))) > MAX_MATRIX_TAXA:
        raise over_limit(MAX_MATRIX_TAXA, "taxa in a matrix")
    failures: list[FormatError] = []
    unsound: list[WqtheoryError] = []  # of readings with the right number of numbers
    for name in (_FIRST_WORD, _TEN_COLUMNS, _AS_PHYLIP_WRITES):
        readings, matrices = [], set[DistanceMatrix]()
        for shape in _SHAPES:
            try:
                readings.append(_rows(lines, size, name, shape))
            except FormatError as error:
                failures.append(error)
        for rows in readings:
            try:
                matrices.add(_filled(rows))
            except WqtheoryError as error:
                unsound.append(error)
        if len(matrices) > 1:
            raise WqtheoryError("the matrix reads as a lower and as an upper triangle")
        if matrices:
            return matrices.pop()
    if unsound:
        raise unsound[-1]
    raise max(failures, key=lambda error: error.line or 0)  # the reading that got furthest


def _rows(lines: Lines, size: int, name: re.Pattern[str], shape: Shape) -> list[Row]:
    rows: list[Row] = []
    at = 1
    for i in range(size):
        if at == len(lines):
            cause = f"there are {i} rows, not {size}; is the file cut off?"
            raise FormatError(cause, line=lines[-1][0])
        (number, line), columns = lines[at], shape(i, size)
        start = name.match(line.ljust(_NAME_WIDTH))
        label = start.group() if start else ""
        parts = [(number, line[len(label) :].split())]
        found, at = len(parts[0][1]), at + 1
        spills = name is _TEN_COLUMNS and _ENDS_IN_DISTANCES.search(label)
        if name is not _FIRST_WORD and (not start or spills or (columns and not found)):
            raise FormatError("the names do not fill ten columns", line=0)
        while found < len(columns) and at < len(lines) and _is_number(lines[at][1].split()[0]):
            parts.append((lines[at][0], lines[at][1].split()))
            found, at = found + len(parts[-1][1]), at + 1
        if found != len(columns):
            cause = f"the row {label.strip()[:40]!r} has {found} distances, not {len(columns)}"
            raise FormatError(cause, line=number)
        if bad := next(((n, x) for n, words in parts for x in words if not _is_number(x)), None):
            raise FormatError(f"{bad[1][:40]!r} is not a number", line=bad[0])
        rows.append((label, columns, parts))
    if at < len(lines):
        raise FormatError(f"there is more than the {size} rows of one matrix", line=lines[at][0])
    return rows


def _is_number(word: str) -> bool:
    return bool(NUMBER.fullmatch(word.replace(",", ".")))


def _filled(rows: Sequence[Row]) -> DistanceMatrix:
    table: list[list[Number]] = [[0] * len(rows) for _ in rows]
    square = all(len(columns) == len(rows) for _, columns, _ in rows)
    for i, (_, columns, parts) in enumerate(rows):
        words = ((number, word) for number, line in parts for word in line)
        for j, (number, word) in zip(columns, words, strict=True):
            try:
                table[i][j] = exact_number(with_decimal_point(word))
            except WqtheoryError as error:
                raise placed(error, None, number) from None
            if not square:
                table[j][i] = table[i][j]
    return DistanceMatrix([unquoted(label) for label, _, _ in rows], table)

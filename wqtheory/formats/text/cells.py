"""CSV cells. A name is written so that a spreadsheet neither runs it nor makes a number of it."""

import re

from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.names import checked_name

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_NOT_TAKEN_AS_TEXT = (
    r"(?is)[=+\-@＝＋－＠\s].*|.*\s|true|false|#[a-z/0]+[!?]?"  # noqa: RUF001 (full-width forms too)
    r"|(?![1-9][0-9]{0,10}$|0$)[($€£]?[.,]?[0-9][0-9.,:/ -]*+(?:e[+-]?[0-9]+|[ap]m|[%)])?"
    rf"|(?:[0-9]+[ /-]?)?(?:{_MONTH})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
    r"(?:[ /-]?[0-9]+|(?<![a-z]{4})(?<=[0-9 /-][a-z]{3}))"
)


def cells_of(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    import csv

    text = line.strip() if delimiter == " " else line
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise WqtheoryError(f"a quote is misplaced or not closed on its line ({error})") from None


def out_of_cell(line: str) -> str:
    """A line that a spreadsheet saved as one quoted cell, as it was typed. Any other stays."""
    match = re.fullmatch(r'"((?:[^"]|"")*+)"[,;\s]*+', line) if line.startswith('"') else None
    return match.group(1).replace('""', '"') if match else line


def cell_of(name: str, *, plain: bool = False) -> str:
    """The CSV field. An apostrophe goes before what would be a formula, a number or a date.

    A plain whole number shows and saves as it was, so it stays bare for other programs. With
    `plain`, every name does.

    >>> print(*map(cell_of, ["=1+1", "007", "7", "SEPT2", "a,b"]))
    '=1+1 '007 7 'SEPT2 "a,b"
    """
    text = "'" + name if not plain and needs_apostrophe(name) else name
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;"\s]', text) else text


def name_in(cell: str) -> str:
    """The inverse of `cell_of`, once the CSV quotes are off. Blanks around a name go."""
    text = cell.lstrip()
    guarded = text.startswith("'") and needs_apostrophe(text[1:])
    return checked_name(text[1:] if guarded else text.rstrip())


def needs_apostrophe(name: str) -> bool:
    return bool(re.fullmatch(_NOT_TAKEN_AS_TEXT, name.lstrip("'")))

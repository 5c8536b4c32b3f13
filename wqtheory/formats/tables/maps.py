"""Lists of taxa, and maps from species to their samples."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import TypeAlias

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.cells import cells_of, name_in, out_of_cell
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import placed
from wqtheory.formats.text.names import QUOTED, split_names
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.taxa import quoted

RowReader: TypeAlias = Callable[[str], tuple[str, list[str]]]

_BY_COLON, _BY_COUNT, _BY_PAIR = "species:a1,a2", "species 2 a1 a2", "a1 species"
_TITLE_LINES = 10
_TITLES = [
    re.compile(rf"(?:{words})s?(?:[ _]?(?:name|id))?")
    for words in ("species|population", "sample|individual|allele|tip|trait")
]
_REMARK = re.compile(r"\s*#(?:\s|$)|sep=.$")
_BEFORE_COLON = re.compile(rf"\s*+(?:{QUOTED})?+[^:]*+(?=:)")
_IN_QUOTES = re.compile(rf"(?<![^\s,;:<])(?:{QUOTED})")
_ANGLE_ENTRY = re.compile(r"[^;\s](?:[^;\n]|\n(?![ \t]*+[^\s;,:][^\n;,:]*+:))*+")
_ANGLE_START = re.compile(r"\s*+<|[^:<]*?(?<!\S)-a\s*+<")  # alone, or as PhyloNet's option -a


def parse_map(text: str, *, source: str | None = None) -> Mapping[str, tuple[str, ...]]:
    """Each species with its samples, from a map as ASTRAL, ASTER or PhyloNet takes it.

    >>> parse_map("a:a1,a2") == parse_map("a 2 a1 a2") == parse_map("a1 a\\na2 a")
    True
    >>> parse_map("<a:a1,a2; b:b1>")
    {'a': ('a1', 'a2'), 'b': ('b1',)}
    """
    samples: dict[str, list[str]] = {}
    owners: dict[str, tuple[str, int]] = {}
    lines = [(n, line) for n, line in _lines(text, source) if not _REMARK.match(out_of_cell(line))]
    lines = _in_angle_brackets(lines, source) or lines
    start, row_of = _after_header(lines) or (0, _fields)
    if not start:
        lines = [(number, entry) for number, line in lines for entry in _entries(line)]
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


def map_lines(
    species: Mapping[str, Iterable[str]], label_of: Callable[[str], str]
) -> Iterator[str]:
    """ASTRAL's `species:a1,a2`."""

    def safe(name: str) -> str:
        label = label_of(name)
        return quoted(name, always=True) if re.search(r"^[#<]|\t|^sep=|-a\s*<", label) else label

    for name, samples in species.items():
        yield f"{safe(name)}:{','.join(map(safe, sorted(samples)))}\n"


def spellings_in_map(text: str) -> dict[str, str]:
    """The names that stand in single quotes, each with its label. Double ones are CSV's."""
    labels = (label for label in _IN_QUOTES.findall(text) if label[0] == "'")
    return {label[1:-1].replace("''", "'"): label for label in labels}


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


def _masked(line: str) -> str:
    """The line with its quoted names blotted out, so that what is left is syntax."""
    return _IN_QUOTES.sub(lambda name: "x" * len(name.group()), line)


def _in_angle_brackets(
    lines: Sequence[tuple[int, str]], source: str | None
) -> list[tuple[int, str]]:
    """The entries of PhyloNet's `<a:a1,a2; b:b1>`, which may be broken into lines anywhere."""
    whole_file = bool(lines) and lines[0][1].lstrip()[:6].upper() == "#NEXUS"
    heads = lines if whole_file else lines[:1]
    at = next((i for i, (_, x) in enumerate(heads) if _ANGLE_START.match(out_of_cell(x))), None)
    if at is None:
        return []
    numbers = [number for number, _ in lines[at:]]
    text = "\n".join(out_of_cell(line) for _, line in lines[at:])
    syntax = _masked(text)
    start, end = syntax.find("<") + 1, syntax.rfind(">")
    end = syntax.find(">", start) if whole_file else end
    if end < start or not (whole_file or re.match(r">[\s;,]*+(?:-[a-z].*)?$", syntax[end:])):
        if re.search(r";\s*+[^\s;]", syntax[start:]):
            cause = "the map starts with '<', as PhyloNet's do, but does not end with '>'"
            raise FormatError(cause, source, numbers[-1])
        return []  # the bracket is part of a name
    entries, line, counted = [], 0, 0
    for entry in _ANGLE_ENTRY.finditer(syntax, start, end):
        line, counted = line + syntax.count("\n", counted, entry.start()), entry.start()
        entries.append((numbers[line], text[entry.start() : entry.end()].replace("\n", " ")))
    if not entries:
        raise FormatError("the map is empty", source)
    return entries


def _entries(line: str) -> list[str]:
    """`a:a1,a2; b:b1` is two entries."""
    text = out_of_cell(line)
    syntax = _masked(text)
    cuts = [match.start() for match in re.finditer(r";(?=[^;,:]++:)", syntax)]
    if not cuts or ":" not in syntax[: cuts[0]]:
        return [line]
    return [text[a + 1 : b] for a, b in pairwise([-1, *cuts, len(text)])]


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

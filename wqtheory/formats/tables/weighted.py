"""Weighted quartets and triples: `a,b|c,d:0.5` as for QMC, `((a,b),(c,d)); 0.5` as for wQFM."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from math import comb
from typing import TypeVar

from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.text.cells import out_of_cell
from wqtheory.formats.text.decimals import NUMBER, exact_number, with_decimal_point
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import placed, require_memory
from wqtheory.formats.text.names import QUOTED, Spellings, name_noted
from wqtheory.values import Number, Quartet, Triple
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.numbers import number_text
from wqtheory.values.quartet import WeightedQuartets, WeightedTriples, checked_weights

Small = TypeVar("Small", Quartet, Triple)

_BYTES_PER_ENTRY = 700  # a little over the measured peak of WQDS
_LONGEST_ENTRY = 2_000  # that shows what kind of file it starts

_NAME = re.compile(rf"""({QUOTED}|[^\s(),|:;'"][^(),|:;]*+)""")
_NEWICK_NAME = re.compile(rf"""({QUOTED}|[^\s(),:;'"][^(),:;]*+)""")
_ENDS_IN_NUMBER = re.compile(r"[^\s,|]\s++[0-9][0-9.]*+\s*+$")
_ENTRY = re.compile(rf"((?:(?<![^\s(),|])(?:{QUOTED})(?=\s*+[(),|:;])|[^:;])*+)[:;](.*)")

# Each way to write one, with x for a name: its names with a cherry first, or None for a star.
_SHAPES: Mapping[str, tuple[int, ...] | None] = {
    **dict.fromkeys(["x,x|x,x", "((x,x),(x,x))", "((x,x),x,x)", "(x,x,(x,x))"], (0, 1, 2, 3)),
    **dict.fromkeys(["(((x,x),x),x)", "(x,(x,(x,x)))"], (0, 1, 2, 3)),
    **dict.fromkeys(["(x,(x,x),x)", "((x,(x,x)),x)", "(x,((x,x),x))"], (1, 2, 0, 3)),
    **dict.fromkeys(["x,x|x", "((x,x),x)"], (0, 1, 2)),
    **dict.fromkeys(["x|x,x", "(x,(x,x))"], (1, 2, 0)),
    **dict.fromkeys(["x,x,x,x", "(x,x,x,x)", "x,x,x", "(x,x,x)"]),
}


def parse_quartets(
    text: str, *, source: str | None = None, max_memory: int = MAX_MEMORY
) -> tuple[tuple[Quartet, Number], ...]:
    """The quartets in the order given, with exact weights. `a,b,c,d:0` is the unresolved one.

    >>> parse_quartets("d,c|b,a:0.5") == parse_quartets("((a,b),(c,d)); 0.5")
    True
    """
    return tuple(weighted_in([plain_text(text)], Quartet, source, max_memory, {}))


def parse_triples(
    text: str, *, source: str | None = None, max_memory: int = MAX_MEMORY
) -> tuple[tuple[Triple, Number], ...]:
    """The triples in the order given, with exact weights. `a,b,c:0` is the unresolved one."""
    return tuple(weighted_in([plain_text(text)], Triple, source, max_memory, {}))


def to_weighted_lines(weighted: WeightedQuartets | WeightedTriples) -> str:
    """The text that `parse_quartets` or `parse_triples` reads back."""
    pairs = weighted.items() if isinstance(weighted, Mapping) else weighted
    return "".join(f"{small}:{number_text(weight, exact=True)}\n" for small, weight in pairs)


def weighted_in(
    pieces: Iterable[str],
    kind: type[Small],
    source: str | None,
    max_memory: int,
    spellings: Spellings,
) -> Iterator[tuple[Small, Number]]:
    noun, size = kind.__name__.lower(), 4 if kind is Quartet else 3
    taxa: set[str] = set()

    @lru_cache(maxsize=1 << 16)
    def taxon(written: str) -> str:
        taxa.add(name := name_noted(written, spellings))
        needed = _BYTES_PER_ENTRY * comb(len(taxa), size)
        require_memory(needed, max_memory, f"a {noun} for each set of at least {len(taxa):,} taxa")
        return name

    count = 0
    for number, line in numbered_lines(pieces, source):
        try:
            for entry in entries_in(line):
                names, resolved, weight = parts_of(entry, size)
                if not weight:
                    raise _unweighted(entry, noun)
                small = kind(*map(taxon, names), resolved=resolved)
                yield checked_weights([(small, exact_number(weight))], kind)[0]
                if not (count := count + 1) % 4096:
                    require_memory(_BYTES_PER_ENTRY * count, max_memory, f"{count:,} {noun}s")
        except WqtheoryError as error:
            raise placed(error, source, number) from None
    if not count:
        raise FormatError(f"there is no {noun}: the input is empty", source)


def size_of_entries(start: str) -> int | None:
    """4 if a text that starts so lists quartets, 3 if triples, and None if it may hold trees."""
    lines = (line[:_LONGEST_ENTRY] for line in start.lstrip().split("\n", 50))
    entry = next((entry for line in lines for entry in entries_in(line)), "")
    names, shape, weight = _taken_apart(entry)
    counted = NUMBER.fullmatch(weight.replace(",", ".")) and (
        "(" not in shape or re.search(r"\)\s*+;\s*+[^,;\s]", entry)  # not a length of the root
    )
    return len(names) if shape in _SHAPES and ("|" in shape or counted) else None


def entries_in(line: str) -> list[str]:
    """QMC's own files have all the quartets on one line, between blanks."""
    line = out_of_cell(line)
    if re.match(r"\s*+#(?:\s|$)|[,;\s]*+$", line):
        return []
    return line.split() if line.count("|") > 1 and not re.search("['\"(]", line) else [line]


def parts_of(entry: str, size: int) -> tuple[list[str], bool, str]:
    """The names as written, a cherry first; whether it is resolved; and the weight, or ""."""
    names, shape, weight = _taken_apart(entry)
    if shape not in _SHAPES or len(names) != size:
        like = "a,b|c,d:0.5 or ((a,b),(c,d)); 0.5" if size == 4 else "a,b|c:0.5 or ((a,b),c); 0.5"
        advice = ""
        if shape in _SHAPES:
            advice = (
                "; triples go to wrtds or wrtdc" if size == 4 else "; quartets go to wqds or wqdc"
            )
        elif shape.startswith("("):
            advice = "; gene trees go to wqdc or wrtdc, in a file of their own"
        raise WqtheoryError(f"expected a line like {like}, not {entry[:40]!r}{advice}")
    if not weight and _ENDS_IN_NUMBER.search(entry):
        raise WqtheoryError(
            f"{entry[:40]!r} ends in a number: put ':' before a weight, or quotes around a name"
        )
    order = _SHAPES[shape]
    return [names[i] for i in order or range(size)], bool(order), with_decimal_point(weight)


def _taken_apart(entry: str) -> tuple[list[str], str, str]:
    match = _ENTRY.fullmatch(entry)
    text, weight = match.groups() if match else (entry.rstrip(", \t"), "")
    parts = _NAME.split(text, maxsplit=5)
    if text.lstrip().startswith("(") and "|" in text:  # in Newick, a bar is part of a name
        parts = _NEWICK_NAME.split(text, maxsplit=5)
    return parts[1::2], "".join("x".join(parts[::2]).split()), weight.strip().rstrip(",; \t")


def _unweighted(entry: str, noun: str) -> WqtheoryError:
    weighted = entry.strip().rstrip(",; \t")[:40] + ("; 1" if "(" in entry else ":1")
    command = "wqdc" if noun == "quartet" else "wrtdc"
    return WqtheoryError(
        f"{entry[:40]!r} has no weight; give the file to {command}, which counts each {noun} as "
        f"one gene, or give each the length 1, as in {weighted}"
    )

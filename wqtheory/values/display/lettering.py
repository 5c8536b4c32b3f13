"""The words in a picture: how a length or a name is written, and how much room it takes."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from unicodedata import east_asian_width

from wqtheory.values.numbers import Number, is_symbolic

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def length_label(length: Number | None) -> str:
    """Three digits or so. The symbol l2 becomes a lambda, because in a picture it reads as 12."""
    if length is None:
        return ""
    if is_symbolic(length):
        return re.sub(r"\bl([0-9]+)\b", lambda m: "λ" + m[1].translate(_SUBSCRIPTS), str(length))
    return format(float(length), ".0f" if 100 <= abs(float(length)) < 1e6 else ".3g")


def printable(text: str) -> str:
    """The text with escapes for characters that cannot be shown, some of which XML forbids."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def text_width(text: str, size: float) -> float:
    """A generous guess, for a sans-serif font of this size."""
    return size * sum(map(_letter_width, printable(text)))


def _letter_width(letter: str) -> float:
    if letter in "MWmw@%…" or east_asian_width(letter) in "WF":
        return 1
    if letter in " .,:;'|!()[]/-fijlrtI":
        return 0.38
    return 0.64 if letter.islower() or letter.isdigit() or letter == "_" else 0.8


def short_names(names: Iterable[str], longest: int) -> dict[str, str]:
    """What to write for each name. A long one loses its middle, and no two come out alike.

    >>> list(short_names(["Mus", "Homo_sapiens", "Homo_x_sapiens"], 8).values())
    ['Mus', 'Homo…ens #1', 'Homo…ens #2']
    """
    head, tail = longest // 2, (longest - 1) // 2
    short = {x: x if len(x) <= longest else f"{x[:head]}…{x[-tail:]}" for x in names}
    uses, seen = Counter(short.values()), Counter[str]()
    for name, text in short.items():
        if uses[text] > 1 and text != name:
            seen[text] += 1
            short[name] = f"{text} #{seen[text]}"
    return short


def key_lines(short: Mapping[str, str], width: float, size: float) -> list[str]:
    """The names that were shortened, in full, on lines no wider than `width`."""
    entries = (f"{text} = {name}" for name, text in short.items() if text != name)
    return [line for entry in entries for line in wrapped(entry, width, size)]


def wrapped(text: str, width: float, size: float) -> list[str]:
    """Lines that break at a blank where they can, and otherwise inside a word."""
    lines = [""]
    for word in re.findall(r"[^ ]+ *| +", text):
        for piece in [word] if text_width(word.rstrip(), size) <= width else word:
            if lines[-1] and text_width(lines[-1] + piece.rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines if line]

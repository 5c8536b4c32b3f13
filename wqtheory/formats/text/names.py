"""Taxon names in text."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.text.limits import MAX_NAME, over_limit

Spellings: TypeAlias = dict[str, str]  # each name with the label that first stood for it

QUOTED = r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+\""""


def unquoted(text: str) -> str:
    """A name as written, without its single or double quotes and the blanks around it."""
    name = text.strip()
    if len(name) > 2 * MAX_NAME + 2:
        raise over_limit(MAX_NAME, "characters in a name")
    if name.startswith(("'", '"')):
        if not re.fullmatch(QUOTED, name):
            raise WqtheoryError(f"the quotes do not enclose the whole name {name[:40]!r}")
        name = name[1:-1].replace(name[0] * 2, name[0])
    return checked_name(name)


def name_noted(label: str, spellings: Spellings) -> str:
    """`unquoted`, with a note of the label if it has quotes."""
    if (name := unquoted(label)) != label.strip():
        spellings.setdefault(name, label.strip())
    return name


def checked_name(name: str) -> str:
    """The name, if every format can write it."""
    if len(name) > MAX_NAME:
        raise over_limit(MAX_NAME, "characters in a name")
    if not name.isprintable() and re.search("[\0\n\r\x1a\ufeff\ud800-\udfff]", name):
        raise WqtheoryError(f"the name {name[:40]!r} holds a line break or a control character")
    return name


def split_names(text: str, separators: str) -> list[str]:
    """The names between separators, where `separators` is the inside of a regex class."""
    fields = re.findall(rf"((?:\s*+(?:{QUOTED}))?[^{separators}]*+)(?:[{separators}]\s*+)?", text)
    return [unquoted(field) for field in fields if field.strip()]


def warn_of_lookalikes(taxa: Iterable[str]) -> None:
    """One warning for all names that are probably one taxon, spelled in two ways."""
    spellings = defaultdict(list)
    for name in sorted(set(taxa)):
        spellings[_skeleton(name)].append(name)
    if alike := [names for names in spellings.values() if len(names) > 1]:
        shown = "; ".join(" and ".join(map(ascii, names[:3])) for names in alike[:3])
        warn(
            "names that differ only by case, by space and underscore, or invisibly are taken as "
            f"different taxa: {shown}" + (f"; and {len(alike) - 3:,} more" if alike[3:] else "")
        )


def _skeleton(name: str) -> str:
    if not name.isascii():
        from unicodedata import normalize

        name = re.sub("[\xad\u200b-\u200f\u2018-\u201f\u2060]", "", normalize("NFKC", name))
    return re.sub(r"[\s_]", " ", name.strip()).casefold()

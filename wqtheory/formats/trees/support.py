"""The support of an edge, however its program spells it."""

import re

from wqtheory.formats.text.decimals import DECIMAL

# NHX; BEAST; MrBayes; FigTree and others; ASTRAL; ASTER
_KEYS = "B|posterior|prob|support|bootstrap|label|pp1|localPP"
_LABEL = re.compile(rf"""['"]?(?:[^\[]*/)?({DECIMAL})%?['"]?\s*+(?:\[|$)""")
_NAMED = re.compile(rf"""[\[&,:;](?:{_KEYS})="?(?:[0-9.]++/)*+({DECIMAL})""", re.IGNORECASE)
_BRACKETED = re.compile(rf"\[\s*+(?:[0-9.]++/)*+({DECIMAL})%?\s*+\]")


def support_in(note: str) -> float | None:
    """From an inner node's label and comments. Of values joined by slashes, the last.

    >>> [support_in(note) for note in ("95", "81.7/88", "[73]", "[&posterior=0.98]", "anc7")]
    [95.0, 88.0, 73.0, 0.98, None]
    """
    match = _LABEL.match(note) or _NAMED.search(note) or _BRACKETED.search(note)
    return float(match.group(1)) if match else None

"""The support of an edge, however its program spells it."""

import re
from functools import lru_cache

from wqtheory.formats.text.decimals import DECIMAL

# NHX; BEAST; MrBayes; FigTree and others; ASTRAL; ASTER
_KEYS = "B|posterior|prob|support|bootstrap|label|pp1|localPP"
_LABEL = re.compile(rf"""['"]?((?:[^\[]*/)?{DECIMAL})%?['"]?\s*+(?:\[|$)""")
_LABEL_WITH_GAP = re.compile(r"""['"]?([^\['"/]*+/[^\['"]*+)""")  # its last value is missing
_NAMED = re.compile(rf"""[\[&,:;](?:{_KEYS})="?((?:[0-9.]++/)*+{DECIMAL})""", re.IGNORECASE)
_BRACKETED = re.compile(rf"\[\s*+((?:[0-9.]++/)*+{DECIMAL})%?\s*+\]")
_VALUE = re.compile(rf"\s*+({DECIMAL})%?\s*+")


@lru_cache(maxsize=1 << 12)
def support_in(note: str, field: int | None = None) -> float | None:
    """From an inner node's label and comments. Of values joined by slashes, the last or `field`.

    >>> [support_in(note) for note in ("95", "81.7/88", "[73]", "[&posterior=0.98]", "anc7")]
    [95.0, 88.0, 73.0, 0.98, None]
    >>> [support_in("81.7/88", field) for field in (1, 2, 3)]
    [81.7, 88.0, None]
    """
    match = _LABEL.match(note) or _NAMED.search(note) or _BRACKETED.search(note)
    if not (match := match or _LABEL_WITH_GAP.match(note)):
        return None
    values = match.group(1).split("/")
    value = _VALUE.fullmatch("".join(values[field - 1 : field]) if field else values[-1])
    return float(value.group(1)) if value else None

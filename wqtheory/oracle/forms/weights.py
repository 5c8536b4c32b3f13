"""Weighted quartets or triples in any form."""

import re
from collections.abc import Mapping, Sequence

from wqtheory.errors import WqtheoryError
from wqtheory.formats import parse_quartets, parse_triples
from wqtheory.oracle.forms.frames import Foreign, frame_of, gathered, is_label, names_of, reading
from wqtheory.values import Quartet, Split, Triple
from wqtheory.values.quartet import Small

_ONE_LETTER_NAMES = re.compile(r"\w\w?\|\w\w?")


def weights_in(
    value: Foreign, kind: type[Small], taxa: Sequence[str] = ()
) -> list[tuple[Small, Foreign]]:
    """Each quartet or triple with its weight, as given. `taxa` is as for `matrix_in`."""
    expected = f"a weight for each {kind.__name__}"
    with reading(value, expected):
        if isinstance(value, str):
            return list(_parsed(value, kind))
        value = gathered(value)
        pairs = list(value.items()) if isinstance(value, Mapping) else value
        if isinstance(pairs, list | tuple) and all(_is_weighted(pair, kind) for pair in pairs):
            return list(pairs)  # the usual case, which may have a million of them
        frame = frame_of(value)
        if frame and frame.titles and "weight" in frame.titles and len(frame.titles) > 1:
            weight = list(frame.titles).index("weight")
            frame = frame.indexed_by([i for i in range(len(frame.titles)) if i != weight])
        frame = frame and frame.by_sets(size_of(kind))
        if not frame or frame.index is None or len(frame.columns) != 1:
            raise WqtheoryError(f"expected {expected}, as a mapping, as pairs or as text")
        return list(zip(trees_named(frame.index, kind, taxa), frame.columns[0], strict=True))


def _is_weighted(pair: object, kind: type[Small]) -> bool:
    return type(pair) is tuple and len(pair) == 2 and type(pair[0]) is kind


def size_of(kind: type[Quartet | Triple]) -> int:
    return 4 if kind is Quartet else 3


def trees_named(keys: Sequence[Foreign], kind: type[Small], taxa: Sequence[str]) -> list[Small]:
    """The quartet or triple that each key means: itself, its text, or its taxa, a cherry first."""
    spelled = {
        i: _cherry_first(key, kind)
        for i, key in enumerate(keys)
        if not isinstance(key, (kind, str))
    }
    name = names_of((label for labels in spelled.values() for label in labels), taxa)
    trees = [_from_text(key, kind) if isinstance(key, str) else key for key in keys]
    for i, labels in spelled.items():
        trees[i] = kind(*(name[label] for label in labels))
    return trees


def _cherry_first(key: Foreign, kind: type[Small]) -> list[Foreign]:
    """From (a, b, c, d) or the two sides ((a, b), (c, d)), and likewise for a triple."""
    parts = key.sides if isinstance(key, Split) else key
    if isinstance(parts, tuple | list) and len(parts) == size_of(kind):
        return list(parts)
    if isinstance(parts, tuple | list | frozenset) and len(parts) == 2:
        sides = [list(x) if is_label(x) and not isinstance(x, str) else [x] for x in parts]
        other, cherry = sorted(sides, key=len)
        if (len(cherry), len(other)) == (2, size_of(kind) - 2):
            return cherry + other
    raise WqtheoryError(f"{key!r:.60} does not name a {kind.__name__}")


def _from_text(key: str, kind: type[Small]) -> Small:
    text = "|".join(map(",".join, key.split("|"))) if _ONE_LETTER_NAMES.fullmatch(key) else key
    try:
        ((small, _),) = _parsed(f"{text.rstrip('; ')}:0", kind)
    except ValueError:
        raise WqtheoryError(f"{key!r:.60} does not name a {kind.__name__}") from None
    assert isinstance(small, kind)
    return small


def _parsed(text: str, kind: type[Small]) -> Sequence[tuple[Foreign, Foreign]]:
    return parse_quartets(text) if kind is Quartet else parse_triples(text)

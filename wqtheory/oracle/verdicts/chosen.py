"""The quartets or triples that a program chose, as arrays: its list may have millions of lines."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from wqtheory.errors import WqtheoryError
from wqtheory.formats.tables.weighted import entries_in, parts_of
from wqtheory.formats.text.decimals import DECIMAL, float_number
from wqtheory.formats.text.decoding import numbered_lines
from wqtheory.formats.text.limits import placed
from wqtheory.formats.text.names import unquoted
from wqtheory.inference.dominant import Floats
from wqtheory.values import Quartet, Triple
from wqtheory.values.subsets import Indices
from wqtheory.values.taxa import sorted_taxa

STAR = 3  # the column of a count table for the unresolved tree

_LINES_AT_A_TIME = 1 << 14
# The usual notations, which need no parser: the first two names, what follows them, and the rest.
_PLAIN = {
    (4, False): r"N,N([|,])N,N(?::W)?",
    (3, False): r"N,N([|,])N(?::W)?",
    (4, True): r"\(\(N,N(\)),\(N,N\)\)(?:; ?W?)?",
    (3, True): r"\(\(N,N(\)),N\)(?:; ?W?)?",
}


@frozen(eq=False)
class Chosen:
    names: tuple[str, ...]
    places: NDArray[np.int32]  # [tree]: its taxa, as places in `names`, a cherry first
    resolved: NDArray[np.int8]  # [tree]: 1, or 0 for a star
    weights: Floats  # NaN where none is given

    def shown(self, i: int) -> str:
        taxa = [self.names[place] for place in self.places[i]]
        kind = Quartet if len(taxa) == 4 else Triple
        return str(kind(*taxa, resolved=bool(self.resolved[i])))

    def sets_and_columns(self, taxa: Sequence[str]) -> tuple[Indices, Indices]:
        """The sorted places of each tree's taxa among these, and its column of the count table."""
        index = {taxon: i for i, taxon in enumerate(taxa)}
        places = np.array([index[name] for name in self.names], np.int32)[self.places]
        # The cherry of the sorted places {0,1} or {2,3} is column 0, {0,2} or {1,3} is column 1.
        a, b = ((places < places[:, [i]]).sum(axis=1, dtype=np.int8) for i in (0, 1))
        return np.sort(places, axis=1), np.where(self.resolved, (a ^ b) - 1, STAR)


def chosen_of(trees: Sequence[Quartet | Triple], weights: Floats, size: int) -> Chosen:
    number: defaultdict[str, int] = defaultdict(count().__next__)
    places = [number[name] for tree in trees for name in _cherry_first(tree)]
    resolved = np.array([tree.resolved for tree in trees], np.int8)
    return Chosen(tuple(number), np.array(places, np.int32).reshape(-1, size), resolved, weights)


def _cherry_first(tree: Quartet | Triple) -> list[str]:
    cherry = (*tree.cherries, ())[0] if isinstance(tree, Quartet) else tree.cherry
    return [*cherry, *(taxon for taxon in tree.taxa if taxon not in cherry)]


def chosen_in(pieces: Iterable[str], size: int, source: str | None) -> Chosen:
    """From text in any of the notations of `parse_quartets`. Weights may be left out."""
    number: defaultdict[str, int] = defaultdict(count().__next__)
    places, resolved = [np.empty((0, size), np.int32)], [np.empty(0, np.int8)]
    weights, lines = [np.empty(0)], numbered_lines(pieces, source)
    while batch := list(islice(lines, _LINES_AT_A_TIME)):
        plain = _PLAIN[size, batch[0][1].startswith("(")]
        pattern = re.compile(plain.replace("N", r"([\w.+-]++)").replace("W", f"({DECIMAL})"))
        matches = [pattern.fullmatch(line) for _, line in batch]
        rows = [match.groups("nan") for match in matches if match]
        others = (line for line, match in zip(batch, matches, strict=True) if not match)
        rows += _parsed(others, size, source)
        if not rows:
            continue
        a, b, marks, *rest, numbers = zip(*rows, strict=True)
        columns = [np.fromiter(map(number.__getitem__, x), np.int32) for x in (a, b, *rest)]
        places.append(np.column_stack(columns))
        resolved.append(np.fromiter(map(",".__ne__, marks), np.int8))
        weights.append(np.fromiter(map(float, numbers), np.float64))
        if (np.diff(np.sort(places[-1], axis=1)) == 0).any():
            list(_parsed(batch, size, source))  # which says where a taxon is named twice
    return Chosen(
        tuple(number), np.concatenate(places), np.concatenate(resolved), np.concatenate(weights)
    )


def _parsed(
    lines: Iterable[tuple[int, str]], size: int, source: str | None
) -> Iterator[tuple[str, ...]]:
    """Any other line, as the groups that a plain one gives."""
    for number, line in lines:
        try:
            for entry in entries_in(line):
                written, resolved, weight = parts_of(entry, size)
                sorted_taxa(names := list(map(unquoted, written)))
                value = repr(float_number(weight)) if weight else "nan"
                yield *names[:2], "|" if resolved else ",", *names[2:], value
        except WqtheoryError as error:
            raise placed(error, source, number) from None

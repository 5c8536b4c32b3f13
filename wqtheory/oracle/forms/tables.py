"""A table of quartet or triple counts in any form."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import comb
from typing import TypeAlias

import numpy as np

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats import parse_count_table
from wqtheory.formats.tables.table_layout import find_layout
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import require_memory
from wqtheory.oracle.forms.frames import (
    Cells,
    Foreign,
    Frame,
    cells_of,
    frame_of,
    frame_of_records,
    gathered,
    names_of,
    reading,
)
from wqtheory.oracle.forms.weights import size_of, trees_named
from wqtheory.values import Quartet, QuartetCounts, Triple, TripleCounts
from wqtheory.values.conventions import Conventions
from wqtheory.values.counts import CountsBase
from wqtheory.values.locations import locations
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.quartet import Small
from wqtheory.values.subsets import Indices
from wqtheory.values.taxa import listed, require_known, sorted_taxa

Counts: TypeAlias = tuple[tuple[str, ...] | None, Cells]

_STAR = 3  # the column of the unresolved tree
# What a column may be called, by the number of taxa in a set. Each side is in sorted order.
_TITLES: Mapping[int, Sequence[set[str]]] = {
    4: [{"12", "34"}, {"13", "24"}, {"14", "23"}, {"1234"}],
    3: [{"12", "3"}, {"13", "2"}, {"23", "1"}, {"123"}],
}


def counts_in(
    value: Foreign, kind: type[Small], conventions: Conventions, taxa: Sequence[str] = ()
) -> Counts:
    """The table's own taxa, or None if it names none, and a row for each set, in sorted order.

    The rows have three cells if the table does not keep the unresolved genes apart. A table that
    names its sets may leave out those with no genes: it is filled up on `taxa`, if they are given.
    """
    size, ours = size_of(kind), QuartetCounts if kind is Quartet else TripleCounts
    with reading(value, f"a table of {kind.__name__.lower()} counts"):
        if isinstance(value, ours):
            return value.taxa, value.to_numpy()
        if isinstance(value, CountsBase) or (isinstance(value, str) and kind is Triple):
            raise WqtheoryError(f"expected {ours.__name__}, not {type_name(value)}")
        if isinstance(value, str):
            return _in_text(value, conventions)
        value = gathered(value)
        if not (frame := frame_of(value)):
            return None, _rows(value)
        if kind is Quartet and _is_published_layout(frame):
            return _in_text(_as_text(frame), conventions)
        if frame.titles and all(isinstance(title, tuple) for title in frame.titles):
            frame = Frame(frame.titles, frame.index, list(zip(*frame.columns, strict=True)))
        if frame.name_columns or len(frame.columns) > 4:
            frame = frame.by_sets(size)
        if frame.index == []:
            return None, _rows([])
        if len(frame.columns) == 1:
            if frame.index is None:  # a series of rows
                return None, _rows(frame.columns[0])
            return _by_key(frame.index, frame.columns[0], kind, taxa)
        cells = _counts_of(frame, size)
        if frame.index is None or _are_row_numbers(frame.index):
            return None, cells
        return _by_set(frame.index, cells, size, taxa)


def _are_row_numbers(labels: Sequence[Foreign]) -> bool:
    return all(isinstance(label, int) for label in labels) and list(labels) == sorted(labels)


def _rows(rows: Foreign) -> Cells:
    cells = cells_of(rows)
    if cells.shape[0] == 0:
        return np.empty((0, 4), np.int64)
    if cells.shape[1:] not in [(3,), (4,)]:
        raise WqtheoryError(
            f"the table has the shape {cells.shape}, and should have rows of three counts, or of "
            "four with the unresolved"
        )
    return cells


def _in_text(text: str, conventions: Conventions) -> Counts:
    counts = parse_count_table(text, conventions=conventions)
    table = counts.to_numpy()
    if find_layout(numbered_lines([plain_text(text)], None)).unresolved_column is None:
        # Such a table cannot tell three unresolved genes from one gene for each resolution.
        return counts.taxa, table[:, :_STAR] + table[:, _STAR:] / 3
    return counts.taxa, table


def _is_published_layout(frame: Frame) -> bool:
    """SNaQ's concordance factors, or MSCquartets' column of 0 and 1 for each taxon."""
    if any(re.match("(obs)?cf", str(title), re.IGNORECASE) for title in frame.titles or ()):
        return True
    marks = len(frame.columns) > 6 and all(set(column) <= {0, 1} for column in frame.columns[:4])
    return marks and frame.titles is not None


def _as_text(frame: Frame) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([frame.titles or (), *zip(*frame.columns, strict=True)])
    return text.getvalue()


def _counts_of(frame: Frame, size: int) -> Cells:
    """The rows, with the columns in our order. Titles that say nothing leave them as they are."""
    cells = _rows(cells_of(frame.columns).T)
    titles = frame.titles or range(len(frame.columns))
    meant = [_column_meant(title, size) for title in titles]
    if set(meant) <= {None, _STAR}:
        resolutions = iter(range(len(meant)))
        meant = [next(resolutions) if column is None else column for column in meant]
    if set(meant) != set(range(len(meant))):
        raise WqtheoryError(
            f"the columns {', '.join(map(str, titles)):.100} are not one for each resolution, and "
            "perhaps one for the unresolved"
        )
    return cells[:, np.argsort(np.array(meant))]


def _column_meant(title: Foreign, size: int) -> int | None:
    """For a title like 12|34, ab_cd, n_ac|b or unresolved; -1 for one that is no such count."""
    text = re.sub(r"^(?:count|n|x)_?(?=\w\w)|,", "", str(title).lower())
    if isinstance(title, int) and title <= _STAR:
        return title
    if re.search("unresolved|star|polytom", text):
        return _STAR
    sides = re.split(r"[|._ ]", text.translate(str.maketrans("abcd", "1234")))
    if (split := {"".join(sorted(side)) for side in sides}) in _TITLES[size]:
        return _TITLES[size].index(split)
    return -1 if re.search(r"\||genes|total|sum", text) else None


def _by_key(
    keys: Sequence[Foreign], values: Sequence[Foreign], kind: type[Small], taxa: Sequence[str]
) -> Counts:
    """A mapping from a set to its row, or from a quartet or triple to its count."""
    if not hasattr(values[0], "__len__"):
        return _by_tree(keys, values, kind, taxa)
    if not hasattr(values[0], "items"):
        return _by_set(keys, _rows(_padded(values)), size_of(kind), taxa)
    titles = [title for row in values for title, _ in row.items()]
    if all(isinstance(title, (kind, tuple)) or "," in str(title) for title in titles):
        return _by_set_and_tree(keys, values, kind, taxa)
    return _by_set(keys, _counts_of(frame_of_records(values), size_of(kind)), size_of(kind), taxa)


def _padded(rows: Sequence[Foreign]) -> list[Foreign]:
    """Beside rows of four, a row of three has no unresolved genes."""
    width = max(map(len, rows))
    return [[*row, 0] if len(row) == 3 < width else row for row in rows]


def _by_set_and_tree(
    keys: Sequence[Foreign], rows: Sequence[Foreign], kind: type[Small], taxa: Sequence[str]
) -> Counts:
    trees, counts = [], []
    for key, row in zip(keys, rows, strict=True):
        members = set(names_of(_members(key, size_of(kind)), taxa).values())
        for title, count in row.items():
            (tree,) = trees_named([title], kind, taxa)
            if set(tree.taxa) != members:
                raise WqtheoryError(f"{tree} does not belong to the set {listed(members)}")
            trees.append(tree)
            counts.append(count)
    return _by_tree(trees, counts, kind, taxa)


def _by_tree(
    keys: Sequence[Foreign], counts: Sequence[Foreign], kind: type[Small], taxa: Sequence[str]
) -> Counts:
    rows: defaultdict[tuple[str, ...], dict[int, Foreign]] = defaultdict(dict)
    for tree, count in zip(trees_named(keys, kind, taxa), counts, strict=True):
        if column_of(tree) in rows[tree.taxa]:
            raise WqtheoryError(f"{tree} has two counts")
        rows[tree.taxa][column_of(tree)] = count
    width = 4 if any(_STAR in row for row in rows.values()) else 3
    cells = _rows([[row.get(column, 0) for column in range(width)] for row in rows.values()])
    return _by_set(list(rows), cells, size_of(kind), taxa)


def column_of(tree: Quartet | Triple) -> int:
    """The column that counts this quartet or triple, in the row of its sorted taxa."""
    cherry = tree.cherry if isinstance(tree, Triple) else tree.cherries and tree.cherries[0]
    if not cherry:
        return _STAR
    return (tree.taxa.index(cherry[0]) ^ tree.taxa.index(cherry[1])) - 1  # as in `locations`


def _by_set(keys: Sequence[Foreign], cells: Cells, size: int, taxa: Sequence[str]) -> Counts:
    """The columns of a row follow its taxa in the order as named."""
    sets = [_members(key, size) for key in keys]
    name = names_of((label for labels in sets for label in labels), taxa)
    names = tuple(taxa) or sorted_taxa(set(name.values()))
    require_known(name.values(), names)
    require_memory(32 * comb(len(names), size), MAX_MEMORY, f"counts on {len(names):,} taxa")
    place = {label: names.index(taxon) for label, taxon in name.items()}
    places = np.array([place[label] for labels in sets for label in labels], np.intp)
    places = places.reshape(-1, size)
    for i in np.flatnonzero((np.diff(np.sort(places)) == 0).any(axis=1))[:1]:
        raise WqtheoryError(f"the set {keys[i]!r:.60} names a taxon twice")
    rows, columns = locations(places.T, len(names))
    if (twice := repeated(rows)) is not None:
        raise WqtheoryError(f"the set {listed(names[i] for i in places[twice])} has two rows")
    table = np.zeros((comb(len(names), size), cells.shape[1]), cells.dtype)
    for given, stored in zip(cells.T, columns, strict=False):
        table[rows, stored] = given
    return names, table


def repeated(rows: Indices) -> int | None:
    """The first place whose row number stands elsewhere too."""
    places = np.flatnonzero(np.bincount(rows)[rows] > 1)
    return int(places[0]) if len(places) else None


def _members(key: Foreign, size: int) -> Sequence[Foreign]:
    """The labels in a tuple, in text like a,b,c,d or abcd, or in a set, which counts as sorted."""
    if isinstance(key, str):
        labels = re.split(r"\s*,\s*", key) if "," in key else list(key)
    else:
        labels = sorted(key) if isinstance(key, set | frozenset) else key
    if not isinstance(labels, tuple | list) or len(labels) != size:
        raise WqtheoryError(f"a row is named by {size} taxa, not by {key!r:.60}")
    return labels

"""Counts of quartets or triples, one on each line, as wQFM and TREE-QMC take them."""

from array import array
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from wqtheory.errors import WqtheoryError
from wqtheory.formats.tables.table_counts import SUM_TOLERANCE, summed
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.tables.weighted import entries_in, parts_of
from wqtheory.formats.text.decimals import float_number
from wqtheory.formats.text.decoding import numbered_lines
from wqtheory.formats.text.limits import placed, require_memory
from wqtheory.formats.text.names import Spellings, name_noted
from wqtheory.formats.text.remarks import remark
from wqtheory.values import QuartetCounts
from wqtheory.values.counts import AnyCounts, Table
from wqtheory.values.memory import memory_needed
from wqtheory.values.taxa import sorted_taxa

_BYTES_PER_ENTRY = 200
_LARGEST_COUNT = 1e12

_UNWEIGHTED = (
    "the {noun}s of {source} have no weights, so each counts as one gene; that can give the shape "
    "of the tree, but its lengths mean little"
)
_ONE_FOR_EACH_SET = (
    "{source} has one {noun} for each set of taxa, and its weight is read as a count of genes that "
    "all agree; if the weights are lengths, use {by_lengths}"
)
_SHARES = "the weights of {source} are frequencies, so every set of taxa counts as one gene"
_NOT_WHOLE = (
    "the weights of {source} are read as counts of genes, though they are not whole numbers"
)


def counts_in_tallies(
    pieces: Iterable[str],
    kind: type[AnyCounts],
    source: str | None,
    options: TableOptions,
    spellings: Spellings,
) -> tuple[AnyCounts, bool]:
    """The counts, and whether they are numbers of genes, and not merely shares of 1."""
    size = 4 if kind is QuartetCounts else 3
    try:
        taxa, table, weighted = _added_up(pieces, size, source, options, spellings)
        table, numbered = _as_genes(table, weighted, size, source, options)
        return kind(taxa, table), numbered
    except WqtheoryError as error:
        raise placed(error, source) from None


def _added_up(
    pieces: Iterable[str],
    size: int,
    source: str | None,
    options: TableOptions,
    spellings: Spellings,
) -> tuple[list[str], Table, bool]:
    index: dict[str, int] = {}

    @lru_cache(maxsize=1 << 16)
    def place_of(written: str) -> int:
        name = name_noted(written, spellings)
        if options.only is not None and name not in options.only:
            return -1
        index.setdefault(name, len(index))
        needed = memory_needed(len(index), size)
        require_memory(needed, options.max_memory, f"counts on at least {len(index):,} taxa")
        return index[name]

    places, counts, weighted = array("i"), array("d"), None
    for number, line in numbered_lines(pieces, source):
        try:
            for entry in entries_in(line):
                names, resolved, weight = parts_of(entry, size)
                weighted = bool(weight) if weighted is None else weighted
                if bool(weight) != weighted:
                    has = "a weight" if weight else "no weight"
                    raise WqtheoryError(f"{entry[:40]!r} has {has}, unlike those before it")
                if not 0 <= (count := float_number(weight or "1")) <= _LARGEST_COUNT:
                    raise WqtheoryError(f"the count {weight[:40]} is not between 0 and 10^12")
                if -1 in (members := list(map(place_of, names))):
                    continue
                if len(set(members)) < size:
                    sorted_taxa(list(index)[i] for i in members)  # says which one is repeated
                places.extend(members)
                counts.extend((count, 0, 0, 0) if resolved else (0, 0, 0, count))
                if not (entries := len(counts) // 4) % 4096:
                    what = f"over {entries:,} counts"
                    require_memory(entries * _BYTES_PER_ENTRY, options.max_memory, what)
        except WqtheoryError as error:
            raise placed(error, source, number) from None
    if not places:
        raise WqtheoryError("there are no counts" + " on these taxa" * (options.only is not None))
    sets = np.frombuffer(places, np.int32).reshape(-1, size)
    return *summed(list(index), sets, np.frombuffer(counts).reshape(-1, 4)), bool(weighted)


def _as_genes(
    table: Table, weighted: bool, size: int, source: str | None, options: TableOptions
) -> tuple[Table, bool]:
    """The same notation serves for counts, for frequencies and for lengths."""
    noun, by_lengths = ("quartet", "wqds") if size == 4 else ("triple", "wrtds")
    sums, shown = table.sum(axis=1), np.count_nonzero(table, axis=1)
    whole = not (table % 1).any()
    shares = not whole and bool((abs(sums[sums > 0] - 1) <= SUM_TOLERANCE).all())
    if not whole and shown.max() <= 1:
        raise WqtheoryError(
            f"each set of taxa has one {noun}, and the weights are not whole numbers, so they look "
            f"like lengths and not like counts of genes; {by_lengths} takes lengths"
        )
    if options.genes is not None:
        if not shares:
            raise WqtheoryError("the file has its own numbers of genes, so none may be given")
        return table / np.where(sums > 0, sums, 1)[:, None] * options.genes, True
    if shares and (shown == 1).any():
        raise WqtheoryError(
            "a frequency of 1 has no length unless the number of genes is known; give the counts "
            "of genes" + ", or --ngenes" * (size == 4)
        )
    if not weighted:
        remark(options.remarks, _UNWEIGHTED, source, noun=noun)
    elif not whole:
        remark(options.remarks, _SHARES if shares else _NOT_WHOLE, source)
    elif shown.max() <= 1:
        remark(options.remarks, _ONE_FOR_EACH_SET, source, noun=noun, by_lengths=by_lengths)
    return table.astype(np.int64) if whole else table, not shares

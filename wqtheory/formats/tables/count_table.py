"""Quartet counts as a table of concordance factors, and back."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations, islice
from operator import add

from wqtheory.errors import WqtheoryError
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.text.cells import cell_of
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import placed
from wqtheory.values import Number, QuartetCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import Table, require_counts, table_of
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.numbers import number_text

_ROWS_AT_ONCE = 4096


def count_table_lines(
    counts: QuartetCounts,
    *,
    conventions: ConventionsLike = "paper",
    keep_unresolved: bool = False,
    plain_names: bool = False,
) -> Iterator[str]:
    """The header, and for each 4-set the share of each resolution and the number of genes.

    The shares cannot tell three unresolved genes from one for each resolution, and need not.
    `keep_unresolved` adds the column `nunresolved`, which can. A name that a spreadsheet would
    change, such as 007, gets an apostrophe in front, unless `plain_names` is set.
    """
    require_counts(counts, QuartetCounts)
    pieces = _lines_in_pieces(
        counts.taxa, [table_of(counts)], conventions, keep_unresolved, plain_names, True
    )
    yield from chain.from_iterable(pieces)


def streamed_table_lines(
    taxa: Sequence[str],
    blocks: Iterable[Table],
    *,
    conventions: ConventionsLike = "paper",
    keep_unresolved: bool = False,
    plain_names: bool = False,
    with_genes: bool = True,
) -> Iterator[str]:
    """The text of `count_table_lines`, many lines at a time, from blocks of its rows."""
    pieces = _lines_in_pieces(taxa, blocks, conventions, keep_unresolved, plain_names, with_genes)
    return map("".join, pieces)


def parse_count_table(
    text: str,
    *,
    conventions: ConventionsLike = "paper",
    genes: int | None = None,
    max_memory: int = MAX_MEMORY,
) -> QuartetCounts:
    """A table as `count_table_lines`, SNaQ or MSCquartets writes it, or a spreadsheet saves it.

    Counts are whole wherever the table determines them, so that ties are exact. `genes` stands in
    for a missing column `ngenes`.

    >>> parse_count_table("t1;t2;t3;t4;CF12_34;CF13_24;CF14_23;ngenes\\nb;c;a;d;0,67;0,33;0;3")
    <QuartetCounts a,b,c,d: 1 0 2 0>
    """
    options = TableOptions(conventions=conventions, genes=genes, max_memory=max_memory)
    return counts_in_table([plain_text(text)], None, options)[0]


def looks_like_table(start: str) -> bool:
    """Whether a text that starts so is a table, and not trees."""
    if start.lstrip()[:6].upper().startswith(("(", "[", "#NEXUS")):
        return False
    from wqtheory.formats.tables.table_layout import has_header

    return has_header(start)


def counts_in_table(
    pieces: Iterable[str], source: str | None, options: TableOptions
) -> tuple[QuartetCounts, bool]:
    """The counts, and whether they are numbers of genes, and not merely shares of 1."""
    # On first use, since most runs read no table.
    from wqtheory.formats.tables.table_counts import row_counts, summed, warn_of_repeats
    from wqtheory.formats.tables.table_layout import find_layout
    from wqtheory.formats.tables.table_rows import read_rows

    try:
        lines = numbered_lines(pieces, source)
        layout = find_layout(lines)
        numbered = layout.genes_column is not None or layout.column_taxa is not None
        if options.genes is not None and numbered:
            raise WqtheoryError("the table has its own numbers of genes, so none may be given")
        rows = read_rows(lines, layout, source, options)
        if not len(rows.lines):
            on_taxa = "" if options.only is None else " on these taxa"
            raise WqtheoryError(f"the table has no rows{on_taxa}")
        counts = row_counts(rows, layout, source, options)
        warn_of_repeats(rows, source, options.remarks)
        total = QuartetCounts(*summed(rows.taxa, rows.places, counts))
        return total, numbered or options.genes is not None
    except WqtheoryError as error:
        raise placed(error, source) from None


def _lines_in_pieces(
    taxa: Sequence[str],
    blocks: Iterable[Table],
    conventions: ConventionsLike,
    keep_unresolved: bool,
    plain_names: bool,
    with_genes: bool,
) -> Iterator[Iterable[str]]:
    thirds = as_conventions(conventions).unresolved == "thirds"
    if keep_unresolved and not thirds:
        raise WqtheoryError("the unresolved genes cannot be both kept and left out")
    totals = ["ngenes", "nunresolved"][: with_genes * (1 + keep_unresolved)]

    # Spelling out a float is the costly step, and the same ones come again and again.
    @lru_cache(maxsize=1 << 16, typed=True)
    def share(in_thirds: Number, genes: Number) -> str:
        return str(float(in_thirds / (3 * genes)) if genes else 0.0)

    @lru_cache(maxsize=1 << 16, typed=True)
    def numbers(x: Number, y: Number, z: Number, unresolved: Number) -> str:
        shared = unresolved if thirds else 0
        genes = sum([x, y, z]) + shared
        shares = [share(3 * count + shared, genes) for count in (x, y, z)]
        return ",".join(["", *shares, *map(_count_text, [genes, unresolved][: len(totals)])]) + "\n"

    yield [",".join(["t1,t2,t3,t4,CF12_34,CF13_24,CF14_23", *totals]) + "\n"]
    names = map(",".join, combinations([cell_of(x, plain=plain_names) for x in taxa], 4))
    for block in blocks:
        for start in range(0, len(block), _ROWS_AT_ONCE):
            rows = block[start : start + _ROWS_AT_ONCE]
            yield map(add, islice(names, len(rows)), map(numbers, *rows.T.tolist()))


def _count_text(count: Number) -> str:
    if isinstance(count, float) and abs(count - round(count)) < 1e-13 * count:
        count = float(round(count))  # the sum of three shares of a whole number
    text = number_text(count)
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text  # not 1.234 for 1234

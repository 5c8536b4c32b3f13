"""Quartet counts as a table of concordance factors, and back."""

from collections.abc import Collection, Iterable, Iterator

from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.cells import cell_of
from wqtheory.formats.text.decoding import numbered_lines, plain_text
from wqtheory.formats.text.limits import placed
from wqtheory.values import Number, QuartetCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import require_counts
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.numbers import number_text


def count_table_lines(
    counts: QuartetCounts, *, conventions: ConventionsLike = "paper", keep_unresolved: bool = False
) -> Iterator[str]:
    """The header, and for each 4-set the share of each resolution and the number of genes.

    The shares cannot tell three unresolved genes from one for each resolution, and need not.
    `keep_unresolved` adds the column `nunresolved`, which can.
    """
    require_counts(counts, QuartetCounts)
    thirds = as_conventions(conventions).unresolved == "thirds"
    if keep_unresolved and not thirds:
        raise WqtheoryError("the unresolved genes cannot be both kept and left out")
    cell = {taxon: cell_of(taxon) for taxon in counts.taxa}
    yield f"t1,t2,t3,t4,CF12_34,CF13_24,CF14_23,ngenes{',nunresolved' * keep_unresolved}\n"
    for taxa, (*resolved, unresolved) in counts.items():
        shared = unresolved if thirds else 0
        genes = sum(resolved) + shared
        shares = [float((3 * count + shared) / (3 * genes)) if genes else 0.0 for count in resolved]
        totals = map(_count_text, [genes, unresolved] if keep_unresolved else [genes])
        yield ",".join([*map(cell.__getitem__, taxa), *map(str, shares), *totals]) + "\n"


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
    return counts_in_table([plain_text(text)], None, conventions, genes, None, max_memory)


def looks_like_table(start: str) -> bool:
    """Whether a text that starts so is a table, and not trees."""
    if start.lstrip()[:6].upper().startswith(("(", "[", "#NEXUS")):
        return False
    from wqtheory.formats.tables.table_layout import has_header

    return has_header(start)


def counts_in_table(
    pieces: Iterable[str],
    source: str | None,
    conventions: ConventionsLike,
    genes: int | None,
    only: Collection[str] | None,
    max_memory: int,
) -> QuartetCounts:
    # On first use, since most runs read no table.
    from wqtheory.formats.tables.table_counts import in_order, row_counts
    from wqtheory.formats.tables.table_layout import find_layout
    from wqtheory.formats.tables.table_rows import read_rows

    omit = as_conventions(conventions).unresolved == "omit"
    if genes is not None and not (isinstance(genes, int) and 0 < genes <= 10**12):
        raise WqtheoryError(f"the number of genes must be from 1 to 10^12, not {genes!r}")
    try:
        lines = numbered_lines(pieces, source)
        layout = find_layout(lines)
        if genes is not None and (layout.genes_column is not None or layout.column_taxa):
            raise WqtheoryError("the table has its own numbers of genes, so none may be given")
        rows = read_rows(lines, layout, source, only, max_memory)
        if not len(rows.lines):
            raise WqtheoryError(f"the table has no rows{'' if only is None else ' on these taxa'}")
        return in_order(rows, row_counts(rows, layout, source, genes, omit))
    except WqtheoryError as error:
        raise placed(error, source) from None


def _count_text(count: Number) -> str:
    text = number_text(count)
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text  # not 1.234 for 1234

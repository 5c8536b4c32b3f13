"""The GENES argument: from files to a stream of gene trees, and any tables."""

import os
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain
from operator import add

from wqtheory.cli.notes import notes_of
from wqtheory.cli.options import conventions_of
from wqtheory.cli.progress import shows_progress
from wqtheory.cli.taxa import Selection, listed_taxa, require_listed
from wqtheory.cli.taxa import add_taxa as add_taxa
from wqtheory.errors import FormatError, WqtheoryError, warn
from wqtheory.formats.files import source_name, stream_text, weighted_in_file
from wqtheory.formats.tables.count_table import counts_in_table, looks_like_table
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.tables.weighted import Small, size_of_entries
from wqtheory.formats.text.decoding import peeked
from wqtheory.formats.text.limits import require_memory
from wqtheory.formats.text.remarks import Remarks
from wqtheory.formats.text.streams import stream_bytes
from wqtheory.formats.trees import gene_trees
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.weak_edges import supported_trees
from wqtheory.formats.trees.written import WrittenTree
from wqtheory.values import Number, QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.counts import AnyCounts
from wqtheory.values.memory import MAX_MEMORY, memory_needed
from wqtheory.values.tree import AnyTree


class _Expanded(Action):
    """Stores file names, with `*.nwk` expanded where the shell has not done it, as on Windows."""

    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, values: object, _: str | None = None
    ) -> None:
        assert isinstance(values, list)
        setattr(namespace, self.dest, [path for word in values for path in _matches(word)])


def _matches(word: str) -> list[str]:
    if os.path.lexists(word) or not any(sign in word for sign in "*?["):
        return [word]
    from glob import glob

    return sorted(glob(word)) or [word]


def add_genes(parser: ArgumentParser, *, tables: bool = True) -> None:
    counts = (
        "tables of concordance factors, or counts of quartets" if tables else "counts of triples"
    )
    parser.add_argument(
        "genes",
        nargs="+",
        action=_Expanded,
        metavar="GENES",
        help=f"files of gene trees in Newick or NEXUS, or {counts}; - is standard input",
    )
    parser.add_argument(
        "--min-support",
        type=float,
        metavar="S",
        help="contract the edges of gene trees whose support is below S, on the file's own scale",
    )
    parser.add_argument(
        "--support-field",
        type=int,
        metavar="N",
        help="with --min-support: which number of a label like IQ-TREE's 81.7/95 (SH-aLRT/UFBoot) "
        "is the support, counted from 1 (default: the last)",
    )
    add_taxa(parser)
    parser.set_defaults(ngenes=None, rewrites_table=False)
    if tables:
        parser.add_argument(
            "--ngenes", type=int, metavar="N", help="for a table that has no column ngenes"
        )
    add_max_memory(parser)


def add_max_memory(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--max-memory",
        type=float,
        default=MAX_MEMORY / 2**30,
        metavar="GIB",
        help="refuse input that would need more memory than this (default %(default)g)",
    )


def max_memory_of(arguments: Namespace) -> int:
    if not 0 < arguments.max_memory < 2**40:
        raise WqtheoryError(f"--max-memory must be a positive number, not {arguments.max_memory}")
    return int(arguments.max_memory * 2**30)


def unrooted_genes(arguments: Namespace, tables: list[QuartetCounts]) -> Iterator[Tree]:
    """The gene trees of all the files, ready to be counted. There may be none.

    By the end of the stream, `tables` holds the sum of the files that hold counts, if any do.
    """
    selection = Selection(arguments, Tree, tables, listed_taxa(arguments))
    written = _written(arguments, QuartetCounts, tables, selection.wanted)
    yield from selection.counted(_trees(written, Tree, arguments))


def rooted_genes(
    arguments: Namespace,
    outgroup: Mapping[str, Collection[str]] | None = None,
    tables: list[TripleCounts] | None = None,
) -> Iterator[RootedTree]:
    """As `unrooted_genes`. An outgroup (each name with its samples) roots the gene trees."""
    tables = [] if tables is None else tables
    selection = Selection(arguments, RootedTree, tables, listed_taxa(arguments))
    written = _written(arguments, TripleCounts, tables, selection.wanted, bool(outgroup))
    if outgroup:
        genes = gene_trees.rooted_by(_trees(written, Tree, arguments), outgroup)
    else:
        genes = _trees(gene_trees.noting_unrooted(written), RootedTree, arguments)
    yield from selection.counted(genes)


def weighted_of(
    path: str, kind: type[Small], arguments: Namespace
) -> Sequence[tuple[Small, Number]]:
    """The weighted quartets or triples of a file, on the taxa of `--taxa`."""
    weighted = weighted_in_file(path, kind, max_memory_of(arguments), notes_of(arguments).spellings)
    if (listed := listed_taxa(arguments)) is None:
        return weighted
    require_listed(listed, {taxon for small, _ in weighted for taxon in small.taxa})
    wanted = frozenset[str]().union(*listed.values())
    return [pair for pair in weighted if wanted.issuperset(pair[0].taxa)]


def number_of_genes(paths: list[str]) -> int | None:
    """Near enough for a progress bar, if there is one and the files can be read twice."""
    if not shows_progress() or "-" in paths or not all(map(os.path.isfile, paths)):
        return None
    if sum(map(os.path.getsize, paths)) > 1 << 27:
        return None
    return sum(block.count(b";") for path in paths for block in stream_bytes(path)) or None


def _written(
    arguments: Namespace,
    kind: type[AnyCounts],
    tables: list[AnyCounts],
    wanted: Collection[str] | None,
    reroots: bool = False,
) -> Iterator[WrittenTree]:
    """The trees of the files that hold trees. The other files are added up in `tables`."""
    paths, notes, remarks = arguments.genes, notes_of(arguments), Remarks()
    if arguments.support_field is not None and arguments.min_support is None:
        raise WqtheoryError("--support-field applies only with --min-support")
    options = TableOptions(
        conventions=conventions_of(arguments),
        genes=arguments.ngenes,
        only=wanted,
        max_memory=max_memory_of(arguments),
        rescale=arguments.rewrites_table,
        remarks=remarks,
    )
    if len(set(map(os.path.realpath, paths))) < len(paths):
        warn("a file is given more than once, so its genes count more than once")
    for path in paths:
        source = source_name(path)
        start, text = peeked(stream_text(path, remarks), 1 << 16, "")
        if not (size := size_of_entries(start)) and not looks_like_table(start):
            for tree in written_trees(text, source, remarks):
                notes.genes_are_counted = True
                yield tree
            continue
        if arguments.min_support is not None or reroots:
            option = "--outgroup" if arguments.min_support is None else "--min-support"
            raise FormatError(f"{option} needs gene trees, and this is a table", source)
        _add(_counts(text, size, kind, source, options, arguments), tables, options.max_memory)
    if not tables and not notes.genes_are_counted:
        raise FormatError("there is no tree, but only NA", source_name(paths[0]))
    if not tables and arguments.ngenes is not None:
        raise WqtheoryError("--ngenes applies only to a table")
    remarks.tell()


def _counts(
    text: Iterable[str],
    entry_size: int | None,
    kind: type[AnyCounts],
    source: str,
    options: TableOptions,
    arguments: Namespace,
) -> AnyCounts:
    notes = notes_of(arguments)
    if entry_size == 3 and kind is QuartetCounts:
        raise FormatError("these are rooted triples, which wrtdc and wrtds take", source)
    if entry_size != 3 and kind is TripleCounts:
        cause = "a table of quartets has no roots; give it to wqdc, or give rooted gene trees"
        raise FormatError(cause, source)
    counts: QuartetCounts | TripleCounts
    if entry_size:
        from wqtheory.formats.tables.tallies import counts_in_tallies

        counts, numbered = counts_in_tallies(text, kind, source, options, notes.spellings)
    else:
        counts, numbered = counts_in_table(text, source, options)
    notes.genes_are_counted |= numbered
    assert isinstance(counts, kind)
    return counts


def _add(counts: AnyCounts, tables: list[AnyCounts], max_memory: int) -> None:
    tables.append(counts)
    if len(tables) > 1:
        taxa = len({taxon for table in tables for taxon in table.taxa})
        needed = memory_needed(taxa, 4 if isinstance(counts, QuartetCounts) else 3)
        require_memory(needed, max_memory, f"counts on at least {taxa:,} taxa")
        tables[:] = [reduce(add, tables)]


def _trees(
    written: Iterator[WrittenTree], kind: type[AnyTree], arguments: Namespace
) -> Iterator[AnyTree]:
    if (first := next(written, None)) is None:
        return
    written = gene_trees.noting_spellings(chain([first], written), notes_of(arguments).spellings)
    yield from supported_trees(
        gene_trees.noting_undeclared(gene_trees.noting_weights(written)),
        kind,
        "float" if conventions_of(arguments).contract_zero_edges else "ignore",
        arguments.min_support,
        arguments.support_field,
        by_gene=True,
    )

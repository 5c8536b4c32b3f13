"""The GENES argument: from files to a stream of gene trees, and any tables."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import reduce
from itertools import chain
from operator import add

from wqtheory.cli.options import conventions_of
from wqtheory.cli.progress import shows_progress
from wqtheory.errors import FormatError, WqtheoryError, warn
from wqtheory.formats.files import read_map, read_text, source_name, stream_text
from wqtheory.formats.tables.count_table import counts_in_table, looks_like_table
from wqtheory.formats.tables.maps import parse_taxa
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.text.decoding import peeked
from wqtheory.formats.text.limits import require_memory
from wqtheory.formats.text.names import warn_of_lookalikes
from wqtheory.formats.text.streams import stream_bytes
from wqtheory.formats.trees import gene_trees
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.written import WrittenTree
from wqtheory.values import QuartetCounts, RootedTree, Tree
from wqtheory.values.memory import MAX_MEMORY, memory_needed
from wqtheory.values.tree import AnyTree


def add_genes(parser: ArgumentParser, *, tables: bool = True) -> None:
    table = ", or tables of concordance factors" if tables else ""
    parser.add_argument(
        "genes",
        nargs="+",
        metavar="GENES",
        help=f"files of gene trees in Newick or NEXUS{table}; - is standard input",
    )
    parser.add_argument(
        "--min-support",
        type=float,
        metavar="S",
        help="contract the edges of gene trees whose support is below S, on the file's own scale",
    )
    add_taxa(parser)
    if tables:
        parser.add_argument(
            "--ngenes", type=int, metavar="N", help="for a table that has no column ngenes"
        )
    add_max_memory(parser)


def add_taxa(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--taxa", metavar="LIST", help="use only these taxa: a file of names, or a,b,c,d"
    )


def add_max_memory(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--max-memory",
        type=float,
        default=MAX_MEMORY / 2**30,
        metavar="GIB",
        help="refuse input that would need more memory than this (default %(default)g)",
    )


def add_map(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        metavar="FILE",
        help="the samples of each species, as for ASTRAL or ASTER; gives a tree on the species, "
        "with pendant lengths where a species has several samples",
    )


def species_of(arguments: Namespace) -> Mapping[str, tuple[str, ...]] | None:
    return None if arguments.map is None else read_map(arguments.map)


def taxa_of(arguments: Namespace) -> frozenset[str] | None:
    given = arguments.taxa
    if given is None:
        return None
    if "," in given and not os.path.exists(given):
        return frozenset(parse_taxa(given, source="--taxa"))
    return frozenset(parse_taxa(read_text(given), source=source_name(given)))


def max_memory_of(arguments: Namespace) -> int:
    if not 0 < arguments.max_memory < 2**40:
        raise WqtheoryError(f"--max-memory must be a positive number, not {arguments.max_memory}")
    return int(arguments.max_memory * 2**30)


def require_present(names: Iterable[str] | None, taxa: Collection[str], option: str) -> None:
    if absent := sorted(set(names or ()).difference(taxa)):
        from difflib import get_close_matches

        hint = "".join(f"; is it {x!r}?" for x in get_close_matches(absent[0], taxa, 1, 0.75))
        others = f" and {len(absent) - 1:,} more" if absent[1:] else ""
        raise WqtheoryError(f"{option} names {absent[0]!r}{others}, not in the input{hint}")


def unrooted_genes(arguments: Namespace, tables: list[QuartetCounts]) -> Iterator[Tree]:
    """The gene trees of all the files, ready to be counted. There may be none.

    By the end of the stream, `tables` holds the sum of the files that are tables, if any are.
    """
    only, max_memory = taxa_of(arguments), max_memory_of(arguments)
    conventions = conventions_of(arguments)

    def read_table(text: Iterator[str], source: str) -> None:
        if arguments.min_support is not None:
            raise FormatError("--min-support needs gene trees, and this is a table", source)
        options = TableOptions(
            conventions=conventions, genes=arguments.ngenes, only=only, max_memory=max_memory
        )
        tables.append(counts_in_table(text, source, options)[0])
        if len(tables) > 1:
            taxa = len({taxon for table in tables for taxon in table.taxa})
            require_memory(memory_needed(taxa, 4), max_memory, f"counts on {taxa:,} taxa")
            tables[:] = [reduce(add, tables)]

    seen: set[str] = set()
    written = _written(arguments.genes, read_table)
    if first := next(written, None):
        for gene in _prepared(_trees(chain([first], written), Tree, arguments), only, 4, tables):
            seen.update(gene.taxa)
            yield gene
        if arguments.ngenes is not None and not tables:
            raise WqtheoryError("--ngenes applies only to a table")
    seen.update(*(table.taxa for table in tables))
    require_present(only, seen, "--taxa")  # there may have been only tables
    warn_of_lookalikes(tuple(sorted(seen)))


def rooted_genes(
    arguments: Namespace, outgroup: Mapping[str, Collection[str]] | None = None
) -> Iterator[RootedTree]:
    """With an outgroup (each name with its samples), the gene trees are rooted by it."""

    def refuse_table(_: Iterator[str], source: str) -> None:
        raise FormatError("a table of quartets has no roots; give rooted gene trees", source)

    only, written = taxa_of(arguments), _written(arguments.genes, refuse_table)
    if outgroup:
        genes = gene_trees.rooted_by(_trees(written, Tree, arguments), outgroup)
    else:
        genes = _trees(gene_trees.noting_unrooted(written), RootedTree, arguments)
    seen: set[str] = set()
    for gene in _prepared(genes, only, 3):
        seen.update(gene.taxa)
        yield gene
    warn_of_lookalikes(tuple(sorted(seen)))


def quartet_counts_of(arguments: Namespace) -> QuartetCounts:
    from wqtheory.cli import counting

    return counting.quartet_counts_of(arguments)


def _written(
    paths: list[str], read_table: Callable[[Iterator[str], str], None]
) -> Iterator[WrittenTree]:
    if len(set(map(os.path.realpath, paths))) < len(paths):
        warn("a file is given more than once, so its genes count more than once")
    for path in paths:
        start, text = peeked(stream_text(path), 1 << 16, "")
        if looks_like_table(start):
            read_table(text, source_name(path))
        else:
            yield from written_trees(text, source_name(path))


def _trees(
    written: Iterable[WrittenTree], kind: type[AnyTree], arguments: Namespace
) -> Iterator[AnyTree]:
    needs_lengths = conventions_of(arguments).contract_zero_edges
    return gene_trees.supported_trees(
        gene_trees.noting_weights(written),
        kind,
        "float" if needs_lengths else "ignore",
        arguments.min_support,
    )


def _prepared(
    genes: Iterator[AnyTree],
    only: frozenset[str] | None,
    size: int,
    tables: Iterable[QuartetCounts] = (),
) -> Iterator[AnyTree]:
    """A misspelt name makes trees small, so it is refused before they are warned of.

    `tables` is looked at after the last gene, when every file has been read.
    """

    def on_listed(taxa: frozenset[str]) -> Iterator[AnyTree]:
        seen = yield from gene_trees.restricted(genes, taxa)
        require_present(taxa, seen.union(*(table.taxa for table in tables)), "--taxa")

    return gene_trees.noting_small(genes if only is None else on_listed(only), size)


def number_of_genes(paths: list[str]) -> int | None:
    """Near enough for a progress bar, if there is one and the files can be read twice."""
    if not shows_progress() or "-" in paths or not all(map(os.path.isfile, paths)):
        return None
    if sum(map(os.path.getsize, paths)) > 1 << 27:
        return None
    return sum(block.count(b";") for path in paths for block in stream_bytes(path)) or None

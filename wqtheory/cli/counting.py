"""From the stream of gene trees to counts."""

from argparse import Namespace
from collections.abc import Collection, Mapping
from functools import reduce
from itertools import chain
from operator import add

from wqtheory.cli.genes import max_memory_of, number_of_genes, rooted_genes, unrooted_genes
from wqtheory.cli.options import conventions_of
from wqtheory.cli.progress import progress_bar
from wqtheory.formats.text.limits import require_memory
from wqtheory.inference import count_quartets, count_triples
from wqtheory.values import QuartetCounts, TripleCounts
from wqtheory.values.memory import memory_needed


def quartet_counts_of(arguments: Namespace) -> QuartetCounts:
    """The counts of all the files together, whether they hold trees or tables."""
    max_memory, conventions = max_memory_of(arguments), conventions_of(arguments)
    parts: list[QuartetCounts] = []
    with progress_bar("counting", "genes", number_of_genes(arguments.genes)) as advance:
        genes = unrooted_genes(arguments, parts)
        if (first := next(genes, None)) is not None:
            counted = count_quartets(
                chain([first], genes),
                conventions=conventions,
                max_memory=max_memory,
                progress=advance,
            )
            parts.append(counted)
    taxa = len({taxon for part in parts for taxon in part.taxa})
    require_memory(memory_needed(taxa, 4), max_memory, f"counts on {taxa:,} taxa")
    return reduce(add, parts)


def triple_counts_of(
    arguments: Namespace, outgroup: Mapping[str, Collection[str]] | None = None
) -> TripleCounts:
    with progress_bar("counting", "genes", number_of_genes(arguments.genes)) as advance:
        return count_triples(
            rooted_genes(arguments, outgroup),
            conventions=conventions_of(arguments),
            max_memory=max_memory_of(arguments),
            progress=advance,
        )

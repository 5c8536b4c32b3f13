"""The edge of the library: values from files, plain or gzip. `-` is standard input."""

from collections.abc import Iterator, Mapping

from wqtheory.errors import FormatError
from wqtheory.formats.tables.count_table import counts_in_table
from wqtheory.formats.tables.maps import parse_map
from wqtheory.formats.tables.phylip import parse_phylip, warn_of_negative_distances
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.tables.weighted import Small, weighted_in
from wqtheory.formats.text.decoding import decoded
from wqtheory.formats.text.limits import MAX_WHOLE_TEXT, over_limit, placed
from wqtheory.formats.text.names import Spellings, warn_of_lookalikes
from wqtheory.formats.text.remarks import Remarks
from wqtheory.formats.text.streams import Source as Source
from wqtheory.formats.text.streams import source_name as source_name
from wqtheory.formats.text.streams import stream_bytes
from wqtheory.formats.trees.gene_trees import noting_spellings
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.weak_edges import supported_trees
from wqtheory.formats.trees.written import Lengths
from wqtheory.values import DistanceMatrix, Number, Quartet, QuartetCounts, RootedTree, Tree, Triple
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.memory import MAX_MEMORY
from wqtheory.values.tree import AnyTree


def read_trees(
    path: Source,
    *,
    lengths: Lengths = "exact",
    min_support: float | None = None,
    support_field: int | None = None,
) -> tuple[Tree, ...]:
    """The unrooted trees of a Newick or NEXUS file. `lengths` is as for `parse_tree`.

    An internal edge whose support is below `min_support`, on the file's scale, is contracted. Of a
    label like IQ-TREE's `81.7/95` the last number counts, or the `support_field`, counted from 1.
    """
    return trees_in_file(path, Tree, lengths, min_support, support_field)


def read_rooted_trees(
    path: Source,
    *,
    lengths: Lengths = "exact",
    min_support: float | None = None,
    support_field: int | None = None,
) -> tuple[RootedTree, ...]:
    """The trees of a file, each rooted at its outermost brackets."""
    return trees_in_file(path, RootedTree, lengths, min_support, support_field)


def read_quartets(
    path: Source, *, max_memory: int = MAX_MEMORY
) -> tuple[tuple[Quartet, Number], ...]:
    """The weighted quartets of a file, as for `parse_quartets`."""
    return weighted_in_file(path, Quartet, max_memory, {})


def read_triples(
    path: Source, *, max_memory: int = MAX_MEMORY
) -> tuple[tuple[Triple, Number], ...]:
    """The weighted triples of a file, as for `parse_triples`."""
    return weighted_in_file(path, Triple, max_memory, {})


def read_count_table(
    path: Source,
    *,
    conventions: ConventionsLike = "paper",
    genes: int | None = None,
    max_memory: int = MAX_MEMORY,
) -> QuartetCounts:
    """The counts in a table of concordance factors, as for `parse_count_table`."""
    options = TableOptions(conventions=conventions, genes=genes, max_memory=max_memory)
    counts, _ = counts_in_table(stream_text(path), source_name(path), options)
    warn_of_lookalikes(counts.taxa)
    return counts


def read_map(path: Source) -> Mapping[str, tuple[str, ...]]:
    """Each species with its samples, as for `parse_map`."""
    species = parse_map(read_text(path), source=source_name(path))
    warn_of_lookalikes(species)
    return species


def read_phylip(path: Source) -> DistanceMatrix:
    """The distance matrix of a file, as for `parse_phylip`. Warns of negative distances."""
    distances = parse_phylip(read_text(path), source=source_name(path))
    warn_of_lookalikes(distances.taxa)
    warn_of_negative_distances(distances, source_name(path))
    return distances


def stream_text(path: Source, remarks: Remarks | None = None) -> Iterator[str]:
    """The text in pieces: unpacked, decoded, and with plain line ends."""
    return decoded(stream_bytes(path), source_name(path), remarks)


def read_text(path: Source) -> str:
    pieces, size = [], 0
    for piece in stream_text(path):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_WHOLE_TEXT:
            raise placed(over_limit(MAX_WHOLE_TEXT, "characters"), source_name(path))
    return "".join(pieces)


def trees_in_file(
    path: Source,
    kind: type[AnyTree],
    lengths: Lengths,
    min_support: float | None = None,
    field: int | None = None,
    spellings: Spellings | None = None,
) -> tuple[AnyTree, ...]:
    remarks = Remarks()
    written = written_trees(stream_text(path), source_name(path), remarks)
    if spellings is not None:
        written = noting_spellings(written, spellings)
    if not (trees := tuple(supported_trees(written, kind, lengths, min_support, field))):
        raise FormatError("there is no tree, but only NA", source_name(path))
    remarks.tell()
    warn_of_lookalikes(taxon for tree in trees for taxon in tree.taxa)
    return trees


def weighted_in_file(
    path: Source, kind: type[Small], max_memory: int, spellings: Spellings
) -> tuple[tuple[Small, Number], ...]:
    weighted = tuple(weighted_in(stream_text(path), kind, source_name(path), max_memory, spellings))
    warn_of_lookalikes(taxon for small, _ in weighted for taxon in small.taxa)
    return weighted

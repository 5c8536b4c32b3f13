"""What must hold of each reader on any bytes: a value that writes and reads back, or our error."""

import warnings
from collections import Counter
from contextlib import suppress
from functools import partial
from io import BytesIO
from math import isclose

import wqtheory as wq
from tests import samples
from tests.examples.neighbours import REPORTS
from wqtheory import formats
from wqtheory.formats.tables.count_table import looks_like_table
from wqtheory.formats.tables.maps import map_lines, parse_taxa, spellings_in_map
from wqtheory.formats.tables.phylip import bare_labels, phylip_text, warn_of_negative_distances
from wqtheory.formats.tables.table_options import TableOptions
from wqtheory.formats.tables.tallies import counts_in_tallies
from wqtheory.formats.tables.weighted import size_of_entries
from wqtheory.formats.text.decoding import decoded
from wqtheory.formats.text.remarks import Remarks
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.text.streams import unpacked
from wqtheory.formats.trees.gene_trees import noting_spellings, noting_undeclared, noting_weights
from wqtheory.formats.trees.newick_nodes import read_nodes
from wqtheory.formats.trees.newick_plain import plain_nodes
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.writing import as_spelled, labelled_newick

SMALL_MEMORY = 1 << 25


def check(reader, data):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", wq.WqtheoryWarning)
        read, confirm, _ = READERS[reader]
        try:
            value = read("".join(decoded(unpacked(BytesIO(data), "input"), "input")))
        except wq.WqtheoryError:
            return False
        confirm(value)  # outside the `try`: what we wrote must never be refused
        return True


def read_trees(text):
    first = text[: text.find(";") + 1]
    if nodes := plain_nodes(first):
        with_twin = None
        with suppress(wq.WqtheoryError):
            with_twin = read_nodes(Scanner([first]))
        assert nodes == with_twin
    trees = []
    remarks, spellings = Remarks(), {}
    genes = noting_spellings(written_trees([text], "input", remarks), spellings)
    for written in noting_undeclared(noting_weights(genes)):
        written.children_of_root()
        trees += [written.tree(wq.Tree, "ignore", 50), written.tree(wq.RootedTree, "exact")]
        trees += [written.tree(wq.Tree, "ignore", 50, 1)]
    remarks.tell()
    return trees, spellings


def confirm_trees(value):
    trees, spellings = value
    for tree in trees:
        parse = wq.parse_tree if isinstance(tree, wq.Tree) else wq.parse_rooted_tree
        with suppress(wq.errors.LimitError):  # the sum of two lengths may be past the limit
            assert parse(wq.to_newick(tree, exact=True)) == tree
            assert parse(labelled_newick(tree, partial(as_spelled, spellings), exact=True)) == tree


def read_table(text):
    looks_like_table(text)
    return formats.parse_count_table(text, max_memory=SMALL_MEMORY)


def confirm_table(counts):
    table = counts.to_numpy()
    if table.dtype.kind == "i" and table.max() < 10**9 and len(counts.taxa) < 9:
        text = "".join(formats.count_table_lines(counts, keep_unresolved=True))
        assert formats.parse_count_table(text) == counts


def read_tallies(text):
    kind = wq.TripleCounts if size_of_entries(text) == 3 else wq.QuartetCounts
    options = TableOptions(max_memory=SMALL_MEMORY)
    counts, _ = counts_in_tallies([text], kind, "input", options, {})
    return text, counts


def confirm_tallies(value):
    """The reader of weights, which shares only the grammar, must find the same sums."""
    text, counts = value
    parse = (
        formats.parse_quartets if isinstance(counts, wq.QuartetCounts) else formats.parse_triples
    )
    with suppress(wq.WqtheoryError):  # it wants weights, and none for an unresolved set
        sums = Counter()
        for small, weight in parse(text, max_memory=SMALL_MEMORY):
            sums[small] += float(weight)
        assert all(isclose(counts.of(small), x, abs_tol=1e-300) for small, x in sums.items())


def read_weighted(text):
    with suppress(wq.WqtheoryError):
        return formats.parse_triples, formats.parse_triples(text, max_memory=SMALL_MEMORY)
    return formats.parse_quartets, formats.parse_quartets(text, max_memory=SMALL_MEMORY)


def confirm_weighted(value):
    parse, weighted = value
    assert parse(formats.to_weighted_lines(weighted)) == weighted


def read_map(text):
    with suppress(wq.WqtheoryError):
        assert all(parse_taxa(text))
    spellings_in_map(text)
    return formats.parse_map(text)


def confirm_map(species):
    lines = map_lines(species, lambda name: as_spelled({name: name}, name))
    assert formats.parse_map("".join(lines)) == species


def confirm_phylip(distances):
    assert formats.parse_phylip(formats.to_phylip(distances, exact=True)) == distances
    text = phylip_text(distances, bare_labels(distances.taxa), exact=True)
    assert formats.parse_phylip(text) == distances
    warn_of_negative_distances(distances, "input")


def encoded(texts):
    return [text.encode() for text in texts]


def reported(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(REPORTS.glob(pattern))]


_FILES = sorted(path for path in samples.INPUTS.glob("[a-z]*") if path.suffix != ".json")
_TREES = [path.read_bytes() for path in _FILES] + reported("03*", "10*", "2*", "*.nex")
_NEXUS = [data for data in _TREES if data.startswith(b"#NEXUS")] + encoded(samples.NEXUS.values())
_TALLIES = ["a,b|c:2\n((a,c),b); 1\na,b,c:4", "a,b|c,d:0.25 a,c|b,d:0.75", samples.QUARTETS[1]]

# For each reader: how to read, how to confirm the value, and the seeds.
READERS = {
    "newick": (read_trees, confirm_trees, [data for data in _TREES if data not in _NEXUS]),
    "nexus": (read_trees, confirm_trees, _NEXUS),
    "table": (read_table, confirm_table, encoded(samples.TABLES.values()) + reported("*.csv")),
    "tallies": (read_tallies, confirm_tallies, encoded(_TALLIES) + reported("12*", "14*")),
    "weighted": (read_weighted, confirm_weighted, encoded([*samples.QUARTETS, "a,b|c:1\n"])),
    "map": (read_map, confirm_map, encoded(samples.MAPS) + reported("*.map")),
    "phylip": (formats.parse_phylip, confirm_phylip, encoded(samples.MATRICES) + reported("*.phy")),
}

"""What must hold of each reader on any bytes: a value that writes and reads back, or our error."""

import warnings
from contextlib import suppress
from io import BytesIO

import wqtheory as wq
from tests import samples
from wqtheory import formats
from wqtheory.formats.tables.count_table import looks_like_table
from wqtheory.formats.tables.maps import parse_taxa
from wqtheory.formats.text.decoding import decoded
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.text.streams import unpacked
from wqtheory.formats.trees.newick_nodes import read_nodes
from wqtheory.formats.trees.newick_plain import plain_nodes
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.values.taxa import listed, quoted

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
    for written in written_trees([text], "input"):
        written.children_of_root()
        trees += [written.tree(wq.Tree, "ignore", 50), written.tree(wq.RootedTree, "exact")]
    return trees


def confirm_trees(trees):
    for tree in trees:
        parse = wq.parse_tree if isinstance(tree, wq.Tree) else wq.parse_rooted_tree
        with suppress(wq.errors.LimitError):  # the sum of two lengths may be past the limit
            assert parse(wq.to_newick(tree, exact=True)) == tree


def read_table(text):
    looks_like_table(text)
    return formats.parse_count_table(text, max_memory=SMALL_MEMORY)


def confirm_table(counts):
    table = counts.to_numpy()
    if table.dtype.kind == "i" and table.max() < 10**9 and len(counts.taxa) < 9:
        text = "".join(formats.count_table_lines(counts, keep_unresolved=True))
        assert formats.parse_count_table(text) == counts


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
    return formats.parse_map(text)


def confirm_map(species):
    lines = (f"{quoted(name)}:{listed(group)}\n" for name, group in species.items())
    assert formats.parse_map("".join(lines)) == species


def confirm_phylip(distances):
    assert formats.parse_phylip(formats.to_phylip(distances, exact=True)) == distances


def encoded(texts):
    return [text.encode() for text in texts]


_FILES = sorted(path for path in samples.INPUTS.glob("[a-z]*") if path.suffix != ".json")
_TREES = [path.read_bytes() for path in _FILES]
_NEXUS = [data for data in _TREES if data.startswith(b"#NEXUS")] + encoded(samples.NEXUS.values())

# For each reader: how to read, how to confirm the value, and the seeds.
READERS = {
    "newick": (read_trees, confirm_trees, [data for data in _TREES if data not in _NEXUS]),
    "nexus": (read_trees, confirm_trees, _NEXUS),
    "table": (read_table, confirm_table, encoded(samples.TABLES.values())),
    "weighted": (read_weighted, confirm_weighted, encoded([*samples.QUARTETS, "a,b|c:1\n"])),
    "map": (read_map, confirm_map, encoded(samples.MAPS)),
    "phylip": (formats.parse_phylip, confirm_phylip, encoded(samples.MATRICES)),
}

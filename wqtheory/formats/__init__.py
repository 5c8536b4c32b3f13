"""Text to values and back. `docs/formats.md` describes each format and gives the limits."""

from wqtheory.formats.files import (
    read_count_table,
    read_map,
    read_phylip,
    read_quartets,
    read_rooted_trees,
    read_trees,
    read_triples,
)
from wqtheory.formats.tables.count_table import count_table_lines, parse_count_table
from wqtheory.formats.tables.maps import parse_map
from wqtheory.formats.tables.phylip import parse_phylip, to_phylip
from wqtheory.formats.tables.weighted import parse_quartets, parse_triples, to_weighted_lines
from wqtheory.formats.trees.newick import parse_rooted_tree, parse_tree
from wqtheory.formats.trees.objects import as_rooted_tree, as_tree
from wqtheory.formats.trees.writing import to_newick

__all__ = [
    "as_rooted_tree",
    "as_tree",
    "count_table_lines",
    "parse_count_table",
    "parse_map",
    "parse_phylip",
    "parse_quartets",
    "parse_rooted_tree",
    "parse_tree",
    "parse_triples",
    "read_count_table",
    "read_map",
    "read_phylip",
    "read_quartets",
    "read_rooted_trees",
    "read_trees",
    "read_triples",
    "to_newick",
    "to_phylip",
    "to_weighted_lines",
]

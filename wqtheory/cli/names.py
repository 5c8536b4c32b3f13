"""Results with their names as the input spelled them, so that the next program matches the two."""

import os
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from wqtheory.cli.notes import notes_of
from wqtheory.cli.output import write_lines, write_text
from wqtheory.errors import FormatError, warn
from wqtheory.formats.files import source_name, trees_in_file
from wqtheory.formats.tables.count_table import streamed_table_lines
from wqtheory.formats.tables.phylip import bare_labels, phylip_text, too_long
from wqtheory.formats.text.cells import needs_apostrophe
from wqtheory.formats.text.decoding import plain_text
from wqtheory.formats.trees.gene_trees import noting_spellings
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.writing import as_spelled, labelled_newick, quoted_if_underscored
from wqtheory.values import DistanceMatrix, RootedTree, Tree
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.counts import Table
from wqtheory.values.taxa import a_few, quoted
from wqtheory.values.tree import AnyTree


def labels_of(arguments: Namespace) -> Callable[[str], str]:
    """Gives each name as Newick is to have it."""
    if getattr(arguments, "quote_underscores", False):
        return cache(quoted_if_underscored)
    if getattr(arguments, "bare_underscores", False):
        return cache(quoted)
    return cache(partial(as_spelled, notes_of(arguments).spellings))


def read_one_tree(given: str, kind: type[AnyTree], arguments: Namespace) -> AnyTree:
    """The tree of a file, or of Newick text given in its place, with a note of its spellings."""
    spellings = notes_of(arguments).spellings
    if given.lstrip().startswith("(") and not os.path.exists(given):
        written = noting_spellings(written_trees([plain_text(given)], None), spellings)
        trees, source = tuple(tree.tree(kind, "exact") for tree in written), None
    else:
        trees, source = trees_in_file(given, kind, "exact", spellings=spellings), source_name(given)
    if len(trees) > 1:
        raise FormatError(f"expected one tree, but there are {len(trees):,}", source)
    return trees[0]


def write_tree(tree: Tree | RootedTree, arguments: Namespace) -> None:
    write_lines([labelled_newick(tree, labels_of(arguments)) + "\n"], arguments)


def write_distances(distances: DistanceMatrix, arguments: Namespace) -> None:
    as_before = arguments.quote_underscores or arguments.bare_underscores
    labels = list(map(quoted, distances.taxa)) if as_before else bare_labels(distances.taxa)
    if long := too_long(distances.taxa):
        warn(
            "PHYLIP's own programs, such as neighbor, cannot read the matrix, since it has names "
            f"of over ten characters: {a_few(long, 3)}"
        )
    write_text(arguments.distances, [phylip_text(distances, labels)])


def write_counts(
    taxa: Sequence[str], blocks: Iterable[Table], conventions: ConventionsLike, arguments: Namespace
) -> None:
    """The table of `count`, from blocks of its rows. The genes must all have been read."""
    warn_of_apostrophes(taxa, arguments)
    lines = streamed_table_lines(
        taxa,
        blocks,
        conventions=conventions,
        keep_unresolved=arguments.keep_unresolved,
        plain_names=arguments.plain_names,
        with_genes=notes_of(arguments).genes_are_counted,
    )
    write_lines(lines, arguments)


def warn_of_apostrophes(cells: Iterable[str], arguments: Namespace) -> None:
    if not arguments.plain_names and (guarded := sorted(set(filter(needs_apostrophe, cells)))):
        shown = ", ".join(f"{cell[:40]} as '{cell[:40]}" for cell in guarded[:3])
        others = f", and {len(guarded) - 3:,} more" if guarded[3:] else ""
        warn(
            f"the table has {shown}{others}, so that a spreadsheet leaves such names alone; SNaQ, "
            "R and pandas keep the apostrophe, so for them give --plain-names"
        )

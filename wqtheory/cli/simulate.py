"""`wqtheory simulate`: gene trees under the multispecies coalescent."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping

from wqtheory.cli import options
from wqtheory.cli.names import labels_of
from wqtheory.cli.notes import notes_of
from wqtheory.cli.output import require_distinct_files, require_writable, write_lines, write_text
from wqtheory.cli.progress import progress_bar
from wqtheory.errors import FormatError, WqtheoryError, warn
from wqtheory.formats.files import source_name, trees_in_file
from wqtheory.formats.tables.maps import map_lines
from wqtheory.formats.trees.writing import labelled_newick
from wqtheory.study.coalescent import stream_gene_trees
from wqtheory.study.species_tree import sample_names, scaled
from wqtheory.values import RootedTree
from wqtheory.values.taxa import quoted


def add_species(parser: ArgumentParser) -> None:
    parser.add_argument(
        "species", metavar="SPECIES", help="a rooted species tree in Newick, in coalescent units"
    )


def species_of(arguments: Namespace) -> RootedTree:
    trees = trees_in_file(
        arguments.species, RootedTree, "exact", spellings=notes_of(arguments).spellings
    )
    if len(trees) > 1:
        cause = f"expected one species tree, but there are {len(trees):,} trees"
        raise FormatError(cause, source_name(arguments.species))
    (tree,) = trees
    if sum(not any(cluster < other for other in tree.edges) for cluster in tree.edges) > 2:
        warn(
            "the species tree has more than two children at the top; that node is taken as its root"
        )
    return tree


def add_missing(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--missing",
        type=float,
        default=0.0,
        metavar="P",
        help="the chance that a sample is left off a gene; three always stay (default 0)",
    )


def configure_simulate(parser: ArgumentParser) -> None:
    add_species(parser)
    parser.add_argument("--genes", type=int, required=True, metavar="N", help="how many gene trees")
    parser.add_argument(
        "--samples",
        type=int,
        default=1,
        metavar="K",
        help="samples of each species (default 1); several of A are called A_1, A_2, ...",
    )
    add_missing(parser)
    parser.add_argument(
        "--scale", type=float, default=1.0, metavar="F", help="multiply every length by this"
    )
    parser.add_argument(
        "--write-map", metavar="FILE", help="also write each species with its samples, for --map"
    )
    options.add_seed(parser, "decides the genes")
    options.add_output(parser)
    options.add_quoting(parser)
    parser.epilog = "The result is one rooted Newick topology on each line, without lengths."


def run_simulate(arguments: Namespace) -> None:
    files = Namespace(species=arguments.species, output=[arguments.output, arguments.write_map])
    require_distinct_files(files)
    require_writable(files)
    if arguments.write_map == "-" and arguments.output in (None, "-"):
        raise WqtheoryError("the map and the genes cannot both go to standard output")
    species = scaled(species_of(arguments), arguments.scale)
    genes = stream_gene_trees(
        species, arguments.genes, arguments.samples, arguments.missing, arguments.seed
    )
    names = sample_names(species, samples=arguments.samples)
    _spell_samples(names, notes_of(arguments).spellings)
    label_of = labels_of(arguments)
    if arguments.write_map is not None:  # a map is not Newick, so no underscore needs quotes there
        in_map = quoted if arguments.quote_underscores else label_of
        write_text(arguments.write_map, map_lines(names, in_map))

    def newick_lines() -> Iterator[str]:
        with progress_bar("simulating", "genes", arguments.genes) as advance:
            for gene in genes:
                yield labelled_newick(gene, label_of) + "\n"
                advance(1)

    write_lines(newick_lines(), arguments)


def _spell_samples(names: Mapping[str, tuple[str, ...]], spellings: dict[str, str]) -> None:
    """The samples of `A` are `A_1` and `A_2`, and those of `'A'` are `'A_1'` and `'A_2'`."""
    for name, samples in names.items():
        label = spellings[name]
        stem, quote = (label, "") if label == name else (label[:-1], label[-1])
        spellings.update((x, stem + x.removeprefix(name) + quote) for x in samples if x != name)

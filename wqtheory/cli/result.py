"""What becomes of an inferred tree: the species, the root, and the files beside it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable, Mapping

from attrs import frozen

from wqtheory.cli import options
from wqtheory.cli.edge_table import Around, report_edges
from wqtheory.cli.names import write_tree
from wqtheory.cli.output import require_writable, write_atomically
from wqtheory.cli.plot import add_plot, check_plot, plot_bytes
from wqtheory.cli.taxa import add_map, require_present, species_of
from wqtheory.errors import WqtheoryError
from wqtheory.formats.tables.maps import parse_taxa
from wqtheory.inference import collapse_to_species
from wqtheory.values import RootedTree, Split, Tree
from wqtheory.values.tree import AnyTree


@frozen
class Request:
    """What the user asks of the result, read before the long work so that a slip costs no time."""

    species: Mapping[str, tuple[str, ...]] | None
    outgroup: tuple[str, ...]

    def outgroup_samples(self) -> dict[str, tuple[str, ...]]:
        return {name: (self.species or {}).get(name, (name,)) for name in self.outgroup}

    def species_for(self, names: Iterable[str]) -> dict[str, str]:
        """Each name with its species: a sample stands for the species that it belongs to."""
        species = self.species or {}
        owner = {sample: name for name, group in species.items() for sample in group}
        return {name: name if name in species else owner.get(name, name) for name in names}


def add_result(parser: ArgumentParser, *, outgroup: str | None, edges: str | None) -> None:
    add_map(parser)
    parser.set_defaults(outgroup=[], edges=None)
    if outgroup:
        parser.add_argument(
            "--outgroup", action="append", metavar="NAMES", help=f"root {outgroup} by a, or by a,b"
        )
    options.add_output(parser)
    if edges:
        parser.add_argument(
            "--edges",
            metavar="FILE",
            help=f"also write a CSV of the internal edges and the {edges} frequencies around each",
        )
        options.add_plain_names(parser, "the table of edges")
    add_plot(parser)
    options.add_quoting(parser)
    parser.epilog = (
        "The result is a Newick tree. Its pendant lengths are placeholders of 1, not estimates, "
        "unless --map gives a species several samples."
    )


def request_of(arguments: Namespace) -> Request:
    require_writable(arguments)
    check_plot(arguments)
    names = {x for given in arguments.outgroup for x in parse_taxa(given, source="--outgroup")}
    return Request(species_of(arguments), tuple(sorted(names)))


def require_outgroup(request: Request, taxa: Collection[str]) -> None:
    present = set(request.species_for(taxa).values())
    absent = [name for name, x in request.species_for(request.outgroup).items() if x not in present]
    require_present(absent, present, "--outgroup")


def write_result(
    tree: AnyTree, request: Request, arguments: Namespace, around: Around | None = None
) -> None:
    """`around` gives the frequencies around the edges of a tree, if there are genes behind it."""
    species = species_of(arguments)  # none, if the genes were counted by species
    tree = _on_species(tree, species)
    shown: Tree | RootedTree = tree
    if request.outgroup and isinstance(tree, Tree):
        shown = tree.root(request.species_for(request.outgroup).values())
    write_tree(shown, arguments)
    contradicted: Collection[Split | frozenset[str]] = ()
    if around is not None:
        contradicted = report_edges(tree, list(around(tree, species)), arguments)
    if arguments.plot is not None:
        write_atomically(arguments.plot, [plot_bytes(shown, arguments, contradicted)])


def _on_species(tree: AnyTree, species: Mapping[str, tuple[str, ...]] | None) -> AnyTree:
    if species is None:
        return tree
    if not any(sample in tree.taxa for group in species.values() for sample in group):
        name, (sample, *_) = next(iter(species.items()))
        raise WqtheoryError(
            f"no sample of the map is in the input: it gives {sample!r} as a sample of {name!r}"
        )
    return collapse_to_species(tree, species)

"""The commands that run the paper's algorithms."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain

from wqtheory.cli import counting, genes, names, options
from wqtheory.cli.edge_table import Around
from wqtheory.cli.output import require_writable
from wqtheory.cli.progress import progress_bar
from wqtheory.cli.result import add_result, request_of, require_outgroup, write_result
from wqtheory.inference import quartet_distances, wqds, wrtds
from wqtheory.inference.consensus import rooted_tree_of, tree_of
from wqtheory.inference.dominant import weighed
from wqtheory.inference.edge_frequencies import edge_frequencies
from wqtheory.inference.recursion import RecursionStep, assembled, levels
from wqtheory.inference.tally import Tally
from wqtheory.values import DistanceMatrix, Quartet, Tree, Triple


def configure_wqdc(parser: ArgumentParser) -> None:
    genes.add_genes(parser)
    counting.add_workers(parser)
    options.add_recursion(parser)
    options.add_method(parser)
    options.add_conventions(parser)
    options.add_seed(parser)
    add_result(parser, outgroup="the result", edges="quartet")
    _add_distances(parser)


def run_wqdc(arguments: Namespace) -> None:
    threshold, seed = options.threshold_of(arguments), arguments.seed
    method, conventions = options.method_of(arguments), options.conventions_of(arguments)
    request = request_of(arguments)
    with counting.working(arguments) as work:
        tally = counting.quartet_tally_of(arguments, work, table=threshold is not None)
        require_outgroup(request, tally.taxa)
        if threshold is None:
            found = weighed(tally, conventions, seed, work)
            found.warn_of_unseen(conventions)
            tree, distances = tree_of(found.distances, method), found.distances
        else:
            tree, distances = _recursed(levels(tally, threshold, method, conventions, seed, work))
    write_result(tree, request, arguments, _around(tally, arguments))
    if arguments.distances is not None:
        names.write_distances(distances, arguments)


def _recursed(steps: Iterator[tuple[RecursionStep, DistanceMatrix]]) -> tuple[Tree, DistanceMatrix]:
    """The tree, and the distances on all the taxa."""
    first, distances = next(steps)
    done = []
    with progress_bar("recursing", "edges", len(distances.taxa) - 3) as advance:
        for step in chain([first], (step for step, _ in steps)):
            done.append(step)
            advance(1 if step.split else len(step.tree.taxa) - 3)
    return assembled(done), distances


def configure_wqds(parser: ArgumentParser) -> None:
    parser.add_argument(
        "quartets", metavar="QUARTETS", help="lines like a,b|c,d:0.5 or ((a,b),(c,d)); 0.5"
    )
    genes.add_taxa(parser)
    genes.add_max_memory(parser)
    options.add_method(parser)
    add_result(parser, outgroup="the result", edges=None)
    _add_distances(parser)


def run_wqds(arguments: Namespace) -> None:
    request = request_of(arguments)
    quartets = genes.weighted_of(arguments.quartets, Quartet, arguments)
    tree = wqds(quartets, method=options.method_of(arguments))
    require_outgroup(request, tree.taxa)
    write_result(tree, request, arguments)
    if arguments.distances is not None:
        names.write_distances(quartet_distances(quartets), arguments)


def configure_wrtdc(parser: ArgumentParser) -> None:
    genes.add_genes(parser, tables=False)
    counting.add_workers(parser)
    options.add_conventions(parser)
    options.add_seed(parser)
    add_result(parser, outgroup="the gene trees", edges="triple")


def run_wrtdc(arguments: Namespace) -> None:
    request = request_of(arguments)
    conventions = options.conventions_of(arguments)
    with counting.working(arguments) as work:
        tally = counting.triple_tally_of(arguments, work, request.outgroup_samples())
        found = weighed(tally, conventions, arguments.seed, work)
    found.warn_of_unseen(conventions)
    write_result(rooted_tree_of(found.distances), request, arguments, _around(tally, arguments))


def configure_wrtds(parser: ArgumentParser) -> None:
    parser.add_argument("triples", metavar="TRIPLES", help="lines like a,b|c:0.5 or ((a,b),c); 0.5")
    genes.add_taxa(parser)
    genes.add_max_memory(parser)
    add_result(parser, outgroup=None, edges=None)


def run_wrtds(arguments: Namespace) -> None:
    request = request_of(arguments)
    write_result(wrtds(genes.weighted_of(arguments.triples, Triple, arguments)), request, arguments)


def configure_count(parser: ArgumentParser) -> None:
    genes.add_genes(parser)
    counting.add_workers(parser)
    options.add_conventions(parser, weights=False)
    options.add_count_output(parser)


def run_count(arguments: Namespace) -> None:
    require_writable(arguments)
    conventions = options.conventions_of(arguments)
    with counting.working(arguments) as work:
        tally = counting.quartet_tally_of(arguments, work)
        names.write_counts(tally.taxa, tally.rows(work), conventions, arguments)


def _around(tally: Tally, arguments: Namespace) -> Around:
    rules = options.conventions_of(arguments)
    return lambda tree, species: edge_frequencies(tree, tally, species=species, conventions=rules)


def _add_distances(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--distances",
        metavar="FILE",
        help="also write the distances of Theorem 4.2 on all the taxa, as a PHYLIP matrix",
    )

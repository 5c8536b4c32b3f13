"""The commands that run the paper's algorithms."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from wqtheory.cli import counting, genes, options
from wqtheory.cli.edge_table import Around
from wqtheory.cli.output import require_writable, write_lines, write_text
from wqtheory.cli.progress import progress_bar
from wqtheory.cli.result import add_result, request_of, require_outgroup, write_result
from wqtheory.formats import count_table_lines, read_quartets, read_triples, to_phylip
from wqtheory.formats.tables.weighted import Small
from wqtheory.inference import (
    dominant_distances,
    quartet_distances,
    recursion_steps,
    wqdc,
    wqds,
    wrtdc,
    wrtds,
)
from wqtheory.inference.edge_frequencies import edge_frequencies
from wqtheory.inference.recursion import assembled
from wqtheory.values import Number, QuartetCounts, TripleCounts


def configure_wqdc(parser: ArgumentParser) -> None:
    genes.add_genes(parser)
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
    counts = counting.quartet_counts_of(arguments)
    require_outgroup(request, counts.taxa)
    if threshold is None:
        tree = wqdc(counts, method=method, conventions=conventions, seed=seed)
    else:
        steps = []
        with progress_bar("recursing", "edges", len(counts.taxa) - 3) as advance:
            for step in recursion_steps(
                counts, threshold=threshold, method=method, conventions=conventions, seed=seed
            ):
                steps.append(step)
                advance(1 if step.split else len(step.tree.taxa) - 3)
        tree = assembled(steps)
    write_result(tree, request, arguments, _around(counts, arguments))
    if arguments.distances is not None:
        distances = dominant_distances(counts, conventions=conventions, seed=seed)
        write_text(arguments.distances, [to_phylip(distances)])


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
    given = read_quartets(arguments.quartets, max_memory=genes.max_memory_of(arguments))
    quartets = _on_listed_taxa(given, arguments)
    tree = wqds(quartets, method=options.method_of(arguments))
    require_outgroup(request, tree.taxa)
    write_result(tree, request, arguments)
    if arguments.distances is not None:
        write_text(arguments.distances, [to_phylip(quartet_distances(quartets))])


def configure_wrtdc(parser: ArgumentParser) -> None:
    genes.add_genes(parser, tables=False)
    options.add_conventions(parser)
    options.add_seed(parser)
    add_result(parser, outgroup="the gene trees", edges="triple")


def run_wrtdc(arguments: Namespace) -> None:
    request = request_of(arguments)
    counts = counting.triple_counts_of(arguments, request.outgroup_samples())
    tree = wrtdc(counts, conventions=options.conventions_of(arguments), seed=arguments.seed)
    write_result(tree, request, arguments, _around(counts, arguments))


def configure_wrtds(parser: ArgumentParser) -> None:
    parser.add_argument("triples", metavar="TRIPLES", help="lines like a,b|c:0.5 or ((a,b),c); 0.5")
    genes.add_taxa(parser)
    genes.add_max_memory(parser)
    add_result(parser, outgroup=None, edges=None)


def run_wrtds(arguments: Namespace) -> None:
    request = request_of(arguments)
    given = read_triples(arguments.triples, max_memory=genes.max_memory_of(arguments))
    write_result(wrtds(_on_listed_taxa(given, arguments)), request, arguments)


def configure_count(parser: ArgumentParser) -> None:
    genes.add_genes(parser)
    options.add_conventions(parser, weights=False)
    parser.add_argument(
        "--keep-unresolved",
        action="store_true",
        help="add the column nunresolved, so that --unresolved can be chosen later",
    )
    options.add_output(parser)


def run_count(arguments: Namespace) -> None:
    require_writable(arguments)
    counts, conventions = counting.quartet_counts_of(arguments), options.conventions_of(arguments)
    keep = arguments.keep_unresolved
    write_lines(count_table_lines(counts, conventions=conventions, keep_unresolved=keep), arguments)


def _around(counts: QuartetCounts | TripleCounts, arguments: Namespace) -> Around:
    rules = options.conventions_of(arguments)
    return lambda tree, species: edge_frequencies(tree, counts, species=species, conventions=rules)


def _add_distances(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--distances",
        metavar="FILE",
        help="also write the distances of Theorem 4.2 on all the taxa, as a PHYLIP matrix",
    )


def _on_listed_taxa(
    weighted: Sequence[tuple[Small, Number]], arguments: Namespace
) -> Sequence[tuple[Small, Number]]:
    if (only := genes.taxa_of(arguments)) is None:
        return weighted
    genes.require_present(only, {x for small, _ in weighted for x in small.taxa}, "--taxa")
    return [pair for pair in weighted if only.issuperset(pair[0].taxa)]

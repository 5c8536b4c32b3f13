"""The frequencies around the edges of a result: the table of `--edges`, and the warning."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from wqtheory.cli.names import warn_of_apostrophes
from wqtheory.cli.output import write_text
from wqtheory.errors import warn
from wqtheory.formats.text.cells import cell_of
from wqtheory.inference.edge_frequencies import EdgeFrequencies, Group
from wqtheory.values import RootedTree, Split, Tree
from wqtheory.values.numbers import number_text
from wqtheory.values.taxa import a_few, listed

# From a tree, and the samples of each of its species, to the frequencies around its edges.
Around: TypeAlias = Callable[
    [Tree | RootedTree, Mapping[str, tuple[str, ...]] | None], Iterable[EdgeFrequencies]
]


def report_edges(
    tree: Tree | RootedTree, edges: Sequence[EdgeFrequencies], arguments: Namespace
) -> frozenset[Split | frozenset[str]]:
    """Write the table if it is asked for. Warn of the contradicted edges, and return them."""
    if arguments.edges is not None:
        warn_of_apostrophes((_groups(x) for e in edges for x in (e.below, e.above)), arguments)
        write_text(arguments.edges, edge_table_lines(edges, plain_names=arguments.plain_names))
    if contradicted := [edge for edge in edges if edge.is_contradicted]:
        _warn_of(contradicted, len(edges), tree, arguments)
    clusters = frozenset(map(_cluster, contradicted))
    if isinstance(tree, RootedTree):
        return clusters
    return frozenset(Split(below, set(tree.taxa) - below) for below in clusters)


def _warn_of(
    contradicted: list[EdgeFrequencies], edges: int, tree: Tree | RootedTree, arguments: Namespace
) -> None:
    worst = max(contradicted, key=lambda edge: (edge.against - edge.counts[0]) / sum(edge.counts))
    side, rooted = _cluster(worst), isinstance(tree, RootedTree)
    if not rooted and 2 * len(side) > len(tree.taxa):
        side = frozenset(tree.taxa) - side
    shares = [float(count / sum(worst.counts)) for count in (worst.counts[0], worst.against)]
    places = next((p for p in range(2, 9) if round(shares[0], p) != round(shares[1], p)), 9)
    several = len(contradicted) > 1
    where = "--edges FILE writes" if arguments.edges is None else "the table of --edges has"
    warn(
        f"{len(contradicted):,} of the {edges:,} internal edges {'are' if several else 'is'} "
        f"contradicted: the {'triples' if rooted else 'quartets'} around "
        f"{'each' if several else 'it'} favour another resolution. "
        f"{'The worst' if several else 'It'} is the edge to {a_few(side)}, with q1 = "
        f"{shares[0]:.{places}f} against {shares[1]:.{places}f}; {where} the shares for every edge"
    )


def _cluster(edge: EdgeFrequencies) -> frozenset[str]:
    return frozenset().union(*edge.below)


def edge_table_lines(edges: Iterable[EdgeFrequencies], *, plain_names: bool) -> Iterator[str]:
    """A row for each edge. Beside a polytomy q2 and q3 are empty, as they cannot be told apart."""
    yield "below,above,length,q1,q2,q3,n\n"
    for edge in edges:
        total = sum(edge.counts)
        shares = [str(float(count / total)) if total else "" for count in edge.counts]
        length = "" if edge.length is None else number_text(edge.length)
        whole = total == int(total)
        cells = [cell_of(_groups(x), plain=plain_names) for x in (edge.below, edge.above)]
        cells.append(length)
        cells += shares if edge.is_binary else [shares[0], "", ""]
        yield ",".join([*cells, str(int(total) if whole else float(total))]) + "\n"


def _groups(groups: Iterable[Group]) -> str:
    return "|".join(map(listed, groups))

"""The edges of a tree as CSV, with the frequencies around each."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeAlias

from wqtheory.cli.output import write_text
from wqtheory.formats.text.cells import cell_of
from wqtheory.inference.edge_frequencies import EdgeFrequencies, Group
from wqtheory.values import RootedTree, Tree
from wqtheory.values.numbers import number_text
from wqtheory.values.taxa import listed

# From a tree, and the samples of each of its species, to the frequencies around its edges.
Around: TypeAlias = Callable[
    [Tree | RootedTree, Mapping[str, tuple[str, ...]] | None], Iterable[EdgeFrequencies]
]


def report_edges(edges: Iterable[EdgeFrequencies], arguments: Namespace, *, rooted: bool) -> None:
    if arguments.edges is not None:
        write_text(arguments.edges, edge_table_lines(edges, rooted=rooted))


def edge_table_lines(edges: Iterable[EdgeFrequencies], *, rooted: bool) -> Iterator[str]:
    """A row for each edge. Beside a polytomy q2 and q3 are empty, as they cannot be told apart."""
    yield "below,above,length,q1,q2,q3,n\n"
    for edge in edges:
        total = sum(edge.counts)
        binary = len(edge.below) + len(edge.above) == (3 if rooted else 4)
        shares = [str(float(count / total)) if total else "" for count in edge.counts]
        length = "" if edge.length is None else number_text(edge.length)
        whole = total == int(total)
        cells = [_groups(edge.below), _groups(edge.above), length]
        cells += shares if binary else [shares[0], "", ""]
        yield ",".join([*cells, str(int(total) if whole else float(total))]) + "\n"


def _groups(groups: Iterable[Group]) -> str:
    return cell_of("|".join(map(listed, groups)))

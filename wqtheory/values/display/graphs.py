"""Trees to NetworkX graphs and back. NetworkX is imported on first use."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from wqtheory.errors import WqtheoryError
from wqtheory.values.display.notation import drawn_from_top
from wqtheory.values.masks import bits_of
from wqtheory.values.numbers import Number, checked_number
from wqtheory.values.taxa import sorted_taxa

if TYPE_CHECKING:
    from networkx import Graph

Node = TypeVar("Node", bound=Hashable)

_LENGTH_ATTRIBUTES = ("length", "branch_length", "distance", "weight")


def graph_of(
    taxa: Sequence[str], edges: Mapping[int, Number | None], *, rooted: bool
) -> "Graph[str | int]":
    import networkx as nx

    children, lengths = drawn_from_top(taxa, edges, rooted=rooted)
    label: dict[int, str | int] = {
        node: number if children[node] else taxa[node.bit_length() - 1]
        for number, node in enumerate(reversed(children))
    }
    graph: Graph[str | int] = nx.DiGraph() if rooted else nx.Graph()
    graph.add_nodes_from(label.values())
    for node, below in children.items():
        for child in below:
            graph.add_edge(label[node], label[child])
            if lengths[child] is not None:
                graph.edges[label[node], label[child]]["length"] = lengths[child]
    return graph


def edges_of(
    graph: "Graph[Node]", *, rooted: bool
) -> tuple[tuple[str, ...], list[tuple[int, Number | None]]]:
    import networkx as nx

    if graph.is_multigraph() or not graph or not nx.is_tree(graph):
        raise WqtheoryError("the graph is not a tree")
    if not rooted:
        graph = graph.to_undirected()
        top = next(iter(graph))
        leaves = [node for node in graph if len(graph[node]) <= 1]
    elif isinstance(graph, nx.DiGraph) and nx.is_arborescence(graph):
        top = next(node for node in graph if not graph.pred[node])
        leaves = [node for node in graph if not graph[node]]
    else:
        raise WqtheoryError("a rooted tree needs a DiGraph whose edges lead away from one root")
    if unnamed := [leaf for leaf in leaves if not isinstance(leaf, str)]:
        raise WqtheoryError(f"the leaf {unnamed[0]!r} is not a taxon's name, which is a string")
    taxa = sorted_taxa(map(str, leaves))
    bit = bits_of(taxa)
    below = dict.fromkeys(graph, 0) | {leaf: bit[str(leaf)] for leaf in leaves}
    edges: list[tuple[int, Number | None]] = []
    used = {name for _, _, attributes in graph.edges(data=True) for name in attributes}
    attribute = next((name for name in _LENGTH_ATTRIBUTES if name in used), "length")
    for parent, child in reversed(list(nx.bfs_edges(graph, top))):
        below[parent] |= below[child]
        length = graph.edges[parent, child].get(attribute)
        edges.append((below[child], None if length is None else checked_number(length, "a length")))
    return taxa, edges

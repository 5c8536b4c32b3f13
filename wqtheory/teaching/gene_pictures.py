"""A gene tree inside its species tree, whose edges are populations and are drawn as tubes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.trees.objects import RootedTreeLike, as_rooted_tree, is_tree_like
from wqtheory.teaching.canvas import require_matplotlib
from wqtheory.teaching.panels import plot_drawings
from wqtheory.values import RootedTree
from wqtheory.values.display.drawing import (
    BLUE,
    GREY,
    ORANGE,
    Drawing,
    Label,
    Patch,
    Stroke,
    cropped,
)
from wqtheory.values.display.layout import branches
from wqtheory.values.display.lettering import key_lines, length_label, short_names, text_width
from wqtheory.values.masks import bits_of, children_of
from wqtheory.values.tree_base import masked_edges

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

_TUBE, _COLUMN, _STEP, _LONGEST_NAME = 30, 66, 17, 24
_SHADES = ("#dfe7ee", "#cbd8e4")
_LEGEND = (
    "Each tube is a population, and time runs upward into the past, not to scale. A dot is where "
    "two lineages of the gene meet, drawn in the most recent population in which they can have met."
)


@frozen
class _Tube:
    """Its corners. It is wide at the bottom, where the tubes of its descendants enter."""

    bottom_left: complex
    bottom_right: complex
    top_left: complex

    def point(self, across: float, up: float) -> complex:
        low = self.bottom_left + across * (self.bottom_right - self.bottom_left)
        return low + up * (self.top_left + across * _TUBE - low)


def plot_gene_trees(
    species: RootedTreeLike, genes: RootedTreeLike | Iterable[RootedTreeLike]
) -> "Picture":
    """A gene tree inside the tubes of its species tree, or several such pictures side by side.

    A gene has at most one lineage from each species, under the species' name. Only its rooted
    topology is used. Lineages that meet in a group which the species tree lacks get an orange dot.
    """
    require_matplotlib()
    if not is_tree_like(genes) and not isinstance(genes, Iterable):
        raise WqtheoryError(f"expected a gene tree or several, not {type_name(genes)}")
    several = genes if isinstance(genes, Iterable) and not is_tree_like(genes) else [genes]
    tree, trees = as_rooted_tree(species), [as_rooted_tree(gene) for gene in several]
    if not trees:
        raise WqtheoryError("there is no gene tree to draw")
    short, titled, notes = short_names(tree.taxa, _LONGEST_NAME), [], [(_LEGEND, GREY)]
    for gene in trees:
        if unknown := set(gene.taxa) - set(tree.taxa):
            raise WqtheoryError(f"the gene's taxon {min(unknown)!r} is not in the species tree")
        foreign = set(gene.edges) - set(tree.restrict(gene.taxa).edges)
        title = "The gene tree " + ("differs" if foreign else "agrees")
        titled.append((title, _embedded(tree, gene, foreign, short)))
        if foreign:
            notes[1:] = [("An orange dot joins a group that the species tree lacks.", ORANGE)]
    notes += [(line, GREY) for line in key_lines(short, 1e9, 11)]
    return plot_drawings(
        titled, columns=3 if len(tree.taxa) <= 5 and len(trees) != 4 else 2, notes=notes
    )


def _embedded(
    species: RootedTree, gene: RootedTree, foreign: set[frozenset[str]], names: Mapping[str, str]
) -> Drawing:
    bit, lengths = bits_of(species.taxa), dict(masked_edges(species))
    children = children_of(lengths, species.taxa)
    clusters = sorted({*gene.edges, frozenset(gene.taxa)}, key=lambda c: (len(c), sorted(c)))
    colours = {sum(map(bit.__getitem__, c)): ORANGE if c in foreign else BLUE for c in clusters}
    meetings: dict[int, list[int]] = {node: [] for node in children}
    for group in (mask for mask in colours if mask.bit_count() > 1):
        meetings[next(node for node in children if node & group == group)].append(group)
    tubes = _tubes(species, children)
    strokes, dots, words, patches = list[Stroke](), list[Stroke](), list[Label](), list[Patch]()
    leaving: dict[int, dict[int, complex]] = {}  # the lineages at the top of a tube, left to right
    for node, below in children.items():
        tube = tubes[node]
        corners = tuple(tube.point(*corner) for corner in [(0, 0), (1, 0), (1, 1), (0, 1)])
        patches.append(Patch(corners, _SHADES[sum(node & x == node for x in children) % 2]))
        lineages = {mask: at for child in below for mask, at in leaving[child].items()}
        if not below:
            lineages = {node: tube.point(0.5, 0)} if node in colours else {}
            words.append(_name(names, species.taxa[node.bit_length() - 1], tube.point(0.5, 0)))
        elif label := length_label(lengths.get(node)):
            on_left = tube.top_left.real >= tube.bottom_left.real + _TUBE / 2
            at = tube.point(0, 0.6) - 9 if on_left else tube.point(1, 0.6) + 9
            words.append(Label(at, label, 9, GREY, "right" if on_left else "left"))
        for step, group in enumerate([*meetings[node], 0], start=1):
            after = _merged(list(lineages), group)
            up = step / (len(meetings[node]) + 1)
            places = {x: tube.point((i + 1) / (len(after) + 1), up) for i, x in enumerate(after)}
            strokes += [
                Stroke((at, places[group if x & group else x]), BLUE, 1.8)
                for x, at in lineages.items()
            ]
            dots += (
                [Stroke((places[group], places[group] + 0.01), colours[group], 8)] if group else []
            )
            lineages = places
        leaving[node] = lineages
    return cropped(strokes + dots, words, patches)


def _merged(lineages: Sequence[int], group: int) -> list[int]:
    """The lineages from left to right, once those of the group have become one."""
    parts = [i for i, lineage in enumerate(lineages) if lineage & group]
    place = {lineage: float(i) for i, lineage in enumerate(lineages) if i not in parts}
    place |= {group: sum(parts) / len(parts)} if parts else {}
    return sorted(place, key=place.__getitem__)


def _tubes(species: RootedTree, children: dict[int, list[int]]) -> dict[int, _Tube]:
    """The tube of a long edge is long, but no tube is too flat to see into."""
    inner = {c: x for c, x in masked_edges(species) if c.bit_count() > 1}
    pendant = {1 << i: 0 for i in range(len(species.taxa))}
    drawn, root = branches(species.taxa, pendant | inner, rooted=True), max(children)
    x = {root: 0.0} | {b.mask: _COLUMN * b.row for b in drawn}
    for node in filter(children.__getitem__, children):
        x[node] = (x[children[node][0]] + x[children[node][-1]]) / 2
    y, scale = {root: 0.0}, 55 * len(inner) ** 0.7
    for b in drawn:
        least = max(
            _STEP * b.mask.bit_count() ** 0.5 + 6, 0.7 * abs(x[b.mask] - x.get(b.parent, 0))
        )
        y[b.mask] = y.get(b.parent, 0) + max(scale * (b.end - b.start), 60 if b.name else 0, least)
    y |= dict.fromkeys(pendant, max(60, *y.values()))
    tops = {root: complex(x[root] - _TUBE / 2, -_STEP * (min(len(species.taxa), 8) + 1))}
    tubes = {}
    for node, below in reversed(children.items()):
        width = _TUBE * max(len(below), 1)
        left = complex(x[node] - width / 2, y[node])
        tubes[node] = _Tube(left, left + width, tops[node])
        tops |= {child: left + _TUBE * i for i, child in enumerate(below)}
    return tubes


def _name(names: Mapping[str, str], taxon: str, foot: complex) -> Label:
    if all(text_width(name, 11) < _COLUMN - 4 for name in names.values()):
        return Label(foot + 12j, names[taxon], 11, align="center")
    return Label(foot + 10j, names[taxon], 11, align="right", along=0.8 - 0.6j)

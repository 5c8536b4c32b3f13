"""A quartet drawn as a quartet: inside its tree, and beside its two rivals."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import TreeLike, as_either_tree
from wqtheory.inference import coalescent_weight, count_quartets
from wqtheory.paper.dominant import resolved_counts
from wqtheory.teaching.canvas import TIMES, require_matplotlib
from wqtheory.teaching.panels import Edge, Panel, panel_drawing, plot_drawings
from wqtheory.teaching.symbols import with_symbols
from wqtheory.values import Number, Quartet, QuartetCounts, Split
from wqtheory.values.conventions import Conventions, ConventionsLike, as_conventions
from wqtheory.values.display.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    Drawing,
    Label,
    Stroke,
    cropped,
)
from wqtheory.values.display.lettering import key_lines, length_label, short_names
from wqtheory.values.display.tree_drawing import LONGEST_NAME
from wqtheory.values.numbers import total
from wqtheory.values.quartet import quartets_on
from wqtheory.values.taxa import listed, some_of, sorted_taxa

if TYPE_CHECKING:
    from wqtheory.teaching.figure import Picture

_MIDDLE, _ARM = 70, 26 + 30j


def plot_quartet(tree: TreeLike, taxa: Iterable[str] | Quartet) -> "Picture":
    """The paths between four taxa lit up in the tree, and beside it the quartet that they form.

    The edges that part two of the taxa from the other two add up to the quartet's weight.
    """
    require_matplotlib()
    whole = with_symbols(as_either_tree(tree))
    four = _four(taxa.taxa if isinstance(taxa, Quartet) else taxa, whole.taxa)
    colours, on_the_way = dict[Edge, str](), dict[Edge, Number]()
    quartet = Quartet(*four, resolved=False)
    for edge, length in whole.edges.items():
        side = (edge.sides[0] if isinstance(edge, Split) else edge).intersection(four)
        if len(side) == 2 and length != 0:  # an edge of length 0 resolves nothing
            colours[edge], quartet = ORANGE, Quartet(*side, *set(four) - side)
            on_the_way[edge] = length or 0
        elif 0 < len(side) < 4:
            colours[edge] = BLUE
    if isinstance(taxa, Quartet) and taxa != quartet:
        raise WqtheoryError(f"the tree displays {quartet}, not {taxa}")
    middle = [
        on_the_way[e] for e in sorted(on_the_way, key=lambda e: _behind(e, four[0], whole.taxa))
    ]
    labels = {edge: "" for edge in whole.edges if colours.get(edge) != ORANGE}
    lit = panel_drawing(Panel(whole, labels=labels, colours=colours, bold=four))
    weight, short = length_label(total(middle)), short_names(whole.taxa, LONGEST_NAME)
    strokes, words = _quartet(quartet, short, ORANGE, BLUE)
    if quartet.resolved:
        terms = " + ".join(map(length_label, middle))
        worked = f"{terms} = {weight}" if 1 < len(middle) <= 8 and terms != weight else weight
        note = f"The quartet's weight is the length of the orange path: {worked}."
        words.append(
            Label(_MIDDLE / 2 - 12j, weight if len(weight) < 12 else "", 10, ORANGE, "center")
        )
    else:
        note = "No edge parts two of the taxa from the other two: the quartet has the weight 0."
    titled = [("Four taxa in a tree", lit), ("Their quartet", cropped(strokes, words))]
    return plot_drawings(titled, columns=2, notes=[(note, INK)])


def plot_resolutions(
    genes: QuartetCounts | Iterable[TreeLike],
    taxa: Iterable[str] | None = None,
    *,
    conventions: ConventionsLike = "paper",
) -> "Picture":
    """The three quartets on four taxa, how many genes display each, and the weight that follows.

    `genes` are gene trees or their counts. `taxa` may be left out if there are only four.
    """
    require_matplotlib()
    rules = as_conventions(conventions)
    counts = genes if isinstance(genes, QuartetCounts) else count_quartets(genes, conventions=rules)
    four = _four(counts.taxa if taxa is None else taxa, counts.taxa)
    row, shared = counts[four], resolved_counts(counts[four], rules)
    if not sum(shared):
        raise WqtheoryError(f"no gene tree displays a quartet on {listed(four)}")
    short, titled = short_names(four, LONGEST_NAME), list[tuple[str, Drawing]]()
    for quartet, count in zip(quartets_on(*four), shared, strict=False):
        leads = count == max(shared) > min(shared)
        strokes, words = _quartet(quartet, short, *((ORANGE, BLUE) if leads else (GREY, GREY)))
        share, left, colour = (
            float(count / sum(shared)),
            _MIDDLE / 2 - 70 + 58j,
            ORANGE if leads else GREY,
        )
        strokes += [Stroke((left, left + 140), "#e6eaee", 8)]
        strokes += [Stroke((left, left + 140 * share), colour, 8)] if count else []
        said = f"{_count(count)} of {_count(sum(shared))} ({share:.1%})"
        words.append(Label(_MIDDLE / 2 + 76j, said, 11, colour, "center", bold=leads))
        titled.append(("", cropped(strokes, words)))
    notes = [(text, INK) for text in _reasoning(shared, rules)]
    if row[3]:
        fate = "each adds a third to each count" if rules.unresolved == "thirds" else "left out"
        notes.insert(0, (f"Genes that leave the four unresolved: {_count(row[3])} ({fate}).", GREY))
    notes += [(line, GREY) for line in key_lines(short, 1e9, 11)]
    return plot_drawings(titled, columns=3, notes=notes)


def _behind(edge: Edge, taxon: str, taxa: Sequence[str]) -> int:
    """How many taxa are on this taxon's side of the edge: more, the further away the edge is."""
    side = edge.sides[0] if isinstance(edge, Split) else edge
    return len(side) if taxon in side else len(taxa) - len(side)


def _four(names: Iterable[str], taxa: Sequence[str]) -> tuple[str, str, str, str]:
    chosen = sorted_taxa(some_of(names, taxa))
    if len(chosen) != 4:
        raise WqtheoryError(f"a quartet is on four taxa, not on {len(chosen)}; name four")
    return chosen


def _quartet(
    quartet: Quartet, names: Mapping[str, str], middle: str, arms: str
) -> tuple[list[Stroke], list[Label]]:
    """The shape >-<, with its left fork at the origin. An unresolved quartet is a cross."""
    order = [taxon for cherry in quartet.cherries for taxon in cherry] or quartet.taxa
    fork = _MIDDLE if quartet.resolved else 0
    ends = [(0, -_ARM), (0, -_ARM.conjugate()), (fork, _ARM.conjugate()), (fork, _ARM)]
    strokes = [Stroke((node, node + arm), arms, 3) for node, arm in ends]
    words = [
        Label(
            node + arm + (6 if arm.real > 0 else -6),
            names[taxon],
            11,
            align="left" if arm.real > 0 else "right",
        )
        for taxon, (node, arm) in zip(order, ends, strict=True)
    ]
    return strokes + [Stroke((0, fork), middle, 3.5)] * quartet.resolved, words


def _reasoning(counts: Sequence[Fraction], rules: Conventions) -> list[str]:
    most, genes = max(counts), sum(counts, Fraction(0))
    if most == min(counts):
        return ["The three counts are equal, so the quartet is unresolved and has the weight 0."]
    weight = length_label(coalescent_weight(most, genes, conventions=rules))
    said = "The commonest quartet is the dominant one."
    if counts.count(most) == 2:
        said = "Two quartets tie, and the seed chooses one as the dominant quartet."
    if most == genes:
        most, genes = (
            (most - Fraction(1, 2), genes) if rules.unanimous == "half" else (most, genes + 1)
        )
        said = "All the genes agree. To keep the weight finite, they count as "
        said += f"{_count(most)} of {_count(genes)}."
    formula = f"-log(3/2 {TIMES} (1 - {_count(most)}/{_count(genes)}))"
    return [said, f"Its weight is {formula} = {weight} coalescent units."]


def _count(count: Number) -> str:
    return f"{float(count):.0f}" if count == int(count) or count >= 1e5 else f"{float(count):.5g}"

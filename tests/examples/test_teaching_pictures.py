"""Unrooted drawings, and the pictures of quartets and of gene trees."""

from itertools import combinations, pairwise
from math import log
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from matplotlib.path import Path

import wqtheory as wq
from wqtheory.strategies import trees
from wqtheory.study import simulate_gene_trees
from wqtheory.teaching import plot_gene_trees, plot_path, plot_quartet, plot_resolutions, plot_tree
from wqtheory.teaching.panels import Panel, panel_drawing
from wqtheory.values.display.drawing import BLUE, GREY, INK, ORANGE

TREE = "((a:1,b:1):1,c:1,((d:1,e:1):2,(f:1,g:1,h:1):1.5):0.25);"


def words_of(picture):
    return " ".join(text.get_text() for text in picture.axes[0].texts)


def paths_of(picture, colour, width):
    """The lines of one look, each as its points."""
    paths = [[]]
    for line in picture.axes[0].lines:
        if (line.get_color(), line.get_linewidth()) == (colour, width):
            for x, y in line.get_xydata():
                paths.append([]) if x != x else paths[-1].append(complex(x, y))
    return paths[:-1]


def cross(first, second):
    def parts(a, b, c, d):
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < -1e-9

    return parts(*first, *second) and parts(*second, *first)


def distance(point, start, end):
    along = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(start + along * (end - start) - point)


def check_drawing(tree):
    """Each edge is to the scale of the bar, none crosses another, and no label misleads."""
    drawing = panel_drawing(Panel(tree))
    edges = [stroke.points for stroke in drawing.strokes if stroke.colour == INK]
    start, end = next(stroke.points for stroke in drawing.strokes if stroke.colour == GREY)
    unit = abs(end - start) / float(next(x.text for x in drawing.labels if x.colour == GREY))
    expected = sorted(unit * float(x) for x in tree.lengths.values())
    assert sorted(abs(b - a) for a, b in edges) == pytest.approx(expected, abs=0.02)
    assert not any(cross(*two) for two in combinations(edges, 2))
    pointers = [s.points for s in drawing.strokes if (s.colour, s.width) == (BLUE, 0.5)]
    labels = [label for label in drawing.labels if label.colour == BLUE]
    free = len(labels) - len(pointers)
    for label, spot in zip(
        labels, [x.at for x in labels[:free]] + [p[0] for p in pointers], strict=True
    ):
        a, b = min(edges, key=lambda edge: distance(spot, *edge))
        assert abs(b - a) == pytest.approx(unit * float(label.text), rel=0.01, abs=0.1)
    return drawing, len(labels)


@settings(max_examples=10)
@given(trees())
def test_an_unrooted_tree_is_flat_and_to_scale(tree):
    check_drawing(tree)


@pytest.mark.parametrize("taxa", [24, pytest.param(100, marks=pytest.mark.slow)])
def test_a_large_tree_counts_the_lengths_that_it_leaves_out(taxa):
    star = wq.RootedTree([f"Genus_species_{i}" for i in range(taxa)])
    shape = simulate_gene_trees(star, 1, seed=taxa)[0].unroot()
    lengths = {e: 1 if e.is_trivial else 0.02 * 1.9 ** (i % 9) for i, e in enumerate(shape.edges)}
    drawing, labelled = check_drawing(wq.Tree(shape.taxa, lengths))
    notes = [x.text for x in drawing.labels if "left out" in x.text]
    assert labelled + sum(int(note.split()[-1]) for note in notes) == taxa - 3
    assert labelled > 2 / 3 * (taxa - 3)  # a third of these edges are shorter than 0.1


def test_jupyter_shows_a_quartet_with_no_root_and_a_rooted_tree_with_one():
    def lines(tree):
        found = ElementTree.fromstring(tree._repr_svg_()).findall(f".//*[@stroke='{INK}']")
        return sorted(len(line.get("points").split()) for line in found)

    assert lines(wq.parse_tree("((a,b),(c,d));")) == [2] * 5
    assert lines(wq.parse_rooted_tree("((a,b),(c,d));")) == [2] + [3] * 6  # a stub, and elbows


def test_a_contradicted_edge_is_marked_on_either_kind_of_tree():
    tree, edge = wq.parse_tree(TREE), wq.Split("de", "abcfgh")
    for shown, marks in [(tree, 1), (tree.root(["a"]), 1), (tree.root(["d", "e"]), 2)]:
        picture = plot_tree(shown, contradicted=[edge])
        assert len(paths_of(picture, ORANGE, 3.5)) == marks
        assert "contradicted" in words_of(picture)
    assert "contradicted" not in words_of(plot_tree(tree))
    with pytest.raises(wq.WqtheoryError, match="not one of the tree's edges"):
        plot_tree(tree, contradicted=[wq.Split("ad", "bcefgh")])


def test_long_names_do_not_stretch_a_picture_and_are_given_in_full():
    names = {x: f"Drosophila_melanogaster_isolate_{x}_{'z' * 30}" for x in "abcdefgh"}
    tree, four = wq.parse_tree(TREE).rename(names), [names[x] for x in "abde"]
    rooted = tree.root([names["a"]])
    for picture in [
        plot_tree(tree),
        plot_tree(rooted),
        plot_path(tree, names["a"], names["d"]),
        plot_quartet(tree, four),
        plot_resolutions([tree], four),
        plot_gene_trees(rooted, rooted),
    ]:
        assert picture.get_size_inches()[0] * 72 < 1100
        assert all(name in words_of(picture) for name in four)


def test_a_shortened_name_is_the_same_in_the_tree_and_in_its_quartet():
    tree = wq.parse_tree(TREE).rename({x: "y" * 30 + x + "z" * 30 for x in "abcdefgh"})
    texts = plot_quartet(tree, tree.taxa[4:]).axes[0].texts
    bold = {text.get_text() for text in texts if text.get_fontweight() == "bold"}
    assert bold == {text.get_text() for text in texts[-4:]}


@pytest.mark.parametrize(
    ("taxa", "orange", "said"),
    [
        ("abde", 3, "1 + 0.25 + 2 = 3.25."),
        ("fcga", 2, "0.25 + 1.5 = 1.75."),
        ("afgh", 0, "weight 0"),
    ],
)
def test_a_quartet_is_lit_up_with_its_weight(taxa, orange, said):
    picture = plot_quartet(TREE, taxa)
    assert len(paths_of(picture, ORANGE, 3.5)) == orange + bool(orange)  # and the middle of >-<
    assert said in words_of(picture)


def test_the_pairs_of_a_quartet_stand_at_its_two_ends():
    place = {
        t.get_text(): t.get_position()[0]
        for t in plot_quartet("((a,c):1,b,d);", "abcd").axes[0].texts
    }
    assert place["a"] == place["c"] < place["b"] == place["d"]


@pytest.mark.parametrize(
    ("row", "conventions", "said"),
    [
        ((20, 60, 20), "paper", f"(1 - 60/100)) = {-log(0.6):.3g} "),
        ((0, 0, 30), "paper", f"(1 - 29.5/30)) = {log(40):.3g} "),
        ((0, 0, 30), "mscquartets", f"(1 - 30/31)) = {log(62 / 3):.3g} "),
        ((5, 1, 0, 3), "paper", f"(1 - 6/9)) = {log(2):.3g} "),
        ((4, 4, 1), "paper", "Two quartets tie"),
        ((2, 2, 2), "paper", "unresolved and has the weight 0"),
    ],
)
def test_the_weight_follows_from_the_counts(row, conventions, said):
    assert said in words_of(
        plot_resolutions(wq.QuartetCounts("abcd", [row]), conventions=conventions)
    )


def test_each_count_stands_under_its_own_quartet():
    genes = ["((a,c),b,(d,e));"] * 3 + ["((a,d),b,(c,e));"]
    assert words_of(plot_resolutions(genes, "dcba")).endswith(
        "a b c d 0 of 4 (0.0%) a c b d 3 of 4 (75.0%) a d b c 1 of 4 (25.0%)"
    )


def test_lineages_stay_in_the_tubes_and_orange_dots_are_the_foreign_groups():
    species = wq.parse_rooted_tree("((((a,b):0.2,c):0.1,d):0.3,(e,f,g):0.5);")
    for gene in simulate_gene_trees(species, 4, missing=0.1, seed=1):
        picture = plot_gene_trees(species, gene)
        tubes = [Path(patch.get_xy()) for patch in picture.axes[0].patches]
        for start, end in (two for path in paths_of(picture, BLUE, 1.8) for two in pairwise(path)):
            middle = (start + end) / 2
            assert sum(tube.contains_point((middle.real, middle.imag)) for tube in tubes) == 1
        foreign = set(gene.edges) - set(species.restrict(gene.taxa).edges)
        dots = [len(paths_of(picture, colour, 8)) for colour in (ORANGE, BLUE)]
        assert dots == [len(foreign), len(gene.taxa) - 1 - len(foreign)]


def test_lineages_meet_no_later_than_their_species_parted():
    picture = plot_gene_trees("((a,b):1,c);", "((a,c),b);")
    root = min((patch.get_xy() for patch in picture.axes[0].patches), key=lambda xy: xy[:, 1].min())
    dots = [path[0] for colour in (ORANGE, BLUE) for path in paths_of(picture, colour, 8)]
    assert [Path(root).contains_point((dot.real, dot.imag)) for dot in dots] == [True, True]
    assert dots[0].imag > dots[1].imag  # a meets c first, and time runs up the page


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda: plot_quartet(TREE, "abc"), "four taxa, not on 3"),
        (lambda: plot_quartet(TREE, ["a", "b", "c", "zebra"]), "no taxon 'zebra'"),
        (lambda: plot_quartet(TREE, wq.Quartet(*"acbd")), r"displays a,b\|c,d"),
        (lambda: plot_resolutions([TREE]), "four taxa, not on 8"),
        (lambda: plot_resolutions(wq.QuartetCounts("abcd", {})), "no gene tree displays"),
        (lambda: plot_gene_trees("((a,b),c);", "((a,b),d);"), "'d' is not in the species tree"),
        (lambda: plot_gene_trees("((a,b),c);", []), "no gene tree"),
        (lambda: plot_gene_trees(wq.parse_tree(TREE), TREE), "RootedTree"),
    ],
)
def test_bad_input_is_named(draw, cause):
    with pytest.raises(wq.WqtheoryError, match=cause):
        draw()

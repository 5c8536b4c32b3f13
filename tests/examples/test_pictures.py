"""The pictures, the display in Jupyter, and the figures of the docs."""

import re
import runpy
import subprocess
import sys
from argparse import Namespace
from itertools import combinations
from math import log
from xml.etree import ElementTree

import pytest
from hypothesis import given
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, BboxTransformTo
from scipy.stats import binom

import wqtheory as wq
from tests.support import ROOT
from wqtheory.cli.plot import plot_bytes
from wqtheory.inference import recursion_steps
from wqtheory.strategies import rooted_trees
from wqtheory.study import expected_quartet_counts, simulate_gene_trees
from wqtheory.teaching import plot_path, plot_recursion, plot_remetrization, plot_tree, plot_weights
from wqtheory.teaching.inference_pictures import weight_quantiles
from wqtheory.values.display.layout import branches
from wqtheory.values.tree_base import masked_edges

FIGURES = ROOT / "docs" / "figures"
AWKWARD = ["$x^2$", r"$\nosuch$", "<b>R&D</b>", 'it\'s "a"', "_under %", "]]>--", "鳥"]


def texts_of(svg):
    svg = svg if isinstance(svg, str | bytes) else svg.to_bytes()
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def random_tree(taxa):
    """A binary tree whose internal lengths run from very short to long."""
    star = wq.RootedTree(names := [f"Taxon_{i}" for i in range(taxa)])
    (shape,) = simulate_gene_trees(star, 1, seed=taxa)
    edges = sorted(shape.edges, key=sorted)
    return wq.RootedTree(names, {c: [0.01, 0.3, 2.5, 1, 0.1][i % 5] for i, c in enumerate(edges)})


def every_picture_of(rooted):
    tree, x, y = rooted.unroot(), rooted.taxa[0], rooted.taxa[-1]
    steps = recursion_steps(wq.count_quartets([tree] * 30), threshold=float("inf"))
    return [
        plot_tree(tree),
        plot_remetrization(rooted),
        plot_recursion(steps),
        plot_path(tree, x, y),
    ]


def ink_of(text, renderer):
    """The slanted rectangle that a text covers, as Matplotlib measures it."""
    angle = text.get_rotation()
    text.set_rotation(0)
    box = text.get_window_extent(renderer).expanded(1, 0.7)  # it has room above and below its ink
    text.set_rotation(angle)
    turn = Affine2D().rotate_deg_around(*text.get_transform().transform(text.get_position()), angle)
    return Path.unit_rectangle().transformed(BboxTransformTo(box) + turn)


def test_a_name_stays_text():
    names = sorted(AWKWARD)
    rooted = wq.RootedTree(names, {frozenset(names[:i]): 1 for i in range(2, len(names))})
    for drawn in [rooted._repr_svg_(), *every_picture_of(rooted)]:
        assert set(AWKWARD) <= set(texts_of(drawn))


def test_a_character_that_xml_forbids_is_escaped():
    tree = wq.Tree(["a\x01", "b\n", "c\udc80"])
    for drawn in (tree._repr_svg_(), plot_tree(tree)):
        assert sorted(texts_of(drawn)) == [r"a\x01", r"b\n", r"c\udc80"]


@pytest.mark.parametrize("taxa", [8, pytest.param(48, marks=pytest.mark.slow)])
def test_no_label_covers_another_or_leaves_the_page(taxa):
    for picture in every_picture_of(random_tree(taxa)):
        renderer = FigureCanvasAgg(picture).get_renderer()
        boxes = [text.get_window_extent(renderer) for text in picture.axes[0].texts]
        assert all(picture.bbox.count_contains(box.corners()) == 4 for box in boxes)
        inks = [ink_of(text, renderer) for text in picture.axes[0].texts]
        near = ((i, j) for i, j in combinations(range(len(inks)), 2) if boxes[i].overlaps(boxes[j]))
        assert not any(inks[i].intersects_path(inks[j]) for i, j in near)


@given(rooted_trees())
def test_a_tree_is_drawn_to_scale_with_a_row_for_each_taxon(tree):
    drawn = branches(tree.taxa, dict(masked_edges(tree)), rooted=True)
    deepest = max(sum(x for c, x in tree.lengths.items() if taxon in c) for taxon in tree.taxa)
    assert sorted(b.row for b in drawn if b.name) == list(range(len(tree.taxa)))
    for branch in drawn:
        assert branch.end - branch.start == pytest.approx(float(branch.length / deepest))
        rows = sorted(b.row for b in drawn if b.name and b.mask & branch.mask)
        assert rows[0] <= branch.row <= rows[-1] == rows[0] + len(rows) - 1


@pytest.mark.parametrize("parse", [wq.parse_tree, wq.parse_rooted_tree])
@pytest.mark.parametrize(
    "text", ["(a);", "(a:1,b:2);", "(a:0,b:0,c:0);", "((a,b):-1,c,d);", "((a,b):1e300,c:1e-300,d);"]
)
def test_odd_trees_are_drawn(parse, text):
    tree = parse(text)
    for drawn in (tree._repr_svg_(), plot_tree(tree)):
        assert set(tree.taxa) <= set(texts_of(drawn))


def test_a_very_large_tree_is_left_to_its_text():
    assert wq.Tree(map(str, range(501)))._repr_svg_() is None


def test_the_factors_are_on_the_edges():
    tree = wq.parse_tree("((a,b):0.5,c,(d,(e,f):3):2);")
    labels = {
        text.replace("\N{MULTIPLICATION SIGN}", "x") for text in texts_of(plot_remetrization(tree))
    }
    assert {"3 x 0.5", "4 x 2", "3 x 3"} <= labels


def test_the_bars_under_each_edge_are_as_many_as_its_factor():
    picture = plot_path(wq.parse_tree("(((((((a1,a2),a3),a4),a5),a6),a7),a8);"), "a3", "a6")
    assert [len(patch.get_path().to_polygons()) for patch in picture.axes[0].patches[-3:]] == [
        8,
        9,
        8,
    ]
    assert texts_of(picture)[-7:-1:2] == ["8", "9", "8"]


def test_the_recursion_names_each_composite_taxon():
    species = wq.parse_rooted_tree("((((a,b):0.5,c):3,d):0.3,((e,f):0.8,(g,h):1):2.2);")
    steps = list(recursion_steps(expected_quartet_counts(species)))
    composites = [text for text in texts_of(plot_recursion(steps)) if text[0] == "{"]
    assert composites == ["{d,e,f,g,h}", "{a,b,c}", "{a,b,c,d}"]
    with pytest.raises(wq.WqtheoryError, match="in their order"):
        plot_recursion(steps[::-1])


def test_the_band_of_weights_is_that_of_the_binomial_law():
    dominant = binom.ppf([0.05, 0.95], 200, 1 - 2 / 3 / 4)
    expected = [-log(1.5 * (1 - count / 200)) for count in dominant]
    assert [x for (x,) in weight_quantiles([log(4)], 200, [0.05, 0.95])] == pytest.approx(expected)
    with pytest.raises(wq.WqtheoryError, match="whole number"):
        plot_weights(genes=0)


@pytest.mark.parametrize(
    ("name", "start"), [("t.svg", b"<?xml"), ("t.PNG", b"\x89PNG"), ("t.pdf", b"%PDF")]
)
def test_the_suffix_gives_the_format_and_the_bytes_repeat(name, start):
    tree, arguments = wq.parse_tree(r"((a,b):1,c,'$\nosuch$');"), Namespace(plot=name)
    assert plot_bytes(tree, arguments).startswith(start)
    assert plot_bytes(tree, arguments) == plot_bytes(tree, arguments)


@pytest.mark.parametrize(("length", "said"), [(1, True), (0.5, False)])
def test_pendant_lengths_are_called_placeholders_only_if_they_are(length, said):
    svg = plot_bytes(wq.parse_tree(f"((a:1,b:1):2,c:1,d:{length});"), Namespace(plot="t.svg"))
    assert (b"placeholders" in svg) == said


@pytest.mark.slow
def test_the_script_remakes_the_figures_of_the_docs():
    figures = runpy.run_path(str(FIGURES / "remake.py"))["FIGURES"]
    pages = "".join(page.read_text() for page in ROOT.glob("docs/**/*.md"))
    assert set(re.findall(r"figures/([\w-]+)\.svg", pages)) == set(figures)
    for name, draw in figures.items():
        # The words are compared, not the bytes, which change with Matplotlib's version.
        stored = (FIGURES / f"{name}.svg").read_bytes()
        assert sorted(texts_of(draw())) == sorted(texts_of(stored)), name


WITHOUT_EXTRAS = """
import sys
sys.modules["matplotlib"] = sys.modules["sympy"] = None
import wqtheory as wq, wqtheory.teaching
from wqtheory.cli import main
tree = wq.parse_rooted_tree("((a,b),c);")
print(tree._repr_svg_()[:4], main(["explain", "((a,b),c);", "a", "b", "--rooted"]))
commands = [["explain", "missing.nwk", "a", "b"], ["wqdc", "missing.nwk"]]
print(*(main([*command, "--plot", "out.svg"]) for command in commands))
try:
    wqtheory.teaching.plot_tree(tree)
except wq.WqtheoryError as error:
    print(error)
"""


def test_without_matplotlib_the_rest_works_and_a_plot_says_what_to_install():
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_EXTRAS], cwd=ROOT, capture_output=True, text=True, check=True
    )
    *_, worked, status, error = done.stdout.splitlines()
    assert (worked, status) == ("<svg 0", "2 2")
    assert "pip install matplotlib" in error
    assert done.stderr == f"wqtheory: error: {error}\n" * 2

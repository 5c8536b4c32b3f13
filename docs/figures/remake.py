"""Remake the figures of the docs: `python docs/figures/remake.py [FOLDER]`."""

import runpy
import sys
from pathlib import Path

import numpy as np

import wqtheory as wq
from wqtheory.inference import recursion_steps
from wqtheory.study import expected_quartet_counts
from wqtheory.teaching import (
    enough_genes,
    plot_gene_trees,
    plot_path,
    plot_quartet,
    plot_recursion,
    plot_remetrization,
    plot_resolutions,
    plot_tree,
    plot_weights,
)
from wqtheory.teaching.canvas import TIMES, Canvas, new_picture
from wqtheory.teaching.panels import Panel, plot_panels
from wqtheory.values.display.drawing import BLUE, FAINT, GREY, ORANGE

CATERPILLAR = wq.parse_tree("(((((((a1,a2),a3),a4),a5),a6),a7),a8);")
BALANCED = wq.parse_tree("(((a1,a2),(a3,a4)),((a5,a6),(a7,a8)));")
ROOTED = wq.parse_rooted_tree("(((((x,y),a),(b,c)),d,e),f);")
METRIC = wq.parse_tree("((a:1,b:1):1,c:1,((d:1,e:1):2,(f:1,g:1,h:1):1.5):0.5);")


def marked(tree, *sides):
    return {wq.Split(side, set(tree.taxa) - set(side)): ORANGE for side in sides}


def lemma_4_1():
    near, far = ["a", "b"], ["c", "d", "e"]
    canvas = Canvas(640, 180)
    canvas.text(18, 20, "Each quartet is one choice on the left and one on the right", colour=GREY)
    canvas.lines([[(140, 105), (230, 105)]], ORANGE, 5)
    for node, tip, names, align in [
        (140, 105, ["x", *near], "right"),
        (230, 265, ["y", *far], "left"),
    ]:
        canvas.shape([(node, 105), (tip, 60), (tip, 150)], FAINT)
        for name, y in zip(names, np.linspace(68, 142, len(names)), strict=True):
            beside = tip + (8 if align == "left" else -8)
            canvas.text(beside, y, name, size=12, align=align, bold=name in "xy")
    canvas.text(185, 90, "the edge", colour=ORANGE, align="center")
    for i, u in enumerate(near):
        for j, v in enumerate(far):
            canvas.text(400 + 80 * j, 78 + 28 * i, f"x,{u} | y,{v}", size=12, align="center")
    count = f"{len(near)} {TIMES} {len(far)} = {len(near) * len(far)}"
    canvas.text(480, 142, f"(3-1)(4-1) = {count}", size=12, colour=ORANGE, align="center")
    return canvas.picture


def height():
    tree = wq.parse_rooted_tree("(((a,b):3,c):1,(d,e):2);")
    return plot_panels(
        [
            Panel(wq.triple_metrization(tree, height=m), f"The height is {m}", size=16 * m)
            for m in (12, 18)
        ]
    )


def neighbors():
    tree = wq.parse_tree("(((p,q),i),c,(d,(e,j)));")

    def scores(x, y):
        return {
            edge: str(1 if edge.separates(x, y) else next(len(s) for s in edge.sides if x not in s))
            for edge in tree.edges
            if not edge.is_trivial
        }

    return plot_panels(
        [
            Panel(
                tree, f"What each edge scores for {x},{y}", scores(x, y), colours=path, bold=(x, y)
            )
            for x, y in ("ij", "pq")
            for path in [{e: ORANGE for e in tree.edges if e.separates(x, y)}]
        ]
    )


def counting():
    trees = [wq.parse_rooted_tree(t) for t in ("(((a,b),c),d);", "(a,(b,(c,d)));")]
    titles = ["One rooting of ab|cd has ab|c and ab|d", "Another has cd|a and cd|b"]
    return plot_panels(
        [
            Panel(tree, title, colours={frozenset(cluster): ORANGE}, size=200)
            for tree, title, cluster in zip(trees, titles, ("ab", "cd"), strict=True)
        ]
    )


def composite():
    tree = wq.parse_tree("((a:1,b:1):1,c:1,(d:1,(e:1,f:1):1.5):2);")
    title = "a,b | c,z weighs 1 for z = d, e or f"
    merged = tree.restrict("abcd")
    return plot_panels(
        [
            Panel(tree, title, colours=marked(tree, "ab")),
            Panel(
                merged,
                "and so does a,b | c,y for their composite y",
                colours=marked(merged, "ab"),
                size=170,
                names={"d": "y"},
            ),
        ]
    )


def recursion():
    species = wq.parse_rooted_tree("((((a,b):0.5,c):3,d):0.3,((e,f):0.8,(g,h):1):2.2);")
    return plot_recursion(recursion_steps(expected_quartet_counts(species)))


def tree():
    drawn = wq.parse_tree("((a:1,b:1):1.2,c:1,(((d:1,e:1):0.8,f:1):0.06,(g:1,h:1):1.5):2);")
    return plot_tree(drawn, contradicted=marked(drawn, "de"))


def enough():
    simulation = runpy.run_path(str(Path(__file__).with_name("needed_genes.py")))
    picture = new_picture(500, 310)
    axes = picture.subplots()
    picture.subplots_adjust(left=0.17, right=0.97, bottom=0.15, top=0.9)
    lengths = np.linspace(0.1, 3, 59).tolist()
    hoeffding = [enough_genes(simulation["caterpillar"](5, x)) for x in lengths]
    axes.plot(lengths, hoeffding, color=ORANGE, label="Hoeffding's bound (enough_genes)")
    chernoff = [simulation["chernoff_bound"](5, x) for x in lengths]
    axes.plot(lengths, chernoff, "--", color=BLUE, label="the multiplicative Chernoff bound")
    needed = [(x, genes) for (taxa, x), genes in simulation["stored"]().items() if taxa == 5]
    axes.plot(*zip(*needed, strict=True), "o:", color=GREY, label="needed in simulation")
    axes.set(yscale="log", xlabel="length of each of the two internal edges", ylabel="genes")
    axes.set_yticks([10**k for k in range(8)], [f"{10**k:,}" for k in range(8)])
    axes.set_xticks([0, 1, 2, 3])
    axes.minorticks_off()
    axes.set_title("Genes for the right tree on five taxa, 95 times in 100")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left")
    return picture


FIGURES = {
    "composite": composite,
    "counting": counting,
    "definitions": lambda: plot_quartet(METRIC, "abde"),
    "enough-genes": enough,
    "example-4-4": lambda: plot_path(BALANCED, "a3", "a6"),
    "gene-trees": lambda: plot_gene_trees(
        "(((a,b):0.6,c):1,d);", ["(((a,b),c),d);", "((a,(b,c)),d);", "((a,b),(c,d));"]
    ),
    "height": height,
    "lemma-4-1": lemma_4_1,
    "neighbors": neighbors,
    "recursion": recursion,
    "remetrization": lambda: plot_remetrization(METRIC),
    "resolutions": lambda: plot_resolutions(wq.QuartetCounts("abcd", [(62, 21, 17)])),
    "theorem-3-1": lambda: plot_path(ROOTED, "x", "y"),
    "theorem-4-2": lambda: plot_path(CATERPILLAR, "a3", "a6"),
    "tree": tree,
    "weights": plot_weights,
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    folder.mkdir(parents=True, exist_ok=True)
    for name, draw in FIGURES.items():
        (folder / f"{name}.svg").write_bytes(draw().to_bytes())

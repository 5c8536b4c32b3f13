"""Why WQDC misplaces the tarsier on the mammals of Song et al.: the figures in docs/study.md.

    python tarsier.py GENES

GENES has their 424 gene trees on 37 taxa. The true tree is not known, so QDC's tree, of which the
genes contradict no edge, is the reference.
"""

import sys
from collections import Counter
from itertools import product
from math import isclose, log
from statistics import fmean

import wqtheory as wq
from wqtheory.inference import composite_counts, dominant_quartets
from wqtheory.study import qdc, simulate_gene_trees

TARSIER = frozenset({"Tarsier"})
STREPSIRRHINES = frozenset({"Galagos", "Mouse_Lemur"})
ANTHROPOIDS = frozenset({"Chimpanzee", "Gorilla", "Human", "Macaque", "Marmoset", "Orangutan"})


def edge_above(group, tree):
    """The length of the edge that cuts off what the tree has of this group, or None."""
    side = group.intersection(tree.taxa)
    return next((float(x) for edge, x in tree.internal_lengths.items() if side in edge.sides), None)


def sister(tree):
    """The group that the tarsier is joined to, and the length of the edge that they share."""
    for name, group in {"anthropoids": ANTHROPOIDS, "strepsirrhines": STREPSIRRHINES}.items():
        if (length := edge_above(TARSIER | group, tree)) is not None:
            return f"{name} | {length:.2f}"
    return "neither | "


def experiments(estimated, reference, ceiling, others):
    """The same quartets each time, with other weights."""
    path = {frozenset(quartet.taxa): float(x) for quartet, x in reference.items()}

    def mended(chosen):
        return {q: path[frozenset(q.taxa)] if chosen(q) else x for q, x in estimated.items()}

    def across(quartet):
        return len(ANTHROPOIDS & set(quartet.taxa)) == len(others & set(quartet.taxa)) == 2

    def cut(weights, most):
        return {quartet: min(float(x), most) for quartet, x in weights.items()}

    yield "Estimated", estimated
    yield "Reference", reference
    yield f"Reference, cut off at the ceiling of {ceiling:.2f}", cut(reference, ceiling)
    yield (
        "Estimated, but the reference for two anthropoids with two non-primates",
        mended(across),
    )
    yield (
        "Estimated, but the reference wherever that is over 4",
        mended(lambda q: path[frozenset(q.taxa)] > 4),
    )
    yield (
        "Estimated, but the reference wherever all genes agree",
        mended(lambda q: isclose(estimated[q], ceiling)),
    )
    yield "Estimated, cut off at 2", cut(estimated, 2)


def mean_distances(weights, others):
    """The four terms of the comparison between the tarsier's two possible places."""
    d = wq.quartet_distances(weights)
    pairs = (
        (TARSIER, ANTHROPOIDS),
        (STREPSIRRHINES, others),
        (TARSIER, STREPSIRRHINES),
        (ANTHROPOIDS, others),
    )
    return [round(fmean(float(d[x, y]) for x, y in product(*pair))) for pair in pairs]


def divisions(counts):
    """The tarsier's side of the recursion, until it divides at an edge among the three."""
    while True:
        tree = wq.wqdc(counts)
        edge, length = max(tree.internal_lengths.items(), key=lambda item: item[1])
        side = min(edge.sides, key=len)
        yield f"{' + '.join(sorted(side))} at {float(length):.2f}; tarsier with {sister(tree)}"
        if side >= TARSIER:
            return
        counts = composite_counts(counts, side)


def sisters_in_simulations(reference, genes, replicates=10):
    species, found = wq.parse_rooted_tree(wq.to_newick(reference)), Counter()
    for seed in range(replicates):
        counts = wq.count_quartets(simulate_gene_trees(species, genes, seed=seed))
        for method in (wq.wqdc, wq.recursive_wqdc, qdc):
            found[method.__name__, sister(method(counts)).split()[0]] += 1
    return found


def report(path):
    genes = wq.read_trees(path)
    counts, ceiling = wq.count_quartets(genes), log(4 * len(genes) / 3)
    tree = qdc(counts)
    estimated, reference = dominant_quartets(counts), wq.weighted_quartets(tree)
    others = frozenset(counts.taxa) - TARSIER - STREPSIRRHINES - ANTHROPOIDS
    differing = sum(quartet not in reference for quartet in estimated)
    yield f"all but {differing} of the {len(estimated):,} dominant quartets"
    for name, weights in {"Reference": reference, "Estimated": estimated}.items():
        ta, so, ts, ao = mean_distances(weights, others)
        yield f"| {name} | {ta} + {so} = {ta + so} | {ts} + {ao} = {ts + ao} |"
    for name, weights in experiments(estimated, reference, ceiling, others):
        yield f"| {name} | {sister(wq.wqds(weights))} |"
    middling = [(x, estimated[q]) for q, x in reference.items() if 4 <= x < 6 and q in estimated]
    length, weight = map(fmean, zip(*middling, strict=True))
    yield f"a mean length of {length:.1f}, but a mean weight of {weight:.1f}"
    for division in divisions(counts):
        yield f"# the recursion divides off {division}"
    for (method, group), times in sorted(sisters_in_simulations(tree, len(genes)).items()):
        yield f"# simulated: {method} joins the tarsier to {group} {times} times"


if __name__ == "__main__":
    (genes_file,) = sys.argv[1:]
    print(*report(genes_file), sep="\n")

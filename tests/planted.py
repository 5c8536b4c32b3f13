"""Inputs with ties, and their legal outputs by brute force, to hold the oracle to."""

import random
from itertools import combinations, product
from math import inf, log

import wqtheory as wq
from wqtheory import paper
from wqtheory.inference.tally import Tally
from wqtheory.oracle.search.matrices import legal_matrices
from wqtheory.paper.composite import join_trees
from wqtheory.paper.recursion import star_tree
from wqtheory.study import simulate_gene_trees
from wqtheory.values.quartet import quartets_on, triples_on


def matrices_of(counts):
    size = 4 if isinstance(counts, wq.QuartetCounts) else 3
    return legal_matrices(Tally(counts.taxa, size, counts, None), wq.Conventions(), seed=0)


def noisy_genes(taxa, genes, seed):
    """Few rooted genes on a random species tree with short edges, so that many sets are tied."""
    rng = random.Random(seed)
    parts = [f"t{i:02}:1" for i in range(taxa)]
    while len(parts) > 1:
        x, y = (parts.pop(rng.randrange(len(parts))) for _ in range(2))
        parts.append(f"({x},{y}):{rng.uniform(0.1, 1.5):.2f}")
    species = wq.parse_rooted_tree(parts[0].rpartition(":")[0] + ";")
    return list(simulate_gene_trees(species, genes=genes, seed=seed))


def tied_counts(taxa, ties, seed, size=4):
    """Random counts, so that the distance method has no ties; just `ties` of the rows are tied."""
    rng, names = random.Random(seed), "abcdefghijkl"[:taxa]
    rows = {key: (*rng.sample(range(1, 5000), 3), 0) for key in combinations(names, size)}
    for key in rng.sample(sorted(rows), ties):
        most = rng.randrange(3000, 5000)
        rows[key] = (*rng.sample([most, most, rng.randrange(most)], 3), 0)
    return (wq.QuartetCounts if size == 4 else wq.TripleCounts)(names, rows)


def every_choice(counts):
    """Each way to break the ties of counts, as weighted quartets or triples."""
    trees_on = quartets_on if isinstance(counts, wq.QuartetCounts) else triples_on
    options = []
    for taxa, row in counts.items():
        weight = -log(3 / 2 * (1 - max(row) / sum(row)))
        counted = zip(trees_on(*taxa), row, strict=True)
        options.append([(tree, weight) for tree, count in counted if count == max(row)])
    return list(map(dict, product(*options)))


def every_tree(counts, threshold=inf):
    """Each output of WRTDC, or of Algorithm 5.6, for counts that tie nowhere but in their rows."""
    if isinstance(counts, wq.TripleCounts):
        return [wq.wrtds(triples) for triples in every_choice(counts)]
    if len(counts.taxa) <= 3:
        return [star_tree(counts.taxa)]
    trees, sides = [], {}
    for tree in map(wq.wqds, every_choice(counts)):
        split, length = max(tree.internal_lengths.items(), key=lambda edge: edge[1])
        if length < threshold:
            trees.append(tree)
            continue
        if split not in sides:
            smaller = (paper.composite_counts(counts, x, name=min(x)) for x in split.sides[::-1])
            sides[split] = list(product(*(every_tree(table, threshold) for table in smaller)))
        leaves = tuple(map(min, split.sides[::-1]))
        trees += [join_trees(*pair, leaves=leaves, length=length) for pair in sides[split]]
    return trees


def lengthened(tree, edge, amount):
    return type(tree)(tree.taxa, {**tree.edges, edge: tree.edges[edge] + amount})


def printed(tree, decimals):
    return type(tree)(tree.taxa, {e: round(float(x), decimals) for e, x in tree.edges.items()})

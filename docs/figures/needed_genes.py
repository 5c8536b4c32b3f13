"""How many genes WQDC needs in simulation: `python docs/figures/needed_genes.py` remakes the CSV.

It takes half a minute. `docs/proofs/enough-genes.md` sets the results beside the two bounds.
"""

import csv
from math import ceil, comb, exp, expm1, log
from pathlib import Path

import wqtheory as wq
from wqtheory.study import simulate_gene_trees

RISK, REPLICATES = 0.05, 400
TREES = [(4, 1), (5, 0.2), (5, 0.5), (5, 1), (5, 2), (5, 3), (8, 0.5), (8, 1)]
RESULTS = Path(__file__).with_name("needed-genes.csv")


def caterpillar(taxa, length):
    """Each internal edge has this length, and the root lies on the last taxon's edge."""
    names = [f"t{i}" for i in range(taxa)]
    return wq.RootedTree(names, {frozenset(names[:i]): length for i in range(2, taxa)})


def chernoff_bound(taxa, length):
    heaviest, epsilon = (taxa - 3) * length, -expm1(-length / (taxa - 2))
    return ceil(9 * exp(heaviest) / (2 * epsilon**2) * log(4 * comb(taxa, 4) / RISK))


def suffice(species, genes):
    truth, failures = species.unroot().topology(), 0
    for seed in range(REPLICATES):
        found = wq.wqdc(simulate_gene_trees(species, genes, seed=seed), seed=seed)
        failures += found.contract_zero_edges().topology() != truth
        if failures > RISK * REPLICATES:
            return False
    return True


def needed(species):
    """The first number that suffices, of a series that grows by a fifth at each step."""
    genes = 1
    while not suffice(species, genes):
        genes = ceil(1.2 * genes)
    return genes


def stored():
    with RESULTS.open() as file:
        rows = list(csv.DictReader(file))
    return {(int(row["taxa"]), float(row["length"])): int(row["genes"]) for row in rows}


if __name__ == "__main__":
    lines = [f"{taxa},{length},{needed(caterpillar(taxa, length))}\n" for taxa, length in TREES]
    RESULTS.write_text("".join(["taxa,length,genes\n", *lines]))

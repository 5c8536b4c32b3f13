"""`verify` on the published genes, against the C++ program with its own random ties.

`python -m tests.real_runs [whole] [subsets]` prints the figures of docs/verifying.md.
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from functools import cache
from pathlib import Path

import wqtheory as wq
from tests.fast.build import build
from tests.planted import printed
from tests.support import ROOT
from wqtheory import oracle

DATA = ROOT.parent / "shared" / "data"
BIRDS, MAMMALS, PLANTS = "birds.nwk.gz", "mammals.nwk", "plants.nwk.gz"
SUBSETS = range(200, 400)  # seeds; the search was tuned on those below 200


@cache
def published(name):
    return wq.read_trees(DATA / name, lengths="ignore")


def subset(seed):
    """6 to 32 taxa and 2 to 100 genes. As many have under 15 genes as over, for those tie most."""
    rng = random.Random(seed)
    genes = published(rng.choice([BIRDS, MAMMALS, PLANTS]))
    taxa = set(rng.sample(sorted({x for gene in genes for x in gene.taxa}), rng.randint(6, 32)))
    useful = [gene for gene in genes if len(taxa.intersection(gene.taxa)) >= 4]
    drawn = rng.sample(useful, min(round(2 * 50 ** rng.random()), len(useful)))
    return [gene.restrict(taxa.intersection(gene.taxa)) for gene in drawn]


def tree_of(program, genes, threshold, seed, *options):
    command = [program, "-", "--seed", seed, *options]
    command += [] if threshold is None else ["--threshold", threshold]
    text = "".join(f"{wq.to_newick(gene)}\n" for gene in genes).replace("'", "")
    done = subprocess.run(map(str, command), input=text, capture_output=True, text=True, check=True)
    return done.stdout


def verified(genes, tree, threshold, **options):
    """The verdict, and its seconds of CPU."""
    start = time.process_time()
    if threshold is None:
        verdict = oracle.verify_wqdc(genes, tree, **options)
    else:
        verdict = oracle.verify_recursive_wqdc(genes, tree, threshold=threshold, **options)
    return verdict, time.process_time() - start


def measure_whole(program, folder, seed=1):
    files = {"matrix": folder / "matrix", "quartets": folder / "quartets"}
    write = ["--distances", files["matrix"], "--only-ties", "--quartets", files["quartets"]]
    for name, witnesses in [(BIRDS, [None]), (PLANTS, [*files, None])]:
        genes = published(name)
        for threshold in (None, 2, 0):
            right = tree_of(program, genes, threshold, seed, *write)
            runs = [("right", right, witness) for witness in witnesses]
            if name == BIRDS:
                faulty = tree_of(program, genes, threshold, seed, "--fault", "near_ties")
                runs.append(("near ties", faulty, None))
            for kind, tree, witness in runs:
                verdict, seconds = verified(genes, tree, threshold, witness=files.get(witness))
                case = f"{name}, L = {threshold}, {kind}, witness {witness}"
                print(f"{case:58} {verdict.status:10} {seconds:6.1f} s", flush=True)


def measure_subsets(program, seeds=SUBSETS):
    """Every other one is plain, and the rest have L = 2 and L = 0 in turn."""
    statuses, times = Counter(), []
    for seed in seeds:
        genes, threshold = subset(seed), [None, 2, None, 0][seed % 4]
        tree = printed(wq.parse_tree(tree_of(program, genes, threshold, seed + 1)), 6)
        verdict, seconds = verified(genes, tree, threshold)
        statuses[verdict.status] += 1
        times.append(seconds)
        if not verdict:
            print(f"subset {seed}, L = {threshold}, {seconds:.0f} s: {verdict}", flush=True)
    median, most = statistics.median(times), max(times)
    print(f"{len(times)} subsets: {dict(statuses)}")
    print(f"seconds: median {median:.2f}, most {most:.0f}, all {sum(times):.0f}")


if __name__ == "__main__":
    if not DATA.exists():
        print("skipped: the published genes are not in ../shared/data")
        sys.exit()
    warnings.simplefilter("ignore", wq.WqtheoryWarning)
    parts = sys.argv[1:] or ["whole", "subsets"]
    with tempfile.TemporaryDirectory() as name:
        fast = build(Path(name))
        if "whole" in parts:
            measure_whole(fast, Path(name))
        if "subsets" in parts:
            measure_subsets(fast)

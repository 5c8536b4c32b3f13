"""For each of the 19 stages, one input and a right result. The results come from `paper`."""

from collections.abc import Mapping

from attrs import field, frozen

import wqtheory as wq
from wqtheory import metrization, oracle, paper
from wqtheory.values import QuartetCounts, TripleCounts

# Long names, whose sorted order (t1, t10, t2) is not the one that they are written in.
TAXA = ("Homo", "t1", "t10", "t2", "x")
NEWICK = "(((t2:1,Homo:2):3,x:1):0.5,(t10:4,t1:1):6);"
GENE_TEXTS = [
    *["(((t2,Homo),x),(t10,t1));"] * 7,
    *["(((t2,x),Homo),(t10,t1));"] * 2,
    "(((t2,Homo),t1),(t10,x));",
    "((t2,Homo,x,t10),t1);",
    "((t2,t10),(Homo,t1));",
]
TREE, ROOTED = wq.parse_tree(NEWICK), wq.parse_rooted_tree(NEWICK)
GENES = [wq.parse_rooted_tree(text) for text in GENE_TEXTS]
QUARTETS, TRIPLES = wq.weighted_quartets(TREE), wq.weighted_triples(ROOTED)
QUARTET_COUNTS, TRIPLE_COUNTS = paper.count_quartets(GENES), paper.count_triples(GENES)
DISTANCES = wq.DistanceMatrix(
    TAXA,
    [
        [0, 21, 25, 3, 8],
        [21, 0, 5, 19, 16],
        [25, 5, 0, 23, 22],
        [3, 19, 23, 0, 9],
        [8, 16, 22, 9, 0],
    ],
)


@frozen
class Sample:
    stage: str
    reference: object
    given: object
    options: dict = field(factory=dict)

    def right(self, **options):
        return self.reference(self.given, **self.options | options)

    def verdict(self, candidate, given=None, *, form="verify", **options):
        judge = getattr(oracle, f"{form}_{self.stage}")
        return judge(self.given if given is None else given, candidate, **self.options | options)

    def status(self, candidate, given=None, **options):
        return self.verdict(candidate, given, **options).status


SAMPLES = {
    sample.stage: sample
    for sample in [
        Sample("quartet_counts", paper.count_quartets, GENES),
        Sample("triple_counts", paper.count_triples, GENES),
        Sample(
            "composite_counts", paper.composite_counts, QUARTET_COUNTS, {"group": ("t1", "t10")}
        ),
        Sample("quartet_weights", paper.dominant_quartets, QUARTET_COUNTS),
        Sample("triple_weights", paper.dominant_triples, TRIPLE_COUNTS),
        Sample("quartet_distances", metrization.quartet_distances, QUARTETS),
        Sample("triple_distances", metrization.triple_distances, TRIPLES, {"height": 50}),
        Sample("quartet_metrization", metrization.quartet_metrization, TREE),
        Sample("triple_metrization", metrization.triple_metrization, ROOTED, {"height": 50}),
        Sample("quartet_rescaling", metrization.inverse_quartet_metrization, TREE),
        Sample("triple_rescaling", metrization.inverse_triple_metrization, ROOTED),
        Sample("neighbor_joining", paper.neighbor_joining, DISTANCES),
        Sample("upgma", paper.upgma, DISTANCES),
        Sample("balanced_minimum_evolution", paper.balanced_minimum_evolution, DISTANCES),
        Sample("wqds", paper.wqds, QUARTETS),
        Sample("wrtds", paper.wrtds, TRIPLES),
        Sample("wqdc", paper.wqdc, GENES),
        Sample("wrtdc", paper.wrtdc, GENES),
        Sample("recursive_wqdc", paper.recursive_wqdc, GENES, {"threshold": 0.5}),
    ]
}


def shifted(value, amount):
    """The result with one of its numbers changed by this amount."""
    if isinstance(value, QuartetCounts | TripleCounts | wq.DistanceMatrix):
        table = value.to_numpy().astype(float)
        table[-1, 1] += amount
        return table
    if isinstance(value, Mapping):
        last = max(value, key=value.get)
        return {**value, last: value[last] + amount}
    edge = max(value.internal_lengths, key=value.internal_lengths.get)
    return type(value)(value.taxa, {**value.edges, edge: value.edges[edge] + amount})


def renamed(value, names):
    """The result with other names for some of its taxa, and each number where it stood."""
    if isinstance(value, QuartetCounts | TripleCounts):
        rows = {tuple(names.get(x, x) for x in taxa): row for taxa, row in value.items()}
        return type(value)([names.get(x, x) for x in value.taxa], rows)
    if isinstance(value, wq.DistanceMatrix):
        return wq.DistanceMatrix([names.get(x, x) for x in value.taxa], value.rows)
    if isinstance(value, Mapping):
        return {
            type(small)(*(names.get(x, x) for x in spelled(small)), resolved=small.resolved): weight
            for small, weight in value.items()
        }
    return value.rename(names)


def spelled(small):
    """The taxa of a quartet or triple, a cherry first."""
    paired = sum(small.cherries, ()) if isinstance(small, wq.Quartet) else small.cherry
    return (*paired, *(taxon for taxon in small.taxa if taxon not in paired))

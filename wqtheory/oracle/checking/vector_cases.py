"""The inputs of the vectors, each with the mistake that it hunts.

An id is for good: to change an input, add a vector. Every input has one legal result, but for
ties of counts.
"""

from collections.abc import Iterator
from itertools import combinations
from string import ascii_lowercase

from attrs import evolve, frozen

from wqtheory.oracle.checking.protocol import Json, case_from
from wqtheory.oracle.checking.stages import STAGES, Case
from wqtheory.paper.ties import draw


@frozen
class Vector:
    id: str
    hunts: str
    case: Case


def all_vectors(stage: str) -> Iterator[Vector]:
    for name, hunts, data, *options in _entries():
        if name.startswith(f"{stage}/"):
            size = {1: 3, 4: 4} if STAGES[stage].rooted else {1: 4, 5: 5, 15: 6}
            takes = STAGES[stage].takes
            taxa = size[len(data)] if takes == "counts" else len(data)
            request = {"stage": stage, "taxa": list(ascii_lowercase[:taxa]), takes: data}
            # The genes of a vector are sent as wqtheory spells them.
            yield Vector(name, hunts, evolve(case_from(request | dict(*options)), newick=()))


def _weighted(text: str) -> Json:
    """`abcd=2 acbe=0.5` is ab|cd with weight 2, and ac|be with weight 0.5."""
    items = (item.split("=") for item in text.split())
    return [{"taxa": list(names), "weight": float(weight)} for names, weight in items]


def _scattered(taxa: int, seed: int) -> Json:
    """A matrix that fits no tree."""
    rows = [[0.0] * taxa for _ in range(taxa)]
    for i, j in combinations(range(taxa), 2):
        rows[i][j] = rows[j][i] = (1000 + draw(seed, [str(i), str(j)]) % 9000) / 1000
    return rows


def _genes(*groups: tuple[int, str]) -> list[str]:
    return [f"{tree};" for copies, tree in groups for _ in range(copies)]


def _entries() -> list[tuple[Json, ...]]:
    ab, ac, ad = "((a,b),(c,d))", "((a,c),(b,d))", "((a,d),(b,c))"
    six = "((a:2,b:3):0.5,c:4,((d:5,e:6):1.5,f:7):2.5);"
    rooted = "((((a:2,b:3):0.5,c:4):1.5,d:5):2.5,e:6);"
    table = [[7, 2, 1, 3], [1, 9, 4, 0], [2, 3, 11, 6], [13, 5, 0, 1], [4, 17, 8, 2]]
    ladder = _genes(
        (41, "(((((a,b),c),d),e),(f,g))"),
        (13, "(((((a,c),b),d),e),(f,g))"),
        (7, "(((((a,b),d),c),e),(f,g))"),
        (5, "(((((b,c),a),e),d),(f,g))"),
        (3, "((((a,b),(c,d)),f),(e,g))"),
        (2, "((((a,d),(b,c)),g),(e,f))"),
    )
    clashing = [
        gene.replace("g", "ab")
        for gene in _genes(
            (60, "(((a,b),c),(d,(e,g)))"),
            (7, "(((a,b),d),(c,(e,g)))"),
            (11, "(((a,b),c),(e,(d,g)))"),
        )
    ]
    uneven = _genes(
        (40, "(((a,b),c),(d,(e,f)))"),
        (3, "(((a,c),b),(d,(e,f)))"),
        (7, "(((a,b),d),(c,(e,f)))"),
        (13, "(((a,b),c),(e,(d,f)))"),
    )
    group = {"group": ["a", "c"], "name": "z"}
    return [
        (
            "quartet_counts/columns-swapped",
            "13|24 and 14|23 change places",
            _genes((1, ab), (2, ac), (4, ad)),
        ),
        (
            "quartet_counts/last-gene-dropped",
            "the loop over genes ends one early",
            _genes((1, ab), (1, ac)),
        ),
        (
            "quartet_counts/polytomy-resolved",
            "a polytomy is resolved arbitrarily",
            _genes((1, "((a,b),c,d,e)")),
        ),
        (
            "quartet_counts/absent-as-unresolved",
            "a gene that lacks a taxon counts as unresolved",
            _genes((1, "((a,b),c,(d,e))"), (1, ac)),
        ),
        (
            "quartet_counts/first-gene-taxa",
            "the taxa are taken from the first gene",
            _genes((1, ac), (1, "((a,b),c,(d,e))")),
        ),
        (
            "quartet_counts/root-matters",
            "only the cherry of the first taxon is looked for",
            _genes((1, "(a,(b,(c,d)))")),
        ),
        (
            "quartet_counts/zero-edge",
            "the wrong rule for a gene's edge of length 0",
            _genes((1, "((a:1,b:1):0,c:1,d:1)")),
        ),
        ("quartet_counts/duplicates-merged", "equal genes count once", _genes((3, ad))),
        (
            "quartet_counts/last-word-dropped",
            "the genes after the last full 64 are lost",
            _genes((64, ab), (1, ac)),
        ),
        (
            "quartet_counts/counter-16-bit",
            "a 16-bit counter overflows",
            _genes((65_537, "((a,b),c,d)")),
        ),
        (
            "triple_counts/columns-reversed",
            "12|3 and 23|1 change places",
            _genes((1, "((a,b),c)"), (2, "((b,c),a)")),
        ),
        (
            "triple_counts/polytomy-resolved",
            "a polytomy is resolved arbitrarily",
            _genes((1, "((a,b),c,d)")),
        ),
        ("quartet_weights/n-over-all-genes", "n is all genes, not those with the four taxa", table),
        (
            "quartet_weights/unanimous-rule",
            "another rule for the counts (n, 0, 0)",
            [[0, 10, 0, 0]],
        ),
        ("quartet_weights/unresolved-dropped", "unresolved genes are left out", [[5, 1, 0, 3]]),
        (
            "quartet_weights/whole-thirds",
            "a third of the unresolved genes is rounded down",
            [[5, 1, 0, 2]],
        ),
        ("quartet_weights/float32", "the frequency is a 32-bit float", [[99_999, 1, 1, 0]]),
        ("quartet_weights/log-base", "the logarithm is not the natural one", [[1, 1, 8, 0]]),
        ("quartet_weights/tie-unresolved", "a tie of two gives no quartet", [[1, 4, 4, 0]]),
        ("quartet_weights/capped", "long weights are capped", [[1_000_000, 1, 0, 0]]),
        (
            "quartet_weights/unseen-as-unanimous",
            "a set on no gene is taken for unanimous",
            [[0, 0, 0, 0], *table[1:]],
        ),
        ("triple_weights/two-thirds-forgotten", "the equation lacks its 2/3", [[6, 1, 2, 0]]),
        ("triple_weights/last-column-ignored", "the third triple never wins", [[1, 2, 6, 0]]),
        ("quartet_distances/two-forgotten", "the 2 is not added", _weighted("abcd=3")),
        (
            "quartet_distances/pair-left-out",
            "a quartet adds to three of its four pairs",
            _weighted("acbd=2.5"),
        ),
        (
            "quartet_distances/cherries-counted",
            "a quartet adds to its cherries too",
            _weighted("adbc=0.5"),
        ),
        (
            "quartet_distances/weight-one",
            "a weight of exactly 1 is taken for a flag",
            _weighted("abcd=1"),
        ),
        ("quartet_distances/float32", "the sums are 32-bit floats", _weighted("abcd=1000.001")),
        (
            "triple_distances/two-forgotten",
            "the difference is not doubled",
            _weighted("abc=1"),
            {"height": 3},
        ),
        (
            "triple_distances/separated-summed",
            "the triples that separate a pair are summed",
            _weighted("acb=2"),
            {"height": 3},
        ),
        (
            "triple_distances/height-ignored",
            "the caller's M is ignored",
            _weighted("bca=2"),
            {"height": 10},
        ),
        ("neighbor_joining/clamped", "negative lengths become 0", _scattered(6, 11)),
        ("neighbor_joining/r-minus-one", "the criterion has r - 1 for r - 2", _scattered(7, 12)),
        ("neighbor_joining/closest-pair", "the closest pair is joined", _scattered(7, 3)),
        (
            "neighbor_joining/sizes-weigh",
            "a new node's distances are weighted by size",
            _scattered(8, 4),
        ),
        (
            "neighbor_joining/last-node-unseen",
            "the search for a pair ends one node early",
            _scattered(6, 13),
        ),
        (
            "balanced_minimum_evolution/no-interchange",
            "the starting tree is not improved",
            _scattered(6, 22),
        ),
        (
            "balanced_minimum_evolution/sizes-weigh",
            "averages are over taxa, not halves",
            _scattered(6, 15),
        ),
        ("upgma/wpgma", "the mean is over two clusters, not their taxa", _scattered(6, 8)),
        ("upgma/single-linkage", "the least distance stands for the mean", _scattered(4, 9)),
        ("upgma/not-halved", "a node's height is the whole distance", _scattered(3, 10)),
        ("quartet_rescaling/sizes-multiplied", "|M||N| for (|M|-1)(|N|-1)", six),
        (
            "quartet_rescaling/pendant-kept",
            "pendant lengths are not set to 1",
            "((a:2,b:3):1,c:4,d:5);",
        ),
        (
            "quartet_rescaling/clamped",
            "negative lengths become 0",
            "((a:1,b:1):-3,c:1,(d:1,e:1):4);",
        ),
        (
            "quartet_rescaling/whole-division",
            "the quotient is rounded down",
            "((a:1,b:1):3,c:1,(d:1,e:1):5);",
        ),
        ("triple_rescaling/descendants", "the descendants are counted for n(v)", rooted),
        ("triple_rescaling/off-by-one", "n(v) is one too large", "((a:1,b:1):3,c:4);"),
        ("composite_counts/averaged", "the members' counts are averaged", table, group),
        ("composite_counts/first-member", "one member stands for the group", table[::-1], group),
        (
            "composite_counts/not-reordered",
            "columns are summed as stored",
            table,
            {"group": ["b", "e"], "name": "z"},
        ),
        (
            "composite_counts/unresolved-dropped",
            "the unresolved counts are lost",
            table,
            {"group": ["d", "e"], "name": "z"},
        ),
        ("quartet_metrization/sizes-multiplied", "|M||N| for (|M|-1)(|N|-1)", six),
        (
            "quartet_metrization/pendant-kept",
            "pendant lengths are not set to 1",
            "((a:2,b:3):1,c:4,d:5);",
        ),
        (
            "triple_metrization/descendants",
            "the descendants are counted for n(v)",
            rooted,
            {"height": 20},
        ),
        (
            "triple_metrization/old-depths",
            "pendant edges are fitted to the old lengths",
            rooted,
            {"height": 9},
        ),
        (
            "wqds/not-rescaled",
            "step 3 is left out",
            _weighted("abcd=1 abce=1 abde=3 acde=2 bcde=2"),
        ),
        ("wrtds/not-rescaled", "step 3 is left out", _weighted("abc=3 abd=4 acd=1 bcd=1")),
        ("wqdc/weights-rounded", "weights lose digits between the steps", ladder),
        ("wqdc/tie-both", "both of two tied quartets are used", _genes((2, ab), (2, ac), (1, ad))),
        ("wrtdc/weights-rounded", "weights lose digits between the steps", ladder),
        (
            "recursive_wqdc/threshold-top-only",
            "L is ignored below the top level",
            ladder,
            {"threshold": 0},
        ),
        (
            "recursive_wqdc/shortest-edge",
            "any edge over L is taken, not the longest",
            ladder,
            {"threshold": 0.5},
        ),
        (
            "recursive_wqdc/before-rescaling",
            "the longest edge is chosen before step 3",
            uneven,
            {"threshold": 1},
        ),
        ("recursive_wqdc/one-side", "only one side is estimated anew", ladder, {"threshold": 0.25}),
        (
            "recursive_wqdc/joined-leaves",
            "the joined edge is the sum of two placeholders",
            ladder,
            {"threshold": 1},
        ),
        (
            "recursive_wqdc/name-clash",
            "a composite taxon's name is that of a real taxon",
            clashing,
            {"threshold": 2},
        ),
    ]

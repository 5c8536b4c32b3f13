"""Section 5 of the paper as it is stated, in plain Python: code to read beside the paper.

| In the paper            | Function                       | File            |
|-------------------------|--------------------------------|-----------------|
| Algorithm 5.1           | `wqds`                         | `supertree.py`  |
| Algorithm 5.2           | `wqdc`                         | `consensus.py`  |
| 5.2, step 1             | `count_quartets`               | `counting.py`   |
| 5.2, step 2; Remark 5.5 | `dominant_quartets`            | `dominant.py`   |
| Remark 5.4              | `wrtds`, `wrtdc`               | beside 5.1, 5.2 |
| Algorithm 5.6           | `recursive_wqdc`               | `recursion.py`  |
| 5.6, step 2(d)          | `composite_counts`             | `composite.py`  |
| The distance method M   | `neighbor_joining`, and others | `methods/`      |

The formulas of Sections 3 and 4 are in `wqtheory.metrization`. Where the paper chooses at random,
`ties.py` chooses by a `seed`. Where it is silent, `conventions` decides, and the default follows
the paper as closely as possible. Bad arguments and warnings are the business of `checks.py`.

These functions are slow beyond some 15 taxa. Those of the same names in `wqtheory` and
`wqtheory.inference` are their fast twins, and give exactly the same results.
"""

from wqtheory.paper import checks, consensus, recursion, supertree
from wqtheory.paper.composite import composite_counts
from wqtheory.paper.counting import count_quartets, count_triples
from wqtheory.paper.dominant import dominant_quartets, dominant_triples
from wqtheory.paper.methods import balanced_minimum_evolution, neighbor_joining, upgma

# The algorithms call one another directly, so a caller's input is checked, and warned of, once.
wqds = checks.before(supertree.wqds, checks.one_quartet_for_each_set)
wrtds = checks.before(supertree.wrtds, checks.one_triple_for_each_set)
wqdc = checks.before(consensus.wqdc, checks.every_quartet_seen)
wrtdc = checks.before(consensus.wrtdc, checks.every_triple_seen)
recursive_wqdc = checks.before(recursion.recursive_wqdc, checks.every_quartet_seen)

__all__ = [
    "balanced_minimum_evolution",
    "composite_counts",
    "count_quartets",
    "count_triples",
    "dominant_quartets",
    "dominant_triples",
    "neighbor_joining",
    "recursive_wqdc",
    "upgma",
    "wqdc",
    "wqds",
    "wrtdc",
    "wrtds",
]

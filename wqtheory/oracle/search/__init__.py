"""The search for a legal run. `docs/proofs/oracle-soundness.md` shows why its verdicts hold.

Each file defines its own words. They are best read in this order:

- What is searched: `matrices`, `target`, `effort`.
- The runs of the distance method on a box: `joins` and `symmetry` for NJ and UPGMA, `local_optima`
  and `subtrees` for balanced minimum evolution.
- What rules a run out: `conditions`, `sums`, `certificates`.
- What only proposes, so that no verdict has to trust it: `highs`, `orders`, `proposals`, `lattice`,
  `trials`, `cells`.
- The whole: `witness`, `level`, `recursion`, `every_run`.
"""

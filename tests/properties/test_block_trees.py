"""The lemma of docs/proofs/recursion.md, on every partition of every shape of 5 to 7 taxa."""

from itertools import product

import pytest
from sympy.utilities.iterables import multiset_partitions

import wqtheory as wq
from wqtheory.teaching import tree_shapes, with_symbols


def is_sound(tree, blocks):
    return all(
        any(side.isdisjoint(part) for side in edge.sides for part in (g, set(tree.taxa) - g))
        for edge in tree.edges
        for g in blocks
    )


def restrictions(tree, blocks):
    """For each way to pick a taxon of each block, the internal lengths, named by blocks."""
    names = [min(block) for block in blocks]
    for picks in product(*blocks):
        picked = tree.restrict(picks).rename(dict(zip(picks, names, strict=True)))
        yield dict(picked.internal_lengths)


def splits_of_whole_blocks(tree, blocks):
    lengths = {}
    for edge, length in tree.internal_lengths.items():
        a, b = ([min(block) for block in blocks if block <= side] for side in edge.sides)
        if len(a) + len(b) == len(blocks) and min(len(a), len(b)) >= 2:
            lengths[wq.Split(a, b)] = length
    return lengths


@pytest.mark.slow
@pytest.mark.parametrize("taxa", [5, 6, 7])
def test_the_picks_do_not_matter_exactly_when_the_partition_is_sound(taxa):
    for tree in map(with_symbols, tree_shapes(taxa)):
        for partition in multiset_partitions(list(tree.taxa)):
            if len(partition) < 4:
                continue
            blocks = [set(block) for block in partition]
            first, *others = restrictions(tree, blocks)
            assert all(other == first for other in others) == is_sound(tree, blocks)
            if is_sound(tree, blocks):
                assert first == splits_of_whole_blocks(tree, blocks)

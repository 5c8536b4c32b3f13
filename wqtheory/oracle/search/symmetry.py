"""*Like taxa* can swap places without the box or the target noticing.

Without this, a polytomy of twelve taxa would be searched in billions of equivalent orders.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from wqtheory.oracle.search.matrices import Box
from wqtheory.oracle.search.target import Path, Scale, Target


def interchangeable_taxa(box: Box) -> list[int]:
    """For each taxon, the first one that it can swap with and leave the box as it is."""
    n = len(box.centre)
    firsts, sums = list(range(n)), box.centre.sum(axis=1)
    settled = np.flatnonzero(~box.reach.any(axis=1))
    for x in settled.tolist():
        near = settled[(settled < x) & (np.abs(sums[settled] - sums[x]) <= n * box.slack)]
        differs = np.abs(box.centre[near] - box.centre[x]) > box.grain
        differs[:, x] = differs[range(len(near)), near] = False
        firsts[x] = int(near[~differs.any(axis=1)].min(initial=x))
    return firsts


def images(
    paths: Iterable[Path], kinds: Sequence[Hashable], target: Target, box: Box
) -> Iterator[Path]:
    """One path for each tree that swapping taxa of the same kind makes of these."""
    groups = [[1 << i for i, k in enumerate(kinds) if k == kind] for kind in dict.fromkeys(kinds)]
    pairs = [x | y for group in groups for x, y in pairwise(group)]  # these swaps give all others
    seen: set[Hashable] = set()
    for first in paths:
        pending = [first]
        while pending:
            path = pending.pop()
            if (tree := target.memory(path.lengths, box)) not in seen:
                seen.add(tree)
                yield path
                pending += [_image(path, pair, target.scale) for pair in pairs]


def _image(path: Path, pair: int, scale: Scale) -> Path:
    def swapped(mask: int) -> int:
        return mask ^ pair if (mask & pair).bit_count() == 1 else mask

    joins = tuple((swapped(u), swapped(v)) for u, v in path.joins)
    return Path(joins, {scale.edge(swapped(edge)): x for edge, x in path.lengths.items()})

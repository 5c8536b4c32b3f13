"""What a study is to measure."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
    TreeLike,
    as_rooted_tree,
)
from wqtheory.paper.ties import require_seed
from wqtheory.study.coalescent import require_missing
from wqtheory.study.estimators import PAPER_METHODS, Estimator, estimator_named
from wqtheory.study.species_tree import extended_tree, require_count, require_positive
from wqtheory.values import RootedTree, Tree
from wqtheory.values.frozen_map import FrozenMap

Genes: TypeAlias = tuple[Tree | RootedTree, ...]

PAPER_SCALES = (0.5, 1.0, 2.0)
PAPER_GENES = (100, 400, 700, 1000)
PAPER_REPLICATES = 20


class Case(NamedTuple):
    """One estimate: a method, on the first so many genes of one replicate. Those count from 1."""

    scale: float
    replicate: int
    genes: int
    method: str


@frozen(init=False, repr=False)
class Study:
    """A grid of scales, replicates, numbers of genes and methods. The default is the paper's.

    - `methods`: built-in names, such as `"qdc-bme"` and `"recursive-nj-L0.5"`.
    - `extra_methods`: by name, any function from a `GeneData` to a tree.
    - `gene_trees`: for each scale, the genes of each replicate, in place of simulating. The grid is
      then all of these, at the paper's numbers of genes and at the most that a scale has.
    - `missing` and `seed` are as for `simulate_gene_trees`.

    >>> Study(RootedTree("abcd"), scales=[1])
    <Study of 400 estimates on 4 taxa>
    """

    species: RootedTree
    replicates: Mapping[float, int]  # by scale
    genes: Mapping[float, tuple[int, ...]]  # by scale
    methods: Mapping[str, Estimator]
    gene_trees: Mapping[float, tuple[Genes, ...]] | None
    missing: float
    seed: int

    def __init__(
        self,
        species: RootedTreeLike,
        *,
        scales: Iterable[float] | None = None,
        genes: Iterable[int] | None = None,
        replicates: int | None = None,
        methods: Iterable[str] = PAPER_METHODS,
        extra_methods: Mapping[str, Estimator] = FrozenMap(),
        gene_trees: Mapping[float, Sequence[Iterable[TreeLike]]] | None = None,
        missing: float = 0,
        seed: int = 0,
    ) -> None:
        species = as_rooted_tree(species)
        if len(extended_tree(species, 1).taxa) < 4:
            raise WqtheoryError("a study needs a species tree with at least four taxa")
        require_missing(missing)
        require_seed(seed)
        if replicates is not None:
            require_count(replicates, "replicates")
        sizes = None if genes is None else _sizes(genes)
        if gene_trees is None:
            given = None
            counts = dict.fromkeys(
                _scales(PAPER_SCALES if scales is None else scales), replicates or PAPER_REPLICATES
            )
            grid = dict.fromkeys(counts, sizes or PAPER_GENES)
        elif scales is not None or missing:
            raise WqtheoryError("scales and missing taxa apply only to simulated gene trees")
        else:
            given = FrozenMap(
                (x, _first_replicates(gene_trees[x], replicates, x)) for x in _scales(gene_trees)
            )
            counts = {x: len(sets) for x, sets in given.items()}
            grid = {x: _fitting(sizes, min(map(len, sets)), x) for x, sets in given.items()}
        self.__attrs_init__(
            species,
            FrozenMap(counts),
            FrozenMap(grid),
            _estimators(methods, extra_methods),
            given,
            float(missing),
            int(seed),
        )

    def cases(self) -> Iterator[Case]:
        """Each estimate to be made: its scale, replicate, number of genes and method."""
        for scale, count in self.replicates.items():
            for rest in product(range(1, count + 1), self.genes[scale], self.methods):
                yield Case(scale, *rest)

    def __repr__(self) -> str:
        return f"<Study of {len(list(self.cases())):,} estimates on {len(self.species.taxa)} taxa>"


def _require_list(values: object, what: str) -> None:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise WqtheoryError(f"expected a list of {what}, not {values!r}")


def _scales(scales: Iterable[float]) -> list[float]:
    _require_list(scales, "scales")
    for scale in (given := list(scales)):
        require_positive(scale, "a scale")
    if not given:
        raise WqtheoryError("a study needs at least one scale")
    return sorted(set(map(float, given)))


def _sizes(genes: Iterable[int]) -> tuple[int, ...]:
    _require_list(genes, "numbers of genes")
    for size in (given := list(genes)):
        require_count(size, "genes")
    if not given:
        raise WqtheoryError("a study needs at least one number of genes")
    return tuple(sorted(set(map(int, given))))


def _first_replicates(
    replicates: Sequence[Iterable[TreeLike]], count: int | None, scale: float
) -> tuple[Genes, ...]:
    if len(replicates) < (count or 1):
        raise WqtheoryError(
            f"scale {scale:g} has {len(replicates)} replicates, but {count or 1} are needed"
        )
    for genes in replicates:
        _require_list(genes, "gene trees for each replicate")
    return tuple(
        tuple(gene if isinstance(gene, Tree) else as_rooted_tree(gene) for gene in genes)
        for genes in replicates[:count]
    )


def _fitting(sizes: tuple[int, ...] | None, available: int, scale: float) -> tuple[int, ...]:
    sizes = sizes or (*(size for size in PAPER_GENES if size < available), max(available, 1))
    if sizes[-1] > available:
        raise WqtheoryError(
            f"a replicate at scale {scale:g} has {available:,} genes, but {sizes[-1]:,} are needed"
        )
    return sizes


def _estimators(names: Iterable[str], extra: Mapping[str, Estimator]) -> Mapping[str, Estimator]:
    _require_list(names, "methods")
    methods = {name: estimator_named(name) for name in names}
    for name, estimator in extra.items():
        if name in methods or not (isinstance(name, str) and callable(estimator)):
            raise WqtheoryError(f"the extra method {name!r} needs a name of its own and a function")
        methods[name] = estimator
    if not methods:
        raise WqtheoryError("a study needs at least one method")
    return FrozenMap(methods)

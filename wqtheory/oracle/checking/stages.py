"""The stages that an implementation can declare, and one input for one stage."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from attrs import field, frozen

from wqtheory import builders, inference, metrization
from wqtheory.errors import WqtheoryError
from wqtheory.inference import Conventions
from wqtheory.oracle.verdict import TOLERANCE, Verdict
from wqtheory.oracle.verdicts import algorithms, counts, metrizations
from wqtheory.values.frozen_map import FrozenMap

Kind = Literal["genes", "counts", "quartets", "triples", "distances", "tree"]


@frozen
class Stage:
    takes: Kind
    gives: Kind
    reference: Callable[..., object]
    verify: Callable[..., Verdict]
    settings: tuple[str, ...] = ()  # what the reference takes from the declaration
    rooted: bool = False


_RULES, _METHOD = ("conventions",), ("method",)

# Each stage stands after the stages that it is made of.
STAGES: Mapping[str, Stage] = FrozenMap(
    {
        "quartet_counts": Stage(
            "genes", "counts", inference.count_quartets, counts.verify_quartet_counts, _RULES
        ),
        "triple_counts": Stage(
            "genes",
            "counts",
            inference.count_triples,
            counts.verify_triple_counts,
            _RULES,
            rooted=True,
        ),
        "quartet_weights": Stage(
            "counts", "quartets", inference.dominant_quartets, counts.verify_quartet_weights, _RULES
        ),
        "triple_weights": Stage(
            "counts",
            "triples",
            inference.dominant_triples,
            counts.verify_triple_weights,
            _RULES,
            rooted=True,
        ),
        "quartet_distances": Stage(
            "quartets",
            "distances",
            metrization.quartet_distances,
            metrizations.verify_quartet_distances,
        ),
        "triple_distances": Stage(
            "triples",
            "distances",
            metrization.triple_distances,
            metrizations.verify_triple_distances,
            rooted=True,
        ),
        "neighbor_joining": Stage(
            "distances", "tree", builders.neighbor_joining, algorithms.verify_neighbor_joining
        ),
        "balanced_minimum_evolution": Stage(
            "distances",
            "tree",
            builders.balanced_minimum_evolution,
            algorithms.verify_balanced_minimum_evolution,
        ),
        "upgma": Stage("distances", "tree", builders.upgma, algorithms.verify_upgma, rooted=True),
        "quartet_rescaling": Stage(
            "tree",
            "tree",
            metrization.inverse_quartet_metrization,
            metrizations.verify_quartet_rescaling,
        ),
        "triple_rescaling": Stage(
            "tree",
            "tree",
            metrization.inverse_triple_metrization,
            metrizations.verify_triple_rescaling,
            rooted=True,
        ),
        "composite_counts": Stage(
            "counts", "counts", inference.composite_counts, counts.verify_composite_counts
        ),
        "quartet_metrization": Stage(
            "tree", "tree", metrization.quartet_metrization, metrizations.verify_quartet_metrization
        ),
        "triple_metrization": Stage(
            "tree",
            "tree",
            metrization.triple_metrization,
            metrizations.verify_triple_metrization,
            rooted=True,
        ),
        "wqds": Stage("quartets", "tree", inference.wqds, algorithms.verify_wqds, _METHOD),
        "wrtds": Stage("triples", "tree", inference.wrtds, algorithms.verify_wrtds, rooted=True),
        "wqdc": Stage("genes", "tree", inference.wqdc, algorithms.verify_wqdc, _RULES + _METHOD),
        "wrtdc": Stage(
            "genes", "tree", inference.wrtdc, algorithms.verify_wrtdc, _RULES, rooted=True
        ),
        "recursive_wqdc": Stage(
            "genes",
            "tree",
            inference.recursive_wqdc,
            algorithms.verify_recursive_wqdc,
            _RULES + _METHOD,
        ),
    }
)


def require_stage(name: object) -> None:
    if not isinstance(name, str) or name not in STAGES:
        raise WqtheoryError(f"there is no stage {name!r}; the stages are {', '.join(STAGES)}")


@frozen
class Declaration:
    """What an implementation says of itself."""

    stages: tuple[str, ...]
    conventions: Conventions = field(factory=Conventions)
    method: str = "nj"

    def __attrs_post_init__(self) -> None:
        for name in self.stages:
            require_stage(name)
        if self.method not in ("nj", "bme"):
            raise WqtheoryError(f"the method must be 'nj' or 'bme', not {self.method!r}")

    @property
    def builder(self) -> builders.Method:
        nj = self.method == "nj"
        return builders.neighbor_joining if nj else builders.balanced_minimum_evolution


@frozen
class Case:
    """One input. Its numbers are ints and floats, so that any program gets exactly these."""

    stage: str
    data: Any  # Any: its type is the one that the stage takes
    options: Mapping[str, Any] = FrozenMap()  # Any: height, threshold, group, name

    @property
    def taxa(self) -> tuple[str, ...]:
        takes = STAGES[self.stage].takes
        parts = self.data if takes in ("genes", "quartets", "triples") else [self.data]
        return tuple(sorted({taxon for part in parts for taxon in part.taxa}))

    @property
    def argument(self) -> object:
        """The data as a Python function gets it. Genes are kept with a root, for their Newick."""
        stage = STAGES[self.stage]
        if stage.takes != "genes" or stage.rooted:
            return self.data
        unrooted = {gene: gene.unroot() for gene in set(self.data)}
        return tuple(unrooted[gene] for gene in self.data)

    def expected(self, declared: Declaration, **more: object) -> Any:  # Any: as the stage gives
        settings = self._settings(declared)
        return STAGES[self.stage].reference(self.argument, **self.options, **settings, **more)

    def verdict(
        self, candidate: object, declared: Declaration, tolerance: float = TOLERANCE
    ) -> Verdict:
        stage, settings = STAGES[self.stage], self._settings(declared)
        exact = stage.gives == "counts"
        settings |= {"conventions": declared.conventions} if exact else {"tolerance": tolerance}
        return stage.verify(self.argument, candidate, **self.options, **settings)

    def _settings(self, declared: Declaration) -> dict[str, object]:
        values = {"conventions": declared.conventions, "method": declared.builder}
        return {name: values[name] for name in STAGES[self.stage].settings}

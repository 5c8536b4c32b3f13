"""The one table of the stages that an implementation can declare, and one input for one stage."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, Literal

from attrs import field, frozen

from wqtheory import builders, inference, metrization
from wqtheory.errors import WqtheoryError
from wqtheory.inference import Conventions
from wqtheory.oracle.verdict import TOLERANCE, Verdict
from wqtheory.oracle.verdicts import algorithms, counts, distances, metrizations, weights
from wqtheory.paper.methods import UNROOTED_METHODS
from wqtheory.values.frozen_map import FrozenMap

Kind = Literal["genes", "counts", "quartets", "triples", "distances", "tree"]


DEFAULT_TOP, HIGHEST_TOP = 130, 260
# The usual and the highest number of taxa, where a message has a row for each 4-set or 3-set.
_TOPS = {
    ("quartets", False): (38, 45),
    ("counts", False): (66, 80),
    ("triples", True): (76, 100),
    ("counts", True): (130, 200),
}


@frozen
class Stage:
    """All that the protocol, the cases, the shrinking and the vectors know of a stage."""

    takes: Kind
    gives: Kind
    reference: Callable[..., object]
    verify: Callable[..., Verdict]
    settings: tuple[str, ...] = ()  # what the reference takes from the declaration
    options: tuple[str, ...] = ()  # further fields of a request
    steps: tuple[str, ...] = ()  # the stages that it is made of; METHOD is the declared one
    rooted: bool = False
    negative_lengths: bool = False  # its input may have them

    @property
    def least_taxa(self) -> int:
        return 3 if self.rooted else 4

    @property
    def has_row_for_each_set(self) -> bool:
        return self._tops != (DEFAULT_TOP, HIGHEST_TOP)

    @property
    def default_top(self) -> int:
        return self._tops[0]

    @property
    def highest_top(self) -> int:
        return self._tops[1]

    @property
    def _tops(self) -> tuple[int, int]:
        usual = (DEFAULT_TOP, HIGHEST_TOP)
        return min(_TOPS.get((kind, self.rooted), usual) for kind in (self.takes, self.gives))


METHOD = "the declared method"
_RULES, _METHOD = ("conventions",), ("method",)
_WQDS = ("quartet_distances", METHOD, "quartet_rescaling")
_WQDC = ("quartet_counts", "quartet_weights", *_WQDS)
_WRTDS = ("triple_distances", "upgma", "triple_rescaling")
_WRTDC = ("triple_counts", "triple_weights", *_WRTDS)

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
            "counts",
            "quartets",
            inference.dominant_quartets,
            weights.verify_quartet_weights,
            _RULES,
        ),
        "triple_weights": Stage(
            "counts",
            "triples",
            inference.dominant_triples,
            weights.verify_triple_weights,
            _RULES,
            rooted=True,
        ),
        "quartet_distances": Stage(
            "quartets",
            "distances",
            metrization.quartet_distances,
            distances.verify_quartet_distances,
        ),
        "triple_distances": Stage(
            "triples",
            "distances",
            metrization.triple_distances,
            distances.verify_triple_distances,
            options=("height",),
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
            negative_lengths=True,
        ),
        "triple_rescaling": Stage(
            "tree",
            "tree",
            metrization.inverse_triple_metrization,
            metrizations.verify_triple_rescaling,
            rooted=True,
            negative_lengths=True,
        ),
        "composite_counts": Stage(
            "counts",
            "counts",
            inference.composite_counts,
            counts.verify_composite_counts,
            options=("group", "name"),
        ),
        "quartet_metrization": Stage(
            "tree", "tree", metrization.quartet_metrization, metrizations.verify_quartet_metrization
        ),
        "triple_metrization": Stage(
            "tree",
            "tree",
            metrization.triple_metrization,
            metrizations.verify_triple_metrization,
            options=("height",),
            rooted=True,
        ),
        "wqds": Stage(
            "quartets", "tree", inference.wqds, algorithms.verify_wqds, _METHOD, steps=_WQDS
        ),
        "wrtds": Stage(
            "triples", "tree", inference.wrtds, algorithms.verify_wrtds, steps=_WRTDS, rooted=True
        ),
        "wqdc": Stage(
            "genes", "tree", inference.wqdc, algorithms.verify_wqdc, _RULES + _METHOD, steps=_WQDC
        ),
        "wrtdc": Stage(
            "genes",
            "tree",
            inference.wrtdc,
            algorithms.verify_wrtdc,
            _RULES,
            steps=_WRTDC,
            rooted=True,
        ),
        "recursive_wqdc": Stage(
            "genes",
            "tree",
            inference.recursive_wqdc,
            algorithms.verify_recursive_wqdc,
            _RULES + _METHOD,
            options=("threshold",),
            steps=_WQDC,  # at each level, with composite_counts between the levels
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
        if not (isinstance(self.method, str) and self.method in UNROOTED_METHODS):
            known = " or ".join(map(repr, UNROOTED_METHODS))
            raise WqtheoryError(f"the method must be {known}, not {self.method!r}")

    @property
    def builder(self) -> Callable[..., object]:
        return builders.fast_method(self.method)

    def steps_of(self, stage: str) -> list[str]:
        (own,) = (name for name, kind in STAGES.items() if kind.reference is self.builder)
        return [own if step == METHOD else step for step in STAGES[stage].steps]


@frozen
class Case:
    """One input. Its numbers are ints and floats, so that any program gets exactly these."""

    stage: str
    data: Any  # Any: its type is the one that the stage takes
    options: Mapping[str, Any] = FrozenMap()  # Any: height, threshold, group, name
    newick: tuple[str, ...] = ()  # the genes as they are spelled, if not as wqtheory would

    @cached_property
    def taxa(self) -> tuple[str, ...]:
        takes = STAGES[self.stage].takes
        parts = self.data if takes in ("genes", "quartets", "triples") else [self.data]
        return tuple(sorted(set[str]().union(*{part.taxa for part in parts})))

    @property
    def genes(self) -> int:
        """How many there are, if the stage takes genes."""
        return len(self.data) if STAGES[self.stage].takes == "genes" else 0

    @cached_property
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

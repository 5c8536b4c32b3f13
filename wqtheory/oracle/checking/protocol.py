"""Version 1 of the JSON Lines protocol, which `docs/protocol.md` specifies."""

import json
from collections.abc import Sequence
from typing import Any, TypeAlias

from wqtheory.errors import WqtheoryError
from wqtheory.formats import parse_rooted_tree, parse_tree, to_newick
from wqtheory.oracle.checking.cases.newick_text import is_plain
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration, Kind, require_stage
from wqtheory.paper.checks import require_threshold
from wqtheory.values import (
    DistanceMatrix,
    Number,
    Quartet,
    QuartetCounts,
    RootedTree,
    Triple,
    TripleCounts,
)
from wqtheory.values.conventions import Conventions, as_conventions
from wqtheory.values.frozen_map import FrozenMap
from wqtheory.values.numbers import checked_number

Json: TypeAlias = Any  # Any: whatever the other side wrote

PROTOCOL = 1


def json_line(message: Json) -> str:
    return json.dumps(message, separators=(",", ":"))


def parsed_object(line: str) -> dict[str, Json]:
    try:
        message = json.loads(line)
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise WqtheoryError(f"expected a JSON object on one line, not {line[:200].rstrip()!r}")
    return message


def declaration_from(message: dict[str, Json]) -> Declaration:
    if message.get("protocol") != PROTOCOL:
        raise WqtheoryError(f'expected "protocol": {PROTOCOL}, not {message.get("protocol")!r}')
    if unknown := message.keys() - {"protocol", "stages", "conventions", "method", "name"}:
        raise WqtheoryError(f"a declaration has no field {min(unknown)!r}")
    stages, rules = message.get("stages"), message.get("conventions", "paper")
    if not isinstance(stages, list):
        raise WqtheoryError(f'"stages" must be a list of names, not {stages!r}')
    try:
        conventions = Conventions(**rules) if isinstance(rules, dict) else as_conventions(rules)
    except TypeError:
        raise WqtheoryError(f"the conventions {rules!r} have an unknown field") from None
    return Declaration(tuple(stages), conventions, message.get("method", "nj"))


def request_of(case: Case) -> dict[str, Json]:
    takes = STAGES[case.stage].takes
    options = {k: list(v) if isinstance(v, tuple) else v for k, v in case.options.items()}
    return {
        "stage": case.stage,
        "taxa": list(case.taxa),
        takes: list(case.newick) or encoded(takes, case.data),
    } | options


def request_line(case: Case) -> str:
    return json_line(request_of(case))


def encoded(kind: Kind, value: Any) -> Json:  # Any: a value of that kind
    if kind == "genes":
        text = {gene: to_newick(gene, quote_underscores=False) for gene in set(value)}
        return [text[gene] for gene in value]
    if kind in ("counts", "distances"):
        return value.to_numpy().tolist()
    if kind == "tree":
        return to_newick(value)
    return [{"taxa": _names(small), "weight": float(weight)} for small, weight in value.items()]


def case_from(request: dict[str, Json]) -> Case:
    """The inverse of `request_of`."""
    require_stage(request.get("stage"))
    name, stage = request["stage"], STAGES[request["stage"]]
    try:
        taxa, given = request["taxa"], request[stage.takes]
        options = {key: request[key] for key in stage.options}
        data: object
        newick: tuple[str, ...] = ()
        if stage.takes == "genes":
            data = parsed_genes(given)
            newick = tuple(given) if all(map(is_plain, set(given))) else ()
        elif stage.takes == "counts":
            data = (TripleCounts if stage.rooted else QuartetCounts)(taxa, given)
        elif stage.takes == "distances":
            data = DistanceMatrix(taxa, given)
        elif stage.takes == "tree":
            data = (parse_rooted_tree if stage.rooted else parse_tree)(given, lengths="float")
        else:
            data = FrozenMap(_weighted(given, rooted=stage.rooted))
    except KeyError as error:
        raise WqtheoryError(f"a request for {name} needs the field {error}") from None
    except (TypeError, AttributeError):
        raise WqtheoryError(f"a field of the request for {name} has the wrong type") from None
    if "threshold" in options:
        require_threshold(options["threshold"])
    frozen_options = {k: tuple(v) if isinstance(v, list) else v for k, v in options.items()}
    return Case(name, data, FrozenMap(frozen_options), newick)


def parsed_genes(newick: Sequence[str]) -> tuple[RootedTree, ...]:
    trees = {text: parse_rooted_tree(text, lengths="float") for text in set(newick)}
    return tuple(trees[text] for text in newick)


def candidate_from(case: Case, result: Json) -> object:
    """A response's `result`, as the stage's verdict takes it."""
    stage = STAGES[case.stage]
    if stage.gives in ("quartets", "triples"):
        return _weighted(result, rooted=stage.rooted)
    if stage.gives == "tree" and not isinstance(result, str):
        raise WqtheoryError("the result must be a Newick string")
    if stage.gives != "tree" and not (
        isinstance(result, list)
        and all(
            isinstance(row, list) and all(type(x) in (int, float) for x in row) for row in result
        )
    ):
        raise WqtheoryError("the result must be a list of rows, each a list of numbers")
    return result


def _names(small: Quartet | Triple) -> list[str]:
    paired = sum(small.cherries, ()) if isinstance(small, Quartet) else small.cherry
    return [*paired, *(taxon for taxon in small.taxa if taxon not in paired)]


def _weighted(items: Json, *, rooted: bool) -> list[tuple[Quartet | Triple, Number]]:
    kind, size = (Triple, 3) if rooted else (Quartet, 4)
    if not isinstance(items, list) or not all(
        isinstance(x, dict) and isinstance(x.get("taxa"), list) and len(x["taxa"]) == size
        for x in items
    ):
        raise WqtheoryError(f'expected a list of objects, each with {size} "taxa" and a "weight"')
    weights = [checked_number(item.get("weight"), "a weight") for item in items]
    return [(kind(*x["taxa"], resolved=w != 0), w) for x, w in zip(items, weights, strict=True)]

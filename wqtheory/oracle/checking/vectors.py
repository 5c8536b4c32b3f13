"""The vectors as files, for projects that cannot run Python."""

import json
import warnings
from collections.abc import Iterator
from importlib.resources import files

from wqtheory.errors import WqtheoryWarning
from wqtheory.oracle.checking.protocol import Json, encoded, json_line, request_of
from wqtheory.oracle.checking.stages import STAGES, Case, Declaration
from wqtheory.oracle.checking.vector_cases import all_vectors
from wqtheory.oracle.verdict import TOLERANCE
from wqtheory.values import RootedTree, Tree
from wqtheory.values.conventions import as_conventions
from wqtheory.values.tree_base import sides_and_lengths

VECTORS_VERSION = 1
_SEEDS = 16  # enough to meet both sides of a vector's one tie


def vector_files() -> Iterator[tuple[str, str]]:
    """The name and the text of each file: the schema, and one file for each stage."""
    yield "schema.json", files(__package__).joinpath("vectors.schema.json").read_text("utf-8")
    for name, stage in STAGES.items():
        vectors = [
            {
                "id": vector.id,
                "hunts": vector.hunts,
                "request": request_of(vector.case),
                "results": {
                    rules: _results(vector.case, rules) for rules in ("paper", "mscquartets")
                },
            }
            for vector in all_vectors(name)
        ]
        tolerance = 0 if stage.gives == "counts" else TOLERANCE
        head = json.dumps({"version": VECTORS_VERSION, "stage": name, "tolerance": tolerance})
        yield (
            f"{name}.json",
            head[:-1] + ', "vectors": [\n' + ",\n".join(map(json_line, vectors)) + "\n]}\n",
        )


def _results(case: Case, conventions: str) -> list[Json]:
    """Every legal result, to 9 decimals: the last bit of a logarithm depends on the machine."""
    stage, declared = STAGES[case.stage], Declaration((), as_conventions(conventions))
    seeded = "conventions" in stage.settings and stage.gives != "counts"
    lines = set()
    for options in [{"seed": seed} for seed in range(_SEEDS)] if seeded else [{}]:
        with warnings.catch_warnings(action="ignore", category=WqtheoryWarning):
            result = case.expected(declared, **options)
        lines.add(
            json_line(_edges(result) if stage.gives == "tree" else encoded(stage.gives, result))
        )
    return [json.loads(line, parse_float=lambda x: round(float(x), 9)) for line in sorted(lines)]


def _edges(tree: Tree | RootedTree) -> Json:
    return [{"taxa": sorted(side), "length": float(x or 0)} for side, x in sides_and_lengths(tree)]

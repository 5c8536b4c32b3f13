"""The vectors: stable, true to their schema, and each catches the mistake that it names."""

import hashlib
import json

import jsonschema
import numpy as np
import pytest

from tests.plain.implementation import VARIANTS, Plain, parse, unrooted
from tests.plain.measure import FAULTS, VECTORS, answer
from tests.support import ROOT, run
from wqtheory.oracle.checking.stages import STAGES, Declaration


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("vectors")
    assert run("vectors", path).returncode == 0
    return path


@pytest.fixture(scope="module")
def written(folder):
    files = [json.loads((folder / f"{stage}.json").read_text()) for stage in STAGES]
    return {
        vector["id"]: (vector, file["tolerance"]) for file in files for vector in file["vectors"]
    }


def numbers_by_key(result, request):
    """A result as a user without Python would compare it. What is absent is 0."""
    stage = STAGES[request["stage"]]
    if isinstance(result, str):
        return parse(result)[1] if stage.rooted else unrooted(*parse(result))
    if stage.gives == "tree":
        return {frozenset(edge["taxa"]): edge["length"] for edge in result}
    if stage.gives in ("quartets", "triples"):
        parts = ([x["taxa"][:2], x["taxa"][2:]] for x in result)
        keys = (frozenset(map(frozenset, sides)) for sides in parts)
        return {key: x["weight"] for key, x in zip(keys, result, strict=True)}
    return dict(np.ndenumerate(np.array(result)))


def matches(plain, vector, tolerance):
    found = numbers_by_key(plain.answer(vector["request"]), vector["request"])
    legal = (numbers_by_key(result, vector["request"]) for result in vector["results"]["paper"])
    return any(
        all(abs(found.get(key, 0) - one.get(key, 0)) <= tolerance for key in {*found, *one})
        for one in legal
    )


@pytest.mark.parametrize("fault", FAULTS)
def test_a_vector_catches_its_mistake_and_passes_every_legal_variant(written, fault):
    assert not matches(Plain(fault), *written[fault])
    assert [name for name in VARIANTS if not matches(Plain(name), *written[fault])] == []
    case = VECTORS[fault].case
    assert case.verdict(answer(Plain(fault), case), Declaration(())).status == "rejected"


def test_the_files_fit_the_schema(folder):
    validator = jsonschema.Draft202012Validator(json.loads((folder / "schema.json").read_text()))
    for stage in STAGES:
        file = json.loads((folder / f"{stage}.json").read_text())
        validator.validate(file)
    del file["vectors"][0]["hunts"]
    assert not validator.is_valid(file)


@pytest.mark.slow
def test_a_second_run_writes_the_same_bytes(folder, tmp_path):
    run("vectors", tmp_path)
    for path in folder.iterdir():
        assert (tmp_path / path.name).read_bytes() == path.read_bytes()


def test_an_id_keeps_its_input_for_good(written):
    """`vector_ids.txt` has a line for each id and a digest of its request. Lines are only added."""
    lines = {
        f"{name} {hashlib.sha256(json.dumps(vector['request']).encode()).hexdigest()[:12]}"
        for name, (vector, _) in written.items()
    }
    assert lines == set((ROOT / "tests/examples/vector_ids.txt").read_text().splitlines())

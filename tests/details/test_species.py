"""`collapse_to_species`: its smallest trees, its noise, and what it says."""

import pytest

import wqtheory as wq
from tests.details.support import error_of, warnings_of
from tests.support import allow_warnings
from wqtheory.inference import collapse_to_species

PAIRS = {name: [f"{name}1", f"{name}2"] for name in "abc"}
TREE = "((a1,a2):1,(b1,b2):2,(c1,c2):3);"


@allow_warnings
@pytest.mark.parametrize("parse", [wq.parse_tree, wq.parse_rooted_tree])
@pytest.mark.parametrize(
    ("given", "species", "unrooted", "rooted"),
    [
        ("((a1,a2):3,(b1,b2):4);", "ab", "(a:7,b:0);", "(a:3,b:4);"),
        ("((a1,a2):3,b:9);", "a", "(a:1,b:1);", "(a:3,b:1);"),
        ("(((a1,a2):3,b:9):4,c:9);", "a", "(a:3,b:1,c:1);", "((a:3,b:1):4,c:1);"),
        ("(((a1,b):3,(c,d):5):2,a2);", "a", "((a:0,b:1):8,c:1,d:1);", "((a:0,b:1):3,(c:1,d:1):5);"),
    ],
)
def test_few_species(parse, given, species, unrooted, rooted):
    expected = parse(unrooted if parse is wq.parse_tree else rooted)
    assert collapse_to_species(parse(given), {x: PAIRS[x] for x in species}) == expected


@allow_warnings
@pytest.mark.parametrize("parse", [wq.parse_tree, wq.parse_rooted_tree])
@pytest.mark.parametrize(("length", "is_kept"), [(4e-12, False), (-4e-12, False), (5e-12, True)])
def test_an_internal_edge_is_noise_up_to_1e_12_of_the_longest(parse, length, is_kept):
    shape = parse("((a,b),(c,d),e,f);")
    lengths = dict(zip(shape.edges, [0.0] * 8, strict=True))
    internal = [edge for edge in shape.edges if edge not in parse("(a,b,c,d,e,f);").edges]
    tree = type(shape)(shape.taxa, lengths | dict(zip(internal, [length, -4.0], strict=True)))
    found = collapse_to_species(tree, {}).internal_lengths.values()
    assert sorted(found) == [-4.0, length][: 1 + is_kept]


@allow_warnings
def test_a_scattered_species_stands_where_most_of_its_samples_do():
    tree = "((a1,b):1,(c,d):2,((a2,a3):3,e):4);"
    found = collapse_to_species(tree, {"a": ["a1", "a2", "a3"], "x": "b"})
    assert found == wq.parse_tree("(x:1,(c:1,d:1):2,(a:0,e:1):4);")


def test_each_guess_has_one_warning():
    advice = "; if a title or header of the map was read as names, start it with '# '"
    absent = "the map lists samples that are not among the taxa used: "
    assert warnings_of(collapse_to_species, TREE, PAIRS) == []
    assert warnings_of(collapse_to_species, TREE, PAIRS | {"a": ["a1", "a2", "a3"]}) == [
        f"{absent}a3{advice}"
    ]
    assert warnings_of(collapse_to_species, TREE, PAIRS | {"d": ["d1"]}) == [
        f"{absent}d1; that leaves out the species d{advice}"
    ]
    single, scattered = warnings_of(collapse_to_species, TREE, {"a": ["a1", "b1"], "c": PAIRS["c"]})
    assert single == "a species with one sample keeps the placeholder pendant length: a2,b2"
    assert scattered.startswith("the samples of a species did not come out together: a; such")


@pytest.mark.parametrize(
    ("species", "said"),
    [
        ([], "expected a mapping of species, not list"),
        ({"a": "zz"}, "the species 'a' needs a list of samples, not 'zz'"),
        ({"a": 5}, "the species 'a' needs a list of samples, not 5"),
        ({"a": []}, "the species 'a' needs a list of samples, not []"),
        ({"a": ["a1"], "b": ["a1"]}, "'a1' is a sample of 'a' and of 'b'"),
        ({"a1": ["a2"]}, "'a1' names a species, and a taxon that is not its sample"),
        ({"a": wq.parse_tree(TREE).taxa}, "all the samples are of one species, so there is no"),
    ],
)
def test_a_bad_map(species, said):
    assert error_of(collapse_to_species, TREE, species).startswith(said)

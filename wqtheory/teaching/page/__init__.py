"""The page on which a student chooses two taxa and drags the edges. It is one offline HTML file."""

import json
from importlib.resources import files
from string import Template

from wqtheory.formats.trees.objects import TreeLike, as_either_tree
from wqtheory.teaching.page.model import page_model
from wqtheory.values import Number, RootedTree


def explanation_page(tree: TreeLike, x: str, y: str, *, height: Number | None = None) -> str:
    """The HTML of a page to play with Theorem 4.2, or for a `RootedTree` with Theorem 3.1.

    It opens with x and y chosen. The tree may have up to 20 taxa, and an internal edge that has no
    length starts at 1.

    >>> explanation_page("((a,b):0.5,c,(d,e):0.25);", "a", "e").startswith("<!doctype html>")
    True
    """
    given = as_either_tree(tree)
    rooted = isinstance(given, RootedTree)
    model = json.dumps(page_model(given, x, y, height), separators=(",", ":"))
    return Template(_source("page.html")).substitute(
        theorem="3.1" if rooted else "4.2",
        kind="rooted" if rooted else "unrooted",
        style=_source("page.css"),
        model=model.replace("<", r"\u003c"),  # so that no name can end the script that holds it
        script="\n".join(map(_source, ["common.js", "trees.js", "sums.js", "page.js"])),
    )


def _source(name: str) -> str:
    return (files(__name__) / name).read_text(encoding="utf-8")

"""The fast twin of `read_nodes`, for a tree with no blanks, quotes or comments."""

import re

from wqtheory.formats.text.limits import MAX_NESTING
from wqtheory.formats.trees.newick_nodes import Node

_WORD = r"[!$%&*+\-./0-9<-Z^-~]"  # printable ASCII that has no meaning in Newick
_NODE = re.compile(
    rf"(?:(?<!\))(\(*+)({_WORD}{{1,200}}+)|(?<=\))({_WORD}{{0,200}}+))"
    r"(?::(-?+[0-9]++\.?+[0-9]*+(?:[eE][+-]?[0-9]++)?+))?+([,);])|(?s:.+)"
)
_PERHAPS_DECIMAL_COMMA = re.compile(r":[0-9]++,[0-9]")


def plain_nodes(text: str) -> list[Node] | None:
    """The nodes of a text that ends at its first ';'. None leaves the tree to `read_nodes`."""
    if not text.startswith("(") or "\n" in text or _PERHAPS_DECIMAL_COMMA.search(text):
        return None
    nodes: list[Node] = _NODE.findall(text)
    if len(nodes) > MAX_NESTING:
        return None
    depth = 0
    for opens, _, _, _, end in nodes:
        if opens:
            depth += len(opens)
        elif not depth:  # the top node, which has to be the last
            return nodes if end == ";" else None
        if end == ")":
            depth -= 1
    return None

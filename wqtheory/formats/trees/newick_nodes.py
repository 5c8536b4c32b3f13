"""The grammar of one Newick tree: from tokens to a list of nodes, children before parents."""

import re
from typing import TypeAlias

from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.decimals import NUMBER
from wqtheory.formats.text.limits import MAX_NAME, MAX_NESTING, MAX_NODES, over_limit
from wqtheory.formats.text.names import Spellings, unquoted
from wqtheory.formats.text.scanner import Scanner

# The brackets that open before a leaf; its name, or "" for an inner node; an inner node's label
# and comments; the length as written; and what ends the node: "," or ")", or ";" for the top.
Node: TypeAlias = tuple[str, str, str, str, str]

HYBRID = re.compile(r"#(?:H|LGT|R)[0-9]+$|^#[0-9]+$")
_UNKNOWN_LENGTH = re.compile(r"[+-]?(?:nan?|inf(?:inity)?)", re.IGNORECASE)
_TREE_GOES_ON = re.compile(r"[:;]")
_DIGITS = re.compile(r"[0-9]+(?:[eE][+-]?[0-9]+)?")
_NETWORK = "this is a network in extended Newick, not a tree"


def read_nodes(
    scanner: Scanner, *, needs_semicolon: bool = False, spellings: Spellings | None = None
) -> list[Node]:
    """The tree that starts here. It ends at its ';', or with the line that closes its brackets.

    The names that stand in quotes are added to `spellings`.
    """
    nodes: list[Node] = []
    start, depth, inner = scanner.line, 0, False
    decimal_commas, after_whole_length = 0, False
    while True:
        opens, label, comments, length, end = _node_as_written(scanner, depth, inner)
        depth += opens
        if end in ("", "\n") and (depth or needs_semicolon):
            raise WqtheoryError(
                f"the tree from line {start} is incomplete: "
                + ("unclosed parentheses; is the file cut off?" if depth else "it has no ';'")
            )
        if end == ";" and depth:
            raise WqtheoryError("unbalanced parentheses: a '(' is not closed")
        if end in (",", ")") and not depth:
            raise WqtheoryError(f"unbalanced parentheses: {end!r} follows the end of the tree")
        if "#" in label and HYBRID.search(label) and not (inner and label[1:].isdigit()):
            raise WqtheoryError(f"{_NETWORK}: {label[:40]!r} marks a hybrid; quote it if a name")
        name = "" if inner else _leaf_name(label, end)
        if spellings is not None and name and name != label:
            spellings[name] = label
        decimal_commas += bool(after_whole_length and not length and _DIGITS.fullmatch(label))
        after_whole_length = bool(name) and end == "," and length.isdigit()
        ends_tree = end not in (",", ")")
        note = label + comments if inner else ""
        nodes.append(("(" * opens, name, note, length, ";" if ends_tree else end))
        if len(nodes) > MAX_NODES:
            raise over_limit(MAX_NODES, "nodes in a tree")
        if ends_tree:
            if decimal_commas > 1:
                raise WqtheoryError("the lengths seem to have decimal commas; Newick needs points")
            return nodes
        inner = end == ")"
        depth -= inner


def _node_as_written(scanner: Scanner, depth: int, inner: bool) -> tuple[int, str, str, str, str]:
    opens, label, comments = 0, "", ""
    length: str | None = None
    while (token := scanner.token()) not in (",", ")", ";", ""):
        if token == "(":
            if inner or label or length is not None:
                raise WqtheoryError("a '(' follows a node: a ',' or ';' is missing, or a quote")
            if depth + (opens := opens + 1) > MAX_NESTING:
                raise over_limit(MAX_NESTING, "nested parentheses")
        elif token[0] == "[":
            comments += token if len(comments) < MAX_NAME else ""
        elif token == ":":
            if length is not None:
                raise WqtheoryError(f"a node has two ':'; a name lacks quotes, or {_NETWORK}")
            length = ""
        elif token in ("'", '"'):
            raise WqtheoryError(f"a quote ({token}) is not closed on its line")
        elif token == "]":
            raise WqtheoryError("a ']' closes no comment")
        elif "\n" in token and not depth + opens and not scanner.peek(_TREE_GOES_ON):
            token = "\n"
            break
        elif length is not None:
            length = _extended(length, token)
        else:
            label = _extended(label, token)
    return opens, label.strip(), comments, _checked_length(length, token), token


def _extended(text: str, token: str) -> str:
    """Words with blanks between them are one name, unless they stand on two lines."""
    if len(text) > 2 * MAX_NAME + 2:
        raise over_limit(MAX_NAME, "characters in a name")
    if token.isspace():
        return text and (text.rstrip() + "\n" if "\n" in text + token else text + token[:MAX_NAME])
    if text.endswith("\n"):
        raise WqtheoryError(
            f"{token[:40]!r} follows {text.strip()[-40:]!r} on a new line: a ',' is missing, or "
            "an editor has wrapped the line"
        )
    return text + token


def _checked_length(length: str | None, end: str) -> str:
    if length is None:
        return ""
    length = length.strip()
    if NUMBER.fullmatch(length) or _UNKNOWN_LENGTH.fullmatch(length):
        return length
    if not end:
        raise WqtheoryError("the last tree is incomplete; is the file cut off?")
    raise WqtheoryError(f"the length {length[:40]!r} is not a number")


def _leaf_name(label: str, end: str) -> str:
    if not (name := unquoted(label)):
        raise WqtheoryError(f"a leaf has no name before {end!r}")
    return name

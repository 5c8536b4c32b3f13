"""A tree as a file has it, and the value that it stands for."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import repeat
from operator import itemgetter
from typing import Literal, TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.decimals import exact_number, float_number
from wqtheory.formats.text.limits import MAX_TAXA, over_limit, placed
from wqtheory.formats.text.scanner import Scanner
from wqtheory.formats.trees.newick_nodes import Node, read_nodes
from wqtheory.formats.trees.newick_plain import plain_nodes
from wqtheory.formats.trees.support import support_in
from wqtheory.values import Number, Tree
from wqtheory.values.masks import bits_of
from wqtheory.values.tree import AnyTree, tree_from_masks
from wqtheory.values.tree_base import Length

Lengths: TypeAlias = Literal["exact", "float", "ignore"]

_BLANKS = re.compile(r"\s++")
_COMMENT_START = re.compile(r"\[")
WEIGHT = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++|/[0-9]++)?"
_MARKED_WEIGHT = re.compile(r"\[&(?:W\s|W=|weight=)[^\]]{0,40}\]?", re.IGNORECASE)
_BRACKETED_WEIGHT = re.compile(rf"\[\s*+{WEIGHT}\s*+\]")


@frozen(eq=False)
class WrittenTree:
    nodes: list[Node]
    source: str | None
    line: int
    comments: str  # those before the tree
    spellings: Mapping[str, str]  # the labels of the names that stand in quotes
    number: str = ""  # one that stands before the tree
    undeclared: tuple[tuple[str, str], ...] = ()  # names, each with the NEXUS command that lacks it

    @property
    def place(self) -> str:
        return f"{self.source}, line {self.line}"

    @property
    def marked_unrooted(self) -> bool:
        return "[&U]" in self.comments.upper()

    def weight(self) -> str:
        """What may be the tree's weight, as written; or "".

        NEXUS has `[&W 0.3]` before a tree, `ms` has `[990]`, and `uniq -c` a bare number. PHYLIP
        has `[0.3]` after the tree, which is a support if inner nodes have such numbers too.
        """
        last = self.nodes[-1][2]
        if not (self.comments or last):
            return self.number
        found = _MARKED_WEIGHT.search(self.comments + last)
        found = found or _BRACKETED_WEIGHT.search(self.comments)
        if not found and "[" in last:
            supported = any(_BRACKETED_WEIGHT.search(node[2]) for node in self.nodes[:-1])
            found = None if supported else _BRACKETED_WEIGHT.search(last)
        return found.group() if found else self.number

    def supports(self, field: int | None = None) -> list[float]:
        found = (support_in(note, field) for _, _, note, _, _ in self.nodes[:-1] if note)
        return [support for support in found if support is not None]

    def children_of_root(self) -> int:
        """At the first node from the top that has more than one; or 1."""
        depth, commas = 0, Counter[int]()
        for opens, _, _, _, end in self.nodes:
            depth += len(opens)
            commas[depth] += end == ","
            depth -= end == ")"
        return 1 + next((commas[level] for level in sorted(commas) if commas[level]), 0)

    def tree(
        self,
        kind: type[AnyTree],
        lengths: Lengths,
        min_support: float | None = None,
        field: int | None = None,
    ) -> AnyTree:
        """The value, without the internal edges whose support is below `min_support`."""
        length_of = _length_reader(lengths)
        edges: Iterable[tuple[int, Length]]
        try:
            bit = _bits(self.nodes)
            inner = _inner_masks(self.nodes, bit)
            if length_of:
                edges = _measured(self.nodes, bit, inner, length_of)
            else:
                edges = zip(inner, repeat(None))
        except WqtheoryError as error:
            raise placed(error, self.source, self.line) from None
        if min_support is not None:
            weak = _weak(self.nodes, inner, min_support, field, len(bit), unrooted=kind is Tree)
            edges = [edge for edge in edges if edge[0] not in weak]
        return tree_from_masks(kind, tuple(bit), edges)


def comments_ahead(scanner: Scanner) -> str:
    """Pass over blanks and comments, and give the last of the comments."""
    comments = ""
    while True:
        if scanner.peek(_COMMENT_START):
            comments = comments[-1000:] + scanner.token()
        elif not scanner.take(_BLANKS):
            return comments


def written_tree(
    scanner: Scanner, source: str | None, comments: str, *, needs_semicolon: bool = False
) -> WrittenTree:
    """The tree that starts here, after these comments."""
    line, text = scanner.line, scanner.ahead_through(";")
    spellings: dict[str, str] = {}
    if nodes := plain_nodes(text):
        scanner.skip(text)
    else:
        nodes = read_nodes(scanner, needs_semicolon=needs_semicolon, spellings=spellings)
    return WrittenTree(nodes, source, line, comments, spellings)


def _length_reader(lengths: Lengths) -> Callable[[str], Number] | None:
    if lengths not in ("exact", "float", "ignore"):
        raise WqtheoryError(f"lengths must be 'exact', 'float' or 'ignore', not {lengths!r}")
    return None if lengths == "ignore" else exact_number if lengths == "exact" else float_number


def _bits(nodes: list[Node]) -> dict[str, int]:
    """The taxa in sorted order, each with its bit."""
    names = sorted(filter(None, map(itemgetter(1), nodes)))
    if len(names) > MAX_TAXA:
        raise over_limit(MAX_TAXA, "taxa in a tree")
    bit = bits_of(names)
    if len(bit) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise WqtheoryError(
            f"the taxon {repeated!r} appears more than once; multi-copy genes are not supported"
        )
    return bit


def _inner_masks(nodes: list[Node], bit: dict[str, int]) -> list[int]:
    """For each inner node in turn, the taxa below it."""
    masks: list[int] = []
    outer: list[int] = []
    current = 0
    for opens, name, _, _, _ in nodes:
        if not name:
            masks.append(current)
            current |= outer.pop()
        elif opens:
            for _ in opens:
                outer.append(current)
                current = 0
            current = bit[name]
        else:
            current |= bit[name]
    return masks


def _weak(
    nodes: list[Node],
    inner: list[int],
    least: float,
    field: int | None,
    size: int,
    *,
    unrooted: bool,
) -> set[int]:
    supports = (support_in(note, field) for _, name, note, _, _ in nodes if not name)
    weak = {m for m, x in zip(inner, supports, strict=True) if x is not None and x < least}
    if unrooted:  # the two edges at a root are one, and often only one of them has the label
        weak |= {mask ^ ((1 << size) - 1) for mask in weak}
    pendant = (1, size - 1) if unrooted else (1,)
    return {mask for mask in weak if mask.bit_count() not in pendant}


def _measured(
    nodes: list[Node], bit: dict[str, int], inner: list[int], length_of: Callable[[str], Number]
) -> list[tuple[int, Length]]:
    masks = iter(inner)
    return [
        (bit[name] if name else next(masks), length_of(length) if length else None)
        for _, name, _, length, _ in nodes
    ]

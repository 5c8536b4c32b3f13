"""Lengths as symbols. The theorems are linear, so sums like 2 + 8 l2 are all the algebra needed."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, cast

from attrs import frozen

from wqtheory.formats.trees.objects import TreeLike, as_either_tree
from wqtheory.values import Number, RootedTree, Tree
from wqtheory.values.display.layout import branches
from wqtheory.values.numbers import is_symbolic, number_text
from wqtheory.values.tree import tree_from_masks
from wqtheory.values.tree_base import masked_edges

_CONSTANT = ""  # the name under which a form keeps its constant term


@frozen(repr=False)
class LinearForm:
    """A constant plus multiples of symbols. One that is left with no symbol becomes a number.

    >>> 2 + 3 * (symbol("x") + symbol("y")) - symbol("x")
    2 + 2 x + 3 y
    """

    terms: frozenset[tuple[str, Number]]

    @property
    def free_symbols(self) -> frozenset[str]:
        return frozenset(name for name, _ in self.terms if name != _CONSTANT)

    def __add__(self, other: "Number | LinearForm") -> Number:
        if isinstance(other, LinearForm):
            return _collected([*self.terms, *other.terms])
        if isinstance(other, int | Fraction | float):
            return _collected([*self.terms, (_CONSTANT, other)])
        return NotImplemented

    def __mul__(self, factor: Number) -> Number:
        if isinstance(factor, int | Fraction | float):
            return _collected((name, factor * x) for name, x in self.terms)
        return NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Number:
        return self * -1

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __truediv__(self, divisor: int) -> Number:
        return self * Fraction(1, divisor)

    def _sympy_(self) -> object:
        """SymPy calls this when a form meets one of its own expressions."""
        import sympy

        return sympy.Add(*(x * sympy.Symbol(name) if name else x for name, x in self.terms))

    def __repr__(self) -> str:
        return _sum_text(self.terms)


def symbol(name: str) -> Number:
    return _collected([(name, 1)])


def coefficients(value: Number) -> dict[str, Number]:
    """The coefficient of each symbol in a `LinearForm` or a number; the constant is under ""."""
    form: object = value
    return dict(sorted(form.terms)) if isinstance(form, LinearForm) else {_CONSTANT: value}


def with_symbols(tree: TreeLike) -> Tree | RootedTree:
    """The tree with the symbol l1, l2, ... on each internal edge that has no length.

    The edges are numbered as their brackets open in the text that `to_newick` gives.

    >>> with_symbols("((a,b),c,(d,e));")
    <Tree (a,b,(c,(d,e):l2):l1);>
    """
    tree = as_either_tree(tree)
    edges = dict(masked_edges(tree))
    drawn = branches(tree.taxa, edges, rooted=isinstance(tree, RootedTree))
    for number, branch in enumerate((b for b in drawn if b.name is None), start=1):
        if branch.length is None:
            edges[branch.mask] = symbol(f"l{number}")
    if isinstance(tree, RootedTree):
        return tree_from_masks(RootedTree, tree.taxa, edges.items())
    return tree_from_masks(Tree, tree.taxa, edges.items())


def default_height(tree: RootedTree, height: Number | None) -> Number | None:
    """The caller's height. Failing that, a tree with symbols gets the paper's symbol for it, M."""
    has_symbols = any(map(is_symbolic, tree.internal_lengths.values()))
    return symbol("M") if height is None and has_symbols else height


def expression_text(value: Number) -> str:
    """A number, a `LinearForm` or a SymPy expression, all in one notation."""
    if hasattr(value, "as_coefficients_dict"):
        expression: Any = value  # Any: SymPy has no annotations
        terms = expression.expand().as_coefficients_dict().items()
        return _sum_text(
            (
                _CONSTANT if part == 1 else str(part),
                Fraction(x.p, x.q) if x.is_Rational else float(x),
            )
            for part, x in terms
        )
    return number_text(value, exact=True)


def _collected(terms: Iterable[tuple[str, Number]]) -> Number:
    sums: dict[str, Number] = {}
    for name, x in terms:
        sums[name] = sums.get(name, 0) + x
    form = LinearForm(frozenset(term for term in sums.items() if term[1] != 0))
    return cast(Number, form) if form.free_symbols else sums.get(_CONSTANT, 0)


def _sum_text(terms: Iterable[tuple[str, Number]]) -> str:
    parts = []
    for name, x in sorted(terms, key=lambda term: (len(term[0]), term[0])):  # l2 before l10
        size = "" if name and abs(x) == 1 else number_text(cast(Number, abs(x)), exact=True)
        parts.append(("- " if x < 0 else "+ ") + f"{size} {name}".strip())
    text = " ".join(parts) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"

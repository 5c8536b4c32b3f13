"""Reads a student's answer, in whichever form it was written."""

import re
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from inspect import signature
from math import isfinite
from numbers import Complex, Real

import numpy as np

import wqtheory as wq


class NotRight(Exception):
    """Its text is what the student is told."""


class NotYet(Exception):
    """The dots of the exercise are still there."""


def given(answer):
    if answer is ...:
        raise NotYet
    if answer is None:
        raise NotRight("I got None. If this is a function, does it end with `return`?")
    return answer


def as_number(answer):
    """From a number of Python, NumPy or SymPy, from text such as "1/2", or from a list of one."""
    if isinstance(given(answer), np.ndarray):
        answer = answer.tolist()
    if isinstance(answer, list | tuple) and len(answer) == 1:  # as `sympy.solve` gives
        return as_number(answer[0])
    is_complex = isinstance(answer, Complex) and not isinstance(answer, Real)
    if not (is_complex or isinstance(answer, bool | np.bool_)):
        try:
            number = float(Fraction(answer) if isinstance(answer, str) else answer)
        except (TypeError, ValueError, ArithmeticError):
            pass
        else:
            if isfinite(number):
                return number
    raise NotRight(f"I expected one finite number, and got {answer!r}.")


def as_numbers(answer, size):
    """From a list, a tuple, an array, a row or column of a matrix, or text such as "1, 2"."""
    if isinstance(given(answer), Set | Mapping):
        raise NotRight("The order matters here, so please give a list.")
    if isinstance(answer, str):
        answer = re.findall(r"[^\s,;\[\]()]+", answer)
    if hasattr(answer, "tolist"):
        answer = np.ravel(np.array(answer.tolist(), object)).tolist()
    items = [given(item) for item in answer] if isinstance(answer, Iterable) else [answer]
    if len(items) != size:
        raise NotRight(f"I expected {size} numbers, and got {len(items)}.")
    return [as_number(item) for item in items]


def as_letters(answer):
    """From text such as "P, Q", "P and Q" or "pq", or from any collection of letters."""
    if isinstance(given(answer), str):
        return set(re.findall(r"\w", re.sub(r"\band\b", "", answer).upper()))
    if not isinstance(answer, Iterable):
        raise NotRight(f"I expected the letters of some edges, and got {answer!r}.")
    return {letter for item in answer for letter in as_letters(item)}


def as_quartet(answer):
    """From a Quartet, Split or Tree, from two pairs, or from "ab|cd", "a,b|c,d" or Newick."""
    if isinstance(given(answer), wq.Quartet):
        return answer
    try:
        if isinstance(answer, str) and "|" not in answer:
            answer = wq.parse_tree(answer.strip().removesuffix(";") + ";")
        if isinstance(answer, wq.RootedTree):
            answer = answer.unroot()
        if isinstance(answer, wq.Tree):
            (answer,) = (split for split in answer.edges if not split.is_trivial)
        if isinstance(answer, wq.Split):
            answer = answer.sides
        pairs = answer.split("|") if isinstance(answer, str) else answer
        (a, b), (c, d) = (re.findall(r"\w", "".join(pair).lower()) for pair in pairs)
        return wq.Quartet(a, b, c, d)
    except (TypeError, ValueError):
        raise NotRight('I expected two pairs of taxa, written like "w,x|y,z".') from None


def as_function(answer, names):
    """From a function of these arguments, or from a SymPy expression in symbols so named."""
    wanted = f"a function of {' and '.join(names)}"
    if hasattr(given(answer), "free_symbols") and not hasattr(answer, "variables"):
        symbols = answer.free_symbols
        if not {symbol.name for symbol in symbols} <= set(names):
            raise NotRight(f"I expected {wanted}, with no other symbols.")
        return lambda *values: answer.subs({s: values[names.index(s.name)] for s in symbols})
    if not callable(answer):
        raise NotRight(f"I expected {wanted}. Give me its name, with no brackets after it.")
    try:
        signature(answer).bind(*names)
    except TypeError:
        raise NotRight(f"I expected {wanted}, but yours takes other arguments.") from None
    except ValueError:  # some built-in functions do not tell their arguments
        pass
    return answer

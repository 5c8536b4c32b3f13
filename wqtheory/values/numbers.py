"""Arithmetic that keeps exact numbers exact, floats floats, and symbols symbols."""

import math
from collections.abc import Iterable
from fractions import Fraction
from importlib import import_module
from numbers import Integral, Rational, Real
from typing import TypeAlias, cast

import numpy as np

from wqtheory.errors import WqtheoryError

# A SymPy expression passes for a Number at run time, wherever nothing has to be compared.
Number: TypeAlias = int | Fraction | float


def is_symbolic(value: object) -> bool:
    return hasattr(value, "free_symbols")


def checked_number(value: object, what: str) -> Number:
    """`value` as a plain finite number or a symbol. NumPy scalars lose their fixed width."""
    if type(value) is int or type(value) is Fraction:
        return value
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if getattr(value, "free_symbols", None) or getattr(value, "is_real", False):
        return cast(Number, value)
    raise WqtheoryError(f"{what} must be a finite number, not {value!r}")


def total(values: Iterable[Number]) -> Number:
    """The sum. Floats are rounded once, at the end, so their order cannot matter."""
    terms = list(values)
    kinds = set(map(type, terms))
    if float in kinds and kinds <= {int, Fraction, float}:
        try:
            return math.fsum(terms)
        except OverflowError:
            raise WqtheoryError("a sum is too large for a float") from None
    return sum(terms)


def quotient(value: Number, divisor: int) -> Number:
    """`value / divisor`, without the float that Python makes of two ints."""
    return Fraction(value, divisor) if isinstance(value, int) else value / divisor


def logarithm(value: Fraction) -> float:
    """The natural logarithm, to full precision near 1 too.

    It is NumPy's, whose last bit can differ from `math`'s, so that the fast twins agree exactly.
    """
    return float(np.log1p(float(value - 1)))


def largest(values: Iterable[Number]) -> Number:
    """The maximum; of symbols, SymPy's unevaluated `Max`."""
    terms = set(values)
    if any(map(is_symbolic, terms)):
        return cast(Number, import_module("sympy").Max(*terms))
    return max(terms)


def surely_less(left: Number, right: Number, *, or_equal: bool = False) -> bool:
    """Whether `left < right` is known to hold. Between symbols it usually is not."""
    try:
        return bool(left <= right if or_equal else left < right)
    except TypeError:
        return False


def require_copy(copy: bool | None) -> None:
    """For NumPy's `__array__`: a value cannot change, so it shares no memory with an array."""
    if copy is False:
        raise WqtheoryError("an array can only be a copy of this value")


def number_text(value: Number, *, exact: bool = False) -> str:
    """A decimal that reads back as `value`; failing that the nearest float, or `p/q` if `exact`."""
    if not isinstance(value, Fraction):
        return str(value)
    places = next(
        (p for p in range(value.denominator.bit_length()) if 10**p % value.denominator == 0), None
    )
    if places is None:
        return str(value) if exact else repr(float(value))
    whole, part = divmod(abs(value.numerator) * 10**places // value.denominator, 10**places)
    return f"{'-' if value < 0 else ''}{whole}" + (f".{part:0{places}d}" if places else "")

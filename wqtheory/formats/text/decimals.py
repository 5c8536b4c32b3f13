"""Numbers in text."""

import re
from fractions import Fraction

from wqtheory.errors import LimitError, WqtheoryError
from wqtheory.formats.text.limits import MAX_DIGITS, MAX_EXPONENT, MAX_MAGNITUDE

DECIMAL = r"[+-]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
NUMBER = re.compile(rf"{DECIMAL}|[+-]?[0-9]++/0*+[1-9][0-9]*+")
PERHAPS_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")

_ORDINARY = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{0,60})?(?:[eE][+-]?[0-9]{1,2})?")


def exact_number(text: str) -> Fraction:
    """A decimal, or a fraction like 1/3, with no rounding."""
    if not NUMBER.fullmatch(text):
        raise WqtheoryError(f"{text[:40]!r} is not a number")
    _, _, exponent = text.lower().partition("e")
    if len(text) <= MAX_DIGITS and abs(int(exponent or 0)) <= MAX_EXPONENT:
        number = Fraction(text)
        if abs(number) <= MAX_MAGNITUDE:
            return number
    raise LimitError(
        f"the number {text[:40]} is out of range: the limits are {MAX_DIGITS:,} characters, an "
        f"exponent of ±{MAX_EXPONENT} and a size of {MAX_MAGNITUDE:.0e}"
    )


def float_number(text: str) -> float:
    """The float nearest to `exact_number`."""
    return float(text if _ORDINARY.fullmatch(text) else exact_number(text))


def with_decimal_point(text: str) -> str:
    """`0,5` as `0.5`, for places where a comma separates nothing."""
    if "," not in text:
        return text
    if PERHAPS_THOUSANDS.fullmatch(text):
        raise ambiguous_number(text)
    pointed = text.replace(",", ".")
    return pointed if NUMBER.fullmatch(pointed) else text


def ambiguous_number(text: str) -> WqtheoryError:
    whole, part = text[:-4], text[-3:]
    return WqtheoryError(f"{text!r} is ambiguous; write {whole}{part} or {whole}.{part}0")

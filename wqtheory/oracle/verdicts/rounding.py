"""What rounding may excuse in a stage that has one right answer.

A result may be off by the tolerance, and by `ROUNDING` of the largest number that goes into it.
Beside a huge number that would excuse anything. So an error that passes only as rounding, and yet
shows in the first three digits, leaves the verdict undecided.
"""

from collections.abc import Sequence
from fractions import Fraction
from statistics import median

from wqtheory.errors import LimitError
from wqtheory.formats.text.limits import MAX_MAGNITUDE
from wqtheory.oracle.verdict import ROUNDING, Verdict
from wqtheory.values import Number

PLAIN_TO_SEE = 1e-3  # of the right value, and of 1 besides


def hidden_by_rounding(difference: str) -> Verdict:
    return Verdict(
        "undecided",
        f"{difference}, but beside numbers as large as the others rounding could explain that; "
        "try an input with smaller numbers",
    )


def chosen_height(
    lowest: Number, lifts: Sequence[Fraction], tolerance: float, *, positive: bool
) -> tuple[Fraction, bool]:
    """The height that a candidate chose, and whether its numbers plainly disagree about it.

    `lowest` is the default height, and each of `lifts` is how far one of the candidate's numbers
    puts the height above that. They are exact, since a float would lose them in a great height.
    `positive` says that the candidate's numbers are all above 0, as those of a legal height are.
    """
    default, spread = Fraction(lowest), (max(lifts) - min(lifts)) / 2
    height = default + min(lifts) + spread
    if spread - Fraction(tolerance) > Fraction(ROUNDING) * abs(height):
        height = default + median(lifts)  # no height fits, and this one blames the fewest
    if positive:  # the default is 1 above the bound that a height must exceed
        height = max(height, default * (1 + Fraction(ROUNDING) / 100) - 1)
    return height, spread > tolerance + PLAIN_TO_SEE * (1 + lowest)


def require_readable(candidate: object, largest: float) -> None:
    """Our readers refuse text with numbers this large, which is no fault of the candidate."""
    if isinstance(candidate, str) and largest > MAX_MAGNITUDE:
        raise LimitError(
            f"the right result has numbers over {MAX_MAGNITUDE:.0e}, too large for text"
        )

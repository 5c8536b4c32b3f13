"""What the oracle answers."""

from numbers import Real
from sys import float_info
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.values import Quartet, RootedTree, Split, Tree, Triple

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    # Any: a bare `Verdict` must fit the verdicts of every stage, inside a `list` too.
    Output = TypeVar("Output", covariant=True, default=Any)
else:
    from typing import TypeVar  # which takes no default before Python 3.13

    Output = TypeVar("Output", covariant=True)

Status: TypeAlias = Literal["accepted", "rejected", "undecided"]

TOLERANCE = 1e-6
# What rounding may do to a float64 computation, relative to the largest number that goes into it.
ROUNDING = 1e-11


@frozen
class RunStep:
    """One use of the distance method within a legal run.

    - `ties`: the quartet or triple taken in each tie of counts.
    - `joins`: the pairs of groups that NJ or UPGMA joined, in order. A local search has none.
    - `tree`: what this step gave, before its edges of length 0 are contracted.
    - `split`: where the recursion divided that tree, if it did.
    """

    ties: tuple[Quartet | Triple, ...]
    joins: tuple[tuple[frozenset[str], frozenset[str]], ...]
    tree: Tree | RootedTree
    split: Split | None = None


@frozen
class LegalRun(Generic[Output]):
    """An output that the paper's algorithm can give, and the choices that lead to it."""

    output: Output
    steps: tuple[RunStep, ...] = ()


@frozen
class Verdict(Generic[Output]):
    """Could the paper's algorithm have produced the candidate? True only if accepted.

    - `"accepted"`: `run` is a legal run whose output is within the tolerance of the candidate.
    - `"rejected"`: there is no such run. `slip` names the known mistake it looks like, if any.
    - `"undecided"`: neither was shown. `reason` says what was.

    The type in brackets, as in `Verdict[Tree]`, is that of `run.output`. It may be left out.
    """

    status: Status
    reason: str
    slip: str | None = None
    run: LegalRun[Output] | None = None

    def __bool__(self) -> bool:
        return self.status == "accepted"

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}" + (
            f"; it looks like {self.slip}" if self.slip else ""
        )

    def __repr__(self) -> str:
        return f"<Verdict {self}>"


def require_tolerance(tolerance: float) -> None:
    if not (isinstance(tolerance, Real) and 0 <= tolerance <= float_info.max):
        raise WqtheoryError(f"the tolerance must be a number, 0 or more, not {tolerance!r}")

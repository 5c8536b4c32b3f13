"""The choices that the paper leaves open and on which programs differ."""

from typing import Literal, TypeAlias

from attrs import frozen

from wqtheory.errors import WqtheoryError


@frozen(kw_only=True)
class Conventions:
    """The defaults are the `"paper"` conventions. `docs/conventions.md` has the whole list.

    - `unanimous`: counts (n, 0, 0) stand for n - 1/2 out of n (`"half"`, Remark 5.5), for n out of
      n + 1 (`"plus_one"`), or are an error (`"refuse"`).
    - `unresolved`: a gene tree that leaves a quartet unresolved gives a third to each resolution
      (`"thirds"`), or is left out for that quartet (`"omit"`).
    - `contract_zero_edges`: an edge of length 0 on a gene tree is no edge.
    - `stop_at_threshold`: the recursion also stops when the longest edge is exactly L.
    """

    unanimous: Literal["half", "plus_one", "refuse"] = "half"
    unresolved: Literal["thirds", "omit"] = "thirds"
    contract_zero_edges: bool = False
    stop_at_threshold: bool = False

    def __attrs_post_init__(self) -> None:
        for name, allowed in [
            ("unanimous", ("half", "plus_one", "refuse")),
            ("unresolved", ("thirds", "omit")),
            ("contract_zero_edges", (False, True)),
            ("stop_at_threshold", (False, True)),
        ]:
            if getattr(self, name) not in allowed:
                raise WqtheoryError(f"{name} must be one of {allowed}, not {getattr(self, name)!r}")


ConventionsLike: TypeAlias = Conventions | Literal["paper", "mscquartets"]


def as_conventions(conventions: Conventions | str) -> Conventions:
    if isinstance(conventions, Conventions):
        return conventions
    if conventions == "paper":
        return Conventions()
    if conventions == "mscquartets":
        return Conventions(unanimous="plus_one", contract_zero_edges=True, stop_at_threshold=True)
    raise WqtheoryError(
        f"conventions must be 'paper', 'mscquartets' or a Conventions, not {conventions!r}"
    )

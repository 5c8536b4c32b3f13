"""The errors and the warning that wqtheory raises."""

import warnings
from pathlib import Path
from sys import _getframe


class WqtheoryError(ValueError):
    """Bad input. Every error that wqtheory raises on purpose is one of these."""


class FormatError(WqtheoryError):
    """Text that cannot be read. The message starts with the place, as far as it is known."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.source, f"line {self.line}" if self.line else None]))
        return f"{place}: {self.cause}" if place else self.cause


class LimitError(WqtheoryError):
    """Input that is valid, but larger than a stated limit."""


class WqtheoryWarning(UserWarning):
    """The result is defined, but may not mean what the caller expects."""


def type_name(value: object) -> str:
    """For a message. Another library's class has its module, since many are called `Tree`."""
    kind = type(value)
    is_familiar = kind.__module__.partition(".")[0] in ("builtins", "wqtheory")
    return kind.__name__ if is_familiar else f"{kind.__module__}.{kind.__name__}"


def warn(message: str) -> None:
    """Issue a `WqtheoryWarning` that points at the caller's code, not at ours."""
    package, frame, level = Path(__file__).parent, _getframe(), 1
    while frame.f_back and package in Path(frame.f_code.co_filename).parents:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, WqtheoryWarning, stacklevel=level)

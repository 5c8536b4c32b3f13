"""How large an input may be. `docs/formats.md` states each limit."""

from wqtheory.errors import FormatError, LimitError, WqtheoryError

MAX_TAXA = 25_000  # of one tree, whose edges take a bit for each taxon
MAX_NESTING = 50_000
MAX_NODES = 100_000
MAX_NAME = 10_000
MAX_MATRIX_TAXA = 2_000
MAX_UNPACKED = 1 << 30
MAX_PACKING, MAX_PACKING_FROM = 200, 1 << 27  # the ratio, which counts from this size on
MAX_LINE = 1 << 24  # but for Newick and NEXUS, which are not read by the line
MAX_WHOLE_TEXT = 1 << 28
MAX_DIGITS = 2_000  # room for the exact decimal of any float
MAX_EXPONENT = 400
MAX_MAGNITUDE = 10**300


class _PlacedLimitError(LimitError):
    pass


def over_limit(limit: int, what: str) -> LimitError:
    return LimitError(f"over the limit of {limit:,} {what}")


def require_memory(needed: int, max_memory: int, what: str) -> None:
    if needed > max_memory:
        raise LimitError(
            f"{what} would need about {needed / 2**30:,.1f} GiB, over the limit of "
            f"{max_memory / 2**30:.3g} GiB; use fewer taxa, or raise the limit with --max-memory "
            "(max_memory= in Python)"
        )


def placed(error: WqtheoryError, source: str | None, line: int | None = None) -> WqtheoryError:
    """The error with its place in front, unless it has one already."""
    if isinstance(error, _PlacedLimitError):
        return error
    if isinstance(error, FormatError):
        return error if error.source else FormatError(error.cause, source, error.line or line)
    located = FormatError(str(error), source, line)
    return _PlacedLimitError(str(located)) if isinstance(error, LimitError) else located

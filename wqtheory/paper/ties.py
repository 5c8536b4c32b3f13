"""Random choices that depend on the seed and on what is being chosen, and on nothing else."""

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from numbers import Integral
from typing import TypeVar

from wqtheory.errors import WqtheoryError

Option = TypeVar("Option")


def draw(seed: int, subject: Iterable[str]) -> int:
    """64 uniform bits, independent from one seed or subject to the next."""
    message = "\0".join([str(seed), *subject]).encode(errors="surrogatepass")
    return int.from_bytes(blake2b(message, digest_size=8).digest())


def choose(options: Sequence[Option], seed: int, subject: Iterable[str]) -> Option:
    return options[draw(seed, subject) % len(options)] if len(options) > 1 else options[0]


def require_seed(seed: object) -> None:
    if not isinstance(seed, Integral):
        raise WqtheoryError(f"the seed must be a whole number, not {seed!r}")

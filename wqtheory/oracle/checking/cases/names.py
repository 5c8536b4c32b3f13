"""Names of taxa: lower-case letters for the protocol, and a pipeline's for an ordinary command."""

from collections.abc import Iterator
from itertools import count, cycle, islice, product
from string import ascii_lowercase

from wqtheory.oracle.checking.cases.dice import Dice

_GENERA = ("Homo", "Pan", "Mus", "Gallus", "Arabidopsis", "Saccharomyces", "Drosophila")
_EPITHETS = ("sapiens", "sapiens_neanderthalensis", "musculus", "musculus_domesticus", "sp.")


def letters(number: int) -> list[str]:
    """a to z, and then words of two letters, in sorted order."""
    return sorted(islice(_words(ascii_lowercase), number))


def taxon_names(dice: Dice, number: int, *, longest: int, pipeline: bool) -> list[str]:
    """In random order. Many are prefixes or anagrams of others.

    Long ones differ only at the end, in the middle or at the start.
    `longest` is roughly how many characters a name may have.
    """
    if not pipeline:
        names = list(islice(_words("bcd"), number))
    elif longest < 20:
        names = [f"t{i}" for i in (1, 10, 2, 100, 11, *range(3, 10), *range(12, 100))][:number]
        names += [f"t{i}" for i in range(101, 101 + number - len(names))]
    else:
        kinds = [f"{genus}_{epithet}" for genus in _GENERA for epithet in _EPITHETS]
        names = [*kinds, *(f"{dice.pick(kinds)}_GCF-{i:06}.1" for i in range(number))][:number]
    if longest > (50 if pipeline else 10):
        filler = "".join(dice.pick(ascii_lowercase) for _ in range(longest - 5))
        cuts = cycle([len(filler), len(filler) // 2, 0])
        names = [filler[:cut] + name + filler[cut:] for name, cut in zip(names, cuts, strict=False)]
        # The filler could make two names one only by a wild chance, but a case must be valid.
        names = names if len(set(names)) == number else letters(number)
    return dice.shuffled(names)


def _words(alphabet: str) -> Iterator[str]:
    return ("".join(word) for length in count(1) for word in product(alphabet, repeat=length))

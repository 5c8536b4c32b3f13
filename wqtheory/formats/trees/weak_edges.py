"""Contracting the edges of low support. A threshold on the wrong scale does not pass unseen."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import inf, isfinite

from wqtheory.errors import WqtheoryError, warn
from wqtheory.formats.trees.written import Lengths, WrittenTree
from wqtheory.values.tree import AnyTree

_SCALES = {1: "0 to 1", 100: "0 to 100", inf: "over 100"}


def supported_trees(
    written: Iterable[WrittenTree],
    kind: type[AnyTree],
    lengths: Lengths,
    min_support: float | None,
    field: int | None = None,
    *,
    by_gene: bool = False,
) -> Iterator[AnyTree]:
    """The trees without their weak edges.

    Files are compared by their scales of support, and with `by_gene` so are the trees.
    """
    if field is not None and not (isinstance(field, int) and field > 0):
        raise WqtheoryError(f"the fields of a support are counted from 1, so none is {field!r}")
    if min_support is not None:
        written = _noting_scale(written, min_support, field, by_gene)
    elif field is not None:
        raise WqtheoryError("a field of the support is chosen, but no least support is given")
    return (gene.tree(kind, lengths, min_support, field) for gene in written)


def _noting_scale(
    written: Iterable[WrittenTree], least: float, field: int | None, by_gene: bool
) -> Iterator[WrittenTree]:
    if not (isinstance(least, int | float) and isfinite(least)):
        raise WqtheoryError(f"the least support must be a number, not {least!r}")
    highest: dict[str | None, float] = {}  # by file
    genes, places = Counter[float](), dict[float, str]()  # by scale
    total, without_field = 0, 0
    for gene in written:
        top = max(gene.supports(field), default=-inf)
        highest[gene.source] = max(highest.get(gene.source, -inf), top)
        if top > 0:
            genes[scale := next(x for x in _SCALES if top <= x)] += 1
            places.setdefault(scale, gene.place)
        total += 1
        without_field += bool(field and top == -inf and gene.supports())
        yield gene
    best = max(highest.values(), default=inf)
    _require_reachable(least, best, field)
    odd = [source for source, top in highest.items() if top <= 1 < best]
    files = f"{len(odd):,} of the {len(highest):,} files have none, or none above 1"
    if by_gene and len(genes) > 1:
        warn(_mixed_scales(genes, places, total, least) + f"; {files}" * bool(odd))
    elif 0 < least < 1 < best:
        warn(f"the least support is {least:g}, but the supports go up to {best:g}")
    elif odd:
        warn(f"the supports go up to {best:g}, but {files} ({odd[0]} is one)")
    if without_field:
        warn(
            f"{without_field:,} of the {total:,} gene trees have supports but none in field "
            f"{field}, so all their edges stay"
        )


def _require_reachable(least: float, best: float, field: int | None) -> None:
    if best == -inf:
        where = f" in field {field}" if field else ""
        raise WqtheoryError(
            f"a least support is given, but the gene trees have no support values{where}"
        )
    if best < least:
        raise WqtheoryError(
            f"no edge has a support of {least:g}: the highest is {best:g}; give the least "
            "support on the scale of the file"
        )


def _mixed_scales(
    genes: Mapping[float, int], places: Mapping[float, str], total: int, least: float
) -> str:
    small, *larger = sorted(genes)
    others = " and ".join(f"{genes[scale]:,} on a scale of {_SCALES[scale]}" for scale in larger)
    effect = "turns the former into stars" if least > small else "suits only one of them"
    return (
        f"{genes[small]:,} of the {total:,} gene trees have their supports on a scale of "
        f"{_SCALES[small]} ({places[small]} is one), and {others}; a least support of {least:g} "
        f"{effect}, so put them all on one scale"
    )

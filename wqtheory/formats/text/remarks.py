"""Warnings about files. However many files have the same flaw, it is told in one line."""

from attrs import Factory, define

from wqtheory.errors import warn


@define
class Remarks:
    """Gathers the warnings of one run, until `tell` gives them."""

    _first: dict[str, tuple[str, dict[str, object]]] = Factory(dict)
    _totals: dict[str, tuple[int, int]] = Factory(dict)

    def add(self, template: str, source: str, count: int, details: dict[str, object]) -> None:
        self._first.setdefault(template, (source, details))
        files, total = self._totals.get(template, (0, 0))
        self._totals[template] = files + 1, total + count

    def tell(self) -> None:
        for template, (source, details) in self._first.items():
            files, total = self._totals[template]
            others = f" (so also in {files - 1:,} more {'file' if files == 2 else 'files'})"
            warn(template.format(source=source, count=total, **details) + others * (files > 1))
        self._first.clear()
        self._totals.clear()


def remark(
    remarks: Remarks | None, template: str, source: str | None, count: int = 1, **details: object
) -> None:
    """Warn of one file: later if there are `remarks` to join, and otherwise now.

    In the template, `{count}` is summed over the files. `{source}` and the details are the first's.
    """
    gathered = remarks or Remarks()
    gathered.add(template, source or "the text", count, details)
    if remarks is None:
        gathered.tell()

"""A progress bar, for long work on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


def shows_progress() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


@contextmanager
def progress_bar(
    doing: str, unit: str, total: float | None = None
) -> Iterator[Callable[[float], object]]:
    """Gives the function to call with each amount done. Work of under a second shows nothing."""
    if not shows_progress():
        yield lambda _: None
        return
    from tqdm import tqdm

    amount = "{n:,.0f}/{total:,.0f}" if total else "{n:,.0f}"
    shape = "{percentage:3.0f}%|{bar}| " * bool(total) + f"{amount} {unit} " * bool(unit)
    timing = "[{elapsed} so far, {remaining} left]" if total else "[{elapsed}]"
    layout = f"{doing}: {shape}{timing}"
    with tqdm(total=total, bar_format=layout, delay=1, leave=False, smoothing=0.05) as bar:
        yield lambda amount: bar.update(min(amount, total - bar.n) if total else amount)


class LateBar(ExitStack):
    """A bar for work whose amount is known only later. It goes when the work is done."""

    def __init__(self, doing: str) -> None:
        super().__init__()
        self.doing, self.total, self.left = doing, 0.0, 0.0
        self.advance: Callable[[float], object] | None = None

    def expect(self, total: float) -> None:
        """Each pass over this amount gets a bar."""
        self.total = self.left = total
        self.advance = self.enter_context(progress_bar(self.doing, "", total))

    def __call__(self, amount: float) -> None:
        if self.advance is None:
            self.expect(self.total)
        assert self.advance is not None
        self.advance(amount)
        self.left -= amount
        if self.left < self.total / 10**9:
            self.close()
            self.advance = None

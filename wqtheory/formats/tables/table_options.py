"""What the caller says about a file of counts or of frequencies."""

from collections.abc import Collection

from attrs import frozen

from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.remarks import Remarks
from wqtheory.values.conventions import ConventionsLike
from wqtheory.values.memory import MAX_MEMORY


@frozen(kw_only=True)
class TableOptions:
    conventions: ConventionsLike = "paper"
    genes: int | None = None  # behind each row, where the file does not say
    only: Collection[str] | None = None  # sets with any other taxon are passed over
    max_memory: int = MAX_MEMORY
    rescale: bool = False  # make rounded factors add up to 1, so that a row keeps its `ngenes`
    remarks: Remarks | None = None

    def __attrs_post_init__(self) -> None:
        if self.genes is not None and not (
            isinstance(self.genes, int) and 0 < self.genes <= 10**12
        ):
            raise WqtheoryError(f"the number of genes must be from 1 to 10^12, not {self.genes!r}")

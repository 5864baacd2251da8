"""What every tile is asked."""

import sys
from typing import NamedTuple

GREATEST_WHOLE = 2**64 - 1


class Question(NamedTuple):
    k: int
    exclude_self: bool
    max_distance: float | None
    terminal_count: int
    is_whole: bool
    """Whether lengths are `uint64` in all tiles. Otherwise they are `float64` in all."""
    threads: int

    @property
    def width(self) -> int:
        """The entries in a full row. A vertex keeps itself to the end, as others need it."""
        return max(min(self.k + self.exclude_self, self.terminal_count), 1)

    @property
    def greatest(self) -> float:
        """The greatest distance that does not overflow."""
        return GREATEST_WHOLE if self.is_whole else sys.float_info.max

    @property
    def limit(self) -> float:
        """There always is one, since a way that overflows in a tile may lose to a later one."""
        return self.greatest if self.max_distance is None else min(self.max_distance, self.greatest)

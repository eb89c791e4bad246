"""Extra methods for a family whose addresses must be found from a real chip."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from promsmith.kit.family import Family, M, S
from promsmith.source.files import File


@dataclass(frozen=True)
class FoundLayout:
    text: str
    """The layout file."""
    placed: list[str]
    """What this search added, with its evidence."""
    remaining: list[str]
    """What is still unknown, and how to find it out."""


class LayoutFinder(Family[S, M]):
    @abstractmethod
    def find_layout(
        self, dumps: Sequence[File], readings: Sequence[File], earlier: File | None
    ) -> FoundLayout:
        """Find a layout in dumps of one chip, the oldest first, or raise `InputError`.

        `readings` contain what was read from the device's display. `earlier` is a layout to extend.
        """

"""One keying of a transmitter."""

from dataclasses import dataclass

from promsmith.reasons import Reason
from promsmith.signals.pocsag import Page
from promsmith.signals.tones import Tones
from promsmith.units import Frequency


@dataclass(frozen=True)
class Transmission:
    frequency: Frequency | None
    """None if the site omits the frequency. Every receiver is then assumed to hear the call."""
    summary: str
    """What is sent, in words."""
    tones: Tones = ()
    page: Page | None = None
    """POCSAG data, which follows the tones."""
    answer_on: Frequency | None = None
    """Where the sender listens for an answer."""

    @property
    def length(self) -> float:
        """Return the length in milliseconds."""
        return sum(tone.length for tone in self.tones) + (self.page.length if self.page else 0)

    def __str__(self) -> str:
        return (
            Reason("on", "{} on {}", self.summary, self.frequency)
            if self.frequency
            else self.summary
        )

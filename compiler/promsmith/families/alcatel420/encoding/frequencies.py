"""Converts antenna frequencies to the synthesiser's words, and back."""

from dataclasses import dataclass

from promsmith.diagnostics import OUT_OF_RANGE, InputError, Rule
from promsmith.families.alcatel420.settings.channels import RadioChannel
from promsmith.families.alcatel420.settings.radio import TALONS, Radio
from promsmith.kit.image.bindings import BoundSection, Slot
from promsmith.memory.codecs import Codec, UndocumentedError
from promsmith.memory.places import Place
from promsmith.sharing import shared
from promsmith.units import Frequency, Spacing

OFF_RASTER = Rule("off-raster", "A frequency is not a multiple of the step.", allowable=False)

CHANNEL_PLAN = Place(0, 1024)
_WORDS = range(1, 10_000)
_ERASED = b"\xff\xff"


@dataclass(frozen=True)
class Synthesiser(Codec):
    """Four BCD digits: (frequency + offset) / step - talon."""

    step: Spacing
    talon: int
    offset: int = 0

    def _frequency(self, word: int) -> Frequency:
        return Frequency((word + self.talon) * self.step - self.offset)

    def encode(self, value: Frequency) -> bytes:
        divisor, rest = divmod(value + self.offset, self.step)
        word = divisor - self.talon
        if word not in _WORDS:
            low, high = self._frequency(_WORDS[0]), self._frequency(_WORDS[-1])
            way = "receives" if self.offset else "transmits"
            message = f"{value} is outside this radio's tuning range"
            help = (
                f"with talon 0x{self.talon:04X} the radio {way} from {low} to {high}; check "
                "'band' and 'step', or give 'lowest_frequency' for a converted radio"
            )
            raise InputError(OUT_OF_RANGE, message, help)
        if rest:
            nearest = f"{self._frequency(word)} and {self._frequency(word + 1)}"
            message = f"{value} is not on the {self.step} raster"
            raise InputError(OFF_RASTER, message, f"the nearest channels are {nearest}")
        return bytes.fromhex(f"{word:04d}")

    def decode(self, data: bytes) -> Frequency | None:
        if data == _ERASED:
            return None
        digits = data.hex()
        if not digits.isdigit() or int(digits) not in _WORDS:
            raise UndocumentedError
        frequency = self._frequency(int(digits))
        if int(frequency) not in Frequency.plausible:
            raise UndocumentedError
        return frequency


@dataclass(frozen=True)
class Synthesisers:
    tx: Synthesiser
    rx: Synthesiser


def tuning_of(radio: Radio) -> Synthesisers | None:
    if radio.talon_slot not in TALONS or radio.step is None or radio.rx_offset is None:
        return None
    talon = radio.talons.get(radio.talon_slot, TALONS[radio.talon_slot])
    return Synthesisers(
        Synthesiser(radio.step, talon), Synthesiser(radio.step, talon, radio.rx_offset)
    )


def word_place(channel: int, way: str) -> Place:
    return Place(4 * channel + (2 if way == "rx" else 0), 2)


@shared
def channel_group(channel: int, tuning: Synthesisers) -> BoundSection:
    path = ("channels", channel)
    tx = Slot((*path, "tx"), word_place(channel, "tx"), tuning.tx)
    rx = Slot((*path, "rx"), word_place(channel, "rx"), tuning.rx)
    return BoundSection(path, RadioChannel, {"tx": tx, "rx": rx})


def used_channels(prom: bytes | bytearray) -> range:
    """Return the channel numbers up to the last one that is not erased."""
    return range((len(prom[: CHANNEL_PLAN.length].rstrip(b"\xff")) + 3) // 4)

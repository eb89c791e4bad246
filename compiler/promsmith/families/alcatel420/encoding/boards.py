"""The radio boards: the talon slot and talon for each band, step and prescaler."""

from typing import NamedTuple

from promsmith.families.alcatel420.settings.radio import TALONS, Band, Prescaler, Radio
from promsmith.reasons import Reason
from promsmith.source.scalars import Hex
from promsmith.units import Frequency, Offset, Spacing


class Board(NamedTuple):
    band: Band
    step: Spacing
    prescaler: Prescaler

    def __str__(self) -> str:
        return f"{self.band}, {self.step}"


BOARDS = (
    Board(Band.UHF, Spacing(12_500), Prescaler.BY_64),
    Board(Band.UHF, Spacing(20_000), Prescaler.BY_64),
    Board(Band.VHF, Spacing(12_500), Prescaler.BY_20),
    Board(Band.VHF, Spacing(20_000), Prescaler.BY_20),
    Board(Band.LOW, Spacing(6_250), Prescaler.BY_40),
    Board(Band.LOW, Spacing(5_000), Prescaler.BY_40),
    Board(Band.VHF, Spacing(6_250), Prescaler.BY_40),
    Board(Band.VHF, Spacing(5_000), Prescaler.BY_40),
)
"""The board for each talon slot, according to the manual."""
DISPUTED_BOARD = BOARDS[2]
"""The known boards with this band and step have a different prescaler from the manual's."""

_STEP_OF_TALON = {TALONS[slot]: board.step for slot, board in enumerate(BOARDS)}
_STEP_OF_TALON[Hex(0x2CAF)] = Spacing(12_500)  # a known amateur conversion, from 143 MHz


def slot_for(band: Band | None, step: Spacing | None, prescaler: Prescaler | None) -> int | None:
    """Return the manual's slot for this step, or else the first with this prescaler."""
    slots = [
        n
        for n, board in enumerate(BOARDS)
        if board.band is band and prescaler in (None, board.prescaler)
    ]
    exact = [slot for slot in slots if BOARDS[slot].step == step]
    may_differ = prescaler and any(board.step == step for board in BOARDS)
    return next(iter(exact or (slots if may_differ else ())), None)


def lowest_of(talon: int, step: Spacing) -> Frequency:
    """Return the frequency of the word 0001."""
    return Frequency((talon + 1) * step)


def usual_lowest(slot: int) -> Frequency:
    return lowest_of(TALONS[slot], BOARDS[slot].step)


def talon_for(lowest: Frequency, step: Spacing) -> Hex | None:
    """Return the talon that starts exactly at this frequency, if it fits in two bytes."""
    steps, rest = divmod(lowest, step)
    return Hex(steps - 1) if not rest and steps <= 0x10000 else None


def with_board(radio: Radio) -> Radio:
    """Derive the slot, the band and the talon in use from the site's settings."""
    radio = radio.with_defaults(talon_slot=slot_for(radio.band, radio.step, radio.prescaler))
    slot, step, lowest = radio.talon_slot, radio.step, radio.lowest_frequency
    if slot not in TALONS:
        return radio
    radio = radio.with_defaults(band=BOARDS[slot].band)
    if radio.prescaler and step != BOARDS[slot].step and slot not in radio.talons:
        lowest = lowest or usual_lowest(slot)
    if lowest and step and (talon := talon_for(lowest, step)) is not None:
        return radio.replace(talons=radio.talons | {slot: talon})
    return radio


def step_of(talon: Hex) -> Spacing | None:
    return _STEP_OF_TALON.get(talon)


def usual_on(band: Band) -> str:
    if band is Band.LOW:
        return Reason("inferred-offset", "usual on {} (inferred from vhf)", band)
    return Reason("usual-offset", "usual on {}", band)


def usual_offset(band: Band) -> Offset:
    return Offset(-21_400_000 if band is Band.UHF else 21_400_000)

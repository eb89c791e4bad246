"""How one real radio's firmware reads a PROM, where the manual is silent.

This is based on reading the firmware's code, which nobody has run. All of it is inferred.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from promsmith.diagnostics import KeyPath
from promsmith.families.alcatel420.settings.lines import Line, LineKind, LineLayout
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.memory.image import Image
from promsmith.memory.places import Place, bits

OPTIONS = Place(0x469)
SCAN_BYTE = Place(0x8AA)
REAL_VALUES = {OPTIONS: 0xF0, SCAN_BYTE: 0x01}
"""That radio's values for the bytes that the firmware reads and the manual skips."""
COPIES_LINES: KeyPath = ("options", "copy_lines_to_ram")

_DECODES_GROUP_TONES = bits(0x469, 6)
_UNKNOWN_OPTIONS = 0b0011_1011
"""Bits of 469H. Bit 2 is not read, bit 6 is modelled, and bit 7 only prefers a keyed number."""
_FREE_BYTE = Place(0x46E)
"""The manual prints this byte as FF and calls it free, but the firmware reads it."""


def follows_real_prom(radio: Radio, site_format: int) -> bool:
    """Tell whether this is a new PROM, which gets the bytes that the firmware needs."""
    return site_format >= 2 and not radio.base


def decodes_group_tones(image: Image) -> bool:
    return image.read(_DECODES_GROUP_TONES) == b"\1"


def unknown_options(image: Image, radio: Radio, site_format: int) -> list[Place]:
    """Return the bytes that the manual skips, if their values may affect calls.

    The real PROM's values are known to work. In format 1, erased bytes are assumed to work too.
    """
    relevant_bits = {OPTIONS: _UNKNOWN_OPTIONS, SCAN_BYTE: 0xFF if radio.diva.enabled else 0}
    odd = [] if image.read(_FREE_BYTE) == b"\xff" else [_FREE_BYTE]
    for place, mask in relevant_bits.items():
        usual = (REAL_VALUES[place], 0xFF) if site_format == 1 else (REAL_VALUES[place],)
        if all((image.data[place.address] ^ value) & mask for value in usual):
            odd.append(place)
    return odd


@dataclass(frozen=True)
class KeyedField:
    """A field of a line that the user may modify. The radio reads such a field from RAM."""

    line: int
    name: str
    value: int
    digits: int
    """The number of digits that the radio reads."""
    length_key: str
    """The setting under `modifiable` that gives the number of digits."""

    @property
    def path(self) -> KeyPath:
        return ("lines", self.line, self.name)


def lines_in_use(radio: Radio) -> dict[int, Line]:
    return {
        number: line
        for number, line in radio.lines.items()
        if line.kind is not LineKind.FORBIDDEN
        and (radio.line_count is None or number < radio.line_count)
    }


def keyed_fields(radio: Radio) -> Iterator[KeyedField]:
    """Return the lines' channels and relay codes that the user may modify.

    Five-tone numbers are not included. The manual stores them in every line, even with modifiable
    digits. So does the real PROM, which does not copy its lines into RAM.
    """
    channel_digits, relay_digits = (
        radio.modifiable.channel_length,
        radio.modifiable.relay_code_length,
    )
    has_relay_codes = radio.layout is not LineLayout.RELAY_IN_LINES
    for number, line in lines_in_use(radio).items():
        if channel_digits and line.channel_number is not None:
            yield KeyedField(
                number, "channel", line.channel_number, channel_digits, "channel_length"
            )
        if relay_digits and has_relay_codes and line.relay is not None:
            yield KeyedField(
                number, "relay", line.relay_code or 0, relay_digits, "relay_code_length"
            )


def lost_fields(radio: Radio) -> list[KeyedField]:
    """Return the fields that never reach RAM, since start-up copies only line 0 there."""
    return (
        []
        if radio.options.copy_lines_to_ram
        else [field for field in keyed_fields(radio) if field.line]
    )


def cut_fields(radio: Radio) -> list[KeyedField]:
    """Return the fields that have more digits than the radio reads."""
    return [field for field in keyed_fields(radio) if len(str(field.value)) > field.digits]


def keyable_channels(radio: Radio) -> range:
    """Return the channel numbers that the user can key in."""
    digits = radio.modifiable.channel_length if radio.layout is not LineLayout.MINI else 0
    return range(10**digits if digits else 0)


def lines_by_channel(radio: Radio) -> dict[int, list[int]]:
    """Return the lines that select each channel, except where the radio may misread the channel."""
    misread = {field.path for field in (*lost_fields(radio), *cut_fields(radio))}
    found: dict[int, list[int]] = {}
    for number, line in lines_in_use(radio).items():
        if line.channel_number is not None and ("lines", number, "channel") not in misread:
            found.setdefault(line.channel_number, []).append(number)
    return found


def forwarding_channels(radio: Radio) -> set[int | None]:
    """Return the channels that the radio switches to when it forwards a call."""
    if not radio.options.forward_on_dedicated_channel:
        return set()
    return {radio.dedicated_channel, radio.second_standard.dedicated_channel}

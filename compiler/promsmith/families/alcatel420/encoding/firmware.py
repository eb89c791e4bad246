"""What one real set's firmware makes of a PROM, where the manual is silent.

It comes from a reading of that firmware, which nobody has run. So all of it is inferred.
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
"""What that set's PROM holds in the bytes that the firmware reads and the manual skips."""
COPIES_LINES: KeyPath = ("options", "copy_lines_to_ram")

_DECODES_GROUP_TONES = bits(0x469, 6)
_UNKNOWN_OPTIONS = 0b0011_1011
"""Of 469H. Bit 2 is not read, bit 6 is modelled, and bit 7 only lets a keyed-in number win."""
_FREE_BYTE = Place(0x46E)
"""The manual prints it as FF and calls it free, but the firmware reads it."""


def follows_real_prom(radio: Radio, site_format: int) -> bool:
    """Tell whether this is a new PROM that takes the bytes which the firmware needs."""
    return site_format >= 2 and not radio.base


def decodes_group_tones(image: Image) -> bool:
    return image.read(_DECODES_GROUP_TONES) == b"\1"


def unknown_options(image: Image, radio: Radio, site_format: int) -> list[Place]:
    """Return the bytes that the manual skips, where they may change what a call does.

    The real PROM's values are known to work. Format 1 leaves these bytes erased, and presumes so.
    """
    bearing = {OPTIONS: _UNKNOWN_OPTIONS, SCAN_BYTE: 0xFF if radio.diva.enabled else 0}
    odd = [] if image.read(_FREE_BYTE) == b"\xff" else [_FREE_BYTE]
    for place, mask in bearing.items():
        usual = (REAL_VALUES[place], 0xFF) if site_format == 1 else (REAL_VALUES[place],)
        if all((image.data[place.address] ^ value) & mask for value in usual):
            odd.append(place)
    return odd


@dataclass(frozen=True)
class KeyedField:
    """A field that a line states and that the user may key in, so that it is read from RAM."""

    line: int
    name: str
    value: int
    digits: int
    """How many the set reads."""
    length_key: str
    """The setting under `modifiable` that says so."""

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
    """Return the stated channels and relay codes that the user may modify.

    Five tones are no such field: the manual has them in every line, modifiable digits or not, and
    so has the real PROM, which does not copy its lines.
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
    return [] if radio.options.copy_lines_to_ram else [it for it in keyed_fields(radio) if it.line]


def cut_fields(radio: Radio) -> list[KeyedField]:
    """Return the fields that have more digits than the set reads."""
    return [it for it in keyed_fields(radio) if len(str(it.value)) > it.digits]


def keyable_channels(radio: Radio) -> range:
    """Return the channel numbers that the user can key in."""
    digits = radio.modifiable.channel_length if radio.layout is not LineLayout.MINI else 0
    return range(10**digits if digits else 0)


def lines_by_channel(radio: Radio) -> dict[int, list[int]]:
    """Return the lines that select each channel, but for those whose channel is lost or cut."""
    spoilt = {it.path for it in (*lost_fields(radio), *cut_fields(radio))}
    found: dict[int, list[int]] = {}
    for number, line in lines_in_use(radio).items():
        if line.channel_number is not None and ("lines", number, "channel") not in spoilt:
            found.setdefault(line.channel_number, []).append(number)
    return found


def forwarding_channels(radio: Radio) -> set[int | None]:
    """Return the channels that the set goes to by itself, to forward a call."""
    if not radio.options.forward_on_dedicated_channel:
        return set()
    return {radio.dedicated_channel, radio.second_standard.dedicated_channel}

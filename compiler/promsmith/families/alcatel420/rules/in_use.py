"""Warns if a PROM follows the manual but would not work as intended in a real radio."""

from promsmith.diagnostics import Rule
from promsmith.families.alcatel420.encoding import firmware
from promsmith.families.alcatel420.settings.options import COPIES_LINES_BIT
from promsmith.families.alcatel420.settings.radio import Head, Radio
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.prose import listed

LOST_FIELD = Rule(
    "lost-field",
    "A line from 1 to 9 has a field that the user may modify, but is not copied into RAM.",
    "warning",
)
TOO_MANY_DIGITS = Rule(
    "too-many-digits",
    "A line's channel or relay code has more digits than the radio probably reads.",
    "warning",
)
UNREACHABLE_CHANNELS = Rule(
    "unreachable-channels",
    "More than half of a radio's channels (and at least two) cannot be selected.",
    "warning",
)
DEAF_LINE = Rule("deaf-line", "A line's channel has no receive frequency.", "warning")
SHORTENED_SCAN = Rule(
    "shortened-scan", "`diva.shortened` makes the radio load a byte of unknown meaning.", "warning"
)


def check_in_use(decoded: Radio, scope: Scope) -> None:
    _check_keyed_fields(decoded, scope)
    _check_reachable(decoded, scope)
    for number, lines in firmware.lines_by_channel(decoded).items():
        if number in decoded.channels and not decoded.channels[number].rx:
            message = f"line {lines[0]} is on channel {number}, which cannot receive"
            help = "give the channel an 'rx', or one 'frequency' for both directions"
            scope.report(DEAF_LINE, ("channels", number), message, help)
    if decoded.diva.shortened:
        message = "diva.shortened makes the radio load 8ABH, a byte of unknown meaning"
        help = (
            "remove diva.shortened, or copy that byte from a working PROM into 'raw' and allow "
            "this warning"
        )
        scope.report(SHORTENED_SCAN, ("diva", "shortened"), message, help)


def _check_keyed_fields(radio: Radio, scope: Scope) -> None:
    for field in firmware.lost_fields(radio):
        message = (
            f"line {field.line} probably loses its {field.name}: the user may modify this field, "
            "so the radio reads it from RAM, and only line 0 is copied there"
        )
        help = "set options.copy_lines_to_ram" + (", as format 2 does" * _would_copy(radio, scope))
        scope.report(LOST_FIELD, field.path, message, help)
    for field in firmware.cut_fields(radio):
        needed = len(str(field.value))
        message = (
            f"{field.name} {field.value} has {needed} digits, "
            f"but the radio probably reads only {field.digits}"
        )
        help = f"set modifiable.{field.length_key} to {needed}, or use a shorter number"
        scope.report(TOO_MANY_DIGITS, field.path, message, help)


def _check_reachable(radio: Radio, scope: Scope) -> None:
    keyable = firmware.keyable_channels(radio)
    used = firmware.lines_by_channel(radio).keys() | firmware.forwarding_channels(radio)
    idle = [number for number in radio.channels if number not in keyable and number not in used]
    if len(idle) > max(1, len(radio.channels) / 2):
        message = (
            f"{len(idle)} channels of {len(radio.channels)} can never be selected: "
            f"{listed(idle, most=4)}"
        )
        help = (
            f"set modifiable.channel_length to {len(str(idle[-1]))}, or put the channels on lines"
        )
        if radio.head is Head.MINI10:
            help = (
                "put the channels on lines, or remove them: a MINI 10 has no keys for entering a "
                "channel"
            )
        scope.report(UNREACHABLE_CHANNELS, ("channels",), message, help)


def _would_copy(radio: Radio, scope: Scope) -> bool:
    """Tell whether the site's format is the only reason why the lines are not copied into RAM."""
    is_given = radio.base or scope.origin.states(firmware.COPIES_LINES)
    return scope.site_format == 1 and not is_given


def note_upgrades(decoded: Radio, image: Image, scope: Scope) -> None:
    """Note what format 2 would change in a PROM of format 1."""
    if scope.site_format > 1 or decoded.base:
        return

    def left_to_default(place: Place) -> int:
        raw = (claim.place for claim in image.raw_claims)
        return place.mask & ~sum(claimed.mask for claimed in raw if claimed.overlaps(place))

    for place, value in firmware.REAL_VALUES.items():
        if ~value & left_to_default(place):
            scope.upgrades.append(f"set {place} to {value:02X}")
    if (
        firmware.lost_fields(decoded)
        and _would_copy(decoded, scope)
        and left_to_default(COPIES_LINES_BIT)
    ):
        scope.upgrades.append("set options.copy_lines_to_ram (47EH.6) where a line needs it")

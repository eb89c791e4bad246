"""Fills in the values that are derived from a site's settings."""

from typing import Any

from promsmith.families.alcatel420.encoding.boards import with_board
from promsmith.families.alcatel420.encoding.firmware import follows_real_prom, lost_fields
from promsmith.families.alcatel420.encoding.relays import with_slots
from promsmith.families.alcatel420.settings.channels import FORBIDDEN, RadioChannel
from promsmith.families.alcatel420.settings.codecs import NONE
from promsmith.families.alcatel420.settings.lines import Line, LineKind, LineLayout
from promsmith.families.alcatel420.settings.options import CallTimers, Diva, Scan, Sync
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.source.scalars import Hex
from promsmith.units import Duration, ms

UNUSED_CALL = "00000"


def derive(radio: Radio, site_format: int) -> Radio:
    """Fill in derived values. They are not marked as given, so `raw` can override them."""
    lines = {
        n: _line(radio, n, line) for n, line in sorted(radio.lines.items()) if not line.is_void
    }
    count = max(lines, default=0) + 1
    names = any(line.name for line in lines.values())
    radio = with_board(radio).with_defaults(line_count=count)
    radio = radio.replace(
        channels=_permitted(radio.channels),
        relays=with_slots(radio.relays),
        lines=lines,
        timers=_timers(radio),
        diva=_diva(radio.diva, count, any(line.cell for line in lines.values())),
    )
    copies = follows_real_prom(radio, site_format) and bool(lost_fields(radio))
    options = radio.options.with_defaults(line_names=names, copy_lines_to_ram=copies)
    return radio.replace(options=options)


def _permitted(channels: dict[int, RadioChannel]) -> dict[int, RadioChannel]:
    permitted = {}
    for number, channel in sorted(channels.items()):
        if FORBIDDEN in (channel.tx, channel.rx):
            ways = {"tx": channel.tx, "rx": channel.rx}
            kept = {way: at for way, at in ways.items() if at not in (FORBIDDEN, None)}
            channel = RadioChannel.from_values(**kept).with_defaults(name=channel.name)
        if channel.tx or channel.rx:
            permitted[number] = channel
    return permitted


def must_be_complete(radio: Radio, number: int) -> bool:
    return number == 0 or radio.layout is LineLayout.MINI


def _line(radio: Radio, number: int, line: Line) -> Line:
    derived: dict[str, Any] = {"kind": LineKind.RADIO}
    if line.prefix not in (None, NONE):
        derived["kind"] = LineKind.TELEPHONE_WITH_PREFIX
    elif line.telephone not in (None, NONE):
        derived["kind"] = LineKind.TELEPHONE
    if must_be_complete(radio, number) and line.kind is not LineKind.FORBIDDEN:
        if radio.layout is not LineLayout.MINI:
            derived |= {"prefix": NONE, "telephone": NONE}
        if radio.layout is not LineLayout.RELAY_IN_LINES:
            derived["relay"] = NONE
        if not radio.selective_call:
            derived["call"] = UNUSED_CALL
    if line.name is not None:
        line = line.replace(name=line.name.rstrip() or None)
    return line.with_defaults(**derived)


def _timers(radio: Radio) -> CallTimers:
    timers = radio.timers.with_defaults(longest_received_tone=ms(80 if radio.is_zvei else 110))
    if not radio.selective_call:
        return timers
    return timers.with_defaults(
        tone_length_code=Hex(0), carrier_before_call=ms(240), carrier_between_sequences=ms(350)
    )


def _diva(diva: Diva, line_count: int, cells: bool) -> Diva:
    diva = diva.with_defaults(
        enabled=bool(diva.model_fields_set), multi_cell=cells, rally_length=ms(0)
    )
    if not diva.enabled:
        return diva
    diva = diva.with_defaults(scanned_lines=line_count)
    diva = diva.with_defaults(**scan_timing(diva, diva.scanned_lines or line_count))
    return diva if diva.sync is Sync.CARRIER else diva.with_defaults(rally_tone=9)


def scan_timing(diva: Diva, lines: int) -> dict[str, Duration]:
    """Return the times that the manual gives for a scan of this many lines."""
    star = diva.scan is Scan.STAR
    if diva.sync is Sync.CARRIER:
        return {"first_timer": ms(2400), "call_wait": ms((lines - 1) * (200 if star else 100))}
    rally = ms(400 * (lines - 1) if star else 200 * lines)
    return {"rally_length": rally, "first_timer": ms(1800), "call_wait": ms(0)}

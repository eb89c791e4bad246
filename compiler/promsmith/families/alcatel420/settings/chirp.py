"""Reads a channel list exported from CHIRP, with any of CHIRP's column sets."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction

from promsmith.diagnostics import BAD_VALUE, MISSING_KEY, InputError, Rule
from promsmith.prose import quoted
from promsmith.source.nodes import Text
from promsmith.source.tables.markers import Export, ExportRow
from promsmith.units import Frequency, plain_dashes

UNSUPPORTED_CHANNEL = Rule(
    "unsupported-channel",
    "A row of a CHIRP list uses a squelch tone, a squelch code or a mode other than FM. A 420 has "
    "none of these.",
    "warning",
)

_COLUMNS = {
    "location", "name", "frequency", "duplex", "offset", "tone", "rtonefreq", "ctonefreq",
    "dtcscode", "dtcspolarity", "rxdtcscode", "crossmode", "mode", "tstep", "skip", "power",
    "comment", "bank", "bankindex", "urcall", "rpt1call", "rpt2call", "dvcode",
}  # fmt: skip
_FM = ("fm", "nfm")
_MEGAHERTZ = re.compile(r"([0-9]{1,6}(?:[.,][0-9]{1,12})?)(?: ?MHz)?", re.IGNORECASE)


class ChirpList(Export):
    """`Frequency` is the receive frequency. `Duplex` and `Offset` give the transmit frequency."""

    headings, key_heading = _COLUMNS, "location"

    def recognises(self, headings: Collection[str]) -> bool:
        # An office table may also have a `Location` column, but then it has non-CHIRP columns too.
        found = set(headings)
        is_chirp = found <= _COLUMNS or found >= {"duplex", "offset"}
        return found >= {"location", "frequency"} and is_chirp

    def convert(self, row: ExportRow) -> Mapping[str, str]:
        rx = _hertz(row, "Frequency")
        settings = {"number": _cell(row, "Location"), "rx": str(Frequency(rx)), "tx": _tx(row, rx)}
        if name := row.cells.get("name"):
            settings["name"] = name
        if tone := row.cells.get("tone"):
            message = f"this channel has Tone {quoted(tone)}, and a 420 has no CTCSS or DCS"
            help = (
                "the channel is built without the tone, so it cannot open a repeater that needs "
                "one; clear the cell"
            )
            row.remark(UNSUPPORTED_CHANNEL, message, help)
        if (mode := row.cells.get("mode", "FM")).lower() not in _FM:
            message = f"this channel has Mode {quoted(mode)}, and a 420 has only narrow FM"
            row.remark(UNSUPPORTED_CHANNEL, message, "the channel is built as FM; remove the row")
        return settings


def _tx(row: ExportRow, rx: int) -> str:
    duplex = row.cells.get("duplex", "")
    match plain_dashes(duplex).lower():
        case "":
            return str(Frequency(rx))
        case "+":
            return str(Frequency(rx + _hertz(row, "Offset")))
        case "-":
            return str(Frequency(rx - _hertz(row, "Offset")))
        case "split":
            return str(Frequency(_hertz(row, "Offset")))
        case "off":
            return "forbidden"
    raise _bad_cell(duplex, "is not a valid Duplex", "leave it empty, or write +, -, split or off")


def _cell(row: ExportRow, heading: str) -> str:
    if heading.lower() not in row.cells:
        raise InputError(MISSING_KEY, f"this row has no {heading}", "fill it in, or remove the row")
    return row.cells[heading.lower()]


def _hertz(row: ExportRow, heading: str) -> int:
    cell = _cell(row, heading)
    found = _MEGAHERTZ.fullmatch(cell)
    if not found or (hertz := Fraction(found[1].replace(",", ".")) * 10**6).denominator != 1:
        raise _bad_cell(
            cell, f"is not a valid {heading}", "write MHz with no sign and up to six decimals"
        )
    return int(hertz)


def _bad_cell(cell: str, fault: str, help: str) -> InputError:
    at = cell.at if isinstance(cell, Text) else None
    return InputError(BAD_VALUE, f"{quoted(cell)} {fault}", help, at)

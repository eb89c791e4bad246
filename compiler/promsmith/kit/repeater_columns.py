"""Works out `rx` and `tx` from the duplex, offset and receive-only columns of a channel list."""

import re
from collections.abc import Collection, Mapping
from typing import Annotated

from promsmith.diagnostics import BAD_VALUE, CONFLICTING_KEYS, MISSING_KEY, InputError
from promsmith.prose import quoted, squashed
from promsmith.source.nodes import Cell, Text
from promsmith.source.tables.markers import ExtraColumns, Synonyms
from promsmith.units import Frequency, Offset, plain_dashes

FORBIDDEN = "forbidden"
"""What a site writes for `rx` or `tx` if a channel cannot be used in that direction."""

_DIRECTIONS = {
    word: direction
    for direction, words in {
        "+": "+ plus positive up dup+ +dup rpt+ +rpt",
        "-": "- minus negative down dup- -dup rpt- -rpt",
        "simplex": "simplex simp s none no n false",
        "duplex": "duplex dup d yes y true semi-duplex half-duplex repeater",
        "split": "split",
        "off": "off",
        "receive only": "rxonly receiveonly notx",
    }.items()
    for word in words.split()
}
_YES, _NO = "yes y true on 1".split(), "no n false off 0".split()
_ZERO = re.compile(r"[-+]?0+(?:[.,]0*)? ?(?:[kM]?Hz)?", re.IGNORECASE)
_NOT_FOR_SENDING = re.compile(
    r"\b(?:(?:rx|receive|listen|monitor)[ -]?only|(?:no|do not) (?:tx|transmit)|tx inhibit)",
    re.IGNORECASE,
)
_Row = Mapping[str, Text]


class RepeaterColumns(ExtraColumns):
    """A list's frequency is the radio's `rx`. A repeater's input is the radio's `tx`."""

    columns = {
        "duplex": Annotated[str, Synonyms("dup", "offset direction", "shift direction", "+/-")],
        "offset": Annotated[
            Offset,
            Synonyms("offset freq", "offset frequency", "tx offset", "repeater offset", "tx shift"),
        ],
        "receive_only": Annotated[
            str, Synonyms("rx only", "listen only", "tx inhibit", "tx prohibit", "ptt prohibit")
        ],
        "may_transmit": Annotated[str, Synonyms("tx enable", "tx enabled", "tx allowed")],
        "output": Annotated[
            Frequency, Synonyms("output freq", "output frequency", "repeater output", "downlink")
        ],
        "input": Annotated[
            Frequency, Synonyms("input freq", "input frequency", "repeater input", "uplink")
        ],
    }
    replaces = ("frequency", "rx", "tx", "shift")

    def implied_by(self, note: Text) -> Mapping[str, Text]:
        return {"receive_only": Cell("yes", note.at)} if _NOT_FOR_SENDING.search(note) else {}

    def combine(self, row: _Row, headings: Mapping[str, str]) -> Mapping[str, Text]:
        rx = _one_of(row, "rx", "frequency", "output")
        if rx is None:
            raise InputError(
                MISSING_KEY, "this row has no frequency to receive on", "add the frequency"
            )
        tx = _one_of(row, "tx", "input")
        direction = _direction(row, headings)
        if tx == FORBIDDEN or direction == "receive only" or _is_receive_only(row):
            return {"rx": rx, "tx": Cell(FORBIDDEN, rx.at)}
        shifted = _by_direction(row, direction, rx, tx) if rx != FORBIDDEN else None
        if tx and shifted not in (None, tx):
            message = f"this row transmits on {tx}, but its duplex and offset give {shifted}"
            raise InputError(CONFLICTING_KEYS, message, "correct the wrong cell", tx.at)
        if tx is None and (shifted or _is_simplex(row, headings)):
            tx = Cell(shifted or rx, rx.at)
        if tx is None and row.keys() & {"receive_only", "may_transmit"}:
            message = "this row may transmit, but it has no frequency to transmit on"
            raise InputError(
                MISSING_KEY, message, "add the frequency, or make the row receive only"
            )
        return {"rx": rx, "tx": tx or Cell(FORBIDDEN, rx.at)}


def _is_simplex(row: _Row, columns: Collection[str]) -> bool:
    """With no shift, a row transmits where it receives, unless it leaves a `tx` column empty."""
    has_shifts = "duplex" in columns or "offset" in columns
    return "frequency" in row or (has_shifts and "tx" not in columns and "input" not in columns)


def _one_of(row: _Row, *keys: str) -> Text | None:
    """Return the one frequency that these cells give, in a standard form for comparison."""
    cells = [row[key] for key in keys if key in row]
    found = [
        Cell(FORBIDDEN if cell.lower() == FORBIDDEN else str(_parsed(Frequency, cell)), cell.at)
        for cell in cells
    ]
    if len(set(found)) > 1:
        message = f"this row gives both {found[0]} and {found[-1]} for '{keys[0]}'"
        help = "correct the wrong cell, or say under 'columns' which is 'rx' and which is 'tx'"
        raise InputError(CONFLICTING_KEYS, message, help, found[-1].at)
    return found[0] if found else None


def _direction(row: _Row, headings: Mapping[str, str]) -> str:
    """Return the row's direction, which some lists write in the offset's column."""
    if (cell := row.get("duplex")) is None:
        words = (_word(row.get(key, "")) for key in ("offset", "shift"))
        direction = next((_DIRECTIONS[word] for word in words if word in _DIRECTIONS), "")
        return direction.replace("off", "simplex") or ("empty" if "duplex" in headings else "")
    if _word(cell) not in _DIRECTIONS:
        help = "leave it empty, or write +, -, simplex, split or 'rx only'"
        raise InputError(BAD_VALUE, f"{quoted(cell)} is not a duplex direction", help, cell.at)
    if _word(cell) != "off":
        return _DIRECTIONS[_word(cell)]
    # CHIRP's `Duplex` is off where a channel cannot transmit. In other lists, off is simplex.
    if squashed(headings["duplex"]) != "duplex":
        return "simplex"
    if "tx" in row or "input" in row:
        message = "'off' can mean simplex or receive only, since this row has a transmit frequency"
        raise InputError(BAD_VALUE, message, "write simplex or 'rx only'", cell.at)
    return "receive only"


def _offset(row: _Row) -> Text | None:
    cells = [row[key] for key in ("offset", "shift") if key in row]
    sizes = [cell for cell in cells if _word(cell) not in _DIRECTIONS and not _ZERO.fullmatch(cell)]
    if len(sizes) > 1:
        message = "this row has both an offset and a shift"
        raise InputError(CONFLICTING_KEYS, message, "keep one of the two", sizes[1].at)
    return sizes[0] if sizes else None


def _by_direction(row: _Row, direction: str, rx: Text, tx: Text | None) -> str | None:
    """Return the transmit frequency that the direction and the offset give, if they give one."""
    offset = _offset(row)
    sign = plain_dashes(offset or " ")[0].strip("0123456789 ")
    if not offset and direction in ("", "empty"):
        return None
    if direction in ("simplex", "empty") and not sign:
        # Programs fill in a usual offset for simplex channels too.
        return rx if direction == "simplex" else None
    if direction == "split" and tx:
        return None
    if offset and direction == "split":
        return str(_parsed(Frequency, offset))
    if offset and sign in ("+", "-") and direction not in (sign, "", "duplex"):
        message = f"the sign of the offset {quoted(offset)} does not match the row's duplex"
        raise InputError(CONFLICTING_KEYS, message, "correct the wrong cell", offset.at)
    if tx:
        return _checked(direction, offset, rx, tx)
    if not offset:
        message = "this row is not simplex, but it has no offset and no transmit frequency"
        raise InputError(MISSING_KEY, message, "fill in one of the two")
    size = abs(_parsed(Offset, offset))
    is_plain_shift = offset is row.get("shift") and not direction
    if (way := sign or ("+" if is_plain_shift else direction)) not in ("+", "-"):
        message = f"the offset {quoted(offset)} does not say whether it is up or down"
        help = "write + or - before it, or name the column that has the sign as 'duplex'"
        raise InputError(MISSING_KEY, message, help, offset.at)
    return str(Frequency(Frequency.parse(rx) + (size if way == "+" else -size)))


def _checked(direction: str, offset: Text | None, rx: Text, tx: Text) -> str | None:
    """Compare a given `tx` with whatever the row says about its shift."""
    shift = Frequency.parse(tx) - Frequency.parse(rx)
    sign = direction if direction in ("+", "-") else plain_dashes(offset or " ")[0]
    is_down = sign == "-" or (sign != "+" and shift < 0)
    if offset and offset[-1].isalpha():
        size = abs(_parsed(Offset, offset))
        return str(Frequency(Frequency.parse(rx) + (-size if is_down else size)))
    if sign in ("+", "-") and (shift == 0 or is_down != (shift < 0)):
        message = f"this row's shift is '{sign}', but it receives on {rx} and transmits on {tx}"
        raise InputError(CONFLICTING_KEYS, message, "correct the wrong cell", tx.at)
    return None


def _is_receive_only(row: _Row) -> bool:
    for key, forbidding in (("receive_only", _YES), ("may_transmit", _NO)):
        if cell := row.get(key):
            if cell.lower() not in (*_YES, *_NO):
                raise InputError(
                    BAD_VALUE, f"{quoted(cell)} is not yes or no", "write yes or no", cell.at
                )
            if cell.lower() in forbidding:
                return True
    return False


def _word(cell: str) -> str:
    return plain_dashes(cell).lower().replace(" ", "")


def _parsed(kind: type[Frequency | Offset], cell: Text) -> int:
    try:
        return kind.parse(cell)
    except InputError as error:
        raise InputError(error.rule, error.message, error.help, cell.at) from None

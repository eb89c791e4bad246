"""Area 4: the addresses that the base answers, and where each call goes."""

from __future__ import annotations

import re
from typing import Annotated, NamedTuple

from promsmith.diagnostics import BAD_VALUE, CONFLICTING_KEYS, MISSING_KEY, InputError, KeyPath
from promsmith.families.mrs3000.settings.codecs import NONE, Dialling, dialling_of, digits_of
from promsmith.kit.bearing import ANY_VALUE, READ
from promsmith.kit.image.storage import Label
from promsmith.memory.codecs import UndocumentedError
from promsmith.prose import quoted
from promsmith.source.scalars import Digits, Many, Number, OrWord, Scalar, text_like
from promsmith.source.sections import Section
from promsmith.units import Choice, Schema

_TABLE_BYTES = 590 * 11
"""The manual gives 590 calls at 5 + 16 digits. With the function digit, each takes 11 bytes."""


class Kind(Choice):
    TELEPHONE = "telephone"
    LAC_ALARM = "lac-alarm"
    FREE_DIALLING = "free-dialling"
    NORMAL = "normal"
    MULTILINE = "multiline"
    STATUS = "status"
    PRIORITY_STATUS = "priority-status"
    ALARM_TRANSMITTER = "alarm-transmitter"
    TELEPHONE_ALARM = "telephone-alarm"
    ALARM = "alarm"


FUNCTIONS = dict(zip(Kind, (0, 1, 2, 4, 5, 8, 9, 0xA, 0xB, 0xC), strict=True))
DIALLING_KINDS = (Kind.TELEPHONE, Kind.FREE_DIALLING, Kind.TELEPHONE_ALARM)
TELEPHONE_KINDS = (*DIALLING_KINDS, Kind.LAC_ALARM)
_KINDS = {code: kind for kind, code in FUNCTIONS.items()}


class Destination(Choice):
    """Where a call can go, in the order of their digits in area 4."""

    CU0 = "cu0"
    CU1 = "cu1"
    CU2 = "cu2"
    CU3 = "cu3"
    CU4 = "cu4"
    CU5 = "cu5"
    CU6 = "cu6"
    ALL_CUS = "all-cus"
    MOBILE = "mobile"
    MOBILE_GROUP = "mobile-group"

    @property
    def unit(self) -> int | None:
        return int(self[2]) if self.startswith("cu") else None

    @property
    def is_mobile(self) -> bool:
        return self.startswith("mobile")


_DESTINATIONS = list(Destination)


class CallEntry(Section):
    address: Annotated[str, Digits(1, 9, wildcard=True), READ]
    """The address that the base receives. An x matches any digit."""
    kind: Annotated[Kind, READ]
    """The kind of call. In the order of these names, the function digit is 0, 1, 2, 4, 5, 8, 9, A,
    B or C."""
    to: Annotated[Many[Destination], READ] = []
    """Who is called. Only a `normal` call can go to `mobile` or `mobile-group`. Both retransmit the
    address: `mobile` with a handshake, and `mobile-group` without one."""
    dial: Annotated[str | None, OrWord(NONE, Dialling()), READ] = None
    """The number that a `telephone` or `telephone-alarm` call dials. For a `free-dialling` call,
    this is the first part of the number, and the caller dials the rest."""
    code: Annotated[str | None, Digits(8, wildcard=True), ANY_VALUE] = None
    """What a `lac-alarm` sends to the alarm centre. Each x is a digit of the caller's number."""
    comment: Label = ""
    """A comment for the report. It is not stored."""

    @property
    def target(self) -> str:
        if self.kind is Kind.LAC_ALARM:
            return f"code {self.code}"
        return f"dial {self.dial or NONE}" if self.kind in DIALLING_KINDS else ", ".join(self.to)


class CallTable(Section):
    address_digits: Annotated[int, Number(1, 9), READ] = 5
    """The number of digits in an address (Adr). Changing it on the unit erases the call table."""
    field_digits: Annotated[int, Number(1, 29), ANY_VALUE] = 16
    """The most digits in a destination or telephone number (Phone). Changing it on the unit erases
    the call table."""

    @property
    def entry_bytes(self) -> int:
        return (1 + self.address_digits + self.field_digits + 1) // 2

    @property
    def capacity(self) -> int:
        return _TABLE_BYTES // self.entry_bytes

    def fits(self, record: CallRecord) -> bool:
        return len(record.address) == self.address_digits and len(record.field) <= self.field_digits

    def __str__(self) -> str:
        """Return the sizes as the display shows them."""
        return f"Adr {self.address_digits}, Phone {self.field_digits}"


class CallRecord(NamedTuple):
    """A call in the keypad's hex digits."""

    function: str
    address: str
    field: str
    path: KeyPath = ()

    @property
    def key(self) -> str:
        return f"4 {self.function} {self.address}"

    def __str__(self) -> str:
        return f"{self.key} {self.field}"


class RawCall(Scalar):
    _LINE = re.compile(r"([0-9A-E]) +([0-9A-E]{1,9}) +([0-9A-E]{1,29})")

    def parse(self, text: str) -> str:
        if not (match := self._LINE.fullmatch(text.strip().upper())):
            raise InputError(BAD_VALUE, f"{quoted(text)} is not a call", f"write {self.describe()}")
        return " ".join(match.groups())

    def describe(self) -> str:
        return "FUNCTION ADDRESS FIELD in the digits 0 to E, as in 0 987EE 0A90510"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return text_like(self._LINE.pattern.lower()) | {"type": "string"}


def encode_call(call: CallEntry, path: KeyPath) -> CallRecord:
    """Convert a call to the keypad's digits, or raise `InputError`."""
    key = "dial" if call.kind in DIALLING_KINDS else "code" if call.kind is Kind.LAC_ALARM else "to"
    for other in ("to", "dial", "code"):
        if other != key and getattr(call, other):
            message = f"a {call.kind} call has '{key}', not '{other}'"
            raise InputError(CONFLICTING_KEYS, message, f"remove '{other}', or change 'kind'")
    if call.kind is Kind.FREE_DIALLING and call.dial in (None, NONE):
        field = "E"
    elif getattr(call, key) in (None, NONE, []):
        raise InputError(MISSING_KEY, f"a {call.kind} call needs '{key}'", f"add '{key}'")
    elif call.dial:
        field = digits_of(call.dial)
    elif call.code:
        field = call.code.replace("x", "E")
    else:
        field = "".join(str(_DESTINATIONS.index(destination)) for destination in call.to)
    return CallRecord(f"{FUNCTIONS[call.kind]:X}", call.address.replace("x", "E"), field, path)


def decode_call(record: CallRecord) -> CallEntry | None:
    """Read a call, or return None for a record that the manual does not describe."""
    kind, field = _KINDS.get(int(record.function, 16)), record.field
    if kind is None or record.address.strip("0123456789E"):
        return None
    call = CallEntry.from_values(address=record.address.replace("E", "x"), kind=kind)
    if kind is Kind.FREE_DIALLING and field == "E":
        return call.replace(dial=NONE)
    if kind in DIALLING_KINDS:
        try:
            return call.replace(dial=dialling_of(field))
        except UndocumentedError:
            return None
    if kind is Kind.LAC_ALARM:
        return (
            call.replace(code=field.replace("E", "x")) if re.fullmatch("[0-9E]{8}", field) else None
        )
    return (
        call.replace(to=[_DESTINATIONS[int(digit)] for digit in field]) if field.isdigit() else None
    )


def overlap(first: str, second: str) -> bool:
    """Tell whether some tones match both addresses."""
    pairs = zip(first, second, strict=False)
    return len(first) == len(second) and all(a == b or "x" in (a, b) for a, b in pairs)

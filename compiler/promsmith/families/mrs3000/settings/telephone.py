"""The telephone interface's part of area 2. It matters only with a CU210 as unit 0."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.mrs3000.settings.codecs import (
    AUTO,
    DTMF_KEY,
    END,
    NONE,
    OFF,
    AddressOrOff,
    Dialling,
    PulseTable,
    TelephoneNumber,
    Terminated,
    route_or,
)
from promsmith.families.mrs3000.settings.rows import TAB, Row
from promsmith.kit.bearing import NO_BEARING, Harmless, Read
from promsmith.kit.image.bindings import Slot
from promsmith.kit.image.storage import BY_FAMILY, Repeated
from promsmith.memory.codecs import DIGITS, Characters, Codec, Concealed, Count, Unless
from promsmith.source.scalars import JOINED, Digits, Number, OrWord, Whole
from promsmith.source.secrets import Confidential, Secret
from promsmith.source.sections import Section, Shorthand
from promsmith.units import Choice

_ROUTE, _ROUTE_ROWS = route_or(AUTO)
_DIALLED = DIGITS | {"x": 0x0E}
_Key = Annotated[str, Digits(1, letters="ABCD*#")]

ACCESS_CODE = Row(2, 82, 1, 5)
LAC_SLOTS = tuple(
    Slot(("telephone", "lac_numbers", index), Row(2, 76 + index, 1, 12), TelephoneNumber(12))
    for index in range(2)
)


class CallKind(Choice):
    GROUP = "group"
    NORMAL = "normal"


class _CallKindRow(Codec):
    def encode(self, value: CallKind) -> bytes:
        return bytes([value is CallKind.NORMAL])

    def decode(self, data: bytes) -> CallKind:
        return CallKind.NORMAL if data[0] else CallKind.GROUP


AUTOMATIC_CALL_KIND = Row(2, 83, 8)


class AutomaticCall(Section):
    route: Annotated[int | str, _ROUTE, Row(2, 83, 1, 2), _ROUTE_ROWS] = AUTO
    """The route of the call. With `auto`, the base picks a channel."""
    address: Annotated[str, OrWord(OFF, Digits(5)), Row(2, 83, 3, 5), AddressOrOff(2)] = OFF
    """The address that is called."""
    kind: Annotated[CallKind | None, AUTOMATIC_CALL_KIND, _CallKindRow()] = None
    """A group call or a normal call. If omitted, the row keeps its default of 0F, which is a normal
    call."""


class TelDigits(Section):
    route: Annotated[
        str | None,
        OrWord(AUTO, Digits(2, wildcard=True)),
        Row(2, 84, 1, 2),
        Unless(bytes([END, END]), Characters(2, _DIALLED), AUTO),
    ] = None
    """The route, with x for each digit that the caller dials."""
    address: Annotated[
        str | None, Digits(5, wildcard=True), Row(2, 84, 3, 5), Characters(5, _DIALLED)
    ] = None
    """The address, with x for each digit that the caller dials."""
    digits: Annotated[Whole | None, Row(2, 84, 8), Count(0, 7)] = None
    """How many digits the caller dials, which is the number of x. You need to set it only with
    `unlisted: keep`."""

    @property
    def dialled(self) -> int:
        return f"{self.route}{self.address}".count("x")


def _tel_digits(route: str, address: str) -> TelDigits:
    call = TelDigits.from_values(route=route, address=address)
    return call.replace(digits=call.dialled)


TEL_DIGITS = {
    0: _tel_digits("xx", "xxxxx"),
    1: _tel_digits("12", "12345"),
    2: _tel_digits("xx", "12345"),
    3: _tel_digits("xx", "12xxx"),
    4: _tel_digits("xx", "xxx45"),
    5: _tel_digits("12", "12xx5"),
    6: _tel_digits("12", "xxxxx"),
    7: _tel_digits(AUTO, "xxxxx"),
    8: _tel_digits("1x", "12x45"),
    9: _tel_digits("x2", "12345"),
}


class Telephone(Section):
    max_ring_busy_tones: Annotated[
        Whole,
        Row(2, 41),
        Count(0, 255),
        Harmless(Stage.DIALLING, least=3, why="the base may hang up before anyone answers"),
    ] = 10
    """How many ringing or busy tones in a row clear the call."""
    ring_signals_limit: Annotated[Whole, Row(2, 50), Count(0, 255), NO_BEARING] = 1
    """How many rings come before the CU210 answers."""
    ptt_on_dtmf_code: Annotated[_Key, Row(2, 72), DTMF_KEY, NO_BEARING] = "7"
    """The key with which a telephone caller starts to talk on a simplex channel."""
    ptt_off_dtmf_code: Annotated[_Key, Row(2, 73), DTMF_KEY, NO_BEARING] = "8"
    """The key with which the caller stops talking."""
    whc_dtmf_code: Annotated[_Key, Row(2, 74), DTMF_KEY, NO_BEARING] = "*"
    """The key that sends Who Has Called to the mobile."""
    cld_dtmf_code: Annotated[_Key, Row(2, 75), DTMF_KEY, NO_BEARING] = "#"
    """The key that clears the call."""
    lac_numbers: Annotated[
        list[Annotated[str, OrWord(NONE, Dialling())]],
        BY_FAMILY,
        Read(Stage.DIALLING_THE_ALARM_CENTRE),
    ] = []
    """The alarm centre's first and second telephone number, of 12 rows each (TAB 76 and 77)."""
    access_code: Annotated[
        Secret,
        Confidential(OrWord(NONE, Digits(1, 5)), "00000"),
        ACCESS_CODE,
        Concealed(Secret, Terminated(5)),
        NO_BEARING,
    ] = Secret("12345")
    """The code that a telephone caller dials first (ACCESS PASSW). The factory code is 12345."""
    automatic_call: Annotated[AutomaticCall, Shorthand("address"), NO_BEARING] = (
        AutomaticCall.from_values()
    )
    """The call that is sent when a telephone caller dials nothing."""
    tel_digits: Annotated[
        dict[Annotated[int, Number(0, 9)], TelDigits], Repeated(TAB, TEL_DIGITS), NO_BEARING
    ] = {}
    """For each function code that a caller can dial, the call that is sent. Codes 0 and 9 are group
    calls."""
    pulse_table: Annotated[
        str, Row(2, 94, 1, 10), PulseTable(), JOINED, Read(Stage.DIALLING_PULSES)
    ] = "swedish"
    """Pulses for each digit, used when the unit's `dtmf_out` is off (PULSE TRANS TABLE)."""

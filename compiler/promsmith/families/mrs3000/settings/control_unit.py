"""Area 1, which each control unit stores in its own chip."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.mrs3000.settings.codecs import (
    ADDRESS,
    END,
    EQUALIZER,
    GAIN,
    NONE,
    OFF,
    Address,
    AddressOrOff,
    FillAddress,
    route_or,
)
from promsmith.families.mrs3000.settings.rows import TAB, Row
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, PER_ITEM, READ, Harmless, Read
from promsmith.kit.image.bindings import BoundSection, Slot, bind
from promsmith.kit.image.raw import Raw
from promsmith.kit.image.storage import DIRECTIVE, NOT_STORED, Elsewhere, Label, Repeated
from promsmith.memory.codecs import FLAG, Count
from promsmith.source.scalars import Digits, Name, Number, OrWord, Whole
from promsmith.source.sections import Section, Shorthand
from promsmith.units import Choice, Level

UNITS = range(7)
_ROUTE, _ROUTE_ROWS = route_or(NONE)
_ID_TABLE = Elsewhere(lambda unit: Row(3, 2 + unit, 1, 5), ADDRESS)
ONLY_CU210 = ("ptt_dtmf_control", "dtmf_out", "telephone_agc", "bfs_master")


def unit_name(unit: int) -> str:
    return f"cu{unit}"


class Model(Choice):
    CU200 = "cu200"
    CU210 = "cu210"


class Unlisted(Choice):
    RESET = "reset"
    KEEP = "keep"


class ShortNumber(Section):
    address: Annotated[
        str | None, OrWord(OFF, Digits(5)), Row(1, 1, 1, 5), AddressOrOff(1), READ
    ] = None
    """The five-tone address that this short number calls."""
    route: Annotated[int | str, _ROUTE, Row(1, 1, 6, 2), _ROUTE_ROWS, READ] = NONE
    """The route of the call. With `none`, the unit uses the route that the operator has chosen."""


class UnitLineLevel(Section):
    gain: Annotated[Level | None, Row(1, 29, 1), GAIN] = None
    """Compensates for the line's loss at 1000 Hz."""
    equalizer: Annotated[Level | None, Row(1, 29, 2), EQUALIZER] = None
    """Extra gain at 3000 Hz."""


class ControlUnit(Section):
    model: Annotated[Model, NOT_STORED, READ]
    """The unit's model. Only a CU210 has a telephone interface. The model is not stored."""
    name: Label = ""
    """What people call the unit, for the reports."""
    address: Annotated[Address | None, _ID_TABLE, READ] = None
    """The unit's own five-tone address (ID TABLE, area 3 TAB 2-8). For the unit to be called, list
    the address in `calls` too."""
    id: Annotated[Whole | None, Row(1, 22), Count(0, 6), Harmless()] = None
    """The number that the unit is listed under (CU ID NUMBER). With `unlisted: keep`, the row is
    written only if the site sets it."""
    short_numbers: Annotated[
        dict[Annotated[int, Number(1, 9)], Annotated[ShortNumber, Shorthand("address")]],
        Repeated(TAB, off=(Row(1, 1), bytes([END]))),
        PER_ITEM,
    ] = {}
    """Calls that the operator makes with one digit and #. A short number that is not listed is
    switched off."""
    group_numbers: Annotated[
        dict[Annotated[int, Number(0, 9)], Annotated[Address, Row(1, 10, 1, 5), ADDRESS]],
        Repeated(TAB),
        READ,
        PER_ITEM,
    ] = {}
    """Group calls that the operator makes with one digit and Group. They cannot be switched off, so
    a group number that is not listed is not changed in the unit."""
    default_route: Annotated[
        int | str | None, _ROUTE, Row(1, 20, 1, 2), _ROUTE_ROWS, Read(Stage.CALLING)
    ] = None
    """The route at power on (ROUTE DIGITS)."""
    ls_off_disable: Annotated[bool, Row(1, 21, 1), FLAG, NO_BEARING] = False
    """The loudspeaker stays open while the handset is hung up."""
    printer_new_line: Annotated[bool, Row(1, 21, 2), FLAG, NO_BEARING] = False
    """The log printer needs CR LF rather than LF."""
    ptt_dtmf_control: Annotated[bool, Row(1, 21, 3), FLAG, NO_BEARING] = False
    """DTMF digits switch the speech VOX on and off. Only CU210. Unknown: under TAB 72, the
    manual says that they do so when this row is 0."""
    dtmf_out: Annotated[bool, Row(1, 21, 4), FLAG, READ] = False
    """Dials with DTMF rather than pulses. Only CU210."""
    telephone_agc: Annotated[bool, Row(1, 21, 5), FLAG, NO_BEARING] = False
    """Automatic gain control on speech from the telephone line. Only CU210."""
    bfs: Annotated[bool, Row(1, 21, 6), FLAG, ANY_VALUE] = False
    """The unit is part of a BFS system."""
    bfs_master: Annotated[bool, Row(1, 21, 7), FLAG, NO_BEARING] = False
    """The unit may start BFS mode. Only CU210."""
    fill_addresses: Annotated[
        dict[
            Annotated[int, Number(0, 5)],
            Annotated[str, OrWord(OFF, Digits(5, wildcard=True)), Row(1, 23, 1, 6), FillAddress()],
        ],
        Repeated(TAB),
        READ,
        PER_ITEM,
    ] = {}
    """For each number of dialled digits, the address that the digits fill in, as in `2: 012xx`. The
    unit does not use entries 0 and 1."""
    line_level: Annotated[UnitLineLevel, NO_BEARING] = UnitLineLevel.from_values()
    """Gain on the line from the panel (CU LINE LEVEL)."""
    four_wire: Annotated[bool | None, Row(1, 30), FLAG, NO_BEARING] = None
    """The line into this unit has four wires. Only CU210."""
    unlisted: Annotated[Unlisted | None, NOT_STORED, READ] = None
    """The same as the base's `unlisted`, but for this unit's area 1."""
    raw: Raw = {}
    """Rows of area 1 by address, such as `1 21 08: 0x01`."""
    base: Annotated[Name | None, DIRECTIVE, READ] = None
    """A `.rows` file or a dump that supplies what the site omits in area 1."""


def unit_bindings(unit: int) -> tuple[BoundSection, Slot]:
    """Return the settings that the unit stores, and its address, which the panel stores."""
    group = bind(ControlUnit, ("control_units", unit))
    local = dict(group.members)
    address = local.pop("address")
    assert isinstance(address, Slot)
    return BoundSection(group.path, ControlUnit, local), address

"""The first chapters of a paging terminal's report: the upload, and what must be keyed in."""

import hashlib
import string
from collections.abc import Iterator, Mapping

from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.settings.records import SETUP, write_database
from promsmith.families.peoplefinder.settings.terminal import AlarmInput, Database, Erase
from promsmith.kit.paging.serial_port import PASSWORD_VARIABLE, Port, Protocol
from promsmith.kit.report import SITE_LEGEND, Chapter, command, grid, paragraph, steps
from promsmith.prose import listed

_ERASING = {
    Erase.DATABASE: "An upload erases all pagers and groups first, so only those below remain.",
    Erase.GROUPS: "An upload erases the groups first. Pagers that are not listed here stay.",
    Erase.NONE: "An upload erases nothing. Pagers and groups that are not listed here stay.",
}
_ON_THE_KEYPAD = string.ascii_uppercase + string.digits + " -"
"""The characters that the terminal's own keys can enter in an alarm message, from the manual."""


def chapters(
    name: str, database: Database, records: Records, ports: dict[int, Port]
) -> list[Chapter]:
    checksum = hashlib.sha256(write_database(records)).hexdigest()
    blocks = [
        *_upload(name, database, ports),
        paragraph(f"{_ERASING[database.erase]} {_password(database, records)}".strip()),
        paragraph(f"The database is in {name}.db1. The file's SHA-256 checksum is {checksum}"),
    ]
    return [
        Chapter("How to load", blocks),
        Chapter("Key in at the terminal: alarms", _alarms(database)),
        Chapter("Key in at the terminal: call sign", _call_sign(database)),
    ]


def _upload(name: str, database: Database, ports: dict[int, Port]) -> Iterator[str]:
    """Give the command for the first port that is set to TAP. No other port accepts an upload."""
    tap_ports = [number for number, port in ports.items() if port.protocol is Protocol.TAP]
    number = tap_ports[0] if tap_ports else 1
    port = ports[number]
    source = "the site's setting" if number in database.serial else "the factory setting"
    if not tap_ports:
        yield paragraph(
            "WARNING: This site sets neither port to TAP, and an upload needs TAP. Check port 1 at "
            "the terminal first. On a COMP1 port, every line that is sent pages pager 0."
        )
    yield paragraph(
        f"Connect the computer to the terminal's port {number}, which must be set to TAP. The "
        f"command uses {source}: {port}, flow control {port.flow}. If the port is set differently "
        "now, give that setting instead (see promsmith upload --help)."
    )
    options = {"panel-port": number} if number != 1 else {}
    options |= {
        key.replace("_", "-"): value
        for key, value in vars(port).items()
        if key != "protocol" and value != getattr(Port(), key)
    }
    flags = "".join(f" --{key} {value}" for key, value in options.items())
    yield command(f"promsmith upload SITE {name} --port PORT{flags}")
    yield paragraph(f"{SITE_LEGEND} PORT is the computer's port, such as COM3 or /dev/ttyUSB0.")


def _password(database: Database, records: Records) -> str:
    present = {record.name for record in records}
    guarded = [name for name in SETUP if name in present]
    if not guarded:
        return ""
    text = f"The terminal ignores {listed(guarded)} without its password."
    variable = database.password.reference if database.password else PASSWORD_VARIABLE
    return f"{text} Put the password in the environment variable {variable}." if variable else text


def _alarms(database: Database) -> list[str]:
    if not database.alarms:
        return []
    how = [
        *keyboard_step(database.alarms),
        "Press -, key in the Program Mode code 7531, press F1, and press 4.",
        "Key in the alarm's number and F1, then its pager and F1.",
        "Key in the low message and F1, then the high message and F1, without the quotes. F4 and "
        "F3 step through the letters, F2 moves right or makes a space, and DEL deletes.",
        "Erase the pager of any alarm that is not listed, which switches it off. Press - to leave.",
    ]
    rows = []
    for number, alarm in sorted(database.alarms.items()):
        rows.append((str(number), str(9 - number), str(alarm.pager), "low", f'"{alarm.low}"'))
        rows.append(("", "", "", "high", f'"{alarm.high}"'))
    wiring = (
        "An upload cannot set the alarms. An input is low while its pin of the alarm connector is "
        "connected to pin 15 (ground)."
    )
    table = grid(("Alarm", "Pin", "Pager", "Input", "Message"), rows)
    return [paragraph(wiring), steps(how), table]


def keyboard_step(alarms: Mapping[int, AlarmInput]) -> list[str]:
    messages = [
        f"the {level} message of alarm {number}"
        for number, alarm in sorted(alarms.items())
        for level, text in (("low", alarm.low), ("high", alarm.high))
        if set(text).difference(_ON_THE_KEYPAD)
    ]
    if not messages:
        return []
    return [
        f"Connect the external keyboard (PS/2), which you need for {listed(messages)}. The "
        "terminal's own keypad is known to enter only capital letters, digits, spaces and dashes."
    ]


def _call_sign(database: Database) -> list[str]:
    if not database.call_sign:
        return []
    how = [
        "Hold 1 while switching on, key in the configuration password, and press 5.",
        f"Key in {database.call_sign.strip()}. The arrow keys pick a letter, and F2 accepts it.",
        "Press F1, then - to leave. Nothing is saved until you have left.",
    ]
    return [paragraph("An upload cannot set the call sign."), steps(how)]

"""The manual's constraints between settings."""

from collections.abc import Iterable, Iterator

from promsmith.diagnostics import OUT_OF_RANGE, UNDEFINED, KeyPath, Rule, dotted
from promsmith.families.alcatel420.encoding.derive import UNUSED_CALL, must_be_complete
from promsmith.families.alcatel420.settings.codecs import (
    LONGEST_RALLY,
    NONE,
    RALLY_LIMIT,
    TEN_MS,
    rally_too_long,
)
from promsmith.families.alcatel420.settings.lines import (
    Line,
    LineKind,
    LineLayout,
    line_group,
)
from promsmith.families.alcatel420.settings.options import BusyChannel, Distress, Scan, Sync
from promsmith.families.alcatel420.settings.radio import Head, Radio, Standard
from promsmith.kit.scope import Scope
from promsmith.prose import listed
from promsmith.source.sections import value_at
from promsmith.units import Duration

NO_OWN_NUMBER = Rule("no-own-number", "A radio with selective call has no `id`.")
MINI10_CANNOT = Rule("mini10-cannot", "A MINI 10 has a setting that only a keypad head supports.")
NEEDS_SELECTIVE_CALL = Rule(
    "needs-selective-call",
    "A radio without selective call has a setting that needs selective call.",
)
NEEDS_OPTION = Rule("needs-option", "A setting needs another setting, which is off.")
CCIR_ONLY = Rule("ccir-only", "`options.ptt_tones` is on for a ZVEI radio.")
ONE_STANDARD = Rule(
    "one-standard", "A radio with one tone standard has settings for a second standard."
)
RELAY_TABLE_UNUSED = Rule(
    "relay-table-unused", "The relay tables are filled in, but are not read with `relay_in_lines`."
)
INCOMPLETE_LINE = Rule(
    "incomplete-line",
    "A line lacks a required field. Line 0 and all lines of a MINI 10 must be complete. Other "
    "lines need a call number, and also a relay with `relay_in_lines`.",
)
ERASED_CHANNEL = Rule(
    "erased-channel",
    "A line has no channel, and the user cannot enter one (`modifiable.channel_length`).",
    "warning",
)
UNUSED_LINE = Rule(
    "unused-line", "A forbidden line of a MINI 10 is not erased, so the radio still shows it."
)
LINE_KIND = Rule(
    "line-kind", "A line has a prefix or telephone number that its `kind` does not dial."
)
LINE_COUNT = Rule("line-count", "A line in use is not included in `line_count`.")
SCAN_GAP = Rule("scan-gap", "A line is scanned although the previous line is not.")
STAR_CELL = Rule("star-cell", "Line 0 of a star scan is in a cell.")
DIVA_OFF = Rule("diva-off", "A radio without DIVA has DIVA options.")


def _paths(text: str) -> tuple[KeyPath, ...]:
    return tuple(tuple(word.split(".")) for word in text.split())


_NOT_ON_MINI = _paths(
    "options.call_forwarding options.open_dialling options.show_channel options.relay_in_lines "
    "options.forward_on_dedicated_channel options.lines_need_key "
    "modifiable.channel_length modifiable.relay_code_length modifiable.relay_digits diva.unlock "
    "access_key options.access_key_enabled"
)
SELECTIVE_SETTINGS = _paths(
    "options.ptt_tones options.send_call_return options.decode_call_return options.six_tone_return "
    "options.send_clear_down options.decode_clear_down options.call_forwarding "
    "options.decode_status options.extended_mode options.send_id options.horn_on_call "
    "options.horn_on_group_call options.relay_in_lines group_call.places modifiable.call_digits "
    "modifiable.relay_digits modifiable.relay_code_length alarm.distress alarm.line alarm.delay "
    "relays diva.sync options.send_id_both_ways timers.carrier_before_call "
    "timers.carrier_between_sequences timers.tone_length_code"
)
_DIVA_OPTIONS = _paths(
    "diva.scan diva.sync diva.follow_call diva.unlock diva.shortened diva.multi_cell"
)
_SECOND = _paths(
    "second_standard.group_tone second_standard.dedicated_channel second_standard.call_digits"
)
_NEEDS = (
    _paths("options.forward_on_dedicated_channel dedicated_channel"),
    _paths("options.lines_need_key access_key"),
    _paths("diva.unlock access_key"),
    _paths("modifiable.relay_digits options.relay_in_lines"),
    _paths("alarm.distress options.decode_status"),
    _paths("alarm.distress alarm.line"),
)
_OFF: tuple[object, ...] = (None, False, [], {}, Distress.OFF, Sync.CARRIER, Scan.CIRCULAR)
_ZERO_IS_A_CHOICE = ("line", "delay", "dedicated_channel")


def _is_on(radio: Radio, path: KeyPath) -> bool:
    value = value_at(radio, path)
    return value is not None if path[-1] in _ZERO_IS_A_CHOICE else value not in _OFF


def _on(radio: Radio, paths: Iterable[KeyPath]) -> Iterator[KeyPath]:
    return (path for path in paths if _is_on(radio, path))


def check(radio: Radio, scope: Scope) -> None:
    """Report each constraint that a derived radio breaks."""
    if radio.head is Head.MINI10:
        _check_mini(radio, scope)
    if not radio.selective_call:
        _check_without_selective_call(radio, scope)
    elif not radio.has_id:
        help = "add the radio's own five-digit number, or 'selective_call: no'"
        scope.report(NO_OWN_NUMBER, ("id",), "'id' is missing", help, [("selective_call",)])
    _check_options(radio, scope)
    _check_references(radio, scope)
    if not _in_use(radio, 0):
        help = (
            "give line 0 a call and a channel under 'lines'; line 0 is the radio's preferred line"
        )
        scope.report(INCOMPLETE_LINE, ("lines", 0), "line 0 is not in use", help)
    for number, line in radio.lines.items():
        if line.kind is not LineKind.FORBIDDEN:
            _check_line(radio, number, line, scope)
    _check_diva(radio, scope)
    _check_rally(radio.diva.rally_length, scope)


def _in_use(radio: Radio, number: int) -> bool:
    return number in radio.lines and radio.lines[number].kind is not LineKind.FORBIDDEN


def _check_mini(radio: Radio, scope: Scope) -> None:
    def refuse(path: KeyPath, what: str) -> None:
        scope.report(
            MINI10_CANNOT, path, f"a MINI 10 {what}", "remove this setting, or use 'head: keypad'"
        )

    for path in _on(radio, _NOT_ON_MINI):
        refuse(path, f"cannot have {dotted(path)}")
    if radio.options.line_names and radio.options.states("line_names"):
        refuse(("options", "line_names"), "cannot have options.line_names")
    for number, line in radio.lines.items():
        path = ("lines", number)
        for name in sorted(
            line.model_fields_set - line_group(number, LineLayout.MINI).members.keys()
        ):
            refuse((*path, name), f"cannot store a line's '{name}'")
        if line.name and not radio.options.states("line_names"):
            refuse((*path, "name"), "cannot show a line's name")
        if line.dials and line.states("kind"):
            refuse((*path, "kind"), "has no telephone lines")
        if line.kind is LineKind.FORBIDDEN and (line.call or line.channel is not None):
            message = (
                f"line {number} is forbidden, but a MINI 10 shows every line that is not erased"
            )
            scope.report(UNUSED_LINE, (*path, "kind"), message, "remove the whole line")
    if set(radio.group_call.places) - {4, 5}:
        refuse(("group_call", "places"), "accepts group tones in the last two places only")
    digits = ("modifiable", "call_digits")
    if len(radio.modifiable.call_digits) > 2:
        refuse(digits, "has at most two modifiable digits")
    if radio.modifiable.call_digits and not radio.options.extended_mode:
        _needs(scope, digits, ("options", "extended_mode"))


def needing_selective_call(radio: Radio) -> list[KeyPath]:
    """Return the settings of a derived radio that only a radio with selective call can have."""
    paths = list(_on(radio, SELECTIVE_SETTINGS))
    if radio.options.busy_channel is BusyChannel.PRIORITY_CALL:
        paths.append(("options", "busy_channel"))
    for number, line in radio.lines.items():
        if line.dials:
            paths.append(("lines", number, "kind" if line.states("kind") else line.dials[0]))
        if line.call not in (None, UNUSED_CALL):
            paths.append(("lines", number, "call"))
        if line.relay not in (None, NONE):
            paths.append(("lines", number, "relay"))
    return paths


def _check_without_selective_call(radio: Radio, scope: Scope) -> None:
    for path in needing_selective_call(radio):
        message = f"{dotted(path)} needs selective call, which this radio does not have"
        scope.report(
            NEEDS_SELECTIVE_CALL, path, message, "remove this setting, or set 'selective_call: yes'"
        )


def _needs(scope: Scope, path: KeyPath, needed: KeyPath) -> None:
    message = f"{dotted(path)} does nothing without {dotted(needed)}"
    scope.report(
        NEEDS_OPTION, path, message, "give both settings, or remove this one", about=[needed]
    )


def _check_options(radio: Radio, scope: Scope) -> None:
    for path, needed in _NEEDS:
        if _is_on(radio, path) and not _is_on(radio, needed):
            _needs(scope, path, needed)
    system = [("tone_system",)]
    if radio.options.ptt_tones and radio.is_zvei:
        message = f"the tones P and PQ exist in CCIR, not in {radio.tone_system}"
        scope.report(CCIR_ONLY, ("options", "ptt_tones"), message, "remove this setting", system)
    if radio.tone_system is not Standard.CCIR_ZVEI2:
        coded = (n for n, line in radio.lines.items() if line.standard_code is not None)
        for path in (*_on(radio, _SECOND), *(("lines", n, "standard_code") for n in coded)):
            message = f"{dotted(path)} is for a radio with two tone standards"
            scope.report(
                ONE_STANDARD, path, message, "use 'ccir-zvei2', or remove this setting", system
            )
    if radio.options.relay_in_lines:
        for path in _on(radio, _paths("relays modifiable.relay_code_length")):
            message = f"with options.relay_in_lines, the radio does not read {dotted(path)}"
            scope.report(RELAY_TABLE_UNUSED, path, message, "give each line its relay's five tones")


def _check_references(radio: Radio, scope: Scope) -> None:
    references: list[tuple[KeyPath, str, int | None]] = [
        (("dedicated_channel",), "channel", radio.dedicated_channel),
        (
            ("second_standard", "dedicated_channel"),
            "channel",
            radio.second_standard.dedicated_channel,
        ),
        (("alarm", "line"), "line", radio.alarm.line),
    ]
    for number, line in radio.lines.items():
        references.append((("lines", number, "channel"), "channel", line.channel_number))
        if radio.layout is not LineLayout.RELAY_IN_LINES:
            references.append((("lines", number, "relay"), "relay", line.relay_code))
    for path, noun, key in references:
        table = getattr(radio, f"{noun}s")
        if key is not None and key not in table:
            others = f", or use {listed(table, 'or', 8)}" if table else ""
            help = f"add the {noun} under '{noun}s'{others}"
            scope.report(UNDEFINED, path, f"there is no {noun} {key}", help, [(f"{noun}s", key)])


def _check_line(radio: Radio, number: int, line: Line, scope: Scope) -> None:
    path = ("lines", number)
    needed = {
        "call": radio.selective_call,
        "channel": must_be_complete(radio, number),
        "relay": radio.layout is LineLayout.RELAY_IN_LINES,
    }
    for name in (name for name, wanted in needed.items() if wanted and getattr(line, name) is None):
        message = f"line {number} has no '{name}'"
        scope.report(
            INCOMPLETE_LINE,
            (*path, name),
            message,
            f"add '{name}' to the line",
            [("selective_call",)],
        )
    if line.channel is None and not (needed["channel"] or radio.modifiable.channel_length):
        message = f"line {number} has no channel, and the user cannot enter one"
        help = "give the line a 'channel', or set modifiable.channel_length"
        scope.report(ERASED_CHANNEL, path, message, help)
    for name in ("telephone", "prefix"):
        if name not in line.dials and getattr(line, name) not in (None, NONE):
            message = f"a line of kind {line.kind} does not dial its '{name}'"
            scope.report(LINE_KIND, (*path, name), message, "remove 'kind' so that it is derived")
    if number >= (radio.line_count or 0):
        message = f"line {number} is not counted, because line_count is {radio.line_count}"
        scope.report(
            LINE_COUNT, ("line_count",), message, "remove 'line_count' so that it is derived"
        )


def _check_diva(radio: Radio, scope: Scope) -> None:
    diva = radio.diva
    cells = [number for number, line in radio.lines.items() if line.cell]
    if not diva.enabled:
        for path in _on(radio, _DIVA_OPTIONS):
            at = ("lines", cells[0], "cell") if cells and path[-1] == "multi_cell" else path
            message = f"{dotted(at)} is a DIVA setting, and DIVA is off"
            scope.report(
                DIVA_OFF, at, message, "set diva.enabled, or remove this setting", [("diva",)]
            )
        return
    scanned = range(diva.scanned_lines or 0)
    for number in scanned:
        if not _in_use(radio, number):
            message = f"lines 0 to {scanned[-1]} are scanned, but line {number} is not in use"
            help = "number the scanned lines without a gap, or lower diva.scanned_lines"
            scope.report(SCAN_GAP, ("diva", "scanned_lines"), message, help, [("lines", number)])
    for number in (number for number in cells if number not in scanned):
        message = f"line {number} is in a cell, but is not scanned"
        scope.report(SCAN_GAP, ("lines", number, "cell"), message, "raise diva.scanned_lines")
    if diva.scan is Scan.STAR and 0 in cells:
        message = "in a star scan, line 0 cannot be in a cell"
        scope.report(STAR_CELL, ("lines", 0, "cell"), message, "remove 'cell' from line 0")


def _check_rally(length: Duration | None, scope: Scope) -> None:
    path = ("diva", "rally_length")
    if length and length > LONGEST_RALLY:
        scope.fault(rally_too_long(length), path)
    if length and length > 0xFF * TEN_MS and scope.allows(RALLY_LIMIT, path):
        message = f"a rally tone of {length} does not fit in its byte, even with an 'allow' entry"
        scope.report(OUT_OF_RANGE, path, message, "give a shorter diva.rally_length")

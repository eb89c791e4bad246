"""Sends one page through a terminal's serial port, over TAP, COMP1 or COMP2."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from promsmith.air.directory import Directory
from promsmith.air.station import Call
from promsmith.bench.operator import Operator
from promsmith.bench.status import Status, watched
from promsmith.bench.terminal.serial_link import Link, connected
from promsmith.bench.terminal.tap import LONGEST_BLOCK, MAYBE_SENT, NOT_SENT, TapPage, tap_block
from promsmith.bench.terminal.transfer import terminal_of
from promsmith.diagnostics import BAD_CHARACTER, TOO_LONG, UNDEFINED, InputError, Rule, diagnose
from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.serial_port import Port
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.site.urgent import site_for_device

NOT_PAGEABLE = Rule("not-pageable", "This page would not reach its pager.", allowable=False)
PAGE_CUT_SHORT = Rule(
    "page-cut-short", "The unit sent only the start of a message.", "warning", allowable=False
)

_MOST_WORDS = 12
"""The most lines of the terminal's reply that are shown."""


def page(
    site: Path,
    device: str,
    pager: str,
    message: str,
    url: str,
    panel_port: int,
    adjust: Callable[[Port], Port],
    operator: Operator,
) -> None:
    """Send a page. The port's settings come from the site, and `adjust` may then change them."""
    with watched(NOT_SENT) as status:
        checked = site_for_device(site, device, operator.progress())
        unit = checked.device(device)
        operator.warn(checked.diagnostics_of(device))
        port = adjust(terminal_of(unit).port(unit, panel_port))
        call = call_for(unit, pager, message, port.protocol)
        operator.say(*call.withheld.values(), *_left_without_text(unit, call, message))
        with connected(url, port) as link:
            if port.protocol == "tap":
                _send_tap(TapPage(link, call.key, message, status), operator)
                operator.say(f"the unit accepted {call.title} over TAP")
            else:
                _send_comp(link, call.key, message, status)
                protocol = port.protocol.upper()
                operator.say(
                    f"{call.title} was echoed; {protocol} gives no other confirmation, so check "
                    "the pager"
                )


def call_for(device: AnyDevice, pager: str, message: str, protocol: str) -> Call:
    """Find a pager's call by number or name, or raise `InputError` if the page cannot be sent."""
    call = _call_named(device, pager)
    if call.withheld and not call.transmissions and not call.unverified:
        reasons = listed(call.withheld.values(), most=3)
        help = "make the pager active, and upload the database"
        raise InputError(NOT_PAGEABLE, reasons, help)
    if protocol == "comp1" and call.key != "0":
        fault = f"a COMP1 port sends every message to pager 0, not to {call.key}"
        raise InputError(NOT_PAGEABLE, fault, "use the other port, with --panel-port")
    call.saying(message)
    if message and not call.transmissions and not call.is_group:
        fault = f"it is not known whether {call.title} can display a message"
        raise InputError(NOT_PAGEABLE, fault, "leave the message out")
    if unsupported := re.search("[^\t -~]", message):
        fault = f"the message has {quoted(unsupported[0])}, which the serial port cannot carry"
        raise InputError(BAD_CHARACTER, fault, "use printable ASCII, and a tab to break a line")
    if protocol == "tap" and (excess := len(tap_block(call.key, message)) - LONGEST_BLOCK) > 0:
        fault = (
            f"the message has {len(message)} characters, but only {len(message) - excess} fit in "
            "TAP"
        )
        raise InputError(TOO_LONG, fault, "shorten the message")
    return call


def _left_without_text(device: AnyDevice, call: Call, message: str) -> Iterator[str]:
    """Name each member of a group that is paged, but will not see the message."""
    receivers = {receiver.name: receiver for receiver in device.station.receivers}
    for name, why in call.not_shown(message).items():
        yield f"{receivers.get(name, name)} will not see the text: {why}"


def _call_named(device: AnyDevice, pager: str) -> Call:
    calls = [call for call in device.station.calls if call.is_keyed_page]
    found = Directory(device.name, calls).named(pager)
    if len(found) == 1:
        return found[0]
    if found:
        help = f"write {listed((call.key for call in found), 'or')}"
        raise InputError(UNDEFINED, f"{len(found)} pagers are named {quoted(pager)}", help)
    names = (call.name.lower() for call in calls)
    help = did_you_mean(pager, names, "give the pager's number or name")
    raise InputError(UNDEFINED, f"{device.name} has no pager {quoted(pager)}", help)


def _send_tap(sending: TapPage, operator: Operator) -> None:
    """Send the page, and show the terminal's reply whether or not the page is accepted."""
    try:
        reply = sending.send()
    finally:
        words = list(dict.fromkeys(sending.conversation.words))[-_MOST_WORDS:]
        sending.status.advice = tuple(f"the unit says: {line}" for line in words)
    operator.say(*sending.status.advice)
    if reply.says_cut_short:
        message = "the unit cut the message short, and sent only its start"
        operator.warn([diagnose(PAGE_CUT_SHORT, None, message, "send the rest as another page")])


def _send_comp(link: Link, pager: str, message: str, status: Status) -> None:
    if link.port.protocol == "comp2":
        status.advice = ("until its COMP timeout, the unit may take the next line as a message",)
        _send_echoed(link, pager)
        link.settle()
    link.wait_for_xon()
    status.device, status.advice = MAYBE_SENT, ()
    _send_echoed(link, message)


def _send_echoed(link: Link, text: str) -> None:
    """Send a line and wait for its echo, which is all that a COMP port ever answers."""
    link.send(f"{text}\r")
    if not link.expect(re.compile(re.escape(text) or r"\A[\r\n]")):
        raise link.failure("the echo")

"""Uploads a terminal's database, and finds out what the unit holds afterwards."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from promsmith.bench.status import WRONG_DEVICE, Status
from promsmith.bench.terminal import db1
from promsmith.bench.terminal.serial_link import GARBLED, Link
from promsmith.diagnostics import Diagnostic, InputError, Location, Rule, SourceFile, diagnose
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.serial_port import PASSWORD_VARIABLE
from promsmith.kit.paging.terminal import AnyTerminal, Terminal, UploadLine
from promsmith.prose import listed
from promsmith.site.pipeline import Progress
from promsmith.source.files import File

SETUP_IGNORED = Rule(
    "setup-ignored", "Set-up records are sent without a password.", "warning", allowable=False
)
UPLOAD_DIFFERS = Rule("upload-differs", "The unit does not hold what was sent.", allowable=False)
NOT_READ_BACK = Rule(
    "not-read-back",
    "An upload cannot be read back, since it set the port to COMP.",
    allowable=False,
)
WOULD_EMPTY = Rule(
    "would-empty", "An upload would empty a unit, since a table file has no rows.", allowable=False
)
UNREADABLE_RECORD = Rule(
    "unreadable-record",
    "The unit holds a record that cannot be read, which the upload erases or replaces.",
    "warning",
    allowable=False,
)
COMP1_PORT = Rule(
    "comp1-port", "The site sets the upload's own port to COMP1.", "warning", allowable=False
)


OLD = "the unit holds its old database"
NEW = "the unit holds the new database"
_UNKNOWN = "it is unknown whether the unit holds the old database or the new one"
_LEFT_OPEN = (
    "the unit may still be waiting for the rest of the upload, and accept no pages on this port "
    "until its timeout; to end the wait, switch the unit off and on"
)
_FIND_OUT = "run the upload again: it shows what still differs before it asks"

_ReadBack = tuple[Any, list[InputError]]
"""What the unit holds, and the error for each record that cannot be read."""


def terminal_of(device: AnyDevice) -> AnyTerminal:
    """Return the device's family, or raise `InputError` if the device is not a paging terminal."""
    if not isinstance(device.family, Terminal):
        message = f"{device.name} is a {device.family.title}, not a paging terminal"
        raise InputError(
            WRONG_DEVICE, message, f"{device.name}.prt explains how to load this device"
        )
    return device.family


def checked_download(link: Link) -> tuple[bytes, InputError | None]:
    """Fetch the dump, or raise `InputError`.

    A dump that cannot be read is returned with its error, if two downloads are identical.
    """
    dump = db1.download(link)
    reader = next(family for family in map(family_of, TYPES) if isinstance(family, Terminal))
    try:
        reader.read_dump(File("the dump", dump))
    except InputError as fault:
        if db1.download(link) != dump:
            message = f"the dump was damaged in transfer: {fault.message}"
            raise InputError(GARBLED, message, db1.SLOW_DOWN) from None
        return dump, fault
    return dump, None


@dataclass
class Upload:
    """One upload of a device's database. Its methods raise `InputError`."""

    device: AnyDevice

    @cached_property
    def terminal(self) -> AnyTerminal:
        return terminal_of(self.device)

    @cached_property
    def password_variable(self) -> str:
        secret = self.terminal.password(self.device)
        return (secret and secret.reference) or PASSWORD_VARIABLE

    @cached_property
    def lines(self) -> list[UploadLine]:
        secret = self.terminal.password(self.device)
        # A site is compiled with a placeholder for an `!env` password, so its value is read here.
        from_site = secret and (
            os.environ.get(secret.reference) if secret.reference else secret.value
        )
        password = from_site or os.environ.get(PASSWORD_VARIABLE, "")
        return self.terminal.upload_lines(self.device, password)

    @property
    def has_password(self) -> bool:
        return any(line.secret for line in self.lines)

    @property
    def ignored(self) -> list[UploadLine]:
        return [] if self.has_password else [line for line in self.lines if line.needs_password]

    @property
    def presses_keys(self) -> bool:
        """Tell whether the upload presses keys, which counts even if no record changes."""
        return self.has_password and any(line.is_action for line in self.lines)

    def locate(self, line: UploadLine) -> Location | None:
        if not line.path or line.secret:
            return None
        at = self.device.scope.origin.locate(line.path)
        secret = self.terminal.password(self.device)
        if secret and not secret.reference and secret.value in at.source_line:
            return replace(at, file=SourceFile(at.file.name))  # the place, without its text
        return at

    def read_unit(self, dump: File) -> tuple[Any, list[Diagnostic]]:
        """Return what the unit holds, and a warning for each unreadable record that is erased."""
        try:
            held, faults = self.terminal.read_for_repair(
                dump, self.device.memory, self.has_password
            )
        except InputError as fault:
            message = f"{fault.message}, and the upload would leave that record in the unit"
            help = "make the site erase or set that record, or fix it at the unit's keypad"
            raise InputError(fault.rule, message, help, fault.at) from None
        notes = [
            "the upload erases or replaces this record, and the changes shown do not include it"
        ]
        return held, [
            diagnose(UNREADABLE_RECORD, fault.at, fault.message, notes=notes) for fault in faults
        ]

    def check_not_emptying(self, held: Any) -> None:
        if emptied := self.terminal.emptied_by(self.device, held):
            what, at = emptied
            message = (
                f"this table has no rows, so the upload would erase {what} that the unit holds"
            )
            help = (
                f"put the rows back; to erase them all on purpose, write '{what}: {{}}' instead of "
                "the file name"
            )
            raise InputError(WOULD_EMPTY, message, help, at)

    def before(self, held: Any) -> AnyDevice:
        """Return a unit that holds `held`, in the same form as `after` returns."""
        return self.device.reloaded(self.terminal.after_upload(held, None, False))

    def after(self, held: Any) -> AnyDevice:
        memory = self.terminal.after_upload(held, self.device.memory, self.has_password)
        return self.device.reloaded(memory)

    def run(
        self, link: Link, held: Any, panel_port: int, status: Status, progress: Progress
    ) -> None:
        """Send the database and read it back. `held` is what the unit holds now."""
        *records, done = self.lines
        earlier_advice = status.advice
        status.advice = (_LEFT_OPEN, *earlier_advice)
        try:
            db1.send_records(link, progress(records, len(records), "uploading"), self.locate)
        except BaseException:
            if db1.abandon(link):
                status.advice = earlier_advice
            raise
        status.device = f"{_UNKNOWN}: {done} was sent and not answered"
        status.advice = (_FIND_OUT, *earlier_advice)
        # Noise can fake or hide an answer, so only a download shows what the unit holds.
        if answer := db1.exchange(link, done, link.timing.answer):
            status.device = f"{_UNKNOWN}: it answered {answer}> to {done}, but was not read back"
        found, unreadable = self._read_back(link, held, panel_port)
        status.advice = earlier_advice
        self._judge(held, found, [fault.message for fault in unreadable], status)

    def _read_back(self, link: Link, held: Any, panel_port: int) -> _ReadBack:
        was, now = (
            self.terminal.port(unit(held), panel_port) for unit in (self.before, self.after)
        )
        if now.protocol != was.protocol and now.protocol != "tap":
            message = (
                f"port {panel_port} is now set to {now.protocol.upper()}, so the upload cannot be "
                "read back"
            )
            raise InputError(NOT_READ_BACK, message, "connect to a port that is set to TAP")
        if now != was:  # the manual does not say when new settings take effect
            with suppress(InputError):
                return self._download(link)
            link.switch_to(now)
        return self._download(link)

    def _download(self, link: Link) -> _ReadBack:
        link.settle()
        dump = File("the unit's database", checked_download(link)[0])
        return self.terminal.read_for_repair(dump, self.device.memory, self.has_password)

    def _judge(self, held: Any, found: Any, unreadable: list[str], status: Status) -> None:
        def unmet(upload: Any, with_password: bool = False) -> list[str]:
            return self.terminal.unmet(held, upload, with_password, found)

        wrong = unreadable + unmet(self.device.memory, self.has_password)
        if not wrong:
            status.device = NEW
            return
        help = f"upload again; if this happens again, {db1.SLOW_DOWN}"
        if not unreadable and not unmet(self.device.memory):
            status.device = "the unit holds the new pagers and groups, and its old set-up"
            help = "the unit has ignored the set-up records; check the password"
        elif not unmet(None):
            status.device = OLD
        else:
            status.device = "the unit holds neither the old database nor the new; do not rely on it"
        message = f"the download differs from the upload: {listed(wrong, most=6)}"
        raise InputError(UPLOAD_DIFFERS, message, help)

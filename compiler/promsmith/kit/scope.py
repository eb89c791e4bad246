"""What a family may do while it compiles one device: report, assume, read and write."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from promsmith.air.conditions import Extent, Inference, Stage
from promsmith.diagnostics import (
    Diagnostic,
    InputError,
    KeyPath,
    Log,
    Rule,
    diagnose,
    dotted,
    whole_file,
)
from promsmith.kit.allowances import Allowance, Cause, finding_name
from promsmith.memory.image import ClashError, Image
from promsmith.memory.places import Place
from promsmith.source.files import File, Files, MemoryFiles
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.nodes import Table
from promsmith.source.validation import Origin

OVERLAP = Rule("overlap", "Two settings write the same bit.", allowable=False)


@dataclass(frozen=True)
class Assumption:
    """Something that the manual does not settle. A report lists those that its build relied on."""

    status: Literal["inferred", "unknown"]
    text: str
    decides: tuple[Inference, ...] = ()
    """The text for a proof that depends on this assumption, if it can decide a call."""

    def __str__(self) -> str:
        return f"{self.status.capitalize()}: {self.text}"


def presuming(text: str, *stages: Stage) -> tuple[Inference, ...]:
    """Give an assumption's text for proofs of calls with one of these stages, or of all calls."""
    return (Inference(Extent(stages), text),)


class Excused(NamedTuple):
    """A finding that an entry of `allow` has silenced."""

    entry: int
    rule: str
    finding: str
    message: str


def is_raw(path: KeyPath) -> bool:
    return path[-2:-1] == ("raw",)


class Scope:
    def __init__(
        self,
        device: str,
        origin: Origin,
        log: Log,
        files: Files,
        allowed: Sequence[Allowance] = (),
        site_format: int = SITE_FORMAT,
    ) -> None:
        self.device, self.origin, self.log, self.files = device, origin, log, files
        self.allowed, self.site_format = allowed, site_format
        self._entries: dict[str, dict[str, list[int]]] = {}
        """The indexes in `allowed`, by rule and finding."""
        for index, entry in enumerate(allowed):
            finding = " ".join(entry.finding.lower().split())
            self._entries.setdefault(entry.rule, {}).setdefault(finding, []).append(index)
        self.excused: dict[Excused, None] = {}
        """The findings that `allow` has silenced."""
        self.allowed_errors: dict[tuple[str, KeyPath], None] = {}
        """The rule and path of each silenced error. These errors still put calls in doubt."""
        self.assumptions: dict[Assumption, None] = {}
        self.build_notes: list[Diagnostic] = []
        """Notes about the output files. Only `build` shows them."""
        self.upgrades: list[str] = []
        """What the latest format would do to this device, such as `put F0 in 469H`."""

    @classmethod
    def detached(cls, site_format: int = SITE_FORMAT) -> Scope:
        """Return a scope for settings that come from no site file, whose findings do not count."""
        nowhere = whole_file("")
        origin = Origin(Table(nowhere), nowhere)
        return cls("", origin, Log(), MemoryFiles({}), site_format=site_format)

    def muted(self) -> Scope:
        """Return a scope for a trial run, whose findings do not count."""
        return Scope(self.device, self.origin, Log(), self.files, site_format=self.site_format)

    def report(
        self,
        rule: Rule,
        path: KeyPath,
        message: str,
        help: str,
        about: Iterable[KeyPath] = (),
        notes: Iterable[str] = (),
        subject: str = "",
        paste: tuple[str, ...] = (),
    ) -> None:
        """Report a finding at a setting. `about` lists other settings that the finding depends on.

        A message does not name the device, so that a fault in a template is reported only once.
        `subject` distinguishes this finding from others of the same rule at the same path.
        """
        if self.origin.damaged and (
            rule.severity != "error" or any(map(self.origin.is_damaged, (path, *about)))
        ):
            return
        if not self.excuses(rule, path, message, subject):
            if rule.allowable and (
                rule.name in self._entries or (subject and rule.severity == "warning")
            ):
                finding = finding_name(path, subject)
                entry = f"{{rule: {rule.name}, finding: {finding}, reason: WHY}}"
                help += f"; if this is intended, add {entry} under 'allow'"
            at = self.origin.locate(path)
            self.log.add(
                diagnose(rule, at, message, help, notes, paste), self.device, at is self.origin.at
            )

    def note_for_build(self, rule: Rule, path: KeyPath, message: str, help: str) -> None:
        """Keep a note about the output files until `build` has written them."""
        if not self.excuses(rule, path, message):
            note = diagnose(rule, self.origin.locate(path), message, help)
            self.build_notes.append(replace(note, devices=(str(self.device),)))

    def allows(self, rule: Rule, path: KeyPath, subject: str = "") -> bool:
        return bool(self._covering(rule, path, subject))

    def excuses(self, rule: Rule, path: KeyPath, message: str, subject: str = "") -> bool:
        """Tell whether `allow` silences a finding, and if so keep it for the report."""
        finding = finding_name(path, subject)
        entries = self._covering(rule, path, subject)
        self.excused |= {Excused(entry, rule.name, finding, message): None for entry in entries}
        if entries and rule.severity == "error":
            self.allowed_errors[rule.name, path] = None
        return bool(entries)

    def _covering(self, rule: Rule, path: KeyPath, subject: str) -> list[int]:
        entries = self._entries.get(rule.name, {}) if rule.allowable else {}
        subjects = [subject, subject.earlier_name] if isinstance(subject, Cause) else [subject]
        names = [*(finding_name(path, name).lower() for name in subjects), ""]
        return [entry for name in dict.fromkeys(names) for entry in entries.get(name, ())]

    def fault(self, error: InputError, path: KeyPath) -> None:
        if error.at:
            self.log.add(error.diagnostic(), self.device)
        else:
            self.report(error.rule, path, error.message, error.help)

    def leave_out(self, error: InputError, path: KeyPath, about: Iterable[KeyPath] = ()) -> None:
        """Report a fault that leaves a setting with no value, and hide the findings it causes."""
        if not any(map(self.origin.is_damaged, (path, *about))):
            self.log.add(error.diagnostic(self.origin.locate(path)), self.device)
        self.origin.damaged.append(tuple(map(str, path)))

    @contextmanager
    def blaming(self, *path: str | int) -> Iterator[None]:
        """Report an `InputError` from the block at this setting, and continue."""
        try:
            yield
        except InputError as error:
            self.fault(error, path)

    def assume(self, assumption: Assumption, when: object = True) -> None:
        if when:
            self.assumptions[assumption] = None

    def read(self, written: str, *path: str | int) -> File:
        """Return the file that the setting at `path` names, or raise `InputError`."""
        return self.files.beside(written, self.origin.locate(path))

    def write(
        self, image: Image, place: Place, data: bytes, path: KeyPath, stated: bool = True
    ) -> None:
        """Write bytes, or report a clash. `raw` and `base` override bytes that are not `stated`."""
        try:
            if not stated:
                image.write_default(place, data, path)
            elif is_raw(path):
                image.write_raw(place, data, path)
            else:
                image.write(place, data, path)
        except ClashError as clash:
            other = clash.first.path
            message = (
                f"{dotted(path)} and {dotted(other)} ({self.origin.locate(other)}) "
                f"both write {clash.second.place}"
            )
            self.report(OVERLAP, path, message, "remove one of the two")

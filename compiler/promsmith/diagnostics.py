"""Named rules, and the messages that say where a rule is broken. The CLI prints them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

Severity = Literal["error", "warning", "note"]

KeyPath = tuple[str | int, ...]
"""The keys that lead to a setting, such as `("channels", 1, "tx")`."""


def dotted(path: KeyPath) -> str:
    return ".".join(map(str, path))


@dataclass(frozen=True)
class Rule:
    """One thing that can be wrong. Its name is public: sites list it under `allow`."""

    name: str
    summary: str
    severity: Severity = "error"
    allowable: bool = True
    """False if a site that breaks the rule cannot be compiled at all."""


BAD_VALUE = Rule("bad-value", "A value is not of the kind that its key accepts.", allowable=False)
OUT_OF_RANGE = Rule(
    "out-of-range", "A value is outside the range that the device can store.", allowable=False
)
BETWEEN_CODES = Rule(
    "between-codes", "A value is between two values that the device can store.", allowable=False
)
TOO_LONG = Rule("too-long", "A text or list is too long for the device.", allowable=False)
BAD_CHARACTER = Rule(
    "bad-character", "A text has a character outside the device's alphabet.", allowable=False
)
MISSING_KEY = Rule("missing-key", "A required setting is missing.", allowable=False)
CONFLICTING_KEYS = Rule(
    "conflicting-keys", "A key cannot be used together with another key.", allowable=False
)
UNDEFINED = Rule("undefined-reference", "A setting names something that is not defined.")
BAD_FILE = Rule("bad-file", "A file cannot be read, or is of the wrong kind.", allowable=False)
BAD_DUMP = Rule(
    "bad-dump", "A dump is damaged, or comes from another type of device.", allowable=False
)


@dataclass(frozen=True, eq=False)
class SourceFile:
    name: str
    lines: list[str] = field(default_factory=list)
    is_table: bool = False
    sheet: str = ""
    """For a workbook, the sheet whose rows the lines show."""

    def __repr__(self) -> str:
        return f"SourceFile({self.name!r}, sheet={self.sheet!r})"  # the lines may contain a secret


@dataclass(slots=True, unsafe_hash=True)  # not frozen: every cell has one, and that is slow to make
class Location:
    """A part of one line. Lines and columns count from 1; line 0 is the whole file."""

    file: SourceFile
    line: int = 0
    column: int = 1
    length: int = 1
    cell: str = ""
    """In a workbook, the cell, such as `C5`."""

    def __str__(self) -> str:
        if self.cell:
            return f"{self.file.name}:{self.file.sheet}!{self.cell}"
        return f"{self.file.name}:{self.line}" if self.line else self.file.name

    @property
    def source_line(self) -> str:
        return self.file.lines[self.line - 1] if 0 < self.line <= len(self.file.lines) else ""


def whole_file(name: str) -> Location:
    return Location(SourceFile(name))


@dataclass(frozen=True)
class Diagnostic:
    """An error, warning or note. `line` is 0 if it is about the whole file."""

    severity: Severity
    rule: str
    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    length: int = 0
    source_line: str = ""
    help: str = ""
    notes: tuple[str, ...] = ()
    devices: tuple[str, ...] = ()
    sheet: str = ""
    cell: str = ""
    """In a workbook, the cell, such as `C5`. `line` is then its row."""
    paste: tuple[str, ...] = ()
    """Lines to paste into the site file. `help` introduces them."""
    in_table: bool = False
    cause: "Diagnostic | None" = None
    """The message about the mistake that caused this finding, if the mistake is known."""
    folded: tuple["Diagnostic", ...] = ()
    """The findings that this message replaces in the output."""

    @property
    def place(self) -> str:
        return str(Location(SourceFile(self.file, sheet=self.sheet), self.line, cell=self.cell))

    def __str__(self) -> str:
        where = f"{self.file}:{self.line}:{self.column}" if self.line else self.file
        if self.cell:
            where = f"{self.file}:{self.sheet}!{self.cell}"
        return f"{where or 'promsmith'}: {self.severity}: {self.message} [{self.rule}]"


def diagnose(
    rule: Rule,
    at: Location | None,
    message: str,
    help: str = "",
    notes: Iterable[str] = (),
    paste: tuple[str, ...] = (),
) -> Diagnostic:
    at = at or whole_file("")
    position = (at.line, at.column, at.length) if at.line else (0, 0, 0)
    return Diagnostic(
        rule.severity,
        rule.name,
        message,
        at.file.name,
        *position,
        at.source_line,
        help,
        (*notes,),
        sheet=at.file.sheet,
        cell=at.cell,
        paste=paste,
        in_table=at.file.is_table,
    )


class InputError(ValueError):
    """A fault in the input. If the code that raises it has no location, the caller adds one."""

    def __init__(
        self,
        rule: Rule,
        message: str,
        help: str = "",
        at: Location | None = None,
        paste: tuple[str, ...] = (),
    ):
        super().__init__(message)
        self.rule, self.message, self.help, self.at = rule, message, help, at
        self.paste = paste

    def diagnostic(self, fallback: Location | None = None) -> Diagnostic:
        return diagnose(self.rule, self.at or fallback, self.message, self.help, paste=self.paste)


class SiteError(Exception):
    """The site cannot be built. `diagnostics` has every error and warning."""

    def __init__(self, diagnostics: Iterable[Diagnostic]):
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def _place(diagnostic: Diagnostic) -> tuple[str, str, int, int]:
    return diagnostic.file, diagnostic.sheet, diagnostic.line, diagnostic.column


def _identity(diagnostic: Diagnostic) -> tuple[object, ...]:
    return diagnostic.rule, diagnostic.message, diagnostic.help, _place(diagnostic)


class Log:
    """Collects diagnostics. A fault that many devices inherit from one line is kept once."""

    def __init__(self) -> None:
        self._found: dict[object, tuple[Diagnostic, dict[str, None]]] = {}
        self._keys: dict[object, object] = {}
        """Each finding's key in `_found`, looked up by the finding's message and location."""
        self._by_device: dict[str, dict[object, None]] = {}
        self.errors = 0
        """How many errors were added, repeats included."""

    def add(self, diagnostic: Diagnostic, device: str = "", omission: bool = False) -> None:
        """Record a diagnostic.

        An omission has no line of its own, so it is kept once for all the devices that share it.
        """
        identity = _identity(diagnostic)
        key = self._keys[identity] = identity[:-1] if omission else identity
        _, devices = self._found.setdefault(key, (diagnostic, {}))
        if device:
            devices[str(device)] = None  # a plain str, since a `Text` keeps its file alive
            self._by_device.setdefault(str(device), {})[key] = None
        self.errors += diagnostic.severity == "error"

    def report(self, rule: Rule, at: Location | None, message: str, help: str = "") -> None:
        self.add(diagnose(rule, at, message, help))

    def findings_of(self, device: str) -> list[Diagnostic]:
        return [self._found[key][0] for key in self._by_device.get(device, ())]

    def set_cause(self, findings: Iterable[Diagnostic], cause: Diagnostic) -> None:
        """Record that one mistake caused these findings, so that they are shown as one message."""
        for key in (self._keys[_identity(finding)] for finding in findings):
            finding, devices = self._found[key]
            self._found[key] = replace(finding, cause=cause), devices

    def __iter__(self) -> Iterator[Diagnostic]:
        found = (
            replace(finding, devices=tuple(devices)) for finding, devices in self._found.values()
        )
        return iter(sorted(found, key=_place))

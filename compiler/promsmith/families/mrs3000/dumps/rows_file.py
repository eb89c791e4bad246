"""`.rows` files: one line for each row or call, as it is keyed in or shown on the display."""

import re

from promsmith.diagnostics import BAD_DUMP, InputError, Location, whole_file
from promsmith.families.mrs3000.encoding.packing import Contents
from promsmith.families.mrs3000.settings.calls import CallRecord, CallTable, RawCall
from promsmith.families.mrs3000.settings.rows import existing, name_of
from promsmith.prose import listed
from promsmith.source.encodings import decode, source_file
from promsmith.source.files import File

_ROW = re.compile(r"([0-9]) ([0-9]{1,3}) ([0-9]{1,3}) (?:0X)?([0-9A-F]{1,2})H?")
_AREA = re.compile(r"AREA ?:? ?([1-4]):?")
_SIZES = re.compile(r"(?:# ?)?SIZE ?:? ?ADR ([1-9]) PHONE (0?[1-9]|[12][0-9])")
_LABELS = re.compile(r"\b(?:AREA|TAB|TABLE|ROW|DAT|DATA)\b ?:?|\b[FA]:")
_TYPED = re.compile(rb"[ -~\t\r\n]")
_NEVER_TYPED = re.compile("[\0-\x08\x0e-\x19\uffff]|\xff{4}")
_HELP = "a line is AREA TAB ROW DATA, as in '2 05 17 7A', or 4 FUNCTION ADDRESS FIELD"


def write_rows(title: str, contents: Contents) -> bytes:
    lines = [f"# {title}"]
    if rows := contents.rows:
        lines.append("# AREA TAB ROW DATA")
        lines += (f"{name_of(row)} {rows[row]:02X}" for row in sorted(rows))
    if contents.calls is not None:
        if contents.sizes is not None:
            lines.append(f"# Size: {contents.sizes}")
        lines.append("# 4 FUNCTION ADDRESS FIELD")
        lines += sorted(map(str, contents.calls))
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def is_text(file: File) -> bool:
    """Tell a typed file, in any encoding, from the bytes of a chip."""
    filled = file.data.replace(b"\0", b"")
    if len(_TYPED.findall(filled)) > 0.75 * len(filled):
        return True
    try:
        return not _NEVER_TYPED.search(decode(*file))
    except InputError:
        return False


def read_rows(file: File) -> Contents:
    """Read a `.rows` file, or raise `InputError`.

    A line may appear twice, but not with two values.
    """
    source, reader = source_file(*file), _RowsReader()
    faults: dict[int, InputError] = {}
    for number, line in enumerate(source.lines, 1):
        try:
            reader.take(" ".join(re.sub("[,;]", " ", line.upper()).split()))
        except InputError as error:
            error.at = Location(source, number, 1, len(line))
            faults[number] = error
    if faults:
        first = faults.pop(min(faults))
        if faults:
            first.help += f". There is also a fault in line {listed(faults, most=10)}"
        raise first
    if not reader.rows and not reader.calls:
        raise InputError(BAD_DUMP, "this file contains no rows", _HELP, whole_file(file.name))
    has_area_4 = reader.calls or reader.sizes
    return Contents(reader.rows, list(reader.calls.values()) if has_area_4 else None, reader.sizes)


class _RowsReader:
    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self.calls: dict[str, CallRecord] = {}
        self.sizes: CallTable | None = None
        self.area = ""
        """The area from the last heading. The display does not show the area, so copied lines lack
        it."""

    def take(self, line: str) -> None:
        text = line.partition("#")[0].strip()
        if sizes := _SIZES.fullmatch(line) or _SIZES.fullmatch(text):
            self._sizes(
                CallTable.from_values(address_digits=int(sizes[1]), field_digits=int(sizes[2]))
            )
        elif area := _AREA.fullmatch(text):
            self.area = area[1]
        elif bare := " ".join(_LABELS.sub(" ", text).split()):
            if text.startswith(("TAB", "F:")):
                bare = self._in_area(bare)
            if not bare.startswith("4 "):
                self._row(bare)
            elif line.startswith(f"{text}#"):
                help = "write D for the key #, or put a space before a comment"
                raise InputError(BAD_DUMP, "this # may be part of the number", help)
            else:
                function, address, field = RawCall().parse(bare[2:]).split()
                self._call(CallRecord(function, address, field))

    def _in_area(self, text: str) -> str:
        if not self.area:
            help = "start the line with the area, or put a line such as 'AREA 2' above it"
            raise InputError(BAD_DUMP, "this line has no area", help)
        return f"{self.area} {text}"

    def _row(self, text: str) -> None:
        match = _ROW.fullmatch(text)
        if not match:
            raise InputError(BAD_DUMP, "this line is not a row", _HELP)
        row, data = existing(int(match[1]), int(match[2]), int(match[3])), int(match[4], 16)
        if self.rows.setdefault(row.address, data) != data:
            message = f"row {row} appears earlier with different data"
            raise InputError(
                BAD_DUMP,
                message,
                "read the row from the display again; each unit needs its own file",
            )

    def _sizes(self, sizes: CallTable) -> None:
        if self.sizes not in (sizes, None) or not all(map(sizes.fits, self.calls.values())):
            raise InputError(
                BAD_DUMP,
                "these sizes do not fit the lines above",
                "read the sizes from the display again",
            )
        self.sizes = sizes

    def _call(self, record: CallRecord) -> None:
        first = next(iter(self.calls.values()), record)
        if len(first.address) != len(record.address):
            message = f"this address is not as long as the first one, {first.address}"
            raise InputError(BAD_DUMP, message, "write every digit, leading zeros too")
        if self.sizes and not self.sizes.fits(record):
            help = "write every digit, or correct the line that gives the sizes"
            raise InputError(BAD_DUMP, f"this call does not fit {self.sizes}", help)
        if self.calls.setdefault(record.key, record) != record:
            message = f"{record.key} appears earlier with a different field"
            raise InputError(BAD_DUMP, message, "read the call from the display again")

"""The keys that an operator presses, one by one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from promsmith.families.mrs3000.encoding.memory import PANEL
from promsmith.families.mrs3000.report.rekeying import SECRET, Rekeying, Shown
from promsmith.families.mrs3000.settings.calls import CallRecord
from promsmith.families.mrs3000.settings.rows import parts_of

Keys = list[str]

HEX_KEYS = {
    "A": "Set-up",
    "B": "Lock",
    "C": "Repeater",
    "D": "Monitor",
    "E": "Control",
    "F": "Data",
}
FUNCTION_DIGITS = "0123456789ABCDE"
LEAVE = ["PTT"] * 3
_SECRET_DIGITS = ["(secret)"] * 2


@dataclass
class Visit:
    """The work in one area, from entering its programming mode to leaving it."""

    chip: str
    area: int
    rows: Shown
    keying: list[Keys]
    """The keys between the password and the reading back, a list for each row or call."""
    reading: list[Keys]

    @property
    def password(self) -> str:
        return str(self.area) * 5

    @property
    def entering(self) -> Keys:
        return ["Set-up", "Set-up", *self.password]

    @property
    def keys_inside(self) -> int:
        """Count the keys from the password on, without the keys for reading back."""
        return sum(map(len, self.keying)) + len(LEAVE)


def visits(work: Rekeying) -> Iterator[Visit]:
    """Return the visits in order: the control units first, while the system is still up."""
    for chip in sorted(work.rows, key=lambda name: name == PANEL):
        for area, rows in groupby(work.rows[chip].items(), key=lambda pair: parts_of(pair[0])[0]):
            shown = dict(rows)
            yield Visit(chip, area, shown, list(_row_keys(shown)), list(_reading_keys(shown)))
    if work.enters_area_4:
        touched = [*work.removed, *work.calls]
        reading = [["Group", *_digits(call.function + call.address)] for call in touched]
        yield Visit(PANEL, 4, {}, list(_call_keys(work)), reading)


def _digits(text: str) -> Keys:
    return [HEX_KEYS.get(digit, digit) for digit in text]


def _steps_to(rows: Iterable[int]) -> Iterator[Keys]:
    """Return the keys that lead from each row's DAT field to the next one's."""
    previous = None
    for row in rows:
        _, tab, number = parts_of(row)
        address = [*f"{tab:02d}", "#", *f"{number:02d}", "#"]
        yield address if previous is None else ["+"] if row == previous + 1 else ["#", *address]
        previous = row


def _row_keys(shown: Shown) -> Iterator[Keys]:
    for steps, data in zip(_steps_to(shown), shown.values(), strict=True):
        yield [*steps, *(_SECRET_DIGITS if data == SECRET else _digits(data)), "PTT"]


def _reading_keys(shown: Shown) -> Iterator[Keys]:
    first, *others = _steps_to(shown)
    yield from (["#", *first], *others)


def _call_keys(work: Rekeying) -> Iterator[Keys]:
    sizes = work.new.sizes
    if work.resizes:
        yield ["#", str(sizes.address_digits), "#", *str(sizes.field_digits), "PTT", *"12345"]
    yield ["PTT"]
    # Removing comes first, because the table may be full.
    emptied = [call._replace(field="") for call in work.removed]
    yield from _entry_keys([*emptied, *work.calls])


def _entry_keys(calls: Sequence[CallRecord]) -> Iterator[Keys]:
    function = None
    for call in calls:
        keys = [*_digits(call.address), "*", *_digits(call.field), "PTT"]
        if call.function != function:
            keys = [*(["Group"] if function else []), *_digits(call.function), *keys]
        yield keys
        function = call.function

"""Works out which rows and calls must be keyed in to get from one memory to another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from promsmith.families.mrs3000.encoding.derive import sizes_of
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory, factory_rows
from promsmith.families.mrs3000.encoding.packing import Contents
from promsmith.families.mrs3000.settings.calls import CallRecord
from promsmith.families.mrs3000.settings.rows import TAB, image_of, name_of
from promsmith.families.mrs3000.settings.telephone import ACCESS_CODE
from promsmith.kit.family import Reprogramming
from promsmith.prose import listed

Shown = dict[int, str]
"""The data of each row, as it is printed."""

SYSTEM_DOWN = "Areas 2, 3 and 4 take the whole system down while they are being programmed"
SECRET = "**"


@dataclass
class Rekeying:
    new: Memory
    rows: dict[str, Shown]
    """The rows to key in, for each chip that has any."""
    calls: list[CallRecord]
    removed: list[CallRecord]
    resizes: bool
    """Whether area 4 gets other field sizes, which erases all calls."""
    erased: list[CallRecord]
    """The calls that must go, and that only the resizing removes."""
    clears_unknown_calls: bool
    """Whether the unit may contain unlisted calls that must be removed."""
    left: list[str]
    """What the site no longer sets, and the unit keeps."""

    @property
    def enters_area_4(self) -> bool:
        return bool(self.calls or self.removed or self.resizes or self.clears_unknown_calls)

    @property
    def stops_the_system(self) -> bool:
        return PANEL in self.rows or self.enters_area_4

    @property
    def has_work(self) -> bool:
        return bool(self.rows) or self.enters_area_4

    @property
    def remark(self) -> str:
        left = listed(self.left, most=8)
        return left and f"The site no longer sets {left}, so the unit keeps the old values"


def rekeying(old: Memory, new: Memory, new_secret: bool) -> Rekeying:
    """Compare two memories. With `new_secret`, the access code is always keyed in."""
    rows = {
        name: _changed(chip, old.rows.get(name, {}), new_secret) for name, chip in new.rows.items()
    }
    resizes = str(old.sizes) != str(new.sizes) and bool(new.calls or new.all_calls)
    before = {call.key: call for call in old.calls}
    held = {} if resizes else before
    calls = [
        call for call in new.calls if call.key not in held or held[call.key].field != call.field
    ]
    gone = sorted(before[key] for key in before.keys() - {call.key for call in new.calls})
    withdrawn = [call for call in gone if _is_withdrawn(call, old, new)]
    kept = [call for call in gone if not (resizes or _is_withdrawn(call, old, new))]
    return Rekeying(
        new,
        {name: shown for name, shown in rows.items() if shown},
        sorted(calls),
        [] if resizes else withdrawn,
        resizes,
        withdrawn if resizes else [],
        new.all_calls and not old.all_calls and not resizes,
        [*_abandoned_tabs(old, new), *(f"the call {call.key}" for call in kept if call.path)],
    )


def _is_withdrawn(call: CallRecord, old: Memory, new: Memory) -> bool:
    """Tell whether a call that is not in `new` must be removed.

    With `unlisted: keep`, a call is removed if it was deleted from the site's list. A call stays if
    it is known only from a dump, or if the site has just stopped describing the whole table.
    """
    if new.all_calls or old.all_calls or not call.path:
        return new.all_calls
    return call.path != ("base",) or PANEL in new.bases


def starting_point(memory: Memory, keeps: bool) -> Memory:
    """Return the unit's assumed contents before a build: its `base`, or else the defaults."""
    panel = memory.bases.get(PANEL, Contents({}))
    rows = {name: base.rows for name, base in memory.bases.items()}
    rows[PANEL] = ({} if keeps else factory_rows()) | panel.rows
    images = {name: image_of(held) for name, held in rows.items()}
    sizes = sizes_of(panel, memory.sizes)
    return Memory(images, panel.calls or [], sizes, memory.layout, panel.calls is not None)


def _changed(rows: Mapping[int, int], before: Mapping[int, int], new_secret: bool) -> Shown:
    changed = {row: f"{data:02X}" for row, data in rows.items() if before.get(row) != data}
    # Which of the access code's rows differ, or how many it has, would tell something about it.
    if (rows if new_secret else changed).keys() & ACCESS_CODE.addresses:
        changed |= dict.fromkeys(ACCESS_CODE.addresses, SECRET)
    return dict(sorted(changed.items()))


def _abandoned_tabs(old: Memory, new: Memory) -> Iterator[str]:
    """Name the tables that the site no longer sets. They do not return to factory settings."""
    for name, rows in new.rows.items():
        claims = old.images[name].claims if name in old.images else []
        tabs = {claim.place.address // TAB for claim in claims} - {row // TAB for row in rows}
        for tab in sorted(tabs):
            yield f"area {tab // TAB} TAB {tab % TAB}" + ("" if name == PANEL else f" at {name}")


def summary(work: Rekeying) -> Reprogramming | None:
    """List only the rows and calls that differ, as `.rows` lines."""
    lines = [
        f"{name_of(row)} {data}" + ("" if name == PANEL else f"  at {name}")
        for name, shown in work.rows.items()
        for row, data in shown.items()
    ]
    if work.resizes:
        lines.append(f"4 size: {work.new.sizes}, which erases all calls")
    lines += [*map(str, work.calls), *(f"{call.key} remove" for call in work.removed)]
    advice = ["key in these rows"] if lines else []
    if work.clears_unknown_calls:
        advice.append(f"{'R' if advice else 'r'}emove every call that the site does not list")
    if work.stops_the_system:
        advice.append(SYSTEM_DOWN)
    if work.left:
        advice = [*(advice or ["there is nothing to key in"]), work.remark]
    return Reprogramming(". ".join(advice), lines) if advice else None

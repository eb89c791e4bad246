"""`inventory`: what each pager is really set to, whatever a terminal or console sends it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from promsmith.air.answers import Answer, Presumption, Unknown, all_of
from promsmith.air.station import PagerReceiver, PocsagPager, Receiver, TonePager
from promsmith.diagnostics import CONFLICTING_KEYS, KeyPath
from promsmith.kit import column_words as words
from promsmith.kit.bearing import NO_BEARING, PER_ITEM, READ
from promsmith.kit.entries import Entry
from promsmith.kit.image.storage import DIRECTIVE
from promsmith.kit.paging.two_tone import (
    Capcode,
    Chart,
    Planned,
    SameTone,
    SettingError,
    capcode_number,
    chart_cells,
    check_count,
    planned_tones,
    tones_are_sure,
)
from promsmith.kit.report import Chapter, grid
from promsmith.kit.scope import Scope
from promsmith.prose import listed
from promsmith.reasons import Reason
from promsmith.signals.plans import all_plans
from promsmith.signals.pocsag import HIGHEST_CAPCODE, Content
from promsmith.signals.tones import Tone, Tones
from promsmith.source.scalars import Many, Name, Number, spell
from promsmith.source.tables.markers import Synonyms
from promsmith.units import Choice, Duration, Frequency, Pitch, ms, seconds

SHORTEST_TONE = ms(150)
"""No published plan has shorter tones than Reach's fast ones."""
MAY_BE_FAST = Unknown(
    Reason("short-tones", "the tones are shorter than the pager is known to accept")
)
_USUAL_LENGTHS = (seconds(1), seconds(3))
_PLAN_KEYS = ("plan", "same_tone", "diagonal_tone")


class Format(Choice):
    POCSAG512 = "pocsag512"
    POCSAG1200 = "pocsag1200"
    POCSAG2400 = "pocsag2400"
    TWO_TONE = "two-tone"
    GROUP_TONE = "group-tone"
    ONE_TONE = "one-tone"

    @cached_property
    def baud(self) -> int:
        """Return the POCSAG rate, or 0 for a tone format."""
        return int(self[6:]) if self.startswith("pocsag") else 0


class Display(Choice):
    ALPHA = "alpha"
    NUMERIC = "numeric"
    TONE = "tone"


_CONTENT: dict[Display | None, Content] = {
    Display.ALPHA: "alpha",
    Display.NUMERIC: "numeric",
    Display.TONE: "tone",
}


class RealPager(Planned):
    name: Annotated[Name, NO_BEARING] = ""
    """Who carries the pager. Used if no record gives a name."""
    format: Annotated[Format, words.FORMAT, words.FORMAT_NAMES, READ]
    """The signal format that the pager decodes."""
    display: Annotated[Display | None, words.CONTENT_NAMES, READ] = None
    """What the pager can display. If omitted, `shows` is not verified for a POCSAG pager."""
    capcodes: Annotated[Many[Annotated[str, Capcode()]], Synonyms("ric", "rics"), READ] = []
    """Every capcode that the pager alerts on. A tone pager also needs a `plan`."""
    capcode: Annotated[str | None, Capcode(), words.CAPCODE, READ] = None
    """A single capcode, instead of `capcodes`."""
    tones: Annotated[Many[Pitch], READ] = []
    """The pager's tones, instead of a plan and capcodes: two for `two-tone`, otherwise one."""
    durations: Annotated[Many[Duration], READ] = []
    """The tone lengths that the pager is made for, if they differ from its plan's. If omitted with
    `tones`, a proof presumes 1 s and 3 s, or a published plan's lengths that the record sends."""
    frequency: Annotated[Frequency | None, words.FREQUENCY, READ] = None
    """The frequency that the pager listens on, if it differs from the device's `frequency`."""
    serial: Annotated[Name, Synonyms("s/n"), NO_BEARING] = ""
    """The pager's serial number, for the report."""
    spare: Annotated[bool, NO_BEARING] = False
    """Nobody carries this pager, so `expect_all` does not require a page that rings it."""

    @property
    def codes(self) -> list[str]:
        return [self.capcode] if self.capcode else self.capcodes


Inventory = Annotated[
    dict[Annotated[int, Number(0, 999), words.PAGER], RealPager], DIRECTIVE, PER_ITEM
]


@dataclass(frozen=True)
class Fallback:
    """What a device knows about a pager. Used for settings that the inventory entry omits."""

    label: str = ""
    frequency: Frequency | None = None
    frequency_is_presumed: bool = False
    durations: Sequence[Duration] = ()


def check_inventory(inventory: Inventory, chart: Chart, scope: Scope) -> None:
    for number, pager in inventory.items():
        try:
            listener(number, pager, Fallback(), chart, scope)
        except SettingError as error:
            error.report(("inventory", number), scope)


def listener(
    number: int, pager: RealPager, fallback: Fallback, chart: Chart, scope: Scope
) -> PagerReceiver:
    """Return a listed pager as a receiver for the air model, or raise `SettingError`."""
    path = ("inventory", number)
    identity = (f"{scope.device}/{number}", fallback.label or pager.name, path)
    is_presumed = fallback.frequency_is_presumed and not pager.frequency
    facts: dict[str, Any] = {
        "frequency": pager.frequency or fallback.frequency,
        "display": _CONTENT.get(pager.display),
        "is_spare": pager.spare,
        "presumptions": frozenset([Presumption.FREQUENCY] if is_presumed else []),
    }
    if pager.capcode:
        _refuse(pager, "'capcode'", "capcodes")
    if baud := pager.format.baud:
        return PocsagPager(*identity, _capcodes(pager), baud, **facts)
    if pager.display not in (None, Display.TONE):
        message = f"a {pager.format} pager cannot receive text"
        raise SettingError("display", CONFLICTING_KEYS, message, "write tone, or remove 'display'")
    pages = list(_pages(pager, fallback, chart, path, scope))
    are_sure = all_of(*(tones_are_sure(pager, capcode, chart) for capcode in pager.codes))
    takes_shorter: Answer = False if pager.durations or pager.plan else MAY_BE_FAST
    facts["display"] = "tone"
    return TonePager(*identity, pages, are_sure, takes_shorter, **facts)


def _refuse(pager: RealPager, way: str, *keys: str) -> None:
    if not pager.model_fields_set.isdisjoint(keys):
        raise SettingError.conflicting(next(filter(pager.states, keys)), way)


def _capcodes(pager: RealPager) -> list[int]:
    _refuse(pager, "POCSAG", "tones", "durations", *_PLAN_KEYS)
    help = "copy the capcode from the pager's label"
    key, codes = _key_of_codes(pager), pager.codes
    if not codes:
        raise SettingError.missing("capcodes", help)
    return [capcode_number(key, code, HIGHEST_CAPCODE, help) for code in codes]


def _key_of_codes(pager: RealPager) -> str:
    return "capcode" if pager.capcode else "capcodes"


def _pages(
    pager: RealPager, fallback: Fallback, chart: Chart, path: KeyPath, scope: Scope
) -> Iterator[Tones]:
    count = 2 if pager.format is Format.TWO_TONE else 1
    for key in ("tones", "durations"):
        if given := getattr(pager, key):
            check_count(key, given, count, pager.format)
    if pager.tones:
        _refuse(pager, "'tones'", "capcode", "capcodes", *_PLAN_KEYS)
        lengths = pager.durations or _ordinary_lengths(count, fallback.durations)
        yield tuple(map(Tone, pager.tones, lengths))
        return
    if not (pager.plan and pager.codes):
        key = "plan" if pager.codes else "capcodes"
        help = "give a 'plan' and its capcodes, or the pager's 'tones'"
        raise SettingError.missing(key, help)
    for capcode in pager.codes:
        try:
            yield _planned_page(pager, capcode, chart, path, scope)
        except SettingError as error:
            error.key = _key_of_codes(pager) if error.key == "capcode" else error.key
            raise


def _ordinary_lengths(count: int, sent: Sequence[Duration]) -> Sequence[Duration]:
    """Presume a pager's tone lengths. Its record can only select among the published lengths."""
    usual = _USUAL_LENGTHS[-count:]
    if len(sent) != 2 or count != 2:
        return usual
    published = (usual, *(plan.durations for plan in all_plans().values()))
    return next(
        (lengths for lengths in published if sent[0] >= lengths[0] and sent[1] >= lengths[1]), usual
    )


def presumed_lengths(receivers: Iterable[Receiver]) -> list[str]:
    """Say what a proof presumes about listed pagers that have `tones` but no `durations`."""
    untimed = [
        f"{receiver.name}: {listed(ms(tone.length) for tone in receiver.tones)}"
        for receiver in receivers
        if isinstance(receiver, TonePager)
        and receiver.is_listed
        and receiver.takes_shorter is MAY_BE_FAST
    ]
    presumption = "a pager listed without durations is made for ordinary tone lengths"
    return [f"{presumption} ({'; '.join(untimed)})"] if untimed else []


def _planned_page(
    pager: RealPager, capcode: str, chart: Chart, path: KeyPath, scope: Scope
) -> Tones:
    page = pager
    if pager.format is not Format.TWO_TONE:
        page = pager.replace(same_tone=SameTone.GROUP_CALL)
    elif len(pager.codes) > 1 and not _gives_one_tone_twice(pager, capcode, chart):
        page = pager.replace(same_tone=None, diagonal_tone=None)  # these are for another capcode
    plan, pitches = planned_tones(page, capcode, chart, path, scope)
    usual = plan.durations if len(pitches) == 2 else [plan.group_call or sum(plan.durations)]
    lengths = pager.durations if len(pager.durations) == len(pitches) else usual
    return tuple(map(Tone, pitches, lengths))


def _gives_one_tone_twice(pager: RealPager, capcode: str, chart: Chart) -> bool:
    first, second = chart_cells(pager, capcode, chart)
    return first.pitch == second.pitch


def inventory_entries(inventory: Inventory, names: Mapping[int, str]) -> Iterator[Entry]:
    """List the inventory for `diff` and `explain`. `names` has the names from the records."""
    for number, pager in inventory.items():
        subject = names.get(number) or pager.name
        for key, value in listed_facts(pager).items():
            written_at = ("inventory", number, _key_of_codes(pager) if key == "capcodes" else key)
            yield Entry(("inventory", number, key), value, subject=subject, written_at=written_at)


def listed_facts(pager: RealPager) -> dict[str, str]:
    """Return what an entry says of its pager, as text by key."""
    codes = [str(int(code)) for code in pager.codes] if pager.format.baud else pager.codes
    values = vars(pager) | {"capcode": None, "capcodes": codes}
    return {key: spell(value) for key, value in values.items() if value}


def inventory_chapter(inventory: Inventory) -> Chapter:
    rows = []
    for number, pager in inventory.items():
        facts = listed_facts(pager)
        kind, display, serial = (facts.pop(key, "") for key in ("format", "display", "serial"))
        name, frequency = facts.pop("name", ""), facts.pop("frequency", "")
        if facts.pop("spare", ""):
            name = f"{name} (spare)".lstrip()
        rows.append((str(number), name, kind, display, " ".join(facts.values()), frequency, serial))
    header = ("Pager", "Name", "Format", "Display", "Alerts on", "Frequency", "Serial")
    return Chapter("Inventory: how the pagers are set", [grid(header, rows)])

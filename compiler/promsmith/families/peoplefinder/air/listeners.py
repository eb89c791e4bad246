"""What each pager listens for, taken from the inventory or else from the pager's record."""

from collections import Counter
from typing import Any

from promsmith.air.answers import Answer
from promsmith.air.station import PagerReceiver, PocsagPager, TonePager, UnknownPager
from promsmith.families.peoplefinder.air.signals import (
    content_of,
    is_modelled,
    lengths_in_plan,
    own_code,
    tones_of,
)
from promsmith.families.peoplefinder.settings.terminal import Database, Pager
from promsmith.kit.paging.inventory import MAY_BE_FAST, SHORTEST_TONE, Fallback, listener
from promsmith.kit.paging.two_tone import tones_are_sure
from promsmith.kit.scope import Scope
from promsmith.units import Frequency


def listeners(
    database: Database, heard_on: Frequency | None, scope: Scope
) -> dict[int, PagerReceiver]:
    """Return the pagers by number. An unlisted record for a shared capcode is not a pager."""
    found = {}
    for number, entry in database.inventory.items():
        record = database.pagers.get(number) or Pager.from_values()
        is_presumed = not (record.frequency or database.frequency)
        known = Fallback(record.name, record.frequency or heard_on, is_presumed, record.durations)
        found[number] = listener(number, entry, known, database.chart, scope)
    if unlisted := [pair for pair in database.pagers.items() if pair[0] not in found]:
        listing = Counter(signal for pager in found.values() for signal in _signals(pager))
        for number, record in unlisted:
            pager = _presumed(f"{scope.device}/{number}", number, record, database, heard_on)
            if all(listing[signal] < 2 for signal in _signals(pager)):
                found[number] = pager
    return {number: found[number] for number in (*database.pagers, *found) if number in found}


def _signals(pager: PagerReceiver) -> set[tuple[int, ...]]:
    if isinstance(pager, PocsagPager):
        return {(0, pager.baud, capcode) for capcode in pager.capcodes}
    pages = pager.pages if isinstance(pager, TonePager) else ()
    return {tuple(tone.pitch for tone in page) for page in pages}


def _presumed(
    name: str, number: int, record: Pager, database: Database, heard_on: Frequency | None
) -> PagerReceiver:
    identity = (name, record.name, ("pagers", number))
    facts: dict[str, Any] = {
        "frequency": record.frequency or heard_on,
        "display": content_of(record),
        "is_active": record.active,
    }
    if not is_modelled(record):
        return UnknownPager(*identity, own_code(record), **facts)
    if not record.tones:
        assert record.format and record.capcode
        return PocsagPager(*identity, [int(record.capcode)], record.format.baud, **facts)
    # A pager is made for its plan's tone lengths, even if the record has shorter ones.
    sent = tones_of(record)
    least = lengths_in_plan(record) or [SHORTEST_TONE] * len(sent)
    own = tuple(
        tone._replace(length=max(tone.length, length))
        for tone, length in zip(sent, least, strict=True)
    )
    takes_shorter: Answer = False if own == sent else MAY_BE_FAST
    are_sure = tones_are_sure(record, record.capcode, database.chart)
    return TonePager(*identity, [own], are_sure, takes_shorter, **facts)

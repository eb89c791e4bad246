"""The pagers that have to be set anew, since what they must listen for changes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from promsmith.air.station import PagerReceiver, PocsagPager, Receiver, TonePager, UnknownPager
from promsmith.kit.family import AnyDevice
from promsmith.prose import listed
from promsmith.review.diff.changes import NamedReceiver, Work
from promsmith.units import Pitch

_PagerAndPage = tuple[PagerReceiver, object]
"""A pager, and what its own page sends."""


def listens_for(receiver: Receiver) -> dict[str, str]:
    """Say how a pager is set, in words. What the site does not tell is left out."""
    facts = {}
    if isinstance(receiver, PocsagPager):
        facts = {"capcode": listed(sorted(set(receiver.capcodes))), "rate": f"{receiver.baud} baud"}
    elif isinstance(receiver, TonePager):
        pages = sorted({tuple(tone.pitch for tone in page) for page in receiver.pages})
        facts = {"tones": listed(" then ".join(str(Pitch(it)) for it in page) for page in pages)}
    elif isinstance(receiver, UnknownPager):
        facts = {"code": receiver.code or "unknown"}
    if isinstance(receiver, PagerReceiver) and receiver.frequency:
        facts["frequency"] = str(receiver.frequency)
    return facts


def pager_work(old: Mapping[str, AnyDevice], new: Mapping[str, AnyDevice]) -> list[Work]:
    """List the pagers to reprogram. Both sides have their devices by the new names."""
    found = defaultdict(list)
    for name, device in new.items():
        before, after = _pagers(old[name]) if name in old else {}, _pagers(device)
        for (was, was_sent), (now, is_sent) in _with_old_selves(before, after):
            # An inventory entry that comes or goes changes what is known, and not the pager.
            is_news = was.is_listed != now.is_listed and was_sent == is_sent
            if not is_news and (difference := _difference(listens_for(was), listens_for(now))):
                found[difference].append(NamedReceiver.of(now))
    return [Work(f"reprogram or exchange: {what}", (), (*who,)) for what, who in found.items()]


def without_moved_pagers(held: AnyDevice, old: AnyDevice, new: AnyDevice) -> AnyDevice:
    """Take from the records that stay in a unit the pagers that are set anew under other numbers.

    Such a record is still sent, but its pager no longer listens for it.
    """
    stated, kept = _pagers(new), _pagers(held)
    moved = set()
    for (was, _), (now, _) in _with_old_selves(_pagers(old), stated):
        number = was.name.partition("/")[2]
        left = kept[number][0] if number in kept and number not in stated else None
        if left and _difference(listens_for(left), listens_for(now)):
            moved.add(left.name)
    receivers = [it for it in held.station.receivers if it.name not in moved]
    device = replace(held)
    device.station = replace(held.station, receivers=receivers)
    return device


def _pagers(device: AnyDevice) -> dict[str, _PagerAndPage]:
    """Return a device's pagers by number."""
    station = device.station
    sent = {it.meant_for: list(map(str, it.transmissions)) for it in station.calls if it.meant_for}
    pagers = (it for it in station.receivers if isinstance(it, PagerReceiver))
    return {it.name.partition("/")[2]: (it, sent.get(it.name)) for it in pagers}


def _with_old_selves(
    old: dict[str, _PagerAndPage], new: dict[str, _PagerAndPage]
) -> Iterator[tuple[_PagerAndPage, _PagerAndPage]]:
    """Pair pagers by number. Where the number has another signal, go by who carries the pager."""
    carriers = Counter(pager.label for pager, _ in old.values())
    carried = {it[0].label: it for it in old.values() if it[0].label and carriers[it[0].label] == 1}
    for number, now in new.items():
        was = old.get(number)
        if was is None or listens_for(was[0]) != listens_for(now[0]):
            was = carried.get(now[0].label, was)
        if was:
            yield was, now


def _difference(old: dict[str, str], new: dict[str, str]) -> str:
    keys = [key for key in old | new if old.get(key) != new.get(key)]
    if "frequency" in keys and not ("frequency" in old and "frequency" in new):
        keys.remove("frequency")  # an unstated one is whichever it meets
    return "; ".join(f"{key} {old.get(key, 'none')} -> {new.get(key, 'none')}" for key in keys)

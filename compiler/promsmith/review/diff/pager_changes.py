"""Follows each physical pager from the old site to the new one, and lists those to reprogram."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from promsmith.air.station import PagerReceiver, PocsagPager, Receiver, TonePager, UnknownPager
from promsmith.kit.family import AnyDevice
from promsmith.prose import listed
from promsmith.review.diff.changes import NamedReceiver, Work
from promsmith.review.diff.pairing import paired
from promsmith.units import Pitch


@dataclass(frozen=True)
class _Pager:
    name: str
    """The device's new name and the pager's number, as in `paging/3`."""
    receiver: PagerReceiver
    serial: str
    settings: dict[str, str]
    own_page: list[str] | None
    """What the pager's own page sends."""

    @property
    def device(self) -> str:
        return self.name.partition("/")[0]

    @property
    def code(self) -> Hashable:
        """Return the pager's capcodes or tones, if they are known."""
        code = (self.settings.get(key) for key in ("capcode", "tones", "code"))
        return next((text for text in code if text not in (None, _UNKNOWN)), None)


_UNKNOWN = "unknown"


def listens_for(receiver: Receiver) -> dict[str, str]:
    """Describe a pager's settings in words. Settings that the site does not give are omitted."""
    facts = {}
    if isinstance(receiver, PocsagPager):
        facts = {"capcode": listed(sorted(set(receiver.capcodes))), "rate": f"{receiver.baud} baud"}
    elif isinstance(receiver, TonePager):
        pages = sorted({tuple(tone.pitch for tone in page) for page in receiver.pages})
        facts = {
            "tones": listed(" then ".join(str(Pitch(pitch)) for pitch in page) for page in pages)
        }
    elif isinstance(receiver, UnknownPager):
        facts = {"code": receiver.code or _UNKNOWN}
    if isinstance(receiver, PagerReceiver) and receiver.frequency:
        facts["frequency"] = str(receiver.frequency)
    return facts


class MatchedPagers:
    """Matches the old pagers with the new ones. Both sides have the new device names."""

    def __init__(self, old: Mapping[str, AnyDevice], new: Mapping[str, AnyDevice]) -> None:
        self._old, self._new = _pagers(old), _pagers(new)
        self._pairs = _match(self._old, self._new)

    def renamed(self) -> dict[str, str]:
        """Return the new name of each old pager whose name changes.

        A pager that is gone gets a name that no new pager has.
        """
        names = {
            pager.receiver.name: self._pairs.get(name, f"{name} (old)")
            for name, pager in self._old.items()
            if name in self._pairs or name in self._new
        }
        return {was: now for was, now in names.items() if was != now}

    def work(self) -> list[Work]:
        """List the pagers to reprogram."""
        found, origins = defaultdict(list), {now: was for was, now in self._pairs.items()}
        for name, now in self._new.items():
            was = self._old[origins[name]] if name in origins else now
            # Adding or removing an inventory entry changes what is known, but not the pager.
            is_listing_changed = was.receiver.is_listed != now.receiver.is_listed
            if is_listing_changed and was.own_page == now.own_page:
                continue
            if difference := _difference(was.settings, now.settings):
                found[difference].append(NamedReceiver.of(now.receiver))
        return [Work(f"reprogram or exchange: {what}", (), (*who,)) for what, who in found.items()]

    def without_moved(self, held: AnyDevice) -> AnyDevice:
        """Remove the pagers that get new numbers and codes from a unit's leftover records.

        Such a record is still sent, but its pager no longer listens for it.
        """
        moved = {
            name
            for name, left in _pagers({held.name: held}).items()
            if name in self._pairs
            and name not in self._new
            and _difference(left.settings, self._new[self._pairs[name]].settings)
        }
        receivers = [receiver for receiver in held.station.receivers if receiver.name not in moved]
        device = replace(held)
        device.station = replace(held.station, receivers=receivers)
        return device


def _pagers(devices: Mapping[str, AnyDevice]) -> dict[str, _Pager]:
    found = {}
    for name, device in devices.items():
        station = device.station
        pagers = [pager for pager in station.receivers if isinstance(pager, PagerReceiver)]
        if not pagers:
            continue
        sent = {call.meant_for: list(map(str, call.transmissions)) for call in station.calls}
        entries = device.family.entries(device) if any(pager.is_listed for pager in pagers) else []
        serials = {entry.path[:-1]: entry.value for entry in entries if entry.path[-1] == "serial"}
        for pager in pagers:
            key = f"{name}/{pager.name.partition('/')[2]}"
            serial = serials.get(pager.path, "")
            found[key] = _Pager(key, pager, serial, listens_for(pager), sent.get(pager.name))
    # A serial that several pagers have, such as "none", identifies none of them.
    counts = Counter(pager.serial for pager in found.values())
    return {
        key: replace(pager, serial="") if pager.serial and counts[pager.serial] > 1 else pager
        for key, pager in found.items()
    }


def _match(old: dict[str, _Pager], new: dict[str, _Pager]) -> dict[str, str]:
    """Pair pagers by serial, then by capcode or tones, then by user's name, and last by number."""
    label_counts = Counter((pager.device, pager.receiver.label) for pager in old.values())

    def unique_label(pager: _Pager) -> Hashable:
        key = pager.device, pager.receiver.label
        return key if pager.receiver.label and label_counts[key] == 1 else None

    pairs = paired(
        old,
        new,
        [
            lambda pager: pager.serial,
            lambda pager: pager.code and (pager.code, pager.name),
            lambda pager: pager.code and (pager.code, pager.device, pager.receiver.label),
            lambda pager: pager.code and (*pager.settings.values(),),
            lambda pager: pager.code and (pager.code, pager.device),
            unique_label,
            lambda pager: pager.name,
        ],
    )
    return {was: now for was, now in pairs.items() if not _is_another_pager(old[was], new[now])}


def _is_another_pager(old: _Pager, new: _Pager) -> bool:
    """Tell whether both the serial and the code differ, as when someone is given a spare."""
    return bool(old.serial and new.serial) and old.serial != new.serial and old.code != new.code


def _difference(old: dict[str, str], new: dict[str, str]) -> str:
    keys = [key for key in old | new if old.get(key) != new.get(key)]
    if "frequency" in keys and not ("frequency" in old and "frequency" in new):
        keys.remove("frequency")  # an omitted frequency is assumed to match
    return "; ".join(f"{key} {old.get(key, 'none')} -> {new.get(key, 'none')}" for key in keys)

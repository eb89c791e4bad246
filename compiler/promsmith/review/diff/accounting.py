"""Finds the settings that explain each changed piece of a device: a byte, a row or a record.

The diff starts from what differs, and not from the settings. A piece is explained only if each of
its changed bits or fields belongs to a named change. Any other piece is shown with its old and
new contents. So a change is shown even if a family forgets to list the setting.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import compress, filterfalse, groupby, zip_longest
from operator import ne

from promsmith.kit.entries import Entry
from promsmith.kit.family import AnyDevice, Piece
from promsmith.prose import counted
from promsmith.review.diff.changes import PieceChange, SettingChange
from promsmith.review.diff.fitting_jobs import fitting_jobs
from promsmith.review.diff.moved_items import following_moves
from promsmith.review.diff.setting_changes import (
    NamedChange,
    by_path,
    entries_of,
    is_same,
    named_changes,
)

_LONGEST_RUN_SHOWN = 16


class Account:
    """The changes between two versions of a device. Both have the same settings class."""

    def __init__(self, old: AnyDevice, new: AnyDevice) -> None:
        self._old, self._new = old, new
        self._before, self._after = entries_of(old), entries_of(new)
        by_number = (
            [] if self._before == self._after else list(named_changes(self._before, self._after))
        )
        self._named = following_moves(self._before, self._after, by_number)
        self.settings = [named.change for named in self._named]
        self.pieces: list[PieceChange] = []
        self._account_for_pieces()
        # An item's number is a position in the device, so tuning and fitting jobs go by number.
        self.fitting_jobs = fitting_jobs(by_number, self._loaded_entries())

    def _loaded_entries(self) -> list[Entry]:
        """Return the entries whose change is stored in a byte, a row or a record."""
        causes = {setting for piece in self.pieces for setting in piece.settings}
        loaded = (named for named in self._named if named.change.setting in causes)
        return [entry for named in loaded for entry in named.entries]

    def _account_for_pieces(self) -> None:
        old, new = self._old, self._new
        before = old.family.pieces_to_compare(old, new)
        after = new.family.pieces_to_compare(new, old)
        changed = [] if before == after else differing(before, after)
        # Showing which digits of a secret differ would reveal part of it, so all count as changed.
        if _secrets(self._before) != _secrets(self._after):
            secret = (place for place, piece in (after | before).items() if piece.secret)
            changed = list(dict.fromkeys((*changed, *secret)))
        if not changed:
            return
        parts = _ExplainedParts(old, new, self._named)
        if not all(
            parts.explaining(place, before.get(place), after.get(place)) for place in changed
        ):
            parts.enter(self._reinterpreted())
        for place in changed:
            was, now = before.get(place), after.get(place)
            causes = parts.explaining(place, was, now)
            self.pieces.append(
                PieceChange(place, str(was) if was else None, str(now) if now else None, causes)
            )
        if not all(piece.settings for piece in self.pieces):
            self._show_unexplained(list(new.family.pieces(new) | old.family.pieces(old)))

    def _reinterpreted(self) -> Iterator[NamedChange]:
        """Find the values whose bytes change only because an unstored setting changes.

        The old bytes are read with the new settings. If a value then differs, an unstored
        setting has changed what the bytes mean.
        """
        causes = [named.change for named in self._named if _is_unstored(named)]
        if not causes or self._old.family is not self._new.family:
            return
        before = by_path(self._before)
        misread = by_path(entries_of(self._new.reloaded(self._old.memory)))
        moved = [
            entry
            for entry in self._after
            if entry.where
            and not is_same(misread.get(entry.path), entry)
            and is_same(before.get(entry.path), entry)
        ]
        yield from (NamedChange(cause, moved) for cause in causes)

    def _show_unexplained(self, places: list[str]) -> None:
        """Give each unexplained piece a change of its own. Neighbouring bytes share one."""
        unexplained = {piece.place: piece for piece in self.pieces if not piece.settings}
        is_one_image = list(self._new.family.images(self._new)) == [""]
        shown_by: dict[str, tuple[str, ...]] = {}
        for is_changed, neighbours in groupby(places, key=unexplained.__contains__):
            run = [unexplained[place] for place in neighbours] if is_changed else []
            for part in [run] if is_one_image and run else ([piece] for piece in run):
                self.settings.append(change := _unexplained_change(part))
                shown_by |= {piece.place: (change.setting,) for piece in part}
        self.pieces = [
            replace(piece, settings=piece.settings or shown_by[piece.place])
            for piece in self.pieces
        ]


def differing(before: Mapping[str, object], after: Mapping[str, object]) -> list[str]:
    changed = compress(after, map(ne, map(before.get, after), after.values()))
    return [*changed, *filterfalse(after.__contains__, before)]


def _secrets(entries: list[Entry]) -> list[tuple[str, str]]:
    return [
        (entry.secret.value, entry.secret.reference)
        for entry in entries
        if entry.secret and entry.where
    ]


def _is_unstored(named: NamedChange) -> bool:
    return bool(named.entries) and not any(entry.where or entry.member for entry in named.entries)


def _unexplained_change(run: list[PieceChange]) -> SettingChange:
    if len(run) == 1:
        return SettingChange(run[0].place, run[0].old, run[0].new, str(run[0]))
    place = f"{run[0].place}-{run[-1].place}"
    old, new = " ".join(str(piece.old) for piece in run), " ".join(str(piece.new) for piece in run)
    is_long = len(run) > _LONGEST_RUN_SHOWN
    text = (
        f"{counted(len(run), 'byte')} change; use --bytes to see them"
        if is_long
        else f"{old} -> {new}"
    )
    return SettingChange(place, old, new, f"{place}: {text}")


class _ExplainedParts:
    """The bits and fields that the named changes explain."""

    def __init__(self, old: AnyDevice, new: AnyDevice, named: Iterable[NamedChange]) -> None:
        self._images = old.family.images(old), new.family.images(new)
        self._causes: dict[str, dict[str, None]] = defaultdict(dict)
        self._fields: dict[str, set[int]] = defaultdict(set)
        self._addresses: dict[str, int] = {}
        self._bits: dict[tuple[str, int], int] = defaultdict(int)
        self.enter(named)

    def enter(self, named: Iterable[NamedChange]) -> None:
        for change, entries in named:
            for entry in entries:
                if not entry.places:
                    self._causes[entry.where][change.setting] = None
                    self._fields[entry.where].update(entry.fields)
                for place in entry.places:
                    for address in place.addresses:
                        name = str(place.at(address))
                        self._causes[name][change.setting] = None
                        self._addresses[name] = address
                        self._bits[entry.image, address] |= place.mask

    def explaining(self, place: str, old: Piece | None, new: Piece | None) -> tuple[str, ...]:
        """Return the settings that explain the whole of a piece's change, or else none."""
        piece = new or old
        assert piece
        place = piece.where or place
        if place in self._addresses:
            is_whole = self._covers_bits(self._addresses[place])
        else:
            pairs = enumerate(zip_longest(old.fields, new.fields), 1) if old and new else ()
            is_whole = self._fields[place] >= {index for index, (a, b) in pairs if a != b}
        return tuple(self._causes[place]) if is_whole else ()

    def _covers_bits(self, address: int) -> bool:
        """Tell whether every change at this address is explained, in each of the images."""
        for name in self._images[0] | self._images[1]:
            images = [side.get(name) for side in self._images]
            old, new = (image.data[address : address + 1] if image else b"" for image in images)
            explained = self._bits[name, address]
            was_set, is_set = (
                image and address < len(image.data) and image.has(address) for image in images
            )
            if bool(was_set) != bool(is_set) and not explained:
                return False
            if old and new and (old[0] ^ new[0]) & ~explained:
                return False
        return True

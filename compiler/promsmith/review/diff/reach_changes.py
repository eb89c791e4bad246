"""How two sites differ in who reaches whom.

The calls of a fleet share their long lists of receivers. Each list is read once and given a number,
and calls are compared by those numbers, so the time for a group call grows linearly with the fleet.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from promsmith.air.answers import Answer, Unknown
from promsmith.air.delivery import Delivery, Names
from promsmith.air.directory import KEYED
from promsmith.air.station import EVERYONE, Call, CallKey
from promsmith.review.diff.changes import Effect, NamedReceiver, ReachChange
from promsmith.review.diff.pager_changes import listens_for
from promsmith.review.diff.renames import Renamed, current_name
from promsmith.site.checks.verification import Coverage

_KIND_OF_CHANGE: dict[tuple[bool | None, bool | None], str] = {
    (True, False): "lost",
    (None, False): "ruled_out",
    (True, None): "doubted",
    (False, True): "gained",
    (None, True): "confirmed",
    (False, None): "possible",
}
"""The field of an `Effect`, by the old and the new answer. None is unknown."""
_LOSSES = ("lost", "ruled_out", "doubted")
NEW_CALL, REMOVED_CALL = "the call is new", "the call is removed"
_NO_EFFECT = Effect()
_MOST_SEARCHED = 40


def call_key(call: Call, renamed: Renamed) -> CallKey:
    return current_name(call.sender, renamed), call.kind, call.key


@dataclass(frozen=True)
class _NumberedAudience:
    """Everything that decides who a call reaches. Each list of names is given by its number."""

    reached: frozenset[int] = frozenset()
    doubted: frozenset[int] = frozenset()
    doubts_all: tuple[object, ...] = ()


class _Side:
    """One of the two sites, under the new names."""

    def __init__(self, coverage: Coverage | None, renamed: Renamed, lists: dict[Names, int]):
        deliveries = coverage.deliveries if coverage else []
        receivers = coverage.model.receivers if coverage else {}
        self.deliveries = {call_key(delivery.call, renamed): delivery for delivery in deliveries}
        self.receivers = {
            current_name(name, renamed): receiver for name, receiver in receivers.items()
        }
        self._renamed, self._lists = renamed, lists
        self._numbers: dict[int, int] = {}

    def _number(self, names: Names) -> int:
        if id(names) not in self._numbers:
            current = tuple(current_name(name, self._renamed) for name in names)
            self._numbers[id(names)] = self._lists.setdefault(current, len(self._lists))
        return self._numbers[id(names)]

    def outcome(self, key: CallKey) -> _NumberedAudience:
        delivery = self.deliveries.get(key)
        if delivery is None:
            return _NumberedAudience()
        call, named = (
            delivery.call,
            [doubt.who for doubt in delivery.doubts if doubt.who is not EVERYONE],
        )
        return _NumberedAudience(
            frozenset(map(self._number, delivery.audiences)),
            frozenset(map(self._number, named)),
            (call.is_page, *call.withheld) if len(named) < len(delivery.doubts) else (),
        )

    def answers(self, key: CallKey, names: Iterable[str]) -> dict[str, bool | None]:
        """Tell whether the call reaches each named receiver, from any sender. None is unknown."""
        delivery = self.deliveries.get(key)
        if delivery is None:
            return {}
        present = {name: self.receivers[name] for name in names if name in self.receivers}
        found = replace(delivery, call=replace(delivery.call, sender="")).reaches(present.values())
        return {name: _plain(found[receiver.name]) for name, receiver in present.items()}


def _plain(answer: Answer) -> bool | None:
    return None if isinstance(answer, Unknown) else answer


class _Comparison:
    def __init__(self, old: Coverage | None, new: Coverage | None, renamed: Renamed) -> None:
        numbers: dict[Names, int] = {}
        self.old, self.new = _Side(old, renamed, numbers), _Side(new, {}, numbers)
        keys = self.old.deliveries | self.new.deliveries
        self.outcomes = {key: (self.old.outcome(key), self.new.outcome(key)) for key in keys}
        self._lists = list(numbers)
        receivers = self.old.receivers | self.new.receivers
        self._order = {name: index for index, name in enumerate(receivers)}
        self._old_names = {str(receiver): name for name, receiver in self.old.receivers.items()}
        self._new_names = {str(receiver): name for name, receiver in self.new.receivers.items()}
        self._known: dict[
            tuple[_NumberedAudience, _NumberedAudience], tuple[Effect, list[str]]
        ] = {}
        self._effects: dict[object, Effect] = {}

    def effect(self, key: CallKey) -> tuple[Effect, list[str]]:
        """Return what changes for a call, and the names of the receivers concerned."""
        outcomes = self.outcomes[key]
        if outcomes not in self._known:
            self._known[outcomes] = self._compute_effect(key, *outcomes)
        return self._known[outcomes]

    def _compute_effect(
        self, key: CallKey, was: _NumberedAudience, now: _NumberedAudience
    ) -> tuple[Effect, list[str]]:
        numbers = (was.reached ^ now.reached) | (was.doubted ^ now.doubted)
        names = {name for number in numbers for name in self._lists[number]}
        candidates = sorted(filter(self._order.__contains__, names), key=self._order.__getitem__)
        before, after = self.old.answers(key, candidates), self.new.answers(key, candidates)
        kinds, concerned = defaultdict(list), []
        for name in candidates:
            if kind := _KIND_OF_CHANGE.get((before.get(name, False), after.get(name, False))):
                kinds[kind].append(self._named(name, is_old=kind in _LOSSES))
                concerned.append(name)
        effect = Effect(**{kind: tuple(named) for kind, named in kinds.items()})
        return self._effects.setdefault((*vars(effect).values(),), effect), concerned

    def _named(self, name: str, is_old: bool) -> NamedReceiver:
        """Name a receiver as its own site does. Add the code if another pager has the same name."""
        receiver = (self.old if is_old else self.new).receivers[name]
        others = self._new_names if is_old else self._old_names
        if others.get(str(receiver), name) != name and (facts := listens_for(receiver)):
            code = " ".join(next(iter(facts.items())))
            receiver = replace(receiver, label=", ".join(filter(None, [receiver.label, code])))
        return NamedReceiver.of(receiver)


def reach_changes(
    old: Coverage | None, new: Coverage | None, renamed: Renamed
) -> list[ReachChange]:
    """List the changes in who reaches whom, losses first."""
    both = _Comparison(old, new, renamed)
    found: dict[ReachChange, list[str]] = defaultdict(list)
    for key, (before, after) in both.outcomes.items():
        was, now = both.old.deliveries.get(key), both.new.deliveries.get(key)
        if was and now and before == after:
            continue
        sender, kind, number = key
        if kind == KEYED and not (was and now):
            continue  # only an `expect` entry changed; the call could always be keyed
        effect, concerned = both.effect(key)
        affects_others = concerned not in ([], [sender])
        note = _note(was, now, effect, bool(before.doubts_all), bool(after.doubts_all))
        if affects_others or (note and was):
            delivery = now or was
            assert delivery
            shown_effect = effect if affects_others else _NO_EFFECT
            call, own = delivery.call, f"{sender}/{number}"
            is_own_page = concerned in ([own], [current_name(own, renamed)])
            is_group = call.is_group or len(call.turns) > 1
            found[ReachChange(call.title, shown_effect, note, is_own_page, (), is_group)].append(
                sender
            )
    changes = (
        _without_sender(replace(change, senders=tuple(senders)), renamed)
        for change, senders in found.items()
    )
    return sorted(changes, key=lambda change: (not change.effect.lost, not change.effect.doubted))


def _without_sender(change: ReachChange, renamed: Renamed) -> ReachChange:
    """Remove a call's only sender from its receivers, if the list is short enough to read."""
    lists = vars(change.effect)
    if len(change.senders) > 1 or sum(map(len, lists.values())) > _MOST_SEARCHED:
        return change
    others = {
        kind: tuple(
            receiver
            for receiver in named
            if current_name(receiver.name, renamed) != change.senders[0]
        )
        for kind, named in lists.items()
    }
    return change if others == lists else replace(change, effect=Effect(**others))


def _note(
    was: Delivery | None, now: Delivery | None, effect: Effect, was_unsure: bool, is_unsure: bool
) -> str:
    if was is None or now is None:
        return NEW_CALL if now else REMOVED_CALL
    if effect.doubted or effect.possible or is_unsure > was_unsure:
        known = {doubt.why for doubt in was.doubts}
        reasons = [doubt.why for doubt in now.doubts if doubt.why not in known] or [
            doubt.why for doubt in now.doubts
        ]
        return ": ".join(["not verified", *reasons[:1]])
    if is_unsure == was_unsure:
        return ""
    # Before, any receiver might have rung. So say which ones are now known not to ring.
    if now.doubts:
        return "definitely reaches nobody except the receivers that are reached or not verified"
    return "definitely reaches nobody else" if now.reached else "definitely reaches NOBODY"

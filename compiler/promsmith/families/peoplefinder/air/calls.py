"""What a terminal sends for each pager, group and alarm."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from promsmith.air.answers import Unknown
from promsmith.air.conditions import Stage, using
from promsmith.air.station import EVERYONE, Call, Channel, Reasons, Station, Turn, UnknownPager
from promsmith.air.tuning import Unstated, meets
from promsmith.diagnostics import InputError, KeyPath
from promsmith.families.peoplefinder.air.hindrances import TRANSMITTER_FIELDS, advise, hindrances
from promsmith.families.peoplefinder.air.listeners import listeners
from promsmith.families.peoplefinder.air.signals import (
    CONTENT,
    content_of,
    is_modelled,
    is_sent_as_modelled,
    message_for,
    own_code,
    tones_of,
)
from promsmith.families.peoplefinder.air.transceiver import why_off_band, why_off_reference
from promsmith.families.peoplefinder.settings.records import PagerField
from promsmith.families.peoplefinder.settings.setup import RadioSetup
from promsmith.families.peoplefinder.settings.terminal import Database, Function, Group, Pager
from promsmith.kit.paging.inventory import Format
from promsmith.kit.scope import Scope
from promsmith.reasons import MaybeReason, Reason, about
from promsmith.signals import morse, pocsag
from promsmith.signals.tones import in_words, pause
from promsmith.signals.transmission import Transmission

_AFTER_TONES = {Function.ALERT: 500, Function.VOICE: 15_000}


def _why_doubtful(group: Group | None, radio: RadioSetup | None) -> MaybeReason:
    if radio and TRANSMITTER_FIELDS & radio.raw.keys():
        return Reason(
            "raw-radio-record",
            "the RADIO record sets the transmitter in a way that the manual does not explain",
        )
    if radio and (why := why_off_band(radio) or why_off_reference(radio.tx, radio.tx_reference)):
        return why
    if group is None:
        return ""
    if not group.pager_record:
        return Reason(
            "no-group-record",
            "the group has no PAGER record, and whether the terminal pages it is unknown",
        )
    if PagerField.CAPCODE in group.raw:
        return Reason(
            "wrong-group-record", "the group's PAGER record refers to another group or to no group"
        )
    return (
        Reason(
            "raw-group-record",
            "the group's PAGER record has fields that the manual does not explain",
        )
        if group.raw
        else ""
    )


def _stage_of(pager: Pager) -> Stage | None:
    if pager.function is Function.PATCH:
        return Stage.PATCHING
    if pager.format is Format.GROUP_TONE:
        return Stage.SENDING_A_GROUP_TONE
    return None if pager.tones else Stage.SENDING_DATA


class _PagingTransmitter:
    def __init__(self, database: Database, scope: Scope) -> None:
        self.name, self.database, self.origin = scope.device, database, scope.origin
        self.groups = database.groups_by_pager()
        programmed = database.radio.tx if database.radio else None
        self.sends_on = programmed or database.frequency
        self.heard_on = database.frequency or programmed
        self.listeners = listeners(database, self.heard_on, scope)
        self.by_own_code: dict[str, list[UnknownPager]] = defaultdict(list)
        for pager in self.listeners.values():
            if isinstance(pager, UnknownPager) and pager.code:
                self.by_own_code[pager.code].append(pager)

    def calls(self) -> Iterator[Call]:
        database = self.database
        for number, pager in database.pagers.items():
            yield self._call("page", number, pager.name, ("pagers", number), number)
        for number, group in database.groups.items():
            if group.pager not in database.pagers and self.groups[group.pager] is group:
                yield self._call("page", group.pager, group.name, ("groups", number), group.pager)
        for number, alarm in database.alarms.items():
            call = self._call("alarm", number, alarm.low, ("alarms", number), alarm.pager)
            call.texts, call.is_automatic = {"low": alarm.low, "high": alarm.high}, True
            yield call
        sign = (database.call_sign or "").strip().upper()
        if sign and all(character in morse.ALPHABET for character in sign):
            sent = Transmission(self.sends_on, f"{sign} in Morse code", morse.encode(sign))
            uses = using(Stage.SENDING_THE_CALL_SIGN)
            yield Call(self.name, "call_sign", "", sign, ("call_sign",), [sent], uses=uses)

    def _call(self, kind: str, key: int, label: str, path: KeyPath, target: int) -> Call:
        pagers = self.database.pagers
        group = None if target in pagers else self.groups.get(target)
        call = Call(self.name, kind, str(key), label, path, (), is_page=True)
        call.sends_on = self.sends_on or Unstated(self.name)
        members = group.members if group else [target]
        if group and not group.active:
            members, call.withheld[EVERYONE] = (
                [],
                Reason("inactive-group", "group {} is inactive", target),
            )
        elif doubt := _why_doubtful(group, self.database.radio):
            call.unverified[EVERYONE] = doubt
        turns, paged = [], []
        for number in members:
            if turn := self._turn(number, members, call):
                turns.append(turn)
                paged += [pagers[number]] if turn.is_modelled else []
        call.turns = turns
        groups = (
            ("groups", key) for key, other in self.database.groups.items() if other.pager == target
        )
        records = (("pagers", number) for number in members)
        call.uses = using(path, *groups, *records, *filter(None, map(_stage_of, paged)))
        call.with_message = partial(self._transmissions, paged, group)
        call.transmissions = call.with_message("")
        if kind == "alarm":
            with suppress(InputError):  # already reported; the pagers are still addressed
                call.transmissions = call.saying(label)
        elif group:
            call.is_group = True
            call.prompt = CONTENT.get(group.function, "tone") if group.function else None
        # If the terminal is not on its pagers' frequency, warn once and not for each pager.
        elif paged and target in self.listeners and self.sends_on == self.heard_on:
            call.meant_for = f"{self.name}/{target}"
            call.record_key = partial(self._record_key, path)
        return call

    def _record_key(self, record: KeyPath, field: str) -> str:
        if field == "tones" and not self.origin.states((*record, field)):
            return "capcode"  # the tones come from a plan's capcode
        return "function" if field == "content" else field

    def _turn(self, number: int, members: Sequence[int], call: Call) -> Turn | None:
        """Return a member's turn, if any. Add withheld and unverified pagers to the call."""
        record, name = self.database.pagers.get(number), f"{self.name}/{number}"
        if record is None:
            if is_group := number in self.groups:
                call.unverified.update(self._nested(number, members))
            why = (
                Reason("member-is-group", "this member is a group")
                if is_group
                else Reason("unknown-member", "this member is not in the site")
            )
            call.unverified[name] = why
            return Turn(name, "alpha", False, Unknown(about(name, why)), is_modelled=False)
        if not record.active:
            call.withheld[name] = Reason(
                "inactive-pager", "pager {} is inactive, so the terminal does not page it", number
            )
            return None
        pager, is_sure = self.listeners.get(number), is_sent_as_modelled(record)
        if isinstance(is_sure, Unknown):
            for twin in self.by_own_code.get(own_code(record)) or filter(None, [pager]):
                if meets(call.sends_on, twin.tuning) is False:
                    fault = Reason(
                        "other-frequency",
                        "the pager listens on {}, not on {}",
                        twin.frequency,
                        self.sends_on,
                    )
                    call.withheld[twin.name] = fault
                else:
                    call.unverified[twin.name] = is_sure.why
        return Turn(
            name,
            content_of(record),
            is_tones=bool(record.tones or own_code(record)),
            is_sure=is_sure,
            is_modelled=is_modelled(record),
            is_open_ended=record.function is Function.PATCH,
            display=pager.display if pager else None,
        )

    def _nested(self, number: int, paged: Sequence[int]) -> Reasons:
        why = Reason(
            "nested-group",
            "the pager is in group {}, and whether the terminal pages a group inside a group is "
            "unknown",
            number,
        )
        nested = (member for member in self.groups[number].members if member not in paged)
        return {f"{self.name}/{member}": why for member in nested}

    def _transmissions(
        self, pagers: Sequence[Pager], group: Group | None, message: str
    ) -> list[Transmission]:
        return [
            self._transmission(pager, message and message_for(pager, message, group))
            for pager in pagers
        ]

    def _transmission(self, pager: Pager, message: str) -> Transmission:
        if pager.tones:
            tones, after = tones_of(pager), _AFTER_TONES.get(pager.function)
            # The alert and the voice message are not signalling, but they take time on the air.
            rest = (pause(pager.alert_time or after),) if after else ()
            return Transmission(self.sends_on, in_words(tones), tones + rest)
        assert pager.format and pager.capcode
        page = pocsag.encode(int(pager.capcode), pager.format.baud, content_of(pager), message)
        delay = (pause(self.database.radio.data_delay),) if self.database.radio else ()
        return Transmission(
            self.sends_on, f"POCSAG {page.baud} to capcode {pager.capcode}", delay, page
        )


def station(database: Database, scope: Scope) -> Station:
    terminal = _PagingTransmitter(database, scope)
    hears = database.radio.rx if database.radio else None
    channels = [Channel("paging", terminal.sends_on, hears)] if terminal.sends_on else []
    return Station(
        list(terminal.calls()),
        list(terminal.listeners.values()),
        channels=channels,
        hindrances=list(hindrances(database)),
        advise=advise,
    )

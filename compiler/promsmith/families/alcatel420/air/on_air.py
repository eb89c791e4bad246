"""An Alcatel 420 in the air model: its calls, the calls that it answers, and their doubts."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from promsmith.air.answers import Answer, Unknown, all_of, unknown_if
from promsmith.air.conditions import Advice, Hindrance, Stage, Uses, using
from promsmith.air.station import (
    EVERYONE,
    Call,
    CallReturn,
    Channel,
    LeadIn,
    Question,
    Receiver,
    Refusals,
    SelcallRadio,
    Standby,
    Station,
    UnknownRadio,
)
from promsmith.air.tuning import FORBIDDEN, Tuning
from promsmith.diagnostics import KeyPath, dotted
from promsmith.families.alcatel420.air.line_signal import (
    ERASED_TIMER,
    relay_tones,
    signal_of,
    standards_of,
    why_signal_is_unknown,
)
from promsmith.families.alcatel420.encoding import firmware
from promsmith.families.alcatel420.encoding.derive import scan_timing
from promsmith.families.alcatel420.settings.lines import Line
from promsmith.families.alcatel420.settings.options import Scan, Sync
from promsmith.families.alcatel420.settings.radio import Band, Radio
from promsmith.kit.bearing import extent_of, hindrances_in
from promsmith.reasons import Reason
from promsmith.sharing import shared
from promsmith.signals import selcall
from promsmith.signals.transmission import Transmission
from promsmith.units import Duration, Frequency, ms

_BY_MANUAL_ONLY = Unknown(
    Reason(
        "group-by-manual",
        "the radio answers this group call according to the manual, but the firmware seems not to",
    )
)
_BY_FIRMWARE_ONLY = Unknown(
    Reason(
        "group-by-firmware",
        "the firmware seems to answer this group call, but according to the manual the radio does "
        "not",
    )
)

_OWN_NUMBER_TOO = Reason(
    "own-number-too", "with send_id_both_ways, the caller may also send its own number"
)
_NOMINAL_MEGAHERTZ = {Band.UHF: (470,), Band.VHF: (150,), Band.LOW: (40, 80)}
"""The nominal frequencies of each band. The manual gives no band limits."""


@dataclass(eq=False)
class OnAir:
    """What radios with the same personality do on the air. Do not read `id` from `radio`."""

    radio: Radio
    longest_tone: Duration | None
    """The longest tone that the radio accepts in a call."""
    undocumented: Collection[KeyPath]
    """Settings with an undocumented code. `radio` has defaults for them, which prove nothing."""
    is_tuned: Answer
    """Whether the receiver is on the frequencies that the site gives."""
    decodes_as_documented: Answer
    runs_as_documented: Answer
    decodes_group_tones: bool
    """Whether the firmware seems to decode group tones."""

    def station(self, name: str, comment: str, number: str | None) -> Station:
        if not self.radio.selective_call:
            return Station(channels=self._channels)
        options = self.radio.options
        sent_number = number if options.send_id or options.send_id_both_ways else None
        calls = [replace(call, sender=name) for call in _calls(self, sent_number)]
        return Station(
            calls,
            [self._receiver(name, comment, number)],
            channels=self._channels,
            hindrances=self._hindrances,
            advise=self._advise,
        )

    @cached_property
    def _hindrances(self) -> list[Hindrance]:
        return list(hindrances_in(self.radio))

    def _advise(self, question: Question) -> Advice | None:
        from promsmith.families.alcatel420.air.advice import advise

        return advise(self.radio, question)

    @cached_property
    def _listening_uses(self) -> Uses:
        radio = self.radio
        count = (radio.diva.scanned_lines or len(radio.lines)) if radio.diva.enabled else 1
        lines = {number: line for number, line in radio.lines.items() if number < count}
        channels = (("channels", line.channel_number or 0) for line in lines.values())
        return using(*(("lines", number) for number in lines), *channels)

    @cached_property
    def _call_return(self) -> CallReturn:
        """Return the kind of call return that the radio sends and expects."""
        is_long = self.radio.options.six_tone_return
        return CallReturn.SIX_TONES if is_long else CallReturn.FIVE_TONES

    @cached_property
    def _refusals(self) -> Refusals:
        if not self.radio.options.decode_call_return:
            return ()
        awaited = self._call_return.value
        waits = "the caller waits for a call return of {} tones, but "
        other = CallReturn.FIVE_TONES if awaited == 6 else CallReturn.SIX_TONES
        return (
            (CallReturn.NONE, Reason("no-call-return", waits + "none is sent", awaited)),
            (other, Reason("other-call-return", waits + "{} are sent", awaited, other.value)),
            *((self._call_return, why) for why in self._decoding_doubts()),
        )

    def _decoding_doubts(self) -> Iterator[Reason]:
        if isinstance(self.decodes_as_documented, Unknown):
            wording = "the caller must decode a call return, and in the caller {}"
            yield Reason("undecoded-return", wording, self.decodes_as_documented.why)
        elif self.longest_tone is not None and self.longest_tone < self._tone_length:
            wording = (
                "the caller decodes tones of up to {}, but the tones of the call return last {}"
            )
            yield Reason("long-return-tones", wording, self.longest_tone, ms(self._tone_length))

    @cached_property
    def _tone_length(self) -> int:
        return standards_of(self.radio)[0][0].tone_length

    @cached_property
    def _return_time(self) -> int:
        carrier = self.radio.timers.carrier_before_call
        tones = self._call_return.value * self._tone_length
        return (ERASED_TIMER if carrier is None else carrier) + tones

    @cached_property
    def _return_doubts(self) -> tuple[Reason, ...]:
        """Return the doubts about the radio's own calls, which also apply to its call return."""
        sending = using(Stage.CALLING)
        doubts = [found.why for found in self._hindrances if found.extent.touches(sending)]
        if self.radio.timers.tone_length_code != 0:
            wording = (
                "the length of the tones in the radio's call return is unknown (tone_length_code)"
            )
            doubts.append(Reason("unknown-return-length", wording))
        return tuple(doubts)

    @cached_property
    def _channels(self) -> list[Channel]:
        return [Channel(str(n), *_frequencies(self.radio, n)) for n in self.radio.channels]

    @cached_property
    def _listening(self) -> list[Standby]:
        every = (self._standby(*pair) for pair in firmware.lines_in_use(self.radio).items())
        return [
            standby
            for standby in dict.fromkeys(every)
            if standby.rx is not FORBIDDEN and standby.listens is not False
        ]

    def _receiver(self, name: str, comment: str, number: str | None) -> Receiver:
        radio, channels = self.radio, self._listening
        if ("head",) in self.undocumented:  # the head decides where the lines are
            return UnknownRadio(name, comment, ("id",), [None])
        tones: list[KeyPath] = [("tone_system",)]
        if radio.group_call.places or self.decodes_group_tones:
            tones.append(("group_call", "tone"))
        if not number or self._documented(tones) is not True:
            return UnknownRadio(name, comment, ("id",), [channel.rx for channel in channels])
        standards = standards_of(radio)
        by_manual = _sequences(number, radio.group_call.places, standards)
        by_firmware = _sequences(number, (2, 3, 4, 5) * self.decodes_group_tones, standards)
        answers = all_of(self.decodes_as_documented, self._runs_as_modelled)
        sequences = dict.fromkeys(by_manual & by_firmware, answers)
        sequences |= dict.fromkeys(by_manual - by_firmware, _BY_MANUAL_ONLY)
        sequences |= dict.fromkeys(by_firmware - by_manual, _BY_FIRMWARE_ONLY)
        return SelcallRadio(
            name,
            comment,
            ("id",),
            channels=channels,
            identity=number,
            systems=[system for system, _ in standards],
            sequences=sequences,
            longest_tone=self.longest_tone or ERASED_TIMER,
            call_return=self._call_return if radio.options.send_call_return else CallReturn.NONE,
            return_time=self._return_time,
            return_doubts=self._return_doubts,
            uses=self._listening_uses,
        )

    def _standby(self, number: int, line: Line) -> Standby:
        diva = self.radio.diva
        is_scanned: Answer = True
        if number > 0 and not diva.enabled:
            is_scanned = Unknown(
                Reason(
                    "other-line",
                    "the radio receives this call only while switched to line {}",
                    number,
                )
            )
        elif number > 0:
            if diva.scanned_lines is None:
                is_scanned = Unknown(
                    Reason("unknown-scan-lines", "the number of scanned lines is not known")
                )
            elif number >= diva.scanned_lines:
                is_scanned = diva.unlock and Unknown(
                    Reason(
                        "unscanned-line",
                        "the radio receives this call only while its scan is stopped",
                    )
                )
        is_read = self._read_as_stored(("lines", number, "channel"))
        tx, rx = (is_read, is_read) if isinstance(is_read, Unknown) else self._tunings(number, line)
        is_in_cell = self._is_in_scanned_cell(number, line)
        listens = all_of(is_scanned, self.is_tuned, self._is_in_band(tx, rx), is_in_cell)
        if isinstance(self._lead_in, Unknown):
            return Standby(rx, tx, all_of(listens, self._lead_in))
        return Standby(rx, tx, listens, self._lead_in)

    def _is_in_scanned_cell(self, number: int, line: Line) -> Answer:
        """Tell whether a scan by cells includes this line, whichever cell the radio is in."""
        diva = self.radio.diva
        if not (diva.enabled and diva.multi_cell) or (number == 0 and diva.scan is Scan.STAR):
            return True
        cells = {other.cell for other in self.radio.lines.values() if other.cell}
        return cells == {line.cell} or Unknown(
            Reason(
                "unknown-cell",
                "the radio scans by cells, and may not be in the cell of line {}",
                number,
            )
        )

    @cached_property
    def _lead_in(self) -> LeadIn | Unknown | None:
        """Return the lead-in that stops the radio's scan, with the length that the manual gives."""
        diva = self.radio.diva
        if not diva.enabled or (diva.sync is Sync.CARRIER and diva.scanned_lines == 1):
            return None
        if diva.scanned_lines is None:
            return Unknown(Reason("unknown-scan-lines", "the number of scanned lines is not known"))
        usual = scan_timing(diva, diva.scanned_lines)
        if diva.sync is Sync.CARRIER:
            if diva.call_wait is None or diva.call_wait < usual["call_wait"]:
                return Unknown(
                    Reason(
                        "short-call-wait",
                        "the radio may wait for a call for less than the {} given in the manual",
                        usual["call_wait"],
                    )
                )
            return LeadIn(0, usual["first_timer"])
        if diva.rally_tone is None:
            return Unknown(
                Reason("unknown-stop-tone", "the tone that stops the radio's scan is unknown")
            )
        pitch = standards_of(self.radio)[0][0].pitches([diva.rally_tone])[0]
        return LeadIn(pitch, max(usual["rally_length"], 1))

    def _is_in_band(self, *tunings: Tuning) -> Answer:
        band = self.radio.band
        assert band
        low, high = band_limits(band)
        for at in tunings:
            if isinstance(at, Frequency) and not low <= at <= high:
                return Unknown(
                    Reason(
                        "out-of-band",
                        "{} is far outside the {} band, so the radio may not tune to it",
                        at,
                        band,
                    )
                )
        return True

    def _tunings(self, number: int, line: Line) -> tuple[Tuning, Tuning]:
        """Return a line's transmit and receive frequencies. An erased word means forbidden."""
        channel = _channel_of(self.radio, line)
        of_line: list[KeyPath] = [("lines", number, "channel")]
        if line.channel is None:
            of_line.append(("lines", 0, "channel"))

        def tuning(way: str, frequency: Frequency | None) -> Tuning:
            is_known = self._documented([*of_line, ("channels", channel or 0, way)])
            return is_known if isinstance(is_known, Unknown) else frequency or FORBIDDEN

        tx, rx = _frequencies(self.radio, channel)
        return tuning("tx", tx), tuning("rx", rx)

    def call(self, number: int, line: Line, sent_number: str | None) -> Call:
        """Return a line's call, without a sender. The call may include the radio's own number."""
        path = ("lines", number)
        call = Call("", "line", str(number), line.name or "", path, (), must_be_heard=True)
        call.refusals, call.opens_relay = self._refusals, relay_tones(self.radio, line)
        items = [
            path,
            ("channels", _channel_of(self.radio, line) or 0),
            ("relays", line.relay_code or 0),
        ]
        groups = [Stage.CALLING_A_GROUP] if "G" in (line.call or "") else []
        call.uses = using(Stage.CALLING, *groups, *items)
        tx, rx = self._tunings(number, line)
        needed: list[KeyPath] = [("head",), ("tone_system",), (*path, "call"), (*path, "relay")]
        if "G" in (line.call or ""):
            needed.append(("group_call", "tone"))
        is_known = all_of(
            self._documented(needed),
            tx if isinstance(tx, Unknown) else True,
            unknown_if(why_signal_is_unknown(self.radio, line)),
        )
        is_on_channel = all_of(
            self._read_as_stored((*path, "channel")),
            unknown_if(
                Reason("no-own-channel", "the line has no channel of its own")
                if line.channel is None
                else ""
            ),
        )
        if isinstance(is_known, Unknown):
            call.unverified = {EVERYONE: is_known.why}
        elif not isinstance(tx, Frequency):
            if isinstance(is_on_channel, Unknown):
                call.unverified = {EVERYONE: is_on_channel.why}
            else:
                call.withheld = {
                    EVERYONE: Reason(
                        "no-transmit-frequency", "the line's channel has no transmit frequency"
                    )
                }
        else:
            answer_on = rx if isinstance(rx, Frequency) else None
            sent = Transmission(tx, *signal_of(self.radio, line, sent_number), answer_on=answer_on)
            if sent_number and not self.radio.options.send_id:
                call.may_send_instead = _OWN_NUMBER_TOO, sent
                sent = Transmission(tx, *signal_of(self.radio, line, None), answer_on=answer_on)
            call.transmissions = [sent]
            is_off_tune = rx is not FORBIDDEN and isinstance(self.is_tuned, Unknown)
            doubt = Unknown(
                Reason("deaf-caller", "the caller must receive the answer, and {}", self.is_tuned)
            )
            call.listens_on = doubt if is_off_tune else rx
            call.is_sure = self._is_in_band(tx, rx)
            opens_relay = self._read_as_stored((*path, "relay"))
            if isinstance(
                is_sure := all_of(self._runs_as_modelled, is_on_channel, opens_relay), Unknown
            ):
                call.unverified = {EVERYONE: is_sure.why}
        return call

    @cached_property
    def _runs_as_modelled(self) -> Answer:
        """Tell whether all settings that affect every call are documented."""
        general = (
            path for path in self.undocumented if path[0] not in ("lines", "channels", "relays")
        )
        relevant = sorted(path for path in general if extent_of(Radio, path))
        shortened = self.radio.diva.enabled and self.radio.diva.shortened
        scan = unknown_if(
            Reason("shortened-scan", "what diva.shortened does is unknown") if shortened else ""
        )
        return all_of(self.runs_as_documented, self._documented(relevant), scan)

    @cached_property
    def _misread(self) -> dict[KeyPath, Reason]:
        """The fields that the radio may not read as they are stored, each with the reason."""
        cut, lost = firmware.cut_fields(self.radio), firmware.lost_fields(self.radio)
        return {
            field.path: Reason(
                "cut-field",
                "the radio probably does not read all the digits of {}",
                dotted(field.path),
            )
            for field in cut
        } | {
            field.path: Reason("lost-field", "{} is probably never loaded", dotted(field.path))
            for field in lost
        }

    def _read_as_stored(self, path: KeyPath) -> Answer:
        return Unknown(self._misread[path]) if path in self._misread else True

    def _documented(self, paths: Iterable[KeyPath]) -> Answer:
        unread = next((path for path in paths if path in self.undocumented), None)
        return (
            Unknown(Reason("undocumented-code", "{} contains an undocumented code", dotted(unread)))
            if unread
            else True
        )


@shared
def _calls(on_air: OnAir, sent_number: str | None) -> list[Call]:
    lines = firmware.lines_in_use(on_air.radio)
    return [on_air.call(number, line, sent_number) for number, line in lines.items()]


def band_limits(band: Band) -> tuple[Frequency, Frequency]:
    """Return the assumed tuning range: up to 20% beyond the band's nominal frequencies."""
    nominal = _NOMINAL_MEGAHERTZ[band]
    return Frequency(nominal[0] * 800_000), Frequency(nominal[-1] * 1_200_000)


def _sequences(
    number: str, places: Collection[int], standards: Iterable[tuple[selcall.System, int]]
) -> set[tuple[int, ...]]:
    """Return the pitches of a number, with and without the group tone in each of these places."""
    digits = list(enumerate(map(int, number), 1))
    return {
        _pitches(system, symbols)
        for system, group in standards
        for symbols in product(*({digit, group} if n in places else {digit} for n, digit in digits))
    }


@shared
def _pitches(system: selcall.System, symbols: tuple[int, ...]) -> tuple[int, ...]:
    return system.pitches(symbols)


def _channel_of(radio: Radio, line: Line) -> int | None:
    return (radio.lines.get(0, line) if line.channel is None else line).channel_number


def _frequencies(radio: Radio, number: int | None) -> tuple[Frequency | None, Frequency | None]:
    channel = None if number is None else radio.channels.get(number)
    if channel is None:
        return None, None
    tx, rx = (
        frequency if isinstance(frequency, Frequency) else None
        for frequency in (channel.tx, channel.rx)
    )
    return tx, rx

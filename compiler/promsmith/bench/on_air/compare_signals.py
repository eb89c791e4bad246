"""Compares each signal of a call with what was heard, and describes the differences.

Only values that the compiled bytes determine count as differences. Where promsmith chose the
value, as with function bits and the speed of Morse code, a mismatch is only a note.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile
from typing import NamedTuple

from promsmith.audio.heard import DtmfCall, Heard, HeardTone, LooseTone, MorseCall, PocsagCall
from promsmith.prose import counted, quoted
from promsmith.signals import dtmf, morse, pocsag
from promsmith.signals.tones import Tone, Tones
from promsmith.signals.transmission import Transmission

_NEAR = 0.05
"""A tone within this fraction of another counts as the same tone, out of tune."""
_LENGTH_SHARE = 0.1
# Both in seconds.
_LENGTH_ERROR = 0.02
_PAUSE_ERROR = 0.05


class PagerText(NamedTuple):
    """What a pager shows."""

    content: pocsag.Content
    text: str


@dataclass
class SignalMatch:
    """How some of what was heard compares with one signal."""

    heard: list[Heard]
    distance: float = 0
    """Lower means a better match. At 1 or more, the sound addresses another receiver."""
    differences: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    shown: PagerText | None = None
    """The text of a page, if the whole message was heard and suits the pager's type."""

    @property
    def rank(self) -> tuple[bool, float, int]:
        return bool(self.differences), self.distance, len(self.doubts)


@dataclass
class Signal(ABC):
    """A part of a transmission that one decoder hears."""

    tolerance: float
    """The fraction by which a pitch or a bit rate may be off."""

    def best_match(self, heard: Sequence[Heard]) -> SignalMatch | None:
        return min(self._judged(heard), key=lambda match: match.rank, default=None)

    def clean_matches(self, heard: Sequence[Heard]) -> list[SignalMatch]:
        """Return each place where the signal was heard with no difference and no doubt."""
        return [match for match in self._judged(heard) if not (match.differences or match.doubts)]

    def _judged(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]:
        for match in self._matches(heard):
            if any(sound.is_cut_off for sound in match.heard):
                match.doubts.append("the start or the end of the call was not heard")
            yield match

    @abstractmethod
    def _matches(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]: ...

    def _out_of_tune(self, what: str, measured: float, wanted: float, unit: str) -> list[str]:
        error = measured / wanted - 1
        if abs(error) <= self.tolerance:
            return []
        off = f"{abs(error) * 100:.1f} % {'above' if error > 0 else 'below'} {wanted:g} {unit}"
        return [f"{what} is {measured:.1f} {unit}, {off}"]


def signals_of(sent: Transmission, tolerance: float) -> Iterator[Signal]:
    if text := morse.text_of(sent.tones):
        yield _MorseSignal(tolerance, text)
    elif tones := _audible_tones(sent.tones):
        yield _ToneSignal(tolerance, tones)
    if keys := [tone for tone in sent.tones if tone.partner]:
        yield _DtmfSignal(tolerance, keys)
    if sent.page:
        yield from (
            _PageSignal(tolerance, sent.page.baud, message)
            for message in pocsag.messages(sent.page.words)
        )


@dataclass
class _PageSignal(Signal):
    baud: int
    message: pocsag.Message

    def _matches(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]:
        return (self._match(page) for page in heard if isinstance(page, PocsagCall))

    def _match(self, page: PocsagCall) -> SignalMatch:
        own, other, match = self.message, page.message, SignalMatch([page])
        if other.capcode != own.capcode:
            match.differences.append(f"the capcode is {other.capcode}, not {own.capcode}")
            match.distance = 1 + abs(other.capcode - own.capcode) / pocsag.HIGHEST_CAPCODE
        if page.baud != self.baud:
            match.differences.append(f"the rate is {page.baud} baud, not {self.baud}")
        else:
            match.differences += self._out_of_tune(
                "the rate", page.measured_baud, self.baud, "baud"
            )
        if lost := other.chunks.count(None):
            match.doubts.append(f"{counted(lost, 'codeword')} after the address could not be read")
        elif not own.chunks and other.chunks:
            self._judge_kind(other, match)
        elif other.is_ended:
            match.differences += self._other_text(other)
        if other.is_whole and not (match.differences or match.doubts):
            match.shown = PagerText(own.encoded_as, other.text(own.encoded_as))
        if other.function != own.function:
            note = f"the function bits are {other.function}, but promsmith assumes {own.function}"
            match.notes.append(note)
        return match

    def _judge_kind(self, other: pocsag.Message, match: SignalMatch) -> None:
        """With no expected message given, check only that the message suits the pager's type."""
        kind = self.message.encoded_as
        other_kind: pocsag.Content = "numeric" if kind == "alpha" else "alpha"
        if kind == "tone":
            text = quoted(other.text(other.content))
            match.differences.append(f"the page has the message {text}, but the pager is tone-only")
        elif other.content == other_kind and other.reads_as(other_kind):
            found = f"{other_kind}, {quoted(other.text(other_kind))}"
            if other.reads_as(kind) or kind in other.readings():
                read = f"{kind}, {quoted(other.text(kind))}"
                match.doubts.append(f"the message may be {found}, or {read}; give --message")
            else:
                match.differences.append(f"the message is {found}, but the pager is {kind}")
        else:
            match.notes.append("the message is not compared; give the expected text with --message")

    def _other_text(self, other: pocsag.Message) -> list[str]:
        content = self.message.usual_content
        wanted, text = self.message.text(content), other.text(content)
        if text == wanted:
            return []
        if other.content not in (content, "tone"):
            return [f"the message is {other.content}, {quoted(other.text(other.content))}"]
        # A long quotation is shortened, and must still show where the two texts differ.
        common = takewhile(lambda pair: pair[0] == pair[1], zip(text, wanted, strict=False))
        same = max(len(list(common)) - 40, 0)
        text, wanted = (quoted(("..." if same else "") + whole[same:]) for whole in (text, wanted))
        return [f"the message is {text if other.chunks else 'empty'}, not {wanted}"]


@dataclass
class _MorseSignal(Signal):
    text: str

    def _matches(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]:
        for call in heard:
            if isinstance(call, MorseCall):
                difference = f"the Morse code is {quoted(call.text)}, not {quoted(self.text)}"
                yield SignalMatch(
                    [call], differences=[] if call.text == self.text else [difference]
                )


@dataclass
class _DtmfSignal(Signal):
    tones: Sequence[Tone]

    def _matches(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]:
        keys = "".join(dtmf.KEYS[tone.pitch, tone.partner] for tone in self.tones)
        for call in heard:
            if isinstance(call, DtmfCall) and call.keys != keys:
                yield SignalMatch([call], 1, [f"the DTMF keys are {call.keys}, not {keys}"])
            elif isinstance(call, DtmfCall):
                yield SignalMatch([call], 0, list(self._keys_out_of_tune(call)))

    def _keys_out_of_tune(self, call: DtmfCall) -> Iterator[str]:
        for number, (key, own) in enumerate(zip(call.tones, self.tones, strict=True), 1):
            for hertz, pitch in ((key.hertz, own.pitch), (key.partner, own.partner)):
                yield from self._out_of_tune(f"a tone of key {number}", hertz, pitch / 10, "Hz")


@dataclass(frozen=True)
class _TimedTone:
    hertz: float
    seconds: float
    pause_before: float

    def is_near(self, tone: HeardTone) -> bool:
        return abs(tone.hertz / self.hertz - 1) < _NEAR


def _audible_tones(tones: Tones) -> list[_TimedTone]:
    """Return the single tones as a listener hears them: equal neighbours merge into one."""
    found, pause = [], 0.0
    for pitch, run in groupby(tones, key=lambda tone: 0 if tone.partner else tone.pitch):
        seconds = sum(tone.length for tone in run) / 1000
        if pitch:
            found.append(_TimedTone(pitch / 10, seconds, pause))
        pause = 0 if pitch else seconds
    return found


@dataclass
class _ToneSignal(Signal):
    tones: Sequence[_TimedTone]

    def _matches(self, heard: Sequence[Heard]) -> Iterator[SignalMatch]:
        owned = [
            (tone, sound)
            for sound in heard
            if self._may_contain_tones(sound)
            for tone in sound.tones
        ]
        owned.sort(key=lambda pair: pair[0].start)
        for start in range(len(owned) - len(self.tones) + 1):
            tones, owners = zip(*owned[start : start + len(self.tones)], strict=True)
            wrong = sum(not own.is_near(tone) for own, tone in zip(self.tones, tones, strict=True))
            calls = list(dict.fromkeys(owners))
            beyond = sum(len(call.tones) for call in calls) - len(tones)
            is_one_whole_call = len(calls) == 1 and not beyond and calls[0].kind != "tone"
            if is_one_whole_call or wrong <= len(tones) / 2:
                match = SignalMatch(calls, wrong + beyond / 100, list(self._differences(tones)))
                if beyond:
                    match.differences.append(f"the call has {counted(beyond, 'tone')} too many")
                yield match

    def _may_contain_tones(self, heard: Heard) -> bool:
        if isinstance(heard, LooseTone):
            return any(own.is_near(heard.tones[0]) for own in self.tones)
        return not isinstance(heard, DtmfCall | MorseCall)

    def _differences(self, tones: Sequence[HeardTone]) -> Iterator[str]:
        for index, (own, tone) in enumerate(zip(self.tones, tones, strict=True)):
            name = f"tone {index + 1}"
            yield from self._out_of_tune(name, tone.hertz, own.hertz, "Hz")
            if abs(tone.seconds - own.seconds) > max(_LENGTH_ERROR, _LENGTH_SHARE * own.seconds):
                yield f"{name} lasts {_ms(tone.seconds)}, not {_ms(own.seconds)}"
            pause = max(tone.start - tones[index - 1].end, 0)
            leeway = max(_PAUSE_ERROR, _LENGTH_SHARE * own.pause_before)
            if index and abs(pause - own.pause_before) > leeway:
                yield f"the pause before {name} is {_ms(pause)}, not {_ms(own.pause_before)}"


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms"

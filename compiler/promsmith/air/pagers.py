"""Which pagers alert on a transmission."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from promsmith.air.answers import Answer, Unknown, all_of, any_of
from promsmith.air.conditions import Conditions, using
from promsmith.air.delivery import Hearing, Names
from promsmith.air.pitch_index import PitchIndex
from promsmith.air.station import PagerReceiver, PocsagPager, TonePager, UnknownPager
from promsmith.air.tuning import Need, Tuning, meets, needs_of
from promsmith.reasons import Reason
from promsmith.sharing import shared
from promsmith.signals.pocsag import IDLE, Page, reserved_as
from promsmith.signals.tones import Tone, Tones

LONG_TONE = 5000
"""A two-tone pager is assumed to alert on its second tone alone, if the tone lasts this long."""

_UNKNOWN_SIGNAL = Unknown(
    Reason("unknown-signal", "the pager's signal is not known, so it may or may not alert")
)

_IDLE_WORD = Unknown(
    Reason("idle-capcode", "its capcode can be POCSAG's idle word, so it may alert on any page")
)
_CLOSE = 2
"""A result depends on the tolerance if pitches differ by up to this many times the tolerance."""

Tripped = list[tuple[TonePager, Tone]]


def needed(own: Tone) -> int:
    """Return the length that a decoder is assumed to need: half of the pager's own tone."""
    return own.length // 2


class Pagers:
    """Every pager of a site, indexed by what it listens for."""

    def __init__(self, tolerance: int, conditions: Conditions) -> None:
        self._conditions = conditions
        self._all: list[PagerReceiver] = []
        self._pocsag: dict[tuple[int, int], list[PocsagPager]] = defaultdict(list)
        self._paired: PitchIndex[tuple[TonePager, Tones]] = PitchIndex(tolerance)
        self._single: PitchIndex[tuple[TonePager, Tones]] = PitchIndex(tolerance)
        self._close: PitchIndex[tuple[int, ...]] = PitchIndex(_CLOSE * tolerance)
        self._on_idle_word: list[PocsagPager] = []
        self._shortest_tone = LONG_TONE
        self._possible: dict[tuple[Tuning, bool, bool], Names] = {}

    def add(self, pager: PagerReceiver) -> None:
        self._all.append(pager)
        if isinstance(pager, PocsagPager):
            for capcode in set(pager.capcodes):
                self._pocsag[pager.baud, capcode].append(pager)
            if "idle" in map(reserved_as, pager.capcodes):
                self._on_idle_word.append(pager)
        elif isinstance(pager, TonePager):
            for page in pager.pages:
                pitches = [tone.pitch for tone in page]
                self._close.add(pitches, tuple(pitches))
                self._single.add(pitches[-1:], (pager, page))
                if len(pitches) == 2:
                    self._paired.add(pitches, (pager, page))
                self._shortest_tone = min(self._shortest_tone, *map(needed, page))

    def on_data(self, page: Page, sent_on: Tuning) -> Iterator[Hearing]:
        for capcode in page.capcodes():
            for pager in self._pocsag.get((page.baud, capcode), ()):
                yield self._hearing(pager, True, sent_on)
        for pager in self._on_idle_word:
            if pager.baud == page.baud and IDLE in page.words:
                yield self._hearing(pager, _IDLE_WORD, sent_on)

    def depends_on_tolerance(self, sent: Tones) -> bool:
        """Tell whether some pager's tones are close to these without being the same."""
        pitches = [tone.pitch for tone in _sounding(sent)]
        parts = (*pairwise(pitches), *zip(pitches))
        return any(own != part for part in parts for own in self._close.near(part))

    def _hearing(self, pager: PagerReceiver, decodes: Answer, sent_on: Tuning) -> Hearing:
        is_tuned, needs = _tuning_match(sent_on, pager.tuning)
        rings, conditions = all_of(decodes, is_tuned), self._conditions
        if not conditions.hindrances:
            return Hearing((pager.name,), rings, needs=needs)
        # A pager is no part of its terminal, so only its own entry counts.
        doubts = conditions.doubts(pager.device, using(pager.path), items_only=True)
        return Hearing((pager.name,), rings, needs=needs, hindrances=doubts)

    def on_tones(
        self, sent: Tones, sent_on: Tuning, is_page: bool
    ) -> tuple[list[Hearing], Tripped]:
        """Return the pagers that alert, and separately those that alert on another kind of page."""
        tones = _sounding(sent)
        if not is_page and max(tone.length for tone in tones) < self._shortest_tone:
            return [], []
        alerts: dict[str, tuple[TonePager, Answer]] = {}

        def offer(pager: TonePager, heard: Tones, own: Tones) -> None:
            is_long = all(got.length >= needed(tone) for got, tone in zip(heard, own, strict=True))
            answer = is_long or (is_page and pager.takes_shorter)
            alerts[pager.name] = pager, any_of([alerts.get(pager.name, (pager, False))[1], answer])

        for pair in pairwise(tones):
            for pager, page in self._paired.near([tone.pitch for tone in pair]):
                offer(pager, pair, page)
        tripped = []
        for tone in tones:
            for pager, page in self._single.near([tone.pitch]):
                if alerts.get(pager.name, (pager, False))[1] is True:
                    continue
                if len(page) == 1:
                    offer(pager, (tone,), page)
                elif tone.length >= LONG_TONE:
                    alerts[pager.name] = pager, True
                is_alerted = alerts.get(pager.name, (pager, False))[1] is True
                if is_alerted and len(page) + len(tones) > 2:
                    tripped.append((pager, tone))
        hearings = [
            self._hearing(pager, all_of(answer, pager.has_these_tones), sent_on)
            for pager, answer in alerts.values()
        ]
        return hearings, [trip for trip in tripped if meets(sent_on, trip[0].tuning) is True]

    def on_unknown_page(self, sent_on: Tuning, is_tones: bool, unknown: Unknown) -> Hearing:
        """Return the pagers that may alert on a page whose signal is not known."""
        why = Reason(
            "doubtful-page", "the pager may alert, because a page is in doubt: {}", unknown
        )
        return Hearing(self._who_may(sent_on, is_tones, only_unknown=False), Unknown(why))

    def of_unknown_signal(self, sent_on: Tuning, is_tones: bool) -> Hearing:
        """Return the pagers that may alert on any page, because their signal is not known."""
        return Hearing(self._who_may(sent_on, is_tones, only_unknown=True), _UNKNOWN_SIGNAL)

    def _who_may(self, sent_on: Tuning, is_tones: bool, only_unknown: bool) -> Names:
        def may_alert(pager: PagerReceiver) -> bool:
            if not only_unknown:
                return not (is_tones and isinstance(pager, PocsagPager))
            if isinstance(pager, TonePager):
                return is_tones and pager.has_these_tones is not True
            return isinstance(pager, UnknownPager) and (is_tones or not pager.code)

        key = (sent_on, is_tones, only_unknown)
        if key not in self._possible:
            tuned = (pager for pager in self._all if meets(sent_on, pager.tuning) is not False)
            self._possible[key] = tuple(pager.name for pager in tuned if may_alert(pager))
        return self._possible[key]


@shared
def _tuning_match(sent_on: Tuning, heard_on: Tuning) -> tuple[Answer, tuple[Need, ...]]:
    return meets(sent_on, heard_on), needs_of(sent_on, [heard_on])


@shared
def _sounding(tones: Tones) -> list[Tone]:
    """Remove the pauses, and join neighbouring tones of the same pitch."""
    runs = groupby(tones, key=lambda tone: tone.pitch)
    return [Tone(pitch, sum(tone.length for tone in run)) for pitch, run in runs if pitch]

"""The base's tone transmitter: it turns a transmitter telegram and an address into tones."""

from promsmith.air.answers import Presumption
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.families.mrs3000.settings.telegram_tones import PAUSE_TX, REPEATER_CODE, SENT
from promsmith.families.mrs3000.settings.telegrams import (
    DEFAULT,
    Sent,
    TransmitTelegram,
    is_fully_known,
)
from promsmith.reasons import Reason, one_after_another
from promsmith.signals import selcall
from promsmith.signals.tones import Tone, pause
from promsmith.signals.transmission import Transmission
from promsmith.source.sections import Section

CALLING = {Sent.OCALLINDB, Sent.OCALLINDC, Sent.RELA, Sent.RELB}
FACTORY_TELEGRAMS = {
    Sent.OCALLINDC: TransmitTelegram.from_values(
        repeater_start=True, prolonged_tone=1, tones="B1 B2 B3 B4 B5 T"
    ),
    Sent.OCALLINDB: TransmitTelegram.from_values(
        repeater_start=True, prolonged_tone=1, tones="B1 B2 B3 B4 B5"
    ),
}
"""The manual prints OCALLINDc. Its PC screens show OCALLINDb up to B1, with a repeater start and a
long first tone. The rest has the form of the five-tone call that the base receives."""


class UnknownError(Exception):
    """The outcome depends on a row that is unknown."""

    def __init__(self, why: Reason) -> None:
        super().__init__(why)
        self.why = why


def require(section: Section, owner: str, *names: str) -> None:
    for name in names:
        if not section.states(name):
            raise UnknownError(Reason("unknown-setting", "{}{} is not known", owner, name))


def presumed_telegrams(base: Base) -> frozenset[Presumption]:
    """Return what an outgoing call presumes: nothing, once the site defines its telegrams."""
    is_omitted = not base.transmit_telegrams.keys() >= CALLING
    return frozenset([Presumption.TELEGRAMS] if is_omitted else [])


def calling_telegram(channel: BaseChannel, is_group: bool) -> Sent:
    # Alternative C is the one with a handshake, which a group call never has.
    return Sent.OCALLINDB if is_group or channel.signal_system_a else Sent.OCALLINDC


def transmit(
    base: Base, number: int, called: str, group: bool, own: str = "", repeater: int = 0
) -> Transmission:
    """Send a call on the channel of this number, or raise `UnknownError`."""
    channel, owner = base.channels[number], f"channels.{number}."
    require(channel, owner, "exists", *([] if group else ["signal_system_a"]))
    names = [calling_telegram(channel, group)]
    if repeater and _telegram(base, names[0]).repeater_start:
        require(channel, owner, "five_tone_repeater")
        names.insert(0, Sent.RELB if channel.five_tone_repeater else Sent.RELA)
        # Two tones can never ring a radio, but five tones may be some radio's number.
        if channel.five_tone_repeater and Sent.RELB not in base.transmit_telegrams:
            raise UnknownError(
                Reason(
                    "unknown-relb",
                    "the manual does not give the five tones of transmit_telegrams.relb",
                )
            )
    references = {REPEATER_CODE: repeater}
    for letter, digits in ((0xA0, own), (0xB0, called)):
        references |= {letter + place: int(digit) for place, digit in enumerate(digits, 1)}
    tones: list[Tone] = []
    summaries = []
    for name in names:
        telegram = _telegram(base, name)
        codes = [references.get(code, code) for code in SENT.codes(telegram.tones or "")]
        if any(code > PAUSE_TX + 15 for code in codes):
            raise UnknownError(
                Reason(
                    "unknown-digit",
                    "{} needs a digit that is not known, such as a digit of the unit's own address",
                    name,
                )
            )
        if codes:
            system = system_of(base, name)
            tones += _tones(telegram, system, codes)
            symbols = "".join(f"{code:X}" if code < PAUSE_TX else " " for code in codes)
            summaries.append(f"{system.name} {symbols} ({name})")
    summary = (
        one_after_another(summaries)
        if summaries
        else Reason("empty-telegram", "no tone ({})", names[-1])
    )
    return Transmission(channel.tx, summary, tuple(tones))


def _telegram(base: Base, name: Sent) -> TransmitTelegram:
    decoded = base.transmit_telegrams.get(name)
    if decoded and not is_fully_known(decoded):
        raise UnknownError(
            Reason("partial-telegram", "only part of transmit_telegrams.{} is known", name)
        )
    return decoded or FACTORY_TELEGRAMS.get(name, TransmitTelegram.from_values())


def system_of(base: Base, name: Sent) -> selcall.System:
    telegram = _telegram(base, name)
    if telegram.tone_system != DEFAULT:
        return selcall.SYSTEMS[telegram.tone_system]
    require(base, "", "tone_system")
    return selcall.SYSTEMS[base.tone_system]


def _tones(telegram: TransmitTelegram, system: selcall.System, codes: list[int]) -> list[Tone]:
    preamble, long = telegram.preamble, telegram.prolonged_length
    tones = [pause(system.preamble if isinstance(preamble, str) else preamble)]
    for place, code in enumerate(codes, 1):
        length = system.tone_length
        if code >= PAUSE_TX:
            tones.append(pause(length * (code - PAUSE_TX or 2)))
            continue
        if code >= len(system.hertz):
            raise UnknownError(
                Reason("no-such-tone", "{} has no tone {}", system.name, f"{code:X}")
            )
        if place == telegram.prolonged_tone:
            length = system.long_tone_length if isinstance(long, str) else long
        repeats = tones[-1].pitch == system.hertz[code] * 10
        tones.append(Tone(system.hertz[selcall.REPEAT if repeats else code] * 10, length))
    return tones

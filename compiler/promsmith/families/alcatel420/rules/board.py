"""Checks the site's description of the radio board, which the PROM cannot confirm."""

from promsmith.air.answers import Answer, Unknown
from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    MISSING_KEY,
    OUT_OF_RANGE,
    InputError,
    KeyPath,
    Rule,
)
from promsmith.families.alcatel420.air.on_air import band_limits
from promsmith.families.alcatel420.encoding.boards import (
    BOARDS,
    DISPUTED_BOARD,
    lowest_of,
    talon_for,
    usual_lowest,
    usual_offset,
    usual_on,
)
from promsmith.families.alcatel420.encoding.frequencies import OFF_RASTER
from promsmith.families.alcatel420.settings.radio import TALONS, Band, Radio
from promsmith.kit.scope import Scope
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason
from promsmith.units import Frequency, Spacing

UNUSUAL_OFFSET = Rule(
    "unusual-offset", "`rx_offset` is not the usual value for the band.", "warning"
)
UNSTATED_PRESCALER = Rule(
    "unstated-prescaler",
    "A `vhf` radio at 12.5 kHz has neither `prescaler` nor `talon_slot`.",
    "warning",
)
UNUSED_TALON = Rule("unused-talon", "A talon is given for a slot that is not in use.", "warning")
OUT_OF_BAND = Rule(
    "out-of-band",
    "A frequency is more than 20% away from the nominal frequencies of its band.",
    "warning",
)

_SLOT: KeyPath = ("talon_slot",)
_PRESCALER: KeyPath = ("prescaler",)


def check_board(radio: Radio, stated: Radio, scope: Scope) -> None:
    """Check a derived radio. `stated` has only the site's own values, without the `base` dump."""
    _check_slot(radio, scope)
    if radio.talon_slot in TALONS and radio.step:
        _check_talons(radio.talon_slot, radio.step, radio, stated, scope)
    _check_offset(radio, scope)


def _check_slot(radio: Radio, scope: Scope) -> None:
    slot, prescaler = radio.talon_slot, radio.prescaler
    band = BOARDS[slot].band if slot in TALONS else radio.band
    boards = [board for board in BOARDS if band in (board.band, None)]
    steps = listed(dict.fromkeys(board.step for board in boards), "or")
    prescalers = dict.fromkeys(board.prescaler for board in boards)
    if band is None:
        scope.report(MISSING_KEY, ("band",), "'band' is missing", f"add {listed(Band, 'or')}")
    elif radio.band not in (band, None):
        message = f"talon slot {slot} sets the prescaler for {band}, not {radio.band}"
        scope.report(CONFLICTING_KEYS, _SLOT, message, "change the slot or the band")
    elif prescaler and slot in TALONS and prescaler is not BOARDS[slot].prescaler:
        message = f"talon slot {slot} divides by {BOARDS[slot].prescaler}, not by {prescaler}"
        scope.report(CONFLICTING_KEYS, _SLOT, message, "remove 'talon_slot' so that it is derived")
    elif prescaler and prescaler not in prescalers:
        message = f"no talon slot divides by {prescaler} on {band}"
        scope.report(CONFLICTING_KEYS, _PRESCALER, message, f"write {listed(prescalers, 'or')}")
    elif radio.step and slot is None:
        help = f"write {steps}; for a converted radio, give 'talon_slot' and 'lowest_frequency'"
        message = f"there is no {band} talon for a step of {radio.step}"
        scope.report(OUT_OF_RANGE, ("step",), message, help, about=[_SLOT, _PRESCALER])
    if radio.step is None:
        scope.report(MISSING_KEY, ("step",), "'step' is missing", f"add the board's step: {steps}")


def _check_talons(slot: int, step: Spacing, radio: Radio, stated: Radio, scope: Scope) -> None:
    for other in stated.talons.keys() - {slot}:
        message = f"the radio does not use the talon in slot {other}: slot {slot} is in use"
        help = (
            "give 'lowest_frequency' instead, or select that slot with 'prescaler' or 'talon_slot'"
        )
        scope.report(UNUSED_TALON, ("talons", other), message, help)
    path, lowest = ("lowest_frequency",), radio.lowest_frequency
    if lowest is None and radio.prescaler and slot not in radio.talons:
        path, lowest = ("step",), usual_lowest(slot)
    if lowest is None:
        return
    talon = talon_for(lowest, step)
    if talon is None:
        scope.leave_out(_no_talon(lowest, step), path)
        scope.origin.damaged.append(("channels",))  # their tuning range is unknown
    elif stated.talons.get(slot, talon) != talon:
        message = f"the talon in slot {slot} starts at {lowest_of(stated.talons[slot], step)}"
        scope.report(
            CONFLICTING_KEYS, path, f"{message}, not {lowest}", "remove this slot from 'talons'"
        )


def _no_talon(lowest: Frequency, step: Spacing) -> InputError:
    message = f"no talon starts at {lowest} with a step of {step}"
    if lowest > (highest := lowest_of(0xFFFF, step)):
        return InputError(OUT_OF_RANGE, message, f"the highest talon starts at {highest}")
    nearest = (lowest_of(lowest // step + n, step) for n in (-1, 0))
    return InputError(OFF_RASTER, message, f"write {listed(nearest, 'or')} as 'lowest_frequency'")


def _check_offset(radio: Radio, scope: Scope) -> None:
    band, offset = radio.band, radio.rx_offset
    if offset is None:
        usual = (
            f"{usual_offset(band)} is {usual_on(band)}" if band else "the value depends on the band"
        )
        help = f"add the receiver's synthesiser frequency minus its antenna frequency; {usual}"
        scope.report(MISSING_KEY, ("rx_offset",), "'rx_offset' is missing", help)
    elif message := _odd_offset(radio):
        help = (
            "with a wrong offset the radio receives nothing; correct the offset, or allow this "
            "warning if the board really has it"
        )
        if abs(offset) < 10**7:
            help = (
                "rx_offset is the receiver's IF, so put a repeater's shift in the channel's "
                f"'shift' instead; {help}"
            )
        scope.report(UNUSUAL_OFFSET, ("rx_offset",), message, help, subject=str(offset))


def _odd_offset(radio: Radio) -> MaybeReason:
    band, offset = radio.band, radio.rx_offset
    if band is None or offset in (None, usual_offset(band)):
        return ""
    return Reason(
        "odd-offset", "rx_offset is {}, and {} is {}", offset, usual_offset(band), usual_on(band)
    )


def _check_band(band: Band, radio: Radio, scope: Scope) -> None:
    low, high = band_limits(band)
    outside: dict[KeyPath, str] = {}
    for number, channel in radio.channels.items():
        for at in (channel.rx, channel.tx):
            if isinstance(at, Frequency) and not low <= at <= high:
                path: KeyPath = ("channels", number)
                message = f"{at} is far outside the {band} band, assumed to be {low} to {high}"
                outside.setdefault(scope.origin.made_from.get(path, path), message)
    for path, message in outside.items():
        scope.report(
            OUT_OF_BAND,
            path,
            message,
            "check the frequency: the PROM can store frequencies that the board cannot tune to",
        )


def _is_prescaler_open(decoded: Radio, scope: Scope) -> bool:
    """Tell whether the manual's disputed slot is in use only because the site chose no other."""
    is_disputed = (decoded.band, decoded.step, decoded.prescaler) == DISPUTED_BOARD
    is_given = scope.origin.states
    return is_disputed and not (decoded.base or is_given(_PRESCALER) or is_given(_SLOT))


def check_tuning(decoded: Radio, scope: Scope) -> None:
    """Warn if the board may not tune to the frequencies in the compiled PROM."""
    assert decoded.band
    _check_band(decoded.band, decoded, scope)
    if _is_prescaler_open(decoded, scope):
        message = "the prescaler is not given, and a vhf board at 12.5 kHz may have 20 or 40"
        help = (
            "add 'prescaler: 40', as on the known boards, or 'prescaler: 20', as in the manual "
            "and in this build; the wrong value puts the radio on the wrong frequency, so import "
            "the old PROM to be sure"
        )
        scope.report(UNSTATED_PRESCALER, ("step",), message, help)


def is_tuned(decoded: Radio, scope: Scope) -> Answer:
    """Tell whether the radio receives on the site's frequencies. An allowed offset is trusted."""
    doubt = _odd_offset(decoded)
    if doubt and not scope.allows(UNUSUAL_OFFSET, ("rx_offset",), str(decoded.rx_offset)):
        return Unknown(Reason("deaf", "the radio may receive nothing: {}", doubt))
    return True


def is_prescaler_known(decoded: Radio, scope: Scope) -> Answer:
    if _is_prescaler_open(decoded, scope):
        return Unknown(
            Reason(
                "unstated-prescaler",
                "the radio may be on the wrong frequency: the site does not give the board's "
                "prescaler",
            )
        )
    return True

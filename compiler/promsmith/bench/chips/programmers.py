"""The voltages that a programmer cannot make, and those that minipro sends it wrongly."""

from dataclasses import dataclass

from promsmith.diagnostics import Diagnostic, InputError, Rule, diagnose
from promsmith.prose import listed

VPP_OUT_OF_REACH = Rule(
    "vpp-out-of-reach", "The programmer cannot make the voltage.", allowable=False
)
VPP_MISSENT = Rule(
    "vpp-missent",
    "minipro is known to send this programmer another voltage than the one shown.",
    "warning",
    allowable=False,
)

HIGHEST_VPP = {"TL866II+": 18, "TL866A": 21, "TL866CS": 21, "T48": 25, "T56": 25}


@dataclass(frozen=True)
class _WrongCodes:
    models: tuple[str, ...]
    versions: tuple[str, ...]
    """Those of minipro in which this was seen."""
    sent: dict[float, float]
    """By the voltage asked for."""
    has_sound_version: bool
    """If not, a version that nobody has tried is suspect too."""
    way_on: str


_WRONG_CODES = (
    _WrongCodes(("T48",), ("0.7.3",), {21: 9.5, 25: 10}, True, "install minipro 0.7.4 or later"),
    _WrongCodes(("TL866A", "TL866CS"), ("0.7.3", "0.7.4"), {21: 12.5}, False, "use a T48 or T56"),
)


def too_weak_for(vpp: float) -> list[str]:
    return [model for model, highest in HIGHEST_VPP.items() if highest < vpp]


def check_reach(model: str, vpp: float | None) -> None:
    """Refuse a voltage above the programmer's highest. minipro refuses any other that it lacks."""
    if vpp and model in (weak := too_weak_for(vpp)):
        message = f"the {model} cannot reach {vpp:g} V; its highest is {HIGHEST_VPP[model]} V"
        others = listed((it for it in HIGHEST_VPP if it not in weak), "or")
        help = f"use a {others}, or a chip of a lower voltage, such as a 27C64 on an adapter"
        raise InputError(VPP_OUT_OF_REACH, message, help)


def missent_voltage(model: str, version: str, vpp: float | None) -> list[Diagnostic]:
    """Return a warning if this minipro is known to send this programmer another voltage."""
    return [
        diagnose(
            VPP_MISSENT,
            None,
            f"with minipro {listed(it.versions, 'or')}, a {model} is sent the code of "
            f"{it.sent[vpp]:g} V in place of {vpp:g} V",
            it.way_on,
            ["such a burn fails its read-back"],
        )
        for it in _WRONG_CODES
        if vpp in it.sent and model in it.models
        if version in it.versions or not it.has_sound_version
    ]

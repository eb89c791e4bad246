"""The voltages that a programmer cannot supply, and the ones that minipro sets wrongly."""

from promsmith.diagnostics import Diagnostic, InputError, Rule, diagnose
from promsmith.prose import listed

VPP_OUT_OF_REACH = Rule(
    "vpp-out-of-reach", "The programmer cannot supply the voltage.", allowable=False
)
VPP_MISSENT = Rule(
    "vpp-missent",
    "minipro may send this programmer a different voltage from the one shown.",
    "warning",
    allowable=False,
)
MINIPRO_TOO_OLD = Rule(
    "minipro-too-old", "This minipro sends the programmer wrong voltages.", allowable=False
)

HIGHEST_VPP = {"TL866II+": 18, "TL866A": 21, "TL866CS": 21, "T48": 25, "T56": 25}

_FIRST_GOOD_FOR_T48 = (0, 7, 4)
_FIRST_BAD_FOR_TL866A = (0, 7)
_TL866A_VPP = 12.5
"""From that version on, minipro sends a TL866A or TL866CS this voltage for any --vpp."""


def too_weak_for(vpp: float) -> list[str]:
    return [model for model, highest in HIGHEST_VPP.items() if highest < vpp]


def check_reach(model: str, vpp: float | None) -> None:
    """Refuse a voltage above the programmer's highest. minipro refuses other unsupported ones."""
    if vpp and model in (weak := too_weak_for(vpp)):
        message = f"the {model} cannot reach {vpp:g} V; its highest is {HIGHEST_VPP[model]} V"
        others = listed((other for other in HIGHEST_VPP if other not in weak), "or")
        help = f"use a {others}, or a chip with a lower voltage, such as a 27C64 on an adapter"
        raise InputError(VPP_OUT_OF_REACH, message, help)


def check_version(model: str, version: str) -> None:
    """Refuse a minipro that both lists and sends wrong voltages for this programmer."""
    if model == "T48" and version and _numbers(version) < _FIRST_GOOD_FOR_T48:
        message = (
            f"minipro {version} cannot be used with a T48: before 0.7.4, minipro shows one "
            "voltage and sends another"
        )
        raise InputError(MINIPRO_TOO_OLD, message, "install minipro 0.7.4 or later")


def missent_voltage(model: str, version: str, vpp: float | None) -> list[Diagnostic]:
    """Return a warning if the chip may get a different voltage. `version` is empty if unknown."""
    if model == "T48" and not version:
        message = "minipro's version cannot be read, and 0.7.3 sends a T48 wrong voltages"
        return [diagnose(VPP_MISSENT, None, message, "check that minipro is 0.7.4 or later")]
    if model not in ("TL866A", "TL866CS") or vpp in (None, _TL866A_VPP):
        return []
    if version and _numbers(version) < _FIRST_BAD_FOR_TL866A:
        return []
    message = f"from version 0.7 on, minipro sends a {model} {_TL866A_VPP} V instead of {vpp:g} V"
    notes = ["too low a voltage fails the read-back, and too high a voltage can damage the chip"]
    if not version:
        notes.append("the version of this minipro cannot be read")
    return [diagnose(VPP_MISSENT, None, message, "use a T48 or T56", notes)]


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))

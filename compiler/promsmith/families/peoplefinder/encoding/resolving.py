"""Works out how a pager is given: by capcode, tones, plan or the terminal's own code."""

from promsmith.diagnostics import CONFLICTING_KEYS, KeyPath
from promsmith.families.peoplefinder.settings.terminal import Pager
from promsmith.kit.paging.inventory import Format
from promsmith.kit.paging.two_tone import (
    Chart,
    SameTone,
    SettingError,
    capcode_number,
    planned_tones,
)
from promsmith.kit.scope import Assumption, Scope
from promsmith.prose import listed
from promsmith.signals.pocsag import HIGHEST_CAPCODE

USUAL_LENGTHS = Assumption(
    "inferred",
    "a pager with a plan and no 'durations' uses the plan's usual tone lengths. Tone-only and "
    "battery-saving pagers may need others.",
)
HIGHEST_OWN_CODE = 999

_PLAN_KEYS = ("capcode", "plan", "same_tone", "diagonal_tone", "durations")
_SIGNAL_KEYS = frozenset((*_PLAN_KEYS, "plan_bits", "tones"))


def resolve(pager: Pager, chart: Chart, path: KeyPath, scope: Scope) -> Pager:
    """Fill in a plan's tones and remove a capcode's leading zeros, or raise `SettingError`."""
    if pager.format is None:
        raise SettingError.missing("format", f"add {listed(Format, 'or')}")
    if pager.format.baud:
        return _pocsag(pager)
    if pager.tones or pager.format is Format.ONE_TONE:
        spare_bits = ("plan_bits",) if pager.format is Format.GROUP_TONE else ()
        allow_only(
            pager, "'tones'" if pager.tones else "one-tone", "tones", "durations", *spare_bits
        )
        return pager
    if pager.plan:
        allow_only(pager, "'plan'", *_PLAN_KEYS)
        return _planned(pager, chart, path, scope)
    if pager.format is Format.GROUP_TONE:
        raise SettingError.missing("tones", "add 'tones', or a 'plan' and its capcode")
    help = "give 'tones', or a 'plan' and its capcode, or the terminal's own code"
    capcode = _capcode(pager, HIGHEST_OWN_CODE, help)
    allow_only(pager, "the terminal's own code, which has no 'plan'", "capcode", "plan_bits")
    return pager.replace(capcode=capcode)


def allow_only(pager: Pager, way: str, *keys: str) -> None:
    if unexpected := (pager.model_fields_set & _SIGNAL_KEYS).difference(keys):
        raise SettingError.conflicting(min(unexpected), way)


def _capcode(pager: Pager, highest: int, help: str) -> str:
    if pager.capcode is None:
        raise SettingError.missing("capcode", help)
    return str(capcode_number("capcode", pager.capcode, highest, help))


def _pocsag(pager: Pager) -> Pager:
    allow_only(pager, "POCSAG", "capcode")
    if pager.alert_time:
        message = "a POCSAG pager has no alert time"
        raise SettingError("alert_time", CONFLICTING_KEYS, message, "remove 'alert_time'")
    capcode = _capcode(pager, HIGHEST_CAPCODE, "copy the capcode from the pager's label")
    return pager if capcode == pager.capcode else pager.replace(capcode=capcode)


def _planned(pager: Pager, chart: Chart, path: KeyPath, scope: Scope) -> Pager:
    if (capcode := pager.capcode) is None:
        raise SettingError.missing("capcode", "copy the capcode from the pager's label")
    if pager.format is Format.GROUP_TONE:
        if pager.same_tone not in (None, SameTone.GROUP_CALL):
            message = f"{pager.same_tone} sends two tones, but group-tone sends only one"
            raise SettingError("same_tone", CONFLICTING_KEYS, message, "write format: two-tone")
        pager = pager.replace(same_tone=SameTone.GROUP_CALL)
    plan, tones = planned_tones(pager, capcode, chart, path, scope)
    usual = list(plan.durations)
    if len(tones) == 1:
        pager = pager.replace(format=Format.GROUP_TONE)
        usual = [plan.group_call] if plan.group_call else []
    if not pager.durations and not usual:
        raise SettingError.missing(
            "durations", f"add 'durations': no source gives the length of a {plan.name} group call"
        )
    scope.assume(USUAL_LENGTHS, not pager.durations)
    return pager.replace(tones=tones, durations=pager.durations or usual)

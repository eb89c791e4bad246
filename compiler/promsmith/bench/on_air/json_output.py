"""What was heard, as the objects of the JSON output."""

from promsmith.audio.heard import (
    DtmfCall,
    HeardTone,
    MorseCall,
    PocsagCall,
    ToneCall,
    UndecodedData,
)
from promsmith.bench.on_air.confirm import Confirmation
from promsmith.bench.on_air.identify import Alerts, Finding

_POLARITIES = {False: "normal", True: "inverted", None: None}


def finding_object(finding: Finding, has_site: bool) -> dict[str, object]:
    heard = finding.heard
    readings = heard.readings if isinstance(heard, ToneCall) else ()
    described: dict[str, object] = {
        "kind": heard.kind,
        "start": round(heard.start, 3),
        "seconds": round(heard.seconds, 3),
        "channel": heard.channel,
        "cut_off": heard.is_cut_off,
        "ctcss": heard.ctcss and heard.ctcss.standard / 10,
        "tones": [_tone(tone) for tone in heard.tones],
        "readings": [
            {"system": reading.system.name, "digits": reading.digits} for reading in readings
        ],
        "capcodes": [
            {
                "plan": found.plan,
                "capcode": found.capcode,
                "percent_off": round(found.error * 100, 2),
                "diagonal": found.diagonal,
                "doubts": found.doubts,
            }
            for found in finding.capcodes
        ],
        **_keys_for_kind(finding),
    }
    if has_site:
        alerts = finding.alerts or Alerts([], [], [], [])
        described |= {
            "alerts": [receiver.name for receiver in alerts.certain],
            "borderline": [receiver.name for receiver in alerts.borderline],
            "not_verified": alerts.unverified,
            "steps": alerts.steps,
        }
    return described


def verdict_object(verdict: Confirmation) -> dict[str, object]:
    return {
        "call": str(verdict.call),
        "result": verdict.result,
        "start": None if verdict.start is None else round(verdict.start, 3),
        "differences": verdict.differences,
        "unknown": verdict.doubts,
        "notes": verdict.notes,
    }


def _tone(tone: HeardTone) -> dict[str, float]:
    times = {"start": round(tone.start, 3), "seconds": round(tone.seconds, 3)}
    partner = {"high_hz": round(tone.partner, 1)} if tone.partner else {}
    return {"hz": round(tone.hertz, 1), **partner, **times}


def _keys_for_kind(finding: Finding) -> dict[str, object]:
    match heard := finding.heard:
        case PocsagCall(message=message):
            content, *others = finding.contents
            return {
                "baud": heard.baud,
                "measured_baud": round(heard.measured_baud, 1),
                "polarity": _POLARITIES[heard.is_inverted],
                "capcode": message.capcode,
                "function": message.function,
                "content": content,
                "message": message.text(content),
                "or_message": message.text(others[0]) if others else None,
                "corrected_bits": heard.corrected_bits,
                "unreadable_words": message.chunks.count(None),
            }
        case DtmfCall():
            return {"keys": heard.keys}
        case MorseCall():
            return {"text": heard.text, "words_a_minute": round(heard.words_a_minute, 1)}
        case UndecodedData():
            or_tone = round(heard.or_tone, 1) or None
            return {"baud": round(heard.baud), "pocsag": heard.is_pocsag, "or_tone_hz": or_tone}
    return {}

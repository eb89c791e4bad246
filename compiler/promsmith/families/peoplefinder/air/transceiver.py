"""Whether the terminal's transceiver can be tuned as its RADIO record says."""

from promsmith.families.peoplefinder.settings.setup import RadioSetup, Transceiver
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason
from promsmith.units import Frequency, Spacing

_VHF, _UHF = range(30_000_000, 300_000_000), range(300_000_000, 3_000_000_000)
_BANDS = {Transceiver.VHF_204: _VHF, Transceiver.VHF_3464: _VHF, Transceiver.UHF: _UHF}


def why_off_band(radio: RadioSetup) -> MaybeReason:
    band = _BANDS.get(radio.transceiver or Transceiver.NONE)
    if band and (
        off := {
            frequency: None
            for frequency in (radio.tx, radio.rx)
            if frequency and int(frequency) not in band
        }
    ):
        return Reason(
            "transceiver-band",
            "a {} transceiver cannot be tuned to {}",
            radio.transceiver,
            listed(off, "or"),
        )
    return ""


def why_off_reference(frequency: Frequency | None, reference: Spacing | None) -> MaybeReason:
    if frequency and reference and frequency % reference:
        return Reason(
            "off-reference",
            "{} is not a multiple of {}, so the terminal may not tune to it",
            frequency,
            reference,
        )
    return ""

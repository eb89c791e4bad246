"""Calls between radios that may not be on the frequency when the call comes."""

import pytest

from tests.samples import BASE, RADIO, changed
from tests.support import site_of

PROVED, UNSURE = "proved", "not verified"


@pytest.mark.parametrize(
    ("tx", "rx", "verdict"),
    [(160, 170, PROVED), (200, 170, UNSURE), (160, 200, UNSURE)],
)
def test_a_frequency_far_outside_the_band_proves_nothing(folder, tx, rx, verdict):
    expect = """expect:
  - {from: van, line: 0, reaches: base/cu1}
  - {from: base/cu1, short_number: 1, reaches: van}"""
    van, base = (
        changed(changed(text, "456.", f"{tx}."), "466.", f"{rx}.") for text in (RADIO, BASE)
    )
    van = changed(changed(van, "uhf", "vhf\nprescaler: 40"), "-21.4", "21.4")
    assert folder.verdicts(site_of(van=van, base=base) + expect) == [verdict] * 2


SIMPLEX = changed(RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "456 MHz")


@pytest.mark.parametrize(
    ("caller", "called", "verdict"),
    [
        ("enabled: no", "sync: carrier", UNSURE),
        ("sync: carrier", "sync: carrier", PROVED),
        ("sync: carrier, first_timer: 1 s", "sync: carrier", UNSURE),
        ("sync: carrier", "sync: carrier, call_wait: 0 s", UNSURE),
        ("enabled: no", "sync: carrier, scanned_lines: 1", PROVED),
        ("enabled: no", "sync: rally-tone", UNSURE),
        ("sync: carrier", "sync: rally-tone", UNSURE),
        ("sync: rally-tone", "sync: rally-tone", UNSURE),  # 200 ms for its one line
        ("sync: rally-tone, rally_length: 400 ms", "sync: rally-tone", PROVED),
        ("sync: rally-tone, rally_length: 400 ms, rally_tone: 8", "sync: rally-tone", UNSURE),
    ],
)
def test_a_scanning_radio_needs_the_manuals_lead_in(folder, caller, called, verdict):
    car = changed(SIMPLEX, "32101", "11001") + "  1: {call: 11001, channel: 1}\n"
    text = site_of(van=f"{SIMPLEX}diva: {{{caller}}}", car=f"{car}diva: {{{called}}}")
    assert folder.verdicts(text + "expect: [{from: van, line: 0, reaches: car}]") == [verdict]

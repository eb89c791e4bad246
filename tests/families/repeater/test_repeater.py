"""Two radios that can hear each other only through a repeater."""

import pytest

from tests.samples import RADIO, changed
from tests.support import site_of

CALLER = changed(RADIO, "call: 11001, channel: 1}", "call: 32102, channel: 1, relay: 20}")
CALLER += "relays: {20: 45678}\n"
CALLED = changed(changed(RADIO, "32101", "32102"), "11001", "32101") + "allow: [unheard-line]\n"
HILL = "type: repeater\nrx: 456.0125 MHz\ntx: 466.0125 MHz\nopens_with: 45678\n"


def through(repeater):
    devices = site_of(van=CALLER, car=CALLED, hill=repeater)
    return devices + "expect: [{from: van, line: 0, reaches: [car]}]\n"


@pytest.mark.parametrize("repeater", [HILL, changed(HILL, "opens_with: 45678\n", "")])
def test_a_call_is_proved_through_the_repeater(folder, repeater):
    assert folder.verdicts(through(repeater)) == ["proved"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("45678", "45679"),
        ("45678", "45678\ntone_system: zvei1"),
        ("rx: 456.0125", "rx: 456.025"),
        ("tx: 466.0125", "tx: 466.025"),
    ],
)
def test_each_setting_must_match_the_radios(folder, old, new):
    assert folder.verdicts(through(changed(HILL, old, new))) != ["proved"]


def test_one_frequency_for_both_ways_is_an_error(folder):
    assert folder.rules(site_of(hill=changed(HILL, "466", "456"))) == ["conflicting-keys"]


def test_it_gets_a_report_and_no_other_file(folder):
    assert [name for name in folder.build(through(HILL)) if "hill" in name] == ["hill.prt"]


def test_a_change_is_a_job(folder):
    folder.write("old.yaml", site_of(hill=HILL))
    folder.write("new.yaml", site_of(hill=changed(HILL, "45678", "45679")))
    said = folder.run("diff", "old.yaml", "new.yaml").out
    assert "hill: set the repeater by hand" in said
    assert "opens_with: 45678 -> 45679" in said

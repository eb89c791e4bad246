"""`keyed`: the digits go through the unit's fill addresses. The patterns are the manual's."""

import pytest

from tests.samples import RADIO, changed
from tests.support import marked, site_of

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
BASE = """\
type: mrs3000
tone_system: ccir
channels:
  1: {tone_scanned: yes, duplex: yes, signal_system_a: yes, rx: 456.0125 MHz, tx: 466.0125 MHz}
routes:
  1: {channel: 1}
transmit_telegrams:
  ocallindb: {tones: B1 B2 B3 B4 B5}
control_units:
  1:
    model: cu210
    address: 11001
    default_route: 1
    short_numbers: {1: {address: 01234, route: 1}}
    fill_addresses: FILL
calls:
  - {address: 11001, kind: normal, to: [cu1]}
"""


def keying(digits, fill, sender="base/cu1"):
    devices = site_of(van=changed(RADIO, "32101", "01234"), base=changed(BASE, "FILL", fill))
    return f"{devices}expect: [{{from: {sender}, keyed: {digits}, reaches: [van]}}]\n"


@pytest.mark.parametrize(
    ("digits", "fill", "verdict"),
    [
        ("34", "{2: 012xx}", PROVED),
        ("43", "{2: 012xx}", FAILED),
        ("234", "{2: 999xx, 3: 01xxx}", PROVED),
        ("1234", "{4: 0xxxx}", PROVED),
        ("01234", "{5: xxxxx}", PROVED),
        ("03", "{2: x12x4}", PROVED),
        ("01934", "{5: xx2xx}", PROVED),
        ("34", "{2: off}", FAILED),
        ("01234", "{5: off}", FAILED),
        # The build leaves these rows as the unit has them.
        ("34", "{3: 01xxx}", UNSURE),
        ("01234", "{}", UNSURE),
        # One digit is a short number, whatever fill address 1 says, and 0 is the last number.
        ("1", "{}", PROVED),
        ("4", "{1: 0123x}", FAILED),
        ("0", "{}", UNSURE),
    ],
)
def test_the_address_that_keyed_digits_make(folder, digits, fill, verdict):
    assert folder.verdicts(keying(digits, fill)) == [verdict]


def test_an_allowed_fill_address_that_does_not_fit_proves_nothing(folder):
    text = changed(
        keying("34", "{2: 01xxx}"), "type: mrs3000", "type: mrs3000\n    allow: [digit-count]"
    )
    assert folder.verdicts(text) == [UNSURE]


def test_a_unit_may_be_written_with_spaces(folder):
    assert folder.verdicts(keying("34", "{2: 012xx}", "Base / CU1")) == [PROVED]


def test_leading_zeros_count(folder):
    text = keying("34", "{2: 012xx, 3: 01xxx}")
    text = changed(text, "[van]}]", "[van]}, {from: base/cu1, keyed: 034, reaches: [van]}]")
    assert folder.verdicts(text) == [PROVED, FAILED]


@pytest.mark.parametrize(
    ("digits", "sender", "at", "words"),
    [
        ("34", "base", "base", "write base/cu1"),
        ("34", "van", "van", "not a control unit"),
        ("34", "base/cu2", "base/cu2", "not a control unit"),
        ("123456", "base/cu1", "123456", "digits"),
        ("3G", "base/cu1", "3G", "digits"),
    ],
)
def test_what_cannot_be_keyed_is_an_error(folder, digits, sender, at, words):
    finding = folder.only_finding(keying(digits, "{2: 012xx}", sender))
    assert (finding.severity, marked(finding)) == ("error", at)
    assert words in f"{finding.message} {finding.help}"


def test_any_keyed_call_can_be_played(folder):
    folder.write("site.yaml", keying("34", "{2: 012xx}"))
    played = folder.run("play", "site.yaml", "base/cu1", "keyed:56", "--out", "call.wav")
    assert (played.code, "CCIR 01256" in played.out) == (0, True)
    refused = folder.run("play", "site.yaml", "base/cu1", "keyed:5x", "--out", "call.wav")
    assert (refused.code, "[bad-value]" in refused.err) == (1, True)

"""The files of one radio, and the example site."""

import subprocess

import pytest

import promsmith
from promsmith.families.alcatel420.rules import assumptions
from tests.families.alcatel420.examples import KEYPAD_WITH_EVERYTHING
from tests.families.alcatel420.radios import NO_SELECTIVE_CALL, compiled, site
from tests.support import ROOT, outside_tool, site_of

LINE = "call: 11001, channel: 0"
BRINGS = {
    "LOW_BAND_OFFSET": "band: low\nstep: 5 kHz\nrx_offset: 21.4 MHz\nchannels: {0: 80 MHz}",
    "ZVEI1_CODE": "tone_system: zvei1",
    "ZVEI_RECEPTION": "tone_system: zvei2",
    "ZVEI_GROUP_TONE": "tone_system: zvei2\nlines: {0: {call: 1100G}}",
    "GROUP_PLACES": "group_call: {places: 5}",
    "DIVA_COUNTS": "diva: {enabled: yes}",
    "DIVA_CALL": "diva: {enabled: yes}",
    "HANDWRITTEN_BITS": "options: {copy_lines_to_ram: yes}",
    "KEY_NOT_ENABLED": "access_key: 123",
    "SECOND_STANDARD": "tone_system: ccir-zvei2",
    "SENDS_CCIR": "tone_system: ccir-zvei2",
    "HYPHEN": "lines: {0: {name: A-B}}",
    "SHORT_NUMBER": "lines: {0: {telephone: 112}}",
    "DIALLING": "lines: {0: {telephone: 12345678}}",
    "LINE_GAP": f"lines: {{2: {{{LINE}}}}}",
    "FILLER_CALL": NO_SELECTIVE_CALL,
    "FIRST_LINE_CHANNEL": "lines: {1: {call: 11002}}",
    "FIRST_LINE_RELAY": f"relays: {{1: 12345}}\nlines: {{0: {{relay: 1}}, 1: {{{LINE}}}}}",
    "LINES_IN_RAM": "modifiable: {channel_length: 1}",
    "ANY_TONE_LENGTH": "raw: {0x502: 0x0C}",
}


def report(folder, text):
    return " ".join(folder.build(text)["unit.prt"].decode().split())


@pytest.mark.parametrize(("suffix", "form"), [("hex", "-intel"), ("s19", "-motorola")])
def test_srecord_finds_the_three_files_equal(folder, suffix, form):
    folder.build(site_of(unit=KEYPAD_WITH_EVERYTHING))
    command = [outside_tool("srec_cmp"), f"out/unit.{suffix}", form, "out/unit.bin", "-binary"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_report_shows_what_a_technician_checks(folder):
    text = report(folder, site_of(unit=KEYPAD_WITH_EVERYTHING))
    assert "004H 01 63 19 23 1 145.025 MHz 145.625 MHz" in text
    assert "570H 1 ALL-CARS radio 321GG 1 none 1" in text
    assert "4ACH-4ADH 6 vhf, 6.25 kHz 0x2CAF in use; the manual has 0x5B3F" in text
    assert "75 44BH 15 4BFH every 10H 67890" in text
    assert "0 not verified: the standard that" in text


def test_the_report_shows_each_call_and_the_option_bytes(folder):
    text = report(folder, site())
    assert "0 406 MHz CCIR 11001 740 ms" in text
    assert "460H .. .. .. .. 42 00 00 00 10 FF 00 00 FF FF FF 00" in text


def test_the_report_does_not_show_the_access_key(folder):
    text = report(folder, site("access_key: 952"))
    assert "FF ** ** ** .." in text
    assert "09 05 02" not in text
    assert "952" not in text.split()


def test_a_plain_radio_relies_on_few_inferences(folder):
    assert set(compiled(folder).scope.assumptions) == {
        assumptions.NO_CALL_LIMIT,
        assumptions.LISTENING,
        assumptions.GROUP_READINGS,
        assumptions.ERASED_OPTIONS,
    }


@pytest.mark.parametrize("name", BRINGS)
def test_an_inference_is_reported_when_a_build_relies_on_it(folder, name):
    assert getattr(assumptions, name).text in report(folder, site(BRINGS[name]))


def test_the_amateur_site_passes_the_strict_check():
    result = promsmith.check(ROOT / "sites" / "amateur", strict=True)
    assert result.devices == ("marshal", "control", "shack")

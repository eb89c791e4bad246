"""`base` and `raw`: the two ways to supply bytes that have no named setting."""

import pytest

from promsmith.memory.hex_writer import intel_hex
from tests.families.alcatel420.radios import changed, image, lines, patched, site
from tests.support import marked, site_of

OVER_BASE = "type: alcatel420\nbase: old.bin\nrx_offset: -21.4 MHz\nallow: undocumented-value\n"


@pytest.fixture
def old(folder):
    radio = """
options: {key_beep: yes, send_id: yes}
channels: {1: 407 MHz}
relays: {20: 12345, 30: 67890, 40: 67890}
diva: {enabled: yes}
"""
    odd = {0x008: "00 00", 0x469: "42", 0x483: "0F", 0x6E1: "01 02 03", 0x8AA: "55"}
    data = patched(image(folder, lines(2) + radio), odd)
    folder.write("old.bin", data)
    return data


def over_base(folder, changes):
    return bytes(folder.compile(site_of(unit=OVER_BASE + changes)).devices["unit"].memory.data)


def relay_tones(slot, digits):
    return {0x4B0 + slot + 0x10 * index: int(digit) for index, digit in enumerate(digits)}


@pytest.mark.parametrize(
    ("changes", "bytes_changed"),
    [
        ("", {}),
        ("id: 32109", {0x472: 0x29}),
        ("options: {key_beep: no}", {0x46C: 0xFF}),
        ("lines: {1: {call: 11007}}", {0x583: 7}),
        ("channels: {1: {tx: 407.0125 MHz}}", {0x005: 0x94}),
        ("channels: {1: {tx: forbidden}}", {0x004: 0xFF, 0x005: 0xFF}),
        ("channels: {2: forbidden}", {0x008: 0xFF, 0x009: 0xFF}),
        ("alarm: {line: 1}", {0x483: 1}),
        ("raw: {0x469: 0x43}", {0x469: 0x43}),
        ("raw: {0x468.7: 0, 0x470: 0x99, 0x583: 0x07}", {0x468: 0x10, 0x470: 0x99, 0x583: 7}),
        ("relays: {20: 12349}", {0x4F0: 9}),
        ("relays: {5: 55555}", {0x405: 2} | relay_tones(2, "55555")),
        ("relays: {30: 55555}", {0x400 + 30: 2} | relay_tones(2, "55555")),
    ],
)
def test_a_change_over_a_base_changes_just_its_bytes(folder, old, changes, bytes_changed):
    assert changed(old, over_base(folder, changes)) == bytes_changed


def test_derived_bytes_follow_a_change_over_a_base(folder, old):
    new = changed(old, over_base(folder, "lines: {2: {call: 00000, channel: 0}}"))
    line = dict.fromkeys([*range(0x59F, 0x5A4), *range(0x5A6, 0x5A9)], 0)
    assert new == line | {0x472: 0x31, 0x475: 0x15, 0x485: 2, 0x487: 20}


def test_a_new_talon_over_a_base_keeps_the_frequencies(folder, old):
    new = changed(old, over_base(folder, "talons: {0: 0x782E}"))
    assert new == {0x4A1: 0x2E, 0x001: 0x14, 0x003: 0x02, 0x005: 0x94, 0x007: 0x82}


def test_a_base_may_be_a_hex_file(folder, old):
    folder.write("old.bin", intel_hex(old))
    assert over_base(folder, "") == old


def test_a_base_does_not_tell_the_offset(folder, old):
    finding = folder.only_finding(site_of(unit=OVER_BASE.replace("rx_offset: -21.4 MHz\n", "")))
    assert (finding.rule, finding.message) == ("missing-key", "'rx_offset' is missing")


def test_an_undocumented_code_in_a_base_warns_at_the_base(folder, old):
    found = folder.findings(site_of(unit=OVER_BASE.replace("allow: undocumented-value", "")))
    assert [(finding.rule, marked(finding)) for finding in found] == [
        ("undocumented-value", "old.bin")
    ] * 2


def test_a_missing_or_damaged_base_is_refused(folder):
    finding = folder.only_finding(site_of(unit=OVER_BASE))
    assert (finding.rule, marked(finding)) == ("bad-file", "old.bin")
    folder.write("old.bin", bytes(100))
    assert folder.rules(site_of(unit=OVER_BASE)) == ["bad-dump"]


def test_raw_over_a_base_still_clashes_with_the_site(folder, old):
    assert folder.rules(site_of(unit=OVER_BASE + "id: 32109\nraw: {0x470: 0x99}")) == ["overlap"]


@pytest.mark.parametrize(
    ("raw", "bytes_changed"),
    [
        ("0x469: 0x42", {0x469: 0x42}),
        ("469H: 42H", {0x469: 0x42}),
        ("0xFFE: 10 20", {0xFFE: 0x10, 0xFFF: 0x20}),
        ("0x467.5-1: 3", {0x467: 0b110}),
        ("0x46A.7: 1", {0x46A: 0x80}),
        ("0x47B: 0x20", {0x47B: 0x20}),
    ],
)
def test_raw_sets_bytes_and_bits_and_replaces_defaults(folder, raw, bytes_changed):
    assert changed(image(folder), image(folder, f"raw: {{{raw}}}")) == bytes_changed


@pytest.mark.parametrize(
    ("setting", "raw", "writer"),
    [
        ("options: {dtmf: yes}", "0x46C: 0xFF", "options.dtmf"),
        ("options: {dtmf: no}", "0x46C.6: 1", "options.dtmf"),
        ("id: 12345", "0x472.0: 1", "id"),
        ("channels: {1: 407 MHz}", "0x005: 0x00", "channels.1.tx"),
        ("lines: {0: {call: 11002}}", "0x560: 0x00", "lines.0.call"),
        ("relays: {1: 12345}", "0x4C0: 0x00", "relays.1.tones"),
    ],
)
def test_a_clash_with_raw_names_both_writers_and_their_lines(folder, setting, raw, writer):
    finding = folder.only_finding(site(f"{setting}\nraw: {{{raw}}}"))
    assert (finding.rule, finding.source_line.strip()) == ("overlap", setting)
    other = f"raw.{raw.partition(':')[0]} (site.yaml:{finding.line + 1})"
    assert finding.message.startswith(f"{writer} and {other} both write ")


def test_two_raw_entries_clash(folder):
    finding = folder.only_finding(site("raw: {0x6E1: 01 02, 0x6E2: 0x03}"))
    assert finding.message.startswith("raw.0x6E2 and raw.0x6E1 (site.yaml:")


@pytest.mark.parametrize(
    ("raw", "rule"),
    [
        ("0x469: 42", "ambiguous-number"),
        ("0x469: ' 42'", "ambiguous-number"),
        ("0x469: 0x100", "bad-value"),
        ("469: 0x42", "bad-value"),
        ("0x469.8: 1", "bad-value"),
        ("0x1000: 0x00", "out-of-range"),
        ("0xFFF: 01 02", "out-of-range"),
        ("0x467.2-1: 4", "out-of-range"),
        ("0x467.2-1: 01 02", "out-of-range"),
    ],
)
def test_raw_that_is_unclear_or_does_not_fit_is_refused(folder, raw, rule):
    assert folder.rules(site(f"raw: {{{raw}}}")) == [rule]

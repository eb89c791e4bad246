"""The bytes that a real radio's firmware needs, and how the air model handles them."""

import pytest

from promsmith.families.alcatel420.rules import assumptions
from tests.families.alcatel420.radios import changed, image, imported, lines, patched, site
from tests.support import site_of

KEYED = "modifiable: {channel_length: 1}\n"
RELAYS = "relays: {2: 12345}\nlines: {1: {call: 11002, channel: 0, relay: 2}}\n"
COPIES = {0x47E: 0x40}
REAL = {0x469: 0xF0, 0x8AA: 0x01}


def upgraded(text):
    return text.replace("format: 1", "format: 2")


def bytes_of(folder, text):
    return bytes(folder.compile(text).devices["unit"].memory.data)


def notes(folder, text):
    return [
        finding for finding in folder.compile(text).diagnostics if finding.rule == "earlier-format"
    ]


@pytest.mark.parametrize(
    ("changes", "difference"),
    [
        ("", REAL),
        (lines(2), REAL),
        (lines(2) + "modifiable: {call_digits: [4, 5]}", REAL),
        (KEYED + "lines: {1: {call: 11002}}", REAL),
        (KEYED + lines(2), REAL | COPIES),
        (RELAYS + "modifiable: {relay_code_length: 1}", REAL | COPIES),
        (KEYED + lines(2) + "options: {copy_lines_to_ram: no}", REAL),
        (KEYED + lines(2) + "raw: {0x47E: 0x00, 0x469: 0xFF}", {0x8AA: 0x01}),
        ("raw: {0x469.0: 1}", REAL | {0x469: 0xF1}),
        ("raw: {0x469: 0xFF, 0x8AA: 0xFF}", {}),
    ],
)
def test_format_2_changes_just_what_the_note_of_format_1_says(folder, changes, difference):
    old = site(changes)
    assert changed(bytes_of(folder, old), bytes_of(folder, upgraded(old))) == difference
    said = " ".join(note.message for note in notes(folder, old))
    assert {at for at in REAL | COPIES if f"{at:X}H" in said} == difference.keys()
    assert notes(folder, upgraded(old)) == []


def test_a_fleet_gets_one_note_which_passes_the_strict_check(folder):
    mended = KEYED + lines(2) + "options: {copy_lines_to_ram: yes}"
    text = site(mended) + "  other: {extends: plain, id: 32102}\n"
    (note,) = notes(folder, text)
    assert (note.line, note.devices) == (1, ("unit", "other"))
    folder.write("site.yaml", site())
    assert folder.run("check", "site.yaml", "--strict").code == 0


def test_the_upgrade_is_reviewed_as_any_change_is(folder):
    old = site(KEYED + lines(2))
    folder.write("old.yaml", old)
    folder.write("new.yaml", upgraded(old))
    said = folder.run("diff", "old.yaml", "new.yaml").out
    for part in ("burn a new PROM", "469H", "8AAH", "copy_lines_to_ram"):
        assert part in said


def test_the_real_values_are_listed_as_assumptions(folder):
    relied_on = folder.compile(upgraded(site())).devices["unit"].scope.assumptions
    assert {assumptions.REAL_OPTIONS, assumptions.REAL_SCAN_BYTE} <= set(relied_on)
    assert assumptions.ERASED_OPTIONS not in relied_on


def test_a_dump_keeps_its_bytes_and_is_told_what_it_loses(folder):
    data = image(folder, KEYED + lines(2))
    text = imported(folder, data)
    for part in ("format: 2", "copy_lines_to_ram: no", "0x469: 0xFF", "rule: lost-field"):
        assert part in text
    over_base = upgraded(site_of(unit="{type: alcatel420, base: dump.bin, rx_offset: -21.4 MHz}"))
    assert bytes_of(folder, over_base) == data
    assert folder.rules(over_base) == ["lost-field"]


@pytest.mark.parametrize("changes", ["", KEYED + lines(2)])
def test_import_leaves_out_what_format_2_derives(folder, changes):
    text = imported(folder, bytes_of(folder, upgraded(site(changes))))
    assert ("raw:" in text, "copy_lines_to_ram" in text) == (False, False)


def test_import_keeps_a_copy_bit_that_no_line_needs(folder):
    assert "copy_lines_to_ram: yes" in imported(folder, patched(image(folder), {0x47E: "40"}))


def pair(caller, callee, line=0, reaches="other"):
    other = f"  other: {{extends: plain, id: 11001, {callee}}}\n"
    return site(caller) + other + f"expect: [{{from: unit, line: {line}, reaches: [{reaches}]}}]\n"


SECOND_LINE = "lines: {1: {call: 11001, channel: 0}}\n"
GROUP_CALL = "lines: {0: {call: 110GG}}"
ON_LINE_1 = "channels: {1: 407 MHz}, lines: {0: {channel: 1}, 1: {call: 32101, channel: 0}}"
VHF = "band: vhf, rx_offset: 21.4 MHz, channels: {0: 150 MHz}"


@pytest.mark.parametrize(
    ("caller", "callee", "line", "verdict"),
    [
        (KEYED + SECOND_LINE, "", 1, "proved"),
        (KEYED + SECOND_LINE + "options: {copy_lines_to_ram: no}", "", 1, "not verified"),
        (KEYED + "lines: {1: {call: 11001}}", "", 1, "not verified"),
        (KEYED + "channels: {12: 406 MHz}\nlines: {0: {channel: 12}}", "", 0, "not verified"),
        (
            "modifiable: {relay_code_length: 1}\nrelays: {20: 45678}\nlines: {0: {relay: 20}}",
            *("", 0, "not verified"),
        ),
        (
            "",
            "modifiable: {channel_length: 1}, channels: {12: 406 MHz}, lines: {0: {channel: 12}}",
            *(0, "not verified"),
        ),
        (GROUP_CALL, "group_call: {places: [4, 5]}", 0, "proved"),
        (GROUP_CALL, "group_call: {places: [5]}", 0, "not verified"),
        (GROUP_CALL, "group_call: {places: [4, 5]}, raw: {0x469.6: 0}", 0, "not verified"),
        (GROUP_CALL, "group_call: {places: [5]}, raw: {0x469.6: 0}", 0, "failed"),
        ("raw: {0x469: 0xF0}", "raw: {0x469: 0x34, 0x8AA: 0x55, 0x6E1: 0F 0F}", 0, "proved"),
        *((f"raw: {{0x469.{bit}: 1}}", "", 0, "not verified") for bit in (0, 1, 3)),
        *(("", f"raw: {{0x469.{bit}: 0}}", 0, "not verified") for bit in (4, 5)),
        ("raw: {0x469: 0xFF}", "", 0, "not verified"),
        ("raw: {0x46E: 0xBF}", "", 0, "not verified"),
        ("", "diva: {enabled: yes}, raw: {0x8AA: 0x55}", 0, "not verified"),
        ("", "diva: {shortened: yes}", 0, "not verified"),
        ("", ON_LINE_1, 0, "not verified"),
        ("", ON_LINE_1 + ", diva: {enabled: yes}", 0, "not verified"),
        ("diva: {enabled: yes}", ON_LINE_1 + ", diva: {enabled: yes}", 0, "proved"),
        (VHF.replace(", ", "\n") + "\nprescaler: 40", VHF, 0, "not verified"),
        (VHF.replace(", ", "\n") + "\nprescaler: 40", VHF + ", talon_slot: 2", 0, "proved"),
    ],
)
def test_a_call_is_proved_only_where_the_firmware_agrees(folder, caller, callee, line, verdict):
    assert folder.verdicts(upgraded(pair(caller, callee, line))) == [verdict]


def test_format_1_still_proves_with_its_erased_bytes_but_not_a_lost_line(folder):
    assert folder.verdicts(pair(KEYED + SECOND_LINE, "")) == ["proved"]
    assert folder.verdicts(pair(KEYED + SECOND_LINE, "", line=1)) == ["not verified"]
    assert folder.verdicts(pair("raw: {0x469: 0x42}", "")) == ["not verified"]


def test_a_radio_with_no_group_call_may_still_ring_by_the_firmware(folder):
    assert folder.verdicts(pair(GROUP_CALL, "", reaches="")) == ["not verified"]

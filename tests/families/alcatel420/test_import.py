"""Importing a PROM gives a site that builds the same bytes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.families.alcatel420.examples import GENERATED
from tests.families.alcatel420.radios import image, imported, lines, patched
from tests.support import site_of

# Typed in from the manual, with the oddities of a real VHF radio's PROM.
ODD_PROM = patched(
    b"\xff" * 4096,
    {
        0x000: "0321 2033  0322 2402",
        0x464: "42 6B 00 00 BC 0F 00 00 F9 FF FF 00",
        0x470: "21 43 A5 03 00 55 55 05 FF 00 00 18 23 0A 00 00 00 00 00 0F",
        0x4A0: "782F 4B1D 2D9F 1C83 2A7F 351F 2D9F 720F",
        0x500: "02 0B 0B 0D 15 01",
        0x510: "02 0A 0B 0E 15 02",
        0x520: "04 0C 0B 0F 0B 0F 0B 0F 15 04",
        0x530: "05 0F 0B 0F 0B 0F 0B 0F 0B 0F 15 08",
        0x550: "0B" * 15 + "0101000001 0000 000001",
        **{0x55F + 0x20 * line: f"01 01 00 01 0{line}" for line in range(1, 10)},
        0x6E1: "01 02 03 04 05 06",
        0x8AA: "55",
    },
)
ODD_SITE = """\
type: alcatel420
id: 12345
head: keypad
tone_system: ccir
band: vhf
step: 12.5 kHz
rx_offset: 21.4 MHz
prescaler: 40
channels:
  0: 150 MHz
  1: {tx: 150.0125 MHz, rx: 154.6125 MHz}
lines:
  0: {call: 11001, channel: 1}
  1: {call: 11011}
  2: {call: 11012}
  3: {call: 11013}
  4: {call: 11014}
  5: {call: 11015}
  6: {call: 11016}
  7: {call: 11017}
  8: {call: 11018}
  9: {call: 11019}
options:
  busy_channel: priority-call
  monitor: priority
  send_id: yes
  six_tone_return: yes
  open_dialling: yes
  horn_on_call: yes
  key_beep: yes
  show_channel: yes
modifiable: {channel_length: 3}
raw:
  0x469: 0x0F
  0x483: 0x0F
  0x6E1: 01 02 03 04 05 06
  0x8AA: 0x55
allow:
  - {rule: undocumented-value, finding: raw alarm.line, reason: as imported}
"""


def without_comments(text):
    return "".join(line for line in text.splitlines(True) if not line.lstrip().startswith("#"))


def test_a_prom_with_real_oddities_reads_as_a_person_would_write_it(folder):
    text = imported(folder, ODD_PROM)
    assert without_comments(text) == site_of(unit=ODD_SITE).replace("format: 1", "format: 2")
    assert "# No documented value of alarm.line.\n      0x483" in text
    assert "assumed, because it is usual on vhf" in text


def test_one_edit_of_an_imported_site_changes_one_byte(folder):
    edited = imported(folder, ODD_PROM).replace("call: 11013", "call: 11093")
    assert folder.build(edited)["unit.bin"] == patched(ODD_PROM, {0x5C2: "09"})


def test_a_given_offset_moves_the_receive_frequencies(folder):
    text = imported(folder, ODD_PROM, "--set", "rx_offset=10.7 MHz")
    assert "0: {tx: 150 MHz, rx: 160.7 MHz}" in text
    assert "assumed" not in text


def test_the_amateur_talon_tells_its_step(folder):
    text = imported(folder, patched(ODD_PROM, {0x4AC: "2CAF"}))
    assert "step: 12.5 kHz" in text
    assert "0: 147 MHz" in text
    assert "lowest_frequency: 143 MHz" in text


def test_derived_diva_bytes_are_left_out_and_others_stated(folder):
    data = image(folder, lines(3) + "diva: {scan: star}")
    assert "diva: {scan: star}" in imported(folder, data)
    assert "diva: {scan: star, call_wait: 1.6 s}" in imported(folder, patched(data, {0x487: "A0"}))


def test_a_relay_states_its_slot_only_if_it_must(folder):
    assert "20: 12345" in imported(folder, image(folder, "relays: {20: 12345}"))
    pinned = "20: {tones: 12345, slot: 7}"
    assert pinned in imported(folder, image(folder, f"relays: {{{pinned}}}"))


@pytest.mark.parametrize(
    ("patches", "wanted"),
    [
        ({0x464: "12"}, "mini10-cannot"),
        ({0x464: "43"}, "needs-selective-call"),
        ({0x464: "F2"}, "0x464.7-4: 0x0F"),
        ({0x465: "6F"}, "0x465.3-2: 0x03"),
        ({0x470: "FF"}, "no-own-number"),
        ({0x47A: "FF"}, "rally-limit"),
        ({0x000: "0000"}, "0x000: 00 00"),
        ({0x004: "12AB"}, "0x004: 12 AB"),
        ({0x55F: "0C"}, "No documented value of lines.0.call"),
        ({0x500: "FF" * 6}, "0x500: FF FF FF FF FF FF"),
        ({0x475: "54"}, "kind: forbidden"),
        ({0x475: "51", 0x57F: "FF" * 5 + "0000"}, "1: {kind: forbidden, relay: none}"),
        ({0x690: "22 41 23 20 20 20 20 20"}, "No documented value of lines.0.name"),
        ({0x690: "4E 55 4C 4C 20 20 20 20"}, 'name: "NULL"'),
        ({0x690: "20 2A 41 20 20 20 20 20"}, 'name: " *A"'),
    ],
)
def test_what_the_manual_forbids_is_kept(folder, patches, wanted):
    assert wanted in imported(folder, patched(ODD_PROM, patches))


def test_a_word_that_is_no_radio_frequency_stays_raw(folder):
    data = patched(ODD_PROM, {0x4AC: "0000"})
    assert "0x000: 03 21 20 33" in imported(folder, data, "--set", "step=5 kHz")


OPTION_BITS = st.tuples(st.integers(0x464, 0x49F), st.integers(0, 7))


@given(radio=GENERATED["alcatel420"], flips=st.sets(OPTION_BITS, min_size=1, max_size=60))
def test_any_bits_flipped_in_the_option_bytes_build_back(folder, radio, flips):
    data = bytearray(folder.compile(site_of(unit=radio)).devices["unit"].memory.data)
    for address, bit in flips:
        data[address] ^= 1 << bit
    assert "base:" not in imported(folder, bytes(data))

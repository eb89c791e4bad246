"""Each option changes its own bits, as the manual places them, and nothing else."""

import pytest

from promsmith.diagnostics import dotted
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.kit.image.bindings import bind, slots
from tests.families.alcatel420.radios import changed, image

# Many options need another option. test_rules.py tests those rules.
ALLOW = "allow: [needs-option, one-standard]\n"

# The setting, its value, its address, and the whole byte in a radio with no other option.
OPTIONS = [
    ("tone_system", "ccir-zvei2", 0x464, 0b0100_1010),
    ("options.ptt_tones", "yes", 0x465, 0b1000_0000),
    ("options.busy_channel", "priority-call", 0x465, 0b0000_1000),
    ("options.busy_channel", "presence-tone", 0x465, 0b0000_0100),
    ("options.monitor", "short-press", 0x465, 0b0000_0001),
    ("options.monitor", "priority", 0x465, 0b0000_0011),
    ("options.send_call_return", "yes", 0x466, 0b1000_0000),
    ("options.decode_call_return", "yes", 0x466, 0b0100_0000),
    ("options.send_clear_down", "yes", 0x466, 0b0010_0000),
    ("options.decode_clear_down", "yes", 0x466, 0b0001_0000),
    ("group_call.places", "[2]", 0x466, 0b0000_1000),
    ("group_call.places", "[4, 5]", 0x466, 0b0000_0011),
    ("options.call_forwarding", "yes", 0x467, 0b1000_0000),
    ("options.decode_status", "yes", 0x467, 0b0100_0000),
    ("options.extended_mode", "yes", 0x467, 0b0000_0001),
    ("options.send_id", "yes", 0x468, 0b1001_0000),
    ("options.auto_standby", "yes", 0x468, 0b0101_0000),
    ("options.six_tone_return", "yes", 0x468, 0b0011_0000),
    ("options.call_indicator", "no", 0x468, 0b0000_0000),
    ("options.open_dialling", "yes", 0x468, 0b0001_1000),
    ("options.horn_on_call", "yes", 0x468, 0b0001_0100),
    ("options.horn_on_group_call", "yes", 0x468, 0b0001_0010),
    ("options.access_key_enabled", "yes", 0x46B, 0b0100_0000),
    ("alarm.distress", "manual", 0x46B, 0b0000_0010),
    ("alarm.distress", "automatic", 0x46B, 0b0000_0001),
    ("options.forward_on_dedicated_channel", "yes", 0x46C, 0b0111_1111),
    ("options.dtmf", "yes", 0x46C, 0b1011_1111),
    ("options.called_number_first", "yes", 0x46C, 0b1101_1111),
    ("options.key_beep", "yes", 0x46C, 0b1111_1011),
    ("options.show_channel", "yes", 0x46C, 0b1111_1101),
    ("options.local_ring", "yes", 0x46C, 0b1111_1110),
    ("options.lines_need_key", "yes", 0x46D, 0b1111_1110),
    ("modifiable.relay_digits", "[3, 5]", 0x46F, 0b00101_010),
    ("line_count", "10", 0x472, 0xA1),
    ("modifiable.channel_length", "1", 0x473, 0b00_01),
    ("modifiable.channel_length", "2", 0x473, 0b00_10),
    ("modifiable.channel_length", "3", 0x473, 0b00_11),
    ("modifiable.relay_code_length", "1", 0x473, 0b01_00),
    ("modifiable.relay_code_length", "2", 0x473, 0b10_00),
    ("modifiable.call_digits", "[1]", 0x474, 0b10000_001),
    ("modifiable.call_digits", "[3, 4, 5]", 0x474, 0b00111_011),
    ("modifiable.call_digits", "[1, 2, 3, 4, 5]", 0x474, 0b11111_101),
    ("timers.max_call_time", "90 s", 0x478, 3),
    ("timers.tone_length_code", "0x07", 0x479, 7),
    ("timers.carrier_before_call", "1 s", 0x47B, 100),
    ("timers.carrier_between_sequences", "0 ms", 0x47C, 0),
    ("group_call.tone", "0", 0x47D, 0x00),
    ("group_call.tone", "9", 0x47D, 0x09),
    ("second_standard.group_tone", "9", 0x47D, 0x9A),
    ("options.copy_lines_to_ram", "yes", 0x47E, 0b0100_0000),
    ("options.send_id_both_ways", "yes", 0x47E, 0b0000_1000),
    ("alarm.line", "0", 0x483, 0),
    ("alarm.delay", "0 s", 0x484, 0),
    ("alarm.delay", "120 min", 0x484, 240),
    ("dedicated_channel", "0", 0x6E0, 0),
    ("second_standard.dedicated_channel", "0", 0xC50, 0),
    ("second_standard.call_digits", "[4, 5]", 0xC66, 0b00011_010),
]
# These options change other bytes as well.
WIDE_OPTIONS = [
    ("head", "mini10", 0x464, 0b0001_0010),
    ("tone_system", "zvei1", 0x464, 0b0100_0100),
    ("tone_system", "zvei2", 0x464, 0b0100_1000),
    ("diva.enabled", "yes", 0x46A, 0b00_0001),
    ("diva.scan", "star", 0x46A, 0b00_0011),
    ("diva.sync", "rally-tone", 0x46A, 0b00_0101),
    ("diva.follow_call", "yes", 0x46A, 0b00_1001),
    ("diva.unlock", "yes", 0x46A, 0b01_0001),
    ("diva.shortened", "yes", 0x46A, 0b10_0001),
    ("diva.multi_cell", "yes", 0x46C, 0b1111_0111),
    ("options.line_names", "yes", 0x46D, 0b1111_1101),
]
IN_TEST_MANUAL = (
    "selective_call talon_slot access_key diva.rally_length diva.scanned_lines diva.first_timer "
    "diva.call_wait diva.rally_tone options.relay_in_lines"
).split()


def stating(key, value):
    section, _, name = key.rpartition(".")
    return ALLOW + (f"{section}: {{{name}: {value}}}" if section else f"{name}: {value}")


@pytest.mark.parametrize(("key", "value", "address", "byte"), OPTIONS)
def test_an_option_changes_its_own_byte_only(folder, key, value, address, byte):
    assert changed(image(folder), image(folder, stating(key, value))) == {address: byte}


@pytest.mark.parametrize(("key", "value", "address", "byte"), WIDE_OPTIONS)
def test_an_option_with_consequences_sets_its_own_byte(folder, key, value, address, byte):
    assert image(folder, stating(key, value))[address] == byte


def test_relays_in_lines_are_active_low(folder):
    radio = "options: {relay_in_lines: yes}\nlines: {0: {relay: 12345}}"
    assert image(folder, radio)[0x46C] == 0b1110_1111


def test_no_option_is_left_out_here():
    placed = {dotted(slot.path) for slot in slots(bind(Radio)) if slot.path[0] != "talons"}
    assert placed == {row[0] for row in OPTIONS + WIDE_OPTIONS} | set(IN_TEST_MANUAL)

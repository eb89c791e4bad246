"""The form that the oldest programmers accept."""

import re

from promsmith.memory.hex_writer import intel_hex, programmer_sum, s_records

DATA = bytes(range(256)) * 16


def test_intel_hex_by_hand():
    assert intel_hex(b"\x17\x13\x00\xab") == b":04000000171300AB27\r\n:00000001FF\r\n"


def test_s_records_by_hand():
    assert s_records([(0x464, b"\x42\x6b")], "HDR").split(b"\r\n") == [
        b"S00600004844521B",
        b"S1050464426BE5",
        b"S9030000FC",
        b"",
    ]


def test_intel_hex_has_every_byte_16_to_a_record_and_no_other_record_type():
    assert re.fullmatch(
        rb"(:10[0-9A-F]{3}000[0-9A-F]{34}\r\n){256}:00000001FF\r\n", intel_hex(DATA)
    )


def test_s_records_have_every_byte_16_to_a_record_and_no_count():
    form = rb"S0[0-9A-F]+\r\n(S113[0-9A-F]{38}\r\n){256}S9030000FC\r\n"
    assert re.fullmatch(form, s_records([(0, DATA)], "x"))


def test_a_hole_between_segments_stays_a_hole():
    records = s_records([(0, b"\1"), (0x20, b"\2")], "").split()
    assert records[1:-1] == [b"S104000001FA", b"S104002002D9"]


def test_the_sum_of_an_erased_2732():
    assert programmer_sum(b"\xff" * 4096) == "0FF000"

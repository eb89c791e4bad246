"""The manual's tables and worked examples. Every expected byte is read off the manual."""

import pytest

from tests.families.alcatel420.radios import (
    NO_SELECTIVE_CALL,
    RELAY_IN_LINES,
    assert_holds,
    image,
    lines,
)

UNUSED_TELEPHONE = "0B" * 15
VHF = "band: vhf\nrx_offset: 21.4 MHz\n"


def test_406_mhz_simplex_is_1713_and_0001(folder):
    assert_holds(image(folder), {0x000: "17 13 00 01", 0x004: "FF" * 1020})


def test_split_receive_only_forbidden_and_last_channels(folder):
    channels = """
        channels:
          1: {tx: 384.6 MHz, rx: 427.4 MHz}
          2: {rx: 406 MHz}
          3: forbidden
          4: {tx: 406 MHz, rx: forbidden}
          255: {tx: 509.575 MHz, rx: 406.0125 MHz}
    """
    assert_holds(
        image(folder, channels),
        {4: "0001 1713", 8: "FFFF 0001", 12: "FFFF FFFF", 16: "1713 FFFF", 0x3FC: "9999 0002"},
    )


@pytest.mark.parametrize(
    ("band", "step", "code", "lowest"),
    [
        ("uhf", "12.5 kHz", 0b000, "384.6 MHz"),
        ("uhf", "20 kHz", 0b001, "384.6 MHz"),
        ("vhf", "12.5 kHz", 0b010, "146 MHz"),
        ("vhf", "20 kHz", 0b011, "146 MHz"),
        ("vhf", "6.25 kHz", 0b110, "146 MHz"),
        ("vhf", "5 kHz", 0b111, "146 MHz"),
        ("low", "6.25 kHz", 0b100, "68 MHz"),
        ("low", "5 kHz", 0b101, "68 MHz"),
    ],
)
def test_each_talon_has_its_code_and_starts_at_word_1(folder, band, step, code, lowest):
    data = image(
        folder, f"band: {band}\nstep: {step}\nchannels: {{0: {{tx: {lowest}, rx: forbidden}}}}"
    )
    assert data[0x465] == code << 4
    assert_holds(data, {0: "0001", 0x4A0: "782F 4B1D 2D9F 1C83 2A7F 351F 5B3F 720F"})


def test_the_handwritten_talon_starts_at_143_mhz(folder):
    data = image(folder, VHF + "talons: {2: 0x2CAF}\nchannels: {0: 143 MHz}")
    assert_holds(data, {0: "0001 1713", 0x4A2: "4B1D 2CAF 1C83"})


def test_an_unnamed_option_is_off_and_fixed_bits_are_as_printed(folder):
    assert_holds(
        image(folder),
        {
            0x464: "42 00 00 00 10 FF 00 00 FF FF FF 00",
            0x473: "00 00 01 00 00 FF 00 00 18 23 0A 00 00 00 00 00",
            0x483: "FF" * (0x4A0 - 0x483),
            0x4B0: "FF" * 80,
            0x570: "FF" * (0x1000 - 0x570),
        },
    )


def test_the_handwritten_radio(folder):
    radio = """
        band: vhf
        step: 6.25 kHz
        rx_offset: 21.4 MHz
        channels: {0: 150 MHz}
        access_key: 952
        modifiable: {channel_length: 3}
        options:
          busy_channel: priority-call
          monitor: priority
          send_id: yes
          auto_standby: yes
          six_tone_return: yes
          open_dialling: yes
          horn_on_call: yes
          line_names: yes
    """
    data = image(folder, radio + "    " + lines(10))
    assert_holds(
        data, {0x464: "42 6B", 0x468: "FC", 0x46D: "FD", 0x473: "03", 0x475: "55 55 05 FF"}
    )
    assert_holds(data, {0x489: "09 05 02"})
    assert data[0x472] >> 4 == 0xA


def test_the_own_number_has_its_first_digit_in_the_low_nibble(folder):
    assert_holds(image(folder, "id: 12345"), {0x470: "21 43 15"})


def test_relay_codes_lead_to_slots_and_slots_to_tones(folder):
    data = image(folder, "relays: {20: 12345, 75: {tones: 67890, slot: 15}, 99: 12345}")
    assert_holds(data, {0x400: "FF" * 20 + "00 FF", 0x400 + 75: "0F", 0x463: "00"})
    assert list(data[0x4B0:0x500:0x10]) == [1, 2, 3, 4, 5]
    assert list(data[0x4BF:0x500:0x10]) == [6, 7, 8, 9, 0]
    assert set(data[0x4B1:0x4BF]) == {0xFF}


def test_an_allotted_slot_avoids_a_pinned_one(folder):
    data = image(folder, "relays: {1: 11111, 2: {tones: 22222, slot: 0}}")
    assert_holds(data, {0x401: "01 00", 0x4B0: "02 01"})


@pytest.mark.parametrize(
    ("system", "tone", "last"),
    [
        ("ccir", "0B", "15"),
        ("ccir-zvei2", "0B", "15"),
        ("zvei1", "08", "12"),
        ("zvei2", "08", "12"),
    ],
)
def test_the_four_reception_sequences(folder, system, tone, last):
    assert_holds(
        image(folder, f"tone_system: {system}"),
        {
            0x500: f"02 0B {tone} 0D {last} 01 FF",
            0x510: f"02 0A {tone} 0E {last} 02 FF",
            0x520: f"04 0C {tone} 0F {tone} 0F {tone} 0F {last} 04 FF",
            0x530: f"05 {f'0F {tone} ' * 4} 0F {last} 08 FF",
        },
    )


def test_a_keypad_line_has_25_bytes(folder):
    radio = """
        channels: {123: 406 MHz}
        relays: {75: 67890}
        lines: {0: {prefix: 1234567, telephone: 87654321, call: 123GG, relay: 75, channel: 123}}
    """
    assert_holds(
        image(folder, radio),
        {
            0x550: "01 02 03 04 05 06 07",
            0x557: "08 07 06 05 04 03 02 01",
            0x55F: "01 02 03 0C 0C",
            0x564: "07 05",
            0x566: "01 02 03" + "FF" * 7,
        },
    )


def test_a_line_with_its_relay_has_28_bytes(folder):
    data = image(folder, RELAY_IN_LINES + "lines: {0: {relay: 06789}}")
    assert_holds(data, {0x550: UNUSED_TELEPHONE, 0x564: "00 06 07 08 09", 0x569: "00 00 00 FF"})
    assert_holds(data, {0x400: "FF" * 100})


def test_the_standard_byte_follows_the_line(folder):
    both = "tone_system: ccir-zvei2\n"
    assert image(folder, both + "lines: {0: {standard_code: 1}}")[0x569] == 1
    long = both + RELAY_IN_LINES + "lines: {0: {standard_code: 1, relay: 12345}}"
    assert image(folder, long)[0x56C] == 1


def test_the_call_numbers_of_keypad_lines(folder):
    starts = [0x55F, 0x57F, 0x59F, 0x5BF, 0x5DF, 0x5FF, 0x61F, 0x63F, 0x65F, 0x67F]
    wanted = {start: f"01 01 00 00 0{number}" for number, start in enumerate(starts)}
    assert_holds(image(folder, lines(10)), wanted | {0x550: UNUSED_TELEPHONE, 0x570: "FF" * 15})


def test_a_partly_programmed_line_stays_erased(folder):
    data = image(folder, "modifiable: {channel_length: 1}\nlines: {1: {call: 54321}}")
    assert_holds(data, {0x570: "FF" * 15 + "05 04 03 02 01" + "FF" * 12})


def test_a_short_telephone_number_is_filled_up(folder):
    data = image(folder, "lines: {0: {prefix: 0, telephone: 112}}")
    assert_holds(data, {0x550: "00" + "0B" * 6 + "01 01 02" + "0B" * 5})


def test_the_lines_of_a_mini_10_follow_each_other(folder):
    starts = [0x550, 0x55D, 0x56A, 0x577, 0x584, 0x591, 0x59E, 0x5AB, 0x5B8, 0x5C5]
    wanted = {start: f"01 01 00 00 0{n} 000000 0000 000000" for n, start in enumerate(starts)}
    assert_holds(image(folder, "head: mini10\n" + lines(10)), wanted | {0x5D2: "FF"})


@pytest.mark.parametrize("line_1", ["", "1: {kind: forbidden},"])
def test_an_unused_line_of_a_mini_10_is_erased(folder, line_1):
    radio = f"""
        head: mini10
        channels: {{12: 406 MHz}}
        relays: {{20: 12345}}
        lines: {{{line_1} 2: {{call: 54321, relay: 20, channel: 12}}}}
    """
    wanted = {0x55D: "FF" * 13, 0x56A: "05 04 03 02 01 000000 02 00 00 01 02", 0x475: "11"}
    assert_holds(image(folder, radio), wanted)


def test_line_kinds(folder):
    radio = """
        lines:
          1: {call: 11001, channel: 0, telephone: 112}
          2: {call: 11001, channel: 0, telephone: 112, prefix: 0}
          7: {call: 11001, channel: 0, kind: telephone}
          8: {call: 11001, channel: 0, kind: forbidden}
          9: {call: 11001, channel: 0, kind: telephone-with-prefix}
    """
    assert list(image(folder, radio)[0x475:0x478]) == [0b00_11_10_01, 0b10_00_00_00, 0b11_00]


def test_line_names(folder):
    radio = """
        lines:
          0: {name: DOMICILE}
          4: {name: VOITURE, call: 11001, channel: 0}
          9: {name: BUREAU, call: 11001, channel: 0}
    """
    assert_holds(
        image(folder, radio),
        {
            0x46D: "FD",
            0x690: "44 4F 4D 49 43 49 4C 45" + "20" * 24,
            0x6B0: "56 4F 49 54 55 52 45 20" + "20" * 32,
            0x6D8: "42 55 52 45 41 55 20 20 FF",
        },
    )


@pytest.mark.parametrize(("channel", "byte"), [(0, 0x00), (99, 0x63)])
def test_the_dedicated_channel_is_in_hex(folder, channel, byte):
    radio = f"""
        tone_system: ccir-zvei2
        channels: {{99: 406 MHz}}
        dedicated_channel: {channel}
        second_standard: {{dedicated_channel: {channel}}}
    """
    data = image(folder, radio)
    assert (data[0x6E0], data[0xC50]) == (byte, byte)


@pytest.mark.parametrize(
    ("count", "scan", "sync", "at_47a", "from_485"),
    [
        (10, "circular", "carrier", 0, [9, 0x18, 10 * 10 - 10, 0xFF]),
        (1, "circular", "carrier", 0, [0, 0x18, 0, 0xFF]),
        (10, "star", "carrier", 0, [9, 0x18, 10 * 20 - 20, 0xFF]),
        (10, "circular", "rally-tone", 10 * 20, [9, 0x12, 0, 9]),
        (7, "star", "rally-tone", 2 * (7 - 1) * 20, [6, 0x12, 0, 9]),
    ],
)
def test_the_diva_formulas(folder, count, scan, sync, at_47a, from_485):
    data = image(folder, f"{lines(count)}diva: {{scan: {scan}, sync: {sync}}}")
    assert (data[0x47A], list(data[0x485:0x489])) == (at_47a, from_485)


def test_the_diva_formulas_count_scanned_lines_only(folder):
    data = image(folder, lines(10) + "diva: {scanned_lines: 3}")
    assert_holds(data, {0x485: "02 18 14"})


def test_a_site_may_override_the_diva_formulas(folder):
    diva = "rally_length: 2.5 s, first_timer: 1 s, call_wait: 1.6 s, rally_tone: 3"
    data = image(folder, f"{lines(10)}diva: {{scan: star, sync: rally-tone, {diva}}}")
    assert_holds(data, {0x47A: "FA", 0x486: "0A A0 03"})


def test_diva_cells(folder):
    radio = """
        diva: {scan: star}
        lines: {1: {call: 11001, channel: 0, cell: 1}, 2: {call: 11001, channel: 0, cell: 2}}
    """
    assert_holds(image(folder, radio), {0x46C: "F7", 0x800: "00 01 02" + "00" * 7 + "FF"})


def test_a_radio_without_selective_call(folder):
    assert_holds(
        image(folder, NO_SELECTIVE_CALL),
        {0x400: "FF" * 100 + "43", 0x473: "00 00 01", 0x479: "FF", 0x47B: "FF FF"},
    )

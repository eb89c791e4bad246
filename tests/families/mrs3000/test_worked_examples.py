"""The worked examples of the manual, with its misprints corrected.

Under `unlisted: keep` a base writes just what it names, so each gives just the example's rows.
"""

import pytest

from tests.families.mrs3000.support import base, built, lines_of, table, tables
from tests.support import ROOT

KEEP = "unlisted: keep"


@pytest.mark.parametrize(
    ("setting", "rows"),
    [
        ("fill_addresses: {2: 012xx}", "1 25: 01 00 01 02 0F 0F"),
        ("fill_addresses: {3: 01xxx}", "1 26: 01 00 01 0F 0F 0F"),
        ("fill_addresses: {4: 0xxxx}", "1 27: 01 00 0F 0F 0F 0F"),
        ("fill_addresses: {5: xxxxx}", "1 28: 01 0F 0F 0F 0F 0F"),
        ("line_level: {gain: 12 dB, equalizer: 3 dB}", "1 29: 04 01"),  # printed as TAB 31
        ("short_numbers: {9: {address: 01234, route: 17}}", "1 09: 00 01 02 03 04 01 07"),
        ("short_numbers: {1: {address: off, route: none}}", "1 01: 0F; 1 01 06: 0F 0F"),
        ("group_numbers: {0: 01230, 9: 12345}", "1 10: 00 01 02 03 00; 1 19: 01 02 03 04 05"),
        ("default_route: none, four_wire: yes", "1 20: 0F 0F; 1 30: 01"),
        ("ls_off_disable: yes, ptt_dtmf_control: yes", "1 21 01: 01; 1 21 03: 01"),
        ("printer_new_line: yes, dtmf_out: yes", "1 21 02: 01; 1 21 04: 01"),
        ("telephone_agc: yes", "1 21 05: 01"),
    ],
)
def test_area_1(folder, setting, rows):
    unit = f"control_units: {{1: {{model: cu210, {setting}}}}}"
    assert built(folder, KEEP, unit, chip="cu1") == tables(rows)


TIMERS = """
    24 lf_lost_to_warn_time 20 s 14; 25 max_conv_time 5 min 9E; 26 max_tx_time 2 min 78
    27 inc_call_wait_time 30 s 1E; 28 max_listen_ch_time unlimited FF; 29 max_repeat_time 5 min 9E
    30 sq_hang_time 5 s 05; 31 scan_tone_time 80 ms 50; 32 ot_scan_debounce_time 50 ms 32
    33 sq_debounce_on 5 ms 05; 34 sq_debounce_off 5 ms 05; 35 ot_sq_hang_time 4 s 28
    36 dtmf_on_time 100 ms 64; 37 dtmf_off_time 100 ms 64; 38 pulse_oc_time 60 ms 3C
    39 pulse_sc_time 40 ms 28; 40 pulse_pause_time 650 ms C1; 42 ring_tone_min_time 800 ms 50
    43 ring_tone_extra_time 2 s 94; 44 ring_tone_off_min_time 4 s A8
    45 ring_tone_off_extra 10 s E4; 46 busy_tone_min_time 80 ms 08
    47 busy_tone_extra_time 320 ms 20; 48 busy_tone_off_min_time 80 ms 08
    49 busy_tone_off_extra 400 ms 28; 51 ring_detect_min_time 280 ms 1C
    52 ring_detect_extra_time 2 s 94; 53 ring_detect_off_min 3 s 9E
    54 ring_detect_off_extra 7 s C6; 55 dial_tone_min_time 2 s 94
    56 dial_tone_deb_off_time 80 ms 50; 57 line_voice_deb_on_time 20 ms 02
    58 line_voice_deb_off_time 1 s 64; 59 tph_voice_deb_on_time 20 ms 02
    60 tph_voice_deb_off_time 1 s 64; 61 rx_max_time 20 s 94; 62 tx_max_time 20 s 94
    63 rx_shut_off_time 300 ms 03; 64 tx_shut_off_time 300 ms 03; 65 rx_deb_off_time 200 ms 02
    66 tx_deb_off_time 400 ms 04; 67 max_dial_tone_wait_time 5 s 32
    68 block_tone_on_time 250 ms 19; 69 block_tone_off_time 750 ms 4B
    70 error_tone_on_time 300 ms 1E; 71 answer_tone_on_time 1 s 64; 78 lac_1_time 30 s 9E
    79 lac_2_time 30 s 9E; 80 lac_3_time 30 s 9E; 81 dial_max_time 5 s 32
"""


def test_each_timer_of_area_2(folder):
    """The example for TAB 48 and 49 misprints the ringing tone's codes."""
    timers = [timer.split() for timer in TIMERS.strip().replace("\n", ";").split(";")]
    stated = ", ".join(f"{name}: {' '.join(time)}" for _, name, *time, _ in timers)
    device = folder.compile(base(KEEP, f"timers: {{{stated}}}")).devices["base"]
    entries = (entry for entry in device.family.entries(device) if entry.path[0] == "timers")
    assert {entry.path[1]: f"{entry.where} {entry.data}" for entry in entries} == {
        name: f"2 {tab} 01 {code}" for tab, name, *_, code in timers
    }


ONE_BIT_EACH = ", ".join(
    f"{n}: {{rx_pattern: {1 << n - 1:#x}, tx_pattern: {1 << n - 1:#x}}}" for n in range(1, 9)
)
ADDRESSES = ", ".join(f"{n}: {{model: cu210, address: 1100{n or 9}}}" for n in range(7))


@pytest.mark.parametrize(
    ("setting", "rows"),
    [
        ("repeater_at_start: yes", "2 01: 01"),
        ("four_wire: no", "2 02: 00"),
        ("max_cu_ot_channels: 2", "2 03: 02"),
        ("max_tot_ot_channels: 3", "2 04: 03"),
        (
            "routes: {1: 1, 17: {channel: 10, repeater_start: 7}, "
            "21: {channel: 1, repeater_start: 2}}",
            "2 05 01: 01; 2 05 17: 7A; 2 05 21: 21",
        ),
        ("radio: f600", "2 06: 06"),
        (
            f"channels: {{{ONE_BIT_EACH}}}",
            "2 07: 01 02 04 08 10 20 40 80; 2 08: 01 02 04 08 10 20 40 80",
        ),
        ("line_level: {gain: 12 dB, equalizer: 3 dB}", "2 95: 04 01"),
        ("tone_system: ccir", "3 01: 04"),
        (
            f"control_units: {{{ADDRESSES}}}",
            """3 02: 01 01 00 00 09; 3 03: 01 01 00 00 01; 3 04: 01 01 00 00 02
               3 05: 01 01 00 00 03; 3 06: 01 01 00 00 04; 3 07: 01 01 00 00 05
               3 08: 01 01 00 00 06""",
        ),
        (
            "alarm_texts: {1: LARM1, 2: LARM2, 3: LARM3, 4: LARM4}",
            """3 09: 05 4C 41 52 4D 31; 3 10: 05 4C 41 52 4D 32
               3 11: 05 4C 41 52 4D 33; 3 12: 05 4C 41 52 4D 34""",
        ),
        ("double_check_calls: yes", "3 28: 01"),
        ("last_init_call: 11", "3 45: 0B"),
        ("last_disc_call: 16", "3 46: 10"),
        ("timers: {wait_ack_time: 4 s}", "3 79: 04"),
    ],
)
def test_the_panel(folder, setting, rows):
    assert built(folder, KEEP, setting) == tables(rows)


def test_the_codes_of_the_tone_systems(folder):
    for code, name in enumerate("zvei1 zvei2 zvei3 ccir zveis".split(), 1):
        assert built(folder, KEEP, f"tone_system: {name}") == [f"3 01 01 0{code}"]


@pytest.mark.parametrize(
    ("setting", "rows"),
    [
        ("max_ring_busy_tones: 10, ring_signals_limit: 1", "2 41: 0A; 2 50: 01"),
        ("ptt_on_dtmf_code: 7, ptt_off_dtmf_code: 8", "2 72: 07; 2 73: 08"),
        ("whc_dtmf_code: '*', cld_dtmf_code: '#'", "2 74: 0E; 2 75: 0F"),
        ("lac_numbers: [0 wait 08 12 34 56]", "2 76: 00 0A 00 08 01 02 03 04 05 06 0F"),
        ("lac_numbers: [0 pause(2) 90 510]", "2 76: 00 0B 02 09 00 05 01 00 0F"),
        ("lac_numbers: [none, none]", "2 76: 0F; 2 77: 0F"),
        ("lac_numbers: ['*1#']", "2 76: 0C 01 0D 0F"),  # not the codes of TAB 74 and 75
        ("access_code: 12345", "2 82: 01 02 03 04 05"),
        ("access_code: 7", "2 82: 07 0F"),
        ("access_code: none", "2 82: 0F"),
        (
            "automatic_call: {route: auto, address: 00000, kind: group}",
            "2 83: 0F 0F 00 00 00 00 00 00",
        ),
        (
            "automatic_call: {route: 66, address: 12345, kind: normal}",
            "2 83: 06 06 01 02 03 04 05 01",
        ),
        ("automatic_call: off", "2 83 03: 0F 0F"),
        ("pulse_table: swedish", "2 94: 01 02 03 04 05 06 07 08 09 0A"),
        ("pulse_table: international", "2 94: 0A 01 02 03 04 05 06 07 08 09"),
    ],
)
def test_the_telephone_interface(folder, setting, rows):
    assert built(folder, KEEP, f"telephone: {{{setting}}}") == tables(rows)


@pytest.mark.parametrize(
    ("code", "route", "address", "rows"),
    [
        (0, "xx", "xxxxx", "2 84: 0E 0E 0E 0E 0E 0E 0E 07"),
        (1, "12", "12345", "2 85: 01 02 01 02 03 04 05 00"),
        (2, "xx", "12345", "2 86: 0E 0E 01 02 03 04 05 02"),
        (3, "xx", "12xxx", "2 87: 0E 0E 01 02 0E 0E 0E 05"),
        (4, "xx", "xxx45", "2 88: 0E 0E 0E 0E 0E 04 05 05"),
        (5, "12", "12xx5", "2 89: 01 02 01 02 0E 0E 05 02"),
        (6, "12", "xxxxx", "2 90: 01 02 0E 0E 0E 0E 0E 05"),
        (7, "auto", "xxxxx", "2 91: 0F 0F 0E 0E 0E 0E 0E 05"),
        (8, "1x", "12x45", "2 92: 01 0E 01 02 0E 04 05 02"),
        (9, "x2", "12345", "2 93: 0E 02 01 02 03 04 05 01"),
    ],
)
def test_tel_digits_with_their_counts_derived(folder, code, route, address, rows):
    entry = f"telephone: {{tel_digits: {{{code}: {{route: {route}, address: {address}}}}}}}"
    assert set(tables(rows)) <= set(built(folder, "channels: {1: {}}\nroutes: {12: 1}", entry))


def flags(*rows):
    return " ".join("01" if row in rows else "00" for row in range(1, 17))


def channel_info(lines):
    return [line for line in lines if "2 09" <= line < "2 24"]


def test_channel_info(folder):
    both = (
        "tone_scanned: yes, duplex: yes, open_traffic: yes, receive_discon: yes, auto_select: yes"
    )
    usual = f"{both}, repeater_traffic: yes, short_ack_accepted: yes, group_repeater: yes"
    odd = (
        f"{both}, signal_system_a: yes, squelch_controlled_repeater: yes, xtal_frequency_skew: yes"
    )
    channels = "".join(f"{number}: {{{usual}}}, " for number in range(1, 7))
    expected = [f"2 {tab:02d}: {flags(1, 2, 3, 4, 5, 7, 9, 10, 11)}" for tab in range(9, 15)]
    expected += [f"2 15: {flags(1, 2, 3, 5, 6, 9, 11, 12, 15)}"]
    expected += [f"2 {tab}: 00" for tab in range(16, 24)]
    lines = built(folder, f"channels: {{{channels}7: {{{odd}}}}}")
    assert channel_info(lines) == tables(";".join(expected))


def test_the_two_channel_flags_that_no_example_sets(folder):
    channel = "channels: {15: {ack_required: yes, five_tone_repeater: yes}}"
    assert built(folder, KEEP, channel) == ["2 23 08 01", "2 23 13 01"]


@pytest.mark.parametrize(
    ("telegram", "tab", "rows"),
    [
        (
            "statreq: B1 B2 B3 B4 B5 S A1 A2 A3 A4 A5",
            "3 16",
            "00 00 00 00 FF B1 B2 B3 B4 B5 0D A1 A2 A3 A4 A5",
        ),
        (
            "ocallindc: {repeater_start: yes, prolonged_tone: 1, tones: B1 B2 B3 B4 B5 T}",
            "3 17",
            "00 01 01 00 FF B1 B2 B3 B4 B5 0B FF",
        ),
    ],
)
def test_transmitter_telegrams(folder, telegram, tab, rows):
    lines = built(folder, f"transmit_telegrams: {{{telegram}}}")
    assert [line for line in lines if "3 13" <= line < "3 28"] == table(tab, rows)


STAT_1 = "call_types: 0x0A, preceded_by: no-marker"


@pytest.mark.parametrize(
    ("number", "telegram", "rows"),
    [
        (
            5,
            "call_types: [icallindb, icallinda], preceded_by: no-marker, function: normal, "
            "tones: B1:2 B2 B3 B4 B5=1 T A1 A2 A3 A4 A5=2",
            "02 01 00 01 00 00 04 00  00 02 B1 00 04 B2 00 04 B3 00 04 B4 01 04 B5 00 04 0B "
            "00 04 A1 00 04 A2 00 04 A3 00 04 A4 02 04 A5 03 0F FF",
        ),
        (
            17,
            "call_types: 0x09, tones: C1 C2 C3 C4 C5 PAUSE:E",
            "09 00 00 00 00 00 0F 00  00 04 C1 00 04 C2 00 04 C3 00 04 C4 00 04 C5 01 0E 0F "
            "03 0F FF",
        ),
        (
            21,
            f"{STAT_1}, tones: S1:2 S2 S=1 S1=1 S2=1",
            "0A 00 00 01 00 00 0F 00  00 02 51 00 04 52 01 04 0D 01 04 51 01 04 52 03 0F FF",
        ),
        (
            22,
            f"{STAT_1}, tones: S2:2 S S1=1 S2=1",
            "0A 00 00 01 00 00 0F 00  00 02 52 00 04 0D 01 04 51 01 04 52 03 0F FF",
        ),
        (
            23,
            f"{STAT_1}, tones: S:2 S1 S2",
            "0A 00 00 01 00 00 0F 00  00 02 0D 00 04 51 01 04 52 03 0F FF",
        ),
    ],
)
def test_receiver_telegrams(folder, number, telegram, rows):
    lines = built(folder, f"receive_telegrams: {{{number}: {{{telegram}}}}}")
    assert [line for line in lines if "3 47" <= line < "3 79"] == table(f"3 {46 + number}", rows)


@pytest.mark.parametrize(
    ("kind", "function", "key", "entries"),
    [
        ("normal", "4", "to", {"12345 13": "cu1 cu3"}),
        ("telephone", "0", "dial", {"12345 0A90510": "0 wait 90510"}),
        ("telephone", "0", "dial", {"987EE 0A00947B3123456": "0 wait 00947 pause(3) 123456"}),
        ("lac-alarm", "1", "code", {"90000 12345678": "12345678", "99999 120EEEEE": "120xxxxx"}),
        ("free-dialling", "2", "dial", {"11111 0A": "0 wait", "12121 E": "none"}),
        ("normal", "4", "to", {"11001 1": "cu1", "11002 2": "cu2", "11000 12": "cu1 cu2"}),
        ("normal", "4", "to", {"321EE 8": "mobile", "32000 9": "mobile-group"}),
        ("normal", "4", "to", {"10000 19": "cu1 mobile-group"}),
        ("multiline", "5", "to", {"11111 1236": "cu1 cu2 cu3 cu6", "00000 145": "cu1 cu4 cu5"}),
        ("multiline", "5", "to", {"10101 23456": "cu2 cu3 cu4 cu5 cu6"}),  # its text adds CU 1
        ("status", "8", "to", {"11001 1": "cu1", "11002 2": "cu2", "11000 12": "cu1 cu2"}),
        ("priority-status", "9", "to", {"91001 1": "cu1", "91002 2": "cu2", "91000 12": "cu1 cu2"}),
        ("alarm-transmitter", "A", "to", {"99001 1": "cu1", "99002 2": "cu2"}),
        ("alarm-transmitter", "A", "to", {"99000 12": "cu1 cu2"}),
        ("telephone-alarm", "B", "dial", {"92345 0A90510": "0 wait 90510"}),
        ("alarm", "C", "to", {"99901 1": "cu1", "99902 2": "cu2", "99900 12": "cu1 cu2"}),
    ],
)
def test_call_numbers(folder, kind, function, key, entries):
    calls = ", ".join(
        f"{{address: {entry.split()[0]}, kind: {kind}, {key}: {target}}}"
        for entry, target in entries.items()
    )
    expected = sorted(f"4 {function} {entry}" for entry in entries)
    assert built(folder, KEEP, f"calls: [{calls}]") == expected


def test_590_calls_fit_at_the_usual_sizes(folder):
    assert "0 of 590 calls" in folder.build(base())["base.prt"].decode()


def test_the_bfs_set_up(folder):
    site = ROOT / "sites" / "bfs"
    assert folder.run("check", site, "--strict").code == 0
    files = folder.build(site=site)
    panel, master, other = (lines_of(files[f"base.{chip}.rows"]) for chip in ("lp", "cu1", "cu2"))
    assert {"1 21 06 01", "1 21 07 01"} <= set(master)
    assert {"1 21 06 01", "1 21 07 00"} <= set(other)
    assert {"2 01 02 01", "2 55 01 8B", "2 56 01 A3"} <= set(panel)
    usual = (1, 2, 3, 4, 5, 7, 9, 10, 11)
    expected = dict.fromkeys(range(9, 24), "00") | dict.fromkeys((13, 14, 15), flags(*usual))
    expected |= {9: flags(1, 3, 14), 12: flags(*usual, 14)}
    lines = [line for tab, data in expected.items() for line in table(f"2 {tab:02d}", data)]
    assert channel_info(panel) == lines

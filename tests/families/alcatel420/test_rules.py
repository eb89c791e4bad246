"""Each rule by its name, and the text that its message points at."""

import pytest

from promsmith.families.registry import family_of
from promsmith.site.rulebook import own_rules
from tests.families.alcatel420.radios import (
    NO_SELECTIVE_CALL,
    RELAY_IN_LINES,
    image,
    lines,
    site,
)
from tests.support import marked

MINI = "head: mini10\n"
LINE = "call: 11001, channel: 0"
RALLY = "diva: {scan: star, sync: rally-tone}"
SEVENTEEN_RELAYS = f"relays: {{{', '.join(f'{n}: {10000 + n}' for n in range(1, 18))}}}"


def switched_on(options):
    return [(f"options: {{{name}: yes}}", "yes") for name in options.split()]


NOT_ON_A_MINI = [
    *switched_on("call_forwarding open_dialling show_channel line_names access_key_enabled"),
    ("dedicated_channel: 0\noptions: {forward_on_dedicated_channel: yes}", "yes"),
    (RELAY_IN_LINES, "yes"),
    ("access_key: 123", "123"),
    ("modifiable: {channel_length: 1}", "1"),
    ("modifiable: {relay_code_length: 2}", "2"),
    ("group_call: {places: 3}", "3"),
    ("options: {extended_mode: yes}\nmodifiable: {call_digits: 3 4 5}", "3 4 5"),
    ("lines: {0: {name: HOME}}", "HOME"),
    ("lines: {0: {kind: telephone}}", "telephone"),
    ("lines: {0: {telephone: 112}}", "112"),
]
NOT_WITHOUT_SELECTIVE_CALL = [
    *switched_on("ptt_tones send_call_return decode_call_return send_clear_down decode_clear_down"),
    *switched_on("call_forwarding decode_status send_id horn_on_call horn_on_group_call"),
    ("options: {busy_channel: priority-call}", "priority-call"),
    ("group_call: {places: 5}", "5"),
    ("modifiable: {call_digits: 5}", "5"),
    ("modifiable: {relay_code_length: 1}", "1"),
    ("relays: {1: 12345}", "relays"),
    ("alarm: {line: 0}", "0"),
    ("alarm: {delay: 0 s}", "0 s"),
    ("timers: {carrier_before_call: 240 ms}", "240 ms"),
    ("diva: {sync: rally-tone}", "rally-tone"),
]
VHF = "band: vhf\nrx_offset: 21.4 MHz\nchannels: {0: 150 MHz}\n"
KEYED = "modifiable: {channel_length: 1, relay_code_length: 1}\n"
RUN = "frequency: 440 MHz, count: 4, every: 25 kHz"
BROKEN = {
    "unstated-prescaler": [(VHF, "12.5 kHz")],
    "unused-talon": [("talons: {1: 0x4B00}", "0x4B00")],
    "out-of-band": [(VHF.replace("150", "245.5") + "prescaler: 40", "245.5 MHz")],
    "lost-field": [
        (KEYED + f"lines: {{1: {{{LINE}}}}}", "0"),
        (KEYED + "relays: {2: 12345}\nlines: {9: {call: 11002, relay: 2}}", "2"),
    ],
    "too-many-digits": [
        (KEYED + "channels: {10: 407 MHz}\nlines: {0: {channel: 10}}", "10"),
        (KEYED + "relays: {20: 12345}\nlines: {0: {relay: 20}}", "20"),
    ],
    "unreachable-channels": [
        (f"channels: {{1: {{{RUN}}}}}", "channels"),
        (KEYED + f"channels: {{10: {{{RUN}}}}}", "channels"),
    ],
    "deaf-line": [("channels: {0: {tx: 406 MHz, rx: forbidden}}", "0")],
    "shortened-scan": [("diva: {shortened: yes}", "yes")],
    "unusual-offset": [("rx_offset: 21.4 MHz", "21.4 MHz")],
    "mini10-cannot": [(MINI + text, at) for text, at in NOT_ON_A_MINI],
    "needs-selective-call": [
        *((NO_SELECTIVE_CALL + text, at) for text, at in NOT_WITHOUT_SELECTIVE_CALL),
        ("selective_call: no", "11001"),
        ("selective_call: no\nlines: {0: {call: null, telephone: 112}}", "112"),
    ],
    "no-own-number": [("id: null", "unit")],
    "needs-option": [
        *switched_on("forward_on_dedicated_channel lines_need_key"),
        ("diva: {unlock: yes}", "yes"),
        ("modifiable: {relay_digits: 5}", "5"),
        ("alarm: {distress: manual, line: 0}", "manual"),
        ("alarm: {distress: manual}\noptions: {decode_status: yes}", "manual"),
        (MINI + "modifiable: {call_digits: 5}", "5"),
    ],
    "ccir-only": [("tone_system: zvei1\noptions: {ptt_tones: yes}", "yes")],
    "one-standard": [
        ("second_standard: {group_tone: 9}", "9"),
        ("lines: {0: {standard_code: 0}}", "0"),
    ],
    "relay-table-unused": [
        (RELAY_IN_LINES + "lines: {0: {relay: 12345}}\nrelays: {1: 12345}", "relays")
    ],
    "incomplete-line": [
        ("lines: {0: null}", "lines"),
        ("lines: {0: {kind: forbidden}}", "0"),
        ("lines: {0: {channel: null}}", "0"),
        ("lines: {4: {channel: 0}}", "4"),
        (MINI + "lines: {4: {call: 11001}}", "4"),
        (RELAY_IN_LINES + f"lines: {{0: {{relay: 12345}}, 4: {{{LINE}}}}}", "4"),
    ],
    "erased-channel": [("lines: {4: {call: 11001}}", "4")],
    "unused-line": [(MINI + f"lines: {{4: {{{LINE}, kind: forbidden}}}}", "forbidden")],
    "line-kind": [
        ("lines: {0: {kind: radio, telephone: 112}}", "112"),
        ("lines: {0: {kind: telephone, telephone: 112, prefix: 9}}", "9"),
    ],
    "line-count": [(lines(3) + "line_count: 2", "2")],
    "illegible-line": [(f"lines: {{{n}: {{{LINE}}}}}", str(n)) for n in (10, 15)],
    "scan-gap": [
        (f"lines: {{2: {{{LINE}}}}}\ndiva: {{enabled: yes}}", "diva"),
        ("diva: {scanned_lines: 2}", "2"),
        (f"lines: {{1: {{{LINE}, cell: 7}}}}\ndiva: {{scanned_lines: 1}}", "7"),
    ],
    "star-cell": [("lines: {0: {cell: 7}}\ndiva: {scan: star}", "7")],
    "diva-off": [("diva: {enabled: no, scan: star}", "star"), ("lines: {0: {cell: 7}}", "7")],
    "rally-limit": [
        (lines(8) + RALLY, "diva"),
        ("diva: {sync: rally-tone, rally_length: 2510 ms}", "2510 ms"),
        ("diva: {sync: rally-tone, rally_length: 3 s}", "3 s"),
    ],
    "group-tone-first": [("lines: {0: {call: G1001}}", "G1001"), ("group_call: {places: 1}", "1")],
    "relay-slots": [
        (SEVENTEEN_RELAYS, "10017"),
        ("relays: {1: {tones: 11111, slot: 3}, 2: {tones: 22222, slot: 3}}", "3"),
    ],
    "off-raster": [
        ("channels: {9: {tx: 406.013 MHz}}", "406.013 MHz"),
        ("lowest_frequency: 380.001 MHz", "380.001 MHz"),
        (f"channels: {{1: {{{RUN.replace('25', '20')}}}}}", "1"),
    ],
    "out-of-range": [
        ("channels: {9: {tx: 384.5875 MHz}}", "384.5875 MHz"),
        ("channels: {9: {tx: 509.5875 MHz}}", "509.5875 MHz"),
        ("channels: {9: {rx: 405.9875 MHz}}", "405.9875 MHz"),
        ("channels: {256: 406 MHz}", "256"),
        ("step: 5 kHz", "5 kHz"),
        ("step: 25 kHz\nprescaler: 64", "25 kHz"),
        ("lowest_frequency: 900 MHz", "900 MHz"),
        (f"channels: {{253: {{{RUN}}}}}", "253"),
        ("lines: {0: {channel: 256}}\nallow: undefined-reference", "256"),
        ("relays: {0: 12345}", "0"),
        ("lines: {0: {relay: 123}}", "123"),
        ("alarm: {delay: 7230 s}", "7230 s"),
        ("modifiable: {relay_code_length: 3}", "3"),
        (lines(8) + RALLY + "\nallow: rally-limit", "diva"),
    ],
    "between-codes": [
        ("timers: {max_call_time: 100 s}", "100 s"),
        ("timers: {carrier_before_call: 245 ms}", "245 ms"),
    ],
    "missing-key": [
        *((f"{key}: null", "unit") for key in ("band", "step", "rx_offset")),
        ("channels: {1: {name: Spare}}", "1"),
        ("channels: {1: {shift: 5 MHz}}", "1"),
        ("channels: {1: {frequency: 440 MHz, count: 4}}", "1"),
    ],
    "conflicting-keys": [
        ("prescaler: 40", "40"),
        (VHF + "prescaler: 40\ntalon_slot: 2", "2"),
        ("lowest_frequency: 380 MHz\ntalons: {0: 0x782F}", "380 MHz"),
        ("channels: {1: {tx: 440 MHz, rx: 441 MHz, shift: 1 MHz}}", "1"),
        ("channels: {1: {tx: forbidden, rx: 441 MHz, shift: 1 MHz}}", "1"),
        ("channels: {1: {frequency: 440 MHz, rx: 441 MHz}}", "1"),
        (f"channels: {{1: {{{RUN}}}, 4: 450 MHz}}", "450 MHz"),
        (
            "channels: {1: {name: A, rx: 440 MHz}, 2: {name: a, rx: 441 MHz}}\n"
            "lines: {0: {channel: A}}",
            "A",
        ),
        ("talon_slot: 2\nchannels: {0: 200 MHz}", "2"),
        ("lines: {0: {relay: 12345}}", "12345"),
        (RELAY_IN_LINES + "lines: {0: {relay: 20}}", "20"),
    ],
    "undefined-reference": [
        ("lines: {0: {channel: 7}}", "7"),
        ("lines: {0: {channel: Home}}\nallow: undefined-reference", "Home"),
        ("channels: {7: forbidden}\nlines: {0: {channel: 7}}", "7"),
        ("lines: {0: {relay: 20}}", "20"),
        ("dedicated_channel: 7", "7"),
        ("alarm: {line: 7}", "7"),
    ],
    "too-long": [("lines: {0: {name: AMBULANCE}}", "AMBULANCE")],
    "bad-character": [("lines: {0: {name: A_B}}", "A_B")],
    "bad-value": [("id: 1234", "1234"), ("options: {monitor: loud}", "loud")],
    "undocumented-value": [
        (f"raw: {{{pair}}}", "raw")
        for pair in ("0x465.3-2: 3", "0x465.1-0: 2", "0x46B.1-0: 3", "0x473.3-2: 3", "0x474: 0x0A")
    ],
}


@pytest.mark.parametrize(
    ("rule", "changes", "at"), [(rule, *case) for rule, cases in BROKEN.items() for case in cases]
)
def test_a_fault_is_found_once_at_its_place(folder, rule, changes, at):
    finding = folder.only_finding(site(changes))
    assert (finding.rule, marked(finding)) == (rule, at)
    assert finding.help


def test_every_rule_of_the_family_is_broken_above():
    assert {rule.name for rule in own_rules(family_of("alcatel420"))} <= {
        *BROKEN,
        "unsupported-channel",
    }


@pytest.mark.parametrize(("band", "offset"), [("uhf", "-21.4"), ("vhf", "21.4"), ("low", "21.4")])
def test_a_missing_offset_suggests_that_of_the_band(folder, band, offset):
    step = "5 kHz" if band == "low" else "20 kHz"
    finding = folder.only_finding(site(f"band: {band}\nstep: {step}\nrx_offset: null"))
    assert f" {offset} MHz is usual on {band}" in finding.help
    assert ("inferred" in finding.help) == (band == "low")


def test_an_off_raster_frequency_names_its_neighbours(folder):
    finding = folder.only_finding(site("channels: {9: {rx: 456.013 MHz}}"))
    assert "456.0125 MHz and 456.025 MHz" in finding.help


def test_all_faults_come_at_once(folder):
    faults = MINI + "access_key: 123\nchannels: {1: 406.001 MHz}\nlines: {0: {relay: 5}}"
    assert set(folder.rules(site(faults))) == {"mini10-cannot", "off-raster", "undefined-reference"}


def test_an_allowed_rule_is_compiled_as_stated(folder):
    radio = "diva: {sync: rally-tone, rally_length: 2550 ms}\nallow: rally-limit"
    assert image(folder, radio)[0x47A] == 255


def test_allow_cannot_drop_a_setting_that_has_no_place(folder):
    radio = MINI + "lines: {0: {telephone: 112}}\nallow: mini10-cannot"
    assert folder.rules(site(radio)) == ["round-trip"]

"""Terminals for the conformance suite."""

from hypothesis import strategies as st

from promsmith.source.yaml_writer import to_yaml


def counts(low, high, unit, step=1):
    return st.integers(low, high).map(lambda count: f"{count * step} {unit}")


def exactly(size, items):
    return st.lists(items, min_size=size, max_size=size)


def one_of(words):
    return st.sampled_from(words.split())


FLAGS = st.booleans()
PITCHES = st.integers(300, 65_535).map(lambda tenths: f"{tenths / 10} Hz")
LENGTHS = counts(1, 255, "ms", 50)
SERIAL = st.fixed_dictionaries(
    {},
    optional={
        "data_bits": one_of("7 8"),
        "stop_bits": one_of("1 2"),
        "parity": one_of("none odd even"),
        "flow": one_of("none xon-xoff rts-cts"),
        "baud": one_of("300 600 1200 2400 4800 9600 19200"),
        "tap_timeout": counts(0, 999, "s"),
        "protocol": one_of("tap comp2"),
    },
)
MODE = st.fixed_dictionaries(
    {}, optional={"speaker": FLAGS, "autopatch_time": counts(0, 255, "min")}
)
RADIO = {
    "tx_reference": one_of("5kHz 6.25kHz"),
    "tx": counts(6000, 18_800, "kHz", 25),
    "tx_ctcss_code": st.just("off") | st.integers(0, 50),
    "bandwidth": one_of("wide narrow"),
    "rx_reference": one_of("5kHz 6.25kHz"),
    "rx": counts(6000, 18_800, "kHz", 25),
    "invert_carrier_detect": FLAGS,
    "invert_data": FLAGS,
    "transceiver": one_of("none vhf-204 uhf vhf-3464"),
}


def pagers(is_people_finder):
    pocsag = {
        "format": one_of("pocsag512 pocsag1200 pocsag2400"),
        "function": one_of("alpha numeric tone"),
        "capcode": st.integers(0, 2_000_000).map("{:07}".format),
    }
    signals = [
        {"capcode": st.integers(0, 999), "plan_bits": st.integers(0, 0xFFFF)},
        {"tones": exactly(2, PITCHES), "durations": exactly(2, LENGTHS)},
        {"plan": one_of("quickcall2 quickcall2-r ge99"), "capcode": one_of("635 743 110")},
        {"format": st.just("group-tone"), "tones": PITCHES, "durations": LENGTHS},
    ]
    tone = {"format": st.just("two-tone"), "function": one_of("tone alert voice")}
    if is_people_finder:
        tone |= {"function": one_of("tone alert voice patch"), "alert_time": counts(0, 31, "s")}
        length = counts(1, 65_535, "ms")
        signals.append({"format": st.just("one-tone"), "tones": PITCHES, "durations": length})
    kinds = [pocsag, *(tone | signal for signal in signals)]
    return st.one_of(st.fixed_dictionaries(kind, optional={"active": FLAGS}) for kind in kinds)


@st.composite
def terminals(draw, device_type):
    is_people_finder = device_type == "people-finder"
    listed = draw(st.dictionaries(st.integers(0, 899), pagers(is_people_finder), min_size=1))
    members = st.lists(st.sampled_from(list(listed)), max_size=75)
    groups = {
        number: {
            "pager": 900 + number,
            "function": draw(one_of("alpha numeric tone")),
            "members": draw(members),
            "active": draw(FLAGS),
        }
        for number in sorted(draw(st.sets(st.integers(1, 16), max_size=3)))
    }
    optional = {
        "erase": one_of("database groups none"),
        "serial": st.dictionaries(st.integers(1, 2), SERIAL),
        "mode": MODE,
        "radio": st.fixed_dictionaries(RADIO),
        "autodial": st.dictionaries(st.integers(0, 9), one_of("none 8531212 9-F*70#")),
    }
    if is_people_finder:
        optional["radio"] = st.fixed_dictionaries(RADIO | {"cpu_wait_states": st.integers(0, 3)})
        optional["call_sign"] = st.text("WX6L/", min_size=1, max_size=19)
    setup = draw(st.fixed_dictionaries({}, optional=optional))
    return to_yaml({"type": device_type, "pagers": listed, "groups": groups, **setup})


SHARED = """
comment: Switchboard
allow: [doubtful-tone]
erase: groups
frequency: 462.85 MHz
password: !env TERMINAL_PASSWORD
key_presses: [[31, 5], [31, 5]]
chart:
  P6: 435.3 Hz 454.6 Hz 474.8 Hz 495.8 Hz 517.8 Hz 540.7 Hz 564.7 Hz 589.7 Hz 615.8 Hz 643 Hz
autodial: {0: 853-1212, 9: none}
alarms:
  8: {pager: 900, low: BOILER OFF, high: BOILER ON}
serial:
  2:
    data_bits: 8
    stop_bits: 2
    parity: odd
    flow: rts-cts
    baud: 19200
    tap_timeout: 0 s
    comp_timeout: 61 s
    manual_timeout: 2 min
    protocol: comp2
    raw: {11: 77}
inventory:
  21: {name: Spare, format: pocsag512, display: numeric, capcodes: [800, 808], serial: A1041,
       spare: yes}
  22: {format: two-tone, tones: [700 Hz, 900 Hz], durations: [1 s, 2 s], frequency: 155 MHz}
  23: {format: two-tone, plan: quickcall2, capcode: 144, same_tone: diagonal-first,
       diagonal_tone: 742.5 Hz}
groups:
  1: {name: Code blue, pager: 900, function: alpha, members: [1], spare: spare, active: yes}
  2: {pager: 901, function: tone, members: [1, 3], active: no, raw: {3: 0}}
  3: {pager: 902, members: [2], pager_record: no}
pagers:
  1: {name: Ward 2, format: pocsag512, function: alpha, capcode: 0029111, frequency: 463 MHz}
  2: {format: two-tone, function: tone, capcode: 200, plan_bits: 0x20, active: no}
  3: {format: two-tone, function: alert, tones: [534.7 Hz, 972.8 Hz], durations: [300 ms, 800 ms]}
  4: {format: two-tone, function: voice, plan: plectron, capcode: 3459}
  5: {format: group-tone, function: tone, plan: quickcall2, capcode: 122}
  6: {format: two-tone, function: tone, plan: quickcall2, capcode: 133,
      same_tone: diagonal-first, diagonal_tone: 569.1 Hz}
  7: {function: tone, raw: {3: 99999999, 4: POC512}}
"""
SHARED_MODE = """speaker: no, busy_lockout: yes, remote_paging: no, call_forwarding: no,
  autopatch_time: 3 min, voice_prompts: no, warmup: no"""
SHARED_RADIO = """tx_reference: 6.25 kHz, tx: 462.85 MHz, tx_ctcss_code: 12, bandwidth: narrow,
  rx_reference: 5 kHz, rx: 467.85 MHz, rx_ctcss_code: off, invert_carrier_detect: yes,
  invert_data: no"""

PEOPLE_FINDER = f"""{SHARED}\
  8: {{format: one-tone, function: patch, tones: 1240.5 Hz, durations: 5 s, alert_time: 10 s}}
type: people-finder
call_sign: WX6L
version: {{firmware: 307D55, language: ENGLISH, options: 1, raw: {{4: extra}}}}
mode: {{{SHARED_MODE}, rings: 4, raw: {{9: 41}}}}
radio: {{{SHARED_RADIO}, transceiver: uhf,
  switch_time: 60 ms, cpu_wait_states: 1, data_delay: 250 ms, power_word: 4711, raw: {{15: 3}}}}
"""
OLDER_PEOPLE_FINDER = f"""
type: people-finder
version: {{firmware: 306D1, language: ENGLISH, field_count: 2}}
mode: {{field_count: 7}}
radio: {{{SHARED_RADIO}, transceiver: none, field_count: 10}}
pagers:
  1: {{format: pocsag2400, function: numeric, capcode: 1924589, field_count: 8}}
groups:
  16: {{pager: 0, function: numeric, members: [1], field_count: 8}}
"""
PAGE_CENTER = f"""{SHARED}\
  8: {{format: group-tone, function: tone, tones: 1500 Hz}}
type: page-center
version: {{firmware: 306D1, options: 0, raw: {{3: extra}}}}
mode: {{{SHARED_MODE}, raw: {{8: 41}}}}
radio: {{{SHARED_RADIO}, raw: {{10: 4}}}}
"""

TYPES = ("people-finder", "page-center")
GENERATED = {device_type: terminals(device_type) for device_type in TYPES}
COMPLETE = {"people-finder": [PEOPLE_FINDER, OLDER_PEOPLE_FINDER], "page-center": [PAGE_CENTER]}
UNSTATED = {
    "people-finder": ["serial.N.field_count"],
    "page-center": [
        *"call_sign version.language mode.rings pagers.N.alert_time radio.transceiver".split(),
        *(f"radio.{key}" for key in "switch_time cpu_wait_states data_delay power_word".split()),
        *(
            f"{section}.field_count"
            for section in "version serial.N mode radio pagers.N groups.N".split()
        ),
    ],
}
WITHOUT_ENTRY = dict.fromkeys(TYPES, ("allow", "chart", "password"))

"""Small sites as data, each with one call that is proved, and a way to change them."""

import copy

import yaml


def load(text):
    return yaml.load(text, yaml.BaseLoader)


def merged(under, over):
    """Mappings merge, and `null` removes a key."""
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return copy.deepcopy(over)
    result = copy.deepcopy(under)
    for key, value in over.items():
        result[key] = merged(under.get(key), value)
    return {key: value for key, value in result.items() if value != "null"}


def with_changes(site, devices="", expect=""):
    site = merged(site, {"devices": load(f"{{{devices}}}")})
    return merged(site, {"expect": [site["expect"][0] | load(f"{{{expect}}}")]})


def text_of(site):
    return yaml.safe_dump(site, sort_keys=False).replace("'", "")


def _radio(number, calls, channel):
    return load(
        f"{{type: alcatel420, id: {number}, band: uhf, step: 12.5 kHz, rx_offset: -21.4 MHz, "
        f"channels: {{1: {channel}}}, lines: {{0: {{call: {calls}, channel: 1}}}}}}"
    )


def _site(expect, **devices):
    return {"format": "2", "devices": devices, "expect": [load(f"{{{expect}}}")]}


_DUPLEX = "{tx: 456 MHz, rx: 466 MHz}"
_BASE = load("""
type: mrs3000
channels: {1: {tone_scanned: yes, duplex: yes, signal_system_a: yes, rx: 456 MHz, tx: 466 MHz}}
routes: {1: 1}
transmit_telegrams: {ocallindb: B1 B2 B3 B4 B5, ocallindc: B1 B2 B3 B4 B5 T}
control_units:
  0: {model: cu210, dtmf_out: yes}
  1: {model: cu210, short_numbers: {1: {address: 32101, route: 1}}, group_numbers: {1: 32101}}
  2: {model: cu200}
calls:
  - {address: 11001, kind: normal, to: [cu1]}
  - {address: 98701, kind: telephone, dial: 112}
  - {address: 32102, kind: normal, to: [mobile]}
""")
_TERMINAL = load("""
type: people-finder
frequency: 462.85 MHz
pagers:
  1: {format: pocsag512, function: tone, capcode: 1008}
  2: {format: pocsag512, function: tone, capcode: 1016}
  3: {format: two-tone, function: tone, tones: [1000 Hz, 2000 Hz], durations: [1 s, 3 s]}
groups: {1: {pager: 900, function: tone, members: [1, 2]}}
""")
_VAN = {"van": _radio(32101, 11001, _DUPLEX), "base": _BASE}

CALL_IN = _site("from: van, line: 0, reaches: [base/cu1]", **_VAN)
CALL_OUT = _site("from: base/cu1, short_number: 1, reaches: [van]", **_VAN)
TELEPHONE = with_changes(CALL_IN, "van: {lines: {0: {call: 98701}}}", "reaches: [base/telephone]")
_TO_CAR = "from: van, line: 0, reaches: [car]"
DIRECT = _site(_TO_CAR, van=_radio(32101, 32102, "456 MHz"), car=_radio(32102, 32101, "456 MHz"))
_PAIR = {"van": _radio(32101, 32102, _DUPLEX), "car": _radio(32102, 32101, _DUPLEX)}
THROUGH_BASE = with_changes(
    _site(_TO_CAR, **_PAIR, base=_BASE),
    "base: {repeater_at_start: yes, channels: {1: {repeater_traffic: yes}}}",
)
SQUELCH = with_changes(
    THROUGH_BASE,
    "base: {control_units: null, calls: null, "
    "channels: {1: {open_traffic: yes, squelch_controlled_repeater: yes}}}",
)
PAGE = _site("from: paging, page: 1, reaches: [paging/1]", paging=_TERMINAL)
TONE_PAGE = with_changes(PAGE, expect="page: 3, reaches: [paging/3]")
GROUP_PAGE = with_changes(PAGE, expect="page: 900, reaches: [paging/1, paging/2]")

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
ALTERNATIVE_C = "base: {channels: {1: {signal_system_a: no}}}"
RETURNS = "options: {send_call_return: yes}"
AWAITS = "van: {options: {decode_call_return: yes}}"
SECOND_CHANNEL = "channels: {2: {tone_scanned: yes, rx: 457 MHz}}"
RELAY = with_changes(
    THROUGH_BASE, "base: null, van: {relays: {20: 45678}, lines: {0: {relay: 20}}}"
)
BY_GROUP_NUMBER = with_changes(
    merged(CALL_OUT, {"expect": [load("{from: base/cu1, group_number: 1, reaches: [van]}")]}),
    "base: {channels: {1: {auto_select: yes}}}",
)
RETURNED = with_changes(DIRECT, f"{AWAITS}, car: {{{RETURNS}}}")

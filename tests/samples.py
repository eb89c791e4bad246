"""Small valid devices and sites that tests change one thing in."""

from tests.support import site_of

RADIO = """\
type: alcatel420
id: 32101
band: uhf
step: 12.5 kHz
rx_offset: -21.4 MHz
channels:
  1: {tx: 456.0125 MHz, rx: 466.0125 MHz}
lines:
  0: {name: DISPATCH, call: 11001, channel: 1}
"""

TERMINAL = """\
type: people-finder
pagers:
  2: {name: Ward 2, format: pocsag512, function: alpha, capcode: 0029111}
  3: {name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}
  4: {format: two-tone, function: tone, tones: [669.9 Hz, 433.7 Hz], durations: [1 s, 3 s]}
groups:
  1: {name: Code blue, pager: 900, function: numeric, members: [2, 3]}
"""

BASE = """\
type: mrs3000
tone_system: ccir
transmit_telegrams: {ocallindb: {tones: B1 B2 B3 B4 B5}}
channels:
  1: {tone_scanned: yes, duplex: yes, signal_system_a: yes, rx: 456.0125 MHz, tx: 466.0125 MHz}
routes:
  1: {channel: 1}
control_units:
  1: {model: cu210, address: 11001, short_numbers: {1: {address: 32101, route: 1}}}
  2: {model: cu200, address: 11002}
calls:
  - {address: 11001, kind: normal, to: [cu1]}
  - {address: 11002, kind: normal, to: [cu2]}
"""

ONE_RADIO = site_of(van=RADIO)

WHOLE = site_of(van=RADIO, base=BASE, paging=TERMINAL) + (
    "expect:\n"
    "  - {from: van, line: 0, reaches: [base/cu1]}\n"
    "  - {from: base/cu1, short_number: 1, reaches: [van]}\n"
    "  - {from: paging, page: 900, reaches: [paging/2, paging/3]}\n"
)


def fleet(count, template=RADIO):
    settings = "".join(
        f"    {line}\n" for line in template.splitlines() if not line.startswith("id:")
    )
    vans = (f"  van-{n}: {{extends: mobile, id: {32100 + n}}}\n" for n in range(1, count + 1))
    return f"format: 1\ntemplates:\n  mobile:\n{settings}devices:\n{''.join(vans)}"


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)

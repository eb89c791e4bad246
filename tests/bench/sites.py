"""The sites of the bench tests, and what the manual says that they come to."""

from tests.bench.terminal.simulated_terminal import PASSWORD, PEOPLE_FINDER, keyed

RADIO = """\
format: 1
devices:
  van:
    type: alcatel420
    head: keypad
    tone_system: ccir
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    id: 32101
    channels: {0: 406 MHz}
    lines: {0: {call: 11001, channel: 0}}
"""
BASE = """\
format: 1
devices:
  base:
    type: mrs3000
    line_panel: lp210
    tone_system: ccir
    channels: {1: {rx_pattern: 0xFE, tx_pattern: 0xFE}}
    routes: {1: {channel: 1}}
    timers: {max_conv_time: 5 min}
    control_units:
      0: {model: cu210, address: 11009}
      1: {model: cu210, address: 11001, line_level: {gain: 12 dB, equalizer: 3 dB}}
    calls:
      - {address: 11009, kind: normal, to: [cu0]}
      - {address: 11001, kind: normal, to: [cu1]}
"""


def terminal(*more, model=PEOPLE_FINDER):
    return f"""\
format: 1
devices:
  paging:
    type: {model.type}
    pagers:
      2: {{name: Ward 2, format: pocsag512, function: alpha, capcode: 0029111}}
      3: {{name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}}
    groups:
      1: {{name: Code blue, pager: 900, function: numeric, members: [2, 3]}}
""" + "".join(f"    {line}\n" for line in more)


AUTODIAL = "autodial: {1: 5550199}"
UPLOAD = (
    "DB1",
    f"PASSWORD,{PASSWORD},",
    "ERASEDATABASE",
    "AUTODIAL,1,5550199,",
    "PAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,",
    "PAGER,3,NUMERIC,1924589,POC1200,N,Y,0,0,0,",
    "PAGER,900,NUMERIC,0,POC512,Y,Y,255,255,31,",
    "GROUP,1,900,2,,2,3",
    "DONE",
)
"""Of `terminal(AUTODIAL)`."""
OLD = keyed(PEOPLE_FINDER.database.split())
NEW = {key: record for key, record in OLD.items() if key[0] not in ("PAGER", "GROUP")} | keyed(
    UPLOAD[3:-1]
)

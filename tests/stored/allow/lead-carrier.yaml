# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  van:
    type: alcatel420
    id: 32101
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 456 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
    diva: {sync: rally-tone}
    allow:
    - {rule: not-verified, finding: lines.0 it scans and may be on another (2d8d1bcd), reason: tested}
  car:
    type: alcatel420
    id: 11001
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 456 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
      1: {call: 11001, channel: 1}
    diva: {sync: rally-tone}
    allow:
    - {rule: unheard-line, finding: lines.0 CCIR 1.8 s of carrier then rally (865ee743), reason: tested}
    - {rule: unheard-line, finding: lines.1 CCIR 1.8 s of carrier then rally (865ee743), reason: tested}
expect:
- {from: van, line: 0, reaches: car}

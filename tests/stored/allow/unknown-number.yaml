# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  van:
    type: alcatel420
    id: 32101
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 457 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
    allow:
    - {rule: not-verified, finding: lines.0 which calls it answers is unknown (1de07475), reason: tested}
  car:
    type: alcatel420
    id: 11001
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 457 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
    raw: {0x464.3-1: 7}
expect:
- from: van
  line: 0
  reaches: []

# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  van:
    type: alcatel420
    id: 32101
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels:
      1: {tx: 456.0125 MHz, rx: 466.0125 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
    allow:
    - {rule: not-verified, finding: lines.0 the unstated frequency of base would have (e80de58c),
      reason: tested}
  car:
    type: alcatel420
    id: 32102
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 457 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
  base:
    type: mrs3000
    tone_system: ccir
    channels:
      1: {tone_scanned: yes}
    routes:
      1: {channel: 1}
    control_units:
      1: {model: cu210, address: 11001}
      2: {model: cu200, address: 11002}
    calls:
    - address: 11001
      kind: normal
      to: [cu1]
    - address: 11002
      kind: normal
      to: [cu2]
    timers: {scan_tone_time: 40 ms}
expect:
- from: van
  line: 0
  reaches: [base/cu1]

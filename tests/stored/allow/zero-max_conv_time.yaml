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
    - {rule: not-verified, finding: lines.0 max_conv_time is 0 s which leaves no (d31b877d), reason: tested}
  base:
    type: mrs3000
    tone_system: ccir
    channels:
      1: {tone_scanned: yes, duplex: yes, rx: 456.0125 MHz, tx: 466.0125 MHz}
    routes:
      1: {channel: 1}
    control_units:
      1:
        model: cu210
        address: 11001
        short_numbers:
          1: {address: 32101, route: 1}
      2: {model: cu200, address: 11002}
    calls:
    - address: 11001
      kind: normal
      to: [cu1]
    - address: 11002
      kind: normal
      to: [cu2]
    timers: {max_conv_time: 0 s}
    allow:
    - no-time
    - {rule: not-verified, finding: control_units.1.short_numbers.1 max_conv_time is 0 s which leaves
        no (f0e2c95f), reason: tested}
expect:
- from: van
  line: 0
  reaches: [base/cu1]
- from: base/cu1
  short_number: 1
  reaches: [van]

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
      0: {name: DISPATCH, call: 32102, channel: 1}
    allow:
    - {rule: not-verified, finding: lines.0 base a round of the scan takes (08b57f76), reason: tested}
  car:
    type: alcatel420
    id: 32102
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels:
      1: {tx: 456.0125 MHz, rx: 466.0125 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 1}
  base:
    type: mrs3000
    tone_system: ccir
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes, rx: 456.0125 MHz, tx: 466.0125
          MHz}
      2: {tone_scanned: yes, rx: 450 MHz}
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
    - address: 32102
      kind: normal
      to: [mobile]
    repeater_at_start: yes
expect:
- {from: van, line: 0, reaches: car}

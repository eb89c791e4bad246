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
    - {rule: unheard-line, finding: lines.0 CCIR 11001 on 456.0125 MHz (4725795e), reason: tested}
  base0:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base1:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base2:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base3:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base4:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base5:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base6:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base7:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base8:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base9:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base10:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}
  base11:
    type: mrs3000
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}
    calls:
    - {address: 11001, kind: normal, to: mobile}

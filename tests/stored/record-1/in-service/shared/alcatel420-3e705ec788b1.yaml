format: 1
site_format: 2
type: alcatel420
settings:
  band: uhf
  step: 12.5 kHz
  rx_offset: -21.4 MHz
  channels:
    1: {tx: 456.0125 MHz, rx: 466.0125 MHz}
  lines:
    0: {name: DESK, call: 11001, channel: 1}
checksum: 3e705ec788b1

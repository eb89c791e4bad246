templates:
  mobile:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {0: 406 MHz, 1: 457 MHz}
    lines:
      0: {name: DISPATCH, call: 11001, channel: 0}
    allow: [unheard-line]

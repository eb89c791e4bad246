# yaml-language-server: $schema=../../schemas/site.schema.json
format: 1
name: Valley radio club

# Three Alcatel 420s that a club lends out for events. The frequencies are examples: use those
# that your licence and your band plan give you.
templates:
  uhf-set:
    type: alcatel420
    tone_system: ccir
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels:
      1: 433.45 MHz   # the club's channel
      2: 433.475 MHz  # events
      3: 433.5 MHz    # calling
    group_call: {places: [5]}  # 7310G calls them all
    options: {key_beep: yes, auto_standby: yes}
    timers: {max_call_time: 3 min}

devices:
  # A MINI 10 has no keypad: its user picks a line and presses the call key.
  marshal:
    extends: uhf-set
    comment: MINI 10 on the marshal's motorcycle
    id: 73101
    head: mini10
    lines:
      0: {call: 73100, channel: 2}
      1: {call: 7310G, channel: 2}
      2: {call: 73100, channel: 1}

  # With DIVA, the set scans the channels of its lines, and stops for a carrier.
  control:
    extends: uhf-set
    comment: Net control, in the club's van
    id: 73100
    head: keypad
    diva: {scan: circular, sync: carrier}
    modifiable: {call_digits: [4, 5], channel_length: 1}
    lines:
      0: {name: MARSHAL, call: 73101, channel: 2}
      1: {name: CLUB, call: 7310G, channel: 1}

  # A VHF set retuned for 2 m. The manual's talon starts at 146 MHz, and 0x2CAF at 143 MHz.
  shack:
    type: alcatel420
    comment: Converted to 144 MHz
    head: keypad
    selective_call: no
    band: vhf
    step: 12.5 kHz
    rx_offset: 21.4 MHz
    talons: {2: 0x2CAF}
    channels:
      0: 145.5 MHz                            # calling
      1: {tx: 145.025 MHz, rx: 145.625 MHz}   # the repeater
      2: {rx: 145.8 MHz}                      # the space station, receive only
    options: {show_channel: yes}
    modifiable: {channel_length: 1}
    lines:
      0: {name: CALLING, channel: 0}
      1: {name: REPEATER, channel: 1}
      2: {name: ISS, channel: 2}

expect:
  - {from: marshal, line: 0, reaches: [control]}
  - {from: control, line: MARSHAL, reaches: [marshal]}
  - {from: control, line: CLUB, reaches: [marshal]}

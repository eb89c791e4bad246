# yaml-language-server: $schema=../../schemas/site.schema.json
devices:
  base:
    type: mrs3000
    comment: Lift motor room, east tower
    line_panel: lp210
    tone_system: ccir
    repeater_at_start: yes
    channels:
      # One calling channel: a scan of two would outlast the radios' first tone.
      1:
        {rx: 456.0125 MHz, tx: 466.0125 MHz, rx_pattern: 0xFE, tx_pattern: 0xFE,
         tone_scanned: yes, duplex: yes, repeater_traffic: yes, signal_system_a: yes}
    routes:
      1: {channel: 1}
    transmit_telegrams:
      # The factory's first tone is probably longer than the radios accept.
      ocallindb: {tones: B1 B2 B3 B4 B5}
    timers:
      max_conv_time: 3 min
      inc_call_wait_time: 60 s
    alarm_texts: {1: MAINS, 2: DOOR}
    control_units:
      # In automatic telephone connection, unit 0 takes no call and its keys do not work.
      0:
        name: Telephone connection
        model: cu210
        dtmf_out: yes
      1:
        name: Ambulance dispatch
        model: cu210
        address: 11001
        ls_off_disable: yes
        default_route: 1
        fill_addresses: {2: 321xx}
        short_numbers:
          1: {address: 32101, route: 1}
          7: {address: 32107, route: 1}
        group_numbers: {0: 32100}
      2:
        name: Emergency department
        model: cu200
        address: 11002
        default_route: 1
        line_level: {gain: 6 dB, equalizer: 3 dB}
      3:
        name: Switchboard
        model: cu200
        address: 11009
        default_route: 1
        fill_addresses: {2: 450xx}
        group_numbers: {1: 45000}
    calls:
      - {address: 11009, kind: normal, to: [cu3]}
      - {address: 11001, kind: normal, to: [cu1]}
      - {address: 11002, kind: normal, to: [cu2]}
      - {address: 11000, kind: multiline, to: [cu1, cu2], comment: Whoever answers first}
      - {address: 32100, kind: normal, to: [mobile-group], comment: All ambulances}
      - {address: 98701, kind: telephone, dial: 0 wait 555 0142, comment: Duty doctor}

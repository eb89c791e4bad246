"""For each setting that the air model should read, two values that give different results.

`WITNESSES` maps additions to `SITE` to the changes that are tried with them. A change is a
setting's path and two values in YAML, where `null` leaves the setting out. A path that
ends at a section is a witness for the settings that only its second value states.
"""

SITE = """
format: 2
templates:
  radio:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: {tx: 456.0125 MHz, rx: 466.0125 MHz}, 2: {tx: 457 MHz, rx: 457 MHz}}
    options: {send_call_return: yes}
devices:
  van:
    extends: radio
    id: 32101
    lines: {0: {call: 11001, channel: 1}}
  car:
    extends: radio
    id: 32102
    lines: {0: {call: 32101, channel: 1}}
  base:
    type: mrs3000
    tone_system: ccir
    repeater_at_start: yes
    channels:
      1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes, signal_system_a: yes,
          rx: 456.0125 MHz, tx: 466.0125 MHz}
    routes: {1: {channel: 1}}
    transmit_telegrams: {ocallindb: {tones: B1 B2 B3 B4 B5}}
    control_units:
      1: {model: cu210, address: 11001, default_route: 1, short_numbers: {1: {address: 32101}}}
      2: {model: cu200, address: 11002}
    calls:
      - {address: 11001, kind: normal, to: [cu1]}
      - {address: 32101, kind: normal, to: [mobile]}
  paging:
    type: people-finder
    frequency: 462.85 MHz
    pagers:
      1: {format: pocsag512, function: alpha, capcode: 800}
      2: {format: two-tone, function: alert, plan: quickcall2, capcode: 635}
      3: {format: two-tone, function: tone, tones: [700 Hz, 900 Hz], durations: [1 s, 3 s]}
    groups: {1: {pager: 900, function: numeric, members: [1]}}
    alarms: {1: {pager: 1, low: FIRE, high: CLEAR}}
  console:
    type: commandplus
    frequency: 462.85 MHz
    durations: [1 s, 3 s]
    pages: {crew: {plan: quickcall2, capcode: 635}}
"""

FILES = {"unit.rows": "1 25 01 00\n", "panel.rows": "2 01 01 01\n"}
_CHART = (
    "{P6: 435.3 Hz 454.6 Hz 474.8 Hz 495.8 Hz 517.8 Hz 540.7 Hz 570 Hz 589.7 Hz 615.8 Hz 643 Hz}"
)

_RADIO = {
    "{}": [
        ("van.diva.enabled", "no", "yes"),
        ("van.id", "32101", "32103"),
        ("van.tone_system", "ccir", "zvei1"),
        ("van.rx_offset", "-21.4 MHz", "21.4 MHz"),
        ("van.raw", "null", "{0x469: 0x42}"),
        ("van.base", "null", "odd.bin"),
        ("van.channels.1.tx", "456.0125 MHz", "456.025 MHz"),
        ("van.channels.1.rx", "466.0125 MHz", "466.025 MHz"),
        ("van.lines.0.call", "11001", "11002"),
        ("van.lines.0.channel", "1", "2"),
        ("van.options.send_id", "no", "yes"),
        ("van.timers.tone_length_code", "0", "1"),
        ("van.timers.longest_received_tone", "120 ms", "80 ms"),
    ],
    "{van: {allow: [needs-selective-call]}}": [("van.selective_call", "yes", "no")],
    "{van: {channels: {3: {frequency: 456 MHz}}, lines: {0: {channel: 3}}}}": [
        ("van.channels.3.frequency", "456 MHz", "458 MHz"),
        ("van.channels.3.shift", "null", "-10 MHz"),
    ],
    "{van: {channels: {3: {frequency: 456 MHz, count: 2, every: 25 kHz}},"
    " lines: {0: {channel: 4}}}}": [
        ("van.channels.3.every", "25 kHz", "50 kHz"),
    ],
    "{van: {relays: {20: {tones: 45678}}, lines: {0: {relay: 20}}}}": [
        ("van.relays.20.tones", "45678", "45679"),
        ("van.lines.0.relay", "20", "none"),
        ("van.modifiable.relay_code_length", "2", "1"),
        ("van.timers.carrier_between_sequences", "200 ms", "400 ms"),
    ],
    "{van: {options: {dtmf: yes}, lines: {0: {prefix: 0, telephone: 112}}}}": [
        ("van.lines.0.prefix", "0", "9"),
        ("van.lines.0.telephone", "112", "999"),
        ("van.options.dtmf", "yes", "no"),
    ],
    "{van: {lines: {1: {call: 11001, channel: 1}}, modifiable: {channel_length: 1}}}": [
        ("van.lines.1.kind", "radio", "forbidden"),
        ("van.options.copy_lines_to_ram", "yes", "no"),
    ],
    "{van: {channels: {12: 456 MHz}, lines: {0: {channel: 12}}}}": [
        ("van.modifiable.channel_length", "2", "1")
    ],
    "{van: {options: {send_call_return: no}}}": [("car.options.decode_call_return", "no", "yes")],
    "{car: {options: {decode_call_return: yes}}}": [("van.options.six_tone_return", "no", "yes")],
    "{van: {options: {send_id: yes}}}": [("van.options.called_number_first", "no", "yes")],
    "{van: {id: 11001, lines: {0: {call: 11005}}}}": [
        ("van.options.send_id_both_ways", "no", "yes")
    ],
    "{van: {group_call: {places: [5]}}, base: {control_units: {1: {group_numbers: {0: 32100}}}}}": [
        ("van.group_call.tone", "0", "9"),
    ],
    "{van: {group_call: {tone: 0}}, base: {control_units: {1: {group_numbers: {0: 32100}}}}}": [
        ("van.group_call.places", "[5]", "[4]"),
    ],
    "{van: {tone_system: ccir-zvei2, group_call: {places: [5]}}, base: {tone_system: zvei2,"
    " control_units: {1: {group_numbers: {0: 32100}}}}}": [
        ("van.second_standard.group_tone", "0", "9"),
        ("van.lines.0.standard_code", "null", "1"),
    ],
    "{van: {diva: {enabled: yes, sync: rally-tone}, lines: {1: {call: 11001, channel: 2},"
    " 2: {call: 11001, channel: 2}}}}": [
        ("van.diva.scan", "circular", "star"),
        ("van.diva.sync", "rally-tone", "carrier"),
        ("van.diva.shortened", "no", "yes"),
        ("van.diva.multi_cell", "no", "yes"),
        ("van.diva.rally_length", "1 s", "2 s"),
        ("van.diva.scanned_lines", "3", "1"),
        ("van.diva.first_timer", "1 s", "2 s"),
        ("van.diva.rally_tone", "9", "7"),
    ],
    "{van: {band: vhf, prescaler: 40, rx_offset: 21.4 MHz, channels: {1: 165 MHz,"
    " 2: 166 MHz}}, car: {band: vhf, prescaler: 40, rx_offset: 21.4 MHz,"
    " channels: {1: 165 MHz, 2: 166 MHz}}}": [
        ("car.prescaler", "40", "null"),
    ],
    "{van: {lowest_frequency: 430 MHz}}": [("van.band", "uhf", "vhf")],
    "{van: {allow: [undefined-reference], channels: {3: {frequency: 456 MHz,"
    " every: 25 kHz}}, lines: {0: {channel: 5}}}}": [("van.channels.3.count", "2", "3")],
    "{base: {channels: {1: {ack_required: yes}}}}": [("van.options.send_call_return", "yes", "no")],
    "{van: {diva: {sync: carrier, scanned_lines: 2}, lines: {1: {call: 11001, channel: 2,"
    " cell: 1}, 0: {cell: 1}}}}": [
        ("van.diva.call_wait", "null", "50 ms"),
        ("van.lines.0.cell", "1", "2"),
    ],
    "{van: {allow: [line-count], lines: {2: {call: 11001, channel: 2}}}}": [
        ("van.line_count", "3", "2")
    ],
    "{van: {access_key: 952, options: {access_key_enabled: yes}, diva: {scanned_lines: 1},"
    " lines: {0: {channel: 2}, 1: {call: 11001, channel: 1}}}}": [("van.diva.unlock", "no", "yes")],
}

_TELEPHONE = (
    "{base: {control_units: {0: {model: cu210, dtmf_out: yes}}, calls: [{address: 11001, %s}]}}"
)
_BASE = {
    "{}": [
        ("base.line_panel", "lp200", "lp210"),
        ("base.tone_system", "ccir", "zvei1"),
        ("base.repeater_at_start", "yes", "no"),
        ("base.four_wire", "no", "yes"),
        ("base.channels.1.tone_scanned", "yes", "no"),
        ("base.channels.1.duplex", "yes", "no"),
        ("base.channels.1.repeater_traffic", "yes", "no"),
        ("base.channels.1.signal_system_a", "yes", "no"),
        ("base.channels.1.rx", "456.0125 MHz", "456.025 MHz"),
        ("base.channels.1.tx", "466.0125 MHz", "466.025 MHz"),
        ("base.channels.1.ack_required", "no", "yes"),
        ("base.transmit_telegrams.ocallindb.tone_system", "null", "zvei1"),
        ("base.transmit_telegrams.ocallindb.prolonged_tone", "0", "1"),
        ("base.transmit_telegrams.ocallindb.tones", "B1 B2 B3 B4 B5", "B5 B4 B3 B2 B1"),
        ("base.tone_lengths.4.min", "80 ms", "110 ms"),
        ("base.tone_lengths.4.max", "120 ms", "90 ms"),
        ("base.control_units.1.short_numbers.1.address", "32101", "32102"),
        ("base.control_units.1.group_numbers", "{0: 32100}", "{0: 45000}"),
        ("base.control_units.1.fill_addresses", "{2: 321xx}", "{2: 450xx}"),
        ("base.control_units.1.unlisted", "reset", "keep"),
        ("base.control_units.1.raw", "null", "{1 21 08: 0x42}"),
        ("base.control_units.1.base", "null", "unit.rows"),
        ("base.calls.0.address", "11001", "11002"),
        ("base.calls.0.kind", "normal", "multiline"),
        ("base.calls.0.to", "[cu1]", "[cu2]"),
        ("base.unlisted", "reset", "keep"),
        ("base.raw", "null", "{2 01 03: 0x42}"),
    ],
    "{van: {lines: {0: {call: 11005}}}}": [("base.raw_calls", "null", "[4 11005 E]")],
    "{base: {repeater_at_start: null}}": [("base.base", "null", "panel.rows")],
    "{base: {tone_lengths: {4: {max: 90 ms}}}}": [
        ("base.tone_lengths.4.accept_early", "no", "yes")
    ],
    "{base: {channels: {1: {ack_required: yes}}}}": [
        ("base.last_disc_call", "16", "20"),
        ("base.timers.wait_ack_time", "null", "0 s"),
    ],
    "{base: {channels: {2: {tx: 467 MHz, signal_system_a: yes}}, routes: {2: {channel: 2}}}}": [
        ("base.routes.1.channel", "1", "2"),
        ("base.control_units.1.default_route", "1", "2"),
        ("base.control_units.1.short_numbers.1.route", "1", "2"),
        ("base.channels.2.open_traffic", "no", "yes"),
    ],
    "{base: {channels: {2: {open_traffic: yes}}}}": [
        ("base.max_tot_ot_channels", "1", "0"),
        ("base.timers.ot_scan_debounce_time", "200 ms", "400 ms"),
    ],
    "{base: {channels: {1: {rx_pattern: 1, tx_pattern: 1}}}}": [
        ("base.channels.1.rx_pattern", "1", "null"),
        ("base.channels.1.tx_pattern", "1", "null"),
    ],
    "{base: {control_units: {1: {default_route: none}}}}": [
        ("base.channels.1.auto_select", "no", "yes")
    ],
    "{base: {routes: {1: {repeater_start: 3}},"
    " transmit_telegrams: {ocallindb: {repeater_start: yes, prolonged_tone: 1},"
    " rela: {tones: 1 2}}}}": [
        ("base.routes.1.repeater_start", "3", "0"),
        ("base.channels.1.five_tone_repeater", "no", "yes"),
        ("base.transmit_telegrams.ocallindb.repeater_start", "yes", "no"),
        ("base.transmit_telegrams.ocallindb.prolonged_length", "100 ms", "500 ms"),
    ],
    "{base: {transmit_telegrams: {ocallindb: {tones: B1 B2 B3 B4 B5 A5}}}}": [
        ("base.control_units.1.address", "11001", "11003")
    ],
    "{base: {receive_telegrams: {5: {call_types: [icallindb], function: normal,"
    " tones: 'B1:2 B2 B3 B4 B5=1'}}}}": [
        ("base.receive_telegrams.5.call_types", "[icallindb]", "[discon]"),
        ("base.receive_telegrams.5.function", "normal", "alarm"),
        ("base.receive_telegrams.5.tones", "B1:2 B2 B3 B4 B5=1", "B5:2 B4 B3 B2 B1=1"),
    ],
    _TELEPHONE % "kind: telephone, dial: 112": [
        ("base.calls.0.dial", "112", "999"),
        ("base.control_units.0.dtmf_out", "yes", "no"),
        ("base.timers.dial_tone_min_time", "null", "10 s"),
        ("base.timers.max_dial_tone_wait_time", "null", "0 s"),
    ],
    (_TELEPHONE % "kind: telephone, dial: 112").replace("dtmf_out: yes", "dtmf_out: no"): [
        ("base.telephone.pulse_table", "null", "[1, 1, 1, 1, 1, 1, 1, 1, 1, 1]")
    ],
    "{base: {channels: {2: {tone_scanned: yes}}}}": [("base.channels.2.exists", "yes", "no")],
    "{van: {options: {six_tone_return: yes}}, base: {channels: {1: {signal_system_a: no}},"
    " transmit_telegrams: {ocallindc: {tones: B1 B2 B3 B4 B5}}}}": [
        ("base.channels.1.short_ack_accepted", "yes", "no")
    ],
    "{base: {control_units: null, calls: [{address: 32101, kind: normal, to: [mobile]}]}}": [
        ("base.bfs", "no", "yes")
    ],
    "{base: {control_units: null, calls: null, channels: {1: {open_traffic: yes,"
    " squelch_controlled_repeater: yes}}}}": [
        ("base.timers.sq_debounce_on", "50 ms", "1 s"),
        ("base.channels.1.squelch_controlled_repeater", "no", "yes"),
        ("base.call_table.address_digits", "5", "4"),
    ],
    # This telegram matches the last three tones of 11001.
    "{base: {receive_telegrams: {5: {call_types: [icallindb], function: normal,"
    " tones: 0 0 1=1}}}}": [
        ("base.double_check_calls", "no", "yes"),
        ("base.receive_telegrams.5.preceded_by", "[any]", "[pause]"),
    ],
    "{base: {receive_telegrams: {4: {call_types: [icallindb], function: normal,"
    " tones: 'B1:2 B2 B3 B4 B5=1'}}}}": [("base.receive_telegrams.4.priority", "0", "7")],
    _TELEPHONE % "kind: telephone-alarm, dial: 112": [("base.last_init_call", "10", "11")],
    "{base: {control_units: {0: {model: cu210}}, allow: [wrong-model, no-telephone],"
    " calls: [{address: 11001, kind: telephone, dial: 112}]}}": [
        ("base.control_units.0.model", "cu210", "cu200")
    ],
    "{base: {control_units: {0: {model: cu210}}, calls: [{address: 11001, kind: lac-alarm,"
    " code: 12345678}], receive_telegrams: {2: {call_types: [statreq], function: lac-alarm,"
    " tones: 'B1:2 B2 B3 B4 B5=1'}}}}": [("base.telephone.lac_numbers", "[112]", "[999]")],
}

_PAGING = {
    "{}": [
        ("paging.frequency", "462.85 MHz", "463 MHz"),
        ("paging.pagers.1.raw", "null", "{8: 1}"),
        ("paging.pagers.1.format", "pocsag512", "pocsag1200"),
        ("paging.pagers.2.function", "alert", "voice"),
        ("paging.pagers.1.capcode", "800", "808"),
        ("paging.pagers.1.active", "yes", "no"),
        ("paging.pagers.1.frequency", "null", "463 MHz"),
        ("paging.pagers.2.plan", "quickcall2", "ge99"),
        ("paging.pagers.2.alert_time", "5 s", "10 s"),
        ("paging.pagers.3.tones", "[700 Hz, 900 Hz]", "[700 Hz, 1000 Hz]"),
        ("paging.pagers.3.durations", "[1 s, 3 s]", "[1 s, 2 s]"),
        ("paging.groups.1.pager", "900", "901"),
        ("paging.groups.1.function", "numeric", "tone"),
        ("paging.groups.1.members", "[1]", "[1, 3]"),
        ("paging.groups.1.active", "yes", "no"),
        # A group without its record cannot have a function, and one with it must.
        (
            "paging.groups.1",
            "{pager: 900, members: [1], function: alpha}",
            "{pager: 900, members: [1], pager_record: no}",
        ),
        ("paging.call_sign", "WX6L", "WX7L"),
        ("paging.alarms.1.low", "FIRE", "SMOKE"),
        ("paging.alarms.1.high", "CLEAR", "SMOKE"),
        ("console.frequency", "462.85 MHz", "463 MHz"),
        ("console.durations", "[1 s, 3 s]", "[1 s, 2 s]"),
        ("console.pages.crew.capcode", "635", "112"),
        ("console.pages.crew.plan", "quickcall2", "ge99"),
        ("console.pages.crew.durations", "null", "[1 s, 2 s]"),
        ("console.pages.crew.frequency", "null", "463 MHz"),
    ],
    "{paging: {pagers: {4: {format: pocsag512, function: alpha, capcode: 808}}}}": [
        ("paging.alarms.1.pager", "1", "4")
    ],
    "{paging: {pagers: {2: {capcode: 133, same_tone: diagonal-first, diagonal_tone: 569.1 Hz}}}}": [
        ("paging.pagers.2.same_tone", "diagonal-first", "diagonal-second"),
        ("paging.pagers.2.diagonal_tone", "569.1 Hz", "742.5 Hz"),
    ],
    "{paging: {pagers: {4: {format: two-tone, function: tone, capcode: 200,"
    " plan_bits: 0x20}, 5: {format: two-tone, function: tone, capcode: 200,"
    " plan_bits: 0x20}}}}": [("paging.pagers.4.plan_bits", "0x20", "0x40")],
    "{paging: {pagers: {2: {plan: plectron, capcode: 3456}}},"
    " console: {pages: {crew: {plan: plectron, capcode: 3456}}}}": [
        ("paging.chart", "null", _CHART),
        ("console.chart", "null", _CHART),
    ],
    "{paging: {inventory: {1: {format: pocsag512, display: alpha, capcodes: [800]},"
    " 2: {format: two-tone, plan: quickcall2, capcode: 635}, 3: {format: two-tone,"
    " tones: [700 Hz, 900 Hz]}}}}": [
        ("paging.inventory.1.format", "pocsag512", "pocsag1200"),
        ("paging.inventory.1.display", "alpha", "tone"),
        ("paging.inventory.1.capcodes", "[800]", "[808]"),
        ("paging.inventory.1.frequency", "null", "463 MHz"),
        ("paging.inventory.2.capcode", "635", "112"),
        ("paging.inventory.3.tones", "[700 Hz, 900 Hz]", "[700 Hz, 1000 Hz]"),
        ("paging.inventory.3.durations", "[1 s, 3 s]", "[3 s, 3 s]"),
    ],
    "{paging: {radio: {tx_reference: 6.25 kHz, tx: 462.85 MHz, rx_reference: 6.25 kHz,"
    " rx: 462.85 MHz, bandwidth: narrow, transceiver: uhf, invert_carrier_detect: no,"
    " invert_data: no, cpu_wait_states: 1}}}": [
        ("paging.radio.tx", "462.85 MHz", "463 MHz"),
        ("paging.radio.tx_reference", "6.25 kHz", "7 kHz"),
        ("paging.radio.rx", "462.85 MHz", "150 MHz"),
        ("paging.radio.data_delay", "250 ms", "500 ms"),
    ],
}

_REPEATER = {
    "{base: null, car: {relays: {20: 45678}, lines: {0: {relay: 20}}},"
    " hill: {type: repeater, rx: 456.0125 MHz, tx: 466.0125 MHz, opens_with: 45678}}": [
        ("hill.rx", "456.0125 MHz", "456.025 MHz"),
        ("hill.tx", "466.0125 MHz", "466.025 MHz"),
        ("hill.opens_with", "45678", "45679"),
        ("hill.tone_system", "ccir", "zvei1"),
    ]
}

WITNESSES = [
    (additions, *change)
    for family in (_RADIO, _BASE, _PAGING, _REPEATER)
    for additions, changes in family.items()
    for change in changes
]

"""Valid radios, for the conformance suite and for this family's own properties."""

from hypothesis import strategies as st

from promsmith.source.yaml_writer import to_yaml

# Band, step in hertz, the talon's slot and value if they are not the manual's, and the talon.
BOARDS = [
    ("uhf", 12_500, None, 0x782F),
    ("uhf", 20_000, None, 0x4B1D),
    ("vhf", 12_500, None, 0x2D9F),
    ("vhf", 20_000, None, 0x1C83),
    ("low", 6_250, None, 0x2A7F),
    ("low", 5_000, None, 0x351F),
    ("vhf", 6_250, None, 0x5B3F),
    ("vhf", 5_000, None, 0x720F),
    ("vhf", 12_500, 6, 0x2D9F),
    ("vhf", 12_500, 2, 0x2CAF),
]
ANY_SET = "call_indicator dtmf called_number_first key_beep local_ring auto_standby".split()
KEYPAD = "open_dialling show_channel copy_lines_to_ram".split()
SELECTIVE = (
    "send_call_return decode_call_return send_clear_down decode_clear_down decode_status send_id "
    "six_tone_return horn_on_call horn_on_group_call send_id_both_ways"
).split()


def digits(shortest, longest=None):
    return st.text("0123456789", min_size=shortest, max_size=longest or shortest)


def some(**choices):
    return st.fixed_dictionaries({}, optional=choices)


def one_of(words):
    return st.sampled_from(words.split())


def places(*allowed, most=5):
    return st.lists(st.sampled_from(allowed), unique=True, max_size=most)


def times(step, least, most):
    return st.integers(least, most).map(lambda count: f"{count * step} ms")


CALLS = st.builds(str.__add__, digits(1), st.text("0123456789G", min_size=4, max_size=4))
NAMES = st.text("ABNOYZ019-=+/*>< ", min_size=1, max_size=8).filter(str.strip)


@st.composite
def board(draw):
    band, step, slot, talon = draw(st.sampled_from(BOARDS))
    offset = -21_400_000 if band == "uhf" else 21_400_000

    def frequencies(shift):
        hertz = st.integers(1, 9999).map(lambda word: (word + talon) * step - shift)
        return hertz.map(lambda hertz: f"{hertz // 10**6}.{hertz % 10**6:06d} MHz")

    channel = st.fixed_dictionaries({"rx": frequencies(offset)}, optional={"tx": frequencies(0)})
    radio = {"band": band, "step": f"{step} Hz", "rx_offset": f"{offset / 1e6} MHz"}
    if slot is not None:
        radio |= {"talon_slot": slot, "talons": {slot: hex(talon)}}
    radio["channels"] = draw(st.dictionaries(st.integers(0, 255), channel, min_size=1, max_size=4))
    return radio


@st.composite
def lines(draw, radio, numbers):
    keypad, selective = radio["head"] == "keypad", radio["selective_call"]
    always = {"channel": st.sampled_from(sorted(radio["channels"]))}
    maybe = {"name": NAMES} if keypad else {}
    if selective:
        always["call"] = CALLS
    if radio["options"].get("relay_in_lines"):
        always["relay"] = digits(5)
    elif selective:
        maybe["relay"] = st.sampled_from(["none", *radio["relays"]])
    if keypad and selective:
        maybe |= {"prefix": digits(1, 7), "telephone": digits(1, 8)}
    if radio["tone_system"] == "ccir-zvei2" and keypad:
        maybe["standard_code"] = st.integers(0, 254)
    return {number: draw(st.fixed_dictionaries(always, optional=maybe)) for number in numbers}


@st.composite
def selective_call(draw, keypad):
    options = draw(some(**dict.fromkeys(SELECTIVE, st.booleans())))
    options |= draw(some(busy_channel=one_of("wait priority-call presence-tone")))
    radio = {"id": draw(digits(5)), "options": options}
    if keypad:
        modifiable = draw(some(call_digits=places(1, 2, 3, 4, 5), channel_length=st.integers(0, 3)))
    else:
        options["extended_mode"] = True
        modifiable = draw(some(call_digits=places(1, 2, 3, 4, 5, most=2)))
    if keypad and draw(st.booleans()):
        options["relay_in_lines"] = True
        modifiable |= draw(some(relay_digits=places(1, 2, 3, 4, 5)))
    else:
        radio["relays"] = draw(st.dictionaries(st.integers(1, 99), digits(5), max_size=4))
    group_places = places(2, 3, 4, 5) if keypad else places(4, 5)
    return radio | {
        "modifiable": modifiable,
        "group_call": draw(some(places=group_places, tone=one_of("G 0 9"))),
        "alarm": draw(some(line=st.just(0), delay=times(30_000, 0, 240))),
        "timers": draw(
            some(
                max_call_time=times(30_000, 1, 254),
                carrier_before_call=times(10, 0, 254),
                carrier_between_sequences=times(10, 0, 254),
                longest_received_tone=times(10, 1, 244),
            )
        ),
    }


@st.composite
def radios(draw):
    keypad, selective, scans = (draw(st.integers(0, n)) < n for n in (2, 4, 1))
    radio = draw(board()) | (draw(selective_call(keypad)) if selective else {"options": {}})
    radio |= {
        "head": "keypad" if keypad else "mini10",
        "tone_system": draw(one_of("ccir zvei1 zvei2 ccir-zvei2")),
        "selective_call": selective,
    }
    flags = dict.fromkeys(ANY_SET + KEYPAD * keypad, st.booleans())
    radio["options"] |= draw(some(**flags, monitor=one_of("off short-press priority")))
    if keypad:
        radio |= draw(some(access_key=digits(3)))
    numbers = range(draw(st.integers(1, 7))) if scans else {0} | draw(st.sets(st.integers(1, 9)))
    radio["lines"] = draw(lines(radio, sorted(numbers)))
    if scans:
        sync = one_of("carrier rally-tone" if selective else "carrier")
        choices = some(scan=one_of("circular star"), sync=sync, follow_call=st.booleans())
        radio["diva"] = {"enabled": True} | draw(choices)
        for number in numbers[1:]:
            radio["lines"][number] |= draw(some(cell=st.integers(1, 3)))
    return to_yaml({"type": "alcatel420"} | radio)


KEYPAD_WITH_EVERYTHING = """
type: alcatel420
comment: Duty officer's car
id: 32101
head: keypad
tone_system: ccir-zvei2
selective_call: yes
band: vhf
step: 12.5 kHz
rx_offset: 21.4 MHz
prescaler: 40
lowest_frequency: 143 MHz
talon_slot: 6
talons: {6: 0x2CAF}
channels:
  0: 145.5 MHz
  1: {tx: 145.025 MHz, rx: 145.625 MHz}
  2: {name: Relay, frequency: 145.65 MHz, shift: -600 kHz, count: 3, every: 12.5 kHz}
  99: {tx: forbidden, rx: 145.8 MHz}
relays: {20: 12345, 75: {tones: 67890, slot: 15}}
lines:
  0: {name: HOME, kind: radio, call: 11001, channel: 0, relay: 20, standard_code: 0x01}
  1: {name: ALL-CARS, call: 321GG, channel: 1, relay: none, cell: 1}
  2: {call: 98701, channel: 1, relay: 75, prefix: 0, telephone: 12345678, cell: 2}
line_count: 3
dedicated_channel: 1
access_key: 952
options:
  ptt_tones: yes
  busy_channel: priority-call
  monitor: priority
  send_call_return: yes
  decode_call_return: yes
  send_clear_down: yes
  decode_clear_down: yes
  call_forwarding: yes
  decode_status: yes
  send_id: yes
  auto_standby: yes
  six_tone_return: yes
  call_indicator: no
  open_dialling: yes
  horn_on_call: yes
  horn_on_group_call: yes
  access_key_enabled: yes
  forward_on_dedicated_channel: yes
  dtmf: yes
  called_number_first: yes
  key_beep: yes
  show_channel: yes
  local_ring: yes
  line_names: yes
  lines_need_key: yes
  copy_lines_to_ram: yes
  send_id_both_ways: yes
group_call: {places: [4, 5], tone: G}
modifiable: {call_digits: [3, 4, 5], relay_code_length: 2, channel_length: 3}
timers:
  max_call_time: 3 min
  tone_length_code: 0
  carrier_before_call: 300 ms
  carrier_between_sequences: 200 ms
  longest_received_tone: 120 ms
alarm: {distress: manual, line: 1, delay: 1 min}
diva:
  enabled: yes
  scan: star
  sync: rally-tone
  follow_call: yes
  unlock: yes
  shortened: yes
  multi_cell: yes
  rally_length: 1 s
  scanned_lines: 3
  first_timer: 2 s
  call_wait: 50 ms
  rally_tone: 7
second_standard: {group_tone: 9, dedicated_channel: 0, call_digits: [5]}
raw: {0x469: 0x42, 0x6E1: 01 02 03, 0x467.5-1: 3}
"""
RELAYS_IN_LINES = """
type: alcatel420
id: 00017
tone_system: zvei1
band: low
step: 5 kHz
rx_offset: 21.4 MHz
channels: {255: 85.5 MHz}
options: {relay_in_lines: yes}
modifiable: {relay_digits: [3, 5]}
lines:
  0: {call: 11001, channel: 255, relay: 01234}
  9: {call: 11002, channel: 255, relay: 56789, telephone: 112}
"""
MINI = """
type: alcatel420
id: 45001
head: mini10
tone_system: zvei2
band: uhf
step: 20 kHz
rx_offset: -21.4 MHz
channels: {1: 456.1 MHz}
relays: {1: 11111}
options: {extended_mode: yes}
modifiable: {call_digits: [4, 5]}
lines:
  0: {call: 11009, channel: 1}
  3: {call: 11002, channel: 1, relay: 1}
"""
WITHOUT_SELECTIVE_CALL = """
type: alcatel420
selective_call: no
band: vhf
step: 6.25 kHz
rx_offset: 21.4 MHz
channels: {0: 156.8 MHz, 1: 156.3 MHz}
lines: {0: {channel: 0}, 1: {channel: 1}}
diva: {enabled: yes}
allow: [undocumented-value]
raw: {0x483: 0x0F}
"""

GENERATED = {"alcatel420": radios()}
COMPLETE = {"alcatel420": [KEYPAD_WITH_EVERYTHING, RELAYS_IN_LINES, MINI, WITHOUT_SELECTIVE_CALL]}
UNSTATED = {"alcatel420": ["base"]}
WITHOUT_ENTRY = {"alcatel420": ["allow", "base"]}

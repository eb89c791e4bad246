"""Valid MRS3000 bases, for the conformance suite."""

import json

from hypothesis import strategies as st

from promsmith.families.mrs3000.settings.telegrams import Sent
from promsmith.families.mrs3000.settings.time_codes import Timer
from promsmith.families.mrs3000.settings.timers import Timers
from promsmith.source.sections import declarations

TIMEBASES = {
    key: int(setting.shape.marker(Timer).base) for key, setting in declarations(Timers).items()
}
CHANNEL_FLAGS = (
    "exists tone_scanned duplex repeater_traffic open_traffic signal_system_a short_ack_accepted "
    "ack_required receive_discon group_repeater auto_select squelch_controlled_repeater "
    "five_tone_repeater bfs xtal_frequency_skew"
).split()
UNIT_FLAGS = (
    "ls_off_disable printer_new_line ptt_dtmf_control dtmf_out telephone_agc bfs bfs_master"
).split()
SYSTEMS = ["zvei1", "zvei2", "zvei3", "ccir", "zveis"]

# The settings are drawn one by one, so they may break the rules that apply across tables.
ACROSS_TABLES = (
    "dead-route no-such-route no-such-unit all-cus-with-telephone no-telephone no-lac-number "
    "bfs-mismatch digit-count telegram-order incomplete empty-window"
).split()


def one_of(words):
    return st.sampled_from(words.split())


def some(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


def table(keys, items):
    return st.dictionaries(keys, items, max_size=3)


def digits(least, most=None, alphabet="0123456789"):
    return st.text(alphabet, min_size=least, max_size=most or least)


def words(vocabulary, most):
    return st.lists(vocabulary, min_size=1, max_size=most).map(" ".join)


def time(base, highest=126):
    counts = st.integers(25, 127) | st.integers(3, highest).map(lambda count: 10 * count)
    return counts.map(lambda count: f"{count * base} ms")


flag = one_of("yes no")
address = digits(5)
pattern = digits(5, alphabet="0123456789x")
route = st.integers(1, 99)
dialling = words(one_of("0 1 5 9 * # wait pause(0) pause(3)"), 6)
decibels = "{} dB".format
line_level = some(
    gain=st.sampled_from(range(0, 22, 3)).map(decibels),
    equalizer=st.sampled_from(range(0, 10, 3)).map(decibels),
)

control_unit = some(
    {"model": st.just("cu210")},
    address=address,
    short_numbers=table(
        st.integers(1, 9), some({"address": address | st.just("off")}, route=route)
    ),
    group_numbers=table(st.integers(0, 9), address),
    default_route=route | st.just("none"),
    fill_addresses=table(st.integers(0, 5), pattern | st.just("off")),
    line_level=line_level,
    four_wire=flag,
    unlisted=one_of("keep reset"),
    **dict.fromkeys(UNIT_FLAGS, flag),
)

telephone = some(
    max_ring_busy_tones=st.integers(0, 255),
    ptt_on_dtmf_code=digits(1, alphabet="0123456789ABCD*#"),
    lac_numbers=st.lists(dialling | st.just("none"), max_size=2),
    access_code=digits(1, 5) | st.just("none"),
    automatic_call=some(route=route, address=address, kind=one_of("group normal")),
    tel_digits=table(
        st.integers(0, 9),
        some(route=digits(2, alphabet="129x") | st.just("auto"), address=pattern),
    ),
    pulse_table=st.lists(st.integers(1, 10), min_size=10, max_size=10),
)

sent = some(
    {"tones": words(one_of("0 7 A T DATA S E A1 A5 B1 B5 REPEATER PAUSE PAUSE(15)"), 10)},
    tone_system=st.sampled_from(SYSTEMS),
    repeater_start=flag,
    prolonged_tone=st.integers(0, 9),
    prolonged_length=time(10, highest=25),
    preamble=time(10, highest=25),
).map(lambda telegram: telegram | {"tones": f"B1 {telegram['tones']}"})

heard = some(
    {"tones": words(one_of("0 9:2 T S=1 PAUSE:E ANY ANY(4)=2 S1 A3 B1:C B5=3 C2"), 16)},
    call_types=st.lists(one_of("none icallinda statreq discon 0x1A"), max_size=3),
    preceded_by=st.lists(one_of("any no-marker repeat-or-pause pause"), max_size=3),
    function=one_of("normal alarm none 0x03"),
    priority=st.integers(0, 7),
)


def call(kinds, **destination):
    return some({"address": pattern, "kind": one_of(kinds), **destination})


units = st.lists(one_of("cu0 cu1 cu2 cu3 cu4 cu5 cu6 all-cus"), min_size=1, unique=True)
calls = st.lists(
    call("normal multiline status priority-status alarm-transmitter alarm", to=units)
    | call("normal", to=one_of("mobile mobile-group"))
    | call("telephone telephone-alarm free-dialling", dial=dialling)
    | call("lac-alarm", code=digits(8, alphabet="0123456789x")),
    max_size=5,
    unique_by=lambda call: (call["address"], call["kind"]),
)

base = some(
    {"type": st.just("mrs3000"), "allow": st.just(ACROSS_TABLES)},
    unlisted=one_of("keep reset"),
    tone_system=st.sampled_from(SYSTEMS),
    repeater_at_start=flag,
    bfs=flag,
    four_wire=flag,
    max_cu_ot_channels=st.integers(0, 15),
    radio=one_of("f600 f700"),
    channels=table(
        st.integers(1, 15),
        some(rx_pattern=st.integers(0, 255).map(hex), **dict.fromkeys(CHANNEL_FLAGS, flag)),
    ),
    routes=table(route, some({"channel": st.integers(1, 15)}, repeater_start=st.integers(0, 9))),
    timers=some(**{key: time(timebase) for key, timebase in TIMEBASES.items()}),
    telephone=telephone,
    line_level=line_level,
    alarm_texts=table(st.integers(1, 4), digits(1, 5, "AZaz09#:'-")),
    transmit_telegrams=table(st.sampled_from(Sent), sent),
    double_check_calls=flag,
    tone_lengths=table(one_of("0 2 4 A F"), some(accept_early=flag, min=time(10), max=time(10))),
    last_init_call=st.integers(10, 20),
    last_disc_call=st.integers(15, 25),
    receive_telegrams=table(st.integers(1, 32), heard),
    control_units=table(st.integers(0, 6), control_unit),
    call_table=some(field_digits=st.integers(12, 29)),
    calls=calls,
)


def as_yaml(settings):
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in settings.items())


def all_of(names):
    return ", ".join(f"{name}: yes" for name in names)


EVERYTHING = f"""
type: mrs3000
comment: On the roof
allow: [overlapping-calls]
line_panel: lp210
unlisted: reset
tone_system: zvei1
repeater_at_start: yes
bfs: yes
four_wire: yes
max_cu_ot_channels: 4
max_tot_ot_channels: 15
radio: f700
channels:
  1: {{{all_of(CHANNEL_FLAGS)}}}
  15: {{rx_pattern: 0xFE, tx_pattern: 0x7F, rx: 456.0125 MHz, tx: 466.0125 MHz}}
routes:
  1: 1
  99: {{channel: 15, repeater_start: 9}}
timers: {{{", ".join(f"{key}: {30 * timebase} ms" for key, timebase in TIMEBASES.items())}}}
telephone:
  max_ring_busy_tones: 12
  ring_signals_limit: 2
  ptt_on_dtmf_code: A
  ptt_off_dtmf_code: D
  whc_dtmf_code: "#"
  cld_dtmf_code: "*"
  lac_numbers: [0 wait 112, 0 pause(2) 905105555]
  access_code: 975
  automatic_call: {{route: 99, address: 32101, kind: group}}
  tel_digits:
    3: {{route: 01, address: 321xx, digits: 2}}
  pulse_table: international
line_level: {{gain: 21 dB, equalizer: 9 dB}}
alarm_texts: {{1: MAINS, 2: Door}}
transmit_telegrams:
  rela: 7 REPEATER
  ocallindc:
    tone_system: ccir
    repeater_start: yes
    prolonged_tone: 1
    prolonged_length: 2.5 s
    preamble: 300 ms
    tones: B1 B2 B3 B4 B5 PAUSE(3) A1 A2 A3 A4 A5
double_check_calls: no
tone_lengths:
  4: {{accept_early: no, min: 50 ms, max: 90 ms}}
last_init_call: 13
last_disc_call: 17
receive_telegrams:
  4:
    call_types: [icallindb, icallinda]
    preceded_by: [pause, no-marker]
    function: normal
    priority: 7
    tones: B1:2 B2 B3 B4 B5=1 DATA ANY(3) S1 PAUSE:E=2
control_units:
  0:
    {{model: cu210, name: Switchboard, address: 11009, id: 0, unlisted: reset, four_wire: yes,
     short_numbers: {{9: {{address: 01234, route: 99}}}}, group_numbers: {{0: 32100}},
     default_route: 1, fill_addresses: {{0: off, 3: 01xxx}}, raw: {{1 21 08: 0x01}},
     line_level: {{gain: 3 dB, equalizer: 6 dB}}, {all_of(UNIT_FLAGS)}}}
call_table: {{address_digits: 5, field_digits: 20}}
calls:
  - {{address: 11009, kind: normal, to: [cu0, mobile-group], comment: Everyone}}
  - {{address: 987xx, kind: telephone, dial: 0 wait 00947 pause(3) 1234567890}}
  - {{address: 99999, kind: lac-alarm, code: 120xxxxx}}
raw_calls: [3 12345 678]
raw: {{2 01 03: 0x01}}
"""

GENERATED = {"mrs3000": base.map(as_yaml)}
COMPLETE = {"mrs3000": [EVERYTHING]}
UNSTATED = {"mrs3000": ["layout", "base", "control_units.N.base"]}
WITHOUT_ENTRY = {"mrs3000": ["allow"]}

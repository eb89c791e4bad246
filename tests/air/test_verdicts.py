"""The three verdicts: what is unknown proves nothing, and fails nothing."""

import re
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from promsmith.air.answers import Unknown, all_of, any_of
from promsmith.air.model import AirModel
from promsmith.air.station import Decoder, Outcome, Receiver, Remark, Station
from promsmith.diagnostics import Rule, SiteError
from promsmith.families.registry import family_of
from tests.families.peoplefinder.test_rules import OWN_RADIO
from tests.samples import BASE, RADIO, TERMINAL, changed
from tests.support import shared_file, site_of

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
DUPLEX = "{tx: 456.0125 MHz, rx: 466.0125 MHz}"
IN, OUT = "van, line: 0, reaches: [base/cu1]", "base/cu1, short_number: 1, reaches: [van]"


def expecting(*entries, **devices):
    return (
        site_of(**devices) + "expect:\n" + "".join(f"  - {{from: {entry}}}\n" for entry in entries)
    )


def test_an_unknown_has_no_truth_value():
    with pytest.raises(TypeError):
        bool(Unknown("why"))


def test_no_doubt_hides_behind_another():
    assert all_of(Unknown("one"), True, Unknown("two"), Unknown("one")) == Unknown("one; two")


def test_answers_join_as_in_kleenes_logic():
    ranked = [False, Unknown("why"), True]
    for (m, one), (n, other) in product(enumerate(ranked), repeat=2):
        assert all_of(one, other) is ranked[min(m, n)]
        assert any_of([one, other]) is ranked[max(m, n)]


@pytest.mark.parametrize(
    ("case", "verdicts", "rule"),
    [
        ("rx-offset-sign", [UNSURE, UNSURE], "unusual-offset"),
        ("diva-unscanned-line", [FAILED], "expectation"),
        ("caller-has-no-rx", [FAILED], "expectation"),
        ("radio-to-radio-one-way", [FAILED], "expectation"),
        ("raw-seq-tone", [UNSURE], "not-verified"),
        ("unknown-stranger", [UNSURE], "not-verified"),
        ("no-frequency", [UNSURE], "two-frequencies"),
        ("short-tones", [UNSURE], "short-tones"),
        ("ring-0s", [UNSURE], "no-time"),
        ("vhf-transceiver", [UNSURE], "wrong-band"),
    ],
)
def test_the_reference_cases(folder, case, verdicts, rule):
    text = shared_file(f"cases/faults/proof/{case}.yaml").read_text()
    assert folder.verdicts(text) == verdicts
    assert rule in folder.rules(text)


SECOND_LINE = changed(RADIO, "lines:", "  2: 457 MHz\nlines:\n  1: {call: 11001, channel: 1}")
SECOND_LINE = changed(
    SECOND_LINE, "DISPATCH, call: 11001, channel: 1", "A, call: 11001, channel: 2"
)
ODD_OFFSET = changed(RADIO, "-21.4", "21.4")


@pytest.mark.parametrize(
    ("radio", "verdicts"),
    [
        (RADIO, [PROVED, PROVED]),
        (changed(RADIO, DUPLEX, "{tx: 456.0125 MHz}"), [FAILED, FAILED]),
        (changed(RADIO, DUPLEX, "{rx: 466.0125 MHz}"), [FAILED, FAILED]),
        (changed(RADIO, "tx: 456.0125", "tx: 456.025"), [FAILED, FAILED]),
        (changed(RADIO, DUPLEX, "{tx: 456.0125 MHz}") + "raw: {0x006: AA AA}", [UNSURE, UNSURE]),
        (ODD_OFFSET, [UNSURE, UNSURE]),
        (ODD_OFFSET + "allow: unusual-offset", [PROVED, PROVED]),
        (RADIO + "raw: {0x533: 0x03}", [PROVED, UNSURE]),
        (RADIO + "raw: {0x480: 0x01}", [UNSURE, UNSURE]),
        (RADIO + "raw: {0x483: 0x0F}", [PROVED, PROVED]),
        (SECOND_LINE + "diva: {scanned_lines: 2}", [FAILED, UNSURE]),
        (SECOND_LINE + "diva: {scanned_lines: 1}", [FAILED, FAILED]),
    ],
)
def test_a_call_needs_both_ways(folder, radio, verdicts):
    assert folder.verdicts(expecting(IN, OUT, van=radio, base=BASE)) == verdicts


@pytest.mark.parametrize(("number", "verdict"), [("32102", FAILED), ("3210G", PROVED)])
def test_only_a_group_call_needs_no_answer(folder, number, verdict):
    car = changed(changed(RADIO, "32101", "32102"), DUPLEX, "456.0125 MHz")
    van, car = changed(RADIO, "11001", number), car + "group_call: {places: [5]}"
    assert folder.verdicts(expecting("van, line: 0, reaches: car", van=van, car=car)) == [verdict]


@pytest.mark.parametrize(
    ("channels", "verdict"),
    [
        ("1: {tone_scanned: yes}", UNSURE),
        ("1: {tone_scanned: yes}\n  2: {tone_scanned: yes}", PROVED),
    ],
)
def test_an_omitted_channel_is_on_one_frequency(folder, channels, verdict):
    base = changed(BASE, BASE.splitlines()[4].strip(), channels)
    base += "timers: {scan_tone_time: 40 ms}"
    base = changed(base, ", short_numbers: {1: {address: 32101, route: 1}}", "")
    car = changed(changed(RADIO, "32101", "32102"), DUPLEX, "457 MHz")
    assert folder.verdicts(expecting(IN, van=RADIO, base=base)) == [PROVED]
    assert folder.verdicts(expecting(IN, van=RADIO, car=car, base=base)) == [verdict]


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("uhf", "uhf", PROVED),
        ("uhf", "vhf-204", UNSURE),
        ("tx: 462.85 MHz", "tx: 462.851 MHz", UNSURE),
    ],
)
def test_a_page_needs_a_transceiver_that_can_be_tuned(folder, old, new, verdict):
    terminal = TERMINAL + f"radio: {{{changed(OWN_RADIO, old, new)}}}"
    assert folder.verdicts(expecting("p, page: 2, reaches: p/2", p=terminal)) == [verdict]


def with_pager(keys):
    return changed(
        TERMINAL, "groups:", f"  5: {{format: two-tone, function: tone, {keys}}}\ngroups:"
    )


HIGH_TONE = "tones: [900 Hz, 3300 Hz], durations: [1 s, 3 s]"


@pytest.mark.parametrize(
    ("keys", "allow", "others"),
    [
        ("plan: plectron, capcode: 3456", "doubtful-tone", UNSURE),
        (HIGH_TONE, "top-bit", PROVED),
        ("capcode: 12", "", UNSURE),
    ],
)
def test_silencing_a_warning_settles_no_unknown_tone(folder, keys, allow, others):
    entries = (f"p, page: {n}, reaches: p/{n}" for n in (5, 4, 2))
    text = expecting(*entries, p=with_pager(keys) + f"allow: [{allow}]")
    assert folder.verdicts(text) == [UNSURE, others, PROVED]


def test_a_consoles_doubtful_tone_may_ring_any_tone_pager(folder):
    desk = "type: commandplus\ndurations: [1 s, 3 s]\npages: {fire: {capcode: 3456}}"
    entries = (f"desk, page: fire, reaches: [{pager}]" for pager in ("", "p/4", "p/2"))
    assert folder.verdicts(expecting(*entries, desk=desk, p=TERMINAL)) == [UNSURE, UNSURE, FAILED]


def test_each_proof_names_its_presumptions(folder):
    text = expecting(IN, "p, page: 2, reaches: p/2", van=RADIO, base=BASE, p=TERMINAL)
    chapter = folder.build(text)["site.prt"].decode().partition("WHO REACHES WHOM")[0]
    presumptions = dict(re.findall(r"^  (\d+)\. (.*)", chapter, re.MULTILINE))
    call, page = (
        " ".join(presumptions[number] for number in numbers.split(", "))
        for numbers in re.findall(r"; presumes (.*)", chapter)
    )
    words = ("inventory entry", "telegrams", "channel patterns", "acknowledge", "omitted frequency")
    assert [word for word in words if word in call] == [
        "telegrams",
        "channel patterns",
        "acknowledge",
    ]
    assert [word for word in words if word in page] == ["inventory entry", "omitted frequency"]


class Desk(Decoder):
    def __init__(self, outcome):
        self.outcome = outcome

    def hear(self, transmission):
        return self.outcome


def test_what_a_decoder_is_unsure_of_stays_unsure_through_its_relay(folder):
    van = folder.compile(site_of(van=RADIO)).devices["van"].station
    car = changed(changed(RADIO, "32101", "11001"), DUPLEX, "457 MHz")
    car = folder.compile(site_of(car=car)).devices["car"].station
    relayed = replace(van.calls[0].transmissions[0], frequency=car.channels[0].rx)
    for is_sure, reached in ((True, ["base/desk", "car"]), (Unknown("why"), [])):
        desk = Desk(Outcome(["base/desk"], relayed=[relayed], is_sure=is_sure))
        base = Station(receivers=[Receiver("base/desk", "", ())], decoder=desk)
        delivery = AirModel({"van": van, "car": car, "base": base}, 150).deliver(van.calls[0])
        assert delivery.reached == reached
        assert {*delivery.reached, *delivery.unverified} == {"base/desk", "car"}


def test_a_decoders_remark_is_reported_at_its_receivers_device(folder, monkeypatch):
    remark = Remark(Rule("quiet", "", "warning"), "base/cu1", ("routes",), "it does not beep", "")
    desk = Desk(Outcome(["base/cu1"], remarks=[remark]))
    station = Station(receivers=[Receiver("base/cu1", "", ())], decoder=desk)
    monkeypatch.setattr(family_of("mrs3000"), "station", lambda device: station)
    text = expecting(IN, van=RADIO, base=BASE)
    finding = folder.only_finding(text)
    assert (finding.rule, finding.source_line.strip()) == ("quiet", "routes:")
    assert folder.verdicts(text) == [PROVED]


DEVICES = {
    "van": RADIO,
    "car": changed(RADIO, "32101", "32102"),
    "base": BASE,
    "p": with_pager("plan: quickcall2, capcode: 112") + "frequency: 462.85 MHz\n",
    "desk": "type: commandplus\nfrequency: 462.85 MHz\ndurations: [1 s, 3 s]\n"
    "pages: {crew: {plan: quickcall2, capcode: 635}}\n",
}
CLAIMS = [
    IN,
    OUT,
    "van, line: 0, reaches: []",
    "base/cu1, short_number: 1, reaches: []",
    "p, page: 900, reaches: [p/2, p/3], shows: 12, within: 5 s",
    "p, page: 900, reaches: [p/2]",
    "p, page: 4, reaches: [p/4]",
    "p, page: 4, reaches: [p/5]",
    "desk, page: crew, reaches: [p/4]",
    "desk, page: crew, reaches: []",
]
FAULTS = [
    ("van", "call: 11001", "call: 11002"),
    ("van", "rx: 466.0125", "rx: 466.025"),
    ("van", "band: uhf", "band: uhf\ntimers: {longest_received_tone: 50 ms}"),
    ("car", "id: 32102", "id: 32100\ngroup_call: {places: [5], tone: 1}"),
    ("base", "tone_scanned: yes", "tone_scanned: no"),
    ("base", "tone_system: ccir", "tone_system: zvei1"),
    ("base", "address: 32101", "address: 32102"),
    ("base", "calls:", "calls:\n  - {address: 1100x, kind: normal, to: [cu2]}"),
    ("base", "routes:", "timers: {max_conv_time: 0 s}\nroutes:"),
    ("base", "channels:", "channels:\n  2: {tone_scanned: yes, rx: 450 MHz}"),
    ("p", "1924589}", "1924589, active: no}"),
    ("p", "capcode: 112", "capcode: 635"),
    ("p", "function: numeric, members", "function: tone, members"),
    ("desk", "462.85", "462.9"),
]
KEEP = "type: mrs3000\nunlisted: keep"
FORGETTING = [
    *((radio, "type:", f"raw: {{{raw}}}\ntype:") for radio in ("van", "car") for raw in (
        "0x464.3-1: 7", "0x464.7-4: 7", "0x531: 0x01", "0x47D: 0x0F", "0x479: 0x07", "0x481: 0x01",
    )),
    *((radio, "-21.4 MHz", "21.4 MHz") for radio in ("van", "car")),
    *((radio, "id: 32", "allow: no-own-number\n# ") for radio in ("van", "car")),
    ("base", "type: mrs3000", KEEP),
    ("base", "type: mrs3000\ntone_system:", f"{KEEP}\n#"),
    ("base", "tone_system:", "raw: {3 01 01: 0x09}\n#"),
    ("p", "plan: quickcall2, ", ""),
    ("p", "plan: quickcall2, capcode: ", "plan: plectron, capcode: 3"),
    ("p", "tones: [669.9 Hz, 433.7 Hz], durations: [1 s, 3 s]", "capcode: 7"),
    ("p", "capcode: 1924589", "raw: {3: 99999999}"),
    ("p", "capcode: 0029111", "capcode: 0029111, raw: {7: 9}"),
    ("p", "members:", "raw: {3: 7}, members:"),
    ("desk", "plan: quickcall2, capcode: 635", "capcode: 3456"),
]  # fmt: skip


def edited(devices, edits):
    devices = dict(devices)
    for name, old, new in edits:
        devices[name] = devices[name].replace(old, new, 1)
    return devices


@settings(max_examples=50)
@given(
    faults=st.lists(st.sampled_from(FAULTS), max_size=3, unique=True),
    unknown=st.lists(st.sampled_from(FORGETTING), min_size=1, max_size=3, unique=True),
)
def test_making_an_input_unknown_proves_nothing_more(folder, faults, unknown):
    known = edited(DEVICES, faults)
    try:
        before, after = (
            folder.verdicts(expecting(*CLAIMS, **edited(known, edits)))
            for edits in (unknown[:-1], unknown)
        )
    except SiteError:  # two edits wrote the same place
        assume(False)
    changes = zip(CLAIMS, before, after, strict=True)
    assert [claim for claim, was, now in changes if now == PROVED and was != PROVED] == []


@pytest.mark.parametrize("edit", FORGETTING, ids=range(len(FORGETTING)))
def test_each_way_of_forgetting_compiles_and_changes_the_site(folder, edit):
    devices = edited(DEVICES, [edit])
    assert devices != DEVICES
    assert len(folder.verdicts(expecting(*CLAIMS, **devices))) == len(CLAIMS)

"""Work that a fleet shares must come out as if each radio had been built alone."""

import gc
import weakref
from dataclasses import replace

import pytest

import promsmith
from promsmith import sharing
from promsmith.air.answers import Unknown
from promsmith.air.delivery import Delivery, Hearing
from promsmith.air.station import Call
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.source.common import common_part
from promsmith.source.sections import OwnValueError
from tools.generate import common_rules

TEMPLATES = """\
format: 2
templates:
  board: {type: alcatel420, band: uhf, step: 12.5 kHz, rx_offset: -21.4 MHz}
  van:
    extends: board
    channels: {1: 456 MHz, 2: {tx: 457 MHz, rx: 467 MHz}}
    lines: {0: {name: DESK, call: 11001, channel: 1}, 1: {call: 3210G, channel: 2}}
    group_call: {places: [5]}
  run:
    extends: van
    channels: {10: {frequency: 460 MHz, count: 9, every: 25 kHz}}
  dumped: {extends: board, base: old.bin}
devices:
"""
KINDS = [
    "extends: van",
    "extends: van, comment: Spare",
    "extends: van, options: {send_id: yes}",
    "extends: van, options: {send_id: no}",
    "extends: van, lines: {1: {call: 11002}}",
    "extends: van, lines: {1: null}",
    "extends: van, lines: {7: null}",
    "extends: van, channels: {1: {tx: 456.5 MHz}}",
    "extends: van, rx_offset: 21.4 MHz",
    "extends: van, rx_offset: 21.4 MHz, allow: [unusual-offset]",
    "extends: van, tone_system: zvei1, options: {ptt_tones: yes}, allow: [ccir-only]",
    "extends: van, access_key: 123",
    "extends: van, access_key: !env KEY_A",
    "extends: van, access_key: !env KEY_B",
    "extends: van, access_key: !env KEY_C",
    "extends: van, raw: {0x469: 0x42}",
    "extends: van, raw: {0x469: 0xF0}",
    "extends: van, raw: {0x464.3-1: 7}",
    "extends: run",
    "extends: run, modifiable: {channel_length: 2}",
    "extends: dumped",
    "extends: dumped, lines: {1: null}",
    "extends: dumped, raw: {0x6E1: 0x01}",
]
FAULTY_KINDS = [
    "extends: van, channels: {1: 456.001 MHz}",
    "extends: van, tone_system: zvei1, options: {ptt_tones: yes}",
    "extends: van, raw: {0x470: 0x11}",
    "extends: van, lines: {1: {channel: nowhere}}",
    "extends: van, base: missing.bin",
    "extends: van, colour: red",
]


def twice_each(kinds):
    return {
        f"van-{n}": f"  van-{n}: {{id: {32000 + n}, {kind}}}\n" for n, kind in enumerate(kinds * 2)
    }


@pytest.fixture
def depot(folder, monkeypatch):
    for name, key in {"KEY_A": "123", "KEY_B": "123", "KEY_C": "456"}.items():
        monkeypatch.setenv(name, key)
    old = folder.build(TEMPLATES + "  old: {extends: van, id: 77777}\n")
    folder.write("old.bin", old["old.bin"])
    return folder


def alone(head, devices, name):
    """The site with one radio left, on the line that it had."""
    return head + "".join(text if device == name else "\n" for device, text in devices.items())


def own_findings(folder, text, name):
    """Those on the air depend on who else is there, and those with no device on the whole site."""
    found = (finding for finding in folder.findings(text) if name in finding.devices)
    on_air = {rule.name for rule in common_rules()["On the air"]}
    return [replace(finding, devices=()) for finding in found if finding.rule not in on_air]


def own_files(files, name):
    return {file: data for file, data in files.items() if file.startswith(f"{name}.")}


@pytest.mark.parametrize("site_format", [1, 2])
def test_each_radio_of_a_fleet_is_as_if_built_alone(depot, monkeypatch, site_format):
    head = TEMPLATES.replace("format: 2", f"format: {site_format}")
    devices = twice_each(KINDS) | {
        "as-dumped": "  as-dumped: {extends: dumped}\n",
        "by-raw": "  by-raw: {extends: van, raw: {0x470: 21 43, 0x472.3-0: 5},"
        " allow: [no-own-number]}\n",
    }
    site = head + "".join(devices.values())
    files, findings = depot.build(site), depot.findings(site)
    monkeypatch.setattr(Radio, "own_keys", ())  # so that nothing is withheld or recorded either
    on_air = {rule.name for rule in common_rules()["On the air"]}
    for name in list(devices)[len(KINDS) :]:
        text = alone(head, devices, name)
        assert len(own_files(files, name)) == 4
        assert own_files(depot.build(text), name) == own_files(files, name), devices[name]
        together = [
            finding
            for finding in findings
            if name in finding.devices and finding.rule not in on_air
        ]
        assert [(finding.rule, finding.message, finding.line) for finding in together] == [
            (finding.rule, finding.message, finding.line)
            for finding in own_findings(depot, text, name)
        ]
    assert {"unusual-offset", "undocumented-value", "half-replaced"} <= {
        finding.rule for finding in findings
    }


def test_each_faulty_radio_of_a_fleet_is_told_at_its_own_line(depot):
    devices = twice_each([KINDS[0], *FAULTY_KINDS]) | {"odd": "  odd: {id: 12, extends: van}\n"}
    site = TEMPLATES + "".join(devices.values())
    for name, text in devices.items():
        found = own_findings(depot, site, name)
        assert found == own_findings(depot, alone(TEMPLATES, devices, name), name)
        assert bool(found) == (name == "odd" or any(kind in text for kind in FAULTY_KINDS))


def test_radios_that_differ_in_their_numbers_share_the_rest(depot):
    first, second = depot.compile(
        TEMPLATES + "".join(twice_each(KINDS[:1]).values())
    ).devices.values()
    assert first.decoded.channels is second.decoded.channels
    assert (first.decoded.id, second.decoded.id) == ("32000", "32001")


def test_a_radio_is_decoded_from_its_own_bytes(depot):
    site = depot.compile(TEMPLATES + "".join(twice_each(KINDS[:1]).values()))
    radio = site.devices["van-1"]
    image = radio.memory.copy()
    image.data[4:6], image.data[0x472] = b"\xff\xff", image.data[0x472] & 0xF0 | 9
    decoded = radio.reloaded(image).decoded
    assert (decoded.channels[1].tx, decoded.id) == (None, "32009")
    assert radio.decoded.channels[1].tx == 456_000_000


def test_shared_work_cannot_read_an_own_value():
    common = common_part(Radio.from_values(id="12345")).value
    assert common.has_id
    with pytest.raises(OwnValueError):
        str(common.id)


def test_a_later_build_sees_another_secret_and_another_dump(depot, monkeypatch):
    site = TEMPLATES + "  van: {extends: dumped, access_key: !env KEY_A}\n"
    first = depot.build(site)["van.bin"]
    monkeypatch.setenv("KEY_A", "999")
    second = depot.build(site)["van.bin"]
    depot.write("old.bin", (depot.path / "old.bin").read_bytes()[:-1] + b"\x42")
    third = depot.build(site)["van.bin"]
    assert first[0x489:0x48C] != second[0x489:0x48C]
    assert third == second[:-1] + b"\x42"


def test_nothing_of_a_site_is_kept_once_the_next_is_read(depot):
    site = depot.compile(TEMPLATES + "  van: {extends: van, id: 11111}\n")
    kept = weakref.ref(site.devices["van"].scope)
    del site
    promsmith.check("site.yaml")
    gc.collect()
    assert kept() is None


def test_only_so_many_results_are_kept():
    fresh = sharing.shared(lambda number: [number])
    first = fresh(0)
    assert fresh(0) is first
    for number in range(sharing.MOST_KEPT):
        fresh(number + 1)
    assert fresh(0) is not first


def test_the_calls_of_a_fleet_do_not_each_read_its_lists():
    class Watched(tuple):
        readings = 0

        def __iter__(self):
            Watched.readings += 1
            return super().__iter__()

    sure, doubted = Watched(["a", "b"]), Watched(["b", "c"])
    kept = {}
    for sender in "abc":
        delivery = Delivery(Call(sender, "line", "0", "", (), ()))
        delivery.add(Hearing(sure), 0)
        delivery.add(Hearing(doubted, Unknown("it may be off")), 0)
        delivery.drop_needless_doubts()
        kept[sender] = len(delivery.doubts)
    assert kept == {"a": 1, "b": 1, "c": 0}
    assert Watched.readings == 2

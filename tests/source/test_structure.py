"""Scalars as text, templates, includes and anchors."""

import pytest

from tests.samples import ONE_RADIO, RADIO, TERMINAL, changed, fleet
from tests.support import marked, site_of


def decoded(folder, text, name="van-1"):
    return folder.compile(text).devices[name].decoded


def test_scalars_mean_what_a_technician_meant(folder):
    text = site_of(
        van=changed(RADIO, "id: 32101", "id: 01234\noptions: {monitor: off}"),
        paging=changed(TERMINAL, "Ward 2", "12:30"),
        base="type: mrs3000\ncalls: [{address: 987E5, kind: normal, to: [mobile]}]",
    )
    devices = folder.compile(text).devices
    assert (devices["van"].decoded.id, devices["van"].decoded.options.monitor) == ("01234", "off")
    pager = devices["paging"].decoded.pagers[2]
    assert (pager.name, pager.capcode) == ("12:30", "29111")
    assert devices["base"].decoded.calls[0].address == "987x5"


def test_mappings_merge_the_rest_replaces_and_null_removes(folder):
    template = RADIO + "  1: {call: 11002}\nmodifiable: {call_digits: [4, 5]}"
    own = "lines: {00: {call: 22222}, 1: null}, modifiable: {call_digits: [3]}, id:"
    radio = decoded(folder, changed(fleet(1, template), "id:", own))
    assert list(radio.lines) == [0]
    assert (radio.lines[0].name, radio.lines[0].call) == ("DISPATCH", "22222")
    assert radio.modifiable.call_digits == [3]


def test_of_several_templates_the_later_wins_and_may_remove(folder):
    more = (
        "  loud: {options: {key_beep: yes, dtmf: yes}}\n"
        "  quiet: {options: {key_beep: no, dtmf: null}}\n"
    )
    text = changed(fleet(1), "devices:", more + "devices:")
    for order, wanted in (("loud, quiet", False), ("quiet, loud", True)):
        options = decoded(
            folder, changed(text, "extends: mobile", f"extends: [mobile, {order}]")
        ).options
        assert (options.key_beep, options.dtmf) == (wanted, wanted)


def test_one_device_does_not_change_its_template(folder):
    text = changed(fleet(2), "id: 32101", "id: 32101, lines: {0: {name: OTHER}}")
    assert decoded(folder, text, "van-2").lines[0].name == "DISPATCH"


def test_templates_that_extend_each_other(folder):
    text = "format: 1\ntemplates: {a: {extends: b}, b: {extends: a}}\ndevices: {x: {extends: a}}\n"
    finding = folder.only_finding(text)
    assert (finding.rule, finding.message) == ("loop", "the templates loop: a -> b -> a")


def test_anchors_and_merge_keys_work(folder):
    text = changed(ONE_RADIO, "  van:", "  van: &van") + "  van-1: {<<: *van, id: 32102}\n"
    assert decoded(folder, text).lines[0].name == "DISPATCH"


def test_includes_are_relative_to_the_file_that_names_them(folder):
    templates, _, devices = fleet(1).removeprefix("format: 1\n").partition("devices:")
    folder.write("parts/all.yaml", "include: [common/mobile.yaml, paging.yaml]\n")
    folder.write("parts/common/mobile.yaml", templates)
    folder.write(
        "parts/paging.yaml",
        "include: common/mobile.yaml\ndevices: {paging: {type: page-center, pagers: p.csv}}\n",
    )
    folder.write("parts/p.csv", "number,format,function,capcode\n1,pocsag512,tone,100\n")
    site = folder.compile(f"format: 1\ninclude: parts/all.yaml\ndevices:{devices}")
    assert sorted(site.devices) == ["paging", "van-1"]


def test_an_included_file_overrides_nothing(folder):
    folder.write("more.yaml", "devices:\n  van: {type: commandplus}\n")
    finding = folder.only_finding(ONE_RADIO + "include: more.yaml\n")
    assert (finding.rule, finding.file, marked(finding)) == ("repeated-key", "more.yaml", "van")


@pytest.mark.parametrize(
    ("more", "rule"), [("include: site.yaml\n", "loop"), ("format: 7\n", "later-format")]
)
def test_faults_of_an_included_file(folder, more, rule):
    folder.write("more.yaml", more)
    finding = folder.only_finding(ONE_RADIO + "include: more.yaml\n")
    assert (finding.rule, finding.file) == (rule, "more.yaml")


def test_a_fleet_may_be_a_table(folder):
    folder.write(
        "fleet.csv", "name,extends,id,lines.0.call\nvan-1,mobile,02102,\nvan-2,mobile,32102,22222\n"
    )
    text = fleet(0).replace("devices:", "devices: fleet.csv")
    devices = folder.compile(text).devices
    assert [(device.decoded.id, device.decoded.lines[0].call) for device in devices.values()] == [
        ("02102", "11001"),
        ("32102", "22222"),
    ]


def test_a_device_adds_to_its_templates_table(folder):
    folder.write("channels.csv", "channel,tx,rx\n1,456 MHz,466 MHz\n2,,450 MHz\n")
    template = changed(RADIO, "\n  1: {tx: 456.0125 MHz, rx: 466.0125 MHz}", " channels.csv")
    radio = decoded(folder, changed(fleet(1, template), "id:", "channels: {3: 451 MHz}, id:"))
    assert [(channel.tx, channel.rx) for channel in radio.channels.values()] == [
        (456_000_000, 466_000_000),
        (None, 450_000_000),
        (451_000_000, 451_000_000),
    ]


SIMPLEX = fleet(1, changed(RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "456.0125 MHz"))


def test_half_a_mapping_over_a_single_value_warns(folder):
    half = "allow: deaf-line, channels: {1: {tx: 458 MHz}}, id:"
    finding = folder.only_finding(changed(SIMPLEX, "id:", half))
    assert (finding.rule, finding.severity) == ("half-replaced", "warning")
    assert "drops the rest of '456.0125 MHz'" in finding.message
    meant = changed(SIMPLEX, "id:", half.replace("MHz", "MHz, rx: null"))
    assert (folder.rules(meant), decoded(folder, meant).channels[1].rx) == ([], None)


@pytest.mark.parametrize("idle", ["chanels: null", "channels: {30: null}", "timers: {a: null}"])
def test_a_null_that_removes_nothing(folder, idle):
    assert folder.rules(changed(fleet(1), "id:", f"{idle}, id:")) == ["idle-null"]


def test_a_cell_may_extend_several_templates_and_remove_in_capitals(folder):
    folder.write("fleet.csv", "name,extends,id,lines.0.name\nvan-1,mobile;loud,32101,NULL\n")
    more = "  loud: {options: {key_beep: yes}}\ndevices: fleet.csv"
    radio = decoded(folder, fleet(0).replace("devices:", more))
    assert (radio.options.key_beep, radio.lines[0].name) == (True, None)

"""Bad input gets all its faults reported at once, each at its line and with a way to fix it."""

import pytest

from tests.samples import ONE_RADIO, WHOLE, changed, fleet
from tests.support import marked


@pytest.mark.parametrize(
    ("old", "new", "rule", "at", "said"),
    [
        ("rx_offset:", "rx_ofset:", "unknown-key", "rx_ofset", "did you mean 'rx_offset'?"),
        ("call: 11001", "call:11001", "empty-value", "call:11001", "space after the colon"),
        ("expect:", "expects:", "unknown-key", "expects", "did you mean 'expect'?"),
        ("  3: {name: Porter", "  02: {name: Porter", "repeated-key", "02", "as '2' at site.yaml:"),
        ("band: uhf", "band: uhf\n    band: uhf", "repeated-key", "band", "already given"),
        ("step: 12.5 kHz", "step: 12.5", "missing-unit", "12.5", "write 12.5 kHz"),
        ("tx: 456.0125 MHz", "tx: 456.0125 kHz", "wrong-unit", "456.0125 kHz", "456.0125 MHz"),
        ("tx: 456.0125 MHz", "tx: 456.013 MHz", "off-raster", "456.013 MHz", "and 456.025 MHz"),
        ("tx: 456.0125 MHz", "tx: 456,0125 MHz", "decimal-comma", "456,0125 MHz", "456.0125 MHz"),
        ("[1 s, 3 s]", "[1,5 s, 3 s]", "decimal-comma", "1,5 s", "write 1.5 s"),
        ("[1 s, 3 s]", "[1.01 s, 3 s]", "between-codes", "[", "1 s and 1.05 s"),
        ("  1: {tx", "  256: 450 MHz\n      1: {tx", "out-of-range", "256", "0 to 255"),
        ("DISPATCH", "DISPATCHER", "too-long", "DISPATCHER", "8 fit"),
        ("DISPATCH", "BÜRO", "bad-character", "BÜRO", "'Ü'"),
        ("channel: 1}", "channel: 7}", "undefined-reference", "7", "no channel 7"),
        ("id: 32101", "id: 2101", "bad-value", "2101", "leading zeros"),
        ("id: 32101", "id: [32101]", "bad-value", "[", "expected a single value here"),
        ("id: 32101", "id:", "empty-value", "id", "write null"),
        ("id: 32101", "id: !env ID", "bad-value", "!env ID", "only a secret"),
        ("id: 32101", "id: !!int 32101", "syntax", "!!int 32101", "the only tag"),
        ("duplex: yes", "duplex: maybe", "bad-value", "maybe", "not yes or no"),
        ("band: uhf", "band: uhv", "bad-value", "uhv", "did you mean 'uhf'?"),
        ("alcatel420", "alcatel", "bad-value", "alcatel", "did you mean 'alcatel420'?"),
        ("model: cu200, ", "", "missing-key", "2", "'model' is missing"),
        ("  van:", "  ../van:", "bad-name", "../van", "not safe"),
        ("  van:", "  site:", "bad-name", "site", "own report"),
        ("  van:", "  NUL:", "bad-name", "NUL", "Windows"),
        ("  base:", "  Van:", "repeated-key", "Van", "differ only in case"),
        (
            "id: 32101",
            "id: 32101\n    allow: [scan-gab]",
            "undefined-reference",
            "scan-gab",
            "'scan-gap'",
        ),
        (
            "id: 32101",
            "id: 32101\n    allow: [off-raster]",
            "bad-value",
            "off-raster",
            "cannot be allowed",
        ),
        ("id: 32101", "id: 32101\n    extends: car", "undefined-reference", "car", "no template"),
        ("band: uhf", "band: uhf\n    comment: Van #2", "cut-at-hash", "Van", "in quotes"),
        ("format: 1", "format: 3", "later-format", "3", "upgrade promsmith"),
        ("    band", "\tband", "syntax", "\t", "does not allow tabs"),
    ],
)
def test_a_fault_is_shown_once_where_it_is_written(folder, old, new, rule, at, said):
    found = folder.findings(changed(WHOLE, old, new))
    finding = next(candidate for candidate in found if candidate.rule == rule)
    assert marked(finding) == at or (at == "[" and marked(finding) == "1.01 s")
    assert said in f"{finding.message} {finding.help}"
    assert finding.help
    for form in ("text", "json", "github"):
        result = folder.run("check", "site.yaml", "--strict", "--format", form)
        assert (result.code, rule in result.out + result.err) == (1, True)
    assert len(found) == 1 or new.startswith("  02"), list(map(str, found))


def test_a_message_has_the_line_the_rule_and_help(folder):
    folder.write("site.yaml", changed(ONE_RADIO, "tx: 456.0125", "tx: 456.013"))
    result = folder.run("check", "site.yaml")
    assert (result.code, result.out) == (1, "")
    assert result.err == (
        "site.yaml:10:15: error: 456.013 MHz is not on the 12.5 kHz raster [off-raster]\n"
        "   10 |       1: {tx: 456.013 MHz, rx: 466.0125 MHz}\n"
        "      |               ^^^^^^^^^^^\n"
        "   help: the nearest channels are 456.0125 MHz and 456.025 MHz\n"
        "\nfailed: 1 error\n"
    )


def test_faults_of_all_stages_and_devices_come_at_once(folder):
    text = WHOLE
    for old, new in [
        ("id: 32101", "id: 32101\n    colour: red"),
        ("tx: 456.0125 MHz", "tx: 456.013 MHz"),
        ("DISPATCH", "DISPATCHER"),
        ("channel: 1}", "channel: 7}"),
        ("to: [cu1]", "to: [cu9]"),
        ("to: [cu2]", "to: [cu5]"),
        ("members: [2, 3]", "members: [2, 33]"),
    ]:
        text = changed(text, old, new)
    assert folder.rules(text) == [
        *("unknown-key", "off-raster", "too-long", "undefined-reference"),
        *("bad-value", "no-such-unit", "undefined-member"),
    ]


def test_a_faulty_channel_is_not_also_an_undefined_one(folder):
    text = changed(ONE_RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "456")
    assert folder.rules(text) == ["missing-unit"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("tx: 456.0125", "tx: 456.013"), ("band:", "bnad:"), ("    rx_offset: -21.4 MHz\n", "")],
)
def test_a_fault_in_a_template_is_reported_once(folder, old, new):
    finding = folder.only_finding(changed(fleet(3), old, new))
    assert finding.devices == ("van-1", "van-2", "van-3")


def test_a_later_format_is_refused_before_its_keys_are_checked(folder):
    assert folder.rules("format: 3\nsatellites: {a: 1}\n") == ["later-format"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no keys and values"),
        ("devices: {}\n", "has no 'format' key"),
        ("format: 1\n", "no devices"),
        ("format: 1\ndevices: [a]\n", "mapping of devices"),
        ("format: 1\ndevices: {a: b}\n", "mapping of settings"),
        ("format: 1\ndevices: {a: {}}\n", "'type' is missing"),
        ("format: 1\n---\nformat: 1\n", "second YAML document"),
        ("format: 1\nname: a\x07b\n", "not allowed in YAML"),
        ("format: 1\nname: *a\n", "anchor"),
        ("format: 1\nname: &a [*a]\n", "anchor"),
        ("format: 1\n[a]: b\n", "a key must be a word"),
        ("format: 1\ndevices: {a: {\n", "not valid YAML"),
        (b"format: 1\nname: \x81\xff\n", "not text"),
    ],
)
def test_a_file_that_is_not_a_site_gets_a_message(folder, text, said):
    assert said in folder.only_finding(text).message


def test_a_missing_site_is_named(folder):
    result = folder.run("check", "sites/nowhere")
    assert result.code == 1
    assert "cannot read sites/nowhere: no such file" in result.err
    assert "[bad-file]" in result.err


def test_a_control_character_is_escaped_in_a_message(folder):
    folder.write("site.yaml", changed(ONE_RADIO, "DISPATCH", '"\\e[2J"'))
    result = folder.run("check", "site.yaml")
    assert "\\x1b" in result.err
    assert "\x1b" not in result.err

"""A mistake in a site file is reported at its own line, in plain words."""

import re

import pytest

from promsmith.prose import did_you_mean

SITE = """format: 2
templates:
  van:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    head: mini10
    channels:
      1: 456.0125 MHz
      2: 456.025 MHz
    lines:
      0: {call: 11001, channel: 1}
    timers:
      max_call_time: 3 min
devices:
  van-1:
    extends: van
    id: 32101
  van-2:
    extends: van
    id: 32102
"""


def with_line(number, text):
    lines = SITE.splitlines()
    lines[number - 1] = text
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("number", "spaces"),
    [(4, 2), (4, 3), (4, 6), (5, 2), (5, 6), (7, 0), (9, 2), (9, 3), (10, 7), (11, 5),
     (12, 2), (12, 5), (17, 1), (18, 2), (19, 3), (19, 6), (20, 3), (21, 2), (22, 5)],
)  # fmt: skip
def test_wrong_indentation(folder, number, spaces):
    line = SITE.splitlines()[number - 1]
    finding = folder.only_finding(with_line(number, " " * spaces + line.strip()))
    assert finding.line == number
    assert finding.help == f"indent it by {len(line) - len(line.strip())} spaces"


@pytest.mark.parametrize(
    ("number", "text", "words"),
    [
        (4, "    type alcatel420", "has no key"),
        (6, "    step 12.5 kHz", "has no key"),
        (6, "\tstep: 12.5 kHz", "has a tab"),
        (13, "      0: {call: 11001, channel: 1", "'{' is not closed"),
        (13, "      0: {call: 11001, channel: 1]", "'{' is not closed"),
        (8, '    comment: "Night van', "quote is never closed"),
        (8, "    comment: Van: the old one", "second colon"),
        (11, "    2: 456.025 MHz", "belongs under 'channels'"),
        (15, "      comment: Vans", "indent it less"),
    ],
)
def test_other_mistakes(folder, number, text, words):
    finding = folder.only_finding(with_line(number, text))
    said = f"{finding.message} {finding.help}"
    assert finding.line == number
    assert words in said
    assert not re.search("mapping|scalar|token|parsing|scanning", said)


@pytest.mark.parametrize(
    ("word", "known", "help"),
    [
        ("900", ["930", "90"], "no hint"),
        ("van-13", ["van-1", "van-3"], "no hint"),
        ("van", ["van-1", "van-3"], "no hint"),
        ("paging/110", ["paging/101"], "no hint"),
        ("vna-3", ["van-1", "van-3"], "did you mean 'van-3'?"),
        ("code bleu", ["code blue", "930"], "did you mean 'code blue'?"),
    ],
)
def test_a_hint_is_a_spelling_and_never_another_number(word, known, help):
    assert did_you_mean(word, known, "no hint") == help


@pytest.mark.parametrize("name", ["site.yml", "site.yaml.txt", "site.yaml.yml"])
def test_a_site_with_a_misnamed_file_is_not_skipped(folder, name):
    folder.write("sites/north/site.yaml", SITE)
    folder.write(f"sites/south/{name}", SITE)
    result = folder.run("check", "sites")
    assert result.code == 1
    assert "north: ok" in result.out
    assert f"the folder has '{name}'; rename that file to 'site.yaml'" in result.err

"""One-line mistakes in the hospital. A mistake that harms a call must not pass `--strict`."""

import random
import re
import shutil
from functools import cache

import pytest
import yaml

import promsmith
from tests.support import HOSPITAL

SEED = 420
TEAMS = (900, 901, 902, 903)
"""The groups whose calls state a text."""


@cache
def lines_of(file):
    return (HOSPITAL / file).read_text().splitlines()


def line_with(file, text):
    return next(line for line in lines_of(file) if text in line)


def another_digit(text, chance):
    place = chance.choice([match.start() for match in re.finditer("[0-9]", text)])
    digit = chance.choice([other for other in "0123456789" if other != text[place]])
    return text[:place] + digit + text[place + 1 :]


def swapped(line, one, other):
    return line.replace(one, "\0").replace(other, one).replace("\0", other)


def of_a_member(line, chance):
    _, _, rate, function, capcode, *_ = line.split(",")
    yield line.replace(capcode, another_digit(capcode, chance))
    yield line.replace(
        rate, chance.choice(sorted({"pocsag512", "pocsag1200", "pocsag2400"} - {rate}))
    )
    yield line.replace(function, chance.choice(sorted({"alpha", "numeric", "tone"} - {function})))
    yield line.replace(",yes", ",no")
    yield ""


def of_a_group(line, group, chance):
    member = str(chance.choice(group["members"][1:]))
    for function in sorted({"alpha", "numeric", "tone"} - {group["function"]}):
        yield line.replace(f"function: {group['function']}", f"function: {function}")
    yield line.replace(member, another_digit(member, chance))
    yield line.replace(f", {member}", "")
    yield line.replace("members:", "active: no, members:")


def outside_the_teams(chance):
    """Mistakes that only `expect_all`, templates and `keyed` can catch."""
    in_groups = (HOSPITAL / "paging.yaml").read_text()
    alone = [
        row for row in lines_of("pagers.csv") if row.endswith(",yes") and row[:3] not in in_groups
    ]
    for line in chance.sample(alone, 3):
        yield "pagers.csv", line, ""
        yield "pagers.csv", line, line.replace(",yes", ",no")
    for name, template in (
        ("porter-3", "ambulance"),
        ("porter-4", "mobile"),
        ("ambulance-5", "porter"),
    ):
        line = line_with("radios.yaml", f"{name}:")
        yield "radios.yaml", line, re.sub(r"extends: \w+", f"extends: {template}", line)
        yield "radios.yaml", line, ""
    for file, text, becomes in (
        ("radios.yaml", "id: 32103", "id: 32103, lines: {1: {call: 11002}}"),
        ("radios.yaml", "id: 45002", "id: 45006"),
        ("base.yaml", "2: 450xx", "2: 451xx"),
        ("paging.yaml", "303, 304", "303"),
    ):
        line = line_with(file, text)
        yield file, line, line.replace(text, becomes)


def mistakes():
    """Each is a file, a line of it, and what the line becomes. All are harmful by construction."""
    chance = random.Random(SEED)
    terminal = yaml.safe_load((HOSPITAL / "paging.yaml").read_text())["devices"]["paging"]
    teams = [group for group in terminal["groups"].values() if group["pager"] in TEAMS]
    for member in chance.sample(
        sorted({member for team in teams for member in team["members"]}), 5
    ):
        line = next(row for row in lines_of("pagers.csv") if row.startswith(f"{member},"))
        yield from (("pagers.csv", line, mistake) for mistake in of_a_member(line, chance))
    for team in teams:
        line = line_with("paging.yaml", f"pager: {team['pager']},")
        yield from (("paging.yaml", line, mistake) for mistake in of_a_group(line, team, chance))
    stated = yaml.safe_load((HOSPITAL / "site.yaml").read_text())["expect"]
    for number in sorted({entry["alarm"] for entry in stated if "alarm" in entry}):
        alarm = terminal["alarms"][number]
        line = line_with("paging.yaml", alarm["low"])
        yield "paging.yaml", line, swapped(line, alarm["low"], alarm["high"])
        yield "paging.yaml", line, line.replace(alarm["low"], alarm["low"].rpartition(" ")[0])
        yield "paging.yaml", line, ""
    for file, text, becomes in (
        ("pagers.csv", "voice,112", "voice,121"),
        ("pagers.csv", "1082 Hz; 564.7 Hz", "564.7 Hz; 1082 Hz"),
        ("paging.yaml", "frequency: 462.85", "frequency: 462.58"),
        ("paging.yaml", "capcode: 162", "capcode: 142"),
        ("base.yaml", "555 0142", another_digit("555 0142", chance)),
        ("base.yaml", "0 wait 555", "0 555"),
        ("base.yaml", "inc_call_wait_time: 60 s", "inc_call_wait_time: 0 s"),
        ("base.yaml", "max_conv_time: 3 min", "max_conv_time: 0 min"),
        ("paging.yaml", "[1 s, 3 s]", "[0.5 s, 3 s]"),
        ("base.yaml", "repeater_at_start: yes", "repeater_at_start: no"),
        ("base.yaml", "duplex: yes", "duplex: no"),
        ("base.yaml", "7: {address: 32107", "7: {address: 32101"),
        ("base.yaml", "normal, to: [cu2]", "normal, to: [cu3]"),
        ("radios.yaml", "1: {call: 11002", "1: {call: 11001"),
        ("base.yaml", "tone_scanned: yes", "tone_scanned: no"),
        ("base.yaml", "tone_system: ccir", "tone_system: zvei1"),
        ("radios.yaml", "rx_offset: -21.4", "rx_offset: 21.4"),
        ("radios.yaml", "tx: 456.0125 MHz, rx: 466.0125", "tx: 466.0125 MHz, rx: 456.0125"),
        ("radios.yaml", ", rx: 466.0125 MHz", ""),
        ("radios.yaml", "id: 32104", "id: 32140"),
        ("radios.yaml", "tone: 0", "tone: 9"),
    ):
        line = line_with(file, text)
        yield file, line, line.replace(text, becomes)
    yield from outside_the_teams(chance)


@pytest.mark.parametrize(
    ("file", "line", "mistake"), list(mistakes()), ids=lambda text_line: text_line.strip()[:40]
)
def test_a_harmful_mistake_does_not_pass(tmp_path, file, line, mistake):
    assert mistake != line
    shutil.copytree(HOSPITAL, tmp_path / "site")
    lines = list(lines_of(file))
    lines[lines.index(line)] = mistake
    (tmp_path / "site" / file).write_text("\n".join(lines) + "\n")
    with pytest.raises(promsmith.SiteError) as refusal:
        promsmith.check(tmp_path / "site", strict=True)
    assert "syntax" not in {finding.rule for finding in refusal.value.diagnostics}


@pytest.mark.parametrize("numbers", [("32103", "32104"), ("45001", "45005")])
def test_two_swapped_numbers_do_not_pass(tmp_path, numbers):
    radios = shutil.copytree(HOSPITAL, tmp_path / "site") / "radios.yaml"
    radios.write_text(swapped(radios.read_text(), *numbers))
    with pytest.raises(promsmith.SiteError) as refusal:
        promsmith.check(tmp_path / "site")
    assert [finding.rule for finding in refusal.value.diagnostics].count("expectation") == 2


def test_the_hospital_passes_and_allows_nothing():
    promsmith.check(HOSPITAL, strict=True)
    assert [path.name for path in HOSPITAL.glob("*.yaml") if "allow:" in path.read_text()] == []

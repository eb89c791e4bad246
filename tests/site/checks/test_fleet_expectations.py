"""`from` and `reaches` with templates and lists, and the folding of like results."""

import random
from pathlib import Path

import pytest

from promsmith.site.api import site_for_review
from promsmith.site.checks import judging
from promsmith.site.checks.verification import cover
from tests.samples import changed
from tests.support import marked

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
FLEET = """\
format: 2
templates:
  mobile:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 456.0125 MHz}
    group_call: {places: [4, 5]}
    allow: [unheard-line]
  van:
    extends: mobile
    lines: {0: {name: ALL, call: 321GG, channel: 1}}
  car:
    extends: mobile
    lines: {0: {name: VANS, call: 321GG, channel: 1}}
  unused: {extends: mobile}
devices:
  van-1: {extends: van, id: 32101}
  van-2: {extends: van, id: 32102}
  van-3: {extends: van, id: 32103}
  car-1: {extends: car, id: 45001}
"""


def expecting(entry, site=FLEET):
    return f"{site}expect: [{{{entry}}}]\n"


@pytest.mark.parametrize(
    ("entry", "verdicts"),
    [
        ("from: van, line: ALL, reaches: [van]", [PROVED] * 3),
        ("from: VAN, line: 0, reaches: Van", [PROVED] * 3),
        ("from: mobile, line: 0, reaches: [van]", [PROVED] * 4),
        ("from: [van-2, car], line: 0, reaches: [van]", [PROVED] * 2),
        ("from: [van, van-1], line: 0, reaches: [van, van-3]", [PROVED] * 3),
        ("from: van-1 van-2, line: 0, reaches: [van-1, van-2, van-3]", [PROVED] * 2),
        ("from: van, line: 0, reaches: [mobile]", [FAILED] * 3),
        ("from: van, line: 0, reaches: [van-1, van-2]", [FAILED, FAILED, PROVED]),
        ("from: van-1, line: 0, reaches: [van-1, van-2, van-3]", [FAILED]),
    ],
)
def test_each_sender_has_its_own_verdict(folder, entry, verdicts):
    assert folder.verdicts(expecting(entry)) == verdicts


def test_a_call_to_oneself_alone_is_not_proved_by_reaching_nobody(folder):
    site = changed(FLEET, "321GG", "32101")
    verdicts = folder.verdicts(expecting("from: van, line: 0, reaches: [van-1]", site))
    assert verdicts == [FAILED, PROVED, PROVED]


def test_a_device_keeps_its_name_where_a_template_has_it_too(folder):
    site = changed(FLEET, "van-1:", "van:")
    assert folder.verdicts(expecting("from: van, line: 0, reaches: [van-2, van-3]", site)) == [
        PROVED
    ]


def test_like_failures_are_one_error(folder):
    finding = folder.only_finding(expecting("from: van, line: 0, reaches: [mobile]"))
    assert finding.message == (
        "van-1 line 0 (ALL) does not reach car-1; it fails in the same way from van-2 and van-3"
    )


def test_failures_with_different_causes_stay_apart(folder):
    site = changed(FLEET, "321GG", "45001")
    site = changed(site, "id: 32101", "id: 32101, lines: {0: {call: 45002}}")
    site = changed(site, "id: 32102", "id: 32102, channels: {1: 457 MHz}")
    found = folder.findings(expecting("from: van, line: 0, reaches: [car]", site))
    assert [finding.notes[0] for finding in found] == [
        "sent: CCIR 45002 on 456.0125 MHz",
        "sent: CCIR 45001 on 457 MHz",
    ]


def test_like_doubts_are_one_warning_and_each_sender_can_allow_its_own(folder):
    site = changed(FLEET, "name: ALL, call: 321GG, channel: 1}}", "call: 45001, channel: 1}}")
    site = changed(site, "  van:\n", "  van:\n    timers: {tone_length_code: 1}\n")
    text = expecting("from: van, line: 0, reaches: [car]", site)
    message = "van-1 line 0 is not verified, nor is the same call from van-2 and van-3"
    assert [
        finding.message for finding in folder.findings(text) if finding.rule == "not-verified"
    ] == [message]
    text = changed(text, "id: 32101", "id: 32101, allow: [not-verified]")
    message = "van-2 line 0 is not verified, nor is the same call from van-3"
    assert [
        finding.message for finding in folder.findings(text) if finding.rule == "not-verified"
    ] == [message]


def test_the_report_has_one_row_for_like_calls(folder):
    report = folder.build(expecting("from: van, line: 0, reaches: [van]"))["site.prt"].decode()
    assert report.count("  proved  ") == 1
    assert "reaches van-1, van-2, van-3, except the sender" in report


@pytest.mark.parametrize(
    ("entry", "at", "words"),
    [
        ("from: unused, line: 0, reaches: []", "unused", "no device extends"),
        ("from: van, line: 0, reaches: [van, unused]", "unused", "no device extends"),
        ("from: [], line: 0, reaches: []", "[", "is empty"),
        ("from: [car, vann], line: 0, reaches: [van]", "vann", "did you mean 'van'?"),
        ("from: car, line: 0, reaches: [vann]", "vann", "did you mean 'van'?"),
        ("from: mobile, line: ALL, reaches: [van]", "ALL", "car-1 has no line 'ALL'"),
        ("from: van, line: 7, reaches: [van]", "7", "the same is true of van-2 and van-3"),
        ("from: car, line: 0, reaches: [van/cu1]", "van/cu1", "nothing named 'van-1/cu1'"),
    ],
)
def test_a_name_that_stands_for_nothing_is_one_error(folder, entry, at, words):
    finding = folder.only_finding(expecting(entry))
    assert (finding.severity, marked(finding)) == ("error", at)
    assert words in f"{finding.message} {finding.help}"


def test_a_template_of_terminals_names_a_pager_of_each(folder):
    text = """\
        format: 2
        templates:
          ward: {type: page-center, pagers: {1: {format: pocsag512, function: tone, capcode: 800}}}
        devices:
          east: {extends: ward, frequency: 460 MHz}
          west: {extends: ward, frequency: 461 MHz}
        expect:
          - {from: ward, page: 1, reaches: [east/1]}
          - {from: east, page: 1, reaches: [ward/1]}
        """
    assert folder.verdicts(text) == [PROVED, FAILED, FAILED]


def large_fleet(count, chance=None):
    oddities = ["", "", "", ", channels: {1: 457 MHz}", ", group_call: {places: [5]}"]
    oddities += [", options: {send_id: yes}", ", lines: {0: {call: 32100}}"]
    vans = (
        f"  van-{n}: {{extends: van, id: {32100 + n}{chance.choice(oddities) if chance else ''}}}\n"
        for n in range(count)
    )
    return FLEET[: FLEET.index("  van-1:")] + "".join(vans)


@pytest.mark.parametrize("options", ["", "    options: {send_id: yes}\n"])
def test_a_fleets_group_call_is_judged_once(folder, options):
    site = changed(large_fleet(60), "  van:\n", f"  van:\n{options}")
    verdicts = folder.compile(expecting("from: van, line: 0, reaches: van", site)).coverage.verdicts
    assert len(verdicts) == 60
    assert len({id(verdict.judgement) for verdict in verdicts}) == 1


@pytest.mark.parametrize("seed", range(6))
def test_a_shared_verdict_is_the_one_that_each_sender_gets_alone(folder, seed):
    chance = random.Random(seed)
    count = chance.choice([3, 4, 70])
    site = large_fleet(count, chance)
    # Whom the first van reaches, so that some of the others are proved too.
    folder.write("site.yaml", site)
    wanted = ["van-0", *site_for_review(Path("site.yaml")).coverage.deliveries[0].reached]
    wanted += ["van-1"] if len(wanted) == 1 else []
    alone = "".join(
        f"  - {{from: van-{n}, line: 0, reaches: "
        f"{[part for part in wanted if part != f'van-{n}']}}}\n"
        for n in range(count)
    )
    together = folder.verdicts(expecting(f"from: van, line: 0, reaches: {wanted}", site))
    assert together == folder.verdicts(f"{site}expect:\n{alone}")


def test_the_same_entries_can_be_judged_among_other_devices(folder):
    new = folder.compile(expecting("from: van, line: 0, reaches: [van]"))
    mix = cover({name: new.devices[name] for name in ("van-1", "van-2")}, new.coverage.tolerance)
    again = judging.judge_again(new.coverage.verdicts, mix.deliveries, mix.model.receivers)
    assert [verdict and verdict.result for verdict in again] == [FAILED, FAILED, None]

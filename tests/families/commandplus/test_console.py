"""The console: its sheet, its rules and its diff."""

import pytest

from promsmith.families.registry import family_of
from promsmith.site.rulebook import own_rules
from tests.support import marked, site_of

OWN_P5 = "282.2 Hz 294.7 Hz 307.8 Hz 321.4 Hz 335.6 Hz 350.5 Hz 366 Hz 382.3 Hz 399.2 Hz 416.9 Hz"


def console(page, settings="durations: [1 s, 2 s]"):
    return site_of(desk=f"type: commandplus\n{settings}\npages:\n  fire: {{{page}}}")


def with_chart(row):
    return console("capcode: 3456", f"durations: [1 s, 2 s]\nchart: {{P5: {row}}}")


def sheet(folder, site):
    return " ".join(folder.build(site)["desk.prt"].decode().split())


def diff(folder, old, new):
    result = folder.run("diff", folder.write("old.yaml", old), folder.write("new.yaml", new))
    assert result.code == 0, result.err
    return result.out


def test_the_manuals_example(folder):
    text = sheet(folder, console("capcode: 3456"))
    assert "fire plectron 3456 3456 0 1 s 2 s" in text
    assert "330.5 Hz for 1 s, then 564.7 Hz for 2 s" in text


@pytest.mark.parametrize(
    ("digits", "row"), [(1, "0126 012 1 6"), (3, "0126 0 3 126"), (4, "0126 none 4 0126")]
)
def test_the_operator_keys_in_the_last_digits(folder, digits, row):
    assert f"plectron {row} 1 s" in sheet(folder, console(f"capcode: 0126, keyed_digits: {digits}"))


def test_a_page_overrides_the_console(folder):
    usual = "durations: [1 s, 2 s]\nkeyed_digits: 2\nfrequency: 154.28 MHz"
    page = "capcode: 2826, keyed_digits: 0, durations: [500 ms, 4.5 s], frequency: 155 MHz"
    text = sheet(folder, console(page, usual))
    assert "2826 2826 0 500 ms 4.5 s" in text
    assert "1082 Hz for 500 ms, then 564.7 Hz for 4.5 s 155 MHz" in text


def test_a_group_call_lasts_both_tones_and_is_marked_unconfirmed(folder):
    text = sheet(folder, console("plan: quickcall2, capcode: 122, same_tone: group-call"))
    assert "368.5 Hz for 3 s group-call" in text
    assert "Unknown: what the console sends" in text
    assert "Inferred: the console has the two-tone plan" in text


def test_attested_cells_need_no_assumption(folder):
    assert folder.rules(console("capcode: 2826")) == []
    assert "Inferred" not in sheet(folder, console("capcode: 2826"))


def test_the_consoles_own_chart_ends_the_warning(folder):
    assert folder.rules(with_chart(OWN_P5)) == []
    assert "350.5 Hz for 1 s, then 564.7 Hz" in sheet(folder, with_chart(OWN_P5))


CASES = [
    ("doubtful-tone", "3456", console("capcode: 3456")),
    ("doubtful-tone", "2806", console("capcode: 2806")),
    ("halved-tones", "1 s 1 s", console("capcode: 2826, durations: 1 s 1 s")),
    ("unknown-tone", "2829", console("capcode: 2829")),
    ("same-tone", "0122", console("capcode: 0122")),
    ("out-of-range", "3600", console("capcode: 3600")),
    ("out-of-range", "126", console("capcode: 126")),
    ("out-of-range", "635", console("plan: quickcall2, capcode: 635, keyed_digits: 4")),
    ("out-of-range", "5", console("capcode: 2826, keyed_digits: 5")),
    ("out-of-range", "5 s", console("capcode: 2826", "durations: [1 s, 5 s]")),
    ("out-of-range", "0 s", console("capcode: 2826, durations: [0 s, 1 s]")),
    ("between-codes", "750 ms", console("capcode: 2826, durations: [750 ms, 1 s]")),
    ("missing-key", "desk", console("capcode: 2826", "")),
    ("missing-key", "1 s", console("capcode: 2826, durations: 1 s")),
    ("conflicting-keys", "2826", console("capcode: 2826, same_tone: group-call")),
    ("undefined-reference", "quickcall", console("plan: quickcall, capcode: 635")),
    ("bad-value", "P7", console("capcode: 2826", "durations: 1 s 2 s\nchart: {P7: 1 kHz}")),
    ("bad-value", "1 kHz", console("capcode: 2826", "durations: 1 s 2 s\nchart: {P1: 1 kHz}")),
    ("bad-character", '"a\\rb"', console('capcode: 2826, comment: "a\\rb"')),
]


@pytest.mark.parametrize(
    ("rule", "text", "site"), CASES, ids=[" ".join(case[:2]) for case in CASES]
)
def test_rules(folder, rule, text, site):
    finding = folder.only_finding(site)
    assert (finding.rule, marked(finding)) == (rule, text)
    assert finding.severity == ("warning" if rule in ("doubtful-tone", "halved-tones") else "error")


def test_every_rule_of_the_family_has_a_case():
    assert {rule.name for rule in own_rules(family_of("commandplus"))} <= {
        case[0] for case in CASES
    }


def test_a_changed_chart_changes_the_tones_and_nothing_to_enter(folder):
    said = diff(folder, console("capcode: 3456"), with_chart(OWN_P5))
    assert "pages.fire.tones: 330.5 Hz, 564.7 Hz -> 350.5 Hz, 564.7 Hz" in said
    assert "enter" not in said


def test_a_cell_that_no_page_uses_is_no_change(folder):
    other = OWN_P5.replace("282.2", "283")
    assert diff(folder, with_chart(OWN_P5), with_chart(other)) == "No changes.\n"


def test_moving_a_setting_from_the_console_to_its_page_is_no_change(folder):
    own = console("capcode: 2826, plan: Plectron, durations: 1000 ms 2 s", "")
    assert diff(folder, console("capcode: 2826"), own) == "No changes.\n"


def test_a_changed_page_says_what_to_enter(folder):
    said = diff(folder, console("capcode: 2826"), console("capcode: 2962, keyed_digits: 1"))
    assert "page fire: plectron, preset 296, 1 keyed digit, A 1 s, B 2 s" in said
    assert "pages.fire.capcode: 2826 -> 2962" in said
    assert "pages.fire.tones: 1082 Hz, 564.7 Hz -> 564.7 Hz, 1082 Hz" in said


def test_a_removed_page_has_to_be_taken_out(folder):
    site = console("capcode: 2826")
    assert "page fire: remove this page" in diff(folder, site, site.replace("fire", "crew"))


@pytest.mark.parametrize(
    ("durations", "rules"),
    [
        ("1 s, 3 s", []),
        ("1 s, 2 s", []),
        ("0.5 s, 3 s", ["halved-tones"]),
        ("1 s, 1 s", ["halved-tones"]),
    ],
)
def test_tones_of_half_the_plans_length_warn_once(folder, durations, rules):
    pages = "{a: {plan: quickcall2, capcode: 635}, b: {plan: quickcall2, capcode: 112}}"
    desk = f"type: commandplus\ndurations: [{durations}]\npages: {pages}"
    assert folder.rules(site_of(desk=desk)) == rules

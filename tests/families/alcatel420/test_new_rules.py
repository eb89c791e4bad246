"""A rule that is added needs no list, and may read any setting."""

import pytest

from promsmith.diagnostics import Rule
from promsmith.families.alcatel420.rules import checks, in_use
from tests.samples import RADIO, changed, fleet

CALLS_ITSELF = Rule("calls-itself", "A line calls the radio's own number.", "warning")
FLEET = fleet(3, changed(RADIO, "11001", "32102"))


@pytest.fixture(params=[(checks, "check"), (in_use, "check_in_use")], ids=["stated", "decoded"])
def add_rule(request, monkeypatch):
    module, name = request.param
    check = getattr(module, name)
    monkeypatch.setattr(module, "CALLS_ITSELF", CALLS_ITSELF, raising=False)

    def add_rule(is_broken):
        def with_the_rule(radio, scope):
            check(radio, scope)
            if is_broken(radio):
                scope.report(CALLS_ITSELF, ("lines", 0), "line 0 calls itself", "change it")

        monkeypatch.setattr(module, name, with_the_rule)

    return add_rule


def breaking(folder, text):
    return [
        name
        for finding in folder.findings(text)
        if finding.rule == "calls-itself"
        for name in finding.devices
    ]


@pytest.mark.parametrize(
    "is_broken",
    [
        lambda radio: radio.lines[0].call == radio.id,
        lambda radio: isinstance(radio.id, str) and radio.id in "32102",
        lambda radio: getattr(radio, "id", None) == "32102",
    ],
)
def test_a_rule_reads_each_radios_own_number(folder, add_rule, is_broken):
    add_rule(is_broken)
    assert breaking(folder, FLEET) == ["van-2"]


def test_a_rule_can_be_allowed_once_it_is_declared(folder, add_rule):
    add_rule(lambda radio: True)
    allowing = fleet(2, RADIO + "allow: [calls-itself, unheard-line]")
    assert folder.rules(allowing) == []


def test_a_fleet_shares_a_rule_that_reads_no_own_value(folder, add_rule):
    checked = []
    add_rule(checked.append)
    assert (breaking(folder, FLEET), len(checked)) == ([], 1)

from promsmith.reasons import BOTH, Reason, about
from promsmith.site.checks.causes import cause_of

ON_LINE_1 = Reason("other-line", "it hears this only on line {}", 1)


def name(*reasons):
    return cause_of(reasons, reasons)


def test_a_name_follows_the_facts_and_not_the_wording():
    assert name(ON_LINE_1).startswith("other-line 1 (")
    assert name(ON_LINE_1) == name(Reason("other-line", "switch it to line {}", 1))
    assert name(ON_LINE_1) != name(Reason("other-line", ON_LINE_1.wording, 2))
    assert name(about("van", ON_LINE_1)) != name(about("car", ON_LINE_1))


def test_a_reason_that_an_earlier_release_did_not_know_ends_only_a_newer_entry():
    later = Reason("a-later-kind", "something else is unknown")
    for reasons in ([later, ON_LINE_1], [Reason("", BOTH, ON_LINE_1, later)]):
        assert name(*reasons).earlier_name == name(ON_LINE_1).earlier_name
        assert name(*reasons) != name(ON_LINE_1)

"""The order of work follows a call that gets another line or number."""

import pytest

from tests.review.diff.live_sites import (
    STAFF,
    base,
    diff_data,
    lost_in_diff,
    run_diff,
    steps_of,
    terminal,
    van,
)

VANS = ["van-1", "van-2"]


def dispatch_on(line, number):
    lines = {line: {"name": "DISPATCH", "call": number, "channel": 1}}
    lines[0] = {"name": "GATE", "call": "11002", "channel": 1}
    return {name: van(f"3210{name[-1]}", head="keypad", lines=lines) for name in VANS}


def test_a_call_that_moves_to_another_line_must_keep_working(folder):
    old = dispatch_on(1, "11001") | {"base": base()}
    moved = dispatch_on(4, "11005")
    found = diff_data(folder, old, moved | {"base": base(["11005"])})
    assert lost_in_diff(found)[0] == {(name, "line 4", "base/cu1") for name in VANS}
    found = diff_data(folder, old, moved | {"base": base(["11001", "11005"])})
    assert (steps_of(found), lost_in_diff(found)) == ([["base"], VANS], [set(), set()])
    assert "Order of work" not in run_diff(folder, old, old | dispatch_on(4, "11001"))


@pytest.mark.parametrize("name", ["Porter", ""])
def test_a_pager_that_gets_another_number_and_capcode_is_lost_meanwhile(folder, name):
    old = {"paging": terminal(STAFF | {3: (name, 120024, "S3")})}
    new = {"paging": terminal(STAFF | {7: (name, 130024, "S3")})}
    assert lost_in_diff(diff_data(folder, old, new))[0] == {("paging", "page 7", "paging/7")}

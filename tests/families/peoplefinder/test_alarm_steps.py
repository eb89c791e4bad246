"""The keypad enters letters, digits, a dash and a space (People Finder II manual, section 5.4)."""

import pytest

SITE = """
format: 2
devices:
  paging:
    type: people-finder
    pagers:
      1: {format: pocsag1200, function: alpha, capcode: 120808}
    alarms:
      3: {pager: 1, low: FRIDGE 4-B, high: "TEXT"}
"""


def report(folder, text):
    return " ".join(folder.build(SITE.replace("TEXT", text))["paging.prt"].decode().split())


@pytest.mark.parametrize("text", ["FRIDGE: OK", "OVER 8 C (WARD 4)", "Fridge"])
def test_the_steps_name_each_message_that_needs_the_keyboard(folder, text):
    expected = "external keyboard (PS/2), which you need for the high message of alarm 3."
    assert expected in report(folder, text)


def test_a_message_that_the_keypad_can_enter_needs_no_keyboard(folder):
    assert "keyboard" not in report(folder, "FRIDGE 4-B OK")

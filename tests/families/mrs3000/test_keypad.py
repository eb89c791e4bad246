"""What an operator keys in: the report's procedure, and the rows that `diff` gives."""

import re

import pytest

from tests.families.mrs3000.examples import EVERYTHING
from tests.families.mrs3000.support import base, lines_of, outputs, prose, table
from tests.families.mrs3000.test_defaults import DOCUMENTED
from tests.support import site_of

DESK = "control_units: {1: {model: cu200, address: 11001}}"
CALL = "calls: [{address: 11001, kind: normal, to: cu1}]"
SECRET = "telephone: {access_code: !env DOOR}"


def keyed_in(report, place):
    """The rows that someone gets who follows the tables."""
    rows = []
    for area, text in re.findall(rf"KEY IN AT {place}: AREA (\d).*\n-+\n((?:(?: .*)?\n)+)", report):
        for first, last, row, data in re.findall(
            r"^  (\d\d)(?: to (\d\d))? +(\d\d) +(.*)", text, re.MULTILINE
        ):
            for tab in range(int(first), int(last or first) + 1):
                rows += table(f"{area} {tab:02d}", data, int(row))
        rows += [
            " ".join(("4", *call)) for call in re.findall(r"^  (\w)  (\w{5})  (\w+)$", text, re.M)
        ]
    return rows


def test_the_procedure_gives_just_the_rows_that_are_not_the_factorys(folder):
    files = folder.build(site_of(base=EVERYTHING))
    report = files["base.prt"].decode()
    panel = [
        re.sub(r"^(2 82 ..) ..", r"\1 **", line)
        for line in lines_of(files["base.lp.rows"])
        if line not in DOCUMENTED or line.startswith("2 82")
    ]
    assert keyed_in(report, "ANY UNIT") == panel
    assert keyed_in(report, "UNIT 0") == lines_of(files["base.cu0.rows"])


def test_the_procedure_has_the_passwords_the_keys_and_the_warning(folder):
    report = prose(folder.build(base(DESK, CALL))["base.prt"])
    for area in "1234":
        assert f"AREA {area}, PASSWORD {area * 5}" in report
    assert (
        "Set-up is A, Lock is B, Repeater is C, Monitor is D, Control is E and Data is F" in report
    )
    assert "Areas 2, 3 and 4 take the whole system down" in report
    assert "Remove every call that is not below" in report


def test_a_default_is_keyed_in_where_the_dump_has_something_else(folder):
    folder.write("old.rows", "2 25 01 02")
    report = folder.build(base("base: old.rows\ntimers: {max_conv_time: 5 min}"))["base.prt"]
    assert "2 25 01 9E" in keyed_in(report.decode(), "ANY UNIT")


def test_under_keep_even_a_default_is_keyed_in_and_nothing_is_erased(folder):
    files = folder.build(base("unlisted: keep\ntimers: {max_conv_time: 5 min}", CALL))
    assert keyed_in(files["base.prt"].decode(), "ANY UNIT") == ["2 25 01 9E", "4 4 11001 1"]
    assert not re.search("Remove every|12345", prose(files["base.prt"]))


@pytest.mark.parametrize("unlisted", ["keep", "reset"])
def test_only_rows_and_s_records_depend_on_the_access_code(folder, monkeypatch, unlisted):
    def others(code):
        """The other files, without the programmer's sums."""
        monkeypatch.setenv("DOOR", code)
        files = folder.build(base(SECRET, f"unlisted: {unlisted}"))
        digits = " ".join(f"0{digit}" for digit in code)
        assert set(table("2 82", digits)) <= set(lines_of(files.pop("base.lp.rows")))
        del files["base.lp.s19"]
        assert f'"{code}"'.encode() not in files.pop("manifest.json")
        return {name: re.sub(rb"\b[0-9A-F]{6}\b", b"", data) for name, data in files.items()}

    assert others("86420") == others("12345") == others("97")


def test_raw_rows_of_the_access_code_are_not_shown(folder):
    report = folder.build(base("raw: {2 82 01: 08 06 04}"))["base.prt"]
    assert b"08 06 04" not in report
    assert b"(secret)" in report


def work(folder, *arguments):
    result = folder.run("diff", *arguments)
    assert result.code == 0, result.err
    return re.findall(r"^ +([1-4] [0-9A-Fs]\S* .*)$", result.out, re.MULTILINE), " ".join(
        result.out.split()
    )


def changed(folder, old, new):
    folder.write("old.yaml", base(*old))
    folder.write("new.yaml", base(*new))
    return work(folder, "old.yaml", "new.yaml")


def test_diff_gives_just_the_rows_to_key_in(folder):
    calls = "calls: [{address: 11002, kind: normal, to: cu1}]"
    rows, text = changed(
        folder,
        [DESK, CALL],
        [DESK.replace("11001", "11002"), calls, "timers: {max_tx_time: 1 min}"],
    )
    assert rows == ["2 26 01 3C", "3 03 05 02", "4 4 11002 1", "4 4 11001 remove"]
    assert "take the whole system down" in text


def test_diff_of_a_unit_alone_does_not_take_the_system_down(folder):
    rows, text = changed(folder, [DESK], [DESK.replace("}}", ", printer_new_line: yes}}")])
    assert rows == ["1 21 02 01  at cu1"]
    assert "system down" not in text


def test_diff_of_new_sizes_keys_every_call_in_again(folder):
    rows, _ = changed(folder, [DESK, CALL], [DESK, CALL, "call_table: {field_digits: 20}"])
    assert rows == ["4 size: Adr 5, Phone 20, which erases all calls", "4 4 11001 1"]


def test_diff_says_that_a_removed_telegram_stays_in_the_unit(folder):
    rows, text = changed(folder, ["transmit_telegrams: {rela: 1 2}"], [])
    assert rows == []
    assert "no longer sets area 3 TAB 14, so the unit keeps the old values" in text


@pytest.mark.parametrize("old", ["", "telephone: {access_code: !env GATE}"])
def test_diff_of_the_access_code_gives_all_its_rows_and_no_digit(folder, old):
    assert changed(folder, [old], [SECRET])[0] == table("2 82", "** " * 5)


def test_diff_against_a_dump(folder):
    old = outputs(folder, base(DESK, CALL, "raw_calls: [3 22222 1]\nraw: {2 24 01: 0x82}"))
    for name, data in old.items():
        folder.write(name, data)
    folder.write("site.yaml", base(DESK, CALL))
    for dump in ("lp.rows", "lp.s19"):
        rows, _ = work(folder, "site.yaml", "--device", "base", "--dump", dump)
        assert rows == ["2 24 01 14", "4 3 22222 remove"]


def test_a_site_does_not_differ_from_its_own_dumps(folder):
    for name, data in outputs(folder, site_of(base=EVERYTHING)).items():
        if name != "lp.s19":  # that has the unknown rows that share a byte with known ones
            folder.write(name, data)
            result = folder.run("diff", "site.yaml", "--device=base", "--dump", name, "--exit-code")
            assert result.code == 0, result.out

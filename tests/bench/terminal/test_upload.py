import sys
import termios

import pytest

from promsmith.cli import progress
from promsmith.cli.app import run
from tests.bench.sites import AUTODIAL, NEW, OLD, RADIO, UPLOAD, terminal
from tests.bench.terminal.cable import at_line
from tests.bench.terminal.simulated_terminal import (
    ESC,
    PAGE_CENTER,
    PASSWORD,
    XOFF,
    XON,
    SimulatedTerminal,
    keyed,
)

REQUEST = f"{ESC}SDB"
COMMAND = ("upload", "site.yaml", "paging")


@pytest.fixture
def upload(bench, monkeypatch):
    monkeypatch.setenv("PROMSMITH_PASSWORD", PASSWORD)
    bench.folder.write("site.yaml", terminal(AUTODIAL))

    def upload(unit, *options, cable=None):
        result = bench.run(cable or bench.connect(unit), *COMMAND, "--yes", *options)
        assert PASSWORD not in result.out + result.err
        return result

    return upload


@pytest.mark.parametrize("echoes", [False, True])
@pytest.mark.parametrize("prompt_end", ["", "\r", "\r\n"], ids=repr)
def test_backs_up_uploads_and_reads_back(upload, folder, echoes, prompt_end):
    unit = SimulatedTerminal(echoes=echoes, prompt_end=prompt_end)
    result = upload(unit)
    assert (result.code, unit.flash, unit.lines) == (0, NEW, [REQUEST, *UPLOAD, REQUEST])
    (backup,) = folder.path.glob("paging-backup-*.db1")
    assert backup.read_bytes().decode() == SimulatedTerminal().dump() and backup.name in result.out


def test_a_page_center(upload, folder):
    folder.write("site.yaml", terminal(model=PAGE_CENTER))
    unit = SimulatedTerminal(PAGE_CENTER)
    assert upload(unit).code == 0
    assert [line for key, line in unit.flash.items() if key[0] == "PAGER"] == [
        "PAGER,2,ALPHA,29111,POC512,N,Y,0,0,",
        "PAGER,3,NUMERIC,1924589,POC1200,N,Y,0,0,",
        "PAGER,900,NUMERIC,0,,Y,Y,0,0,",
    ]


def test_the_other_dialect_is_pointed_out(upload):
    unit = SimulatedTerminal(PAGE_CENTER)
    result = upload(unit)
    assert "check 'type'" in result.out and (result.code, unit.saves) == (1, 0)


def test_it_shows_the_changes_and_needs_yes(upload, bench):
    unit = SimulatedTerminal()
    result = bench.run(bench.connect(unit), *COMMAND)
    assert (result.code, unit.lines) == (1, [REQUEST]) and "[not-confirmed]" in result.err
    for shown in ("1600 -> 29111", "pagers.7 is removed", "NO LONGER reaches", "5550199"):
        assert shown in result.out
    assert "radio" not in result.out and "call_sign" not in result.out  # which stay


@pytest.mark.parametrize(("answer", "held"), [("yes\n", NEW), ("n\n", OLD)], ids=["yes", "no"])
def test_on_a_terminal_it_asks(upload, bench, typing, answer, held):
    unit = SimulatedTerminal()
    typing(answer)
    assert "[y/N]" in bench.run(bench.connect(unit), *COMMAND).err
    assert unit.flash == held


def test_a_progress_bar_on_a_terminal(upload, bench, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "_REDRAW", 0)
    with pytest.raises(SystemExit):
        run([*COMMAND, "--yes", "--port", bench.connect(SimulatedTerminal()).url])
    shown = capsys.readouterr().err
    assert "uploading [###" in shown and PASSWORD not in shown


def test_a_second_upload_sends_nothing_and_has_its_own_backup(upload, folder):
    unit = SimulatedTerminal()
    results = [upload(unit), upload(unit)]
    assert ([result.code for result in results], unit.saves) == ([0, 0], 1)
    assert len({backup.read_bytes() for backup in folder.path.glob("*.db1")}) == 2


def test_key_presses_are_sent_although_no_record_changes(upload, folder):
    folder.write("site.yaml", terminal(AUTODIAL, "key_presses: [[5]]"))
    unit = SimulatedTerminal(flash=NEW)
    assert upload(unit).code == 0 and "KEY,5," in unit.lines


@pytest.mark.parametrize("backup", ["site.yaml", "site.yaml/below.db1"])
def test_no_upload_without_a_backup_that_replaces_nothing(upload, folder, backup):
    unit = SimulatedTerminal()
    assert "[bad-file]" in upload(unit, "--backup", backup).err
    assert "DB1" not in unit.lines
    assert (folder.path / "site.yaml").read_text() == terminal(AUTODIAL)


@pytest.mark.parametrize(("erase", "groups"), [("none", {1, 2}), ("groups", {1})])
def test_what_is_not_erased_stays(upload, folder, erase, groups):
    folder.write("site.yaml", terminal(f"erase: {erase}"))
    unit = SimulatedTerminal()
    result = upload(unit)
    assert result.code == 0 and "pagers.7" not in result.out
    assert ("PAGER", 7) in unit.flash
    assert {number for name, number in unit.flash if name == "GROUP"} == groups


def test_only_what_an_upload_can_change_is_compared(upload, folder):
    radio = (
        "radio: {tx: 464.5 MHz, rx: 464.5 MHz, tx_reference: 6.25 kHz, rx_reference: 6.25 kHz, "
        "bandwidth: wide, invert_carrier_detect: no, invert_data: no, transceiver: uhf, "
        "cpu_wait_states: 2, power_word: 7}"
    )
    folder.write("site.yaml", terminal("call_sign: N1CALL", radio))
    unit = SimulatedTerminal()
    at_line(unit, "RADIO", lambda line, answer: answer(line.replace(",20,7,", ",20,9,")))
    result = upload(unit)
    assert result.code == 0 and "cannot set the call sign" in result.out
    assert unit.flash["RADIO", 0].startswith("RADIO,6250,464500000,")


@pytest.mark.parametrize("written", ["!env UNIT_PASSWORD", "aER>OK>b"])
def test_the_site_names_the_password(upload, folder, monkeypatch, written):
    monkeypatch.setenv("UNIT_PASSWORD", "aER>OK>b")  # whose echo must not pass for a prompt
    folder.write("site.yaml", terminal(AUTODIAL, f"password: {written}"))
    unit = SimulatedTerminal(password="aER>OK>b", echoes=True)
    assert (upload(unit).code, unit.flash) == (0, NEW)


def test_a_password_in_the_site_is_not_shown_with_its_line(upload, folder):
    pagers = "{2: {format: pocsag512, function: alpha, capcode: 80}}"
    device = f"{{type: people-finder, password: {PASSWORD}, pagers: {pagers}}}"
    folder.write("site.yaml", f"format: 1\ndevices:\n  paging: {device}\n")
    for refused in ("PASSWORD", "PAGER"):
        unit = SimulatedTerminal()
        at_line(unit, refused, lambda line, answer: answer("?"))
        assert f"ER> to {refused}" in upload(unit).err


def test_without_a_password_it_says_what_is_ignored(upload, monkeypatch):
    monkeypatch.delenv("PROMSMITH_PASSWORD")
    unit = SimulatedTerminal()
    result = upload(unit)
    assert all(text in result.err for text in ("[setup-ignored]", "AUTODIAL", "PROMSMITH_PASSWORD"))
    assert (result.code, unit.flash) == (0, NEW | keyed(["AUTODIAL,1,,"]))
    assert "5550199" not in result.out


def test_a_wrong_password_shows_in_the_read_back(upload):
    result = upload(SimulatedTerminal(password="1"))
    assert result.code == 1 and "[upload-differs]" in result.err
    assert "its old set-up" in result.err and "check the password" in result.err


def test_a_password_that_cannot_be_sent(upload, monkeypatch):
    monkeypatch.setenv("PROMSMITH_PASSWORD", f"{PASSWORD}\rDONE")
    unit = SimulatedTerminal()
    assert "[bad-value]" in upload(unit).err and not unit.lines


def test_dry_run_prints_the_lines(upload, folder):
    result = folder.run(*COMMAND, "--dry-run")
    assert result.out.split() == [line.replace(PASSWORD, "**") for line in UPLOAD]
    assert folder.run(*COMMAND).code == 2


def test_only_a_terminal_takes_an_upload(folder):
    folder.write("site.yaml", RADIO)
    assert "[wrong-device]" in folder.run("upload", "site.yaml", "van", "--dry-run").err


def test_a_refusal_names_the_record_and_its_source_line(upload):
    unit = SimulatedTerminal()
    at_line(unit, "PAGER,3", lambda line, answer: answer("?"))
    result = upload(unit)
    assert result.err.startswith("site.yaml:7:") and "name: Porter" in result.err
    assert f"{UPLOAD[5]} [record-refused]" in result.err
    assert (unit.flash, unit.draft) == (OLD, None)
    assert (upload(unit).code, unit.flash) == (0, NEW)


def test_a_digit_changed_on_the_way_shows_in_the_read_back(upload):
    unit = SimulatedTerminal()
    at_line(unit, "PAGER,2", lambda line, answer: answer(line.replace("29111", "29112")))
    result = upload(unit)
    assert result.code == 1
    assert all(text in result.err for text in ("29112", "neither the old", "paging-backup-"))


def test_nothing_is_sent_between_xoff_and_xon(upload, bench):
    unit, held_at = SimulatedTerminal(), []
    cable = bench.connect(unit)

    def hold(line, answer):
        held_at.append(cable.now)
        cable.say(answer(line) + XOFF)
        cable.say(XON, after=8)
        return ""

    at_line(unit, "PAGER,2", hold)
    assert (upload(unit, cable=cable).code, unit.flash) == (0, NEW)
    assert not [time for time in cable.arrivals if held_at[0] < time < held_at[0] + 8]


def test_with_software_flow_control_xoff_stops_a_line_midway(upload, bench):
    unit, sent = SimulatedTerminal(), []
    hear = unit.hear

    def hold_after_a_p(character):
        sent.append(character)
        return XOFF if character == "P" else hear(character)

    unit.hear = hold_after_a_p
    result = upload(unit, "--flow", "xon-xoff")
    assert "[held-off]" in result.err and "".join(sent).endswith("DB1\rPASSWORD")


def test_a_slow_line_with_a_full_group(upload, bench, folder):
    pagers = "".join(
        f"      {n}: {{format: pocsag512, function: alpha, capcode: {8 * n}}}\n"
        for n in range(100, 175)
    )
    site = terminal().replace("    groups:", f"{pagers}    groups:")
    folder.write("site.yaml", site.replace("[2, 3]", str(list(range(100, 175)))))
    unit = SimulatedTerminal(echoes=True)
    assert upload(unit, "--baud", "300", cable=bench.connect(unit, baud=300)).code == 0
    assert unit.flash["GROUP", 1].startswith("GROUP,1,900,75,,100,")


@pytest.mark.parametrize("at_once", [False, True])
def test_an_upload_that_changes_the_rate_of_its_own_port(upload, bench, folder, at_once):
    folder.write("site.yaml", terminal("serial: {1: {baud: 1200}}"))
    unit = SimulatedTerminal()
    cable, hear = bench.connect(unit), unit.hear

    def hear_at_its_rate(character):
        rate = termios.B1200 if unit.saves and at_once else termios.B9600
        return hear(character) if termios.tcgetattr(cable.master)[4] == rate else "\xf8"

    unit.hear = hear_at_its_rate
    assert upload(unit, cable=cable).code == 0
    assert unit.flash["SERIAL", 0] == "SERIAL,0,0,0,2,0,2,30,60,90,0,"


def test_a_port_that_became_comp1_gets_no_request_that_would_page(upload, folder):
    zero = "      0: {format: pocsag512, function: alpha, capcode: 80}\n    groups:"
    site = terminal("serial: {1: {protocol: comp1}}").replace("    groups:", zero)
    folder.write("site.yaml", site)
    unit = SimulatedTerminal()
    assert "[not-read-back]" in upload(unit).err and unit.lines[-1] == "DONE"
    assert upload(SimulatedTerminal(), "--panel-port", "2").code == 0

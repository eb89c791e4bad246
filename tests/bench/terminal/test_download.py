import itertools
import random
import socket
import threading

import pytest

from tests.bench.sites import OLD
from tests.bench.terminal.cable import at_line, go_dead
from tests.bench.terminal.simulated_terminal import (
    ESC,
    PAGE_CENTER,
    PEOPLE_FINDER,
    XOFF,
    SimulatedTerminal,
    keyed,
)

DOWNLOAD = ("download", "--out", "unit.db1")
REQUEST = f"{ESC}SDB"


def saved(bench):
    return (bench.folder.path / "unit.db1").read_bytes().decode()


def assert_fails(bench, cable, rule, *options):
    result = bench.run(cable, *DOWNLOAD, *options)
    assert result.code == 1 and f"[{rule}]" in result.err
    assert "is unchanged" in result.err and not list(bench.folder.path.iterdir())
    return result


@pytest.mark.parametrize("model", [PEOPLE_FINDER, PAGE_CENTER], ids=lambda model: model.type)
@pytest.mark.parametrize("traits", [{}, {"echoes": True, "line_end": "\r\n"}], ids=str)
def test_the_dump_is_saved(bench, model, traits):
    unit = SimulatedTerminal(model, **traits)
    assert bench.run(bench.connect(unit), *DOWNLOAD).code == 0
    assert saved(bench).split("\r") == ["DB1", *model.database.split(), "DONE", ""]
    assert unit.lines == [REQUEST]


def test_a_long_dump_at_300_baud(bench):
    unit = SimulatedTerminal()
    members = ", ".join(map(str, range(100, 175)))
    unit.flash |= keyed([f"GROUP,3,701,75, , {members}"])
    cable = bench.connect(unit, baud=300)
    assert bench.run(cable, *DOWNLOAD, "--baud", "300").code == 0
    assert saved(bench) == unit.dump() and cable.now > 15


def test_a_dump_that_stops_at_any_line_leaves_no_file(bench):
    whole = SimulatedTerminal().dump()
    for end in (at + 1 for at, character in enumerate(whole[:-1]) if character == "\r"):
        unit = SimulatedTerminal()
        unit.dump = lambda end=end: whole[:end]
        assert_fails(bench, bench.connect(unit), "no-answer")


def test_a_failure_keeps_an_earlier_file(bench):
    bench.folder.write("unit.db1", "earlier")
    unit = SimulatedTerminal()
    go_dead(unit)
    result = bench.run(bench.connect(unit), *DOWNLOAD)
    assert "9600 7E1" in result.err and saved(bench) == "earlier"


@pytest.mark.parametrize("baud", [300, 9600])
@pytest.mark.parametrize("start", ["", XOFF, "DB1\r"], ids=repr)
def test_endless_garbage(bench, baud, start):
    unit, noise = SimulatedTerminal(), random.Random(1)
    unit.dump = lambda: start
    cable = bench.connect(unit, baud)
    cable.babble = lambda: noise.randbytes(20).decode("latin-1") if unit.lines else ""
    assert "rate" in assert_fails(bench, cable, "garbled", "--baud", baud).err


@pytest.mark.parametrize("step", [0, 1])
def test_endless_records(bench, step):
    unit, capcodes = SimulatedTerminal(), itertools.count(8, step)
    unit.dump = lambda: "DB1\r"
    cable = bench.connect(unit)
    record = "PAGER,1,TONE,{},POC512,N,Y,0,0,0,\r"
    cable.babble = lambda: "".join(
        record.format(next(capcodes)) for _ in range(20 * bool(unit.lines))
    )
    assert_fails(bench, cable, "endless-dump")


def test_a_pulled_cable(bench):
    unit = SimulatedTerminal()
    cable = bench.connect(unit)
    at_line(unit, REQUEST, lambda *_: cable.pull() or "")
    assert_fails(bench, cable, "line-lost")


def test_a_damaged_record_is_not_saved(bench):
    unit = SimulatedTerminal()
    at_line(unit, REQUEST, lambda line, answer: answer(line).replace("1600", "16p0"))
    assert_fails(bench, bench.connect(unit), "garbled")


def test_a_record_of_other_firmware_is_saved_with_a_remark(bench):
    unit = SimulatedTerminal()
    unit.dump = lambda: "DB1\rRELAY,1,\rDONE\r"
    result = bench.run(bench.connect(unit), *DOWNLOAD)
    assert saved(bench) == unit.dump() and "cannot read them" in result.out


def test_a_comp_port_is_asked_only_once(bench):
    unit = SimulatedTerminal(protocol="comp1")
    assert "set to TAP" in assert_fails(bench, bench.connect(unit), "no-answer").err
    assert unit.lines == [REQUEST]


def test_an_upload_that_was_cut_off_is_closed_unsaved(bench):
    unit = SimulatedTerminal()
    for character in "DB1\rERASEDATABASE\r":
        unit.hear(character)
    assert bench.run(bench.connect(unit), *DOWNLOAD).code == 0
    assert (unit.flash, unit.draft, saved(bench)) == (OLD, None, SimulatedTerminal().dump())


@pytest.mark.parametrize("url", ["./no-such-port", "nonsense://x", "."])
def test_a_port_that_does_not_open(folder, url):
    result = folder.run(*DOWNLOAD, "--port", url)
    assert result.code == 1 and "[bad-port]" in result.err


def test_the_port_options_reach_pyserial(bench, monkeypatch):
    import serial

    opened, real = [], serial.serial_for_url
    monkeypatch.setattr(
        serial,
        "serial_for_url",
        lambda url, **options: opened.append(options) or real(url, **options),
    )
    options = "--baud 1200 --data-bits 8 --parity odd --stop-bits 2 --flow rts-cts"
    for given in ("", options):
        bench.run(bench.connect(SimulatedTerminal()), *DOWNLOAD, *given.split())
    names = ("baudrate", "bytesize", "parity", "stopbits", "rtscts")
    assert [[options[name] for name in names] for options in opened] == [
        [9600, 7, "E", 1, False],
        [1200, 8, "O", 2, True],
    ]


def test_a_network_port_that_closes_after_the_dump(bench):
    def serve():
        with server.accept()[0] as peer:
            peer.recv(5, socket.MSG_WAITALL)
            peer.sendall(SimulatedTerminal().dump().encode())

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        assert bench.folder.run(*DOWNLOAD, "--port", url).code == 0
    assert saved(bench) == SimulatedTerminal().dump()


def test_a_unit_that_refuses_the_request_leaves_no_file(bench):
    unit = SimulatedTerminal()
    unit.dump = lambda: "ER>"
    assert_fails(bench, bench.connect(unit), "record-refused")
    assert unit.lines.count(REQUEST) == 2

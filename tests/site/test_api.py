import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

import promsmith
from promsmith.families.registry import family_of
from tests.samples import ONE_RADIO, WHOLE, changed
from tests.source.tables import rosters


def test_build_does_what_the_command_does(folder):
    by_command = folder.build(WHOLE)
    result = promsmith.build(folder.path, "by-api")
    assert result.devices == ("van", "base", "paging")
    assert {path.name: path.read_bytes() for path in result.files} == by_command


def test_check_writes_nothing_and_strict_fails_on_a_warning(folder):
    site = folder.write("site.yaml", changed(WHOLE, "0029111", "7"))
    warnings = [
        finding for finding in promsmith.check(site).diagnostics if finding.severity == "warning"
    ]
    assert [warning.rule for warning in warnings] == ["low-capcode"]
    assert list(folder.path.iterdir()) == [site]
    with pytest.raises(promsmith.SiteError, match="low-capcode"):
        promsmith.check(site, strict=True)


def test_an_error_carries_its_place(folder):
    folder.write("site.yaml", changed(ONE_RADIO, "456.0125", "456.013"))
    with pytest.raises(promsmith.SiteError) as raised:
        promsmith.build("site.yaml", "out")
    (error,) = raised.value.diagnostics
    assert isinstance(error, promsmith.Diagnostic)
    assert (error.file, error.line, error.column, error.rule) == ("site.yaml", 10, 15, "off-raster")


@pytest.mark.parametrize(
    ("address", "data", "message"),
    [
        (0x563, b"\x02", "lines.0.call is 11001, but the compiled bytes say 11002"),
        (0x470, b"\x24", "id is 32101, but the compiled bytes say 42101"),
        (
            0x008,
            b"\x57\x14\x48\x02",
            "channels.2 is not in the site, but the compiled bytes say "
            "{tx: 456.0125 MHz, rx: 466.0125 MHz}",
        ),
    ],
)
def test_a_build_fails_if_its_bytes_do_not_decode_to_the_site(
    folder, monkeypatch, address, data, message
):
    family = family_of("alcatel420")
    compile_well = family.compile

    def compile_with_a_wrong_byte(source, scope):
        wanted, image = compile_well(source, scope)
        image.data[address : address + len(data)] = data
        return wanted, image

    monkeypatch.setattr(family, "compile", compile_with_a_wrong_byte)
    finding = folder.only_finding(ONE_RADIO)
    assert finding.rule == "round-trip"
    assert finding.message.startswith(message)


def test_a_build_adds_no_audit_hook(folder):
    folder.write("site.yaml", WHOLE)
    script = """
import sys, promsmith
events = []
sys.addaudithook(lambda event, _: events.append(event))
promsmith.build("site.yaml", "out")
print("open" in events, "sys.addaudithook" in events)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True False\n"


def test_threads_that_read_workbooks_leave_the_warnings_as_they_were(folder):
    folder.write("pagers.xlsx", rosters.workbook(Pagers=[rosters.HEADER, *rosters.ROWS]))
    site = folder.write("site.yaml", rosters.terminal("pagers.xlsx"))
    promsmith.check(site)
    before, interval = list(warnings.filters), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(promsmith.check, [site] * 24))
    finally:
        sys.setswitchinterval(interval)
    assert {result.devices for result in results} == {("paging",)}
    assert warnings.filters == before

import pytest

from tests.samples import WHOLE, fleet


def explain(folder, text, *arguments):
    folder.write("site.yaml", text)
    result = folder.run("explain", "site.yaml", *arguments)
    assert result.code == 0, result.err
    return result.out


def test_an_address_gives_each_setting_with_its_bits(folder):
    said = explain(folder, WHOLE, "van", "0x464")
    assert [line.strip() for line in said.splitlines() if "464H  42" in line] == [
        "464H  42  0100 ....",
        "464H  42  .... 001.",
        "464H  42  .... ...0",
    ]
    assert "head: keypad\n  The control head" in said


def test_a_key_leads_through_its_template_to_its_line(folder):
    said = explain(folder, fleet(2), "van-2", "channels.1.tx")
    assert "004H  57  0101 0111\n  005H  14  0001 0100" in said
    assert "set at site.yaml:9, in the template 'mobile'" in said
    assert explain(folder, fleet(2), "van-2", "id").endswith("set at site.yaml:14\n")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("base 2 25 1", "timers.max_conv_time: 5 min"),
        ("base 2 25 1", "2 25 01  9E  1001 1110\n  not set in the site"),
        ("base max_conv_time", "2 25 01  9E"),
        ("base 1 01 05", "control_units.1.short_numbers.1.address: 32101"),
        ("base 3 17 01", "3 17 01 is not written"),
        ("base 4 4 11002", "set at site.yaml:26"),
        ("base calls.1", "4 4 11002"),
        ("paging pagers.02.capcode", "PAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,"),
        ("paging PAGER 3", "pagers.3.capcode: 1924589"),
        ("van 467H", "or is inferred if the .prt says so\n  467H  00  ..00 000."),
        ("van 0x8AA", "not written"),
        ("van alarm.line", "not set"),
        ("van rx_offset", "not stored in the device"),
    ],
)
def test_keys_rows_and_records(folder, arguments, said):
    assert said in explain(folder, WHOLE, *arguments.split())


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("vann id", "did you mean 'van'?"),
        ("van options.key_bep", "did you mean 'options.key_beep'?"),
        ("van 0x1000", "past the end of the PROM"),
        ("base 2 96 1", "no TAB 96"),
    ],
)
def test_what_does_not_exist(folder, arguments, said):
    folder.write("site.yaml", WHOLE)
    result = folder.run("explain", "site.yaml", *arguments.split())
    assert (result.code, said in result.err) == (1, True)

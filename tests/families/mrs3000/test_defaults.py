"""Every default that the programmer's reference documents."""

from tests.families.mrs3000.support import built, table, tables

ONE_ROW_TABS = """
    02=00 03=02 04=03 06=06 24=14 25=9E 26=78 27=1E 28=FF 29=9E 30=05 31=50 32=32 33=05 34=05 35=28
    36=64 37=64 38=3C 39=28 40=C1 41=0A 42=50 43=94 44=A8 45=E4 46=08 47=20 48=08 49=28 50=01 51=1C
    52=94 53=9E 54=C6 55=94 56=50 57=02 58=64 59=02 60=64 61=94 62=94 63=03 64=03 65=02 66=04 67=32
    68=19 69=4B 70=1E 71=64 72=07 73=08 74=0E 75=0F 78=9E 79=9E 80=9E 81=32
"""
DOCUMENTED = [
    *(f"2 {pair.replace('=', ' 01 ')}" for pair in ONE_ROW_TABS.split()),
    *table("2 05", "00 " * 99),
    *table("2 76", "0F " * 12),
    *table("2 77", "0F " * 12),
    *table("2 83", "0F " * 8),
    *tables("""
        2 82: 01 02 03 04 05
        2 84: 0E 0E 0E 0E 0E 0E 0E 07; 2 85: 01 02 01 02 03 04 05 00
        2 86: 0E 0E 01 02 03 04 05 02; 2 87: 0E 0E 01 02 0E 0E 0E 05
        2 88: 0E 0E 0E 0E 0E 04 05 05; 2 89: 01 02 01 02 0E 0E 05 02
        2 90: 01 02 0E 0E 0E 0E 0E 05; 2 91: 0F 0F 0E 0E 0E 0E 0E 05
        2 92: 01 0E 01 02 0E 04 05 02; 2 93: 0E 02 01 02 03 04 05 01
        2 94: 01 02 03 04 05 06 07 08 09 0A
        3 28: 01; 3 45: 0B; 3 46: 10; 3 79: 04
        3 29: 00 00 00; 3 30: 00 00 00; 3 31: 00 01 8F; 3 32: 00 00 00
        3 33: 00 08 0C; 3 34: 00 0F 19; 3 35: 00 14 1E; 3 36: 00 14 37
        3 37: 00 41 4B; 3 38: 00 46 50; 3 39: 00 5A 8F; 3 40: 00 00 00
        3 41: 01 04 FF; 3 42: 00 04 0C; 3 43: 01 01 FF; 3 44: 00 A3 AD
    """),
]
SWITCHED_OFF = [*tables("2 01: 00 00"), *(f"2 {tab:02d} 01 00" for tab in range(9, 24))]


def test_a_bare_base_has_the_defaults_and_nothing_else(folder):
    assert built(folder) == sorted([*DOCUMENTED, *SWITCHED_OFF, "3 01 01 04"])


def test_a_bare_unit_has_its_id_no_flags_and_no_short_numbers(folder):
    short_numbers = [f"1 {tab:02d} 01 0F" for tab in range(1, 10)]
    expected = [*short_numbers, *table("1 21", "00 " * 7), "1 22 01 03"]
    assert built(folder, "control_units: {3: {model: cu200}}", chip="cu3") == expected


def test_keep_writes_only_what_is_named(folder):
    settings = """
        unlisted: keep
        channels: {2: {duplex: yes}}
        timers: {max_conv_time: 5 min}
        control_units: {1: {model: cu200, short_numbers: {3: off}}}
    """
    assert built(folder, settings) == ["2 10 03 01", "2 25 01 9E"]
    assert built(folder, settings, chip="cu1") == ["1 03 01 0F"]

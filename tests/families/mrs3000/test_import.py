"""Import builds back to the same rows, no more and no fewer."""

import random

import pytest

from promsmith.diagnostics import SiteError
from promsmith.families.mrs3000.settings.rows import rows_in
from promsmith.site.importer import import_dumps
from promsmith.source.files import File
from tests.families.mrs3000.examples import EVERYTHING
from tests.families.mrs3000.support import base, lines_of, outputs, table, tables
from tests.support import site_of

EVERY_ROW = [
    f"{area} {tab:02d} {row:02d}"
    for area, last in ((1, 30), (2, 95), (3, 79))
    for tab in range(1, last + 1)
    for row in range(1, rows_in(area, tab) + 1)
]
TELLING = [*range(16), 0x20, 0x40, 0x51, 0x70, 0x80, 0x8B, 0xA1, 0xB1, 0xC1, 0xFF]


def site_from(**files):
    dumps = [File(name.replace("_", "."), text.encode()) for name, text in files.items()]
    return import_dumps(dumps, "mrs3000", "base", {}).files["site.yaml"].decode()


def all_lines(files):
    return sorted(
        line for name in files if name.endswith(".rows") for line in lines_of(files[name])
    )


def builds_back(folder, lines):
    """Returns the site."""
    site = site_from(cu1_rows="\n".join(lines))
    assert all_lines(outputs(folder, site)) == sorted(lines), site
    return site


def test_a_whole_dump_gives_a_short_site(folder):
    written = """
        tone_system: ccir
        channels:
          1: {tone_scanned: yes, rx_pattern: 0xFE}
        routes:
          17: {channel: 1, repeater_start: 7}
        timers: {dial_tone_min_time: 1.1 s (0x8B)}
        control_units:
          1: {model: cu200, address: 11001, default_route: 17}
        calls:
          - {address: 11001, kind: normal, to: [cu1]}
    """
    files = outputs(folder, base(written))
    for suffix in (".rows", ".s19"):
        dumps = {name: data.decode() for name, data in files.items() if name.endswith(suffix)}
        site = site_from(**dumps)
        said = [line for line in site.splitlines() if line and not line.lstrip().startswith("#")]
        assert said == ["format: 2", *base(written).splitlines()[1:]]
        assert outputs(folder, site) == files


def test_rows_as_typed_by_hand(folder):
    typed = (
        "\ufeff# read off on Monday\r\n"
        "Area Table Row Data\r\n"
        "2 5 17 7a   # the hill\r\n"
        "2,25,1,9Eh\r\n"
        "\t2; 26; 01; 0x3C\r\n"
        "2 25 01 9E\r\n"
        "\r\n"
        "AREA 3\r\n"
        "TAB:01 ROW:01 DAT:04\r\n"
        "area 2 tab 55 row 1 data 8b\r\n"
        "4 0 987ee 0a90510 # the doctor\r\n"
        "Area 4:\r\n"
        "F:4 A:11001 13\r\n"
    )
    site = site_from(typed_txt=typed)
    assert all_lines(outputs(folder, site)) == [
        *tables("2 05 17: 7A; 2 25: 9E; 2 26: 3C; 2 55: 8B; 3 01: 04"),
        "4 0 987EE 0A90510",
        "4 4 11001 13",
    ]
    for said in ("unlisted: keep", "max_conv_time: 5 min", "1.1 s (0x8B)", "dial: 0 wait 90510"):
        assert said in site


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2 05 17", "not a row"),
        ("2 05 17 7A 01", "not a row"),
        ("2 05 17 100", "not a row"),
        ("2 05 0A 01", "not a row"),
        ("2 05 17 DATA0", "not a row"),
        ("2 96 01 00", "no TAB 96"),
        ("2 25 02 00", "no ROW 2"),
        ("5 01 01 00", "area 5"),
        ("2 24 01 15", "different data"),
        ("TAB:01 ROW:01 DAT:04", "has no area"),
        ("4 4 11001 2", "a different field"),
        ("4 4 1002 2", "not as long"),
        ("4 4 11002", "not a call"),
        ("4 0 11002 12#34", "part of the number"),
        ("Size: Adr 4,Phone 16", "do not fit"),
    ],
)
def test_a_faulty_line_is_refused_at_its_line_number(line, message):
    with pytest.raises(SiteError) as refusal:
        site_from(lp_rows=f"2 24 01 14\n4 4 11001 1\n{line}\nnonsense\n")
    (fault,) = refusal.value.diagnostics
    assert (fault.file, fault.line) == ("lp.rows", 3)
    assert message in fault.message
    assert fault.help.endswith("also a fault in line 4")


def test_a_unit_is_identified_by_its_id_or_else_by_its_file(folder):
    site = site_from(desk_rows="1 22 01 05", base_cu3_rows="1 29 01 04")
    assert set(outputs(folder, site)) >= {"cu3.rows", "cu5.rows"}
    with pytest.raises(SiteError, match="which control unit"):
        site_from(desk_rows="1 29 01 04")


def test_areas_may_come_in_files_of_their_own_but_rows_only_once(folder):
    site = site_from(a_rows="2 24 01 14", b_rows="Size: Adr 3,Phone 8\n4 4 123 1")
    assert "call_table: {address_digits: 3, field_digits: 8}" in site
    with pytest.raises(SiteError, match="same rows"):
        site_from(a_rows="2 24 01 14", b_rows="2 24 01 14")


def test_a_dump_without_area_4_does_not_remove_the_calls(folder):
    assert "unlisted: keep" in builds_back(folder, lines_of(outputs(folder, base())["lp.rows"]))


def test_broken_rules_are_allowed_and_undocumented_values_kept(folder):
    site = builds_back(folder, ["2 05 01 01", "2 06 01 09", "2 09 01 00", "4 3 12345 1"])
    assert "{rule: dead-route, finding: routes.1.channel," in site
    assert "{rule: undocumented-value," in site
    assert "2 06 01: 0x09" in site


@pytest.mark.parametrize(
    "rows",
    [
        "3 09: 05 4C 41 52 4D 01",  # a digit by its value rather than in ASCII
        "2 83 08: 02",  # any code but 0 is a normal call
        "3 50 09: 00 00 FF",  # an empty telegram
        "3 50 09: 01 04 01 00 00 FF",  # other don't-care rows than the manual's
    ],
)
def test_a_documented_value_in_an_unusual_code_is_kept_without_a_warning(folder, rows):
    assert "undocumented-value" not in builds_back(folder, tables(rows))


def arbitrary_lines(chance, whole):
    """Part or all of a valid base, or of every row there is, with some values changed."""

    def value():
        return f"{chance.choice(TELLING) if chance.random() < 0.8 else chance.randrange(256):02X}"

    def digits(count):
        return "".join(chance.choices(chance.choice(["0123", "0189E", "0123456789ABCDE"]), k=count))

    rows = {line[:7]: line[8:] for line in whole if line[0] != "4"}
    added, dropped, changed = (chance.choice([0, 0, 0.01, 0.1, 0.6, 1]) for _ in range(3))
    rows = {row: value() for row in EVERY_ROW if chance.random() < added} | rows
    rows = {row: data for row, data in rows.items() if chance.random() >= dropped * 0.98}
    rows |= {row: value() for row in rows if chance.random() < changed}
    length = chance.choice([5, 5, 1, 9])
    calls = {
        f"4 {chance.choice('0123458ABCE')} {digits(length)}": digits(chance.choice([1, 2, 8, 29]))
        for _ in range(chance.randrange(6))
    }
    return [f"{place} {data}" for place, data in (rows | calls).items()] or table("2 24", value())


@pytest.mark.parametrize("seed", range(12))
def test_arbitrary_rows_build_back(folder, seed):
    whole = all_lines(outputs(folder, site_of(base=EVERYTHING)))
    assert "mrs3000" in builds_back(folder, arbitrary_lines(random.Random(seed), whole))


def test_damaged_text_is_read_or_refused_and_never_crashes():
    chance, refused = random.Random(1), 0
    for _ in range(60):
        text = list("AREA 2\nTAB:25 ROW:01 DAT:9E\n# Size: Adr 5, Phone 16\n4 0 987EE 0A9\n")
        text[chance.randrange(len(text))] = chance.choice(["", *"04 #:\n\0\xb2\u0663\ufb00"])
        try:
            site_from(lp_rows="".join(text))
        except SiteError as error:
            refused += 1
            assert [finding.file for finding in error.diagnostics] == ["lp.rows"]
    assert 0 < refused < 60

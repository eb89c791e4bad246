"""Similar changes are one item, and the Markdown chapters share the space."""

from tests.review.diffs import PLAIN, diff
from tests.samples import changed
from tests.support import site_of


def terminal(rate="pocsag512", first=8, count=700, more=""):
    pagers = (
        f"  {n}: {{name: {'é' * 60}, format: {rate}, function: tone, capcode: {first + n}}}\n"
        for n in range(count)
    )
    return site_of(paging=f"type: page-center\n{more}pagers:\n" + "".join(pagers))


def test_one_change_to_many_pagers_is_one_item(folder):
    assert diff(folder, terminal(count=20), terminal("pocsag1200", count=20)).endswith(
        "Settings\n  paging: format of pagers 0 to 19: pocsag512 -> pocsag1200\n"
    )


def test_many_lost_pages_are_one_item(folder):
    said = diff(folder, terminal(count=20), terminal(count=1))
    assert said.startswith(
        "Reach\n  paging: the page of each of paging/1 to 19 (19 in all) NO LONGER reaches its "
        "pager; the call is removed\n\n"
    )


def test_each_chapter_keeps_its_share(folder):
    new = terminal(first=1000, more="comment: The cause\n")
    said = diff(folder, terminal(), new, "--format", "markdown", "--bytes")
    assert 50_000 < len(said.encode()) < 65_536
    chapters = [chapter for chapter in said.split("### ")[1:] if not chapter.startswith("Order")]
    assert [
        ("more do not fit here" in chapter, len(chapter.encode()) > 15_000) for chapter in chapters
    ] == [(True, True)] * 3
    assert "comment: not set -> The cause" in said


def test_many_sites_fit_a_comment(folder):
    for number in range(35):
        folder.write(f"old/{number}/site.yaml", terminal(count=12))
        folder.write(f"new/{number}/site.yaml", terminal(count=12, first=1000))
    said = folder.run("diff", "old", "new", "--format", "markdown").out
    assert len(said.encode()) < 65_536
    assert (said.count("pagers.0.capcode"), "5 more sites changed" in said) == (30, True)


def test_the_sheet_has_each_devices_own_procedure(folder):
    new = changed(PLAIN, "tone_system: ccir", "timers: {max_conv_time: 2 min}")
    diff(folder, PLAIN, changed(new, "0029111", "29119"), "--sheet", "work.prt")
    sheet = (folder.path / "work.prt").read_text()
    assert "paging/2 (Ward 2): reprogram or exchange: capcode 29111 -> 29119" in sheet
    assert "78" in sheet.partition("base: MRS3000")[2]
    assert max(map(len, sheet.splitlines())) <= 80
    keys = sheet.partition("base: MRS3000")[2].partition("paging: People")[0].rstrip("= \n")
    folder.write("base.lp.rows", folder.build(PLAIN)["base.lp.rows"])
    against_dump = ("diff", "new.yaml", "--device", "base", "--dump", "base.lp.rows")
    assert folder.run(*against_dump, "--sheet", "work.prt").code == 0
    assert keys in (folder.path / "work.prt").read_text()
    diff(folder, PLAIN, PLAIN, "--sheet", "work.prt")
    assert "Nothing has to be reprogrammed" in (folder.path / "work.prt").read_text()

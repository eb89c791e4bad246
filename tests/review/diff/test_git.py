"""`diff` against a git revision, of one site and of a folder of sites."""

import json
import shutil

import pytest

from tests.samples import ONE_RADIO, changed
from tests.support import git


@pytest.fixture
def repository(folder):
    folder.write(
        "common/paging.yaml", "devices: {paging: {type: page-center, pagers: pagers.csv}}\n"
    )
    folder.write("common/pagers.csv", "number,format,function,capcode\n1,pocsag512,tone,100\n")
    folder.write("sites/a/site.yaml", "format: 1\ninclude: ../../common/paging.yaml\n")
    git("init")
    git("add", ".")
    git("commit", "-m", "Start")
    return folder


@pytest.mark.parametrize("site", ["sites/a", "sites/a/site.yaml", "sites", ".", "common/../sites"])
def test_a_revision_is_read_with_its_own_includes_and_tables(repository, site):
    repository.write("common/pagers.csv", "number,format,function,capcode\n1,pocsag512,tone,200\n")
    before = git("status", "--porcelain")
    assert "pagers.1.capcode: 100 -> 200" in repository.run("diff", site, "--base", "HEAD").out
    assert git("status", "--porcelain") == before


@pytest.mark.parametrize("revision", ["nowhere", "--output=x", ""])
def test_an_unknown_revision(repository, revision):
    result = repository.run("diff", "sites/a", f"--base={revision}", "--format", "markdown")
    assert (result.code, "git cannot find the revision" in result.err) == (1, True)
    assert result.out.startswith("### Not compared: 1 error")
    assert "git cannot find the revision" in result.out


def test_a_link_at_a_revision_cannot_lead_out(repository, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "private.csv"
    outside.write_text("PRIVATE\n")
    (repository.path / "common/pagers.csv").unlink()
    (repository.path / "common/pagers.csv").symlink_to(outside)
    git("commit", "-am", "Link")
    assert "[outside-repo]" in repository.run("diff", "sites/a", "--base", "HEAD").err


@pytest.fixture
def linked(repository):
    """`sites/x` and `all` are links into `other`, which has two sites."""
    for name, capcode in (("x", 800), ("y", 808)):
        pagers = f"{{1: {{format: pocsag512, function: tone, capcode: {capcode}}}}}"
        site = f"format: 1\ndevices: {{unit: {{type: page-center, pagers: {pagers}}}}}\n"
        repository.write(f"other/{name}/site.yaml", site)
    links = {"sites/x": "../other/x", "all": "other", "sites/lost": "nowhere"}
    for link, target in links.items():
        (repository.path / link).symlink_to(target)
    git("add", ".")
    git("commit", "-m", "Link")
    return repository


@pytest.mark.parametrize(
    ("path", "gone"), [("sites", "sites/x"), ("sites/x", "sites/x"), ("all", "other/y")]
)
def test_a_linked_site_is_deleted(linked, path, gone):
    assert "No changes." in linked.run("diff", path, "--base", "HEAD").out
    git("rm", "-r", gone)
    result = linked.run("diff", path, "--base", "HEAD", "--exit-code")
    assert result.code == 1 and "the site is deleted" in result.out


@pytest.mark.parametrize("path", ["sites", "sites/x", "sites/x/site.yaml"])
def test_a_link_that_leads_to_another_site(linked, path):
    (linked.path / "sites/x").unlink()
    (linked.path / "sites/x").symlink_to("../other/y")
    assert "capcode: 800 -> 808" in linked.run("diff", path, "--base", "HEAD").out


def recode(folder):
    folder.write("common/pagers.csv", "number,format,function,capcode\n1,pocsag512,tone,200\n")


@pytest.mark.parametrize(
    ("site", "said"),
    [("sites/b", "moved from sites/a"), ("sites/a", "moved to sites/b"), ("sites", "moved from a")],
)
def test_a_moved_site_is_compared_with_its_old_version(repository, site, said):
    (repository.path / "sites/a").rename(repository.path / "sites/b")
    recode(repository)
    shown = repository.run("diff", site, "--base", "HEAD").out
    assert f"the site is {said}\n  paging: pagers.1.capcode: 100 -> 200\n" in shown
    assert "Reach" not in shown


def test_a_site_that_is_one_file_is_followed_too(repository):
    repository.write("ward.yaml", ONE_RADIO)
    git("add", ".")
    git("commit", "-m", "Ward")
    git("mv", "ward.yaml", "east.yaml")
    assert "moved from ward.yaml" in repository.run("diff", "east.yaml", "--base", "HEAD").out


def test_unrelated_sites_are_one_site_deleted_and_one_added(repository):
    shutil.rmtree("sites/a")
    repository.write("sites/north/Zürich 東/site.yaml", ONE_RADIO)
    found = json.loads(repository.run("diff", "sites", "--base", "HEAD", "--format", "json").out)
    assert [(site["site"], site["settings"][0]["text"]) for site in found["sites"]] == [
        ("a", "the site is deleted"),
        ("north/Zürich 東", "the site is new"),
    ]
    assert "paging: removed" in repository.run("diff", "sites/a", "--base", "HEAD").out


def test_the_last_site_can_be_deleted_with_its_folder(repository):
    shutil.rmtree("sites")
    result = repository.run("diff", "sites", "--base", "HEAD", "--exit-code")
    assert (result.code, "the site is deleted" in result.out) == (1, True)


def test_a_site_that_never_existed_is_an_error(repository):
    result = repository.run("diff", "sites/typo", "--base", "HEAD")
    assert (result.code, result.out, "cannot read" in result.err) == (1, "", True)


def test_a_broken_site_does_not_hide_the_others(repository):
    repository.write("sites/b/site.yaml", changed(ONE_RADIO, "12.5 kHz", "12.5"))
    result = repository.run("diff", "sites", "--base", "HEAD", "--format", "json")
    assert (result.code, json.loads(result.out)["changed"]) == (1, None)
    recode(repository)
    said = repository.run("diff", "sites", "--base", "HEAD", "--format", "markdown").out
    assert ("100 -> 200" in said, "## b\n\n### Not compared: 1 error" in said) == (True, True)


def test_two_folders_of_sites(repository):
    shutil.copytree("sites", "later")
    repository.write("later/b/site.yaml", ONE_RADIO)
    said = repository.run("diff", "sites", "later").out
    assert said.startswith("== a ==\n\nNo changes.\n\n== b ==\n")


@pytest.fixture
def branch(repository):
    git("switch", "-c", "recode")
    recode(repository)
    git("commit", "-am", "Recode")
    return repository


def test_the_default_base_is_where_the_branch_left_main(branch):
    git("switch", "main")
    branch.write("sites/annex/site.yaml", ONE_RADIO)
    git("add", ".")
    git("commit", "-m", "Someone else's")
    git("switch", "recode")
    result = branch.run("diff", "sites")
    assert ("100 -> 200" in result.out, "annex" in result.out) == (True, False)
    assert "shared with main" in result.err


def test_a_clone_without_a_local_main_takes_the_remotes(branch):
    git("clone", "--branch", "recode", ".", "clone")
    result = branch.run("diff", "clone/sites")
    assert ("100 -> 200" in result.out, "shared with origin/main" in result.err) == (True, True)


def test_the_default_base_is_never_the_branch_itself(branch):
    git("clone", "--single-branch", ".", "clone")
    result = branch.run("diff", "clone/sites", "--format", "markdown")
    assert (result.code, "there is no main branch" in result.out) == (1, True)

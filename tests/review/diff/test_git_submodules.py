"""`diff` follows submodules and Git LFS, and names whatever has not been fetched."""

import os
import shutil
import subprocess

import openpyxl
import pytest
import yaml

from tests.support import ROOT, git, outside_tool

SITE = "format: 2\ndevices: {paging: {type: page-center, pagers: %s}}\n"
CHANGE = "pagers.1.capcode: 800 -> 808"
LOCAL = ("-c", "protocol.file.allow=always")


def write_pagers(folder, name, capcode):
    rows = [("number", "format", "function", "capcode"), ("1", "pocsag512", "tone", str(capcode))]
    path = folder.write(name, "".join(",".join(row) + "\n" for row in rows))
    if name.endswith(".xlsx"):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(path)


def commit(place):
    git("-C", place, "add", ".")
    git("-C", place, "commit", "-m", "Change")


@pytest.fixture
def outer(folder, monkeypatch):
    """A repository in which `sites/north` is a submodule. `sites/south` reads the same table."""
    folder.write("north/site.yaml", SITE % "pagers.csv")
    write_pagers(folder, "north/pagers.csv", 800)
    folder.write("outer/sites/south/site.yaml", SITE % "../north/pagers.csv")
    for name in ("north", "outer"):
        git("init", name)
        commit(name)
    monkeypatch.chdir("outer")
    git(*LOCAL, "submodule", "add", str(folder.path / "north"), "sites/north")
    commit(".")
    return folder


@pytest.fixture
def changed(outer):
    """The same, on a branch that changes a capcode in the submodule."""
    write_pagers(outer, "north/pagers.csv", 808)
    commit("../north")
    git("switch", "-c", "recode")
    git(*LOCAL, "submodule", "update", "--remote")
    commit(".")
    return outer


@pytest.mark.parametrize(
    "site", [".", "sites", "sites/north", "sites/north/site.yaml", "sites/south"]
)
def test_a_change_in_a_submodule(changed, site):
    shown = changed.run("diff", site).out
    assert CHANGE in shown and "is new" not in shown
    assert changed.run("diff", site, "--base", "HEAD", "--exit-code").code == 0


def test_the_submodules_own_revisions(changed, monkeypatch):
    earlier = git("-C", "sites/north", "rev-parse", "HEAD^").strip()
    assert CHANGE in changed.run("diff", "sites/north", "--base", earlier).out
    monkeypatch.chdir("sites/north")
    assert CHANGE in changed.run("diff", ".", "--base", "HEAD^").out


def test_an_edit_that_is_not_committed(outer):
    write_pagers(outer, "outer/sites/north/pagers.csv", 808)
    assert outer.run("diff", "sites", "--base", "HEAD").out.count(CHANGE) == 2


def test_a_link_into_a_submodule(outer):
    (outer.path / "outer/linked").symlink_to("sites/north")
    commit(".")
    write_pagers(outer, "outer/sites/north/pagers.csv", 808)
    assert CHANGE in outer.run("diff", "linked", "--base", "HEAD").out


def test_a_removed_submodule_is_a_deleted_site(outer):
    git("rm", "-r", "sites/north", "sites/south")
    assert outer.run("diff", "sites", "--base", "HEAD").out.count("the site is deleted") == 2


@pytest.mark.parametrize(
    "command",
    [
        "diff sites --base HEAD",
        "diff sites/north --base HEAD",
        "diff sites/south --base HEAD",
        "diff sites --base HEAD^",
        "diff sites sites",
        "check sites",
        "check sites/north",
        "check sites/south",
    ],
)
def test_a_clone_without_submodules(outer, monkeypatch, command):
    git("clone", ".", "../clone")
    monkeypatch.chdir("../clone")
    result = outer.run(*command.split())
    assert result.code == 1 and "No changes" not in result.out
    assert "north is a git submodule that has not been checked out" in result.err


def test_a_submodule_that_is_not_needed_may_be_missing(outer):
    outer.write("outer/other/a/site.yaml", SITE % "pagers.csv")
    write_pagers(outer, "outer/other/a/pagers.csv", 800)
    commit(".")
    git("submodule", "deinit", "sites/north")
    assert "No changes." in outer.run("diff", "other", "--base", "HEAD").out


def test_a_submodule_that_was_not_updated_hides_no_change(changed):
    git("-C", "sites/north", "checkout", "HEAD^")
    result = changed.run("diff", "sites")
    assert result.code == 1 and "but the repository records" in result.err


def test_a_shallow_submodule_and_its_remedy(changed, monkeypatch):
    git("clone", "--no-checkout", ".", "../clone")
    monkeypatch.chdir("../clone")
    git("checkout", "recode")
    git("config", "submodule.sites/north.url", (changed.path / "north").as_uri())
    git(*LOCAL, "submodule", "update", "--init", "--depth=1")
    said = changed.run("diff", "sites").err
    assert "[not-fetched]" in said
    git("-C", "sites/north", *said.split("run 'git ")[1].split("'")[0].split())
    assert CHANGE in changed.run("diff", "sites").out


@pytest.fixture
def workbook(folder, monkeypatch):
    """A repository whose last commit changes a workbook in Git LFS."""
    outside_tool("git-lfs")
    git("init", "origin")
    monkeypatch.chdir("origin")
    git("lfs", "install", "--local")
    git("lfs", "track", "*.xlsx")
    folder.write("origin/site.yaml", SITE % "pagers.xlsx")
    for capcode in (800, 808):
        write_pagers(folder, "origin/pagers.xlsx", capcode)
        commit(".")
    assert git("show", "HEAD:pagers.xlsx").startswith("version ")
    return folder


def test_a_workbook_in_lfs(workbook):
    assert CHANGE in workbook.run("diff", ".", "--base", "HEAD^").out
    shutil.rmtree(".git/lfs/objects")
    assert "No changes." in workbook.run("diff", ".", "--base", "HEAD").out


def test_an_lfs_file_that_is_missing_and_the_workflow_that_fetches_it(workbook, monkeypatch):
    git("clone", (workbook.path / "origin").as_uri(), "../clone")
    monkeypatch.chdir("../clone")
    assert "pagers.xlsx is stored in Git LFS" in workbook.run("check", ".").err
    git("lfs", "install", "--local")
    git("lfs", "pull")
    said = workbook.run("diff", ".", "--base", "HEAD^").err
    assert "pagers.xlsx is stored in Git LFS" in said and "git lfs fetch origin" in said

    workflow = (ROOT / "compiler/promsmith/repository/starter/workflow.yml").read_text()
    steps = yaml.safe_load(workflow)["jobs"]["check"]["steps"]
    (fetch,) = (step["run"] for step in steps if "LFS" in step.get("name", ""))
    subprocess.run(["sh", "-ec", fetch], check=True, capture_output=True)
    assert CHANGE in workbook.run("diff", ".", "--base", "HEAD^").out


def test_a_repository_of_another_user(outer, monkeypatch):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    said = outer.run("diff", "sites").err
    assert "safe.directory" in said and "outside a git repository" not in said

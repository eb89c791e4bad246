import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.samples import ONE_RADIO, TERMINAL, changed
from tests.support import ROOT, git, outside_tool, site_of

SOURCE = "git+https://example.org/promsmith.git@v1"


@pytest.fixture
def repository(folder, monkeypatch):
    assert folder.run("init", "my sites", "--source", SOURCE).code == 0
    monkeypatch.chdir("my sites")
    git("init")
    git("add", ".")
    git("commit", "-m", "Start")
    return folder.path / "my sites"


def shell(command, **variables):
    """Run a command with the promsmith under test, not the one that the Makefile would install."""
    outside_tool("make")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    variables |= {"PROMSMITH": f"'{sys.executable}' -m promsmith"}
    return subprocess.run(
        command, shell=True, env=inherited | variables, capture_output=True, text=True, check=False
    )


def test_from_init_through_a_branch_to_the_diff(repository):
    assert f"promsmith @ {SOURCE}\n" in (repository / "requirements.txt").read_text()
    assert (repository / "schemas/site.schema.json").exists()
    assert shell("make site=example").returncode == 0
    assert (repository / "build/example/van-1.bin").stat().st_size == 4096
    assert git("status", "--porcelain") == ""

    git("switch", "-c", "smaller-team")
    site = repository / "sites/example/site.yaml"
    site.write_text(changed(changed(site.read_text(), "[1, 2, 3]", "[1, 2]"), ", paging/3", ""))
    git("commit", "-am", "Take the porter off the team")
    assert "Code blue loses pager 3, Porter" in shell("make diff").stdout


def edit(path, old, new):
    path.write_text(changed(path.read_text(), old, new))


def test_a_pull_request_through_the_workflows_own_commands(repository, monkeypatch):
    sites = repository / "sites"
    for name, text in {"Hôpital été": site_of(pf=TERMINAL), "depot": ONE_RADIO}.items():
        (sites / name).mkdir()
        (sites / name / "site.yaml").write_text(text)
    git("add", ".")
    git("commit", "-m", "Two more sites")
    git("switch", "-c", "change")
    git("mv", "sites/example", "sites/north")
    edit(sites / "north/pagers.csv", "0120008", "0129008")
    git("rm", "-r", "sites/Hôpital été")
    git("commit", "-am", "Move, edit and delete")
    git("switch", "main")
    edit(sites / "depot/site.yaml", "32101", "32177")
    git("commit", "-am", "The base moves on")
    git("switch", "--detach")
    git("merge", "--no-ff", "-m", "Merge", "change")
    git("update-ref", "refs/pull/1/merge", "HEAD")

    def check_shown(said):
        assert "## north\n" in said
        assert "the site is moved from example" in said
        assert "pagers.1.capcode (Registrar): 120008 -> 129008" in said
        assert "the site is deleted" in said.partition("## Hôpital été\n")[2]
        assert ("32177" in said, "Unchanged: depot." in said) == (False, True)

    # A reviewer's fresh clone, which has no main of its own.
    git("clone", "--branch", "change", ".", "../clone")
    monkeypatch.chdir("../clone")
    check_shown(shell("make diff format=markdown").stdout)

    # The CI runner's checkout: only the merge commit, fetched as deep as the workflow asks.
    steps = yaml.safe_load(Path(".github/workflows/sites.yml").read_text())["jobs"]["check"][
        "steps"
    ]
    git("init", "../runner")
    monkeypatch.chdir("../runner")
    depth = steps[0]["with"]["fetch-depth"]
    git("fetch", *[f"--depth={depth}"] * bool(depth), repository.as_uri(), "refs/pull/1/merge")
    git("checkout", "FETCH_HEAD")
    for command in (step["run"] for step in steps if "run" in step):
        done = shell(command, GITHUB_STEP_SUMMARY="summary.md")
        assert done.returncode == 0, done.stderr
    check_shown(Path("summary.md").read_text())


@pytest.mark.parametrize("base", ["", "nowhere"])
def test_a_base_that_is_not_a_revision_fails(repository, base):
    done = shell(f"make diff base={base} format=markdown")
    assert (done.returncode != 0, "git cannot find the revision" in done.stdout) == (True, True)


def test_the_last_releases_makefile_keeps_working(repository):
    shutil.copy(Path(__file__).with_name("Makefile-0.1.0"), "Makefile")
    git("switch", "-c", "change")
    edit(repository / "sites/example/pagers.csv", "0120008", "0129008")
    assert shell("make && make check format=github").returncode == 0
    assert (repository / "build/example/van-1.bin").exists()
    done = shell('make --silent diff base="$(git rev-parse main)" format=markdown')
    assert (done.returncode, "120008 -> 129008" in done.stdout) == (0, True)


@pytest.mark.parametrize("scripts", ["bin", "Scripts"])
@pytest.mark.parametrize("whose", ["a site repository's", "the project's"])
def test_a_makefile_finds_python_where_windows_puts_it(repository, scripts, whose):
    if whose == "the project's":
        shutil.copy(ROOT / "Makefile", repository)
        Path("pyproject.toml").touch()
    python = Path(".venv", scripts, "python")
    python.parent.mkdir(parents=True)
    python.write_text('#!/bin/sh\necho "$0 $@"\n')
    python.chmod(0o755)
    Path(".venv/installed").touch()
    done = shell("unset PROMSMITH; make site=example")
    assert done.stdout == f"{python} -m promsmith build sites/example --out build/example\n"


def test_check_fails_if_any_site_does(repository):
    (repository / "sites/a").mkdir()
    (repository / "sites/a/site.yaml").write_text("format: 1\n")
    done = shell("make check format=github")
    assert (done.returncode != 0, "::error file=sites/a/site.yaml" in done.stdout) == (True, True)


def test_a_name_is_never_run_by_the_shell(repository):
    name = "a b;touch RAN;`touch RAN`$(touch RAN)$(shell touch RAN)\"'"
    (repository / "sites/example").rename(repository / "sites" / name)
    assert shell('make site="$NAME" && make diff', NAME=name).returncode == 0
    assert (repository / "build" / name / "site.prt").exists()
    assert list(repository.rglob("RAN")) == []


def test_nothing_is_overwritten(folder):
    mine = folder.write("repo/Makefile", "mine")
    assert folder.run("init", "repo", "--source", SOURCE).code == 1
    assert list(mine.parent.iterdir()) == [mine]


def test_the_source_is_one_requirement(folder):
    result = folder.run("init", "repo", "--source", "https://example.org/a\n--index-url=x")
    assert (result.code, (folder.path / "repo").exists()) == (1, False)

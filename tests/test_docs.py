"""The docs are run, each page in a copy of the checkout. A fence's opening line says how.

    LANGUAGE title=PATH     is saved as that file, and `append=PATH` is added to it
    diff edit=PATH          is applied to that file; a line `...` parts its places
    console                 runs each line after a `$ `, which must print the lines under it
    text output             is what the `sh` block before it must print
    python                  is run

Output is compared line for line. A line that is just `...` stands for any lines that are left out.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from promsmith.cli.app import COMMANDS
from promsmith.families.registry import TYPES, family_of
from promsmith.site.rulebook import own_rules
from tests.support import ROOT, outside_tool
from tools.generate import common_rules, generated

PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^```(\w+)(?: (\w+)(?:=(\S+))?)?\n(.*?)^```$", re.DOTALL | re.MULTILINE)
VARIABLES = {
    **dict.fromkeys(("GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"), "Test"),
    **dict.fromkeys(("GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"), "test@example.org"),
    "GIT_CONFIG_GLOBAL": os.devnull,
    "PROMSMITH": "promsmith",
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "PYTHONUNBUFFERED": "1",  # the two streams then mix as they do on a terminal
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def is_shown_by(shown, printed):
    lines = (r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n" for line in shown)
    return re.fullmatch("".join(lines), printed) is not None


def run_as_shown(command, shown, cwd):
    if command.startswith("git "):
        outside_tool("git")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    done = subprocess.run(
        ["sh", "-ec", command],
        cwd=cwd,
        env=inherited | VARIABLES,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    assert is_shown_by(shown, done.stdout), f"$ {command}\n{done.stdout}"
    assert (done.returncode != 0) == any(line.startswith("failed: ") for line in shown), command


def edit(path, diff):
    text = path.read_text()
    for place in diff.split("...\n"):
        old, new = (
            "".join(line[1:] for line in place.splitlines(keepends=True) if line[0] != other)
            for other in "+-"
        )
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    path.write_text(text)


@each_page
def test_every_site_and_command_works_as_shown(page, tmp_path):
    cwd = tmp_path / "checkout"
    shutil.copytree(ROOT / "sites", cwd / "sites")
    (cwd / "build").mkdir()
    (cwd / ".venv/bin").mkdir(parents=True)
    (cwd / ".venv/bin/activate").touch()  # this environment stands in for the one that make sets up
    previous = ""
    for language, use, name, text in BLOCK.findall(page.read_text()):
        if use in ("title", "append"):
            with (cwd / name).open("w" if use == "title" else "a") as file:
                file.write(text)
        elif use == "edit":
            edit(cwd / name, text)
        elif use == "output":
            run_as_shown(previous, text.splitlines(), cwd)
        elif language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, *shown = step.splitlines()
                if command.split()[0] == "cd":
                    cwd = cwd / command[3:] if command[3:] else tmp_path
                else:
                    run_as_shown(command, shown, cwd)
        elif language == "python":
            subprocess.run([sys.executable, "-c", text], cwd=cwd, check=True, capture_output=True)
        else:
            assert "\ndevices:" not in text, "a whole site needs a title, so that it is run"
        previous = text


@pytest.mark.parametrize(
    ("shown", "right"),
    [
        (["one", "two 2"], True),
        (["...", "two 2"], True),
        (["two 2"], False),
        (["one", "two"], False),
        (["one", "two ..."], False),
        (["...", "two 2", "...", "one", "..."], False),
    ],
)
def test_only_whole_lines_may_be_left_out_and_only_with_a_mark(shown, right):
    assert is_shown_by(shown, "one\ntwo 2\n") == right


@each_page
def test_the_prose_names_each_file_since_github_hides_a_fences_title(page):
    text = page.read_text()
    for block in BLOCK.finditer(text):
        paragraph = text[: block.start()].rstrip().rpartition("\n\n")[2]
        assert not block[3] or f"`{block[3]}`" in paragraph


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [*PAGES, *ROOT.glob("docs/reference/*.md")], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\(([^)#:]*)(?:#([^)]*))?\)", BLOCK.sub("", page.read_text())
    ):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_readme_lists_every_page_and_the_docs_every_command():
    readme, commands = ((ROOT / name).read_text() for name in ("README.md", "docs/commands.md"))
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []
    assert [name for name in COMMANDS if f"`{name} " not in commands] == []


def test_generated_files_are_fresh():
    found = [*ROOT.glob("schemas/**/*.json"), *ROOT.glob("docs/reference/*")]
    found += ROOT.glob("docs/*.svg")
    on_disk = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in found}
    fresh = generated()
    stale = [path for path in fresh | on_disk if fresh.get(path) != on_disk.get(path)]
    assert stale == [], "run 'make generated'"


def test_every_rule_is_in_the_reference_and_in_a_test():
    listed = {rule.name for rules in common_rules().values() for rule in rules}
    listed |= {rule.name for name in TYPES for rule in own_rules(family_of(name))}
    source, tests = (
        "".join(path.read_text() for path in ROOT.glob(f"{top}/**/*.py"))
        for top in ("compiler", "tests")
    )
    declared = re.findall(r'= Rule\(\s*"([^"]+)"', source)
    assert sorted(declared) == sorted(listed)
    assert [name for name in listed if f'"{name}"' not in tests and f"[{name}]" not in tests] == []

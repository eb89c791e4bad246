"""What the tests share: a folder to work in, and the outside tools and files."""

import contextlib
import io
import os
import shutil
import subprocess
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

from promsmith.cli.app import run
from promsmith.diagnostics import SiteError
from promsmith.site.api import site_for_review
from promsmith.site.pipeline import load_site
from promsmith.source.secrets import Environment

ROOT = Path(__file__).parent.parent
HOSPITAL = ROOT / "sites" / "hospital"


def outside_tool(name):
    """Its path. Without it the test skips, except in CI."""
    path = shutil.which(name)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def shared_file(path):
    """A reference file that lies beside the repository. Without it the test skips."""
    found = ROOT.parent / "shared" / path
    if not found.exists():
        pytest.skip(f"the reference file shared/{path} is not beside the repository")
    return found


def site_of(**devices):
    """The text of a site. Each device is the YAML of its settings, indented in any way."""
    blocks = (
        f"  {name}:\n{textwrap.indent(textwrap.dedent(text).strip(), '    ')}\n"
        for name, text in devices.items()
    )
    return "format: 1\ndevices:\n" + "".join(blocks)


class Run(NamedTuple):
    code: int
    out: str
    err: str


class Folder:
    """The current folder of a test. Methods that take a site's text first save it as site.yaml."""

    def __init__(self, path):
        self.path = path

    def write(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(
            content if isinstance(content, bytes) else textwrap.dedent(content).encode()
        )
        return path

    def run(self, *arguments):
        """The command line, in this process. An exception that escapes it fails the test."""
        out, err = io.StringIO(), io.StringIO()
        with (
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
            pytest.raises(SystemExit) as ended,
        ):
            run([str(argument) for argument in arguments])
        return Run(ended.value.code or 0, out.getvalue(), err.getvalue())

    def compile(self, text):
        self.write("site.yaml", text)
        return load_site(Path("site.yaml"), Environment(os.environ))

    def findings(self, text):
        """Errors and warnings."""
        try:
            found = self.compile(text).diagnostics
        except SiteError as error:
            found = error.diagnostics
        return [finding for finding in found if finding.severity != "note"]

    def rules(self, text):
        return [finding.rule for finding in self.findings(text)]

    def only_finding(self, text):
        found = self.findings(text)
        assert len(found) == 1, list(map(str, found))
        return found[0]

    def verdicts(self, text):
        """The result of each `expect` entry, also where one fails."""
        self.write("site.yaml", text)
        return [verdict.result for verdict in site_for_review(Path("site.yaml")).coverage.verdicts]

    def build(self, text=None, site="site.yaml"):
        """The files, by name."""
        if text is not None:
            self.write(site, text)
        result = self.run("build", site, "--out", "out")
        assert result.code == 0, result.err
        return {path.name: path.read_bytes() for path in (self.path / "out").iterdir()}


def marked(finding):
    """The text that a message's carets point at."""
    return finding.source_line[finding.column - 1 :][: finding.length]


def git(*arguments):
    """In the current folder, whatever the user's own git settings are."""
    settings = ("user.name=Test", "user.email=test@example.org", "init.defaultBranch=main")
    command = [
        outside_tool("git"),
        *(word for setting in settings for word in ("-c", setting)),
        *arguments,
    ]
    isolated = os.environ | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    return subprocess.run(command, env=isolated, check=True, capture_output=True, text=True).stdout

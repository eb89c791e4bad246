"""The output folder is the old one or the new one, or the next build repairs it."""

import errno
import hashlib
import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from promsmith.site.output.folder import _earlier_outputs
from tests.samples import WHOLE, changed, fleet
from tests.support import HOSPITAL

OLD, NEW = fleet(3), changed(fleet(2), "DISPATCH", "CONTROL").replace("van-2", "van-9")


def contents(path):
    return {child.name: child.read_bytes() if child.is_file() else None for child in path.iterdir()}


def test_every_output_is_made_and_listed(folder):
    built = folder.build(WHOLE)
    assert sorted(built) == sorted(
        "van.bin van.hex van.s19 van.prt base.lp.s19 base.lp.rows base.cu1.s19 base.cu1.rows "
        "base.cu2.s19 base.cu2.rows base.prt paging.db1 paging.prt site.prt manifest.json".split()
    )
    manifest = json.loads(built.pop("manifest.json"))
    hashes = {name: hashlib.sha256(data).hexdigest() for name, data in built.items()}
    assert {name: entry["sha256"] for name, entry in manifest["files"].items()} == hashes
    shown = manifest["files"]["van.hex"]["sum"]
    assert int(shown, 16) == sum(built["van.bin"])
    assert shown in built["van.prt"].decode()
    assert manifest["devices"]["base"]["assumptions"]


def test_stale_files_go_and_others_stay(folder):
    folder.build(OLD)
    folder.write("out/notes.txt", "mine")
    folder.write("out/van-7.bin", "mine too")
    built = folder.build(NEW)
    assert not {"van-2.bin", "van-3.prt"} & built.keys()
    assert (built["notes.txt"], built["van-7.bin"]) == (b"mine", b"mine too")


def test_a_manifest_cannot_name_files_elsewhere(folder):
    kept = folder.write("kept.txt", "mine")
    folder.write("out/a/mine.txt", "so that a/.. leads somewhere")
    names = ("../kept.txt", "a/../../kept.txt", str(kept))
    folder.write(
        "out/manifest.json", json.dumps({"format": 1, "files": {name: {} for name in names}})
    )
    assert _earlier_outputs(folder.path / "out") == set()
    assert folder.run("build", folder.write("site.yaml", NEW), "--out", "out").code == 0
    assert kept.exists()


@pytest.mark.parametrize("text", ['{"name": "an app"}', '{"format": 2, "files": {}}', "["])
def test_a_strange_manifest_is_left_alone(folder, text):
    folder.write("out/manifest.json", text)
    folder.write("site.yaml", NEW)
    assert folder.run("build", "site.yaml", "--out", "out").code == 1
    assert contents(folder.path / "out") == {"manifest.json": text.encode()}


def test_a_failed_build_leaves_the_last_good_output(folder):
    good = folder.build(OLD)
    folder.write("site.yaml", changed(NEW, "456.0125", "456.013"))
    assert folder.run("build", "site.yaml", "--out", "out").code == 1
    assert contents(folder.path / "out") == good


def test_a_full_disk_at_any_file_leaves_the_last_good_output(folder, monkeypatch):
    good = folder.build(OLD)
    folder.write("site.yaml", NEW)
    write = Path.write_bytes
    for room in range(10):
        count = itertools.count()

        def write_until_full(path, data, count=count, room=room):
            if next(count) == room:
                write(path, data[:7])
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return write(path, data)

        monkeypatch.setattr(Path, "write_bytes", write_until_full)
        result = folder.run("build", "site.yaml", "--out", "out")
        assert (result.code, "no space left" in result.err) == (1, True)
        assert contents(folder.path / "out") == good


def build_and_die(folder, after):
    """In a child that ends with no clean-up at its nth change to the disk. Whether it finished."""
    child = os.fork()
    if child == 0:
        count = itertools.count()

        def die(event, arguments):
            is_change = event in ("os.rename", "os.remove") or (
                event == "open" and arguments[1] == "w"
            )
            if is_change and next(count) == after:
                os._exit(9)

        sys.addaudithook(die)
        try:
            folder.run("build", "site.yaml", "--out", "out")
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] == 0


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_after_a_kill_at_any_step_the_next_build_repairs_the_folder(folder):
    new = folder.build(NEW)
    for step in itertools.count():
        old = folder.build(OLD)
        assert "van-9.bin" not in old
        assert not any(name.startswith(".") for name in old)
        folder.write("site.yaml", NEW)
        if build_and_die(folder, step):
            break
        left = {
            name: data for name, data in contents(folder.path / "out").items() if name[0] != "."
        }
        assert left in (old, new) or "manifest.json" not in left
    assert step > 25


def test_the_same_source_gives_the_same_bytes_anywhere(tmp_path):
    places = {
        "one": {"TZ": "UTC", "LC_ALL": "C", "PYTHONHASHSEED": "1", "PYTHONUTF8": "0"},
        "an other": {"TZ": "Asia/Tokyo", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "2"},
    }
    for index, (name, variables) in enumerate(places.items()):
        site = tmp_path / name / f"site{index}"
        site.mkdir(parents=True)
        for file in HOSPITAL.iterdir():
            (site / file.name).write_bytes(file.read_bytes().replace(b"Kitchen", "Küche".encode()))
        command = [
            sys.executable,
            "-m",
            "promsmith",
            "build",
            site if index else site.name,
            "--out",
            "out",
        ]
        subprocess.run(
            command, cwd=site.parent, env=os.environ | variables, check=True, capture_output=True
        )
    first, second = (contents(tmp_path / name / "out") for name in places)
    assert first == second
    reports = (data.decode() for name, data in first.items() if name.endswith(".prt"))
    assert max(len(line) for report in reports for line in report.splitlines()) <= 80


def test_a_file_that_no_build_wrote_is_not_overwritten(folder):
    dump = folder.write("out/van-1.bin", b"the only dump")
    folder.write("site.yaml", OLD)
    result = folder.run("build", "site.yaml", "--out", "out")
    assert (result.code, "this file is not from a build" in result.err) == (1, True)
    assert contents(dump.parent) == {"van-1.bin": b"the only dump"}

"""Sites that exceed each limit. Tests check that they are refused, and the benchmark times it."""

from __future__ import annotations

import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from promsmith import limits

_HEAD = "format: 1\n"


def _alias_bomb() -> str:
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
    return "a0: &a0 [x]\n" + "".join(levels)


def _chain_of_templates(order: Callable[[list[str]], Iterable[str]]) -> str:
    links = [f"  t{n}: {{extends: t{n + 1}}}\n" for n in range(2000)] + ["  t2000: {}\n"]
    return "templates:\n" + "".join(order(links))


def _wide_template(own: str) -> str:
    keys = ", ".join(f"k{n}: 1" for n in range(3000))
    devices = "".join(f"  d{n}: {{extends: t{own}}}\n" for n in range(5000))
    return f"templates:\n  t: {{raw: {{{keys}}}}}\ndevices:\n{devices}"


def _beside(folder: Path, files: dict[str, str], text: str) -> str:
    for name, content in files.items():
        (folder / name).write_text(content)
    return text


def _huge(path: Path) -> str:
    with path.open("wb") as file:
        file.truncate(200 * 2**20)
    return path.name


def _packed(path: Path) -> str:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.UNPACKED_SIZE.most + 1))
    return path.name


_SITES: dict[str, Callable[[Path], str]] = {
    "file size": lambda folder: f"include: {_huge(folder / 'huge.yaml')}",
    "file size, of a table": lambda folder: f"devices: {_huge(folder / 'huge.csv')}",
    "unpacked workbook size": lambda folder: f"devices: {_packed(folder / 'packed.xlsx')}",
    "site size": lambda _: "name: [" + "a," * limits.VALUES.most + "]",
    "site size, of a table": lambda folder: _beside(
        folder, {"long.csv": "a,b,c,d\n" * (limits.VALUES.most // 4 + 1)}, "expect: long.csv"
    ),
    "value length": lambda _: "name: " + "9" * 100_000,
    "nesting": lambda _: "name: " + "[" * 100_000,
    "alias expansion": lambda _: _alias_bomb(),
    "extends depth": lambda _: _chain_of_templates(list),
    "extends depth, from the far end": lambda _: _chain_of_templates(reversed),
    "extends expansion": lambda _: _wide_template(""),
    "extends merge": lambda _: _wide_template(", raw: {a: 1}"),
    "include depth": lambda folder: _beside(
        folder, {f"{n}.yaml": f"include: {n + 1}.yaml" for n in range(30)}, "include: 0.yaml"
    ),
    "file count": lambda folder: _beside(
        folder,
        {f"{n}.yaml": "" for n in range(1001)},
        f"include: [{', '.join(f'{n}.yaml' for n in range(1001))}]",
    ),
    "device": lambda _: (
        "devices:\n" + "".join(f"  d{n}: {{}}\n" for n in range(limits.DEVICES.most + 1))
    ),
    "hex address": lambda folder: _beside(
        folder,
        {"far.s19": "S306FFFF000042B9\n"},
        "devices: {van: {type: alcatel420, base: far.s19}}",
    ),
}
EXCESSES = tuple(_SITES)
"""The names of the sites. Each name starts with the name of the limit that the site exceeds."""


def write_excess(name: str, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    site = folder / "site.yaml"
    site.write_text(_HEAD + _SITES[name](folder))
    return site

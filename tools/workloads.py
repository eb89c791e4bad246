"""The inputs of the benchmark."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import yaml

from tools.excesses import EXCESSES, write_excess

_BOARD = {"band": "uhf", "step": "12.5 kHz", "rx_offset": "-21.4 MHz"}


def _megahertz(channel: int, shift: int = 0) -> float:
    return (440_000_000 + 12_500 * channel + shift) / 10**6


def _save(path: Path, tree: dict[str, Any]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(tree, sort_keys=False, default_flow_style=None, width=200))
    return path


def peer_codeplug(folder: Path) -> Path:
    """256 channels in 16 zones, and 1,000 contacts, for dmrconf."""
    common = {"rxOnly": False, "admit": "Always", "colorCode": 1, "timeSlot": "TS1"}
    common |= {"groupList": "g1", "power": "High", "timeout": 180, "vox": 0}
    channels = [
        {
            "id": f"ch{n}",
            "name": f"Chan {n}",
            "rxFrequency": _megahertz(n),
            "txFrequency": _megahertz(n, 5_000_000),
            "contact": f"c{n}",
            **common,
        }
        for n in range(1, 257)
    ]
    contacts = [
        {"id": f"c{n}", "name": f"Unit {n}", "ring": False, "type": "GroupCall", "number": 1000 + n}
        for n in range(1, 1001)
    ]
    channel_ids = [channel["id"] for channel in channels]
    zones = [
        {"id": f"z{n}", "name": f"Zone {n}", "A": channel_ids[n::16], "B": []} for n in range(16)
    ]
    codeplug = {
        "version": "0.11.2",
        "settings": {"introLine1": "BENCH", "introLine2": "SITE", "defaultID": "me"},
        "radioIDs": [{"dmr": {"id": "me", "name": "BENCH", "number": 1234567}}],
        "contacts": [{"dmr": contact} for contact in contacts],
        "groupLists": [{"id": "g1", "name": "All", "contacts": ["c1", "c2", "c3"]}],
        "channels": [{"digital": channel} for channel in channels],
        "zones": zones,
    }
    return _save(folder / "codeplug.yaml", codeplug)


def _radio(channels: int) -> dict[str, Any]:
    """Describe a radio that calls three desks and its group, and answers group calls."""
    plan = {
        n: {"tx": f"{_megahertz(n)} MHz", "rx": f"{_megahertz(n, 5_000_000)} MHz"}
        for n in range(channels)
    }
    lines = {n: {"name": f"DESK {n}", "call": f"9000{n}", "channel": n} for n in range(4)}
    plan[3]["rx"] = plan[3]["tx"]  # simplex, so that the radios hear each other there
    lines[3] |= {"name": "GROUP", "call": "100GG"}
    radio = {"type": "alcatel420", **_BOARD, "modifiable": {"channel_length": 3}}
    return radio | {"group_call": {"places": [4, 5]}, "channels": plan, "lines": lines}


def _terminal(folder: Path, groups: int) -> dict[str, Any]:
    """Write a terminal with 1,000 numbers for pagers and groups, and an inventory."""
    capcodes = {n: 100_000 + 9 * n for n in range(1000 - groups)}
    pagers = (f"{n},Unit {n},pocsag1200,alpha,{capcode}\n" for n, capcode in capcodes.items())
    labels = (f"{n},pocsag1200,alpha,{capcode}\n" for n, capcode in capcodes.items())
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "inventory.csv").write_text("number,format,display,capcode\n" + "".join(labels))
    (folder / "pagers.csv").write_text("number,name,format,function,capcode\n" + "".join(pagers))
    teams = {
        n + 1: {"pager": 999 - n, "function": "alpha", "members": list(range(50 * n, 50 * n + 75))}
        for n in range(groups)
    }
    tables = {"pagers": "pagers.csv", "inventory": "inventory.csv"}
    return {"type": "people-finder", **tables, "groups": teams}


def _full_base() -> dict[str, Any]:
    channels = {
        n + 1: {
            "tone_scanned": True,
            "rx": f"{_megahertz(n)} MHz",
            "tx": f"{_megahertz(n, 5_000_000)} MHz",
        }
        for n in range(15)
    }
    units = {
        unit: {
            "model": "cu210",
            "address": f"9000{unit}",
            "short_numbers": {n: {"address": f"100{unit}{n}", "route": 1} for n in range(1, 10)},
        }
        for unit in range(7)
    }
    return {
        "type": "mrs3000",
        "channels": channels,
        "routes": {n + 1: n % 15 + 1 for n in range(99)},
        "control_units": units,
        "calls": [
            {"address": 90_000 + n, "kind": "normal", "to": f"cu{n % 7}"} for n in range(590)
        ],
    }


def radio_and_terminal(folder: Path) -> Path:
    devices = {"radio": _radio(256) | {"id": 10_000}, "paging": _terminal(folder, groups=0)}
    return _save(folder / "site.yaml", {"format": 2, "devices": devices})


def fleet(
    folder: Path,
    radios: int,
    with_base_and_terminal: bool = False,
    is_edited: bool = False,
    with_expected_calls: bool = False,
) -> Path:
    """Write radios of one template. The edit changes the number that one of its lines calls.

    The expected calls cover every line of every radio. One line then calls the whole fleet, and
    the other three need the base.
    """
    mobile = _radio(16)
    if is_edited:
        mobile["lines"][1]["call"] = "90005"
    devices = {f"van-{n}": {"extends": "mobile", "id": 10_000 + n} for n in range(radios)}
    if with_base_and_terminal:
        devices |= {"base": _full_base(), "paging": _terminal(folder, groups=16)}
    site = {"format": 2, "templates": {"mobile": mobile}, "devices": devices}
    if with_expected_calls:
        mobile["group_call"] = {"places": [2, 3, 4, 5]}
        mobile["lines"][3]["call"] = "1GGGG"
        site["expect"] = [
            {"from": "mobile", "line": line, "reaches": [receiver]}
            for line, receiver in enumerate(("base/cu0", "base/cu1", "base/cu2", "mobile"))
        ]
    return _save(folder / "site.yaml", site)


def write_all(folder: Path) -> None:
    peer_codeplug(folder)
    radio_and_terminal(folder / "one")
    for suffix, is_edited in (("", False), ("-edited", True)):
        fleet(folder / f"fleet{suffix}", 1000, is_edited=is_edited)
        fleet(folder / f"largest{suffix}", 10_000, with_base_and_terminal=True, is_edited=is_edited)
    for name, radios in (("fleet", 1000), ("largest", 10_000)):
        site = folder / f"{name}-expected"
        fleet(site, radios, with_base_and_terminal=True, with_expected_calls=True)
    for name in EXCESSES:
        write_excess(name, folder / "excesses" / name)


if __name__ == "__main__":
    write_all(Path(sys.argv[1]))

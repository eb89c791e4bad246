"""Sites that change while they are in service, and real sites for each intermediate state."""

import copy
import json
from itertools import combinations

import yaml

from promsmith.site.api import site_for_review

ONE, TWO = "456.0125 MHz", "456.05 MHz"


def van(number, call="11001", frequency=ONE, **more):
    return {
        "type": "alcatel420",
        "id": str(number),
        "band": "uhf",
        "step": "12.5 kHz",
        "rx_offset": "-21.4 MHz",
        "head": "mini10",
        "channels": {1: frequency},
        "lines": {0: {"call": call, "channel": 1}},
    } | more


def base(answers=("11001",), frequency=ONE, calls="32101", to="cu1"):
    tuning = {"rx": frequency, "tx": frequency} if frequency else {}
    tuning |= {"signal_system_a": "yes", "ack_required": "no"}
    desk = {"model": "cu200", "default_route": 1}
    return {
        "type": "mrs3000",
        "channels": {
            1: {"tone_scanned": "yes", "rx_pattern": "0xFE", "tx_pattern": "0xFE"} | tuning
        },
        "routes": {1: 1},
        "transmit_telegrams": {"ocallindb": "B1 B2 B3 B4 B5"},
        "control_units": {
            1: desk | {"name": "Dispatch", "address": "11001", "short_numbers": {1: calls}},
            2: desk | {"name": "Gate", "address": "11002"},
        },
        "calls": [{"address": number, "kind": "normal", "to": [to]} for number in answers],
    }


def terminal(pagers, members=(1, 2), frequency="462.85 MHz", spares=()):
    """`pagers` has a name, a capcode and a serial by number. `spares` have no record."""
    kind = {"format": "pocsag512"}
    return {
        "type": "people-finder",
        "frequency": frequency,
        "pagers": {
            number: kind | {"name": name, "function": "numeric", "capcode": capcode}
            for number, (name, capcode, _) in pagers.items()
            if number not in spares
        },
        "inventory": {
            number: kind | {"capcode": capcode, "frequency": frequency, "serial": serial}
            for number, (_, capcode, serial) in pagers.items()
        },
        "groups": {
            1: {"name": "Crash", "pager": 900, "function": "numeric", "members": [*members]}
        },
    }


STAFF = {1: ("Surgeon", 120008, "S1"), 2: ("Midwife", 120016, "S2")}


def text_of(devices, **more):
    return yaml.safe_dump(copy.deepcopy({"format": 2, "devices": devices} | more), sort_keys=False)


def run_diff(folder, old, new, *options):
    folder.write("old.yaml", text_of(old))
    folder.write("new.yaml", text_of(new))
    result = folder.run("diff", "old.yaml", "new.yaml", *options)
    assert result.code == 0, result.err
    return result.out


def diff_data(folder, old, new):
    return json.loads(run_diff(folder, old, new, "--format", "json"))


def bare(name):
    return name.partition(" (")[0]


def with_jobs_done(old, new, done):
    """The devices once those named are done. Pagers keep their numbers and are set one by one."""
    devices = {}
    for name in old | new:
        if device := copy.deepcopy((new if name in done else old).get(name)):
            for number in device.get("inventory", ()):
                side = new if f"{name}/{number}" in done else old
                device["inventory"][number] = side[name]["inventory"][number]
            devices[name] = device
    return devices


def reached(folder, devices):
    """Compile the devices as a site. Return each sender, call and receiver that is proved."""
    site = site_for_review(folder.write("state.yaml", text_of(devices)))
    return {
        (delivery.call.sender, bare(delivery.call.title), receiver)
        for delivery in site.coverage.deliveries
        for receiver in delivery.reached
    }


def lost_in_real_sites(folder, old, new, steps):
    """For each step, what is lost with any part of the step done."""
    needed = reached(folder, old) & reached(folder, new)
    done, losses, known = [], [], {}
    for names in steps:
        lost = set()
        for part in (part for size in range(len(names) + 1) for part in combinations(names, size)):
            state = frozenset((*done, *part))
            if state not in known:
                known[state] = needed - reached(folder, with_jobs_done(old, new, state))
            lost |= known[state]
        losses.append(lost)
        done += names
    return losses


def steps_of(found):
    return [list(map(bare, step["devices"])) for step in found["order"]]


def lost_in_diff(found):
    return [
        {
            (sender, bare(lost["call"]), receiver)
            for lost in step["lost"]
            for sender in lost["senders"]
            for receiver in map(bare, lost["receivers"])
            if receiver != sender
        }
        for step in found["order"]
    ]

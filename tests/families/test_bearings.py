"""Every setting declares how it affects calls, and the air model reads the settings that do."""

from pathlib import Path

import pytest
import yaml

from promsmith.air.verdicts import Claim, judge
from promsmith.diagnostics import dotted
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.bearing import NO_BEARING, Bearing, Read
from promsmith.site.api import site_for_review
from promsmith.site.checks.verification import cover
from promsmith.source.sections import declaration_at, declarations
from promsmith.source.yaml_writer import to_yaml
from tests.families.witnesses import FILES, SITE, WITNESSES

TYPE_OF = {
    "van": "alcatel420",
    "car": "alcatel420",
    "base": "mrs3000",
    "paging": "people-finder",
    "console": "commandplus",
    "hill": "repeater",
}


def settings_with_a_bearing(section, owner=()):
    """Return every setting, except those in a section that does not affect calls at all."""
    for key, setting in declarations(section).items():
        inner = setting.shape.innermost
        if inner.kind != "section":
            yield (*owner, key), setting
        elif setting.shape.marker(Bearing) is not NO_BEARING:
            yield from settings_with_a_bearing(inner.type, (*owner, key))


def identity(setting):
    """A setting that several sections inherit counts once."""
    classes = setting.section.__mro__
    owner = next(
        section for section in classes if setting.name in vars(section).get("__annotations__", ())
    )
    return owner, setting.name


@pytest.mark.parametrize("device_type", TYPES)
def test_every_setting_declares_how_it_affects_calls(device_type):
    settings = settings_with_a_bearing(family_of(device_type).settings)
    assert [dotted(path) for path, setting in settings if not setting.shape.marker(Bearing)] == []


@pytest.mark.parametrize("device_type", TYPES)
def test_every_setting_that_is_read_has_a_witness(device_type):
    witnessed = set()
    for _, path, one, other in WITNESSES:
        device, *keys = path.split(".")
        shape, setting = declaration_at(family_of(TYPE_OF[device]).settings, tuple(keys))
        settings = [setting]
        if shape.kind == "section":
            settings = [declarations(shape.type)[key] for key in parsed(other).keys() - parsed(one)]
        witnessed.update(map(identity, settings))
    missing = [
        dotted(path)
        for path, setting in settings_with_a_bearing(family_of(device_type).settings)
        if setting.shape.marker(Read) and identity(setting) not in witnessed
    ]
    assert missing == []


def parsed(text):
    return yaml.load(text, yaml.BaseLoader)


def merge(tree, additions):
    for key, value in additions.items():
        if value == "null":
            tree.pop(key, None)
        elif isinstance(value, dict) and isinstance(tree.get(key), dict):
            merge(tree[key], value)
        else:
            tree[key] = value


def site_with(additions, path, value):
    site = parsed(SITE)
    merge(site["devices"], parsed(additions))
    *steps, key = path.split(".")
    owner = site["devices"]
    for step in steps:
        owner = owner[int(step)] if isinstance(owner, list) else owner.setdefault(step, {})
    owner.pop(key, None)
    merge(owner, {key: parsed(value)})
    return to_yaml(site)


def trace_of(folder, text):
    """Return what a user can see of each call: what is sent, who is reached, and verdicts."""
    folder.write("site.yaml", text)
    site = site_for_review(Path("site.yaml"))
    coverage = cover(site.devices, site.coverage.tolerance, keyed=[("base/cu1", "01")])
    receivers, trace = coverage.model.receivers, []
    for delivery in coverage.deliveries:
        call = delivery.call
        trace += [call.sender, call.kind, call.key, call.withheld, delivery.sent, delivery.repeated]
        trace += [delivery.steps, delivery.reached, delivery.doubts, delivery.unanswered]
        trace += [delivery.dialled, delivery.switched_on]
        reached = {name: receivers[name] for name in delivery.reached}
        for shows, level in ((None, "low"), ("1", "low"), ("CLEAR", "high")):
            judgement = judge(delivery, Claim(reached, shows, level), receivers)
            trace += [judgement.result, judgement.presumed]
    return trace


@pytest.mark.parametrize(
    ("additions", "path", "one", "other"), WITNESSES, ids=[witness[1] for witness in WITNESSES]
)
def test_the_model_tells_two_values_apart(folder, additions, path, one, other):
    for name, content in FILES.items():
        folder.write(name, content)
    if other == "odd.bin":
        folder.write(other, folder.build(site_with("{}", "van.raw", "{0x469: 0x42}"))["van.bin"])
    first, second = (trace_of(folder, site_with(additions, path, value)) for value in (one, other))
    is_told_apart = first != second
    assert is_told_apart, f"the model does not read {path}"


def test_a_setting_that_has_no_bearing_changes_no_trace(folder):
    """Without this, the sweep would also pass if no two traces were ever equal."""
    quiet, loud = (site_with("{}", "van.options.key_beep", value) for value in ("no", "yes"))
    assert quiet != loud
    assert trace_of(folder, quiet) == trace_of(folder, loud)

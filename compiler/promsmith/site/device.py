"""One device, from located text to a decoded image."""

from promsmith.diagnostics import (
    BAD_VALUE,
    MISSING_KEY,
    InputError,
    Log,
    diagnose,
    dotted,
)
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.family import AnyDevice, Device
from promsmith.kit.roundtrip import ROUND_TRIP, differences
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.site.checks.allowing import check_allow
from promsmith.source.files import Files
from promsmith.source.nodes import Table, Text, Unreadable, wrong_shape
from promsmith.source.scalars import spell
from promsmith.source.secrets import Environment
from promsmith.source.sections import Section, declarations
from promsmith.source.validation import Origin, validate


def compile_device(
    name: Text, written: Table, files: Files, environment: Environment, log: Log, site_format: int
) -> AnyDevice | None:
    """Compile and decode one device, or return None after a fault, which is in the log."""
    errors = log.errors
    device_type = _type_of(name, written, log)
    if device_type is None:
        return None
    family = family_of(device_type)
    origin = Origin(written.without("type"), name.at)
    source = validate(family.settings, origin, log, environment, name).settings
    if source is None:
        return None
    scope = Scope(str(name), origin, log, files, source.allow, site_format)
    check_allow(family, scope)
    try:
        wanted, memory = family.compile(source, scope)
    except InputError as error:
        scope.fault(error, ())
        return None
    if log.errors > errors or origin.damaged:
        _link_causes(family.settings, origin, log, name)
        return None
    device = Device(str(name), device_type, family, memory, family.decode(memory, wanted), scope)
    for path, asked, found in differences(wanted, device.decoded):
        given = "not in the site" if asked is None else _shown(asked)
        message = f"{dotted(path)} is {given}, but the compiled bytes say {_shown(found)}"
        help = (
            "look for a 'raw' or 'allow' entry that affects this setting; if there is none, this "
            "is a bug in promsmith"
        )
        scope.report(ROUND_TRIP, path, message, help)
    family.inspect(device)
    return device if log.errors == errors else None


def _shown(value: object) -> str:
    """Write a value, or a whole item with its settings, as a site file does."""
    if isinstance(value, Section):
        value = {
            setting.key: getattr(value, setting.name)
            for setting in declarations(type(value)).values()
            if getattr(value, setting.name) not in (None, setting.default)
        }
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return "nothing" if value is None else spell(value)


def _link_causes(section: type[Section], origin: Origin, log: Log, device: str) -> None:
    # Only a device that fails pays for these imports.
    from promsmith.site.checks.missing_tables import link_missing_tables
    from promsmith.site.checks.other_bands import link_other_bands

    link_missing_tables(section, origin, log, device)
    for table in origin.tables:
        link_other_bands(table, log, device)


def _type_of(name: Text, written: Table, log: Log) -> str | None:
    node = written.find("type")
    if node is None:
        help = f"add {listed(TYPES, 'or')}, or 'extends' a template that has one"
        if any(name in family_of(known).settings.model_fields for known in TYPES):
            help = f"if {quoted(name)} is a setting of the device above, indent it further"
        log.add(diagnose(MISSING_KEY, name.at, "'type' is missing", help), name, omission=True)
    elif not isinstance(node, Text):
        if not isinstance(node, Unreadable):
            log.add(wrong_shape(node, "a device type").diagnostic(), name)
    elif node.lower() not in TYPES:
        message = f"{quoted(node)} is not a type of device"
        log.add(diagnose(BAD_VALUE, node.at, message, did_you_mean(node, TYPES)), name)
    else:
        return node.lower()
    return None

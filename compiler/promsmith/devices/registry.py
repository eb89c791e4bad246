"""The device types. A family is imported when a site first uses it."""

from functools import cache
from importlib import import_module

from promsmith.devices.family import AnyFamily

_FAMILIES = {
    "alcatel420": ("alcatel420", "ALCATEL_420"),
    "mrs3000": ("mrs3000", "MRS_3000"),
    "people-finder": ("peoplefinder", "PEOPLE_FINDER"),
    "page-center": ("peoplefinder", "PAGE_CENTER"),
    "commandplus": ("commandplus", "COMMANDPLUS"),
}
TYPES = tuple(_FAMILIES)


@cache
def family_of(device_type: str) -> AnyFamily:
    folder, name = _FAMILIES[device_type]
    family: AnyFamily = getattr(import_module(f"promsmith.devices.{folder}.family"), name)
    return family

"""Finds a site's record. Commands use this before they import the rest of the package."""

import os
from pathlib import Path

from promsmith.source.files import SITE_FILE

DEVICES, SHARED, CONFIRMED, COMPLETE = "devices", "shared", "confirmed", "complete.yaml"


def record_folder_of(site_file: Path) -> Path:
    """Return `in-service` beside `site.yaml`, and `NAME.in-service` beside `NAME.yaml`."""
    prefix = "" if site_file.name == SITE_FILE else f"{site_file.stem}."
    return site_file.with_name(f"{prefix}in-service")


def has_record(site_file: Path) -> bool:
    folder = record_folder_of(site_file)
    return any(os.path.lexists(folder / name) for name in (DEVICES, COMPLETE))

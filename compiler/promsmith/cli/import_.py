from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.completion import device_types
from promsmith.cli.messages import print_diagnostics, say, tally
from promsmith.prose import counted, listed

if TYPE_CHECKING:
    from promsmith.site.importer import Imported


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="The dumps that were read from the devices."),
    ],
    device_type: Annotated[
        str,
        typer.Option(
            "--type", metavar="TYPE", help="The device's type.", autocompletion=device_types
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for site.yaml.")],
    name: Annotated[
        str | None,
        typer.Option(
            metavar="DEVICE",
            help="Treat all the files as one device with this name. Without this option, each "
            "device is named after its file.",
        ),
    ] = None,
    given: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="A setting that is not in the dump, or holes=FF for a hex file with gaps.",
        ),
    ] = None,
    add: Annotated[
        bool, typer.Option("--add", help="Add the devices to an existing site.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing site.")] = False,
) -> None:
    """Write a site from the devices' dumps, or add devices to a site."""
    from promsmith.families.registry import TYPES
    from promsmith.site.importer import import_dumps
    from promsmith.site.importing.existing import ExistingSite
    from promsmith.source.files import SITE_FILE, read_file, site_file_of

    if add and force:
        raise typer.BadParameter(
            "give either --add or --force; --add never overwrites", param_hint="--force"
        )
    if device_type.lower() not in TYPES:
        raise typer.BadParameter(f"choose {listed(TYPES, 'or')}", param_hint="--type")
    pairs = [setting.partition("=") for setting in given or []]
    if not all(key and value for key, _, value in pairs):
        raise typer.BadParameter("write KEY=VALUE, as in 'step=12.5 kHz'", param_hint="--set")
    settings = {key.strip(): value.strip() for key, _, value in pairs}
    if len(settings) < len(pairs):
        raise typer.BadParameter("give each key once", param_hint="--set")
    dumps = [read_file(path) for pattern in files for path in _matching(pattern)]
    existing = ExistingSite(site_file_of(out)) if add else None
    imported = import_dumps(dumps, device_type.lower(), name, settings, existing)
    if existing:
        imported.update(existing.file)
    else:
        imported.save(out, force)
    _print_result(imported, existing.file if existing else out / SITE_FILE, add)
    if any(finding.severity == "error" for finding in imported.remaining):
        raise typer.Exit(1)


def _matching(path: Path) -> list[Path]:
    """Expand a pattern such as `*.bin`, since shells on Windows do not."""
    is_pattern = "*" in path.name and not path.exists()
    return (sorted(path.parent.glob(path.name.replace("**", "*"))) if is_pattern else []) or [path]


def _print_result(imported: "Imported", site_file: Path, is_added: bool) -> None:
    names = list(imported.findings)

    def about(devices: Iterable[str]) -> str:
        return f"{listed(devices, most=4)}: " if len(names) > 1 else ""

    for name, findings in imported.findings.items():
        say(*(f"found: {about([name])}{finding}" for finding in findings))
    for finding in imported.broken:
        say(f"allowed: {about(finding.devices)}{finding.message} [{finding.rule}]")
    devices = f"{counted(len(names), 'device')} ({listed(names, most=4)})"
    if is_added:
        say(f"added {devices} to {site_file}, which builds back to the same contents")
    elif len(names) > 1:
        say(f"wrote {site_file} with {devices}, which builds back to the same contents")
    else:
        say(f"wrote {site_file}, which builds back to the same contents")
    if imported.remaining:
        print_diagnostics([found for found in imported.remaining if found.severity == "error"])
        rules = listed(dict.fromkeys(finding.rule for finding in imported.remaining))
        say(
            f"the site has {tally(imported.remaining)} ({rules}); add any devices that are "
            f"missing, and then run 'promsmith check {site_file}'"
        )

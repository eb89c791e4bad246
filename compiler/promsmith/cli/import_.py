from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.completion import device_types
from promsmith.cli.messages import say
from promsmith.prose import listed


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="What was read from the device.")
    ],
    device_type: Annotated[
        str,
        typer.Option(
            "--type", metavar="TYPE", help="The device's type.", autocompletion=device_types
        ),
    ],
    name: Annotated[str, typer.Option(metavar="DEVICE", help="The device's name in the new site.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for site.yaml.")],
    given: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="A setting that the dump cannot tell, or holes=FF for a hex file with holes.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing site.")] = False,
) -> None:
    """Write a site from a dump of what a device holds."""
    from promsmith.families.registry import TYPES
    from promsmith.site.importer import import_dumps
    from promsmith.source.files import SITE_FILE, read_file

    if device_type.lower() not in TYPES:
        raise typer.BadParameter(f"choose {listed(TYPES, 'or')}", param_hint="--type")
    pairs = [setting.partition("=") for setting in given or []]
    if not all(key and value for key, _, value in pairs):
        raise typer.BadParameter("write KEY=VALUE, as in 'step=12.5 kHz'", param_hint="--set")
    settings = {key.strip(): value.strip() for key, _, value in pairs}
    if len(settings) < len(pairs):
        raise typer.BadParameter("give each key once", param_hint="--set")
    dumps = [read_file(path) for path in files]
    imported = import_dumps(dumps, device_type.lower(), name, settings)
    imported.save(out, force)
    say(*(f"found: {finding}" for finding in imported.findings))
    say(*(f"allowed: {it.message} [{it.rule}]" for it in imported.broken))
    say(f"wrote {out / SITE_FILE}, which builds back to the same contents")

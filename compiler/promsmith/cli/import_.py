from pathlib import Path

import click

from promsmith.cli import lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.completion import device_types
from promsmith.cli.messages import say
from promsmith.prose import listed


@click.command()
@click.argument(
    "files",
    type=PATH,
    metavar="FILE...",
    nargs=-1,
    required=True,
    help="What was read from the device.",
)
@click.option(
    "--type",
    "device_type",
    metavar="TYPE",
    required=True,
    shell_complete=device_types,
    help="The device's type.",
)
@click.option("--name", metavar="DEVICE", required=True, help="The device's name in the new site.")
@click.option("--out", type=PATH, metavar="DIR", required=True, help="The folder for site.yaml.")
@click.option(
    "--set",
    "given",
    metavar="KEY=VALUE",
    multiple=True,
    help="A setting that the dump cannot tell, or holes=FF for a hex file with holes.",
)
@click.option("--force", is_flag=True, help="Overwrite an existing site.")
def command(
    files: tuple[Path, ...],
    device_type: str,
    name: str,
    out: Path,
    given: tuple[str, ...],
    force: bool,
) -> None:
    """Write a site from a dump of what a device holds."""
    if device_type.lower() not in lazy.registry.TYPES:
        raise click.BadParameter(f"choose {listed(lazy.registry.TYPES, 'or')}", param_hint="--type")
    pairs = [setting.partition("=") for setting in given]
    if not all(key and value for key, _, value in pairs):
        raise click.BadParameter("write KEY=VALUE, as in 'step=12.5 kHz'", param_hint="--set")
    settings = {key.strip(): value.strip() for key, _, value in pairs}
    if len(settings) < len(pairs):
        raise click.BadParameter("give each key once", param_hint="--set")
    dumps = [lazy.files.read_file(path) for path in files]
    imported = lazy.importer.import_dumps(dumps, device_type.lower(), name, settings)
    imported.save(out, force)
    say(*(f"found: {finding}" for finding in imported.findings))
    say(*(f"allowed: {it.message} [{it.rule}]" for it in imported.broken))
    say(f"wrote {out / lazy.files.SITE_FILE}, which builds back to the same contents")

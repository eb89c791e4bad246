import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.arguments import DeviceName, SitePath, Yes
from promsmith.cli.confirm import confirm
from promsmith.cli.messages import print_diagnostics, say
from promsmith.cli.progress import ProgressBar
from promsmith.diagnostics import diagnose, listed

if TYPE_CHECKING:
    from promsmith.devices.family import AnyDevice
    from promsmith.hardware.uploading import Upload
    from promsmith.review.changes import Changes
    from promsmith.site.pipeline import Site


def command(
    site: SitePath,
    device: DeviceName,
    url: Annotated[str | None, ports.URL] = None,
    backup: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A new file for the unit's database as it is now."),
    ] = None,
    panel_port: ports.PanelPort = 1,
    baud: ports.Baud = None,
    data_bits: ports.DataBits = None,
    parity: ports.ParityOption = None,
    stop_bits: ports.StopBits = None,
    flow: ports.FlowOption = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the lines, and open no port.")
    ] = False,
    yes: Yes = False,
) -> None:
    """Back up a paging terminal, load the site's database into it, and read it back."""
    from promsmith.hardware.backups import save_backup
    from promsmith.hardware.link import connected
    from promsmith.hardware.status import watched
    from promsmith.hardware.uploading import NEW, OLD, Upload, checked_download
    from promsmith.site.api import checked_site
    from promsmith.site.folder import already_there
    from promsmith.source.files import File

    if not url and not dry_run:
        raise typer.BadParameter("give --port URL, or --dry-run")
    port = ports.port_with(
        baud=baud, data_bits=data_bits, parity=parity, stop_bits=stop_bits, flow=flow
    )
    with watched(OLD) as status:
        # A terminal's one secret is its password, so the radios' keys need not be at hand.
        checked = checked_site(site, progress=ProgressBar())
        upload = Upload(checked.device(device))
        _warn(checked, upload)
        if dry_run or not url:
            say(*(f"{line},**," if line.secret else line.text for line in upload.lines))
            return
        if backup and os.path.lexists(backup):
            raise already_there(backup, "a backup replaces no file; choose another name")
        with connected(url, port) as link:
            dump, _ = checked_download(link)
            saved = save_backup(device, ".db1", dump, backup)
            say(f"saved the unit's database as {saved}")
            status.advice = (f"the old database is saved in {saved}",)
            held = upload.terminal.read_dump(File(str(saved), dump))
            say(*upload.terminal.remarks(upload.device, held))
            changes = _changes(checked, upload.before(held), upload.after(held))
            if not changes.units and not upload.presses_keys:
                say("done: the upload would change nothing in the unit, so nothing was sent")
                return
            _show(changes)
            confirm(f"Upload {device} to the unit on {url}?", yes)
            upload.run(link, held, panel_port, status, ProgressBar(quiet_for=0))
        exception = ", but for its set-up" if upload.ignored else ""
        say(f"done: {NEW}{exception}, read back and compared")


def _warn(site: "Site", upload: "Upload") -> None:
    from promsmith.hardware.uploading import SETUP_IGNORED

    found = site.diagnostics_of(upload.device.name)
    if ignored := upload.ignored:
        records = listed(dict.fromkeys(line.text.partition(",")[0] for line in ignored))
        message = f"without a password, the unit ignores the set-up records: {records}"
        help = f"set {upload.password_variable} to the unit's configuration password"
        found.append(diagnose(SETUP_IGNORED, upload.locate(ignored[0]), message, help))
    print_diagnostics(found)


def _changes(site: "Site", before: "AnyDevice", after: "AnyDevice") -> "Changes":
    from promsmith.review.changes import Changes, compare_in_site

    found = compare_in_site(site, before, after)
    losses = [change for change in found.reach if change.lost]
    return Changes(reach=losses, settings=found.settings, units=found.units)


def _show(changes: "Changes") -> None:
    from promsmith.review.wording import as_text

    print(f"\n{as_text(changes, with_bytes=not changes.settings)}\n")

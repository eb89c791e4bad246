"""The procedures of `upload` and `download`, with their questions and messages."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from promsmith.bench.backups import save_backup
from promsmith.bench.in_service import deployed_command, updating_record
from promsmith.bench.operator import Operator
from promsmith.bench.status import watched
from promsmith.bench.terminal.serial_link import connected
from promsmith.bench.terminal.transfer import (
    COMP1_PORT,
    NEW,
    OLD,
    SETUP_IGNORED,
    Upload,
    checked_download,
)
from promsmith.diagnostics import Diagnostic, diagnose
from promsmith.kit.paging.serial_port import Port
from promsmith.kit.paging.terminal import UploadLine
from promsmith.prose import listed
from promsmith.review.diff.changes import Changes
from promsmith.review.diff.site_changes import compare_in_site
from promsmith.review.render.text import as_text
from promsmith.service.location import has_record
from promsmith.site.output.folder import already_there, check_writable, write_file
from promsmith.site.pipeline import Site
from promsmith.site.urgent import site_for_device, site_for_restore
from promsmith.source.files import File, read_file

_MAY_HAVE_PAGED = (
    "a line was sent to a port that may be set to COMP1, so pager 0 may have been paged"
)


@dataclass(frozen=True)
class Connection:
    """How the unit is reached."""

    url: str
    port: Port
    panel_port: int


def upload(
    site: Path,
    device: str,
    connection: Connection | None,
    backup: Path | None,
    restore: Path | None,
    operator: Operator,
) -> None:
    """Back a terminal up, show what changes, ask, and upload. With no connection, print the lines.

    With `restore`, that file is uploaded in place of the site's database.
    """
    with watched(OLD) as status:
        load = site_for_restore if restore else site_for_device
        checked = load(site, device, operator.progress())
        in_site = Upload(checked.device(device))
        restored = read_file(restore) if restore else None
        job = _restoring(in_site, restored) if restored else in_site
        operator.warn(([] if restore else checked.diagnostics_of(device)) + _ignored_setup(job))
        if not connection:
            operator.say(*(f"{line},**," if line.secret else line.text for line in job.lines))
            return
        if backup and os.path.lexists(backup):
            raise already_there(backup, "a backup never replaces a file; choose another name")
        may_page = _confirm_comp1(in_site, connection.panel_port, operator)
        with connected(connection.url, connection.port) as link:
            status.advice = (_MAY_HAVE_PAGED,) if may_page else ()
            dump, _ = checked_download(link)
            status.advice = ()
            saved = save_backup(device, ".db1", dump, backup)
            operator.say(f"saved the unit's database as {saved}")
            status.advice = (f"the old database is saved in {saved}",)
            held, unreadable = job.read_unit(File(str(saved), dump))
            operator.warn(unreadable)
            if not restore:
                job.check_not_emptying(held)
            if _show_changes(checked, job, held, operator) or unreadable or job.presses_keys:
                operator.confirm(f"Upload {restore or device} to the unit on {connection.url}?")
                job.run(link, held, connection.panel_port, status, operator.progress(quiet_for=0))
                holding = f"the unit holds {restore}" if restore else NEW
                exception = ", except for its set-up" if job.ignored else ""
                result = f"{holding}{exception}, read back and compared"
            else:
                result = "the upload would change nothing in the unit, so nothing was sent"
        operator.say(f"done: {result}")
        if has_record(Path(checked.file)):
            with updating_record(operator):
                _record(site, checked, job, restored, operator)


def _record(path: Path, site: Site, job: Upload, restored: File | None, operator: Operator) -> None:
    from promsmith.service.uploads import record_restore, record_upload

    name = job.device.name
    if restored:
        record_restore(site, name, restored, job.has_password)
        operator.say(f"recorded that {name} holds {restored.name}")
    elif record_upload(site, name, {str(line.path[0]) for line in job.ignored}):
        operator.say(f"recorded as in service: {name}")
    else:
        operator.say(
            f"recorded the upload, but 'promsmith status' lists more work on {name}",
            f"once that is done, record it with: {deployed_command(path, [name])}",
        )


def _restoring(in_site: Upload, backup: File) -> Upload:
    """Return the upload of a backup. The site's rules are not applied to a backup."""
    terminal = in_site.terminal
    records = terminal.read_dump(backup)
    return Upload(in_site.device.reloaded(terminal.restoring(records)))


def _confirm_comp1(job: Upload, panel_port: int, operator: Operator) -> bool:
    """Warn and ask if the port may already be set to COMP1. Return True in that case."""
    if job.terminal.port(job.device, panel_port).protocol != "comp1":
        return False
    at = job.locate(UploadLine("", job.terminal.protocol_setting(panel_port)))
    message = f"the site sets port {panel_port} to COMP1, where any line would page pager 0"
    help = "unless the unit still has this port on TAP, move the cable and give --panel-port"
    operator.warn([diagnose(COMP1_PORT, at, message, help)])
    operator.confirm(f"Send to port {panel_port} anyway?")
    return True


def _show_changes(site: Site, job: Upload, held: Any, operator: Operator) -> bool:
    """Show what the upload changes in a unit that holds `held`, and tell whether anything does."""
    operator.say(*job.terminal.remarks(job.device, held))
    found = compare_in_site(site, job.before(held), job.after(held))
    if found.pieces:
        losses = [change for change in found.reach if change.effect.lost or change.effect.doubted]
        shown = Changes(reach=losses, settings=found.settings, pieces=found.pieces)
        operator.say("", *as_text(shown, with_bytes=not shown.settings).split("\n"), "")
    return bool(found.pieces)


def _ignored_setup(job: Upload) -> list[Diagnostic]:
    if not job.ignored:
        return []
    records = listed(dict.fromkeys(line.text.partition(",")[0] for line in job.ignored))
    message = f"without a password, the unit ignores the set-up records: {records}"
    help = f"set {job.password_variable} to the unit's configuration password"
    return [diagnose(SETUP_IGNORED, job.locate(job.ignored[0]), message, help)]


def download(url: str, port: Port, out: Path, operator: Operator) -> None:
    """Save a terminal's database unchanged, even if it cannot be read."""
    with watched("the unit's database is unchanged, and no file was written") as status:
        check_writable(out)
        with connected(url, port) as link:
            dump, fault = checked_download(link)
        write_file(out, dump)
        status.device = f"the unit's database is unchanged, and is saved in {out}"
        operator.say(f"saved {len(dump.splitlines())} lines to {out}")
        if fault:
            operator.say(
                f"two downloads were identical, but promsmith cannot read them: {fault.message}"
            )

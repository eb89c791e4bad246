import sys
from enum import StrEnum
from typing import Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.messages import say, tally


class WhoFormat(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"


def command(
    site: SitePath,
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[WORD]",
            help="A number, name, capcode or serial number. Omit it to print the directory.",
        ),
    ] = None,
    form: Annotated[
        WhoFormat, typer.Option("--format", help="csv is for spreadsheets, and json for programs.")
    ] = WhoFormat.TEXT,
) -> None:
    """Look up a pager, group, desk or radio, or print the site's directory."""
    from promsmith.review.who.contacts import contacts_of, free_numbers
    from promsmith.review.who.output import Directory, Matches, as_csv, as_json
    from promsmith.review.who.search import find
    from promsmith.site.api import site_for_review

    loaded = site_for_review(site)
    contacts = contacts_of(loaded)
    answer: Matches | Directory
    if query := " ".join(words or ()).strip():
        answer = Matches(loaded, find(contacts, query))
    else:
        answer = Directory(loaded, contacts, free_numbers(loaded, contacts))
    if form is WhoFormat.TEXT:
        print(answer.text())
    else:
        records = answer.records()
        print(as_csv(records) if form is WhoFormat.CSV else as_json(loaded, records))
    if faults := tally(loaded.diagnostics):
        say(f"note: this site has {faults}; run 'promsmith check' for details", file=sys.stderr)

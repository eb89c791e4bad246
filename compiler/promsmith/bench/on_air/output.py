"""Prints what is heard as text, as JSON, or as JSON lines."""

import json
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable

from promsmith.audio.files.recording import Recording
from promsmith.audio.heard import UndecodedData
from promsmith.bench.on_air import text_output
from promsmith.bench.on_air.confirm import Confirmation
from promsmith.bench.on_air.identify import Finding
from promsmith.bench.on_air.json_output import finding_object, verdict_object
from promsmith.site.pipeline import Site

UNKNOWN_CHANNEL = (
    "a recording does not show its radio channel, so all receivers are assumed to be on it"
)

Say = Callable[..., None]
"""Takes lines, and shows them at once."""


class TranscriptWriter(ABC):
    """Takes each finding as it comes, and then the verdict."""

    def __init__(self, say: Say, recording: Recording, site: Site | None) -> None:
        self._say, self._recording, self._has_site = say, recording, site is not None
        self._notes = dict.fromkeys(filter(None, [recording.remark]))
        self._counts: Counter[bool] = Counter()
        """The number of findings: True counts undecoded data, and False counts calls."""

    def add(self, finding: Finding) -> None:
        self._show(finding)
        self._counts[isinstance(finding.heard, UndecodedData)] += 1
        if finding.alerts:
            self._notes[UNKNOWN_CHANNEL] = None

    @abstractmethod
    def _show(self, finding: Finding) -> None: ...

    @abstractmethod
    def finish(self, seconds: float, verdict: Confirmation | None) -> None: ...


class _TextWriter(TranscriptWriter):
    def _show(self, finding: Finding) -> None:
        self._say(*text_output.finding_lines(finding, self._recording.channels > 1))

    def finish(self, seconds: float, verdict: Confirmation | None) -> None:
        self._say(text_output.total_line(self._counts[False], self._counts[True], seconds))
        self._say(*(f"note: {note}" for note in self._notes))
        if verdict:
            self._say(*text_output.verdict_lines(verdict))


class _JsonLinesWriter(TranscriptWriter):
    """Prints one line for each call, and a last line of the kind `summary`."""

    def _show(self, finding: Finding) -> None:
        self._say(json.dumps(finding_object(finding, self._has_site)))

    def finish(self, seconds: float, verdict: Confirmation | None) -> None:
        self._say(json.dumps({"kind": "summary", **self._summary(seconds, verdict)}))

    def _summary(self, seconds: float, verdict: Confirmation | None) -> dict[str, object]:
        expect = {"expect": verdict_object(verdict)} if verdict else {}
        return {"seconds": round(seconds, 3), "notes": list(self._notes), **expect}


class _JsonWriter(_JsonLinesWriter):
    """Prints one object, at the end."""

    def __init__(self, say: Say, recording: Recording, site: Site | None) -> None:
        super().__init__(say, recording, site)
        self._calls: list[dict[str, object]] = []

    def _show(self, finding: Finding) -> None:
        self._calls.append(finding_object(finding, self._has_site))

    def finish(self, seconds: float, verdict: Confirmation | None) -> None:
        whole = {"calls": self._calls, **self._summary(seconds, verdict)}
        self._say(*json.dumps(whole, indent=2).splitlines())


class _GrowingJsonWriter(_JsonLinesWriter):
    """Prints the same object, but each call as it ends, so that memory use does not grow."""

    _OPENING = '{"calls": ['

    def _show(self, finding: Finding) -> None:
        lead = "," if self._counts else self._OPENING
        self._say(lead + json.dumps(finding_object(finding, self._has_site)))

    def finish(self, seconds: float, verdict: Confirmation | None) -> None:
        rest = json.dumps(self._summary(seconds, verdict)).removeprefix("{")
        self._say(f"{'' if self._counts else self._OPENING}], {rest}")


def writer_for(form: str, say: Say, recording: Recording, site: Site | None) -> TranscriptWriter:
    if form == "json":
        return (_GrowingJsonWriter if recording.is_live else _JsonWriter)(say, recording, site)
    return (_JsonLinesWriter if form == "jsonl" else _TextWriter)(say, recording, site)

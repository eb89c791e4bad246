"""Names the cause of a finding on the air, for the `finding` of an `allow` entry."""

import re
import tomllib
import zlib
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from promsmith.kit.allowances import Cause
from promsmith.reasons import BOTH, Reason, facts_of

_WORDS_IN_A_NAME = 7


def cause_of(leading: Sequence[str], reasons: Sequence[str], own_number: str = "") -> Cause:
    """Name a cause by the first of the `leading` reasons, and a checksum of all reasons' facts.

    An `allow` entry with this name therefore stops applying as soon as any fact changes. The
    caller's `own_number` is omitted, so that one entry covers a whole fleet.
    """

    def name(to_text: Callable[[str], str | None]) -> str:
        def as_texts(texts: Sequence[str]) -> list[str]:
            found = (text for text in map(to_text, texts) if text is not None)
            return [text.replace(own_number, "N") if own_number else text for text in found]

        words = re.findall(r"[\w./-]+", "".join(as_texts(leading)[:1]))[:_WORDS_IN_A_NAME]
        whole = "\n".join(sorted(set(as_texts(reasons))))
        return f"{' '.join(words)} ({zlib.crc32(whole.encode()):08x})"

    return Cause(name(facts_of), earlier_name=name(_as_worded_earlier))


def _as_worded_earlier(text: str) -> str | None:
    """Return a reason in the wording of releases before 0.3.0, or None if it is newer.

    A reason that only a later release finds must not cancel the entry for a tested call.
    """
    if not isinstance(text, Reason):
        return text
    wording = _earlier_wordings().get(text.kind) if text.kind else text.wording
    facts = [fact for fact in map(_as_worded_earlier, text.facts) if fact is not None]
    if wording is not None and len(facts) == len(text.facts):
        return wording.format(*facts)
    return facts[0] if facts and wording == BOTH else None


@cache
def _earlier_wordings() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("earlier_wordings.toml").read_text("utf-8"))

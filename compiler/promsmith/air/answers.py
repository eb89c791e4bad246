"""The model's three answers (yes, no and unknown), and what a proof may presume."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NoReturn

from promsmith.reasons import BOTH, MaybeReason, Reason, facts_of


@dataclass(frozen=True)
class Unknown:
    """Neither yes nor no. It has no truth value, so an `if` cannot mistake it for either."""

    why: Reason

    def __bool__(self) -> NoReturn:
        raise TypeError(f"an unknown is neither true nor false: {self.why}")

    def __str__(self) -> Reason:
        return self.why


Answer = bool | Unknown
"""Test with `is True`, `is False` or `isinstance`. Combine with `all_of` and `any_of`."""


def all_of(*answers: Answer) -> Answer:
    """Return no if any answer is no. Otherwise return all unknowns joined, or yes if none."""
    result: Answer = True
    for answer in answers:
        if answer is False:
            return False
        if not isinstance(result, Unknown):
            result = answer
        elif isinstance(answer, Unknown) and facts_of(answer.why) not in facts_of(result.why):
            # Keep every doubt: a site may allow the first one, and must still see the others.
            result = Unknown(Reason("", BOTH, result.why, answer.why))
    return result


def any_of(answers: Iterable[Answer]) -> Answer:
    """Return yes if any answer is yes. Otherwise return the first unknown, or no if none."""
    result: Answer = False
    for answer in answers:
        if answer is True:
            return True
        if not isinstance(result, Unknown):
            result = answer
    return result


def unknown_if(why_unknown: MaybeReason) -> Answer:
    """Return yes, unless there is a reason for doubt."""
    return Unknown(why_unknown) if why_unknown else True


class Presumption(StrEnum):
    """What a proof may presume without evidence, in addition to a family's inferences."""

    PAGER = "a pager with no inventory entry is set as its record says"
    TELEGRAMS = "tone sequences (telegrams) that the site omits have factory settings"
    CHANNEL_PATTERNS = "the base selects its channels with the factory's channel patterns"
    FILL_ADDRESS = "a control unit's setting 'fill_addresses' does not change its stored numbers"
    HANDSHAKES = "devices acknowledge each other's calls if their settings allow it"
    FREQUENCY = "an omitted frequency is the same as the other device's"
    REPEATER = "the repeater works as the site describes it, and stays open for the answer"
    NO_WAIT = "the sender is idle, the channel is free, and a warm-up signal takes no time"

"""The three answers that the model gives, and the few things that a proof may presume."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NoReturn

from promsmith.reasons import BOTH, MaybeReason, Reason, facts_of


@dataclass(frozen=True)
class Unknown:
    """The third answer. It has no truth value, so no `if` can take it for yes or for no."""

    why: Reason

    def __bool__(self) -> NoReturn:
        raise TypeError(f"an unknown is neither true nor false: {self.why}")

    def __str__(self) -> Reason:
        return self.why


Answer = bool | Unknown
"""Test one with `is True`, `is False` or `isinstance`, and join several with the two below."""


def all_of(*answers: Answer) -> Answer:
    """Return no if any answer is no, or else all that is unknown, or else yes."""
    result: Answer = True
    for answer in answers:
        if answer is False:
            return False
        if not isinstance(result, Unknown):
            result = answer
        elif isinstance(answer, Unknown) and facts_of(answer.why) not in facts_of(result.why):
            # No doubt may hide behind the first, which a site may allow.
            result = Unknown(Reason("", BOTH, result.why, answer.why))
    return result


def any_of(answers: Iterable[Answer]) -> Answer:
    """Return yes if any answer is yes, or else the first unknown, or else no."""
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
    """What a proof may rest on without evidence, besides a family's named inferences."""

    PAGER = "a pager with no inventory entry is set as its record says"
    TELEGRAMS = "the base's telegrams are the factory's"
    CHANNEL_PATTERNS = "the base's channel patterns are the factory's"
    FILL_ADDRESS = "a unit's fill address for five digits does not change its stored numbers"
    HANDSHAKES = "handshakes succeed where the bytes of both devices allow them"
    FREQUENCY = "an unstated frequency is the one that it meets"
    REPEATER = "the repeater works as the site describes it, and stays open for the answer"
    NO_WAIT = "the sender is idle, the channel is free, and a warm-up signal takes no time"

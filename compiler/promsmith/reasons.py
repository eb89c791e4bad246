"""Sentences that also keep their facts, so that a finding's name does not depend on its wording."""

from collections.abc import Iterable
from typing import Literal, Self


class Reason(str):
    """Why a call is lost or in doubt, as in `Reason("no-route", "route {} is not known", 3)`.

    Users' `allow` entries contain a checksum of the kind and the facts, so never change these two.
    The wording may change, and may pick a fact by number, as in `{1}`. A fact is a name, a number
    or another `Reason`, and never English text.
    """

    __slots__ = ("facts", "kind", "wording")
    kind: str
    """Empty if the wording is only punctuation. Such a wording must never change."""
    wording: str
    facts: tuple[str, ...]

    def __new__(cls, kind: str, wording: str, *facts: object) -> Self:
        texts = tuple(map(str, facts))
        self = super().__new__(cls, wording.format(*texts))
        self.kind, self.wording, self.facts = kind, wording, texts
        return self

    def __str__(self) -> Self:
        return self

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, ("".join(self),)


BOTH = "{}; {}"
"""The wording that joins two reasons when each is enough by itself."""
MaybeReason = Reason | Literal[""]


def about(name: str, reason: Reason) -> Reason:
    """Put the name of a device or receiver before a reason."""
    return Reason("", "{}: {}", name, reason)


def one_after_another(parts: Iterable[str]) -> str:
    joined, *rest = parts
    for part in rest:
        joined = Reason("then", "{}, then {}", joined, part)
    return joined


def facts_of(text: str) -> str:
    """Return a reason's kind and facts, without its wording."""
    if not isinstance(text, Reason):
        return text
    facts = list(map(facts_of, text.facts))
    return f"{text.kind}({'|'.join(facts)})" if text.kind else text.wording.format(*facts)

"""`allow`: the rules that a device may break, or single findings of them."""

from typing import Annotated, Self

from promsmith.diagnostics import KeyPath, Rule, dotted
from promsmith.kit.bearing import NO_BEARING
from promsmith.source.scalars import Many, Name
from promsmith.source.sections import Section, Shorthand

IDLE_ALLOW = Rule(
    "idle-allow",
    "An `allow` entry names a finding that does not occur.",
    "warning",
    allowable=False,
)


class Allowance(Section):
    rule: Name
    """The rule's name, as shown in brackets after its message."""
    finding: Name = ""
    """The name of the one finding to allow. If omitted, all findings of the rule are allowed."""
    reason: Name = ""
    """Why this is not a fault here. Required if the entry has a `finding`."""

    def __str__(self) -> str:
        what = f"{self.rule} at {self.finding}" if self.finding else self.rule
        return f"{what} ({self.reason})" if self.reason else what


Allowances = Annotated[Many[Annotated[Allowance, Shorthand("rule")]], NO_BEARING]


class Cause(str):
    """A finding's subject, with the name that it had before release 0.3.0. Both names allow it."""

    __slots__ = ("earlier_name",)
    earlier_name: str

    def __new__(cls, name: str, earlier_name: str) -> Self:
        self = super().__new__(cls, name)
        self.earlier_name = earlier_name
        return self


def finding_name(path: KeyPath, subject: str = "") -> str:
    """Name a finding by its setting, and by what distinguishes it from others at that setting.

    The name has no line number and no label, so it stays the same after unrelated edits. Users
    store these names, so the wording of a subject must never change.
    """
    return " ".join(f"{dotted(path)} {subject}".split())

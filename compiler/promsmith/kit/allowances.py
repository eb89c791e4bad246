"""`allow`: the rules that a device may break, or single findings of them."""

from typing import Annotated, Self

from promsmith.diagnostics import KeyPath, Rule, dotted
from promsmith.kit.bearing import NO_BEARING
from promsmith.source.scalars import Many, Name
from promsmith.source.sections import Section, Shorthand

IDLE_ALLOW = Rule(
    "idle-allow", "An `allow` entry names a finding that is not there.", "warning", allowable=False
)


class Allowance(Section):
    rule: Name
    """The rule's name, which stands in brackets after its message."""
    finding: Name = ""
    """The one finding that is allowed, by its name. Without it, all of the rule's are."""
    reason: Name = ""
    """Why it is no fault here. An entry with a `finding` needs one."""

    def __str__(self) -> str:
        what = f"{self.rule} at {self.finding}" if self.finding else self.rule
        return f"{what} ({self.reason})" if self.reason else what


Allowances = Annotated[Many[Annotated[Allowance, Shorthand("rule")]], NO_BEARING]


class Cause(str):
    """A finding's subject, which releases before 0.3.0 gave another name. Both names allow it."""

    __slots__ = ("earlier_name",)
    earlier_name: str

    def __new__(cls, name: str, earlier_name: str) -> Self:
        self = super().__new__(cls, name)
        self.earlier_name = earlier_name
        return self


def finding_name(path: KeyPath, subject: str = "") -> str:
    """Name a finding by its setting, and by what tells it from others at that setting.

    The name has no line number and no label, so it outlasts edits that leave the finding alone.
    Users store it, so the wording of a subject never changes.
    """
    return " ".join(f"{dotted(path)} {subject}".split())

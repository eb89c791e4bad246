"""Rules across the tables. They check the decoded rows, so they cover `raw` and `base` too."""

from promsmith.families.mrs3000.encoding.memory import Memory
from promsmith.families.mrs3000.rules import calls, panel, telegrams, units
from promsmith.families.mrs3000.settings.base import Base
from promsmith.kit.scope import Scope

_TOPICS = (panel.PanelChecks, units.UnitChecks, calls.CallChecks, telegrams.TelegramChecks)


def check(decoded: Base, source: Base, memory: Memory, scope: Scope) -> None:
    """Run the checks of every topic."""
    for checks in _TOPICS:
        checks(decoded, source, memory, scope).check()

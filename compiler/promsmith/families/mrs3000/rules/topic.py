"""The base class of each topic's checks, and the rules that several topics share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from promsmith.diagnostics import KeyPath, Rule
from promsmith.families.mrs3000.encoding.memory import Memory
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.kit.scope import Scope

NO_SUCH_ROUTE = Rule("no-such-route", "A short number or other call uses a route that is off.")
WRONG_MODEL = Rule(
    "wrong-model", "A CU200 or LP200 has a setting that only a CU210 or LP210 supports."
)
BFS_MISMATCH = Rule("bfs-mismatch", "The BFS flags of the panel, a unit or a channel disagree.")
DIGIT_COUNT = Rule("digit-count", "TEL DIGITS or a fill address has the wrong number of x.")
INCOMPLETE = Rule("incomplete", "A short number or telegram lacks a part that it needs.")


@dataclass
class Topic(ABC):
    base: Base
    """The decoded base. A setting is set here only if its rows are known."""
    source: Base
    memory: Memory
    scope: Scope

    @abstractmethod
    def check(self) -> None: ...

    def uses_route(self, path: KeyPath, number: object) -> None:
        route = self.base.routes.get(number) if isinstance(number, int) else None
        if route and route.channel == OFF:
            about = [("routes", str(number))]
            message = f"there is no route {number}"
            self.scope.report(NO_SUCH_ROUTE, path, message, "add the route under 'routes'", about)

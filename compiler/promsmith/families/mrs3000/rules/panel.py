"""Rules for the line panel: its routes, channels, flags and timers."""

from itertools import product

from promsmith.diagnostics import Rule
from promsmith.families.mrs3000.air.channels import DIRECTIONS, with_same_pattern
from promsmith.families.mrs3000.air.readiness import (
    TIME_FOR,
    why_no_time,
    why_simplex_repeats_nothing,
)
from promsmith.families.mrs3000.rules.topic import BFS_MISMATCH, WRONG_MODEL, Topic
from promsmith.families.mrs3000.settings.base import LinePanel

DEAD_ROUTE = Rule("dead-route", "A route leads to a channel that does not exist.")
TELEGRAM_ORDER = Rule("telegram-order", "`last_disc_call` is not above `last_init_call`.")
NO_SUCH_INPUT = Rule("no-such-input", "An LP210 has a text for alarm input 3 or 4.", "warning")
NO_TIME = Rule("no-time", "A timer of 0 s leaves no time to ring, talk, dial or answer.", "warning")
SAME_PATTERN = Rule(
    "same-pattern", "Channels with the same pattern have different frequencies.", "warning"
)
SIMPLEX_REPEATER = Rule(
    "simplex-repeater", "A channel has `repeater_traffic` but is not `duplex`.", "warning"
)


class PanelChecks(Topic):
    def check(self) -> None:
        self._routes()
        self._patterns()
        self._repeaters()
        self._panel()
        self._timers()

    def _routes(self) -> None:
        for number, route in self.base.routes.items():
            channel = (
                self.base.channels.get(route.channel) if isinstance(route.channel, int) else None
            )
            if channel and not channel.exists:
                message = f"route {number} leads to channel {route.channel}, which does not exist"
                path, about = ("routes", number, "channel"), [("channels", route.channel)]
                self.scope.report(
                    DEAD_ROUTE, path, message, "add the channel under 'channels'", about
                )

    def _patterns(self) -> None:
        channels = self.base.channels
        for (number, channel), direction in product(channels.items(), DIRECTIONS):
            given = {
                n: getattr(channels[n], direction)
                for n in with_same_pattern(self.base, number, direction)
            }
            first = next((n for n, frequency in given.items() if frequency), number)
            if channel.exists and given[number] not in (None, given[first]):
                key = f"{direction}_pattern"
                message = (
                    f"channels {first} and {number} have the {key} {getattr(channel, key)}, "
                    f"which cannot select both {given[first]} and {given[number]}"
                )
                help = "give each channel the pattern that selects it in the radio"
                self.scope.report(SAME_PATTERN, ("channels", number, key), message, help)

    def _repeaters(self) -> None:
        for number, channel in self.base.channels.items():
            message = why_simplex_repeats_nothing(number, channel)
            if message and channel.exists and channel.repeater_traffic:
                help = (
                    "set 'duplex: yes' if the radio sends while it receives, or remove "
                    "'repeater_traffic'"
                )
                path = ("channels", number, "repeater_traffic")
                self.scope.report(SIMPLEX_REPEATER, path, message, help)

    def _panel(self) -> None:
        base, report = self.base, self.scope.report
        if base.bfs and base.line_panel is LinePanel.LP200:
            report(WRONG_MODEL, ("bfs",), "only an LP210 works in a BFS system", "remove 'bfs'")
        for number, channel in base.channels.items():
            if channel.exists and channel.bfs and base.states("bfs") and not base.bfs:
                message = f"channel {number} is a BFS channel, but the panel is not in BFS mode"
                report(BFS_MISMATCH, ("channels", number, "bfs"), message, "set 'bfs'", [("bfs",)])
        if base.line_panel is LinePanel.LP210:
            for number in base.alarm_texts.keys() & {3, 4}:
                message = f"an LP210 has no alarm input {number}"
                report(NO_SUCH_INPUT, ("alarm_texts", number), message, "use input 1 or 2")
        known = base.states("last_disc_call") and base.states("last_init_call")
        if known and base.last_disc_call <= base.last_init_call:
            message = f"last_disc_call must be above last_init_call, which is {base.last_init_call}"
            at = "last_disc_call" if self.source.states("last_disc_call") else "last_init_call"
            report(TELEGRAM_ORDER, (at,), message, "change one of the two")

    def _timers(self) -> None:
        for name in TIME_FOR:
            if message := why_no_time(self.base, name):
                help = "set a time above 0 s; the manual does not say that 0 means no limit"
                self.scope.report(NO_TIME, ("timers", name), message, help)

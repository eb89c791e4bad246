"""Rules for the telegrams and the tone lengths."""

from promsmith.diagnostics import Rule
from promsmith.families.mrs3000.air.standby import listened_for, window_of
from promsmith.families.mrs3000.rules.topic import INCOMPLETE, Topic
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.families.mrs3000.settings.telegram_tones import CALLED, HEARD
from promsmith.families.mrs3000.settings.telegrams import CALL_TYPE, Nibble
from promsmith.signals import selcall
from promsmith.units import ms

EMPTY_WINDOW = Rule("empty-window", "A tone length's `min` is above its `max`.")
TONE_WINDOWS = Rule("tone-windows", "The tone lengths do not fit the tone system.", "warning")
DISPUTED_CALL_TYPE = Rule(
    "disputed-call-type", "The manual gives two codes each for STAT_ACK and STAT_1.", "warning"
)


class TelegramChecks(Topic):
    def check(self) -> None:
        self._telegrams()
        self._empty_windows()
        if self.base.states("tone_system"):
            self._tone_windows()

    def _telegrams(self) -> None:
        report = self.scope.report
        for table in ("transmit_telegrams", "receive_telegrams"):
            for key in getattr(self.source, table):
                decoded = getattr(self.base, table).get(key)
                if decoded and decoded.tones is None and not self.base.keeps():
                    report(INCOMPLETE, (table, key, "tones"), "'tones' is missing", "add 'tones'")
        for number, telegram in self.base.receive_telegrams.items():
            path = ("receive_telegrams", number)
            steps = HEARD.steps(telegram.tones or "")
            looks_up = any(step.tone in CALLED for step in steps)
            if looks_up and telegram.states("function") and telegram.function == NONE:
                message = "B digits are looked up in area 4, but the telegram has no 'function'"
                report(
                    INCOMPLETE, (*path, "function"), message, "set 'function' to the kind of call"
                )
            accepts = max((step.accept for step in steps), default=0)
            if telegram.states("call_types") and accepts > len(telegram.call_types):
                message = (
                    f"the tones end as call type {accepts}, but 'call_types' has no such entry"
                )
                report(
                    INCOMPLETE, (*path, "call_types"), message, "add the call type to 'call_types'"
                )
            if any(0x09 <= CALL_TYPE.to_code(name) <= 0x0C for name in telegram.call_types):
                message = (
                    "the manual lists STAT_ACK and STAT_1 as 0B and 0C, but its telegrams use 09 "
                    "and 0A"
                )
                help = "read row 3 63 01 from a working unit, use its numbers, and allow this rule"
                report(DISPUTED_CALL_TYPE, (*path, "call_types"), message, help)

    def _empty_windows(self) -> None:
        for code, span in self.base.tone_lengths.items():
            if span.min is not None and span.max is not None and span.min > span.max:
                message = f"no tone can be at least {span.min} and at most {span.max} long"
                self.scope.report(
                    EMPTY_WINDOW, ("tone_lengths", code), message, "change 'min' or 'max'"
                )

    def _tone_windows(self) -> None:
        system = selcall.SYSTEMS[self.base.tone_system]
        length = system.tone_length
        later_tones = (step for telegram in listened_for(self.base) for step in telegram.steps[1:])
        for code in sorted({Nibble(step.length) for step in later_tones if step.tone in CALLED}):
            window = window_of(self.base, code)
            if window.admits(length):
                continue
            takes = f"accepts {window}" + ("" if window.known else " unless it has been changed")
            message = (
                f"{system.name} tones last {ms(length)}, but tone length {code} {takes}, "
                "so the base misses such calls"
            )
            fitting = f"{{min: {ms(length - 20)}, max: {ms(length + 20)}}}"
            path = ("tone_lengths", code) if code in self.source.tone_lengths else ("tone_system",)
            self.scope.report(
                TONE_WINDOWS, path, message, f"set tone_lengths: {{{code}: {fitting}}}"
            )

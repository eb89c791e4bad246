"""A real pty with a simulated terminal at its far end, and a clock that only the line moves.

promsmith looks at the clock in every wait. Each look lets the unit do its work, and time passes
only when nothing else does. So the real time limits are tested, at no cost in real time, and a
busy machine cannot make a unit seem slow.
"""

import os
import select
import tty
from collections import deque

TICK = 0.05


class Cable:
    def __init__(self, unit, baud=None):
        """With a `baud`, each character takes its time."""
        self.unit, self.now = unit, 0.0
        self.character_time = 10 / baud if baud else 0
        self.babble = None
        """Called whenever the line is idle, for what else is to come down it."""
        self.arrivals = []
        """When each character reached the unit."""
        self.master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self.master, False)
        self.url = os.ttyname(self._slave)
        self._to_unit, self._to_host = deque(), deque()

    def say(self, text, after=0.0):
        self._queue(self._to_host, text, after)

    def pull(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def close(self):
        self.pull()
        os.close(self._slave)

    def clock(self):
        if not self.pump():
            self.now += TICK
        assert self.now < 1000, "a wait has no end"
        return self.now

    def pump(self, wait=0.0):
        """Whether anything moved."""
        if self.master is not None and select.select([self.master], [], [], wait)[0]:
            self._queue(self._to_unit, os.read(self.master, 4096).decode("latin-1"))
        heard = self._due(self._to_unit)
        for character in heard:
            self.arrivals.append(self.now)
            self.say(self.unit.hear(character))
        if self.master is None:
            return False
        if self.babble and not self._to_host and not self._is_unread():
            self.say(self.babble(), after=TICK)
        if said := self._due(self._to_host):
            os.write(self.master, said.encode("latin-1"))
            self._is_unread()  # a pty hands text over in the background, or when it is asked
        return bool(heard or said)

    def _is_unread(self):
        return bool(select.select([self._slave], [], [], 0)[0])

    def _queue(self, queue, text, after=0.0):
        due = max(self.now + after, queue[-1][0] if queue else 0)
        for character in text:
            due += self.character_time
            queue.append((due, character))

    def _due(self, queue):
        text = ""
        while queue and queue[0][0] <= self.now and len(text) < 1000:
            text += queue.popleft()[1]
        return text


def at_line(unit, wanted, fault):
    """Once, `fault(line, answer)` answers in the unit's place. `wanted` is the start of a line."""
    answer = unit.answer

    def answer_or_fail(line):
        if not line.startswith(wanted):
            return answer(line)
        unit.answer = answer
        return fault(line, answer)

    unit.answer = answer_or_fail


def go_dead(unit):
    unit.hear = lambda character: ""
    return ""

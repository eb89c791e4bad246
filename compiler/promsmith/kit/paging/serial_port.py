"""A paging terminal's serial port settings, shared by site files, options and the bench."""

from dataclasses import dataclass

from promsmith.units import Choice

RATES = (300, 600, 1200, 2400, 4800, 9600, 19200)
PASSWORD_VARIABLE = "PROMSMITH_PASSWORD"
"""The environment variable for a terminal's password, where the site gives no `password`."""
START, END = "DB1", "DONE"
"""The lines that enclose a database, in both directions."""


class Parity(Choice):
    NONE = "none"
    ODD = "odd"
    EVEN = "even"


class Flow(Choice):
    NONE = "none"
    XON_XOFF = "xon-xoff"
    RTS_CTS = "rts-cts"


class Protocol(Choice):
    TAP = "tap"
    COMP1 = "comp1"
    COMP2 = "comp2"


@dataclass(frozen=True)
class Port:
    """The settings of a port. The defaults are the factory settings."""

    baud: int = 9600
    data_bits: int = 7
    parity: Parity = Parity.EVEN
    stop_bits: int = 1
    flow: Flow = Flow.NONE
    protocol: Protocol = Protocol.TAP

    def __str__(self) -> str:
        return f"{self.baud} {self.data_bits}{self.parity[0].upper()}{self.stop_bits}"

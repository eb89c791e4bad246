"""What a family adds to the protocol if it is loaded over a serial port."""

from __future__ import annotations

from abc import abstractmethod
from typing import Literal, NamedTuple

from promsmith.devices.family import Device, Family, M, S
from promsmith.diagnostics import KeyPath
from promsmith.source.secrets import Secret


class Line(NamedTuple):
    text: str
    path: KeyPath = ()
    """The setting that it comes from."""
    needs_password: bool = False
    secret: bool = False

    def __str__(self) -> str:
        return self.text.partition(",")[0] if self.secret else self.text


class Port(NamedTuple):
    """The defaults are the factory's."""

    baud: int = 9600
    data_bits: int = 7
    parity: Literal["none", "odd", "even"] = "even"
    stop_bits: int = 1
    flow: Literal["none", "xon-xoff", "rts-cts"] = "none"
    protocol: Literal["tap", "comp1", "comp2"] = "tap"

    def __str__(self) -> str:
        return f"{self.baud} {self.data_bits}{self.parity[0].upper()}{self.stop_bits}"


class Terminal(Family[S, M]):
    @abstractmethod
    def password(self, device: Device[S, M]) -> Secret | None: ...

    @abstractmethod
    def upload_lines(self, device: Device[S, M], password: str) -> list[Line]:
        """From first to last. Raises `InputError` for a password that cannot be sent."""

    @abstractmethod
    def after_upload(self, before: M, upload: M | None, with_password: bool) -> M:
        """What a unit that holds `before` will hold. With no upload, `before` in the same form."""

    @abstractmethod
    def port(self, device: Device[S, M], number: int) -> Port:
        """As the site sets it."""

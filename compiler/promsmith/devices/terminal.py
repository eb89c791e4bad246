"""What a family adds to the protocol if it is loaded over a serial port."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any, Literal, NamedTuple, TypeAlias

from promsmith.devices.family import Device, Family, M, S
from promsmith.diagnostics import KeyPath
from promsmith.source.files import File
from promsmith.source.secrets import Secret


class Line(NamedTuple):
    text: str
    path: KeyPath = ()
    """The setting that it comes from."""
    needs_password: bool = False
    secret: bool = False
    is_action: bool = False
    """Whether it does something that no download shows."""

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
    def unmet(self, before: M, upload: M | None, with_password: bool, found: M) -> list[str]:
        """How `found` differs from `after_upload`, in what an upload can change."""

    @abstractmethod
    def read_dump(self, dump: File) -> M:
        """As `load`, where there is no site. Raises `InputError`."""

    @abstractmethod
    def remarks(self, device: Device[S, M], before: M) -> list[str]:
        """What to know before uploading to a unit that holds `before`."""

    @abstractmethod
    def port(self, device: Device[S, M], number: int) -> Port:
        """As the site sets it."""


AnyTerminal: TypeAlias = Terminal[Any, Any]

"""Extra methods for a family that is loaded over a serial port."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, TypeAlias

from promsmith.diagnostics import InputError, KeyPath, Location
from promsmith.kit.family import Device, Family, M, S
from promsmith.kit.paging.serial_port import Port
from promsmith.source.files import File
from promsmith.source.secrets import Secret


@dataclass(frozen=True)
class UploadLine:
    text: str
    path: KeyPath = ()
    """The setting that the line comes from."""
    needs_password: bool = False
    secret: bool = False
    is_action: bool = False
    """Whether the line does something that a download cannot show."""

    def __str__(self) -> str:
        return self.text.partition(",")[0] if self.secret else self.text


@dataclass(frozen=True)
class Listing:
    """A number that an operator can key in: a pager's or a group's."""

    number: int
    name: str
    function: str
    is_active: bool
    format: str = ""
    codes: tuple[str, ...] = ()
    """The capcode and the tones that are sent."""
    members: tuple[int, ...] | None = None
    """None for a pager."""


class Terminal(Family[S, M]):
    @abstractmethod
    def listings(self, device: Device[S, M]) -> list[Listing]:
        """Return the pagers and groups of the compiled database."""

    @abstractmethod
    def password(self, device: Device[S, M]) -> Secret | None: ...

    @abstractmethod
    def upload_lines(self, device: Device[S, M], password: str) -> list[UploadLine]:
        """Return an upload's lines, or raise `InputError` for a password that cannot be sent."""

    @abstractmethod
    def after_upload(self, before: M, upload: M | None, with_password: bool) -> M:
        """Return what a unit that contains `before` will contain after the upload.

        With no upload, return `before` as the unit stores it, so that the two can be compared.
        """

    @abstractmethod
    def unmet(self, before: M, upload: M | None, with_password: bool, found: M) -> list[str]:
        """Return how `found` differs from `after_upload`, in what an upload can change."""

    @abstractmethod
    def read_dump(self, dump: File) -> M:
        """Read a dump without a site, or raise `InputError`."""

    @abstractmethod
    def read_for_repair(
        self, dump: File, upload: M, with_password: bool
    ) -> tuple[M, list[InputError]]:
        """Read a dump, skipping unreadable records that this upload erases or replaces.

        Also return the fault of each skipped record. Raise `InputError` for an unreadable record
        that would stay in the unit.
        """

    @abstractmethod
    def restoring(self, backup: M) -> M:
        """Return the upload that leaves this backup in a unit, and no other pagers."""

    @abstractmethod
    def emptied_by(self, device: Device[S, M], before: M) -> tuple[str, Location] | None:
        """Return what a unit would lose completely because a table has no rows, and that file."""

    @abstractmethod
    def remarks(self, device: Device[S, M], before: M) -> list[str]:
        """Return what the user should know before uploading to a unit that contains `before`."""

    @abstractmethod
    def port(self, device: Device[S, M], number: int) -> Port:
        """Return a port's settings as the site gives them."""

    @abstractmethod
    def protocol_setting(self, number: int) -> KeyPath:
        """Return where a site gives a port's protocol."""


AnyTerminal: TypeAlias = Terminal[Any, Any]

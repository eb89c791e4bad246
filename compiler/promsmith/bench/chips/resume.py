"""Remembers which chips of a fleet are burned, so that the work can be stopped and resumed."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from promsmith.bench.chips.target import Target
from promsmith.diagnostics import InputError, Rule
from promsmith.site.output.folder import unwritable, write_file

CHIP_NOT_CHANGED = Rule(
    "chip-not-changed", "The chip in the socket was burned for another device.", allowable=False
)

RECORD = Path("promsmith-burned.txt")
"""In the current folder: a line for each burned chip, with its image's digest and its label."""


class FleetRecord:
    """The chips of one command. Its methods raise `InputError`.

    A chip counts as burned only while the site still gives it the same image.
    """

    def __init__(self, targets: Sequence[Target]) -> None:
        self.targets = targets
        self._lines = {str(target): f"{_digest(target)}  {target.label}" for target in targets}
        self._recorded = dict.fromkeys(_recorded_lines())
        self.burned = [target for target in targets if self.is_burned(target)]

    def is_burned(self, target: Target) -> bool:
        return self._lines[str(target)] in self._recorded

    @property
    def progress(self) -> str:
        return (
            f"{len(self.burned)} of {len(self.targets)} chips are burned; "
            "to continue, run the same command in this folder"
        )

    def check_changed(self, held: bytes) -> None:
        """Refuse a chip that is already burned. It would be overwritten, or get a second label."""
        if owner := next((target for target in reversed(self.burned) if target.is_in(held)), None):
            message = f"the chip in the socket holds {owner}, which is already burned"
            raise InputError(CHIP_NOT_CHANGED, message, "put the next chip in")

    def record(self, target: Target) -> None:
        self._recorded[self._lines[str(target)]] = None
        self._save()
        self.burned.append(target)

    def forget(self) -> None:
        """Drop these chips from the record, so that the same command starts from the beginning."""
        names = set(self._lines)
        self._recorded = {
            line: None for line in self._recorded if names.isdisjoint(line.split()[1:2])
        }
        self._save()

    def _save(self) -> None:
        if self._recorded:
            write_file(RECORD, "".join(f"{line}\n" for line in self._recorded).encode())
            return
        try:
            RECORD.unlink(missing_ok=True)
        except OSError as error:
            raise unwritable(RECORD, error) from None


def _recorded_lines() -> list[str]:
    try:
        return [line for line in RECORD.read_text("utf-8", "replace").splitlines() if line.strip()]
    except FileNotFoundError:
        return []
    except OSError as error:
        raise unwritable(RECORD, error) from None


def _digest(target: Target) -> str:
    """Return a hash. Two images can have the same sum, for example if two digits are swapped."""
    data = target.image.data
    cells = (data.get(address, 0xFF) for address in range(target.image.size))
    return hashlib.sha256(bytes(cells)).hexdigest()[:16]

"""Runs minipro: always with an argument list, a raw file of the chip's size, and a time limit."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import IO

from promsmith.bench.chips import minipro_output
from promsmith.bench.chips.parts import Part, check_parallel, unknown_chip
from promsmith.bench.chips.voltages import is_misleading, low_voltage_chip
from promsmith.diagnostics import InputError, Rule
from promsmith.site.output.folder import unwritable

NO_MINIPRO = Rule("no-minipro", "minipro is not installed.", allowable=False)
MINIPRO_FAILED = Rule(
    "minipro-failed", "minipro reported an error, or did not start.", allowable=False
)
MINIPRO_HUNG = Rule(
    "minipro-hung", "minipro did not finish within the time limit.", allowable=False
)

READ_SECONDS = 60.0
WRITE_SECONDS = 900.0
"""Twice the slowest known burn of a 2732. Long pulses on a large chip add to this limit."""

_KILL_SECONDS = 5
_MOST_OUTPUT = 2**20


@dataclass(frozen=True)
class Setup:
    """The settings with which minipro reads and writes a chip."""

    part: Part
    vpp: float | None = None
    vdd: float | None = None
    pulse: int | None = None
    """In microseconds."""
    unprotect: bool = False

    def reading(self, file: str) -> list[str]:
        return ["-p", self.part.name, "-r", file]

    def writing(self, file: str) -> list[str]:
        options = {"--vpp": self.vpp, "--vdd": self.vdd, "--pulse": self.pulse}
        given = (word for name, value in options.items() if value for word in (name, f"{value:g}"))
        return ["-p", self.part.name, *given, *["-u"] * self.unprotect, "-w", file]


class Minipro:
    """The installed minipro. Its methods raise `InputError`."""

    def __init__(self, program: str) -> None:
        self.program = program
        self.model = ""
        """The programmer's model, once minipro has reported it."""
        self.chip_id: int | None = None
        """The ID that minipro printed when it last read or wrote a chip."""

    @cached_property
    def version(self) -> str:
        """minipro's version, or an empty string if minipro does not report one."""
        return minipro_output.version_in(self._run("report its version", ["-V"], READ_SECONDS)[1])

    def look_up(self, part: Part) -> Part:
        """Return the chip with minipro's entry for it. The chip in the socket is not accessed."""
        job = f"look up {part.name}"
        code, said = self._run(job, ["-d", part.name], READ_SECONDS)
        reason = minipro_output.reason_in(said)
        if code and not minipro_output.UNLISTED.search(said):
            help = "plug the programmer in: each model has its own list of chips"
            raise InputError(MINIPRO_FAILED, f"minipro could not {job}: {reason}", help)
        if not (listing := minipro_output.listing_in(said)):
            reason = f"minipro says: {reason}" if code else "it is not a memory chip"
            raise unknown_chip(part.name, reason)
        part = replace(part, listing=listing)
        check_parallel(part)
        return part

    def read(self, part: Part) -> bytes:
        with _private_file() as file:
            self._drive("read", Setup(part), Setup(part).reading(str(file)), READ_SECONDS)
            data = file.read_bytes()
        if len(data) != part.size:
            message = f"minipro read {len(data)} bytes, but a {part.name} has {part.size}"
            raise InputError(MINIPRO_FAILED, message, "check the chip's name")
        return data

    def write(self, setup: Setup, data: bytes) -> None:
        pulsing = len(data) * (setup.pulse or 0) / 1e6
        with _private_file() as file:
            file.write_bytes(data)
            self._drive("write", setup, setup.writing(str(file)), WRITE_SECONDS + 2 * pulsing)

    def _drive(self, verb: str, setup: Setup, arguments: list[str], seconds: float) -> None:
        code, said = self._run(f"{verb} the chip", arguments, seconds)
        self.chip_id = minipro_output.chip_id_in(said)
        if code:
            said = _without_misleading_guess(said)
            message = f"minipro could not {verb} the chip: {minipro_output.reason_in(said)}"
            raise InputError(
                MINIPRO_FAILED, message, _help_for_failure(said, setup, verb == "write")
            )

    def _run(self, job: str, arguments: list[str], seconds: float) -> tuple[int, str]:
        """Return minipro's exit code, and what it printed."""
        # A file rather than a pipe, which a child of a killed minipro could hold open.
        with tempfile.TemporaryFile() as output:
            try:
                code = _exit_code([self.program, *arguments], output, seconds)
            except subprocess.TimeoutExpired:
                message = f"minipro did not {job} within {seconds:g} s, and was stopped"
                help = "unplug the programmer, and plug it in again"
                raise InputError(MINIPRO_HUNG, message, help) from None
            except OSError as error:
                message = f"minipro does not start: {error.strerror}"
                raise InputError(MINIPRO_FAILED, message, "install minipro again") from None
            output.seek(0)
            said = output.read(_MOST_OUTPUT).decode(errors="replace")
        self.model = minipro_output.model_in(said) or self.model
        return code, said


def installed_minipro() -> Minipro | None:
    program = shutil.which("minipro")
    return Minipro(program) if program else None


def no_minipro(otherwise: str) -> InputError:
    return InputError(NO_MINIPRO, "minipro is not on the PATH", f"install it, or {otherwise}")


def _without_misleading_guess(said: str) -> str:
    """Remove minipro's guess at the chip's name, if that name could lead to too high a voltage."""
    wrong = minipro_output.WRONG_ID.search(said)
    if wrong and (name := wrong["name"]):
        is_low_voltage = low_voltage_chip(minipro_output.chip_id_in(said))
        if is_misleading(name) or (is_low_voltage and not Part(name).number.endswith("A")):
            return said.replace(f"({name})", "")
    return said


def _help_for_failure(said: str, setup: Setup, is_writing: bool) -> str:
    if wrong := minipro_output.WRONG_ID.search(said):
        if wrong["name"] not in (None, "unknown"):
            return f"give --chip the maker's name: {wrong['name']}, if that is printed on the chip"
        if chip := low_voltage_chip(minipro_output.chip_id_in(said)):
            return (
                f"this is the ID of {chip}; give --chip the full name that is printed on the chip"
            )
        return "reseat the chip, and give --chip the maker's name, such as M27C256B@DIP28"
    if minipro_output.WRONG_VALUE.search(said):
        return (
            "the programmer supports only certain voltages: set --vpp or --vdd to the next lower "
            "one; 'man minipro' lists them"
        )
    if is_writing and setup.part.is_eeprom and not setup.unprotect:
        return (
            "if the chip is write-protected, add --unprotect; otherwise check its name, and "
            "reseat it"
        )
    return "check the programmer and the chip's name and voltage, and reseat the chip"


def _exit_code(command: list[str], output: IO[bytes], seconds: float) -> int:
    """Run minipro, and make sure that it has stopped writing, even after an error."""
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        return process.wait(seconds)
    finally:
        process.kill()
        with suppress(subprocess.TimeoutExpired):  # it may be stuck in a USB driver
            process.wait(_KILL_SECONDS)


@contextmanager
def _private_file() -> Iterator[Path]:
    """Provide a file that only the user can read, since an image may hold an access key."""
    try:
        with tempfile.TemporaryDirectory(prefix="promsmith-") as folder:
            file = Path(folder, "chip.bin")
            file.touch(0o600)
            yield file
    except OSError as error:
        raise unwritable(Path(tempfile.gettempdir()), error) from None

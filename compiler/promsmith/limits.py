"""Limits far above real use, so that a wrong or hostile file cannot use up memory or time."""

from dataclasses import dataclass

from promsmith.diagnostics import InputError, Location, Rule

LIMIT = Rule("limit", "An input exceeds one of promsmith's limits.", allowable=False)


@dataclass(frozen=True)
class Limit:
    name: str
    most: int
    unit: str

    def __str__(self) -> str:
        return f"{self.most:,} {self.unit}"

    def enforce(self, amount: float, at: Location | None = None) -> None:
        if amount > self.most:
            raise self.exceeded(at)

    def exceeded(self, at: Location | None = None) -> InputError:
        message = f"this exceeds the {self.name} limit of {self}"
        return InputError(LIMIT, message, "split the input, or look for a wrong file or a loop", at)


FILE_SIZE = Limit("file size", 2 * 2**20, "bytes")
WORKBOOK_SIZE = Limit("workbook file size", 64 * 2**20, "bytes")
UNPACKED_SIZE = Limit("unpacked workbook size", 16 * 2**20, "bytes")
VALUES = Limit("site size", 120_000, "keys and values")
CELLS = Limit("table size", 500_000, "cells, including ignored columns")
VALUE_LENGTH = Limit("value length", 2_000, "characters")
NESTING = Limit("nesting", 32, "levels")
ALIASES = Limit("alias expansion", 100_000, "values")
EXTENDS_DEPTH = Limit("extends depth", 16, "templates")
EXPANSION = Limit("extends expansion", 10_000_000, "values")
MERGES = Limit("extends merge", 250_000, "keys")
INCLUDE_DEPTH = Limit("include depth", 16, "files")
FILES = Limit("file count", 1_000, "files")
DEVICES = Limit("device", 15_000, "devices")
ADDRESS = Limit("hex address", 2**20, "bytes")
RECORDING_LENGTH = Limit("recording length", 24, "hours")
RECORDING_CHANNELS = Limit("recording channel", 32, "channels")
RECORDING_CHUNKS = Limit("recording chunk", 1_000, "chunks")
AUDIO_SIZE = Limit("audio size", 256 * 2**20, "bytes")


def size_of_file(name: str) -> Limit:
    """A workbook may be larger, since its pictures are never unpacked."""
    return WORKBOOK_SIZE if name.lower().endswith((".xlsx", ".xlsm")) else FILE_SIZE

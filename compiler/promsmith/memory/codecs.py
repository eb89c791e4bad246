"""Codecs turn a value into bytes and back. They refuse a value that they cannot store exactly."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import GetJsonSchemaHandler
from pydantic_core import CoreSchema

from promsmith.diagnostics import BETWEEN_CODES, OUT_OF_RANGE, InputError
from promsmith.prose import listed
from promsmith.units import Quantity, Schema


class UndocumentedError(Exception):
    """These bytes have no documented meaning."""


class Codec:
    __slots__ = ()
    open_ended = False
    """Whether a value may be shorter than its place."""
    conceals = False
    """Whether the value is a secret, so that no diff may show its bytes."""
    filler: int | None = None
    """The default for the rest of the place, if there is one."""

    @abstractmethod
    def encode(self, value: Any) -> bytes:
        """Return the value's bytes, or raise `InputError` if it cannot be stored exactly."""

    @abstractmethod
    def decode(self, data: bytes) -> Any:
        """Return the value of these bytes, or raise `UndocumentedError`."""

    def describe(self) -> str:
        """Describe the allowed values, if the field's type does not already do so."""
        return ""

    def held_values(self) -> list[range] | None:
        """Return the numbers or quantities that fit, or None to leave the schema as it is."""
        return None

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> Schema:
        return self.narrowed(handler(schema))

    def narrowed(self, schema: Schema) -> Schema:
        """Add this codec's range to a reader's schema. A value must fit one of its codecs."""
        held = self.held_values()
        ranges = [[values.start, values.stop, values.step] for values in held] if held else None
        return schema | {"x-held": [*schema.get("x-held", ()), ranges]}

    def __init_subclass__(cls) -> None:
        # A codec that encodes in its own way may allow other values than its parent class.
        super().__init_subclass__()
        if vars(cls).keys() & {"encode", "to_code"} and "held_values" not in vars(cls):
            cls.held_values = Codec.held_values  # type: ignore[method-assign]


def _with_value(held: list[range] | None, value: object) -> list[range] | None:
    return [*held, range(value, value + 1)] if held and isinstance(value, int) else held


class Code(Codec):
    """A codec for a value that is stored as one number."""

    __slots__ = ()

    @abstractmethod
    def to_code(self, value: Any) -> int: ...

    @abstractmethod
    def from_code(self, code: int) -> Any: ...

    def encode(self, value: Any) -> bytes:
        return bytes([self.to_code(value)])

    def decode(self, data: bytes) -> Any:
        return self.from_code(data[0])


class Lookup(Code):
    def __init__(self, codes: Mapping[Any, int]) -> None:
        self.codes = codes
        self._values = {code: value for value, code in codes.items()}

    def to_code(self, value: Any) -> int:
        if value not in self.codes:
            raise InputError(OUT_OF_RANGE, f"{value} cannot be set", f"write {self.describe()}")
        return self.codes[value]

    def from_code(self, code: int) -> Any:
        if code not in self._values:
            raise UndocumentedError
        return self._values[code]

    def describe(self) -> str:
        return "" if isinstance(next(iter(self.codes)), bool) else listed(self.codes, "or")

    def held_values(self) -> list[range] | None:
        numbers = [value for value in self.codes if isinstance(value, int)]
        return [range(number, number + 1) for number in numbers] or None


FLAG = Lookup({False: 0, True: 1})
ACTIVE_LOW = Lookup({False: 1, True: 0})


def in_order(*values: Any, first: int = 0) -> Lookup:
    return Lookup({value: code for code, value in enumerate(values, first)})


@dataclass(frozen=True, eq=False)
class Count(Code):
    low: int
    high: int
    bias: int = 0
    """Added to the value to give the code."""
    kind: type[int] = int

    def to_code(self, value: int) -> int:
        if not self.low <= value <= self.high:
            raise InputError(OUT_OF_RANGE, f"{value} is out of range", f"write {self.describe()}")
        return value + self.bias

    def from_code(self, code: int) -> int:
        if not self.low <= code - self.bias <= self.high:
            raise UndocumentedError
        return self.kind(code - self.bias)

    def describe(self) -> str:
        return f"{self.kind(self.low)} to {self.kind(self.high)}"

    def held_values(self) -> list[range] | None:
        return [range(self.low, self.high + 1)]


@dataclass(frozen=True, eq=False)
class Steps(Code):
    """A quantity, counted in steps."""

    step: Quantity
    most: int = 255
    least: int = 0

    def to_code(self, value: int) -> int:
        code, rest = divmod(value, self.step)
        if not self.least * self.step <= value <= self.most * self.step:
            raise InputError(OUT_OF_RANGE, f"{value} is out of range", f"write {self.describe()}")
        if rest:
            help = f"the nearest are {self.from_code(code)} and {self.from_code(code + 1)}"
            raise InputError(BETWEEN_CODES, f"{value} is not a multiple of {self.step}", help)
        return code

    def from_code(self, code: int) -> Quantity:
        if not self.least <= code <= self.most:
            raise UndocumentedError
        return type(self.step)(code * self.step)

    def describe(self) -> str:
        span = f"{self.from_code(self.least)} to {self.from_code(self.most)}"
        return span if self.step == 1 else f"{span} in steps of {self.step}"

    def held_values(self) -> list[range] | None:
        return [range(self.least * self.step, self.most * self.step + 1, self.step)]


@dataclass(frozen=True, eq=False)
class Special(Code):
    """One code that has a meaning of its own, such as FF for `unlimited`."""

    value: Any
    code: int
    usual: Code

    def to_code(self, value: Any) -> int:
        if value == self.value:
            return self.code
        code = self.usual.to_code(value)
        if code == self.code:
            message = f"the code for {value} means '{self.value}' here"
            raise InputError(OUT_OF_RANGE, message, f"write another value, or {self.value}")
        return code

    def from_code(self, code: int) -> Any:
        return self.value if code == self.code else self.usual.from_code(code)

    def describe(self) -> str:
        return self.usual.describe() + ("" if self.value is None else f", or {self.value}")

    def held_values(self) -> list[range] | None:
        return _with_value(self.usual.held_values(), self.value)


class Characters(Codec):
    """One byte for each character, padded on the right if there is a `pad`."""

    def __init__(self, length: int, codes: Mapping[str, int], pad: int | None = None) -> None:
        self.length, self.codes, self.pad = length, codes, pad
        self._characters = {code: character for character, code in codes.items()}

    def encode(self, value: str) -> bytes:
        data = bytes([self.codes[character] for character in value])
        return data if self.pad is None else data.ljust(self.length, bytes([self.pad]))

    def decode(self, data: bytes) -> str:
        used = data if self.pad is None else data.rstrip(bytes([self.pad]))
        try:
            return "".join([self._characters[code] for code in used])
        except KeyError:
            raise UndocumentedError from None


DIGITS = {str(digit): digit for digit in range(10)}


@dataclass(frozen=True, eq=False)
class Decimal(Codec):
    """A number with one decimal digit in each byte, the most significant first."""

    length: int
    count: Count

    def encode(self, value: int) -> bytes:
        return bytes(map(int, f"{self.count.to_code(value):0{self.length}d}"))

    def decode(self, data: bytes) -> int:
        if max(data) > 9:
            raise UndocumentedError
        return self.count.from_code(int("".join(map(str, data))))

    def describe(self) -> str:
        return self.count.describe()

    def held_values(self) -> list[range] | None:
        return self.count.held_values()


@dataclass(frozen=True, eq=False)
class Unless(Codec):
    """One pattern of bytes means no value, or for a word such as `off`."""

    pattern: bytes
    usual: Codec
    value: Any = None

    @property
    def conceals(self) -> bool:  # type: ignore[override]
        return self.usual.conceals

    def encode(self, value: Any) -> bytes:
        return self.pattern if value == self.value else self.usual.encode(value)

    def decode(self, data: bytes) -> Any:
        return self.value if data == self.pattern else self.usual.decode(data)

    def describe(self) -> str:
        usual = self.usual.describe()
        return f"{usual}, or {self.value}" if usual and self.value is not None else usual

    def held_values(self) -> list[range] | None:
        return _with_value(self.usual.held_values(), self.value)


class Concealed(Codec):
    """A codec for a value that is wrapped, as a secret is."""

    conceals = True

    def __init__(self, wrapper: Any, usual: Codec) -> None:
        self.wrapper, self.usual = wrapper, usual
        self.open_ended, self.filler = usual.open_ended, usual.filler

    def encode(self, value: Any) -> bytes:
        return self.usual.encode(value.value)

    def decode(self, data: bytes) -> Any:
        return self.wrapper(self.usual.decode(data))


def erasable(codec: Codec, length: int = 1) -> Codec:
    """Wrap a codec so that erased bytes mean that the setting has no value."""
    return Unless(b"\xff" * length, codec)

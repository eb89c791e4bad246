"""How a group or an alarm says which pager it means: by number, or by name."""

import re
from typing import Self

from promsmith.source.scalars import Number, Scalar, Words

PAGER_NUMBER = Number(0, 999)
_MEANT_AS_NUMBER = re.compile(r"[\W\d_]*|0x[0-9a-f]+|[0-9.,]+e[-+]?[0-9]+", re.IGNORECASE)


class NamedPager(int):
    """Holds the place of a pager's number until its name is looked up."""

    name: str

    def __new__(cls, name: str) -> Self:
        self = super().__new__(cls, -1)
        self.name = name
        return self

    def __str__(self) -> str:
        return self.name


class NumberOrName(Scalar):
    def parse(self, text: str) -> int:
        if _MEANT_AS_NUMBER.fullmatch(text.strip()):
            return PAGER_NUMBER.parse(text)
        return NamedPager(Words().parse(text))

    def describe(self) -> str:
        return f"{PAGER_NUMBER.describe()}, or a name"

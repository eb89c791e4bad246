"""How a group or an alarm refers to a pager: by number, or by name."""

import re
from typing import Self

from promsmith.source.scalars import Number, Scalar, Words, any_of, text_like
from promsmith.units import Schema

PAGER_NUMBER = Number(0, 999)
_MEANT_AS_NUMBER = re.compile(r"[\W\d_]*|0x[0-9a-f]+|[0-9.,]+e[-+]?[0-9]+", re.IGNORECASE)


class NamedPager(int):
    """A placeholder for a pager's number until the name is looked up."""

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

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        name = text_like(r"[^a-z]*[a-z][\s\S]*") | {"type": "string"}
        return any_of(PAGER_NUMBER.__get_pydantic_json_schema__(), name)

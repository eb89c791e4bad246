"""Sections, and the validators that are made from their declarations."""

from typing import Annotated

import pytest
from pydantic_core import ValidationError

from promsmith.source.readers import section_reader
from promsmith.source.scalars import Name, Tidy, Whole, Words
from promsmith.source.sections import Key, Section, declarations


class Horn(Section):
    volume: Whole = 3
    is_on: bool = False


class Van(Section):
    driver: Annotated[str, Tidy(str.upper), Words(), Key("for")]
    horn: Horn = Horn.construct()
    stops: list[Name] = []


def read(section, written):
    return section_reader(section).validate_python(written)


def test_a_section_tells_a_stated_value_from_an_equal_default():
    stated, unstated = read(Horn, {"volume": "3"}), read(Horn, {})
    assert (stated.stated, unstated.stated) == ({"volume"}, set())
    assert stated == unstated
    assert hash(stated) == hash(unstated)
    assert stated != stated.replace(volume=4)


def test_a_section_never_changes():
    with pytest.raises(AttributeError, match="never changes"):
        Horn.construct().volume = 4


def test_a_value_is_tidied_wherever_its_reader_stands():
    assert read(Van, {"for": "ann"}).driver == "ANN"


def test_a_setting_with_a_key_is_not_taken_by_its_name():
    with pytest.raises(ValidationError) as refused:
        read(Van, {"driver": "ann"})
    faults = [(it["type"], it["loc"]) for it in refused.value.errors()]
    assert faults == [("missing", ("for",)), ("extra_forbidden", ("driver",))]


def test_rows_do_not_share_a_default_list():
    read(Van, {"for": "ann"}).stops.append("depot")
    assert read(Van, {"for": "bob"}).stops == []


def test_a_subclass_adds_settings_after_those_it_inherits_and_may_change_a_default():
    class Siren(Horn):
        name: Name = ""
        volume = 9

    defaults = [(key, it.default) for key, it in declarations(Siren).items()]
    assert defaults == [("volume", 9), ("is_on", False), ("name", "")]


def test_a_number_without_a_reader_fails_loudly():
    class Careless(Section):
        count: int = 0

    with pytest.raises(TypeError, match="needs a reader"):
        section_reader(Careless)

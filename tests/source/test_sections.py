"""Sections, and the declarations that are read from them."""

from typing import Annotated

import pytest
from pydantic import Field, ValidationError

from promsmith.families.registry import TYPES, family_of
from promsmith.site.settings import SiteSettings
from promsmith.source.scalars import Name, Whole
from promsmith.source.sections import Section, declarations, every_setting


class Horn(Section):
    volume: Whole = 3
    """How loud
    it is."""
    is_on: bool = False


class Van(Section):
    driver: Annotated[Name, Field(alias="for")]
    horn: Horn = Horn.from_values()
    stops: list[Name] = []


def test_a_section_tells_an_explicit_value_from_an_equal_default():
    explicit, omitted = Horn.model_validate({"volume": "3"}), Horn.model_validate({})
    assert (explicit.states("volume"), omitted.states("volume")) == (True, False)
    assert explicit == omitted
    assert explicit != explicit.replace(volume=4)


def test_a_section_never_changes():
    with pytest.raises(ValidationError, match="frozen"):
        Horn.from_values().volume = 4


def test_a_derived_value_does_not_count_as_set_and_changes_no_other_section():
    derived = Horn.from_values(is_on=True).with_defaults(volume=7, is_on=False)
    assert (derived.volume, derived.is_on, derived.states("volume")) == (7, True, False)
    assert Horn.from_values().volume == 3


def test_a_setting_with_a_key_is_not_taken_by_its_name():
    with pytest.raises(ValidationError) as refused:
        Van.model_validate({"driver": "ann"})
    faults = [(error["type"], error["loc"]) for error in refused.value.errors()]
    assert faults == [("missing", ("for",)), ("extra_forbidden", ("driver",))]


def test_a_subclass_adds_settings_after_those_it_inherits():
    class Siren(Horn):
        name: Name = ""

    found = [
        (key, setting.default, setting.description) for key, setting in declarations(Siren).items()
    ]
    assert found == [("volume", 3, "How loud it is."), ("is_on", False, ""), ("name", "", "")]


@pytest.mark.parametrize("section", [SiteSettings, *(family_of(name).settings for name in TYPES)])
def test_every_setting_has_a_description(section):
    assert [path for path, setting in every_setting(section) if not setting.description] == []

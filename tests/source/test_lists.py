"""A list written as one text, as it is in a table's cell."""

from typing import Annotated

import pytest
from pydantic import TypeAdapter, ValidationError

from promsmith.diagnostics import whole_file
from promsmith.source.nodes import Cell, Text
from promsmith.source.scalars import NAMES, SPLIT, Name


def items(splitter, text, kind=Cell):
    return TypeAdapter(Annotated[list[Name], splitter]).validate_python(kind(text, whole_file("")))


@pytest.mark.parametrize("splitter", [SPLIT, NAMES])
@pytest.mark.parametrize("text", ["2 3 4", "2/3/4", "2,3,4", "2, 3, 4", "2;3; 4;", "2 / 3,4"])
def test_numbers_with_any_separator(splitter, text):
    assert items(splitter, text) == ["2", "3", "4"]


def test_names_may_contain_spaces_and_slashes():
    wanted = ["Ward 2", "Ear/nose", "7", "8", "2 East"]
    assert items(NAMES, "Ward 2, Ear/nose; 7 8,2 East") == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("669,9 Hz 433,7 Hz", ["669,9 Hz", "433,7 Hz"]),
        ("1 s,3 s", ["1 s", "3 s"]),
        ("1,5s, 3s", ["1,5s", "3s"]),
        ("cu1,cu2", ["cu1", "cu2"]),
    ],
)
def test_a_comma_before_a_fraction_and_its_unit_is_decimal(text, wanted):
    assert items(SPLIT, text) == wanted


@pytest.mark.parametrize("splitter", [SPLIT, NAMES])
@pytest.mark.parametrize(
    "text", ["02/03/26", "2/3/2004", "2004-03-02", "02.03.2004", "02-Mar", "3/2/04 0:00"]
)
def test_a_date_is_not_a_list(splitter, text):
    with pytest.raises(ValidationError, match="turned into a date"):
        items(splitter, text)


def test_a_text_that_cannot_be_a_spreadsheets_date_is_a_list():
    assert items(NAMES, "20/21/22") == ["20", "21", "22"]
    assert items(NAMES, "10/11/12", Text) == ["10", "11", "12"]

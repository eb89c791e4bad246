"""A declaration that would lose or misread its setting fails when its family is made."""

from typing import Annotated

import pytest
from pydantic import AfterValidator, create_model

from promsmith.kit.image.family import ImageFamily, ImageSettings
from promsmith.kit.image.storage import NOT_STORED, Repeated, with_unstored
from promsmith.memory.codecs import FLAG
from promsmith.memory.places import Place
from promsmith.source.scalars import Number, Words
from promsmith.source.sections import Section

KEY = Annotated[int, Number(0, 3)]


class Forgetful(Section):
    beep: bool = False


@pytest.mark.parametrize(
    ("annotation", "advice"),
    [
        (bool, "give it a place"),
        (Annotated[bool, FLAG], "give it a place"),
        (Annotated[bool, Place(0)], "codec after it"),
        (Annotated[int, NOT_STORED], "needs a reader"),
        (Annotated[bool, FLAG, Place(0)], "codec after it"),
        (Annotated[str, AfterValidator(str.strip), Words(), NOT_STORED], "reader first"),
        (dict[KEY, Annotated[bool, Place(0), FLAG]], "needs Repeated"),
        (Annotated[dict[KEY, bool], Repeated(1)], "give it a place"),
        (dict[KEY, Forgetful], "Forgetful.beep: give it a place"),
    ],
)
def test_a_faulty_declaration_fails_loudly(annotation, advice):
    class Faulty(ImageFamily):
        settings = create_model("Settings", __base__=ImageSettings, it=(annotation, None))

    with pytest.raises(TypeError, match=advice):
        Faulty()


class Channel(Section):
    on: Annotated[bool, Place(0), FLAG] = False
    name: Annotated[str, Words(), NOT_STORED] = ""


class Radio(ImageSettings):
    channels: Annotated[dict[KEY, Channel], Repeated(1)] = {}


def test_only_what_is_not_stored_comes_from_the_source():
    source = Radio.from_values(
        comment="Van", channels={1: Channel.from_values(on=True, name="Ward")}
    )
    decoded = Radio.from_values(channels={1: Channel.from_values(on=False)})
    joined = with_unstored(decoded, source)
    assert (joined.comment, joined.channels[1].name, joined.channels[1].on) == (
        "Van",
        "Ward",
        False,
    )

import pytest

from promsmith.memory.image import ClashError, Image, runs_of
from promsmith.memory.places import Place, bits


def test_fields_share_a_byte_and_each_bit_knows_its_writer():
    image = Image(4)
    image.write(bits(1, 7, 4), b"\4", ("head",))
    image.write(bits(1, 3, 1), b"\1", ("tone_system",))
    assert image.data == b"\xff\x43\xff\xff"
    assert [claim.path for claim in image.writers(bits(1, 2))] == [("tone_system",)]
    assert (image.writers(bits(1, 0)), image.addresses()) == ([], [1])


@pytest.mark.parametrize("second", [bits(2, 4), Place(2), Place(0, 3), bits(2, 7, 0)])
def test_a_second_writer_is_refused_and_both_are_named(second):
    image = Image(4)
    image.write(bits(2, 5, 4), b"\0", ("first",))
    with pytest.raises(ClashError) as raised:
        image.write(second, bytes(second.length), ("second",))
    assert (raised.value.first.path, raised.value.second.path) == (("first",), ("second",))
    assert image.data == b"\xff\xff\xcf\xff"


@pytest.mark.parametrize(
    ("place", "data"), [(bits(0, 1, 0), b"\4"), (Place(0, 2), b"\0"), (Place(3, 2), b"\0\0")]
)
def test_nothing_is_masked_or_cut_to_fit(place, data):
    with pytest.raises(ValueError, match="fit"):
        Image(4).write(place, data, ("setting",))


def test_a_default_gives_way_to_raw_bits_and_to_a_dump():
    image = Image(3)
    image.write_raw(bits(0, 3, 2), b"\3", ("raw", "0x0.3-2"))
    image.underlay(Place(1), b"\x55")
    image.write_default(Place(0, 3), b"\0\0\0", ("setting",))
    assert image.data == b"\x0c\x55\x00"


def test_a_value_from_the_site_wins_over_a_dump():
    image = Image.holding(b"\x55")
    image.write(bits(0, 7, 4), b"\x0a", ("setting",))
    assert image.data == b"\xa5"


def test_runs_of_bits():
    assert runs_of(0b1101_0011) == [0b11, 0b1_0000, 0b1100_0000]


@pytest.mark.parametrize("flipped", [0x01, 0x0A, 0x80, 0xFF])
@pytest.mark.parametrize("addresses", [[], [0], [7], [0, 1, 4, 7]])
def test_differing_addresses(addresses, flipped):
    before = bytes([0, 0, 0xFF, 0x0A, 1, 2, 0, 0])
    after = bytes(byte ^ flipped * (at in addresses) for at, byte in enumerate(before))
    assert Image.holding(before).differing_addresses(Image.holding(after)) == addresses

from itertools import combinations

import pytest

from promsmith.audio.synthesis import render
from promsmith.diagnostics import InputError
from promsmith.signals import pocsag
from promsmith.signals.transmission import Transmission
from tests.audio import multimon

BAUDS = (512, 1200, 2400)
PRINTABLE = "".join(map(chr, range(32, 127)))


def heard(baud, content, pages):
    sent = [Transmission(None, "", page=pocsag.encode(c, baud, content, text)) for c, text in pages]
    return multimon.pages(render(sent, multimon.RATE), baud)


@pytest.mark.parametrize(
    ("capcode", "function", "word"),
    [
        (8, 3, 0x00003B49),
        (1234567, 3, 0x4B5A1A25),
        (2007664, 0, 0x7A89C197),  # the idle word
        (2045056, 2, 0x7CD215D8),  # the sync word
    ],
)
def test_published_codewords(capcode, function, word):
    assert pocsag.address_word(capcode, function) == word


def test_a_page_is_a_preamble_and_whole_batches():
    page = pocsag.encode(1234567, 1200, "alpha", "A")
    idle, sync = 0x7A89C197, 0x7CD215D8
    assert page.bits()[:576] == [1, 0] * 288
    assert page.words[:16] == (sync, *[idle] * 14, 0x4B5A1A25)
    assert page.words[17:] == (sync, *[idle] * 16)
    assert page.length == pytest.approx((576 + 2 * 544) / 1.2)


@pytest.mark.parametrize("baud", BAUDS)
@pytest.mark.parametrize(
    ("content", "function", "text"),
    [("tone", 1, ""), ("numeric", 0, "0123456789U -]["), ("alpha", 3, PRINTABLE)],
)
def test_multimon_decodes_every_frame_and_character(baud, content, function, text):
    capcodes = [*range(1234560, 1234568), 8, 2097151]
    found = heard(baud, content, [(capcode, text) for capcode in capcodes])
    assert found == [(capcode, function, text) for capcode in capcodes]


@pytest.mark.parametrize("baud", BAUDS)
@pytest.mark.parametrize("beyond", [-1, 0, 1, 16], ids="{} words past the batch".format)
def test_multimon_decodes_messages_at_the_end_of_a_batch(baud, beyond):
    words = {800 + frame: 15 - 2 * frame + beyond for frame in range(8)}
    digits = [(capcode, "97531" * count) for capcode, count in words.items()]
    letters = [(capcode, PRINTABLE[: count * 20 // 7]) for capcode, count in words.items()]
    assert heard(baud, "numeric", digits) == [(capcode, 0, text) for capcode, text in digits]
    assert heard(baud, "alpha", letters) == [(capcode, 3, text) for capcode, text in letters]


def test_a_numeric_page_is_filled_with_spaces():
    assert heard(512, "numeric", [(29111, "12")]) == [(29111, 0, "12   ")]


@pytest.mark.parametrize("capcode", [8, 29111, 1234567, 2097151])
def test_a_page_addresses_only_its_capcode(capcode):
    assert list(pocsag.encode(capcode, 512, "alpha", PRINTABLE).capcodes()) == [capcode]


@pytest.mark.parametrize(
    ("content", "text", "named"),
    [("alpha", "Säle", "'ä'"), ("alpha", "a\4", r"'\x04'"), ("numeric", "1a", "'a'")],
)
def test_a_character_that_cannot_be_shown_is_named(content, text, named):
    with pytest.raises(InputError) as refusal:
        pocsag.encode(8, 512, content, text)
    assert refusal.value.rule.name == "bad-character"
    assert named in refusal.value.message


def test_a_capcode_of_more_than_21_bits_is_refused():
    with pytest.raises(InputError, match="2097152 is not a POCSAG capcode"):
        pocsag.encode(2097152, 512, "tone")


def test_two_wrong_bits_are_corrected_and_three_are_noticed():
    word = 0x4B5A1A25
    for count, result in ((0, word), (1, word), (2, word), (3, None)):
        damaged = (word ^ sum(1 << bit for bit in bits) for bits in combinations(range(32), count))
        assert set(map(pocsag.corrected, damaged)) == {result}

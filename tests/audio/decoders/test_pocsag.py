"""The encoder that makes these pages is itself held against multimon-ng, in tests/signals."""

import numpy as np
import pytest

from promsmith.signals import pocsag
from tests.audio.ears import heard
from tests.audio.recordings import LEVEL, baseband, noise, through_sox, tones, voice

RATE = 22050
TEXT = "Cardiac arrest, ward 4, bed 12: come at once"
PREAMBLE = [1, 0] * 288
SCANNER = "highpass 300 lowpass 3000"
each_rate = pytest.mark.parametrize("baud", [512, 1200, 2400])


def bits_of(capcode=1234567, content="alpha", text=TEXT):
    return pocsag.encode(capcode, 1200, content, text).bits()


def random_bits(count, seed=1):
    return np.random.default_rng(seed).integers(0, 2, count).tolist()


def pages(sound):
    return [
        (page.baud, page.message.capcode, page.message.text("alpha")) for page in heard(sound, RATE)
    ]


def with_errors(bits, word, *places):
    """The word is counted from the first sync word."""
    flipped = {len(PREAMBLE) + 32 * word + place for place in places}
    return [bit ^ (index in flipped) for index, bit in enumerate(bits)]


@each_rate
@pytest.mark.parametrize("sign", [1, -1])
def test_each_rate_in_either_polarity(baud, sign):
    [page] = heard(sign * baseband(bits_of(), baud) + 0.3, RATE)
    assert (page.baud, page.is_inverted, page.corrected_bits) == (baud, sign < 0, 0)
    assert (page.message.capcode, page.message.text("alpha")) == (1234567, TEXT)
    assert page.measured_baud == pytest.approx(baud, rel=0.0003)


@pytest.mark.parametrize(
    ("capcode", "content", "text"),
    [
        (0, "numeric", "00000"),
        (5, "numeric", ""),
        (2097151, "tone", ""),
        (8, "numeric", "12-U [3]"),
    ],
)
def test_the_edges_of_the_code(capcode, content, text):
    [page] = heard(baseband(bits_of(capcode, content, text), 1200), RATE)
    assert (page.message.capcode, page.message.text(content)) == (capcode, text)
    assert page.message.is_whole


def test_several_pages_in_one_transmission():
    words = [
        pocsag.SYNC,
        *(pocsag.address_word(8 * number + 800, 1) for number in range(15)),
        pocsag.IDLE,
    ]
    found = heard(baseband(pocsag.Page(1200, tuple(words)).bits(), 1200), RATE)
    assert [page.message.capcode for page in found] == [800 + 8 * n + n // 2 for n in range(15)]


def test_wrong_bits_are_corrected_and_counted():
    bits = with_errors(with_errors(with_errors(bits_of(8), 0, 3, 20), 1, 5, 31), 3, 0)
    [page] = heard(baseband(bits, 1200), RATE)
    assert (page.message.capcode, page.message.text("alpha")) == (8, TEXT)
    assert page.corrected_bits == 3


@each_rate
def test_two_wrong_bits_in_every_word(baud):
    bits = bits_of(8)
    for word in range((len(bits) - len(PREAMBLE)) // 32):
        bits = with_errors(bits, word, word % 16, 31 - word % 7)
    sound = baseband(bits, baud)
    [page] = heard(sound + noise(len(sound), 15), RATE)
    assert (page.message.text("alpha"), page.corrected_bits) == (TEXT, 2 * 17)


def test_a_codeword_past_correction_is_shown_as_lost_and_not_guessed():
    [page] = heard(baseband(with_errors(bits_of(8), 2, 4, 9, 17), 1200), RATE)
    assert page.message.text("alpha") == 3 * pocsag.UNREADABLE + TEXT[3:]
    assert not page.message.is_whole


def test_a_page_whose_address_is_lost_is_data():
    [data] = heard(baseband(with_errors(bits_of(8), 1, 4, 9, 17), 1200), RATE)
    assert (data.kind, data.is_pocsag) == ("data", True)


@each_rate
@pytest.mark.parametrize(
    "effects", [SCANNER, "sinc 300-3000", "lowpass -1 300", "speed 0.98", "echo 1 1 30 0.4"]
)
def test_a_scanner_a_room_and_a_wrong_clock(baud, effects):
    sound = through_sox(baseband(bits_of(), baud), effects)
    assert pages(sound + noise(len(sound), 25)) == [(baud, 1234567, TEXT)]


@each_rate
def test_noise(baud):
    sound = baseband(bits_of(), baud)
    assert pages(sound + noise(len(sound), -1)) == [(baud, 1234567, TEXT)]


@pytest.mark.parametrize("seed", range(20))
def test_the_hiss_after_a_carrier_makes_no_page(seed):
    sound = baseband(bits_of(8, text="Hi")[: len(PREAMBLE) + 32 * 5], 1200)[: -RATE // 2]
    assert pages(np.append(sound, noise(RATE, -6, seed))) == [(1200, 8, "Hi")]


@pytest.mark.parametrize("missed", range(600, 1100, 61))
def test_a_recording_that_starts_in_the_middle_makes_up_no_page(missed):
    found = heard(baseband(bits_of(8, text="long text " * 9)[missed:], 512), RATE)
    assert {call.kind for call in found} == {"data"}


@each_rate
@pytest.mark.parametrize("effects", ["", SCANNER])
@pytest.mark.parametrize(
    "bits",
    [PREAMBLE * 2, PREAMBLE * 4 + random_bits(1500), bits_of()[: 576 + 32] + random_bits(1000)],
    ids=["preamble", "another code", "garbled"],
)
def test_what_cannot_be_decoded_is_data_and_no_tone_call(bits, effects, baud):
    found = heard(through_sox(baseband(bits, baud), effects), RATE)
    assert {call.kind for call in found} == {"data"}
    assert found[0].baud == pytest.approx(baud, rel=0.005)


@pytest.mark.parametrize(("effects", "decibels"), [("sinc -800", 30), ("", -9)])
def test_a_preamble_that_has_lost_its_harmonics_is_no_tone_call(effects, decibels):
    sound = through_sox(baseband(PREAMBLE * 2 + random_bits(544), 1200), effects)
    assert {call.kind for call in heard(sound + noise(len(sound), decibels), RATE)} == {"data"}


@pytest.mark.parametrize(
    ("lead", "baud", "effects", "decibels"),
    [
        (1200, 1200, "", -17),
        (2400, 2400, SCANNER, -15),
        (1200, 1200, "speed 1.005", -10),
        (1200, 150, "sinc 300-800 speed 1.005", 5),
        (300, 300, "sinc 300-3000", 30),
        (440, 440, "sinc 300-700", 5),
    ],
)
def test_a_preamble_whose_data_is_buried_or_slow_is_no_call(lead, baud, effects, decibels):
    preamble, rest = baseband([1, 0] * lead, lead), baseband(random_bits(2 * baud), baud)
    sound = through_sox(np.append(preamble[: -RATE // 2], rest[RATE // 2 :]), effects)
    found = heard(sound + noise(len(sound), decibels), RATE)
    assert {call.kind for call in found} == {"data"} and found[0].or_tone


@pytest.mark.parametrize("hertz", [450, 603, 660, 1206])
@pytest.mark.parametrize("seed", range(3))
def test_a_short_tone_page_stays_one_before_silence_speech_or_hiss(hertz, seed):
    for after in (np.zeros(16000), voice(2, seed), noise(16000, 3, seed)):
        sound = np.append(tones((0, 0.5), (hertz, 2)), after)
        assert [call.kind for call in heard(sound + noise(len(sound), 10, seed))] == ["one-tone"]


@pytest.mark.parametrize("hertz", [600.9, 1203])
def test_a_page_of_three_seconds_stays_one_in_noise(hertz):
    sound = tones((0, 0.5), (hertz, 2.95), (0, 0.5))
    assert [call.kind for call in heard(sound + noise(len(sound), -10))] == ["one-tone"]


def test_a_modem_with_its_leading_tone_is_data():
    hertz = np.repeat(np.where([1] * 900 + random_bits(2000), 1200, 2200), 20)
    sound = np.pad(LEVEL * np.sin(2 * np.pi * np.cumsum(hertz) / 24000), 12000)
    [data] = heard(sound, 24000)
    assert (data.kind, data.baud) == ("data", pytest.approx(1200, rel=0.005))

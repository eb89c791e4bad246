import numpy as np
import pytest

from promsmith.audio.synthesis import render
from promsmith.diagnostics import InputError
from promsmith.signals import dtmf, pocsag
from promsmith.signals.tones import Tone, pause
from promsmith.signals.transmission import Transmission

MARGIN = 0.25


def rendered(tones=(), page=None, rate=22050, ctcss=0):
    samples = render([Transmission(None, "", tuple(tones), page)], rate, ctcss)
    return np.frombuffer(samples, "<i2") / 32767


def amplitude_at(hertz, samples, rate=22050):
    return abs(2 * np.mean(samples * np.exp(-2j * np.pi * hertz * np.arange(len(samples)) / rate)))


def test_lengths_that_are_no_whole_number_of_samples_do_not_add_up_to_a_drift():
    # 70 ms is 1543.5 samples.
    samples = rendered([Tone(10600, 70), pause(70)] * 100)
    assert len(samples) == 14.5 * 22050
    assert np.flatnonzero(samples)[-1] == pytest.approx((MARGIN + 13.93) * 22050, abs=2)


def test_a_tone_has_its_pitch_to_a_tenth_of_a_hertz():
    samples = rendered([Tone(6699, 10_000)])[22050 // 4 : -22050 // 4]
    assert amplitude_at(669.9, samples) == pytest.approx(0.7, abs=0.001)
    assert amplitude_at(670.0, samples) < 0.01


@pytest.mark.parametrize(
    ("tones", "highest"),
    [
        ([Tone(3305, 333), Tone(3490, 101), pause(7), Tone(2885, 55)], 349),
        (dtmf.encode("14", on=71), 1209),
    ],
)
def test_there_is_no_step_steeper_than_the_highest_tone_makes(tones, highest):
    samples = rendered(tones, rate=96000)
    assert np.abs(np.diff(samples)).max() <= 1.02 * 0.7 * 2 * np.pi * highest / 96000


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
@pytest.mark.parametrize("baud", [512, 1200, 2400])
def test_each_pocsag_bit_is_in_its_place_and_a_one_is_negative(baud, rate):
    page = pocsag.encode(1234567, baud, "alpha", "x" * 250)
    middles = (MARGIN + (np.arange(len(page.bits())) + 0.5) / baud) * rate
    levels = rendered(page=page, rate=rate)[np.rint(middles).astype(int)]
    assert levels == pytest.approx([-0.7 if bit else 0.7 for bit in page.bits()], abs=0.001)


def test_ctcss_lies_under_tones_and_pauses_without_clipping():
    samples = rendered([Tone(10000, 2000), pause(2000)], ctcss=885)
    assert amplitude_at(88.5, samples[:44100]) == pytest.approx(0.12, abs=0.002)
    assert amplitude_at(88.5, samples[-44100:]) == pytest.approx(0.12, abs=0.002)
    assert np.abs(samples).max() <= 0.821


def test_ctcss_stays_off_under_pocsag():
    page = pocsag.encode(8, 512, "tone")
    assert np.array_equal(rendered(page=page, ctcss=885), rendered(page=page))


def test_a_tone_too_high_for_the_rate_is_refused():
    with pytest.raises(InputError, match="a sample rate of 8000 Hz is too low for 4500 Hz"):
        rendered([Tone(45000, 100)], rate=8000)


def test_audio_past_the_size_limit_is_refused():
    with pytest.raises(InputError, match="audio size limit"):
        rendered([pause(3_600_000)], rate=192000)

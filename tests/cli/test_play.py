import wave

import numpy as np
import pytest

from tests.audio import multimon
from tests.audio.audio_site import SITE


@pytest.fixture
def play(folder):
    folder.write("site.yaml", SITE)
    return lambda *arguments: folder.run("play", ".", *arguments, "--out", "out.wav")


def written(result, rate=22050):
    assert result.code == 0, result.err
    with wave.open("out.wav") as file:
        assert file.getparams()[:3] == (1, 2, rate)
        return file.readframes(file.getnframes())


def strongest_hertz(samples, start, end, rate=22050):
    part = np.frombuffer(samples, "<i2")[round(start * rate) : round(end * rate)]
    return np.abs(np.fft.rfft(part, 10 * rate)).argmax() / 10


@pytest.mark.parametrize("target", ["1", "001", "page:1", "ward: 2"])
def test_a_pager_by_number_or_name(play, target):
    samples = written(play("paging", target, "--message", "Bed 4, now"))
    assert multimon.pages(samples, 1200) == [(29111, 3, "Bed 4, now")]


def test_a_group_plays_those_it_can_and_names_the_rest(play):
    result = play("paging", "Code blue", "--message", "22220")
    assert multimon.pages(written(result), 1200) == [(29111, 3, "22220"), (1924589, 0, "22220")]
    assert "left out: paging/4: pager 4 is inactive" in result.out
    assert "left out: paging/6: the pager's tones are in the terminal's own plan" in result.out


def test_an_alarm_sends_its_own_text(play):
    assert multimon.pages(written(play("paging", "alarm:1")), 1200) == [(29111, 3, "OXYGEN LOW")]


@pytest.mark.parametrize(
    ("device", "target", "printed"),
    [
        ("van-1", "0", "1E0E1"),
        ("van-1", "dispatch", "1E0E1"),
        ("base/cu1", "short_number:1", "32101"),
        ("base/CU0", "1", "32102"),
        ("base", "2", "32102"),
    ],
)
def test_a_line_or_short_number(play, device, target, printed):
    assert multimon.decoded(written(play(device, target)), "CCIR") == [f"CCIR: {printed}"]


def test_the_call_sign(play):
    [line] = multimon.decoded(written(play("paging", "call_sign")), "MORSE_CW")
    assert line.strip() == "WQX 123"


def test_a_console_page_at_another_rate_with_ctcss(play):
    samples = written(play("console", "guard", "--rate", 48000, "--ctcss", "88.5"), 48000)
    assert len(samples) == 2 * 48000 * 4.5
    assert strongest_hertz(samples, 0, 0.25, 48000) == pytest.approx(88.5, abs=0.2)
    assert strongest_hertz(samples, 0.25, 1.25, 48000) == 669.9
    assert strongest_hertz(samples, 1.25, 4.25, 48000) == 433.7


def test_it_says_that_pocsag_goes_without_ctcss(play):
    assert "POCSAG is sent without the CTCSS tone" in play("paging", "1", "--ctcss", "100").out


@pytest.mark.parametrize(
    ("arguments", "rule", "words"),
    [
        (("paging", "1", "--message", "Säle"), "bad-character", "'ä'"),
        (("paging", "3", "--message", "12x"), "bad-character", "'x'"),
        (("paging", "5", "--message", "7"), "bad-character", "'7'"),
        (("paging", "1", "--message", "x" * 251), "too-long", "251"),
        (("van-1", "0", "--message", "hello"), "bad-value", "carries no message"),
        (("paging", "4"), "nothing-to-play", "inactive"),
        (("paging", "6"), "nothing-to-play", "the terminal's own plan"),
        (("paging", "5", "--ctcss", "88"), "bad-value", "88.5 Hz"),
        (("paging", "Portr"), "undefined-reference", "did you mean"),
        (("pagign", "1"), "undefined-reference", "did you mean 'paging'"),
        (("base/cu5", "1"), "undefined-reference", "write base/cu0 or base/cu1"),
        (("base", "short_number:1"), "conflicting-keys", "write base/cu0 or base/cu1"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(folder, play, arguments, rule, words):
    result = play(*arguments)
    assert result.code == 1
    assert f"[{rule}]" in result.err
    assert words in result.err
    assert not (folder.path / "out.wav").exists()


def test_a_rate_that_no_sound_card_has_is_wrong_usage(play):
    assert play("paging", "1", "--rate", "100").code == 2

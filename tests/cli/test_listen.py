import io
import json
import shlex
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.audio.audio_site import SITE
from tests.audio.recordings import baseband, noise, padded, tones, wav
from tests.support import outside_tool, shared_file

GUARD = [(669.9, 1), (433.7, 3)]


@pytest.fixture
def listen(folder):
    def listen(sound, *options):
        folder.write("site.yaml", SITE)
        folder.write("in.wav", wav(sound + noise(len(sound), 15)))
        result = folder.run("listen", "in.wav", *options)
        assert result.code == 0, result.err
        return result.out

    return listen


def only_call(listen, *parts):
    [call] = json.loads(listen(padded(*parts), "--site", ".", "--format", "json"))["calls"]
    return call


def ccir(*hertz, seconds=0.1, off_by=1.0):
    return [(pitch * off_by, seconds) for pitch in hertz]


def test_both_pages_of_an_off_air_recording(folder):
    recording = shared_file("cases/recordings/plectron-two-pages.wav")
    calls = json.loads(folder.run("listen", recording, "--format", "json").out)["calls"]
    heard = [tone for call in calls for tone in call["tones"]]
    assert [call["kind"] for call in calls] == ["two-tone", "two-tone"]
    assert [tone["hz"] for tone in heard] == pytest.approx([2575, 2260, 1287, 1180], rel=0.003)
    assert [tone["seconds"] for tone in heard] == pytest.approx([1, 3, 1, 3], abs=0.05)
    assert [call["capcodes"][0]["plan"] for call in calls] == ["plectron", "plectron"]


def test_noise_has_no_calls(listen):
    assert listen(noise(30 * 8000, 0)) == "no calls in 30.0 s\n"


def test_a_page_with_its_capcode_and_one_line_for_the_lettered_plans(listen):
    lines = listen(padded(*GUARD)).splitlines()
    assert lines[0] == "at 0.50 s: two-tone 669.9 Hz for 1.00 s, then 433.7 Hz for 3.00 s"
    assert lines[1] == "    quickcall2 capcode 635"
    assert "    lettered quickcall2 plans: 635 in B C D; 435 in E" in lines
    assert len(lines) <= 5


def test_a_capcode_from_an_inferred_chart_is_marked(listen):
    assert "plectron capcode 1529 (doubtful: " in listen(padded((2575, 1), (2260, 3)))


def test_tones_of_no_plan(listen):
    assert "no capcode in the known plans" in listen(padded((3600, 1), (500, 3)))


def test_a_diagonal_tone(listen):
    assert "ge99 capcode 011 (diagonal first)" in listen(padded((742.5, 1), (592.5, 1.5)))


def test_a_long_tone_is_a_group_call(listen):
    out = listen(padded((433.7, 8)), "--site", ".")
    assert "quickcall2 group call 155" in out
    assert "alerts paging/5 (Guard)" in out


def test_a_call_that_the_recording_cuts_off_is_marked(listen):
    assert "may be missing" in listen(tones((669.9, 0.6), (433.7, 3), (0, 1)))


@pytest.mark.parametrize(
    ("page", "alerts", "borderline"),
    [
        (GUARD, ["paging/5"], []),
        ([(1950, 5)], ["paging/7"], []),
        ([(669.9 * 1.01, 1), (433.7, 3)], ["paging/5"], []),
        ([(669.9 * 1.015, 1), (433.7, 3)], [], ["paging/5"]),
        ([(669.9 * 1.02, 1), (433.7, 3)], [], []),
        ([(433.7, 5)], [], ["paging/5"]),
        ([(433.7, 1), (669.9, 3)], [], []),
    ],
)
def test_who_alerts_on_a_page(listen, page, alerts, borderline):
    call = only_call(listen, *page)
    assert (call["alerts"], call["borderline"]) == (alerts, borderline)
    assert any(doubt.startswith("paging/6: ") for doubt in call["not_verified"])


@pytest.mark.parametrize(
    ("sent", "digits", "alerts"),
    [
        (ccir(1124, 2110, 1981, 2110, 1124), "11001", ["base/cu1"]),
        (ccir(1275, 1197, 1124, 1981, 1197, off_by=1.008), "32102", ["van-2"]),
        (ccir(1124, 2110, 1981, 2110, 1124, seconds=0.06), "11001", []),
    ],
    ids=["the base", "a radio, a little sharp", "too short for the base"],
)
def test_who_alerts_on_a_five_tone_call(listen, sent, digits, alerts):
    call = only_call(listen, *sent)
    assert call["readings"] == [{"system": "CCIR", "digits": digits}]
    assert call["alerts"] == alerts


def test_a_radio_whose_number_comes_second_may_be_the_caller(listen):
    sound = padded(
        *ccir(1275, 1197, 1124, 1981, 1197), (0, 0.2), *ccir(1275, 1197, 1124, 1981, 1124)
    )
    out = listen(sound, "--site", ".")
    assert "five-tone CCIR 32102 32101" in out
    assert "not verified: van-1 may be the caller" in out
    assert "does not show its radio channel" in out


def test_a_file_that_is_no_recording_is_an_error(folder):
    folder.write("in.wav", "format: 1")
    result = folder.run("listen", "in.wav")
    assert result.code == 1
    assert result.err.startswith("in.wav: error: this is not a recording in a format that")
    assert "[bad-file]" in result.err


def calls_in(folder, *arguments):
    result = folder.run("listen", *arguments, "--format", "json")
    assert result.code == 0, result.err
    return json.loads(result.out)["calls"]


@pytest.mark.parametrize(
    ("name", "system", "digits"),
    [("lost", "ZVEI2", "18516676845"), ("last-tone", "ZVEI1", "50545576845")],
)
def test_five_tone_calls_through_a_loudspeaker_and_a_microphone(folder, name, system, digits):
    [call] = calls_in(folder, shared_file(f"cases/recordings/zvei-echo-{name}.wav"))
    assert call["readings"][0] == {"system": system, "digits": digits}


def test_an_off_air_pocsag_page(folder):
    # multimon-ng sometimes adds a page to 671968, which it makes of the noise after the carrier.
    [call] = calls_in(folder, shared_file("cases/recordings/pocsag1200.flac"))
    assert (call["baud"], call["capcode"], call["function"]) == (1200, 273040, 3)
    assert call["message"] == "+++TIME=0008300324+++TIME=0008300324"


@pytest.fixture
def played(folder):
    def played(*arguments):
        folder.write("site.yaml", SITE)
        assert folder.run("play", ".", *arguments, "--out", "out.wav").code == 0
        return "out.wav"

    return played


def test_a_pocsag_page_with_what_was_measured_and_who_alerts(folder, played):
    out = folder.run("listen", played("paging", "1", "--message", "Bed\t4"), "--site", ".").out
    assert out.splitlines()[:4] == [
        "at 1.13 s: POCSAG 1200 to capcode 29111",
        '    alpha: "Bed\\r4"',
        "    function 3, normal polarity, 1200.0 baud, 0 bits corrected",
        "    alerts paging/1 (Ward: 2)",
    ]


def test_the_call_sign_and_the_ctcss_tone_under_it(folder, played):
    out = folder.run("listen", played("paging", "call_sign", "--ctcss", "88.5")).out
    assert "Morse WQX 123\n    800 Hz, 20 words a minute\n    CTCSS 88.5 Hz" in out


def test_data_is_named_and_not_counted_as_a_call(listen):
    bits = [1, 0] * 1000 + list(np.random.default_rng(1).integers(0, 2, 2000))
    headline, total = listen(baseband(bits, 1200, 8000)).splitlines()
    assert "data that could not be decoded: about 1200 baud" in headline
    assert total == "no calls in 4.3 s, and undecoded data in 1 place"


def sox(*arguments):
    subprocess.run([outside_tool("sox"), "-R", *arguments], check=True, capture_output=True)


@pytest.mark.parametrize(
    "target", ["a.flac", "a.ogg", "a.mp3", "a.aiff", "-B rifx.wav", "-e ima-adpcm a.wav"]
)
def test_other_formats(folder, played, target):
    if "mp3" in target:  # sox writes it only with a package of its own
        soundfile.write(target, *soundfile.read(played("paging", "900", "--message", "2")))
    else:
        sox(played("paging", "900", "--message", "2"), *target.split())
    calls = calls_in(folder, target.split()[-1])
    assert [(call["capcode"], call["message"]) for call in calls] == [(29111, "2"), (1924589, "2")]


def test_a_file_is_known_by_its_content_and_not_its_name(folder, played):
    sox(played("paging", "1"), "-t", "flac", "page.raw")
    assert calls_in(folder, "page.raw")[0]["capcode"] == 29111


def follow_advice(folder, name):
    result = folder.run("listen", name)
    assert result.code == 1
    return shlex.split(result.err.rpartition(": ")[2])


def test_the_advice_for_raw_samples_works(folder, played):
    sox(played("paging", "1"), "a page.raw")
    _, *command = follow_advice(folder, "a page.raw")
    assert "to capcode 29111" in folder.run(*command).out


def test_the_advice_for_a_truncated_file_works(folder, played):
    folder.write("cut off.wav", Path(played("paging", "1")).read_bytes()[:-2000])
    _, *arguments = follow_advice(folder, "cut off.wav")
    sox(*arguments)
    assert calls_in(folder, arguments[-1])[0]["capcode"] == 29111


def test_a_phone_recording_is_sent_to_ffmpeg_since_sox_cannot_read_it(folder):
    folder.write("memo 1.m4a", b"\0\0\0\x1cftypM4A " + bytes(100))
    assert follow_advice(folder, "memo 1.m4a") == ["ffmpeg", "-i", "memo 1.m4a", "memo 1-new.wav"]


def test_a_file_with_a_header_is_not_taken_for_raw_samples(folder, played):
    result = folder.run("listen", played("paging", "1"), "--rate", 8000)
    assert result.code == 1
    assert "leave --rate out" in result.err


@pytest.mark.parametrize(
    "arguments", [("-",), ("a.wav", "--expect", "paging", "1"), ("a.wav", "--message", "x")]
)
def test_options_that_need_another_are_wrong_usage(folder, arguments):
    assert folder.run("listen", *arguments).code == 2


def raw(path):
    return Path(path).read_bytes()[44:]


@pytest.mark.parametrize("form", ["json", "jsonl"])
def test_standard_input_as_json(folder, played, monkeypatch, form):
    samples = raw(played("paging", "900"))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(samples)))
    out = folder.run("listen", "-", "--rate", 22050, "--format", form).out
    calls = (
        json.loads(out)["calls"] if form == "json" else [*map(json.loads, out.splitlines())][:-1]
    )
    assert [call["capcode"] for call in calls] == [29111, 1924589]


def test_a_live_stream_shows_each_call_and_ends_once_the_expected_one_is_heard(played):
    options = ["--rate", "22050", "--site", ".", "--expect", "van-1", "0"]
    page, call = raw(played("paging", "1")), raw(played("van-1", "0"))
    command = [sys.executable, "-m", "promsmith", "listen", "-", *options]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        # The pipe stays open and silent, as rtl_fm's does when its squelch closes.
        for samples, words in ((page, b"capcode 29111"), (call, b"confirmed: ")):
            process.stdin.write(samples)
            process.stdin.flush()
            assert any(words in line for line in process.stdout)
        assert process.wait() == 0
        watchdog.cancel()

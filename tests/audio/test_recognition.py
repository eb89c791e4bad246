import numpy as np
import pytest

from tests.audio.ears import calls_in, heard
from tests.audio.recordings import FLOAT, PCM, echoed, harmonics, noise, padded, tones, voice, wav

PAGE = [(669.9, 1), (433.7, 3)]
CCIR_11001 = [(hertz, 0.1) for hertz in (1124, 2110, 1981, 2110, 1124)]
CCIR_32107 = [(hertz, 0.1) for hertz in (1275, 1197, 1124, 1981, 1640)]
ZVEI1_34433 = [(hertz, 0.07) for hertz in (1270, 1400, 2600, 1270, 2600)]


@pytest.fixture
def hear(folder):
    return lambda *content: calls_in(folder.write("in.wav", wav(*content)))


def measured(calls):
    return [[(tone.hertz, tone.seconds) for tone in call.tones] for call in calls]


def close_to(*calls):
    return [
        [
            (pytest.approx(hertz, rel=0.003), pytest.approx(seconds, abs=min(0.05, seconds / 5)))
            for hertz, seconds in call
        ]
        for call in calls
    ]


def readings(call):
    return [(system.name, digits) for system, digits in call.readings]


@pytest.mark.parametrize(
    ("rate", "bits", "tag"),
    [
        (6000, 16, PCM),
        (8000, 8, PCM),
        (11025, 16, PCM),
        (44100, 24, PCM),
        (48000, 32, FLOAT),
        (96000, 32, PCM),
    ],
)
def test_any_rate_and_width(hear, rate, bits, tag):
    sound = padded(*PAGE, (0, 1), *CCIR_11001, rate=rate)
    calls = hear(sound + noise(len(sound), 10), rate, bits, tag)
    assert measured(calls) == close_to(PAGE, CCIR_11001)
    assert [call.start for call in calls] == pytest.approx([0.5, 5.5], abs=0.01)


@pytest.mark.parametrize("gains", [(1, 1), (1, -1), (0, 1), (0, 0, 0.01, 0)], ids=str)
def test_a_call_is_found_once_on_whichever_channels_have_it(hear, gains):
    sound = padded(*PAGE)
    columns = [sound * gain if gain else noise(len(sound), 0) for gain in gains]
    [call] = hear(np.column_stack(columns))
    assert measured([call]) == close_to(PAGE)
    assert gains[call.channel - 1]


def test_channels_may_have_different_calls_at_once(hear):
    other = [(1287, 1), (1180, 3)]
    calls = hear(np.column_stack([padded(*PAGE), padded(*other)]))
    assert measured(sorted(calls, key=lambda call: call.channel)) == close_to(PAGE, other)


@pytest.mark.parametrize("decibels", [80, 10, -10])
@pytest.mark.parametrize("seed", range(3))
def test_pages_in_noise(hear, decibels, seed):
    first, second, single = np.random.default_rng(seed).uniform(282, 3487, 3)
    pair, alone = [(first, 1), (second, 3)], [(single, 5)]
    sound = padded(*pair, (0, 1), *alone) / 4
    calls = hear(sound + noise(len(sound), decibels, seed) / 4)
    assert [call.kind for call in calls] == ["two-tone", "one-tone"]
    assert measured(calls) == close_to(pair, alone)


@pytest.mark.parametrize(
    "page",
    [
        [(288.5, 1), (296.5, 3)],
        [(937.5, 1), (952.5, 1.5)],
        [(3487, 0.75), (282.2, 0.25)],
        [(534.7, 0.3), (972.8, 0.8)],
        [(1980, 0.15), (1177, 0.15)],
        [(600.9, 1), (1201.8, 3)],
    ],
    ids=["lowest neighbours", "nearest neighbours", "widest", "short", "shortest", "octave"],
)
def test_hard_pairs(hear, page):
    sound = padded(*page)
    assert measured(hear(sound + noise(len(sound), 20))) == close_to(page)


def ctcss(length):
    return tones((254.1, length / 8000)) / 3


DISTURBANCES = {
    "hum": lambda sound: sound + harmonics(len(sound), 50, 0.25),
    "ctcss": lambda sound: sound + ctcss(len(sound)),
    "clipping": lambda sound: np.clip(10 * (sound + ctcss(len(sound))), -1, 1),
    "speech": lambda sound: sound + voice(len(sound) / 8000) / 4,
    "offset": lambda sound: sound + 0.5,
}


@pytest.mark.parametrize("disturbance", DISTURBANCES)
def test_calls_in_a_disturbed_recording(hear, disturbance):
    low = [(288.5, 1), (953.7, 3)]
    sound = DISTURBANCES[disturbance](padded(*low, (0, 2), *ZVEI1_34433))
    assert measured(hear(sound + noise(len(sound), 30))) == close_to(low, ZVEI1_34433)


@pytest.mark.parametrize("disturbance", DISTURBANCES)
def test_a_disturbance_alone_is_not_a_call(hear, disturbance):
    assert hear(DISTURBANCES[disturbance](np.zeros(20 * 8000))) == []


def test_a_faint_whine_is_no_call(hear):
    sound = padded((0, 1), *PAGE, (0, 1)) + tones((2175, 7)) / 10
    assert measured(hear(sound)) == close_to(PAGE)


def test_speech_right_before_and_after_a_page_is_no_part_of_it(hear):
    sound = np.concatenate([voice(3, seed=2), tones(*PAGE), voice(3, seed=3)])
    assert measured(hear(sound)) == close_to(PAGE)


def test_stacked_pages_are_paired_in_order(hear):
    second, alone = [(1287, 1), (1180, 3)], [(1950, 3)]
    calls = hear(padded(*alone, (0, 0.2), *PAGE, *second))
    assert measured(calls) == close_to(alone, PAGE, second)


def test_a_tone_that_fades_for_a_moment_is_one_tone(hear):
    sound = padded(*PAGE)
    sound[24000:24800] = 0
    assert measured(hear(sound)) == close_to(PAGE)


@pytest.mark.parametrize(
    "sound",
    [
        noise(60 * 8000, 0),
        np.zeros(8000),
        np.zeros(1),
        padded(*[(800, 0.18), (0, 0.06)] * 10),
        padded(*[(1500, 0.25), (800, 0.25)] * 4),
        padded((500, 2)) + padded((1050, 2)),
        padded(*CCIR_11001[:4]),
    ],
    ids=["noise", "silence", "one sample", "beeps", "warble", "chord", "four tones"],
)
def test_other_sounds_are_no_calls(hear, sound):
    assert hear(sound) == []


@pytest.mark.parametrize("decibels", [80, 0])
def test_five_tone_digits_with_their_repeats_resolved(hear, decibels):
    sound = padded(*CCIR_11001, (0, 1), *ZVEI1_34433) / 2
    ccir, zvei = hear(sound + noise(len(sound), decibels) / 2)
    assert readings(ccir) == [("CCIR", "11001")]
    assert readings(zvei)[0] == ("ZVEI1", "34433")


def test_tones_that_several_systems_have_are_read_in_each(hear):
    [call] = hear(padded(*[(hertz, 0.07) for hertz in (1060, 1160, 1270, 1400, 1530)]))
    assert dict(readings(call)) == {
        "ZVEI1": "12345",
        "ZVEI2": "12345",
        "ZVEIS": "12345",
        "ZVEI3": "23456",
    }


def test_a_prolonged_first_tone_is_no_page(hear):
    sent = [(1124, 0.7), *CCIR_11001[1:]]
    assert measured(hear(padded(*sent))) == close_to(sent)


def test_an_endless_train_of_sequences_is_several_calls_with_none_lost(hear):
    calls = hear(padded(*[*CCIR_32107, (0, 0.2)] * 20))
    assert len(calls) > 1
    assert " ".join(call.readings[0].digits for call in calls).split() == ["32107"] * 20


def test_sequences_with_a_short_pause_between_them_are_one_call(hear):
    [call] = hear(padded(*CCIR_11001, (0, 0.2), *CCIR_32107))
    assert readings(call) == [("CCIR", "11001 32107")]


@pytest.mark.parametrize("delay", [0.03, 0.08, 0.25])
@pytest.mark.parametrize("share", [0.01, 0.1, 0.4])
@pytest.mark.parametrize("sent", [CCIR_11001, ZVEI1_34433, PAGE], ids=["ccir", "zvei", "page"])
def test_an_echo_neither_takes_a_tone_nor_adds_one(sent, share, delay):
    assert measured(heard(echoed(padded(*sent), delay, share))) == close_to(sent)


def test_a_last_tone_that_a_gain_control_has_turned_down_is_no_echo():
    sound = padded(*CCIR_11001)
    sound *= np.interp(np.arange(len(sound)) / 8000, (0.6, 0.8), (1, 0.5))
    assert measured(heard(sound)) == close_to(CCIR_11001)


@pytest.mark.parametrize("seed", range(8))
def test_a_loudspeaker_with_a_peak_in_a_room_that_rings(seed):
    sent = [(2400, 1), (1160, 0.25), (2600, 1), (1060, 0.25), (2000, 0.6)]
    sound = np.concatenate([level * tones((hertz, 0.07)) for hertz, level in sent])
    room = np.random.default_rng(seed).normal(size=4000) * 10 ** np.linspace(0, -3, 4000)
    room *= 0.2 / np.linalg.norm(room)
    room[0] = 1
    [call] = heard(np.pad(np.convolve(sound, room), 4000))
    assert readings(call)[0] == ("ZVEI1", "02218")


@pytest.mark.parametrize("off_by", [0.972, 0.98, 1.02, 1.028])
def test_a_five_tone_call_is_read_when_the_clock_is_off(off_by):
    [call] = heard(padded(*[(hertz * off_by, seconds) for hertz, seconds in CCIR_32107]))
    assert readings(call) == [("CCIR", "32107")]
    assert call.tones[0].hertz == pytest.approx(1275 * off_by, rel=0.001)


def keyed(*pairs, on=0.1, off=0.1):
    rows, columns = (
        [part for pitch in side for part in ((pitch, on), (0, off))]
        for side in zip(*pairs, strict=True)
    )
    return padded(*rows) + padded(*columns)


@pytest.mark.parametrize(("on", "off"), [(0.1, 0.1), (0.045, 0.045), (0.6, 0.5)])
def test_every_dtmf_key(on, off):
    pairs = [(row, column) for row in (697, 770, 852, 941) for column in (1209, 1336, 1477, 1633)]
    sound = keyed(*pairs, on=on, off=off)
    [call] = heard(sound + noise(len(sound), 10))
    assert (call.kind, call.keys) == ("dtmf", "123A456B789C*0#D")
    assert [key.seconds for key in call.tones] == pytest.approx([on] * 16, abs=0.02)


def test_a_repeated_key_counts_twice_and_its_echo_not_at_all():
    [call] = heard(echoed(keyed((852, 1477), (697, 1209), (697, 1209)), 0.08, 0.25))
    assert call.keys == "911"


def in_morse(code, hertz, dot):
    """A space parts characters, and a slash words."""
    parts = {".": [(hertz, dot)], "-": [(hertz, 3 * dot)], " ": [(0, dot)], "/": [(0, 5 * dot)]}
    return padded(*(part for sign in code for part in [*parts[sign], (0, dot)]))


@pytest.mark.parametrize(("hertz", "speed"), [(800, 20), (1200, 8), (550, 30)])
def test_a_call_sign_at_any_pitch_and_speed(hertz, speed):
    sound = in_morse(".-- --.- -..-/.---- ----- .....", hertz, 1.2 / speed)
    [call] = heard(sound + noise(len(sound), 10))
    assert (call.kind, call.text) == ("morse", "WQX 105")
    assert call.words_a_minute == pytest.approx(speed, rel=0.05)


@pytest.mark.parametrize("hertz", [67.0, 69.3, 100.0, 159.8, 162.2, 179.9, 254.1])
@pytest.mark.parametrize("sent", [ZVEI1_34433, PAGE], ids=["short", "long"])
def test_the_ctcss_tone_under_a_call(sent, hertz):
    sound = padded(*sent)
    [call] = heard(sound + tones((hertz, len(sound) / 8000)) / 6 + noise(len(sound), 20))
    assert call.ctcss.standard == round(hertz * 10)


@pytest.mark.parametrize("mains", [50, 60])
def test_hum_is_no_ctcss_tone_and_hides_none(mains):
    sound = padded(*PAGE)
    sound += harmonics(len(sound), mains, 0.1)
    assert heard(sound)[0].ctcss is None
    assert heard(sound + tones((88.5, 5)) / 10)[0].ctcss.standard == 885


@pytest.mark.parametrize("page", [[(600.9, 2)], [(600, 1), (1200, 1)], [(288.5, 1), (349, 3)]])
def test_a_tone_that_is_clipped_square_is_still_no_data(page):
    sound = np.clip(20 * padded(*page, rate=48000), -0.5, 0.5)
    assert measured(heard(sound, 48000)) == close_to(page)

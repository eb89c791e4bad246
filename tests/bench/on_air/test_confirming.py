"""`listen --expect`."""

import json
from functools import cache

import numpy as np
import pytest
import soundfile

from promsmith.bench.on_air import listen, play
from promsmith.site.api import site_for_review
from tests.audio.audio_site import SITE
from tests.audio.recordings import echoed, noise, padded, tones, wav
from tests.support import HOSPITAL

GUARD = [(669.9, 1), (433.7, 3)]
DISPATCH = [(hertz, 0.1) for hertz in (1124, 2110, 1981, 2110, 1124)]
# The site's own group has a member whose tones are unknown.
KNOWN = SITE.replace("members: [1, 3, 4, 6]", "members: [1, 3, 4]")


def test_every_call_of_the_hospital_is_confirmed_and_is_not_taken_for_another(folder, monkeypatch):
    compiled = cache(site_for_review)
    for module in (play, listen):
        monkeypatch.setattr(module, "site_for_review", compiled)
    calls = [
        delivery.call
        for delivery in compiled(HOSPITAL).coverage.deliveries
        if delivery.call.transmissions
    ]
    assert len(calls) > 100
    for call, other in zip(calls, [*calls[1:], calls[0]], strict=True):
        name, others = ((chosen.sender, f"{chosen.kind}:{chosen.key}") for chosen in (call, other))
        played = folder.run("play", HOSPITAL, *name, "--out", "a.wav", "--rate", 8000)
        assert played.code == 0, played.err
        result = folder.run("listen", "a.wav", "--site", HOSPITAL, "--expect", *name)
        assert (result.code, f" s is {call} as compiled" in result.out) == (0, True), result.out
        if not {sent.summary for sent in other.transmissions} <= {
            sent.summary for sent in call.transmissions
        }:
            assert folder.run("listen", "a.wav", "--site", HOSPITAL, "--expect", *others).code == 1


@pytest.fixture
def sent(folder):
    """What a site sends, after some of its text is replaced."""

    def sent(*arguments, site=KNOWN, planted=("", "")):
        assert planted[0] in site
        folder.write("sender.yaml", site.replace(*planted))
        result = folder.run("play", "sender.yaml", *arguments, "--out", "a.wav", "--rate", 8000)
        assert result.code == 0, result.err
        return soundfile.read("a.wav")[0]

    return sent


@pytest.fixture
def judge(folder):
    def judge(sound, *expected, site=KNOWN):
        folder.write("site.yaml", site)
        folder.write("in.wav", wav(sound))
        result = folder.run(
            "listen", "in.wav", "--site", ".", "--format", "json", "--expect", *expected
        )
        verdict = json.loads(result.out)["expect"]
        assert result.code == (verdict["result"] != "confirmed")
        return verdict

    return judge


@pytest.mark.parametrize(
    ("target", "planted", "words"),
    [
        ("1", ("0029111", "0029112"), "the capcode is 29112, not 29111"),
        ("1", ('2", format: pocsag1200', '2", format: pocsag512'), "is 512 baud, not 1200"),
        ("900", ("[1, 3, 4]", "[1, 4]"), "missing: POCSAG 1200 to capcode 1924589, for paging/3"),
        ("900", ("1924589", "1924597"), "paging/3 (Porter): the capcode is 1924597, not 1924589"),
        ("900", (", active: no", ""), "extra: the page to 935199"),
        ("900", ("[1, 3, 4]", "[1, 3, 5]"), "extra: the page at"),
        ("5", ("capcode: 635", "capcode: 636"), "tone 2 is 457.9 Hz, 5.6 % above 433.7 Hz"),
        ("7", ("[5 s]", "[4 s]"), "ms, not 5000 ms"),
        ("alarm:1", ("OXYGEN LOW", "OXYGEN OFF"), "the message is 'OXYGEN OFF', not 'OXYGEN LOW'"),
        ("call_sign", ("WQX 123", "WQX 128"), "the Morse code is 'WQX 128', not 'WQX 123'"),
    ],
)
def test_a_planted_fault_fails_and_is_named(sent, judge, target, planted, words):
    assert judge(sent("paging", target), "paging", target)["result"] == "confirmed"
    verdict = judge(sent("paging", target, planted=planted), "paging", target)
    assert verdict["result"] == "failed"
    [difference] = verdict["differences"]
    assert words in difference


@pytest.mark.parametrize(
    ("parts", "expected", "words"),
    [
        ([(669.9 * 1.02, 1), GUARD[1]], ("paging", "5"), "tone 1 is 683.3 Hz, 2.0 % above 669.9"),
        ([*DISPATCH[:2], (1981 * 0.98, 0.1), *DISPATCH[3:]], ("van-1", "0"), "2.0 % below 1981"),
        ([(1124 * 1.04, 0.1), *DISPATCH[1:]], ("van-1", "0"), "4.0 % above 1124 Hz"),
        ([(hertz, 0.07) for hertz, _ in DISPATCH], ("van-1", "0"), "ms, not 100 ms"),
        ([*DISPATCH, (1275, 0.1)], ("van-1", "0"), "1 tone too many"),
        (DISPATCH[:4], ("van-1", "0"), "missing: CCIR 11001"),
        ([GUARD[0], (0, 0.3), GUARD[1]], ("paging", "5"), "the pause before tone 2"),
        ([(1000, 1), (1950, 5)], ("paging", "7"), "1 tone too many"),
        ([], ("paging", "1"), "missing: POCSAG 1200 to capcode 29111"),
        (GUARD, ("paging", "4"), "the device sends nothing"),
    ],
)
def test_what_differs_in_tones(judge, parts, expected, words):
    verdict = judge(padded(*parts), *expected)
    assert verdict["result"] == "failed"
    assert words in verdict["differences"][0]


def test_a_call_is_confirmed_in_a_room_and_among_other_traffic(sent, judge):
    sound = np.concatenate([sent("paging", "3"), padded(*DISPATCH), sent("paging", "1")])
    for expected in (("van-1", "0"), ("base/cu1", "1")):
        verdict = judge(echoed(sound, 0.08, 0.2), *expected)
        assert verdict["result"] == ("confirmed" if expected[0] == "van-1" else "failed")


def test_a_line_that_dials_is_confirmed_only_with_its_number(sent, judge):
    line = "call: 11001, channel: 1}\n"
    site = KNOWN.replace(
        line, "call: 11001, channel: 1, prefix: 0, telephone: 551}\n    options: {dtmf: yes}\n"
    )
    sound = sent("van-1", "0", site=site)
    assert judge(sound, "van-1", "0", site=site)["result"] == "confirmed"
    assert judge(sound, "van-1", "0", site=site.replace("551", "552"))["differences"] == [
        "the DTMF keys are 0551, not 0552"
    ]
    assert judge(sound, "van-1", "0")["differences"] == ["extra: the call is followed by DTMF 0551"]
    assert judge(padded(*DISPATCH), "van-1", "0", site=site)["result"] == "failed"


def test_a_members_turn_in_a_group_call_is_not_its_own_page(sent, judge):
    group = sent("paging", "900")
    assert judge(group, "paging", "3")["differences"] == [
        "the call was sent as part of paging page 900 (Code blue)"
    ]
    assert judge(np.append(group, sent("paging", "3")), "paging", "3")["result"] == "confirmed"


def test_pages_that_are_far_apart_are_no_group_call(sent, judge):
    sound = np.concatenate([sent("paging", "1"), np.zeros(20 * 8000), sent("paging", "3")])
    assert judge(sound, "paging", "900")["result"] == "failed"


def test_the_message_is_compared_where_it_is_given(sent, judge):
    sound = sent("paging", "1", "--message", "Bed 4")
    assert judge(sound, "paging", "1", "--message", "Bed 4")["notes"] == []
    assert "the message is not compared" in judge(sound, "paging", "1")["notes"][0]
    assert judge(sound, "paging", "1", "--message", "Bed 45")["differences"] == [
        "the message is 'Bed 4', not 'Bed 45'"
    ]


@pytest.mark.parametrize(
    ("pages", "words"),
    [
        ([("1", "12"), ("3", "12")], ""),
        ([("1", "Bed 4"), ("3", "")], ""),
        ([("3", "99"), ("1", "12"), ("3", "12")], ""),
        ([("1", "Bed 4"), ("1", "12"), ("3", "12")], ""),
        ([("1", "12"), ("3", "13")], "the message is '13', but another member's is '12'"),
        ([("1", ""), ("3", "13")], "the message is empty, but another member's is '13'"),
        ([("3", "12"), ("1", "12")], "the order differs: POCSAG 1200 to capcode 1924589"),
    ],
)
def test_a_groups_members_come_in_order_and_with_one_text(sent, judge, pages, words):
    sound = np.concatenate([sent("paging", pager, "--message", text) for pager, text in pages])
    verdict = judge(sound, "paging", "900")
    assert verdict["result"] == ("failed" if words else "confirmed")
    assert words in "".join(verdict["differences"])


def test_tone_pages_in_another_order(sent, judge):
    site = KNOWN.replace("[1, 3, 4]", "[5, 7, 1]")
    assert judge(sent("paging", "900", site=site), "paging", "900", site=site)["differences"] == []
    sound = sent("paging", "900", site=site, planted=("[5, 7, 1]", "[1, 5, 7]"))
    [difference] = judge(sound, "paging", "900", site=site)["differences"]
    assert "the order differs" in difference


@pytest.mark.parametrize(
    ("sent_as", "text", "compiled_as", "result"),
    [
        ("alpha", "Come to ward 4", "numeric", "failed"),
        ("alpha", "Come to ward 4", "tone", "failed"),
        ("numeric", "4400", "tone", "failed"),
        ("numeric", "0123 456 789", "alpha", "failed"),
        ("alpha", "Hi", "numeric", "not verified"),
        ("numeric", "4400", "numeric", "confirmed"),
    ],
)
def test_a_message_must_be_of_its_pagers_kind(sent, judge, sent_as, text, compiled_as, result):
    sender, site = (
        KNOWN.replace("numeric, capcode: 1924589", f"{function}, capcode: 1924589")
        for function in (sent_as, compiled_as)
    )
    sound = sent("paging", "3", "--message", text, site=sender)
    assert judge(sound, "paging", "3", site=site)["result"] == result


def test_function_bits_that_promsmith_only_assumes_are_a_note(sent, judge):
    sound = sent(
        "paging",
        "3",
        planted=(
            "Porter, format: pocsag1200, function: numeric",
            "Porter, format: pocsag1200, function: alpha",
        ),
    )
    verdict = judge(sound, "paging", "3")
    assert verdict["result"] == "confirmed"
    assert verdict["notes"] == ["the function bits are 3, but promsmith assumes 0"]


def test_what_is_only_partly_heard_is_not_verified(sent, judge):
    page = sent("paging", "1", "--message", "a message of some length")
    faded = page.copy()
    faded[10000:10300] = 0
    for sound in (page[:7000], page[:10500], faded):
        assert judge(sound, "paging", "1")["result"] == "not verified"
    assert judge(tones(*GUARD, (0, 1)), "paging", "5")["result"] == "not verified"


def test_a_tone_that_may_be_a_preamble_is_not_verified(folder, judge):
    site = KNOWN.replace("[1950 Hz], durations: [5 s]", "[1200 Hz], durations: [2 s]")
    sound = padded((1200, 2))
    assert judge(sound, "paging", "7", site=site)["result"] == "confirmed"
    noisy = (sound + noise(len(sound), -8)) / 2
    assert judge(noisy, "paging", "7", site=site)["result"] == "not verified"
    assert "a tone or data: 1200.0 Hz" in folder.run("listen", "in.wav").out
    assert judge(noisy, "paging", "7")["result"] == "failed"


def test_what_the_device_sends_must_be_known(sent, judge):
    for sound, target in ((sent("paging", "900", site=SITE), "900"), (padded(*GUARD), "6")):
        verdict = judge(sound, "paging", target, site=SITE)
        assert verdict["result"] == "not verified"
        assert "the terminal's own plan" in verdict["unknown"][0]


def test_tones_from_a_doubtful_chart_are_a_guess_whether_or_not_they_are_heard(judge):
    site = KNOWN.replace(
        "guard: {plan: quickcall2, capcode: 635}", "crew: {plan: plectron, capcode: 1529}"
    )
    for hertz, agrees in ((2575, True), (2500, False)):
        verdict = judge(padded((hertz, 1), (2260, 3)), "console", "crew", site=site)
        assert (verdict["result"], not verdict["differences"]) == ("not verified", agrees)


def test_either_text_of_an_alarm_will_do(sent, judge):
    sound = sent("paging", "alarm:1", "--message", "OXYGEN NORMAL")
    assert judge(sound, "paging", "alarm:1")["result"] == "confirmed"
    assert judge(sound, "paging", "alarm:1", "--message", "OXYGEN LOW")["result"] == "failed"


def test_the_verdict_in_words(folder):
    folder.write("site.yaml", SITE)
    folder.write("in.wav", wav(padded((669.9, 1), (433.7 * 1.02, 3))))
    result = folder.run("listen", "in.wav", "--site", ".", "--expect", "paging", "Guard")
    assert result.out.splitlines()[-2:] == [
        "failed: the call at 0.50 s is not paging page 5 (Guard) as compiled",
        "    tone 2 is 442.4 Hz, 2.0 % above 433.7 Hz",
    ]

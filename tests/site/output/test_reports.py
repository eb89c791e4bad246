"""`site.prt`."""

import json

from tests.samples import changed, fleet


def test_a_fleets_doubt_stands_once_in_the_report_and_for_each_radio_in_the_manifest(folder):
    text = changed(fleet(6), "    band:", "    timers: {tone_length_code: 1}\n    band:")
    files = folder.build(changed(text, "id: 32106", "id: 32106, lines: {0: {name: DESK}}"))
    chapter = files["site.prt"].decode().partition("NOT VERIFIED\n")[2].partition("\n\n")[0]
    why = "the length of the tones with this tone_length_code is unknown"
    assert " ".join(chapter.split()[1:]) == (
        f"- van-1 to van-5 line 0 (DISPATCH): {why} - van-6 line 0 (DESK): {why}"
    )
    assert json.loads(files["manifest.json"])["not_verified"] == [
        *(f"van-{n} line 0 (DISPATCH): {why}" for n in range(1, 6)),
        f"van-6 line 0 (DESK): {why}",
    ]

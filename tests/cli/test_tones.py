import pytest


def tones(folder, *arguments):
    result = folder.run("tones", *arguments)
    assert (result.code, result.err) == (0, "")
    return result.out


def test_a_capcode_gives_its_tones_confidence_and_sources(folder):
    said = tones(folder, "quickcall2", "635")
    assert "tone A: 669.9 Hz, usually for 1 s (group 2 digit 3)" in said
    assert "tone B: 433.7 Hz, usually for 3 s (group 1 digit 5)" in said
    assert "two sources agree" in said
    assert "Midian" in said
    assert "doubtful" not in said
    assert "same_tone" not in said


def test_a_doubt_is_shown_under_its_tone(folder):
    lines = tones(folder, "plectron", "3456").splitlines()
    assert "330.5 Hz" in lines[1]
    assert "doubtful" in lines[2] and "350.5 Hz" in lines[2]
    assert "564.7 Hz" in lines[3]


@pytest.mark.parametrize(
    ("plan", "capcode", "group_call", "diagonal"),
    [
        ("quickcall2", "122", "368.5 Hz for 8 s", "usually 569.1 Hz or 979.9 Hz"),
        ("quickcall2", "200", "569.1 Hz for 8 s", "usually 979.9 Hz"),
        ("ge99", "011", "592.5 Hz of unknown length", "usually 742.5 Hz"),
        ("plectron", "0122", "1082 Hz of unknown length", "unknown"),
    ],
)
def test_one_tone_twice_is_explained(folder, plan, capcode, group_call, diagonal):
    said = tones(folder, plan, capcode)
    assert f"one long tone: {group_call}" in said
    assert f"The diagonal tone is {diagonal}." in said


def test_without_arguments_the_plans_are_listed(folder):
    names = [line.split()[0] for line in tones(folder).splitlines()]
    assert names[:2] + names[-3:] == ["quickcall2", "quickcall2-b", "ge99", "reach", "plectron"]


def test_a_plan_alone_shows_its_chart(folder):
    said = " ".join(tones(folder, "plectron").split())
    assert "34ab group P5 group P6" in said
    assert "540.7* 564.7 589.7* 615.8* ?" in said


@pytest.mark.parametrize("first", ["669.9", "669.9 Hz", "669,9hz", "670", "669.93"])
def test_find_takes_tones_as_they_are_measured(folder, first):
    nearest = tones(folder, "--find", first, "433.7").splitlines()[1]
    assert nearest.split()[:6] == ["quickcall2", "635", "669.9", "Hz,", "433.7", "Hz"]


def test_find_shows_group_calls_diagonals_and_doubts(folder):
    assert "368.5 Hz as group-call" in tones(folder, "--find", "368.5", "368.5")
    assert "592.5 Hz as diagonal-first with 742.5 Hz" in tones(folder, "--find", "742.5", "592.5")
    assert "330.5 Hz is doubtful" in tones(folder, "--find", "330.5", "564.7")


def test_find_keeps_to_its_tolerance(folder):
    said = tones(folder, "--find", "669", "433", "--tolerance", "0.1")
    assert said.startswith("No plan has these tones within 0.1 %.")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("plektron 3456", "did you mean 'plectron'?"),
        ("plectron 3459", "[unknown-tone]"),
        ("quickcall2 12", "write 3 digits"),
    ],
)
def test_a_fault_in_plan_or_capcode(folder, arguments, message):
    result = folder.run("tones", *arguments.split())
    assert (result.code, result.out) == (1, "")
    assert message in result.err


@pytest.mark.parametrize(
    "arguments",
    [
        "--find 600",
        "--find 600 high",
        "--find 0 600",
        "--find nan 600",
        "--find 1,082 600",
        "--find 600 700 --tolerance nan",
        "ge99 --find 600 700",
    ],
)
def test_wrong_usage(folder, arguments):
    assert folder.run("tones", *arguments.split()).code == 2

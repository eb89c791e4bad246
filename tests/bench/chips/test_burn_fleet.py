import sys

import pytest

from tests.bench.sites import BASE, RADIO, terminal

NUMBERS = {"van": 32101, "car": 32102, "bus": 32120}
VAN = RADIO.partition("devices:\n")[2]
FLEET = "format: 1\ndevices:\n" + "".join(
    VAN.replace("van", name).replace("32101", str(number)) for name, number in NUMBERS.items()
)
BURN = ("burn", "site.yaml", "--chip", "2732A")
BLANK = b"\xff" * 4096


class Hands:
    """Stands for the terminal: at each question, changes the chip and types an answer."""

    def __init__(self, socket, answers):
        self.socket, self.answers, self.taken_out = socket, list(answers), []

    def isatty(self):
        return True

    def readline(self):
        self.taken_out.append(self.socket.chip)
        self.socket.insert(BLANK)
        return self.answers.pop(0)


@pytest.fixture
def images(folder):
    built = folder.build(FLEET)
    return {name: built[f"{name}.bin"] for name in NUMBERS}


@pytest.fixture
def walk(folder, socket, monkeypatch):
    def walk(answers, *arguments):
        """Returns the result, and the chips that are no longer blank."""
        socket.insert(BLANK)
        monkeypatch.setattr(sys, "stdin", hands := Hands(socket, answers))
        result = folder.run(*BURN, *arguments)
        assert hands.answers == []
        return result, [chip for chip in (*hands.taken_out, socket.chip) if chip != BLANK]

    return walk


@pytest.mark.parametrize(("answers", "options"), [("yyy", ()), ("yy", ("--yes",))])
def test_each_chip_is_burned_and_labelled(walk, folder, images, answers, options):
    result, chips = walk(answers, "--all", *options)
    assert (result.code, chips) == (0, list(images.values()))
    labels = [line.split()[2:] for line in result.out.splitlines() if line.startswith("label")]
    assert labels == [
        [name, str(NUMBERS[name]), "sum", f"{sum(images[name]):06X}"] for name in NUMBERS
    ]
    assert not list(folder.path.glob("*.txt"))


def test_named_devices_in_their_order_and_once(walk, images):
    assert walk("yy", "bus", "van", "bus")[1] == [images["bus"], images["van"]]


def test_it_stops_and_goes_on(walk, images):
    result, chips = walk("yn", "--all")
    assert (result.code, chips) == (1, [images["van"]]) and "1 of 3 chips" in result.err
    result, chips = walk("yy", "--all")
    assert (result.code, chips) == (0, [images["car"], images["bus"]])


def test_an_image_that_changed_meanwhile_is_burned_again(walk, folder, images):
    walk("yn", "--all")
    changed = folder.build(FLEET.replace("406 MHz", "406.5 MHz", 1))["van.bin"]
    assert walk("yyy", "--all")[1] == [changed, images["car"], images["bus"]]


def test_a_chip_that_was_not_changed_is_not_overwritten(folder, socket, images):
    for name, code in (("van", 1), ("car", 1), ("bus", 0)):
        socket.insert(BLANK * 2)
        result = folder.run("burn", "site.yaml", "--all", "--chip", "AT28C64B", "--yes")
        assert (result.code, socket.chip) == (code, images[name] * 2)
        assert ("[chip-not-changed]" in result.err) == bool(code)


def test_what_does_not_suit_the_chip_is_named(folder, socket):
    others = (text.partition("devices:\n")[2] for text in (BASE, terminal()))
    folder.write("site.yaml", FLEET + "".join(others))
    result = folder.run(*BURN, "--all", "--dry-run")
    assert (result.code, result.out.count("\nlabel "), socket.calls) == (0, 3, [])
    assert "left out base/lp: the image has 8192 bytes" in result.out
    folder.write("site.yaml", terminal())
    assert "[wrong-device]" in folder.run(*BURN, "--all").err


def test_one_wrong_name_stops_it_before_the_first_chip(folder, socket, images):
    assert "[undefined-reference]" in folder.run(*BURN, "van", "tram", "--yes").err
    assert socket.calls == []


@pytest.mark.parametrize("arguments", [(), ("van", "--all")])
def test_devices_or_all(folder, arguments):
    assert folder.run(*BURN, *arguments).code == 2

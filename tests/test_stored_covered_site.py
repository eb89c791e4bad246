"""A stored site with `expect_all`, a repeater and the later table options. Never edit the site."""

import shutil

import pytest

from tests.samples import changed
from tests.support import ROOT

# Worked out from the Alcatel 420's manual. A channel is the words tx / step - talon and
# (rx + rx_offset) / step - talon, in BCD. The talon is 30767 on UHF.
MANUAL_BYTES = [
    ("van-1", 0x000, "FFFF FFFF"),  # the numbers start at 1
    ("van-1", 0x004, "5714 4802"),  # receives on 466.0125 MHz, and transmits 10,000 kHz lower
    ("van-1", 0x008, "5833 4121"),  # simplex on 457.5 MHz; the VHF row before it gets no number
    ("van-1", 0x00C, "FFFF 4803 FFFF FFFF"),  # 466.025 MHz, receive only, and no more channels
    ("guard-1", 0x004, "5715 4803"),  # transmits on the repeater's input, 456.025 MHz
    ("guard-1", 0x008, "FFFF 4802"),  # may not transmit
]


@pytest.fixture
def site(folder):
    return shutil.copytree(ROOT / "tests" / "stored" / "format-2-covered", folder.path / "stored")


def test_the_tables_give_the_manuals_bytes(folder, site):
    built = folder.build(site=site)
    for device, address, text in MANUAL_BYTES:
        wanted = bytes.fromhex(text)
        assert built[f"{device}.bin"][address:][: len(wanted)] == wanted, (device, hex(address))
    # The capcode packs two tones in tenths of a hertz, and the lengths are in steps of 50 ms.
    assert built["paging.db1"].decode().split("\r")[2:-2] == [
        f"PAGER,501,TONE,{6699 + 4337 * 65536},TWO-TONE,N,Y,20,60,0,",
        f"PAGER,502,TONE,{7073 + 4835 * 65536},TWO-TONE,N,Y,20,60,0,",
    ]


def test_the_calls_are_proved_with_no_warning(folder, site):
    result = folder.run("check", site, "--strict")
    assert result.code == 0, result.err
    assert "5 of 5 expected calls proved" in result.out


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("  - {from: mobile, line: DISPATCH, reaches: [base/cu1]}\n", "", "uncovered-call"),
        ("from: [guard-1, guard-2]", "from: [guard-1]", "uncovered-call"),
        ("spare: yes", "spare: no", "unpaged-pager"),
        ('keyed: "02"', 'keyed: "01"', "expectation"),
        ("reaches: [guard]", "reaches: [mobile]", "expectation"),
        ("opens_with: 45678", "opens_with: 45679", "expectation"),
        ("tone_system: ccir", "tone_system: zvei1", "expectation"),
        ("rx: 456.025 MHz", "rx: 456.05 MHz", "not-verified"),
        ("tx: 466.025 MHz", "tx: 466.05 MHz", "expectation"),
    ],
)
def test_keys_that_set_no_byte_still_count(folder, site, old, new, rule):
    path = site / "site.yaml"
    path.write_text(changed(path.read_text(), old, new))
    assert f"[{rule}]" in folder.run("check", site).err

"""A sample of the comparison in docs/audio.md, so that its script keeps working."""

import pytest

from tests.support import outside_tool
from tools.compare_listening import CONDITIONS, SIGNALS, score


@pytest.mark.parametrize("signal", SIGNALS, ids=lambda signal: signal.title)
def test_both_decoders_read_each_signal_through_a_filter(signal):
    outside_tool("sox"), outside_tool("multimon-ng")
    [condition] = [known for known in CONDITIONS if known.title == "Low-pass at 3 kHz"]
    assert score(signal, condition, 2) == (2, 2)

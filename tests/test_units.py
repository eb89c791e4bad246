import pytest
from hypothesis import given
from hypothesis import strategies as st

from promsmith.diagnostics import InputError
from promsmith.units import Duration, Frequency, Level, Offset, Percentage, Pitch, Spacing

KINDS = (Duration, Frequency, Level, Offset, Percentage, Pitch, Spacing)


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (Frequency, "406.0125 MHz", 406_012_500),
        (Frequency, "406mhz", 406_000_000),
        (Frequency, "456,025 MHz", 456_025_000),
        (Frequency, "462850000 Hz", 462_850_000),
        (Frequency, " 456.0125\u00a0 MHZ", 456_012_500),
        (Spacing, "12,5 kHz", 12_500),
        (Offset, "\u221221.4 MHz", -21_400_000),
        (Offset, "+21.4 MHz", 21_400_000),
        (Offset, "0 Hz", 0),
        (Pitch, "669.9 Hz", 6699),
        (Pitch, "1.2405 kHz", 12_405),
        (Duration, "1.1 s", 1100),
        (Duration, "0,250 s", 250),
        (Duration, "1.5 min", 90_000),
        (Duration, "2 h", 7_200_000),
        (Percentage, "1.5 %", 150),
    ],
)
def test_quantities_are_exact(kind, text, value):
    assert kind.parse(text) == value


@pytest.mark.parametrize(
    ("kind", "text", "rule", "help"),
    [
        (Frequency, "406", "missing-unit", "write 406 MHz"),
        (Spacing, "12.5", "missing-unit", "write 12.5 kHz"),
        (Frequency, "406 kHz", "wrong-unit", "write 406 MHz"),
        (Spacing, "12.5 MHz", "wrong-unit", "write 12.5 kHz"),
        (Duration, "5 MHz", "wrong-unit", "5 s"),
        (Pitch, "669.95 Hz", "between-codes", "669.9 Hz and 670 Hz"),
        (Duration, "0.5 ms", "between-codes", "0 s and 1 ms"),
        (Duration, "1,500 s", "ambiguous-number", "1.500 s or 1500 s"),
        (Pitch, "1,240 Hz", "ambiguous-number", "1240 Hz"),
        (Duration, "-1 s", "bad-value", "650 ms"),
        (Frequency, "4e8 Hz", "bad-value", "MHz"),
    ],
)
def test_nothing_is_guessed_or_rounded(kind, text, rule, help):
    with pytest.raises(InputError) as raised:
        kind.parse(text)
    assert raised.value.rule.name == rule
    assert help in raised.value.help


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_a_quantity_reads_its_own_spelling(kind, data):
    value = kind(data.draw(st.integers(kind.plausible[0], kind.plausible[-1])))
    assert kind.parse(str(value)) == value


@pytest.mark.parametrize("kind", KINDS)
@given(text=st.text("0123456789.,-+ MHzkms%dB\u2212\u00b2\u0663", max_size=12))
def test_any_text_is_a_quantity_or_a_message(kind, text):
    try:
        assert isinstance(kind.parse(text), kind)
    except InputError as error:
        assert error.help

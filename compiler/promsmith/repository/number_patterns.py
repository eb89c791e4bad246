"""Regular expressions for ranges of numbers.

JSON Schema has `minimum` and `maximum` for numbers only, and `3 min` or a key such as `17` is text.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from math import gcd

_Ranges = tuple[range, ...]
_DIGITS = "0123456789abcdef"


def whole_numbers(ranges: Iterable[range], base: int = 10) -> str:
    """Match the numbers in these ranges, none of which is negative, with any leading zeros."""
    return _number(tuple(filter(None, ranges)), base, unit=1)


def decimal_numbers(ranges: Iterable[range], unit: int) -> str:
    """Match the values in these ranges, written in a given unit with a decimal point or comma."""
    scale = 1
    while gcd(unit, 10 * scale) > gcd(unit, scale):
        scale *= 10
    # With 60,000 ms to the minute, only every third value can be written as a decimal fraction.
    divisor = unit // gcd(unit, scale)
    scaled = []
    for values in ranges:
        first = next((n for n, value in enumerate(values[:divisor]) if value % divisor == 0), None)
        if first is not None:
            exact = values[first :: divisor // gcd(divisor, values.step)]
            low, high, step = (value * scale // unit for value in (exact[0], exact[-1], exact.step))
            scaled.append(range(low, high + 1, step))
    number = _number(tuple(scaled), 10, scale)
    return f"{number}(?:[.,]0+)?" if number and scale == 1 else number


def _number(ranges: _Ranges, base: int, unit: int) -> str:
    """Match `value / unit` for each value. Return an empty string if there are no values."""
    if not ranges:
        return ""
    lengths = [_digits(ranges, unit, base, unit)]
    weight = unit * base
    while weight <= max(values[-1] for values in ranges):
        lengths.append(_digits(ranges, weight, base, unit, lowest=1))
        weight *= base
    return "0*" + _one_of([length for length in lengths if length])


@cache
def _digits(ranges: _Ranges, weight: int, base: int, unit: int, lowest: int = 0) -> str:
    """Match a digit of this weight, and all the digits after it."""
    digits_before: dict[str, str] = defaultdict(str)
    for digit in range(lowest, base):
        if rest := tuple(
            filter(None, (_part(values, digit * weight, weight) for values in ranges))
        ):
            digits_before[_after(rest, weight, base, unit)] += _DIGITS[digit]
    return _one_of([_any_digit(digits) + rest for rest, digits in digits_before.items()])


def _after(rest: _Ranges, weight: int, base: int, unit: int) -> str:
    """Match what follows a digit of this weight. A fraction may stop where only zeros are left."""
    if weight > unit:
        return _digits(rest, weight // base, base, unit)
    if unit == 1:
        return ""
    point = "[.,]" if weight == unit else ""
    if all(values[-1] == 0 for values in rest):
        return f"(?:{point}0+)?" if point else "0*"
    fraction = point + _digits(rest, weight // base, base, unit)
    return f"(?:{fraction})?" if any(0 in values for values in rest) else fraction


def _part(values: range, start: int, length: int) -> range:
    """Return the values from `start` to `start + length - 1`, with `start` subtracted."""
    first = values.start - start
    return range(max(first, first % values.step), min(values.stop - start, length), values.step)


def _any_digit(digits: str) -> str:
    runs = (digits.rstrip(_DIGITS[10:]), digits.lstrip(_DIGITS[:10]))
    spans = (f"{run[0]}-{run[-1]}" if len(run) > 2 and run in _DIGITS else run for run in runs)
    return f"[{''.join(spans)}]" if digits[1:] else digits


def _one_of(patterns: list[str]) -> str:
    return f"(?:{'|'.join(patterns)})" if patterns[1:] else "".join(patterns)

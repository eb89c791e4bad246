"""The address that a control unit calls when its operator keys some digits and `#`."""

from promsmith.families.mrs3000.air.transmitter import UnknownError
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.control_unit import ControlUnit, ShortNumber
from promsmith.reasons import Reason

_ADDRESS_LENGTH = 5


def keyed_target(unit: ControlUnit, digits: str, keeps_unlisted: bool) -> ShortNumber | Reason:
    """Return whom the digits call, or why they call nobody. Raise `UnknownError` if unknown."""
    if len(digits) == 1:
        return _short_number(unit, int(digits), keeps_unlisted)
    count = len(digits)
    pattern = unit.fill_addresses.get(count)
    if pattern is None:
        raise UnknownError(
            Reason(
                "unknown-fill-address",
                "the build does not write the unit's fill_addresses.{0}, so the address for {0} "
                "keyed digits is unknown",
                count,
            )
        )
    if pattern == OFF:
        return Reason("fill-address-off", "the unit's fill_addresses.{} is off", count)
    if count == _ADDRESS_LENGTH:
        # Here a fixed digit replaces the digit that was keyed in its place.
        address = (key if fill == "x" else fill for key, fill in zip(digits, pattern, strict=True))
    elif pattern.count("x") == count:
        keys = iter(digits)
        address = (next(keys) if fill == "x" else fill for fill in pattern)
    else:
        raise UnknownError(
            Reason(
                "unfit-fill-address", "it is not known how {} keyed digits fill {}", count, pattern
            )
        )
    return ShortNumber.from_values(address="".join(address), route=None)


def differs_if_keyed(unit: ControlUnit, address: str) -> bool:
    """Tell whether keying a stored address in full would send another address, or none."""
    if _ADDRESS_LENGTH not in unit.fill_addresses:
        return False
    keyed = keyed_target(unit, address, keeps_unlisted=False)
    return isinstance(keyed, Reason) or keyed.address != address


def _short_number(unit: ControlUnit, digit: int, keeps_unlisted: bool) -> ShortNumber | Reason:
    if digit == 0:
        raise UnknownError(Reason("last-number", "0 repeats the last call, which may be any call"))
    short = unit.short_numbers.get(digit)
    if keeps_unlisted if short is None else short.address is None:
        raise UnknownError(Reason("unknown-short-number", "short number {} is not known", digit))
    if short is None or short.address == OFF:
        return Reason("short-number-off", "one digit is a short number, and {} is off", digit)
    return short

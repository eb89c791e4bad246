"""Finds an area's checksum: a byte that changes with the area's rows, and is their sum."""

import operator
from collections.abc import Iterator
from functools import reduce

from promsmith.families.mrs3000.dumps.finder.survey import ChipBytes, Survey
from promsmith.families.mrs3000.encoding.layout import Checksum, Method
from promsmith.families.mrs3000.encoding.packing import checksum_of
from promsmith.source.scalars import Hex

_PAGE = 0x100


def is_correct(checksum: Checksum, dump: ChipBytes) -> bool:
    stored = [dump.get(checksum.address + index) for index in range(checksum.method.length)]
    return list(checksum_of(checksum, dump) or ()) == stored


def may_be_checksum(survey: Survey, address: int) -> bool:
    """Tell whether a byte changed just as the sum of some area's placed bytes did."""
    return any(_follows(survey, address, area) for area in set(survey.areas.values()))


def _follows(survey: Survey, address: int, area: int) -> bool:
    changed = [at for at in survey.changes if survey.areas.get(at) == area]
    for dump in survey.dumps[:-1]:
        pairs = [(survey.data[at], dump.get(at, survey.data[at])) for at in (address, *changed)]
        step, *steps = (new - old for new, old in pairs)
        flipped = reduce(operator.xor, (new ^ old for new, old in pairs))
        if flipped and (step - sum(steps)) % 256 and (step + sum(steps)) % 256:
            return False
    return True


def find_checksum(survey: Survey, area: int) -> None:
    """Place the checksum of an area in which a placed byte has changed."""
    shown = [at for at in survey.unexplained() if _follows(survey, at, area)]
    found = [
        checksum
        for address in shown
        for checksum in _possible_checksums(survey, area, address)
        if all(is_correct(checksum, dump) for dump in survey.dumps)
    ]
    # The low byte of a 16-bit sum is an 8-bit sum too.
    found = [checksum for checksum in found if checksum.method.length == 2] or found
    if len(found) == 1:
        evidence = (
            f"checksum of area {area} at 0x{found[0].address:04X}: the byte changes with the "
            "area, and only one range between known boundaries gives this checksum in every dump"
        )
        survey.add(found[0], evidence)
    elif len(shown) == 1:
        survey.doubts.append(
            f"checksum of area {area}: 0x{shown[0]:04X} changes like a checksum, but its range is "
            "not clear; place more of the area's tables, and give these dumps again"
        )


def _possible_checksums(survey: Survey, area: int, low_byte: int) -> Iterator[Checksum]:
    """Return the checksums over all of an area that reach from one known boundary to another.

    One range in 256 gives any byte by chance, so trying every range would give false matches.
    """
    own = [at for at, owner in survey.areas.items() if owner == area]
    low, high = min(own), max(own)
    others = {at for at, owner in survey.areas.items() if owner != area}
    others.update(survey.unexplained())
    floor = max((at + 1 for at in others if at < low), default=0)
    ceiling = min((at - 1 for at in others if at > high), default=survey.size - 1)
    for method in Method:
        address = low_byte - (method is Method.SUM16_HIGH_FIRST)
        stored = range(address, address + method.length)
        if not survey.areas.keys().isdisjoint(stored) or not others.isdisjoint(range(low, high)):
            continue
        ranges = {(low, high)}
        if high < address <= ceiling + 1:
            firsts = {low, floor, max(floor, low - low % _PAGE)}
            if method is Method.SUM16_LOW_FIRST and floor:
                firsts.add(min(low, floor + 1))  # the high byte before it need not have changed
            ranges |= {(first, address - 1) for first in firsts}
        elif floor <= stored.stop <= low:
            ranges |= {(stored.stop, last) for last in (high, ceiling)}
        for first, last in ranges:
            if stored.stop <= first or last < address:
                bounds = {"first": Hex(first), "last": Hex(last), "address": Hex(address)}
                yield Checksum.from_values(area=area, method=method, **bounds)

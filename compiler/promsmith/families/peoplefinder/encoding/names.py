"""Replaces the pager names in groups and alarms by pager numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator

from promsmith.air.directory import simplified
from promsmith.diagnostics import BAD_VALUE, CONFLICTING_KEYS, KeyPath, Rule
from promsmith.families.peoplefinder.settings.references import NamedPager
from promsmith.families.peoplefinder.settings.terminal import Database
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.source.nodes import Text, follow
from promsmith.source.scalars import numbers_and_names

AMBIGUOUS_MEMBER = Rule(
    "ambiguous-member",
    "Numbers in a list of members could also be read as another pager's name.",
    "warning",
)
_BESIDE_A_MARK = re.compile(" (?=[,;/])|(?<=[,;/]) ")


class _Numbers:
    def __init__(self, database: Database, scope: Scope) -> None:
        self.scope = scope
        self.pagers: dict[str, list[int]] = defaultdict(list)
        self.groups: dict[str, list[int]] = defaultdict(list)
        for number, pager in database.pagers.items():
            self.pagers[simplified(pager.name)].append(number)
        for group in database.groups.values():
            self.groups[simplified(group.name)].append(group.pager)
        self._by_list_name: dict[str, list[int]] = defaultdict(list)
        for name, numbers in (*self.pagers.items(), *self.groups.items()):
            self._by_list_name[_as_in_a_list(name)] += numbers
        self._longest = max(map(len, self._by_list_name), default=0)

    def of(self, given: int, path: KeyPath) -> list[int]:
        """Return a list with the pager's number, or an empty list after an error."""
        if not isinstance(given, NamedPager):
            return [given]
        name = simplified(given.name)
        found = self.pagers.get(name, []) + self.groups.get(name, [])
        if len(found) == 1:
            return found
        if found:
            message = f"{quoted(given.name)} is the name of {listed(found, most=6)}"
            self.scope.report(
                CONFLICTING_KEYS, path, message, "write the number, or give each a different name"
            )
        else:
            known = filter(None, (*self.pagers, *self.groups))
            help = did_you_mean(name, known, "write a pager's number, or its 'name'")
            message = f"no pager is named {quoted(given.name)}"
            self.scope.report(BAD_VALUE, path, message, help, about=[("pagers",)])
        return []

    def check_one_reading(self, members: list[int], path: KeyPath) -> None:
        """Report a list of members, written as one text, that could be split in another way."""
        text, _, depth = follow(self.scope.origin.tree, path)
        if depth < len(path) or not isinstance(text, Text):
            return
        items = numbers_and_names(text)
        if len(items) != len(members):
            return  # a fault has been reported
        for first, last, words in self._runs(text, items):
            read, named = members[first : last + 1], self._by_list_name.get(_as_in_a_list(words))
            has_name = any(isinstance(member, NamedPager) for member in read)
            if named and named != read and (first < last or not has_name):
                message = (
                    f"{quoted(' '.join(words.split()))} is read as "
                    f"{listed(map(quoted, items[first : last + 1])) if has_name else listed(read)}"
                    f", but is also the name of pager {listed(named, most=6)}"
                )
                if has_name:
                    self.scope.report(CONFLICTING_KEYS, path, message, "write the numbers")
                else:
                    help = (
                        "if that pager is meant, write its number; otherwise add a word to its name"
                    )
                    self.scope.report(AMBIGUOUS_MEMBER, path, message, help)

    def _runs(self, text: str, items: list[str]) -> Iterator[tuple[int, int, str]]:
        """Return each sequence of items that is short enough for a name: first, last and text."""
        spans, end = [], 0
        for item in items:
            start = text.index(item, end)
            spans.append((start, end := start + len(item)))
        for first, (start, _) in enumerate(spans):
            for last in range(first, len(spans)):
                if len(_as_in_a_list(words := text[start : spans[last][1]])) > self._longest:
                    break
                yield first, last, words


def _as_in_a_list(name: str) -> str:
    """Normalise a name so that a wrapped line, or a space beside a comma, makes no difference."""
    return _BESIDE_A_MARK.sub("", simplified(name))


def with_numbers(database: Database, scope: Scope) -> Database:
    """Return the terminal with every name looked up. Report and omit names that are not found."""
    if not (database.groups or database.alarms):
        return database
    numbers = _Numbers(database, scope)
    groups = {}
    for key, group in database.groups.items():
        numbers.check_one_reading(group.members, ("groups", key, "members"))
        found = (
            numbers.of(member, ("groups", key, "members", index))
            for index, member in enumerate(group.members)
        )
        groups[key] = group.replace(members=[number for one in found for number in one])
    alarms = {
        key: alarm.replace(pager=number)
        for key, alarm in database.alarms.items()
        for number in numbers.of(alarm.pager, ("alarms", key, "pager"))
    }
    return database.replace(groups=groups, alarms=alarms)

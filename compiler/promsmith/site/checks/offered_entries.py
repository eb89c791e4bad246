"""Writes `expect` entries that say what calls do today, for the user to check and paste."""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Sequence

from promsmith.air.delivery import Delivery, Names
from promsmith.air.station import EVERYONE
from promsmith.site.checks.judging import content_key
from promsmith.source.templates import TemplateMembers
from promsmith.source.yaml_writer import on_one_line


def entries_for(
    deliveries: Iterable[Delivery], receivers: Container[str], templates: TemplateMembers
) -> list[str]:
    """Return the lines. Similar calls share a line, which names a template if one fits exactly."""
    similar: dict[Hashable, list[Delivery]] = defaultdict(list)
    for delivery in deliveries:
        call = delivery.call
        effect = content_key([_listeners(delivery), delivery.dialled, _is_in_doubt(delivery)])
        similar[call.kind, call.key, effect].append(delivery)
    shortener = _Shortener(templates)
    return [_entry(calls, receivers, shortener) for calls in similar.values()]


def _is_in_doubt(delivery: Delivery) -> bool:
    return bool(delivery.doubts or delivery.hindrances)


def _listeners(delivery: Delivery) -> list[Names]:
    """Return the reached receivers, and the doubtful ones that the call seems to be meant for."""
    doubted = [doubt.who for doubt in delivery.doubts if doubt.who is not EVERYONE]
    if paged := {turn.pager for turn in delivery.call.turns if turn.pager}:
        doubted = [tuple(filter(paged.__contains__, names)) for names in doubted]
    return [*delivery.audiences, *doubted]


class _Shortener:
    def __init__(self, templates: TemplateMembers) -> None:
        self._members = templates.by_template
        self._templates_of: dict[str, list[str]] = defaultdict(list)
        # Of two templates with the same devices, the later one is usually the more specific.
        for template, devices in reversed(self._members.items()):
            for device in devices:
                self._templates_of[device].append(template)

    def shortened(self, names: Sequence[str]) -> list[str]:
        """Replace devices by their template's name, if it has several devices and all are
        listed."""
        counts = Counter(template for name in names for template in self._templates_of[name])
        whole = {name for name, count in counts.items() if count == len(self._members[name]) > 1}

        def widest(name: str) -> str:
            templates = filter(whole.__contains__, self._templates_of[name])
            return max(templates, key=counts.__getitem__, default=name)

        return list(dict.fromkeys(map(widest, names)))


def _entry(similar: Sequence[Delivery], receivers: Container[str], shortener: _Shortener) -> str:
    first, call = similar[0], similar[0].call
    senders = shortener.shortened([delivery.call.sender for delivery in similar])
    listeners = dict.fromkeys(name for names in _listeners(first) for name in names)
    reaches = shortener.shortened([name for name in listeners if name in receivers])
    if len(similar) == 1:
        reaches = [name for name in reaches if name != call.sender]
    entry = {"from": senders if senders[1:] else senders[0], call.kind: call.key}
    entry["reaches"] = reaches
    if len(first.dialled) == 1 and first.dialled[0].is_whole is True:
        entry["dials"] = first.dialled[0].number
    remark = "NOT VERIFIED" if _is_in_doubt(first) else "" if reaches else "REACHES NOBODY"
    is_one_name = all(delivery.call.name == call.name for delivery in similar)
    comment = ": ".join(filter(None, [call.name if is_one_name else "", remark]))
    return f"- {on_one_line(entry)}" + (f"  # {comment}" if comment else "")

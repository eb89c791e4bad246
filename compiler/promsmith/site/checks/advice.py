"""Says how to settle a call that is not verified, with lines to paste if a setting can do it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TypeAlias

from promsmith.air.conditions import Advice
from promsmith.air.delivery import Delivery
from promsmith.air.station import EVERYONE, Question
from promsmith.diagnostics import KeyPath, Location, dotted
from promsmith.kit.family import AnyDevice
from promsmith.prose import counted
from promsmith.reasons import BOTH, Reason
from promsmith.source import nodes
from promsmith.source.sections import Shorthand, declaration_at
from promsmith.source.templates import TemplateMembers

_Tree: TypeAlias = dict[str | int, "_Tree | str"]

_OWN_TONES = "give the pager's 'tones', or its 'plan', from its label"
_IN_WORDS = {
    "unlisted-display": "give the pager's 'display' in the inventory",
    "digits-on-alpha": "set the function of the pager's record to alpha",
    "usual-message": "add 'shows' to the entry, with the longest real message",
    "unknown-length": "page that member last, or remove 'within'",
    "free-dialling": "remove 'dials', because the caller chooses the number",
    "several-frequencies": "set that frequency",
    "short-tones": "give the pager's own 'durations' in the inventory, or send longer tones",
    "doubtful-chart": "copy the tone group from your equipment into 'chart'",
    "unknown-signal": _OWN_TONES,
    "own-plan": _OWN_TONES,
    "idle-capcode": "have the pager set to another capcode",
    "two-transmitters": "give each base or repeater its own frequencies, addresses or tones",
    "other-way-back": "have both devices transmit on the repeater's 'rx' and receive on its 'tx'",
    "no-listener": "add the device that the line calls",
}
_MOST_PLACES = 12
"""Lines to paste are given for at most this many places. A comment counts the other places."""


def settling(
    deliveries: Sequence[Delivery],
    unknowns: Sequence[Reason],
    wanted: Collection[str],
    devices: Mapping[str, AnyDevice],
    templates: TemplateMembers,
) -> tuple[str, tuple[str, ...]]:
    """Return the start of a help text, which "test the call" follows, and the lines to paste.

    The deliveries are the same call from several senders, with the same doubts.
    """
    delivery = deliveries[0]
    doubts = [(() if who is EVERYONE else who, why) for who, why in delivery.doubts]
    reported = {doubt.reason for doubt in delivery.doubts}
    # The dialled number is unknown only because of other doubts, which have their own advice.
    doubts += (
        ((), why) for why in unknowns if why not in reported and why.kind != "unknown-dialling"
    )
    first, *others = (_Adviser(each, wanted, devices) for each in deliveries)
    answers = []
    for names, why in doubts:
        for part in _parts(why):
            answer = first.on(part, names)
            advised = {name for name, _ in answer}
            # The other senders need the advice too. The first sender may be among those they call.
            if delivery.call.device in advised:
                answer += (pair for adviser in others for pair in adviser.on(part, ()))
            elif others and delivery.call.device in names:
                answer += others[0].on(part, [delivery.call.device])
            answers.append(answer)
    found = list(dict.fromkeys(pair for answer in answers for pair in answer))
    if not found:
        return "no setting can remove this doubt, so", ()
    text = "; ".join(dict.fromkeys(advice.text for _, advice in found))
    if any(len({name for name, _ in answer}) > 1 for answer in answers):
        text += " (on each of these radios, or on their template)"
    if paste := tuple(_paste(found, devices, templates)):
        text += " (see the lines to paste below)"
    rest = "; or else" if all(answers) else "; no setting can remove the other doubts, so"
    return f"to remove the doubt, {text}{rest}", paste


def _parts(why: Reason) -> Iterator[Reason]:
    """Split joined reasons, and remove the names in front of them."""
    if why.kind:
        yield why
    else:
        for fact in why.facts if why.wording == BOTH else why.facts[-1:]:
            yield from _parts(fact) if isinstance(fact, Reason) else ()


class _Adviser:
    def __init__(
        self, delivery: Delivery, wanted: Collection[str], devices: Mapping[str, AnyDevice]
    ) -> None:
        self.delivery, self.wanted, self.devices = delivery, wanted, devices
        passed = [name for name, _ in delivery.passed]
        self.on_the_way = list(dict.fromkeys([*passed, delivery.call.device, *delivery.heard_by]))

    def on(self, why: Reason, names: Sequence[str]) -> list[tuple[str, Advice]]:
        """Return the advice on one reason, each with its device. Called devices are asked first."""
        if why.kind == "undescribed-repeater":
            return [("", self._repeater(why))]
        if why in self.delivery.hindrances:  # the called radios may have the same setting
            names = ()
        called = dict.fromkeys(name.partition("/")[0] for name in names)
        called.pop(self.delivery.call.device, None)
        answers = [(name, self._ask(name, why)) for name in called]
        others = [(name, self._ask(name, why)) for name in self.on_the_way]
        for must_paste in (True, False):
            for group, most in ((answers, None), (others, 1)):
                given = [(name, advice) for name, advice in group if advice]
                if given := [pair for pair in given if pair[1].settings or not must_paste]:
                    return given[:most]
        if why.kind in _IN_WORDS:
            return [("", Advice(_IN_WORDS[why.kind]))]
        inner = (part for fact in why.facts if isinstance(fact, Reason) for part in _parts(fact))
        return [pair for part in inner for pair in self.on(part, names)]

    def _ask(self, name: str, why: Reason) -> Advice | None:
        call, conditions = self.delivery.call, self.delivery.conditions
        hindrances = conditions.hindrances.get(name, ()) if conditions else ()
        usual = next((hindrance.advice for hindrance in hindrances if hindrance.why == why), None)
        if why.kind == "not-harmless" and not usual:  # the value is another device's
            return None
        advise = self.devices[name].station.advise
        question = Question(why, call, self.delivery.sent, name == call.device, name in self.wanted)
        return (advise(question) if advise else None) or usual

    def _repeater(self, why: Reason) -> Advice:
        tones, rx, tx = why.facts
        system = self.delivery.sent[0].summary.split()[0].lower()
        other = "" if system == "ccir" else f", tone_system: {system}"
        name = f"repeater-{tones}"
        while name in self.devices:
            name += "b"
        entry = f"{{type: repeater, rx: {rx}, tx: {tx}, opens_with: {tones}{other}}}"
        return Advice("describe the repeater as it really is", (((name,), entry),))


def _paste(
    found: Sequence[tuple[str, Advice]],
    devices: Mapping[str, AnyDevice],
    templates: TemplateMembers,
) -> Iterator[str]:
    """Group the settings by the innermost mapping that the site already has for each."""
    places: dict[str, _Tree] = {}
    first_at: dict[tuple[Location, KeyPath], str] = {}
    for name, advice in found:
        for path, value in advice.settings:
            depth, shorthand = _written_part(devices[name], path) if name else (0, {})
            place = dotted(("devices", *filter(None, [name]), *path[:depth]))
            if name:
                # Devices that inherit the mapping from one template need the lines only once.
                at = devices[name].scope.origin.locate(path[:depth])
                if depth and (template := templates.writer_of(path[:depth], at)):
                    place = dotted(("templates", template, *path[:depth]))
                place = first_at.setdefault((at, path[:depth]), f"{place} ({at})")
            tree = places.setdefault(place, {})
            for key in path[depth:-1]:
                inner = tree.setdefault(key, dict(shorthand))
                assert isinstance(inner, dict)
                tree, shorthand = inner, {}
            tree[path[-1]] = value
    for place, tree in list(places.items())[:_MOST_PLACES]:
        yield f"# in {place}:"
        yield from (f"{key}: {_flow(value)}" for key, value in tree.items())
    if (more := len(places) - _MOST_PLACES) > 0:
        yield f"# and the same in {counted(more, 'more place')}, or once in the devices' template"


def _written_part(device: AnyDevice, path: KeyPath) -> tuple[int, _Tree]:
    """Count the keys that lead to a written mapping. Also expand a shorthand that follows."""
    node, _, depth = nodes.follow(device.scope.origin.tree, path[:-1])
    if not isinstance(node, nodes.Text):
        return depth, {}
    shorthand = declaration_at(device.family.settings, path[:depth])[0].marker(Shorthand)
    return depth - 1, dict.fromkeys(shorthand.keys if shorthand else (), str(node))


def _flow(value: _Tree | str) -> str:
    if isinstance(value, str):
        return value
    return "{" + ", ".join(f"{key}: {_flow(inner)}" for key, inner in value.items()) + "}"

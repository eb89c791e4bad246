"""Runs a step once for several devices, and repeats its findings for each device."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from promsmith.diagnostics import InputError, KeyPath, Log, Rule
from promsmith.kit.scope import Scope
from promsmith.sharing import CacheKey, shared

T = TypeVar("T")
R = TypeVar("R")


def run_cached(step: Callable[[T, Scope], R], scope: Scope, subject: CacheKey[T]) -> R:
    """Run `step(subject.value, scope)` once for all devices that are written the same way.

    A step that finds an error is run for each device, because an error changes what happens next.
    """
    origin = scope.origin
    if origin.content is not None and not origin.damaged:
        written = CacheKey(
            scope, origin.content, scope.site_format, id(scope.allowed), *origin.remarks
        )
        if recorded := _recorded(step, subject, written):
            result, recording = recorded
            recording.repeat_in(scope)
            return result
    return step(subject.value, scope)


class _RecordingScope(Scope):
    """Keeps findings by path, so that each device uses its own lines and its own `allow`."""

    def __init__(self, like: Scope) -> None:
        origin = replace(like.origin, damaged=[], made_from=dict(like.origin.made_from))
        super().__init__("", origin, Log(), like.files, like.allowed, like.site_format)
        self._findings: list[tuple[Any, ...]] = []

    def report(
        self,
        rule: Rule,
        path: KeyPath,
        message: str,
        help: str,
        about: Iterable[KeyPath] = (),
        notes: Iterable[str] = (),
        subject: str = "",
        paste: tuple[str, ...] = (),
    ) -> None:
        if rule.severity == "error" and not self.allows(rule, path, subject):
            super().report(rule, path, message, help, about, notes, subject, paste)
        else:
            self._findings.append((rule, path, message, help, (*about,), (*notes,), subject, paste))

    @property
    def can_be_repeated(self) -> bool:
        return not (self.origin.damaged or self.excused or any(self.log))

    def repeat_in(self, scope: Scope) -> None:
        scope.origin.made_from |= self.origin.made_from
        scope.assumptions |= self.assumptions
        scope.upgrades += self.upgrades
        for finding in self._findings:
            scope.report(*finding)


@shared
def _recorded(
    step: Callable[[T, Scope], R], subject: CacheKey[T], scope: CacheKey[Scope]
) -> tuple[R, _RecordingScope] | None:
    recording = _RecordingScope(scope.value)
    try:
        result = step(subject.value, recording)
    except InputError:
        return None
    return (result, recording) if recording.can_be_repeated else None

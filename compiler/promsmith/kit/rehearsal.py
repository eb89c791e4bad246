"""Shares a step that reports: it is run once, and its findings are repeated for each device."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from promsmith.diagnostics import InputError, KeyPath, Log, Rule
from promsmith.kit.scope import Scope
from promsmith.sharing import Alike, identity, shared

T = TypeVar("T")
R = TypeVar("R")


def run_shared(step: Callable[[T, Scope], R], subject: Alike[T], scope: Scope) -> R:
    """Do as `step(subject.value, scope)` does, once for all devices that are written alike.

    A step that meets an error is run for each device, since an error changes what follows it.
    """
    origin = scope.origin
    if origin.content is not None and not origin.damaged:
        written = Alike(
            scope, origin.content, scope.site_format, identity(scope.allowed), *origin.remarks
        )
        if rehearsed := _rehearsed(step, subject, written):
            result, rehearsal = rehearsed
            rehearsal.repeat_in(scope)
            return result
    return step(subject.value, scope)


class _Rehearsal(Scope):
    """Keeps findings by their paths, so that each device finds its own lines and `allow`."""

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
    ) -> None:
        if rule.severity == "error" and not self.allows(rule, path, subject):
            super().report(rule, path, message, help, about, notes, subject)
        else:
            self._findings.append((rule, path, message, help, (*about,), (*notes,), subject))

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
def _rehearsed(
    step: Callable[[T, Scope], R], subject: Alike[T], scope: Alike[Scope]
) -> tuple[R, _Rehearsal] | None:
    rehearsal = _Rehearsal(scope.value)
    try:
        result = step(subject.value, rehearsal)
    except InputError:
        return None
    return (result, rehearsal) if rehearsal.can_be_repeated else None

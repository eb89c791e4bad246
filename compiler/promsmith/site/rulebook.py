"""Finds the rules and assumptions, which are constants of the modules that report them."""

import pkgutil
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TypeVar

from promsmith.diagnostics import Rule
from promsmith.kit.family import AnyFamily

COMMON = tuple(
    f"promsmith.{name}"
    for name in "diagnostics limits units signals source memory air kit site".split()
)
"""The modules and packages whose rules apply to a device of any family."""

T = TypeVar("T")


def declared_in(kind: type[T], *packages: str) -> list[T]:
    """Return the constants of this kind that the packages declare or import."""
    return _constants(kind, (module for package in packages for module in _modules(package)))


def package_of(family: AnyFamily) -> str:
    return type(family).__module__.removesuffix(".family")


def own_rules(family: AnyFamily) -> list[Rule]:
    """Return the rules that only this family has."""
    common = declared_in(Rule, *COMMON)
    return [rule for rule in declared_in(Rule, package_of(family)) if rule not in common]


@cache
def rules_for(family: AnyFamily) -> dict[str, Rule]:
    """Return, by name, every rule that a device of this family can break."""
    return {rule.name: rule for rule in declared_in(Rule, *COMMON, package_of(family))}


@cache
def rule_named(name: str, family: AnyFamily) -> Rule | None:
    """Find one rule. Search loaded modules first, because loading all modules is slow."""
    starts = tuple(f"{package}." for package in (*COMMON, package_of(family)))
    loaded = [module for key, module in sys.modules.copy().items() if f"{key}.".startswith(starts)]
    found = next((rule for rule in _constants(Rule, loaded) if rule.name == name), None)
    return found or rules_for(family).get(name)


def _modules(name: str) -> Iterator[ModuleType]:
    yield (module := import_module(name))
    for inner in pkgutil.iter_modules(getattr(module, "__path__", ())):
        yield from _modules(f"{name}.{inner.name}")


def _constants(kind: type[T], modules: Iterable[ModuleType]) -> list[T]:
    values = (value for module in modules for value in list(vars(module).values()))
    return list(dict.fromkeys(value for value in values if isinstance(value, kind)))

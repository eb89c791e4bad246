"""`templates` and `extends`: mappings merge, anything else replaces, and `null` removes."""

from functools import cache, cached_property

from promsmith import limits
from promsmith.diagnostics import UNDEFINED, KeyPath, Location, Log, whole_file
from promsmith.prose import did_you_mean, quoted
from promsmith.source.document import LOOP, names_in
from promsmith.source.nodes import Node, Table, Text, Unreadable, follow, merge, wrong_shape
from promsmith.source.nulls import NullRemover
from promsmith.source.yaml_reader import Budget


class Templates:
    def __init__(self, templates: Table, log: Log, nulls: NullRemover) -> None:
        self._written, self._log = templates, log
        self._resolved: dict[str, Table | None] = {}
        self._depths: dict[str, int] = {}
        self._nulls = nulls
        self._budget = Budget()
        for name in templates:
            self._template(name, ())

    def apply(self, device: Node) -> Table | None:
        """Return a device with all the settings that it inherits, or None after a fault."""
        merged = self._extend(device, ())
        if merged is None:
            return None
        cleaned, size = self._nulls.remove(merged)
        self._budget.expanded += size
        limits.EXPANSION.enforce(self._budget.expanded, device.at)
        assert isinstance(cleaned, Table)
        return cleaned

    def _template(self, name: Text, chain: tuple[str, ...]) -> Table | None:
        key = self._written.key(name)
        if key is None:
            help = did_you_mean(name, self._written) or "define it under 'templates'"
            self._log.report(UNDEFINED, name.at, f"there is no template {quoted(name)}", help)
            return None
        if key in chain:
            loop = " -> ".join((*chain[chain.index(key) :], key))
            self._log.report(LOOP, name.at, f"the templates loop: {loop}", "remove one 'extends'")
            return None
        limits.EXTENDS_DEPTH.enforce(len(chain) + self._depths.get(key, 1), name.at)
        if key not in self._resolved:
            self._depths[key] = 1
            self._resolved[key] = self._extend(self._written[key], (*chain, key))
        if chain:
            self._depths[chain[-1]] = max(self._depths[chain[-1]], self._depths[key] + 1)
        return self._resolved[key]

    def _extend(self, node: Node, chain: tuple[str, ...]) -> Table | None:
        if not isinstance(node, Table):
            if not isinstance(node, Unreadable):
                self._log.add(wrong_shape(node, "a mapping of settings").diagnostic())
            return None
        errors = self._log.errors
        names = names_in(node.find("extends"), "a template's name", self._log)
        parents = [self._template(name, chain) for name in names]
        if None in parents or self._log.errors > errors:
            return None
        merged: Node | None = None
        for layer in (*parents, node.without("extends")):
            assert layer is not None
            merged = merge(merged, layer, self._budget.count_merge)
        assert isinstance(merged, Table)
        return merged


class TemplateMembers:
    """The devices that extend each template, directly or not. The templates must have no loop."""

    def __init__(self, site: Table) -> None:
        self._site = site

    def _table(self, key: str) -> Table:
        found = self._site.find(key)
        return found if isinstance(found, Table) else Table(self._site.at)

    @cached_property
    def by_template(self) -> dict[str, list[str]]:
        """Return each template's devices. A template that has a device's name is left out."""
        templates, devices = self._table("templates"), self._table("devices")

        def extended_by(node: Node) -> set[str]:
            extends = node.find("extends") if isinstance(node, Table) else None
            return set().union(*map(with_parents, names_in(extends, "", Log())))

        @cache
        def with_parents(name: str) -> set[str]:
            key = templates.key(name)
            return set() if key is None else {key, *extended_by(templates[key])}

        members: dict[str, list[str]] = {str(name): [] for name in templates}
        for name, device in devices.items():
            for template in extended_by(device):
                members[template].append(str(name))
        return {name: found for name, found in members.items() if devices.key(name) is None}

    def writer_of(self, path: KeyPath, at: Location) -> str | None:
        """Return the template in which this setting's key is written at `at`, if there is one."""
        templates = self._table("templates").items()
        return next((name for name, node in templates if follow(node, path)[1] == at), None)

    def expand(self, name: str) -> list[str] | None:
        """Return the names that `van` or `station/cu1` expands to, or None if it is no template."""
        start, slash, part = name.partition("/")
        key = self._table("templates").key(start.strip())
        if key is None or key not in self.by_template:
            return None
        return [f"{device}{slash}{part}" for device in self.by_template[key]]


NO_TEMPLATES = TemplateMembers(Table(whole_file("")))

"""Secrets: values that are sent to the device and are shown nowhere else."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pydantic import ValidationInfo
from pydantic_core import CoreSchema, core_schema

from promsmith.diagnostics import BAD_VALUE, InputError, Rule
from promsmith.source.nodes import EnvReference
from promsmith.source.scalars import Scalar, any_of, text_like
from promsmith.units import Schema

MISSING_SECRET = Rule("missing-secret", "An `!env` variable is not set.", allowable=False)


@dataclass(frozen=True)
class Secret:
    value: str = field(repr=False)
    reference: str = field(default="", compare=False)
    """The environment variable's name, or empty if the value is written in the site file."""

    def __str__(self) -> str:
        return f"!env {self.reference}" if self.reference else "(secret)"


@dataclass(frozen=True)
class Environment:
    variables: Mapping[str, str] = field(default_factory=dict, repr=False)
    required: bool = False
    """Whether the output is meant for a device. If not, a stand-in replaces an unset variable."""


@dataclass(frozen=True)
class Confidential(Scalar):
    """Reads a secret: `!env NAME`, or the value itself."""

    form: Scalar
    stand_in: str
    at_build: bool = True
    """False for a secret that is in no built file, so that a build does not need it."""

    def parse(self, text: str) -> Secret:
        return self._checked(text, "")

    def describe(self) -> str:
        return f"{self.form.describe()}, or `!env NAME`"

    def __get_pydantic_core_schema__(self, *_: object) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._read)

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        # An editor sees only the NAME of `!env NAME`.
        variable = text_like("[a-z_][a-z0-9_]*") | {"type": "string"}
        return any_of(self.form.__get_pydantic_json_schema__(), variable)

    def _read(self, node: object, info: ValidationInfo) -> Secret:
        if not isinstance(node, EnvReference):
            return self.parse(node if isinstance(node, str) else "")
        assert info.context
        environment: Environment = info.context.environment
        value = environment.variables.get(node.name, "") if self.at_build else ""
        if not value and environment.required and self.at_build:
            help = "set the variable for this command; 'check' and 'diff' work without it"
            raise InputError(MISSING_SECRET, f"{node.name} is not set in the environment", help)
        return self._checked(value or self.stand_in, node.name)

    def _checked(self, text: str, reference: str) -> Secret:
        try:
            return Secret(self.form.parse(text), reference)
        except InputError:
            # The form's own message would quote the value.
            subject = f"the value of {reference}" if reference else "this secret"
            message = f"{subject} is not {self.form.describe()}"
            raise InputError(BAD_VALUE, message, "correct the value where it is set") from None

"""The settings of a plain repeater."""

from typing import Annotated

from promsmith.kit.bearing import READ
from promsmith.kit.family import DeviceSettings
from promsmith.kit.image.storage import BY_FAMILY
from promsmith.source.scalars import Digits
from promsmith.units import Choice, Frequency


class OpeningSystem(Choice):
    CCIR = "ccir"
    ZVEI1 = "zvei1"
    ZVEI2 = "zvei2"
    ZVEI3 = "zvei3"
    ZVEIS = "zveis"


class RepeaterSettings(DeviceSettings):
    rx: Annotated[Frequency, BY_FAMILY, READ]
    """The frequency that the repeater receives on. The radios transmit on this frequency."""
    tx: Annotated[Frequency, BY_FAMILY, READ]
    """The frequency that the repeater transmits on."""
    opens_with: Annotated[str | None, Digits(5), BY_FAMILY, READ] = None
    """The five-tone number that opens the repeater. If omitted, any carrier opens the repeater."""
    tone_system: Annotated[OpeningSystem, BY_FAMILY, READ] = OpeningSystem.CCIR
    """The tone standard in which `opens_with` must be sent."""

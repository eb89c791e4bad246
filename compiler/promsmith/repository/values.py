"""Describes in words the values that a setting accepts, and its default."""

from promsmith.memory.codecs import Codec
from promsmith.source.scalars import described, is_unbounded, spell
from promsmith.source.secrets import Secret
from promsmith.source.sections import Declaration, Section, Shape, Shorthand


def values_of(shape: Shape) -> str:
    """Describe the values that a setting accepts. Return an empty string for a plain section."""
    if shape.key and shape.item:
        item = values_of(shape.item)
        return f"N is {values_of(shape.key)}" + (f"; each is {item}" if item else "")
    if shape.item:
        item = values_of(shape.item)
        return f"a list; each is {item}" if item else "a list"
    if shape.kind == "section":
        shorthand = shape.marker(Shorthand)
        return f"a mapping, or one value for {' and '.join(shorthand.keys)}" if shorthand else ""
    return _range(shape) or _form(shape)


def _range(shape: Shape) -> str:
    """Ask the codec for the range, where the field's type is only a time or a whole number."""
    codecs = [getattr(marker, "codec", marker) for marker in shape.markers]
    ranges = (codec.describe() for codec in codecs if isinstance(codec, Codec))
    return next(ranges, "") if is_unbounded(shape.reader) else ""


def _form(shape: Shape) -> str:
    if shape.reader:
        return described(shape.reader)
    return "yes or no" if shape.type is bool else "text"


def default_of(setting: Declaration) -> str:
    if setting.required:
        return "none; it is required"
    if setting.default is None or isinstance(setting.default, Section | dict | Secret):
        return ""
    return spell(setting.default)

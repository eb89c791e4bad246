"""JSON for generated files that people also read."""

import json

_WIDTH = 100


def json_text(value: object) -> str:
    """Write JSON with each short mapping or list on one line."""
    return _indented(value, "") + "\n"


def _indented(value: object, indent: str) -> str:
    line = json.dumps(value)
    if len(indent) + len(line) <= _WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + " "
    if isinstance(value, dict):
        items = [f"{json.dumps(str(key))}: {_indented(item, inner)}" for key, item in value.items()]
    else:
        items = [_indented(item, inner) for item in value]
    is_flat = not any("\n" in item or len(item) > _WIDTH // 4 for item in items)
    lines = _filled(items, _WIDTH - len(inner)) if is_flat else items
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{line[-1]}"


def _filled(items: list[str], width: int) -> list[str]:
    lines = items[:1]
    for item in items[1:]:
        if len(lines[-1]) + len(item) + 3 > width:
            lines.append(item)
        else:
            lines[-1] += f", {item}"
    return lines

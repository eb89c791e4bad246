"""Reads a device's files with nothing but its published layout, as docs/schemas.md describes it.

It imports nothing from promsmith, so it proves that the JSON says enough.
"""

import re
from decimal import Decimal

UNITS = {"Hz": 1, "kHz": 10**3, "MHz": 10**6, "ms": 1, "s": 1000, "min": 60_000, "h": 3_600_000}


def quantity(text):
    """The number in the smallest unit of its kind, and that unit."""
    number, unit = re.fullmatch(r"(-?[0-9.]+) ?([A-Za-z]+)", text).groups()
    smallest = "Hz" if "Hz" in unit else "ms" if unit in UNITS else unit
    return Decimal(number) * UNITS.get(unit, 1), smallest


class Reading:
    """`values` has each setting by its key. `described` has each cell that a field explains."""

    def __init__(self, layout, cells, given=None):
        self.layout, self.cells = layout, cells
        self.values, self.described = dict(given or {}), set()
        # Some fields need the values of others, which the layout may list later.
        needs_others = ("synthesiser", "position")
        fields = sorted(
            layout["fields"], key=lambda field: any(w in str(field) for w in needs_others)
        )
        for field in fields:
            coding = field["coding"]
            coding = layout["codings"][coding] if isinstance(coding, str) else coding
            for keys, place in self._items(field["place"], field["repeat"], ()):
                if all(self._holds(condition, place) for condition in field["when"]):
                    self._read(field, coding, keys, place)
        for field in fields:
            if "otherwise" in field["coding"]:
                self.values.setdefault(field["key"], field["coding"]["otherwise"])

    def _items(self, place, repeats, keys):
        if "record" in place and "line" not in place:
            for index, line in enumerate(self._lines(place["record"])):
                own = [self._key_of(line, repeat, index) for repeat in repeats]
                if None not in own:
                    numbers = [
                        (line, repeat["field"]) for repeat in repeats if repeat["by"] == "field"
                    ]
                    yield own, place | {"line": line, "also": [(line, 0), *numbers]}
        elif not repeats:
            yield keys, place
        elif repeats[0]["by"] == "entry":
            for index, line in enumerate(self._lines("4")):
                yield [index], place | {"line": line, "also": [(line, 0)]}
        else:
            repeat, *rest = repeats
            for index, key in enumerate(_keys(repeat)):
                if "position" in repeat:
                    index = self.values.get(repeat["position"].replace("N", str(key)))
                if index is not None:
                    yield from self._items(_moved(place, repeat, index), rest, (*keys, key))

    def _lines(self, record):
        return [cell[0] for cell, text in self.cells.items() if cell[1:] == (0,) and text == record]

    def _key_of(self, line, repeat, index):
        if repeat["by"] == "entry":
            return index
        index = int(self.cells[line, repeat["field"]]) - repeat["first"]
        return _keys(repeat)[index] if 0 <= index < len(_keys(repeat)) else None

    def _holds(self, condition, item):
        place = condition["place"] | {key: item[key] for key in item.keys() & {"line"}}
        code = self._codes(place)[0][0]
        return code in condition["is"] if "is" in condition else code not in condition["is_not"]

    def _codes(self, place, to_the_end=False):
        """The codes at a place, up to the first that is absent, and the cells that hold them."""
        if "address" in place:
            high, low = place["bits"]
            first, spacing = 8 * place["address"] + low, place.get("spacing", 8)
            starts = [first + n * spacing for n in range(place["length"])]
            groups = [[divmod(start + n, 8) for n in range(high - low + 1)] for start in starts]
            codes = [sum(self.cells[cell] << n for n, cell in enumerate(group)) for group in groups]
            return codes, [cell for group in groups for cell in group]
        if "tab" in place:
            chip, rows = (
                place.get("chip", "lp"),
                range(place["row"], place["row"] + place["length"]),
            )
            cells = [(chip, place["area"], place["tab"], row) for row in rows]
        elif "size" in place:
            cells = [("size", place["size"])]
        else:
            first = place.get("field", 0)
            cells = [(place["line"], n) for n in range(first, 1100 if to_the_end else first + 1)]
        present = cells[: next((n for n, cell in enumerate(cells) if cell not in self.cells), None)]
        codes = [self.cells[cell] for cell in present]
        if "area" in place and "field" in place:
            codes = [int(digit, 16) for digit in codes[0]]
        elif "bits" in place:
            high, low = place["bits"]
            codes = [int(codes[0]) % (2 << high) >> low]
        return codes, present

    def _read(self, field, coding, keys, place):
        codes, cells = self._codes(place, to_the_end=coding["kind"] == "each")
        if not codes and coding["kind"] != "each":
            return
        value = self._decode(coding, codes)
        self.described.update(cells, place.get("also", ()))
        if field["key"] and value is not None:
            remaining = iter(keys)
            steps = field["key"].split(".")
            key = ".".join(str(next(remaining)) if step == "N" else step for step in steps)
            assert self.values.setdefault(key, value) == value, key

    def _decode(self, coding, codes):
        """The value of these codes. It raises an error for codes that the layout does not give."""
        spelt = " ".join(map(str, codes))
        for start, value in coding.get("special", {}).items():
            if f"{spelt} ".startswith(f"{start} ") and (start or not spelt):
                return value
        match coding["kind"]:
            case "table":
                return coding["codes"][spelt]
            case "number":
                return _number(coding, codes)
            case "text":
                return coding.get("separator", "").join(_symbols(coding, codes))
            case "list":
                return _symbols(coding, codes)
            case "telegram":
                return _telegram(coding, codes)
            case "synthesiser":
                return self._frequency(coding, codes)
            case "each":
                return [self._decode(coding["item"], [code]) for code in codes]
            case "fixed":
                is_erased = coding.get("or_erased") and set(codes) == {0xFF}
                assert codes == coding["codes"] or is_erased
                return None
        return {"verbatim": spelt, "present": coding.get("value")}[coding["kind"]]

    def _frequency(self, coding, codes):
        talon = self.values[f"{coding['talons']}.{self.values[coding['slot']]}"]
        offset = quantity(self.values[coding["offset"]])[0] if "offset" in coding else 0
        step = quantity(self.values[coding["step"]])[0]
        return f"{(int(bytes(codes).hex()) + talon) * step - offset} Hz"


def _keys(repeat):
    keys = repeat["keys"]
    return keys if isinstance(keys, list) else range(keys["from"], keys["to"] + 1)


def _moved(place, repeat, index):
    if repeat["by"] == "chip":
        return place | {"chip": repeat["chips"][index]}
    distance = index * repeat["step"]
    if repeat["by"] != "bit":
        return place | {repeat["by"]: place[repeat["by"]] + distance}
    high, low = place["bits"]
    carry, moved = divmod(low + distance, 8)
    return place | {"address": place["address"] + carry, "bits": [moved + high - low, moved]}


def _number(coding, codes):
    base, code = coding.get("base", 1), 0
    for digit in codes:
        code = code * base + int(digit)
    assert coding["lowest"] <= code <= coding["highest"]
    if "step" not in coding:
        return code + coding.get("add", 0)
    step, unit = quantity(coding["step"])
    return f"{(code + coding.get('add', 0)) * step} {unit}"


def _symbols(coding, codes):
    if "start" in coding:
        assert codes.pop(0) == coding["start"]
    if coding.get("end") in codes:
        codes = codes[: codes.index(coding["end"])]
    while codes and codes[-1] == coding.get("pad"):
        codes.pop()
    symbols = []
    while codes:
        count = 1 if str(codes[0]) in coding["codes"] else 2
        symbols.append(coding["codes"][" ".join(map(str, codes[:count]))])
        codes = codes[count:]
    return symbols


def _telegram(coding, codes):
    words = []
    for accept, length, tone in zip(codes[::3], codes[1::3], codes[2::3], strict=True):
        if tone == coding["end"]:
            break
        word = coding["codes"][str(tone)] + (
            "" if length == coding["usual_length"] else f":{length:X}"
        )
        words.append(word + (f"={accept}" if accept else ""))
    return " ".join(words) or "none"


def cells_of_prom(data):
    """Each bit, by its address and number."""
    return {(address, n): byte >> n & 1 for address, byte in enumerate(data) for n in range(8)}


def cells_of_rows(files):
    """Each row by its chip, area, TAB and ROW, and each part of a call by its line and number."""
    cells = {}
    for chip, data in files.items():
        for number, line in enumerate(data.decode().splitlines()):
            if line.startswith("# Size:"):
                cells |= {
                    ("size", label): size for label, size in re.findall(r"(\w+) ([0-9]+)", line)
                }
            elif line.startswith("4 "):
                cells |= {(number, n): part for n, part in enumerate(line.split())}
            elif not line.startswith("#"):
                *place, code = line.split()
                cells[chip, *map(int, place)] = int(code, 16)
    return cells


def cells_of_records(layout, data):
    """Each field, by its line and number. A record's name is field 0."""
    memory = layout["memory"]
    first, *lines, last = data.decode().split(memory["line_end"])[:-1]
    assert (first, last) == (memory["first_line"], memory["last_line"])
    cells = {}
    for number, line in enumerate(lines):
        name, *fields = line.split(",")
        if fields and name not in memory["no_final_comma"]:
            assert fields.pop() == ""
        cells |= {(number, n): field for n, field in enumerate([name, *fields])}
    return cells


def chip_contents(chip, data):
    """The rows and calls in a chip's bytes, and the addresses that the layout explains."""
    rows, addresses, calls = {}, set(), []
    for table in chip["tables"]:
        for row, (address, high, width) in enumerate(table["rows"], 1):
            bits = [divmod(8 * address + 7 - high + n, 8) for n in range(width)]
            addresses.update(at for at, _ in bits)
            if all(at in data for at, _ in bits):
                digits = "".join(str(data[at] >> 7 - n & 1) for at, n in bits)
                rows[table["area"], table["tab"], row] = int(digits, 2)
    if (area := chip.get("calls")) and area["sizes"] in data:
        span = range(area["address"], area["address"] + area["length"])
        addresses.update(span, (area["sizes"], area["sizes"] + 1))
        address_digits, field_digits = data[area["sizes"]], data[area["sizes"] + 1]
        size = (2 + address_digits + field_digits) // 2 * 2
        for entry in re.findall(f".{{{size}}}", bytes(data[at] for at in span).hex().upper()):
            if entry := entry.rstrip("F"):
                field = 1 + address_digits
                calls.append(f"4 {entry[0]} {entry[1:field]} {entry[field:]}")
    return rows, calls, addresses

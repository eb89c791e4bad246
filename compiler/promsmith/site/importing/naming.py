"""Names devices after their dumps, and templates after their devices."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain, count
from pathlib import Path

from promsmith.diagnostics import BAD_DUMP, InputError, whole_file
from promsmith.kit.family import AnyFamily
from promsmith.kit.image.family import ImageFamily
from promsmith.kit.paging.terminal import Terminal
from promsmith.prose import quoted
from promsmith.site.pipeline import BAD_NAME, name_fault
from promsmith.source.files import File


def dumps_by_device(dumps: Sequence[File], family: AnyFamily) -> dict[str, list[File]]:
    """Name each device after its file, with `van-2` before `van-10`, or raise `InputError`.

    A device with several chips has files such as `base.lp.rows` and `base.cu1.rows`.
    """
    has_one_dump = isinstance(family, ImageFamily | Terminal)
    devices: dict[str, list[File]] = {}
    spellings: dict[str, str] = {}
    for dump in dumps:
        stem = Path(dump.name).stem
        name = _safe_name(stem if has_one_dump else stem.partition(".")[0])
        if fault := name_fault(name):
            message = f"a device cannot be named after this file: {fault.message}"
            help = "rename the file, or import it alone with --name"
            raise InputError(BAD_NAME, message, help, whole_file(dump.name))
        name = spellings.setdefault(name.lower(), name)
        if has_one_dump and name in devices:
            message = f"this file and {devices[name][0].name} would both be named {quoted(name)}"
            help = "give one file for each device, or rename one of the two"
            raise InputError(BAD_NAME, message, help, whole_file(dump.name))
        devices.setdefault(name, []).append(dump)
    if not has_one_dump and len(devices) > 1 and not all(map(_names_a_part, dumps)):
        message = f"the file names do not show whether these are dumps of one {family.title}"
        help = "if they are, add --name; otherwise name each file like north.lp.rows"
        raise InputError(BAD_DUMP, message, help)
    return {name: devices[name] for name in sorted(devices, key=_natural_order)}


def _names_a_part(dump: File) -> bool:
    return "." in Path(dump.name).stem


def _safe_name(stem: str) -> str:
    """Drop accents, and put a dash in place of spaces and punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", stem) if not unicodedata.combining(c))
    return re.sub(r"-*[^\w-][\W]*", "-", "".join(letters)).strip("-_")


def _natural_order(name: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(64), name.lower())


def template_name(devices: Sequence[str], is_parent: bool, taken: Collection[str]) -> str:
    """Return `van` for `van-1` and `van-2`, and `common` for devices with different names.

    A template that other templates extend is named `van-common`, so that they can use `van`.
    """
    stems = Counter(re.sub("[-_]*[0-9].*", "", name) for name in devices)
    stem, times = stems.most_common(1)[0]
    name = "common"
    if stem and times > len(devices) * 3 // 4:
        name = f"{stem}-common" if is_parent else stem
    used = {other.lower() for other in taken}
    choices = chain([name], (f"{name}-type-{number}" for number in count(2)))
    return next(choice for choice in choices if choice.lower() not in used)

"""The files of a new repository of sites. All but the schemas are in starter/."""

import json
import re
from importlib import metadata
from pathlib import Path

from promsmith.diagnostics import BAD_VALUE, InputError
from promsmith.prose import quoted
from promsmith.repository.schema import schemas
from promsmith.site.output.folder import already_there, write_file

_STARTER = Path(__file__).with_name("starter")
_COPIED = {
    "README.md": "README.md",
    "Makefile": "Makefile.in",
    ".gitignore": "gitignore",
    ".gitattributes": "gitattributes",
    ".github/workflows/sites.yml": "workflow.yml",
    "sites/example/site.yaml": "site.yaml",
    "sites/example/pagers.csv": "pagers.csv",
}
_MAY_EXIST = ("README.md", ".gitignore", ".gitattributes")
"""A hosting service or a git client may already have created these files."""
_URL = re.compile(r"[a-z][a-z0-9+]*://\S+")
_SOURCES = (
    "a git URL in pip's form (git+https://...@TAG), or the path or URL of a wheel or checkout"
)


def install_source(given: str | None) -> str:
    """Return the URL to install from, or raise `InputError`.

    The default is the URL that this promsmith was installed from.
    """
    # pip 23 accepts a URL after an @ only if the URL has a host.
    return _url(given).replace("+file:///", "+file://localhost/", 1)


def _url(given: str | None) -> str:
    if given is None:
        return _own_source()
    if _URL.fullmatch(given) and given.isprintable():
        return given
    if given and Path(given).exists():
        return Path(given).resolve().as_uri()
    raise InputError(BAD_VALUE, f"{quoted(given)} is neither a URL nor a file", f"give {_SOURCES}")


def _own_source() -> str:
    try:
        origin = json.loads(metadata.distribution("promsmith").read_text("direct_url.json") or "")
    except (metadata.PackageNotFoundError, ValueError):
        message = "this promsmith does not know where it was installed from"
        raise InputError(BAD_VALUE, message, f"add --source with {_SOURCES}") from None
    if vcs := origin.get("vcs_info"):
        return f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return str(origin["url"])


def start_repository(folder: Path, source: str) -> list[Path]:
    """Write a new repository's files, or raise `InputError`. Return the existing files it kept."""
    files = {folder / name: data for name, data in starter_files(source).items()}
    kept = [folder / name for name in _MAY_EXIST if (folder / name).exists()]
    fresh = {path: data for path, data in files.items() if path not in kept}
    for path in fresh:
        if path.exists():
            raise already_there(path, "choose an empty folder; nothing has been written")
    for path, data in fresh.items():
        write_file(path, data)
    return kept


def starter_files(source: str) -> dict[str, bytes]:
    """Return the files of a new repository, by path."""
    requirement = f"# promsmith is not on PyPI. This is {_SOURCES}.\npromsmith @ {source}\n"
    return {
        **{path: (_STARTER / name).read_bytes() for path, name in _COPIED.items()},
        "requirements.txt": requirement.encode(),
        **{f"schemas/{name}": text.encode() for name, text in schemas().items()},
    }

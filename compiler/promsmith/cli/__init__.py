"""The command line: one module for each command, which takes arguments and prints text."""

import gc
import os
import sys

from promsmith import __version__


def main() -> None:
    if sys.argv[1:] == ["--version"]:
        print(f"promsmith {__version__}")
        return
    # pydantic would search every installed package for plug-ins, which takes a tenth of a build.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # A build keeps nearly all that it makes, so searching it for cycles only costs time: while it
    # runs, and once more when Python exits.
    gc.set_threshold(500_000, 50, 100)
    from promsmith.cli.app import run

    try:
        run(sys.argv[1:])
    finally:
        gc.freeze()

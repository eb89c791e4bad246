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
    # A build keeps nearly all that it makes, so frequent searches for cycles only cost time.
    gc.set_threshold(200_000, 50, 100)
    from promsmith.cli.app import run

    run(sys.argv[1:])

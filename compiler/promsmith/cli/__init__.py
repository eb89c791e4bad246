"""The command line: one module for each command. A command takes arguments and prints text."""

import gc
import io
import os
import signal
import sys
from contextlib import suppress

from promsmith import __version__

_INTERRUPTED = 130
"""The exit status that shells give after Ctrl-C."""


def main() -> None:
    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)
            sys.unraisablehook = _repeat_lost_interrupt
        try:
            _run()
        finally:
            gc.freeze()
            if sys.stdout:
                sys.stdout.flush()  # here, where a full disk can still be reported
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        if interrupts:  # a library may wrap the interrupt in its own error during an import
            sys.exit(_INTERRUPTED)
        if not isinstance(error, OSError):
            raise
        _report(error)
        sys.exit(1)


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Interrupt again if Ctrl-C arrived in a finaliser, where Python prints it and carries on."""
    if lost.exc_type is KeyboardInterrupt:
        from threading import Timer

        try:
            Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
        except KeyboardInterrupt:  # on a busy machine, it can arrive before start() returns
            _repeat_lost_interrupt(lost)
    else:
        sys.__unraisablehook__(lost)


def _prepare_streams() -> None:
    """Let printing work with standard output closed, and write UTF-8 to files and pipes."""
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w")  # noqa: PTH123, SIM115
    for stream in (sys.stdout, sys.stderr):
        # Windows would use its code page, which lacks many of the letters in people's names.
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _run() -> None:
    _prepare_streams()
    if sys.argv[1:] == ["--version"]:
        print(f"promsmith {__version__}")
        return
    # pydantic would search every installed package for plug-ins, which takes a tenth of a build.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # A build or a diff keeps nearly all of its objects, so collecting garbage only costs time, both
    # during the run and when Python exits.
    gc.set_threshold(0 if sys.argv[1:2] in (["build"], ["diff"]) else 500_000, 50, 100)
    from promsmith.cli.app import run

    run(sys.argv[1:])


def _report(error: OSError) -> None:
    """Report an operating system error. If it names no file, the output could not be written."""
    what = f"cannot use {error.filename!r}" if error.filename else "cannot write the output"
    with suppress(OSError):
        if not isinstance(error, BrokenPipeError):  # the reader has closed the pipe
            reason = (error.strerror or str(error)).lower()
            print(f"promsmith: error: {what}: {reason}", file=sys.stderr, flush=True)
    # Python would flush both streams again as it exits, and report the error again.
    for stream in filter(None, (sys.stdout, sys.stderr)):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

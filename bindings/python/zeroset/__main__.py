"""The `zeroset` command."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command in a process that is as a native program would find it."""
    # Python's handler would only set a flag, which nothing reads while the command runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Without this variable the command starts its program again to set it: see src/command/headless.rs.
    # That program is Python, which would come back outside its virtual environment.
    if sys.platform == "linux" and not os.path.isabs(os.environ.get("XDG_RUNTIME_DIR", "")):
        os.environ["XDG_RUNTIME_DIR"] = os.devnull
    return _native.command(["zeroset", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

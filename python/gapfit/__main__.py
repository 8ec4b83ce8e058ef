"""The `gapfit` command. The package imports NumPy only when it is needed, to start quickly."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command on the process's arguments, and exit with its code."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["gapfit", *sys.argv[1:]]))


if __name__ == "__main__":
    main()

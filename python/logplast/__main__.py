"""The `logplast` command."""

import signal
import sys
from pathlib import Path

from . import _native


def main() -> int:
    # Python would hold back an interrupt until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["logplast", *sys.argv[1:]], Path(__file__).parent / "files")


if __name__ == "__main__":
    sys.exit(main())

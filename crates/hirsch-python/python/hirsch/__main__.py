"""The `hirsch` command."""

import signal
import sys

from hirsch._hirsch import run_command


def main() -> int:
    """Run the command line, and return its exit status."""
    # The command cleans up after Ctrl-C by itself, and then dies of the signal.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["hirsch", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

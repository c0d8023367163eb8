"""The command line: `fleetbound` and `python -m fleetbound` turn into the program."""

import os
import signal
import sys

from ._errors import FleetboundError
from ._program import PROGRAM_VARIABLE, program_path


def main() -> None:
    try:
        program = program_path()
        # The variable may name this very script, which would then start itself for ever.
        os.environ.pop(PROGRAM_VARIABLE, None)
        # Python ignores this signal, and the program would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(program, ["fleetbound", *sys.argv[1:]])
    except (FleetboundError, OSError) as error:
        sys.exit(f"fleetbound: {error}")


if __name__ == "__main__":
    main()

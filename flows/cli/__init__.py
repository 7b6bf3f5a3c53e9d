"""The `hsop` command."""

import gc
import io
import sys

# Importing pandapower and numba makes a great many objects that live for ever. At Python's threshold of 700,
# the collector would go through them again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> int:
    """Run the command line of this process, and give its exit status."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's code page lacks must not cost the result.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        from flows.cli.app import invoke

        return invoke(sys.argv[1:])
    except KeyboardInterrupt:
        return 1
    finally:
        # Spares the collections that the interpreter makes as it shuts down.
        gc.freeze()

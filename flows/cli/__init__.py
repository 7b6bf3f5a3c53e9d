"""The `hsop` command."""

import sys


def main() -> int:
    """Run the command line of this process, and give its exit status."""
    from flows.cli.app import invoke

    return invoke(sys.argv[1:])

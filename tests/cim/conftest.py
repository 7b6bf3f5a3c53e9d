from tests.cli.conftest import hsop as command

__all__ = ["command"]

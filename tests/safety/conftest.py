from tests.cli.conftest import hsop

__all__ = ["hsop"]

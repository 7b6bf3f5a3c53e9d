"""The Common Information Model (IEC 61970): models in, and plans back out as SSH files."""

from adapters.cim.reader import read_cim
from adapters.cim.ssh import write_ssh

__all__ = ["read_cim", "write_ssh"]

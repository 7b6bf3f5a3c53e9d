"""On PYTHONPATH, this records every host that a process turns to, and refuses all but loopback."""

import os
import sys

LOOPBACK = {"127.0.0.1", "::1", "localhost"}
PLACE_OF_ADDRESS = {
    "socket.bind": 1,
    "socket.connect": 1,
    "socket.sendto": 1,
    "socket.sendmsg": 1,
    "socket.getaddrinfo": 0,
    "socket.gethostbyname": 0,
    "socket.gethostbyaddr": 0,
}


def observe(event, arguments):
    if event not in PLACE_OF_ADDRESS:
        return
    address = arguments[PLACE_OF_ADDRESS[event]]
    # A bare string in place of a socket's address is a file's path.
    if address is None or (PLACE_OF_ADDRESS[event] and not isinstance(address, tuple)):
        return
    host = address[0] if isinstance(address, tuple) else address
    host = host.decode() if isinstance(host, bytes) else host
    with open(os.environ["OBSERVED_HOSTS"], "a") as log:  # noqa: PTH123
        print(os.getpid(), event, host or "0.0.0.0", file=log)
    if host not in LOOPBACK:
        raise PermissionError(f"{event} to {host} is not allowed in tests")


sys.addaudithook(observe)

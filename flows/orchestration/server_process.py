"""Prefect's server, as the process that `server.py` starts.

Its arguments are a port, and `embedded` or `full`. It prints the port that it got once it answers there, and
stops when its standard input closes, so that it outlives its parent in no case.
"""

import gc
import os
import socket
import sys
import threading

import uvicorn

HOST = "127.0.0.1"


class _Server(uvicorn.Server):
    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started and sockets:
            print(sockets[0].getsockname()[1], flush=True)

    def stop_with_parent(self) -> None:
        os.read(sys.stdin.fileno(), 1)
        self.should_exit = True


def _listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError:
        listener = socket.create_server((HOST, 0))
    # Without it, each small answer waits for the client's delayed acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _serve(port: int, embedded: bool) -> None:
    listener = _listen(port)
    address = f"http://{HOST}:{listener.getsockname()[1]}"
    os.environ["PREFECT_UI_API_URL"] = "/api"
    # Prefect's default lets any page in the operator's browser give it orders.
    os.environ.setdefault("PREFECT_SERVER_CORS_ALLOWED_ORIGINS", address)
    os.environ.setdefault("PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT", "false")
    os.environ.setdefault("PREFECT_SERVER_REGISTER_BLOCKS_ON_START", "false")
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=embedded, final=True)
    server = _Server(uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=3))
    threading.Thread(target=server.stop_with_parent, daemon=True).start()
    server.run([listener])


if __name__ == "__main__":
    # Importing the server makes a great many objects that live for ever.
    gc.set_threshold(200_000)
    _serve(int(sys.argv[1]), sys.argv[2] == "embedded")
    gc.freeze()

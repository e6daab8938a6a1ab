"""Listening on the loopback address, and stopping cleanly."""

import contextlib
import errno
import os
import socket
import threading
import webbrowser

import uvicorn

from rebarlife.errors import InputError
from rebarlife.web.app import create_app
from rebarlife.web.workers import Workers

_LOOPBACK = "127.0.0.1"
_HIGHEST_PORT = 65535


class PageServer(uvicorn.Server):
    """Holds its port from the start, so `url` may be opened before it runs."""

    def __init__(self, port: int) -> None:
        self.listener = _listen(port)
        self.url = f"http://{_LOOPBACK}:{self.listener.getsockname()[1]}/"
        # Edits have workers of their own, so that a long analysis never holds up the form.
        self._workers = Workers(), Workers()
        app = create_app(*self._workers)
        super().__init__(
            uvicorn.Config(
                app, log_level="warning", lifespan="off", ws="none", timeout_graceful_shutdown=5
            )
        )

    def run_for_user(self, *, open_browser: bool) -> None:
        with contextlib.suppress(KeyboardInterrupt):
            print(f"rebarlife is at {self.url} (press Ctrl+C to stop)", flush=True)
            if open_browser:
                threading.Thread(target=webbrowser.open, args=(self.url,), daemon=True).start()
            self.run([self.listener])

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        for workers in self._workers:
            workers.close()
        await super().shutdown(sockets)


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= _HIGHEST_PORT:
        raise InputError(f"{port} is no port", f"Give one from 0 to {_HIGHEST_PORT}.", "--port")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            cause = f"port {port} is in use, perhaps by a rebarlife that is still running"
        else:
            cause = f"port {port} cannot be used ({os.strerror(error.errno or 0).lower()})"
        raise InputError(cause, "Give another, or 0 for any free one.", "--port") from None
    # Otherwise each small answer may wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

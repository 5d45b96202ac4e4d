"""Listening on loopback."""

import os
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

import uvicorn

from awns_opt.core.errors import InputError
from awns_opt.web.app import application
from awns_opt.web.guard import LOOPBACK, Guard
from awns_opt.web.session import Session

_KEY_BYTES = 24
_SECONDS_TO_END = 0.3


@contextmanager
def serving(session: Session, port: int) -> Iterator[str]:
    """Serve the page within the block, which gets its address. Port 0 takes any free one."""
    with closing(_listener(port)) as listener, closing(session.search):
        port, key = listener.getsockname()[1], secrets.token_urlsafe(_KEY_BYTES)
        config = uvicorn.Config(
            Guard(application(session), key, port),
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,  # An address has the key in it.
            proxy_headers=False,
            server_header=False,
        )
        server = uvicorn.Server(config)
        session.search.start()
        # In a thread that may be left behind, so that Ctrl-C never waits for a request.
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield f"http://{LOOPBACK}:{port}/{key}/"
        finally:
            server.should_exit = True
            thread.join(_SECONDS_TO_END)


def _listener(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(
            f"cannot listen on port {port}: {cause}; choose another, or leave out --port"
        ) from None
    # Otherwise a reply's body waits for the browser to acknowledge its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

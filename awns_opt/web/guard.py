"""Keeping other sites, and other users of this machine, away from the page."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from awns_opt.formats.source import MAX_BYTES

LOOPBACK = "127.0.0.1"
NOTHING_ELSE = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
TOO_LARGE = f"it is larger than {MAX_BYTES // 2**20} MB, which is the limit"

_HEADERS = {
    "content-security-policy": f"{NOTHING_ELSE}; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self'",
    "cache-control": "no-store",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
}


class Guard:
    """Passes on only the requests that have the key, and that name this server as host and as any origin.

    The key starts the path. A cookie would be sent to every other port of this machine too.
    """

    def __init__(self, app: ASGIApp, key: str, port: int) -> None:
        self._app, self._root = app, f"/{key}"
        # A browser leaves out port 80.
        ports = (":80", "") if port == 80 else (f":{port}",)
        self._hosts = {name + each for name in (LOOPBACK, "localhost") for each in ports}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        objection = self._objection(scope)
        app = PlainTextResponse(objection, 403) if objection else self._app
        await app({**scope, "root_path": self._root}, receive, send_with_headers)

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        if host not in self._hosts:
            return "This server answers only under the name in the address that awns serve printed."
        if any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return "This server answers only its own page."
        root = "/".join(scope["path"].split("/")[:2])
        if not secrets.compare_digest(root.encode(errors="replace"), self._root.encode()):
            return "Open the whole address that awns serve printed. It ends in a key."
        return None


async def body_of(request: Request) -> bytes:
    """Refused by its stated length before any of it is read, or else as soon as it passes the limit."""
    if int(request.headers.get("content-length", 0)) > MAX_BYTES:
        raise HTTPException(413, TOO_LARGE)
    body = bytearray()
    async for piece in request.stream():
        if len(body) + len(piece) > MAX_BYTES:
            raise HTTPException(413, TOO_LARGE)
        body += piece
    return bytes(body)

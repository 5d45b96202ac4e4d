"""The addresses of the page. None of them leads to a file that a request names."""

import json
from collections.abc import Callable
from importlib.resources import files
from itertools import accumulate, pairwise

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from awns_opt.formats.parsing import FileContent
from awns_opt.web.actions import action_in
from awns_opt.web.guard import NOTHING_ELSE, body_of
from awns_opt.web.screens import page_html
from awns_opt.web.screens.home import DOCUMENTS, text_of_document
from awns_opt.web.session import Session

_STATIC = {"page.js": "text/javascript", "page.css": "text/css", "icon.svg": "image/svg+xml"}
_SECONDS_FOR_A_QUICK_SOLVE = 0.15
"""A reply waits so long for the plans, which spares the page a flicker."""
_SECONDS_BETWEEN_NEWS = 1.0


def application(session: Session) -> Starlette:
    def page(request: Request) -> Response:
        with session.changed:
            if (seen := request.query_params.get("seen")) is not None:
                session.changed.wait_for(lambda: str(session.version) != seen, _SECONDS_BETWEEN_NEWS)
            return HTMLResponse(page_html(session))

    def after(action: Callable[[Session], object]) -> Response:
        with session.changed:
            session.perform(action)
            if session.search.has_just_begun:
                session.changed.wait_for(lambda: session.search.has_all_plans, _SECONDS_FOR_A_QUICK_SOLVE)
            return HTMLResponse(page_html(session))

    async def act(request: Request) -> Response:
        body = await body_of(request)
        try:
            action = action_in(json.loads(body))
        except (ValueError, RecursionError) as error:
            raise HTTPException(400, str(error)) from None
        return await run_in_threadpool(after, action)

    async def upload(request: Request) -> Response:
        contents = _files_in(await body_of(request), request)
        return await run_in_threadpool(after, lambda session: session.open(contents, {}))

    def document(request: Request) -> Response:
        name = request.url.path.rpartition("/")[2]
        with session.changed:
            if request.query_params.get("of") != str(session.revision):
                raise HTTPException(409, "The case has changed since this link was shown. Reload the page.")
            text = text_of_document(session, name)
        if text is None:
            raise HTTPException(404, "This document is not ready. The last step of the page says why.")
        if name.endswith(".json"):
            return Response(text, media_type="application/json")
        policy = f"{NOTHING_ELSE}; style-src 'unsafe-inline'"
        return HTMLResponse(text, headers={"content-security-policy": policy})

    return Starlette(
        routes=[
            Route("/", page),
            Route("/act", act, methods=["POST"]),
            Route("/open", upload, methods=["POST"]),
            *(Route(f"/{name}", document) for name in DOCUMENTS),
            *(_static(name, kind) for name, kind in _STATIC.items()),
        ],
        exception_handlers={ClientDisconnect: lambda *_: Response(status_code=400)},
    )


def _static(name: str, kind: str) -> Route:
    content = (files("awns_opt.web") / "static" / name).read_bytes()
    return Route(f"/{name}", lambda _: Response(content, media_type=kind))


def _files_in(body: bytes, request: Request) -> list[FileContent]:
    """They follow each other, and the address has their names and sizes. A form would be spooled to disk."""
    names, sizes = map(request.query_params.getlist, ("name", "size"))
    are_sizes = all(size.isascii() and size.isdigit() and len(size) < 12 for size in sizes)
    if not (names and len(names) == len(sizes) and are_sizes and sum(map(int, sizes)) == len(body)):
        raise HTTPException(400, "an upload needs the name and the size of each file")
    spans = pairwise([0, *accumulate(map(int, sizes))])
    return [FileContent(name, body[start:end]) for name, (start, end) in zip(names, spans, strict=True)]

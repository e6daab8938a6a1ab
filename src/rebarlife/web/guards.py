"""Who may ask, how much they may send, and what a browser may do with the answer."""

import re

from fastapi import Request
from fastapi.responses import JSONResponse
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LARGEST_UPLOAD = 2_000_000
LARGEST_UPLOADS = 3_000_000
"""Together. In base64 they then fit into what a browser keeps of a tab over a reload."""
LARGEST_ZIP = 4_000_000
MOST_FILES = 200
LARGEST_REQUEST = 6_000_000
"""Leaves room for a case, and its uploads in base64."""

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Refusal(Exception):
    """A request that the server will not work on."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status

    def response(self) -> JSONResponse:
        return JSONResponse({"error": {"key": None, "message": str(self)}}, self.status)


def guarded(app: ASGIApp) -> ASGIApp:
    """`app` for its own page only: any site that the user visits can send requests to loopback."""

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = app
        if not _is_own(Headers(scope=scope)):
            answer = Refusal(403, "Open the address that rebarlife serve printed.").response()
        await answer(scope, receive, send_with_headers)

    return guard


def _is_own(headers: Headers) -> bool:
    host = headers.get("host", "").lower()
    origins = headers.getlist("origin")
    return bool(_OWN_HOST.fullmatch(host)) and all(one == f"http://{host}" for one in origins)


async def read_body(request: Request) -> bytes:
    """A request's JSON, refused without reading on once it is too long."""
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise Refusal(415, "Send application/json.")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_REQUEST:
            raise Refusal(413, f"This is more than the limit of {LARGEST_REQUEST / 1e6:g} MB.")
    return bytes(body)

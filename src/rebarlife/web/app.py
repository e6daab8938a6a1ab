"""The routes."""

from collections.abc import Callable
from importlib.resources import files
from pathlib import PurePath
from typing import TypeVar

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response
from pydantic import ValidationError
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from rebarlife.errors import InputError
from rebarlife.probability.sampling.settings import Progress
from rebarlife.web import editing, form, runs
from rebarlife.web.guards import Refusal, guarded, read_body
from rebarlife.web.messages import CaseEdit, Message, Run, error_to_dict
from rebarlife.web.workers import Workers

# Stated here because Windows' registry often has the wrong type for scripts.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TYPES |= {".svg": "image/svg+xml"}

_Message = TypeVar("_Message", bound=Message)


def create_app(editors: Workers, analysts: Workers) -> ASGIApp:
    """The server keeps nothing between requests: each brings the whole case."""
    app = FastAPI(openapi_url=None)
    static = {entry.name: entry for entry in files("rebarlife.web").joinpath("static").iterdir()}
    description = form.description()

    @app.get("/")
    async def page() -> Response:
        return await static_file("index.html")

    @app.get("/static/{name}")
    async def static_file(name: str) -> Response:
        if name not in static:
            return Refusal(404, "There is no such file.").response()
        return Response(static[name].read_bytes(), media_type=_TYPES.get(PurePath(name).suffix))

    @app.get("/api/form")
    async def form_description() -> Response:
        return JSONResponse(description)

    @app.post("/api/case")
    async def edit_case(request: Request) -> Response:
        return await _answer(
            request, CaseEdit, editors, lambda edit, _: JSONResponse(editing.apply(edit))
        )

    @app.post("/api/run")
    async def run_analysis(request: Request) -> Response:
        return await _answer(request, Run, analysts, _run)

    return guarded(app)


def _run(run: Run, progress: Progress) -> Response:
    answer = runs.answer(run, progress)
    return HTMLResponse(answer) if isinstance(answer, str) else JSONResponse(answer)


async def _answer(
    request: Request,
    kind: type[_Message],
    workers: Workers,
    job: Callable[[_Message, Progress], Response],
) -> Response:
    try:
        message = _understood(kind, await read_body(request))
        # With the body read, the next thing to be received is the client's hanging up.
        return await workers.run(lambda progress: job(message, progress), request.receive)
    except InputError as error:
        return JSONResponse({"error": error_to_dict(error)}, 422)
    except Refusal as refusal:
        return refusal.response()
    except ClientDisconnect:
        return Response(status_code=400)


def _understood(kind: type[_Message], body: bytes) -> _Message:
    try:
        return kind.model_validate_json(body)
    except ValidationError as failure:
        first = failure.errors()[0]
        place = ".".join(map(str, first["loc"])) or "request"
        raise Refusal(400, f"{place}: {first['msg']}.") from None

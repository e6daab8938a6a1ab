"""The routes."""

from collections.abc import Callable, Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import PurePath
from typing import TypeVar

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse, Response
from pydantic import ValidationError
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from rebarlife.errors import InputError
from rebarlife.probability.sampling.settings import Progress
from rebarlife.web import editing, results
from rebarlife.web.editing import form
from rebarlife.web.guards import Refusal, guarded, read_body
from rebarlife.web.messages import CaseEdit, Job, Message, Packed, Run, error_to_dict
from rebarlife.web.results.runs import Recent
from rebarlife.web.uploads import archive, reading
from rebarlife.web.workers import Workers

# Stated here because Windows' registry often has the wrong type for scripts.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_TYPES |= {".svg": "image/svg+xml"}

_Message = TypeVar("_Message", bound=Message)


def create_app(editors: Workers, analysts: Workers) -> ASGIApp:
    """No request depends on an earlier one: each brings the whole case, with its files."""
    app = FastAPI(openapi_url=None)
    static = dict(_within(files("rebarlife.web").joinpath("static")))
    description = form.description()
    recent = Recent()

    @app.get("/")
    async def page() -> Response:
        return await static_file("index.html")

    @app.get("/static/{name:path}")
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
        return await _answer(
            request, Run, analysts, lambda run, progress: results.answer(run, recent, progress)
        )

    @app.get("/api/progress/{ticket}")
    async def progress_of_run(ticket: str) -> Response:
        done, total = analysts.progress.get(ticket, (0, 0))
        return JSONResponse({"done": int(done), "total": int(total)})

    @app.post("/api/tables")
    async def read_tables(request: Request) -> Response:
        return await _answer(
            request, Run, editors, lambda run, _: JSONResponse({"tables": reading.readings(run)})
        )

    @app.post("/api/pack")
    async def pack(request: Request) -> Response:
        def as_zip(job: Job, _: Progress) -> Response:
            return Response(archive.packed(job), media_type="application/zip")

        return await _answer(request, Job, editors, as_zip)

    @app.post("/api/unpack")
    async def unpack(request: Request) -> Response:
        return await _answer(
            request, Packed, editors, lambda packed, _: JSONResponse(archive.unpacked(packed))
        )

    return guarded(app)


def _within(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, Traversable]]:
    for entry in folder.iterdir():
        if entry.is_dir():
            yield from _within(entry, f"{prefix}{entry.name}/")
        else:
            yield prefix + entry.name, entry


async def _answer(
    request: Request,
    kind: type[_Message],
    workers: Workers,
    job: Callable[[_Message, Progress], Response],
) -> Response:
    try:
        message = _understood(kind, await read_body(request))
        ticket = message.ticket if isinstance(message, Run) else ""
        # With the body read, the next thing to be received is the client's hanging up.
        return await workers.run(lambda progress: job(message, progress), request.receive, ticket)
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

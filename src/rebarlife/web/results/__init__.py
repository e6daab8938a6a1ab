"""Answering a run: as the page shows it, one of its figures, or a file to download."""

from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi.responses import HTMLResponse, JSONResponse, Response

from rebarlife.errors import InputError
from rebarlife.probability.sampling.settings import Progress
from rebarlife.report import outputs
from rebarlife.report.media import html
from rebarlife.web.messages import Run
from rebarlife.web.results import outline
from rebarlife.web.results.runs import Recent


def answer(run: Run, recent: Recent, progress: Progress) -> Response:
    if run.gives == "pdf":
        outputs.require_pdf()
    done = recent.outcome(run, progress)
    if run.report or run.gives == "html":
        return HTMLResponse(html.render(done.document))
    if run.gives == "pdf":
        from rebarlife.report.media import pdf

        # The PDF itself names the characters that no font has.
        return Response(pdf.render(done.document).content, media_type="application/pdf")
    if run.gives == "xlsx":
        with TemporaryDirectory(prefix="rebarlife-") as private:
            outputs.write(done.result, path := Path(private, "tables.xlsx"))
            return Response(path.read_bytes(), media_type="application/octet-stream")
    if run.gives == "figure":
        if run.figure >= len(panels := done.panels):
            raise InputError("there is no such figure", "Ask for one that the outline lists.")
        panel = outline.narrowed(panels[run.figure]) if run.narrow else panels[run.figure]
        # Two tabs may show one figure, and its ids must differ between them.
        return JSONResponse(outline.drawn(panel, f"{run.figure}-{run.ticket}"))
    if run.gives == "outline":
        return JSONResponse(outline.outline(run, done))
    return JSONResponse(outline.opening(run, done, progress))

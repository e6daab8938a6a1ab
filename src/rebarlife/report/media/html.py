"""Reports as one HTML file that needs nothing else, and a result's view in a notebook."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from rebarlife.report.media.console import printable
from rebarlife.report.media.document import Document
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.outline import grid_data, outline


def render(document: Document) -> str:
    return _templates().get_template("report.html").render(outline(document))


def render_view(kind: str, verdict: str, grids: Sequence[Grid], warnings: Sequence[str]) -> str:
    """A fragment with no style sheet, which would change the notebook around it."""
    view = _templates().get_template("view.html")
    return view.render(
        kind=kind,
        verdict=printable(verdict),
        grids=map(grid_data, grids),
        warnings=map(printable, warnings),
    )


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("rebarlife.report.media"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

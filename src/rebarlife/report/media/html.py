"""Reports as one HTML file that needs nothing else."""

from functools import cache
from importlib.resources import files
from itertools import count

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from rebarlife.report.media.canvas import Panel, svg
from rebarlife.report.media.console import printable
from rebarlife.report.media.document import Document
from rebarlife.version import __version__


def render(document: Document) -> str:
    numbers = count(1)

    def figure(panel: Panel) -> tuple[int, Markup]:
        number = next(numbers)
        return number, Markup(svg(panel, f"figure-{number}"))

    style = Markup(_resource("report.css"))
    return _template().render(document=document, figure=figure, style=style, version=__version__)


def _resource(name: str) -> str:
    return files("rebarlife.report.media").joinpath("templates", name).read_text(encoding="utf-8")


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["printable"] = printable
    return environment.from_string(_resource("report.html"))

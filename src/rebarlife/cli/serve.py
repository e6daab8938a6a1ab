"""The command `serve`."""

from typing import Annotated

import typer

from rebarlife import web


def serve(
    port: Annotated[
        int, typer.Option(metavar="P", help="The port, or 0 for any free one.")
    ] = web.DEFAULT_PORT,
    open_browser: Annotated[
        bool, typer.Option("--open", help="Also open the page in a browser.")
    ] = False,
) -> None:
    """Edit and assess cases in a browser, on this computer only."""
    web.serve(port=port, open_browser=open_browser)

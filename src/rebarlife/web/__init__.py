"""The local web page. Its libraries are optional, so they are imported late."""

from importlib.util import find_spec

from rebarlife.errors import InputError

__all__ = ["serve"]

DEFAULT_PORT = 8000


def serve(*, port: int = DEFAULT_PORT, open_browser: bool = False) -> None:
    """Serve the page on 127.0.0.1 until interrupted. Port 0 takes any free one."""
    if missing := [name for name in ("fastapi", "uvicorn") if find_spec(name) is None]:
        raise InputError(
            f"the page needs the web extra, and {' and '.join(missing)} cannot be found",
            'In the folder of rebarlife, run: pip install ".[web]"',
        )
    from rebarlife.web.server import PageServer

    PageServer(port).run_for_user(open_browser=open_browser)

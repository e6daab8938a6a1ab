"""Importing Matplotlib whatever a user's settings for it are."""

import os
import sys
import threading
from contextlib import ExitStack, chdir, suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

_LOADING = threading.Lock()


def load_matplotlib() -> None:
    """Call before anything imports it: a bad MPLBACKEND or matplotlibrc would stop the import.

    Those settings that work are then applied, for the figures that a script draws itself.
    """
    with _LOADING:
        if "matplotlib" in sys.modules:
            return
        with ExitStack() as undo:
            for name, value in (("MPLBACKEND", ""), ("MATPLOTLIBRC", os.devnull)):
                undo.callback(_set, name, os.environ.get(name))
                _set(name, value)
            # One in the working folder counts before the variable.
            if Path("matplotlibrc").exists():
                undo.enter_context(chdir(undo.enter_context(TemporaryDirectory())))
            matplotlib = import_module("matplotlib")
        with suppress(OSError, ValueError):
            file = matplotlib.matplotlib_fname()
            own = matplotlib.rc_params_from_file(file, use_default_template=False)
            matplotlib.rcParams.update(own)
            matplotlib.rcParamsOrig.update(own)
        with suppress(ValueError):
            if backend := os.environ.get("MPLBACKEND"):
                matplotlib.rcParams["backend"] = backend


def _set(name: str, value: str | None) -> None:
    if value is None:
        del os.environ[name]
    else:
        os.environ[name] = value

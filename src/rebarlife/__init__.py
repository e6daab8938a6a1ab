"""Forecast the corrosion life of reinforced concrete. docs/api.md lists what is public."""

from importlib import import_module
from typing import TYPE_CHECKING

from rebarlife.errors import InputError
from rebarlife.version import __version__

if TYPE_CHECKING:
    from rebarlife.analyses.assess import assess, demo
    from rebarlife.analyses.calibrate import calibrate
    from rebarlife.analyses.compare import compare
    from rebarlife.analyses.design import design
    from rebarlife.analyses.fit import fit
    from rebarlife.analyses.monitor import monitor
    from rebarlife.analyses.portfolio import portfolio
    from rebarlife.analyses.sweep import sweep
    from rebarlife.analyses.validate import validate
    from rebarlife.forecast.results import Assessment, LimitStateResult
    from rebarlife.inputs.case import Case, load_case
    from rebarlife.inputs.examples import example, examples
    from rebarlife.inputs.tables import TableOptions
    from rebarlife.report.outputs import plot, save
    from rebarlife.web import serve

__all__ = [
    "Assessment",
    "Case",
    "InputError",
    "LimitStateResult",
    "TableOptions",
    "__version__",
    "assess",
    "calibrate",
    "compare",
    "demo",
    "design",
    "example",
    "examples",
    "fit",
    "load_case",
    "monitor",
    "plot",
    "portfolio",
    "save",
    "serve",
    "sweep",
    "validate",
]

# Imported on first use: NumPy and SciPy would slow down the command line's help.
_HOMES = {
    "analyses.assess": ("assess", "demo"),
    "analyses.calibrate": ("calibrate",),
    "analyses.fit": ("fit",),
    "analyses.monitor": ("monitor",),
    "analyses.validate": ("validate",),
    "analyses.portfolio": ("portfolio",),
    "forecast.results": ("Assessment", "LimitStateResult"),
    "analyses.compare": ("compare",),
    "analyses.design": ("design",),
    "analyses.sweep": ("sweep",),
    "inputs.tables": ("TableOptions",),
    "web": ("serve",),
    "report.outputs": ("plot", "save"),
    "inputs.case": ("Case", "load_case"),
    "inputs.examples": ("example", "examples"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

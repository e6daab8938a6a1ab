"""Forecast the corrosion life of reinforced concrete. docs/api.md lists what is public."""

from importlib import import_module
from typing import TYPE_CHECKING

from rebarlife.errors import InputError as InputError
from rebarlife.version import __version__ as __version__

if TYPE_CHECKING:
    from rebarlife.analyses.assess import assess as assess
    from rebarlife.analyses.assess import demo as demo
    from rebarlife.analyses.calibrate import calibrate as calibrate
    from rebarlife.analyses.choose import choose as choose
    from rebarlife.analyses.compare import compare as compare
    from rebarlife.analyses.design import design as design
    from rebarlife.analyses.fit import fit as fit
    from rebarlife.analyses.monitor import monitor as monitor
    from rebarlife.analyses.portfolio import portfolio as portfolio
    from rebarlife.analyses.sweep import sweep as sweep
    from rebarlife.analyses.validate import validate as validate
    from rebarlife.forecast.results import Assessment as Assessment
    from rebarlife.forecast.results import LimitStateResult as LimitStateResult
    from rebarlife.inputs.case import Case as Case
    from rebarlife.inputs.case import load_case as load_case
    from rebarlife.inputs.examples import example as example
    from rebarlife.inputs.examples import examples as examples
    from rebarlife.inputs.tables import TableOptions as TableOptions
    from rebarlife.report.outputs import plot as plot
    from rebarlife.report.outputs import save as save
    from rebarlife.web import serve as serve

# Imported on first use: NumPy and SciPy would slow down the command line's help.
_HOMES = {
    "analyses.assess": ("assess", "demo"),
    "analyses.calibrate": ("calibrate",),
    "analyses.fit": ("fit",),
    "analyses.monitor": ("monitor",),
    "analyses.validate": ("validate",),
    "analyses.portfolio": ("portfolio",),
    "forecast.results": ("Assessment", "LimitStateResult"),
    "analyses.choose": ("choose",),
    "analyses.compare": ("compare",),
    "analyses.design": ("design",),
    "analyses.sweep": ("sweep",),
    "inputs.tables": ("TableOptions",),
    "web": ("serve",),
    "report.outputs": ("plot", "save"),
    "inputs.case": ("Case", "load_case"),
    "inputs.examples": ("example", "examples"),
}

# Type checkers cannot read a computed `__all__`, and go by the imports above.
if not TYPE_CHECKING:
    __all__ = sorted({"InputError", "__version__"}.union(*_HOMES.values()))

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__

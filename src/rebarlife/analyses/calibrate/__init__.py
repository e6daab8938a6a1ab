"""Refit the three parts of the cover-cracking model, or the two regressions behind the presets."""

from collections.abc import Callable
from typing import Any, Literal, overload

from rebarlife.analyses.calibrate.model_error import ModelErrorFit, fit_model_error
from rebarlife.analyses.calibrate.porous_ring import PorousRingFit, fit_porous_ring
from rebarlife.analyses.calibrate.presets import PresetFit, fit_mix, fit_surface_chloride
from rebarlife.analyses.calibrate.surface import SurfaceCalibration, fit_surface
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.records.frames import as_source

Calibration = SurfaceCalibration | ModelErrorFit | PorousRingFit | PresetFit

_JOBS: dict[str, Callable[..., Calibration]] = {
    "surface": fit_surface,
    "model-error": fit_model_error,
    "porous-ring": fit_porous_ring,
    "mix": fit_mix,
    "surface-chloride": fit_surface_chloride,
}


@overload
def calibrate(job: Literal["surface"], /, **settings: Any) -> SurfaceCalibration: ...
@overload
def calibrate(job: Literal["model-error"], /, *table: Any, **settings: Any) -> ModelErrorFit: ...
@overload
def calibrate(job: Literal["porous-ring"], /, *table: Any, **settings: Any) -> PorousRingFit: ...
@overload
def calibrate(
    job: Literal["mix", "surface-chloride"], /, *table: Any, **settings: Any
) -> PresetFit: ...
def calibrate(job: str, /, *table: Any, **settings: Any) -> Calibration:
    """Run one job. Each result has the `points` behind its fit, and `toml` that a case accepts.

    calibrate("surface", material=, samples=, elements=, ultimate_strain=, dilatancy=, seed=)
    calibrate("model-error", table=None, case=, expansion_ratio=, options=)
    calibrate("porous-ring", table, options=)
    calibrate("mix", table, options=)
    calibrate("surface-chloride", table, youngest=, options=)
    """
    if job not in _JOBS:
        raise InputError(f"{quoted(job)} is not a job", suggest(str(job), _JOBS), "job")
    if "table" in settings:
        settings["table"] = as_source(settings["table"])
    return _JOBS[job](*map(as_source, table), **settings)

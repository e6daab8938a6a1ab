"""The reports of fit and calibrate."""

from pathlib import PurePath

from rebarlife.analyses.calibrate import Calibration
from rebarlife.analyses.fit import Fit
from rebarlife.report import fit as fit_grids
from rebarlife.report.calibration import notes, summary
from rebarlife.report.figures import fits
from rebarlife.report.media.document import Document, Section

_FOR_A_CASE = "For a case file"


def fit(result: Fit) -> Document:
    count, fitted = len(result.profiles), sum(core.status == "ok" for core in result.profiles)
    verdict = (
        f"{fitted} of {count} profile{'s' * (count > 1)} gave a surface content and a diffusion "
        "coefficient, by least squares on the error-function solution."
    )
    shown = [f"The first {fits.MOST_CORES} cores are drawn."] * (count > fits.MOST_CORES)
    sections = [
        Section(
            "Results", result.notes, [fit_grids.cores(result)], items=[*fit_grids.remarks(result)]
        ),
        Section("Profiles", shown, panels=list(fits.profiles(result))),
        Section(_FOR_A_CASE, code=[result.toml] if result.toml else []),
        Section("Readings", grids=[fit_grids.readings(result)]),
    ]
    name = PurePath(result.file).name
    return Document("Chloride profiles", name, verdict, sections, result.warnings)


def calibration(result: Calibration) -> Document:
    verdict, table = summary(result)
    sections = [
        Section("Results", notes(result), [table], list(fits.calibration(result))),
        Section(_FOR_A_CASE, code=[result.toml]),
    ]
    return Document("Calibration", "Cover cracking", verdict, sections, result.warnings)

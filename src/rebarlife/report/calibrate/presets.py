"""The tables of a fit to migration tests or surface contents."""

from rebarlife.analyses.calibrate.presets import MIGRATION, SURFACE, Agreement, Constant, PresetFit
from rebarlife.report.media.grid import Grid


def subject(result: PresetFit) -> str:
    return "Migration coefficient" if result.table == MIGRATION.table else "Surface chloride"


def verdict(result: PresetFit) -> str:
    law = MIGRATION if result.table == MIGRATION.table else SURFACE
    fitted = sum(each.fitted for each in result.constants.values())
    groups = f"{result.groups} {law.groups if result.groups > 1 else law.group}"
    return (
        f"{result.records} records of {groups} give {fitted} of the {len(result.constants)} "
        f"constants, and a log sd of {result.log_sd:.2f}."
    )


def grids(result: PresetFit) -> list[Grid]:
    constants = [_constant(name, each) for name, each in result.constants.items()]
    scores = {f"yours, each {result.group} left out": result.left_out, "shipped": result.shipped}
    return [
        Grid("", ("Constant", "Value", "Shipped", "Standing"), constants, (1, 2)),
        Grid(
            "Against the records",
            ("Fit", "Measured / forecast", "Log error", "Inside the band"),
            [(name, *_score(each)) for name, each in scores.items() if each],
            (1, 2, 3),
            "The geometric mean of the ratio, and the root mean square of its logarithm. The band "
            "is from 10 to 90 %, and should hold 80 %.",
        ),
    ]


def _constant(name: str, constant: Constant) -> tuple[str, ...]:
    form, label = (".3g", f"{name} ({constant.unit})") if constant.unit else (".2f", name)
    standing = "fitted" if constant.fitted else "kept"
    return label, f"{constant.value:{form}}", f"{constant.shipped:{form}}", standing


def _score(score: Agreement) -> tuple[str, ...]:
    return f"{score.bias:.2f}", f"{score.log_rms:.2f}", f"{100 * score.coverage:.0f} %"

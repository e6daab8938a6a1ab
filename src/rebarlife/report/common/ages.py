"""The age axis of a case, with today, its design life and its treatments."""

from matplotlib.axes import Axes

from rebarlife.forecast.results import Assessment
from rebarlife.inputs.case import Case
from rebarlife.report.common.today import today_of
from rebarlife.report.media import marks


def case_axis(axes: Axes, case: Case, today: float | None = None) -> None:
    treatments = [(one.kind.replace("-", " "), one.age) for one in case.treatments]
    marks.age_axis(axes, case.horizon, case.design_life, today, treatments)


def age_axis(axes: Axes, result: Assessment) -> None:
    case_axis(axes, result.case, today_of(result))

"""How old a structure is now, as far as its case says."""

from rebarlife.forecast.inspection.access import is_inspected, present_age
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case


def today_of(result: Assessment) -> float | None:
    return present_age(result.case, _seen(result))


def today_in_words(result: Assessment, today: float) -> str:
    what = "the last inspection" if today == _seen(result) else "when the costs start"
    return f"Today is {what}, at an age of {years(today)}."


def _seen(result: Assessment) -> float | None:
    return result.updating.last_inspection if result.updating else last_inspection(result.case)


def last_inspection(case: Case) -> float | None:
    if not is_inspected(case):
        return None
    # Late, so that other cases do not wait for the table reader to load.
    from rebarlife.inputs.observations.gathering import observations_of

    return max((one.age for one in observations_of(case).observations if one.age), default=None)

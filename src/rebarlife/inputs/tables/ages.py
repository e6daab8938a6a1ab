"""The age of an entry in a case file that gives an age or a date."""

from datetime import datetime

from rebarlife.errors import InputError
from rebarlife.inputs.tables.dates import YEAR, AmbiguousDateError, parse_date
from rebarlife.inputs.values.quantity import Quantity


def date_of(raw: object) -> datetime:
    try:
        return parse_date(raw, None)
    except AmbiguousDateError as error:
        raise InputError(error.cause, "Write it as in 2020-04-03.") from None


def age_on(age: Quantity | None, when: object, built: object) -> float | None:
    """In years; None if it has neither."""
    if when is None:
        return age.internal_mean if age else None
    if age:
        raise InputError("it has both an age and a date", "Keep one of them.")
    day = date_of(when)
    if built is None:
        raise InputError(
            "a date gives no age without the construction date",
            "Add it under [inspection], as in built = 1985-06-30.",
        )
    if day < (start := date_of(built)):
        cause = f"{day:%Y-%m-%d} is before the construction date, {start:%Y-%m-%d}"
        raise InputError(cause, "Check both dates.")
    return (day - start) / YEAR

"""Warnings where a table says another age than the one that is used."""

from collections.abc import Iterator

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.tables import AGE_COLUMNS, Row, Table
from rebarlife.inputs.tables.head.labels import split_caption
from rebarlife.inputs.tables.vocabulary import folded, unit_of, words
from rebarlife.inputs.values.numbers import split_number
from rebarlife.inputs.values.units import TIME

AGES_AGREE_WITHIN = 1.5
"""In years: a construction year is rounded, and exposure starts some time after casting."""
_AGE_NAMES = frozenset(map(folded, ("age", *AGE_COLUMNS[0].synonyms)))
_ROUNDING = 0.05


def age_warnings(table: Table, given: float | None = None) -> Iterator[str]:
    """`given` is the age of the rows that have none, in years."""
    if table.columns >= {"age", "date"}:
        yield from _against_date(table.rows[0])
    elif given and "age" not in table.columns and not any(map(_has_age, table.rows[:1])):
        stated = {title: years for title in table.titles if (years := _age_in(title))}
        if stated and all(abs(years / given - 1) > _ROUNDING for years in stated.values()):
            yield (
                f"Used the given age of {given:.3g} years, though the file says "
                f"{quoted(next(iter(stated)))}. If that is the age of the readings, give it; if "
                'not, put theirs in a column "age".'
            )


def _has_age(row: Row) -> bool:
    """From its block's caption, or from its date."""
    has_start = row.context.built or not row["built"].is_missing
    return not row["age"].is_missing or bool(has_start and not row["date"].is_missing)


def _age_in(title: str) -> float | None:
    """Days and weeks are mostly those of curing or testing, unless they are called an age."""
    if not (age := split_caption(title)[1].get("age")):
        return None
    try:
        count, unit = split_number(age, "comma" if "," in age else "point")
        years = float(unit_of(unit or "year", TIME).to_internal(count))
    except InputError:
        return None
    return years if years >= 1 or _AGE_NAMES.intersection(words(title)) else None


def _against_date(row: Row) -> Iterator[str]:
    """A logger's "Time (days)" counts from its first reading, and not from construction."""
    cell = row["age"]
    try:
        age, by_date = cell.measurement(), None
        if row.context.built or not row["built"].is_missing:
            by_date = row.age_by_date()
    except InputError:  # A time of day, or a fault that is reported where the cell is read.
        return
    if age is None or row["date"].is_missing:
        return
    if age.value == 0 if by_date is None else abs(age.internal - by_date) > AGES_AGREE_WITHIN:
        other = "" if by_date is None else f", though its date gives {by_date:.3g}"
        yield (
            f"Read an age of {age.internal:.3g} years in {cell.place}{other}. If that column does "
            f"not count from construction, add {cell.header.ignore_option} to go by the dates."
        )

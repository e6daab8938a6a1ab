"""The tables that set the forecast before the inspections beside the updated one."""

from collections import Counter
from collections.abc import Iterator

from rebarlife.forecast.inspection.results import InputChange, Updating
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import key_title
from rebarlife.forecast.words.wording import label, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.schema.inspection import MEASURED
from rebarlife.report.common import cells
from rebarlife.report.media.grid import Grid

_SHOWN_CHANGE = 0.05
"""Of the prior sd."""


def updating_grids(result: Assessment, *, inputs: bool = True) -> Iterator[Grid]:
    """Nothing for a case without observations. `inputs` adds what they change in those."""
    if updating := result.updating:
        yield _forecasts(result, updating)
        shown = ShownUnits.of(result.case)
        if inputs:
            yield _inputs(updating, shown)
        if inputs and updating.scatter:
            yield _scatters(updating)
        yield _observations(updating, shown)


def updating_notes(result: Assessment) -> Iterator[str]:
    """How the observations were read and used."""
    if updating := result.updating:
        yield from updating.notes
        if size := updating.effective_sample_size:
            yield f"Correlation {updating.correlation:g}, effective sample size {size:,.0f}."


def _forecasts(result: Assessment, updating: Updating) -> Grid:
    horizon, last = result.case.horizon, updating.last_inspection

    def remaining(name: str) -> str:
        if (life := updating.remaining_life[name]) is not None:
            return years(life) if life else "none"
        return f"> {years(horizon - last)}" if last is not None and last < horizon else "-"

    rows: list[tuple[str, ...]] = [
        (
            cells.title(name),
            *(cells.pf_cells(each)[0] for each in (updating.prior[name], state)),
            *(cells.service_life(each, horizon) for each in (updating.prior[name], state)),
            remaining(name),
        )
        for name, state in result.limit_states.items()
    ]
    note = f"{updating.verdict} The forecast is for a spot that has not been inspected."
    headers = ("Limit state", "Prior pf", "Updated pf", "Prior life", "Updated life", "Remaining")
    return Grid("Before and after inspection", headers, rows, (1, 2, 3, 4, 5), note)


def _inputs(updating: Updating, shown: ShownUnits) -> Grid:
    def row(key: str, change: InputChange) -> tuple[str, ...]:
        to = shown.for_key(key, change.unit)
        moments = ((to(one.mean), to.factor * one.sd) for one in (change.prior, change.updated))
        numbers = (cells.number(value) for pair in moments for value in pair)
        return key_title(key), *numbers, to.name

    rows = [row(*item) for item in updating.inputs.items() if item[1].shift > _SHOWN_CHANGE]
    note = "The other inputs hardly change." * (len(rows) < len(updating.inputs))
    headers = ("Input", "Prior mean", "sd", "Updated mean", "sd", "Unit")
    return Grid(
        "Updated inputs", headers, rows, (1, 2, 3, 4), note if rows else "None changes much."
    )


def _scatters(updating: Updating) -> Grid:
    rows: list[tuple[str, ...]] = [
        (
            label(name),
            f"{one.locations:,}",
            f"{one.factor.p50:.2f}",
            f"{one.factor.p10:.2f} to {one.factor.p90:.2f}",
        )
        for name, one in updating.scatter.items()
    ]
    note = "Above 1, the spots differ more than the case assumed. The forecast allows for it."
    headers = ("Of", "Locations", "Factor", "80 % interval")
    return Grid("Scatter between spots", headers, rows, (1, 2, 3), note)


def _observations(updating: Updating, shown: ShownUnits) -> Grid:
    rows: list[tuple[str, ...]] = []
    for kind, count in Counter(one["kind"] for one in updating.observations).items():
        alike = [one for one in updating.observations if one["kind"] == kind]
        spots = len({one["location"] or number for number, one in enumerate(alike)})
        ages = [one["age"] for one in alike if one["age"] is not None]
        if (unit := alike[0]["unit"]) is not None:
            to = shown.convert(MEASURED[kind], unit)
            values = [to(one["value"]) for one in alike if one["unit"] == unit]
            found = f"{_span(values)} {to.name}".strip()
            found += ", and other units" * (len(values) < count)
        else:
            found = f"yes in {sum(one['value'] for one in alike):,} of {count:,}"
        rows.append((label(kind), f"{count:,}", f"{spots:,}", _span(ages), found))
    headers = ("Kind", "Readings", "Locations", "Age (years)", "Found")
    return Grid("Observations", headers, rows, (1, 2, 3))


def _span(values: list[float]) -> str:
    ends = (min(values), max(values)) if values else (None,)
    return " to ".join(dict.fromkeys(map(cells.number, ends)))

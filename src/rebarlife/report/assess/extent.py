"""The damaged share of the surface, as a table and as columns of a sheet."""

from collections.abc import Iterator, Sequence

from rebarlife.forecast.results import Assessment, Extent, ShareAt
from rebarlife.forecast.words.labels import key_label
from rebarlife.forecast.words.wording import label, percent, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.values.units import AREA
from rebarlife.report.common import cells
from rebarlife.report.common.today import today_in_words
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet

_CURVES = ("mean", "p10", "p50", "p90")


def extent_grids(result: Assessment, *, method: bool = True) -> Iterator[Grid]:
    """Nothing for a case without `[extent]`. A report leaves the `method` to its appendix."""
    if not (extent := result.extent):
        return
    to = ShownUnits.of(result.case).convert(AREA, "m2")

    def row(when: str, one: ShareAt) -> tuple[str, ...]:
        shares = [_points(share) for share in (one.mean, one.p10, one.p90)]
        found = [f"{shares[0]} %", f"{shares[1]} to {shares[2]} %"]
        if extent.area:
            mean, low, high = (_area(to(extent.area), x) for x in (one.mean, one.p10, one.p90))
            found += [mean, f"{low} to {high}"]
        return when, cells.number(one.age), *found, _chance(one.pf, extent)

    areas = [f"Area ({to.name})", "80 % band"] * bool(extent.area)
    headers = ("When", "Age", "Share", "80 % band", *areas, f"Over {percent(extent.limit)}")
    rows = [row(*each) for each in _outlook(extent)]
    heading = f"Extent of {label(extent.limit_state)}"
    note = extent_note(result, extent, method=method)
    yield Grid(heading, headers, rows, tuple(range(1, len(headers))), note)


def extent_note(result: Assessment, extent: Extent, *, method: bool = True) -> str:
    today = "No inspection has an age, so the years count from construction."
    if extent.today is not None:
        today = today_in_words(result, extent.today)
    note = (
        f"{today} The share is the mean, with no repairs. The last column is the chance that it "
        f"is over the {percent(extent.limit)} that calls for repair."
    )
    return " ".join([note, *(extent_method(result) if method else ())])


def extent_method(result: Assessment) -> Iterator[str]:
    if (extent := result.extent) and extent.elements > 1:
        yield (
            f"The band of the extent rests on {correlation_used(result)}, and on "
            f"{extent.elements:,} elements of {extent.spots:,} spots."
        )


def correlation_used(result: Assessment) -> str:
    key = "inspection.correlation"
    assumed = " (assumed)" * (not result.case.is_given(key))
    return f"a {key_label(key)} of {result.case.quantities[key].internal_mean:g}{assumed}"


def extent_answer(result: Assessment) -> Iterator[str]:
    """Today and at the design life, in sentences."""
    if not (extent := result.extent):
        return
    to = ShownUnits.of(result.case).convert(AREA, "m2")

    def share(one: ShareAt) -> str:
        text = f"{_points(one.mean)} % of the surface"
        band = f"{_points(one.p10)} to {_points(one.p90)} %"
        if extent.area:
            mean, low, high = (_area(to(extent.area), x) for x in (one.mean, one.p10, one.p90))
            unit = to.name.replace("2", "²")
            text, band = f"{text}, or {mean} {unit}", f"{low} to {high} {unit}"
        return text + f" (80 % band: {band})" * (extent.elements > 1)

    damage, last = label(extent.limit_state), extent.at_design_life
    if extent.today is not None:
        yield f"Today, {damage} has reached {share(extent.outlook[0])}."
    if extent.today is None or extent.today < last.age:
        subject = damage if extent.today is None else "it"
        yield f"By {years(last.age)} and without repairs, {subject} reaches {share(last)}."


def extent_columns(result: Assessment) -> dict[str, Sequence[object]]:
    if not (extent := result.extent):
        return {}
    return {f"extent_{name}": getattr(extent, name) for name in _CURVES} | {
        "extent_pf": extent.pf_curve
    }


def extent_sheets(result: Assessment) -> Iterator[Sheet]:
    if not (extent := result.extent):
        return
    areas = [f"area_{name} (m2)" for name in _CURVES if extent.area]
    headers = ("when", "age (years)", "limit_state", *_CURVES, "limit", "pf", *areas)
    rows = []
    for when, one in _outlook(extent):
        shares = [getattr(one, name) for name in _CURVES]
        sizes = [share * extent.area for share in shares] if extent.area else []
        rows.append((when, one.age, extent.limit_state, *shares, extent.limit, one.pf, *sizes))
    yield Sheet("Extent", headers, rows)


def _outlook(extent: Extent) -> Iterator[tuple[str, ShareAt]]:
    first, *later = extent.outlook
    yield "When built" if extent.today is None else "Today", first
    for one in later:
        yield f"{one.age - first.age:.0f} years on", one
    if extent.at_design_life.age > later[-1].age:
        yield "Design life", extent.at_design_life


def _points(share: float) -> str:
    return f"{100 * share:.1f}"


def _area(whole: float, share: float) -> str:
    """To a thousandth of the whole, as the shares are."""
    return f"{whole * share:,.{0 if whole >= 300 else 1 if whole >= 30 else 2}f}"


def _chance(pf: float, extent: Extent) -> str:
    return cells.rough_chance(pf) if extent.elements > 1 else f"{100 * pf:.0f} %"

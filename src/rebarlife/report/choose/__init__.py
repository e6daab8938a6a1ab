"""A choice between options in the terminal and as sheets."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from rebarlife.analyses.choose.results import Choice, Weighed, cost_entries
from rebarlife.forecast.costs.tally import is_open
from rebarlife.forecast.results import LimitStateResult
from rebarlife.forecast.words.wording import label, percent, reported, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.case.treatments import Treated
from rebarlife.report.common import cells
from rebarlife.report.common.sheet_parts import IN_SHEETS, STATE_HEADERS, notes_sheet, state_cells
from rebarlife.report.common.tables import footnote, has_only_ages
from rebarlife.report.common.triage import print_triaged
from rebarlife.report.media.console import print_grids, say
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.spreadsheets import Sheet, by_columns


def print_text(console: Console, result: Choice) -> None:
    say(console, result.verdict, "bold")
    print_grids(console, [summary(result), parts(result), targets(result)])
    print_triaged(console, result.warnings)


def summary(result: Choice) -> Grid:
    is_random = result.options[0].assessment.method != "deterministic"
    rows: list[tuple[str, ...]] = [
        (
            entry.name,
            result.money(entry.cost),
            cells.rough_chance(entry.chance_cheapest) if is_random else "-",
            "+" * (entry.break_even > 0) + result.money(entry.break_even),
            cells.service_life(entry.judged[entry.governing], entry.assessment.case.horizon),
            "yes" if entry.meets_targets else "NO" if entry.missed else "not shown",
        )
        for entry in result.ranked
    ]
    cost = f"Cost ({result.prices.unit})"
    headers = ("Option", cost, "Chance cheapest", "Break-even", "Service life", "Targets met")
    note = "Break-even is the change in first cost that ties an option with the cheapest other one."
    if is_random:
        error = max(entry.chance_error for entry in result.options)
        note += " The chance is that of being cheapest for this element as a whole"
        note += f" (standard error up to {percent(error, 1)})." if error > 1e-9 else "."
    return Grid("", headers, rows, (1, 2, 3, 4), note)


def parts(result: Choice) -> Grid:
    rows: list[tuple[str, ...]] = [
        (
            entry.name,
            *map(result.money, (cost.first, cost.treatments, cost.repairs, cost.total)),
            cells.cost_error(cost.error, entry.assessment),
        )
        for entry in result.ranked
        for cost in [entry.present]
    ]
    headers = ("Option", "First", "Treatments", "Repairs", "Total", "Std. error")
    title = f"Present cost by part ({result.prices.unit})"
    return Grid(title, headers, rows, (1, 2, 3, 4, 5), cells.cost_basis(result.prices))


def targets(result: Choice, shown: ShownUnits | None = None, *, method: bool = True) -> Grid:
    rows: list[tuple[str, ...]] = [
        (
            entry.name,
            cells.title(name),
            *cells.pf_cells(state)[:2],
            percent(state.target_pf),
            cells.service_life(state, entry.assessment.case.horizon),
            _met(state),
        )
        for entry in result.ranked
        for name, state in reported(entry.assessment.case, entry.assessment.limit_states).items()
    ]
    headers = ("Option", "Limit state", "pf", "Std. error", "Target", "Service life", "Met")
    note = footnote(result.options[0].assessment, shown, method=method)
    if all(has_only_ages(entry.assessment) for entry in result.options):
        rows = [(*row[:2], *row[-2:]) for row in rows]
        return Grid("Targets", (*headers[:2], "Reached at", "Met"), rows, (2,), note, 2)
    return Grid("Targets", headers, rows, (2, 3, 4, 5), note, 2)


def _met(state: LimitStateResult) -> str:
    return "not shown" if state.governs and is_open(state) else cells.met(state)


def described(entry: Weighed, one: Treated) -> str:
    """A treatment of this option, as an order."""
    case = entry.assessment.case
    length = ShownUnits.of(case).length

    def value(part: str) -> float:
        return case.quantities[f"{one.name}.{part}"].internal_mean

    if one.kind == "overlay":
        laid = f"a new layer of {length.text(value('thickness'))}"
        cut = value("remove")
        return f"Take off {length.text(cut)} and lay {laid}" if cut else f"Lay {laid}"
    what = "Seal the surface" if one.kind == "sealer" else "Protect the bars cathodically"
    return f"{what} for {years(value('life'))}"


def repair_need(result: Choice, entry: Weighed) -> str:
    """The share of the surface that will have failed when the costs end."""
    ages, end = entry.assessment.years, result.prices.end
    age, share = next(
        pair for pair in zip(ages, entry.damaged_share, strict=True) if pair[0] >= end
    )
    state = label(result.prices.limit_state)
    if not share:
        return f"No repair is expected: {state} is not forecast by an age of {years(age)}."
    return (
        f"Repair spots as they reach {state}: on average {percent(share, 2)} of the surface by an "
        f"age of {years(age)}, at a present cost of {result.money(entry.present.repairs)} "
        f"{result.prices.unit}."
    )


def _option_rows(result: Choice) -> Iterator[tuple[object, ...]]:
    for entry in result.options:
        chances = entry.chance_cheapest, entry.chance_error
        life = entry.judged[entry.governing].service_life
        costs = entry.present.to_dict().values()
        yield entry.name, *costs, *chances, entry.break_even, life, entry.meets_targets


def sheets(result: Choice) -> list[Sheet]:
    options, unit = result.options, result.prices.unit
    headers = (
        "option",
        *(f"{name} ({unit})" for name in options[0].present.to_dict()),
        "chance_cheapest",
        "chance_error",
        f"break_even ({unit})",
        "service_life (years)",
        "meets_targets",
    )
    states = [
        (entry.name, *state_cells(*item))
        for entry in options
        for item in entry.assessment.limit_states.items()
    ]
    paid: dict[str, Sequence[object]] = {"age (years)": options[0].present.ages}
    paid |= {f"{entry.name} ({unit})": entry.present.cumulative for entry in options}
    shares: dict[str, Sequence[object]] = {"age (years)": options[0].assessment.years}
    shares |= {f"{entry.name} (share)": entry.damaged_share for entry in options}
    prices = [
        (entry.name, key, cells.describe(value), value["source"])
        for entry in options
        for key, value in cost_entries(entry.assessment.case).items()
    ]
    notes = [result.verdict, summary(result).note, parts(result).note]
    return [
        Sheet("Options", headers, list(_option_rows(result))),
        Sheet("Limit states", ("option", *STATE_HEADERS), states),
        by_columns("Cumulative cost", paid),
        by_columns("Damaged share", shares),
        Sheet("Prices", ("option", "input", "value", "source"), prices),
        notes_sheet(result.case.name, [*notes, targets(result, IN_SHEETS).note], result.warnings),
    ]

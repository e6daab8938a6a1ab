"""The report of a choice: the decision on page one, and then what lies behind it."""

from collections.abc import Iterator
from itertools import chain

from rebarlife.analyses.choose.results import Choice, Weighed, cost_entries
from rebarlife.forecast.words.labels import key_label
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case.overrides import meant_key
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.case.writing import as_typed
from rebarlife.report.choose import (
    described,
    figures,
    parts,
    repair_need,
    summary,
    targets,
)
from rebarlife.report.common import basis, cells, references
from rebarlife.report.common.client import for_client
from rebarlife.report.common.sections import audit, method, rerun
from rebarlife.report.common.tables import inputs_table
from rebarlife.report.media.document import Action, Document, PageOne, Section
from rebarlife.report.media.grid import Grid


def document(result: Choice) -> Document:
    results = [entry.assessment for entry in result.options]
    settings = vars(results[0].settings).items()
    flags = [w for k, v in settings if v is not None and k != "method" for w in (f"--{k}", str(v))]
    inputs, models = audit(results[:1])
    every_model = references.models(results)
    cited = references.works_cited(every_model, *map(inputs_table, results))
    lives = targets(result, method=False)
    return for_client(
        "Choice between options",
        result.case.name,
        result.verdict,
        result.warnings,
        PageOne(
            actions=list(_actions(result)),
            figure=figures.by_part(result),
            rests_on=list(_rests_on(result)),
            unchecked=list(_unchecked(result)),
        ),
        [
            Section("Costs", grids=[summary(result), parts(result)]),
            Section("Over the years", panels=figures.against_age(result)),
            Section("Service lives", [lives.note], [lives._replace(title="", note="")]),
        ],
        [
            method(results[0], "All options share their random numbers."),
            Section("What each option changes", grids=[_changes(result)]),
            Section("Prices", grids=[_prices(result)]),
            inputs,
            Section(models.title, grids=[every_model], items=cited),
            rerun(result.case, ["choose"], *flags),
        ],
        targets_met=result.cheapest.meets_targets,
    )


def _actions(result: Choice) -> Iterator[Action]:
    entry, prices = result.cheapest_meeting_targets or result.cheapest, result.prices
    if not entry.meets_targets:
        yield Action("First", "Accept that the targets are not met, or add a stronger option.")
    why = "cheapest that meets the targets" if entry.meets_targets else "cheapest"
    changes = ", ".join(
        f"{key_label(key)} = {as_typed(v)}" for key, v in entry.option.changes.items()
    )
    text = f'Take "{entry.name}", the {why}' + (f": {changes}." if changes else ".")
    if entry.assessment.method != "deterministic":
        chance = cells.rough_chance(entry.chance_cheapest)
        if entry.chance_error >= 0.005:
            chance += f", give or take {200 * entry.chance_error:.0f} points"
        text += f" The chance that it proves the cheapest of all is {chance}."
    yield Action("Now", text)
    case = entry.assessment.case
    for one in case.treatments:
        if prices.counts(one.age):
            price = f"{case.quantities[f'{one.name}.price'].internal_mean:,.10g} {prices.unit}"
            yield Action(f"At {years(one.age)}", f"{described(entry, one)} ({price}).")
    yield Action(f"Until {years(prices.end)}", repair_need(result, entry))


def _rests_on(result: Choice) -> Iterator[str]:
    yield cells.cost_basis(result.prices)
    as_it_is = result.options[0].assessment
    varied = {meant_key(key) for entry in result.options for key in entry.option.changes}
    yield from basis.rests_on(as_it_is.case, as_it_is.inputs, varied=varied)


def _unchecked(result: Choice) -> Iterator[str]:
    yield "The prices, which are taken as certain. Closures and value left at the end do not count."
    lines = (
        basis.unchecked(each.case, each.inputs, each.limit_states, result.warnings)
        for each in (entry.assessment for entry in result.options)
    )
    yield from dict.fromkeys(chain.from_iterable(lines))


def _changes(result: Choice) -> Grid:
    """Presets that follow from a change among them."""
    base = set(_inputs(result.options[0]))
    rows: list[tuple[str, ...]] = []
    for entry in result.options[1:]:
        if extra := entry.option.cost:
            rows.append((entry.name, "cost", f"{extra:g} {result.prices.unit}", "case"))
        rows += [(entry.name, *row) for row in _inputs(entry) if row not in base]
    return Grid("", ("Option", "Input", "Value", "Source"), rows, labels=2)


def _inputs(entry: Weighed) -> list[tuple[str, ...]]:
    return [*inputs_table(entry.assessment).rows, *_price_rows(entry)]


def _price_rows(entry: Weighed) -> list[tuple[str, ...]]:
    case = entry.assessment.case
    return [
        (key, cells.describe(ShownUnits.of(case).entry(key, value)), value["source"])
        for key, value in cost_entries(case).items()
    ]


def _prices(result: Choice) -> Grid:
    return Grid("", ("Input", "Value", "Source"), _price_rows(result.options[0]))

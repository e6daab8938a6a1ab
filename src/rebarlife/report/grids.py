"""The tables of assess, compare, sweep and design."""

from collections.abc import Iterator

from rebarlife.analyses.compare import Comparison
from rebarlife.analyses.design import Design
from rebarlife.analyses.monitor import Monitoring
from rebarlife.analyses.sweep import Sweep
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.wording import is_judged, judged, percent, years
from rebarlife.report import cells
from rebarlife.report.cells import number
from rebarlife.report.media.grid import Grid

_SHOWN_SHARE = 0.005


def _footnote(result: Assessment) -> str:
    return (
        f"pf is the failure probability at {years(result.design_life)}; the service life is the "
        f"age at which it reaches the target. {cells.how_computed(result)} {cells.limits(result)}"
    ).strip()


def limit_states(result: Assessment) -> Grid:
    rows: list[tuple[str, ...]] = [
        (
            cells.title(name),
            *cells.pf_cells(state),
            cells.service_life(state, result.case.horizon),
            percent(state.target_pf),
            cells.met(state) if is_judged(result.case, name) else "assumed",
        )
        for name, state in result.limit_states.items()
    ]
    headers = ("Limit state", "pf", "Std. error", "Beta", "Service life", "Target", "Met")
    return Grid("", headers, rows, (1, 2, 3, 4, 5), _footnote(result))


def inputs(result: Assessment | Monitoring, only: str = "") -> Grid:
    """Every input, or those whose source starts with `only`."""
    rows: list[tuple[str, ...]] = [
        (key, entry["value"], entry["source"]) for key, entry in result.models.items()
    ]
    rows += [(key, cells.describe(entry), entry["source"]) for key, entry in result.inputs.items()]
    rows += [
        ("correlation", f"{coefficient:g} between {first} and {second}", "case")
        for (first, second), coefficient in result.case.correlations.items()
    ]
    return Grid("", ("Input", "Value", "Source"), [row for row in rows if row[2].startswith(only)])


def design_points(result: Assessment) -> Iterator[Grid]:
    for name, state in result.limit_states.items():
        if state.design_point:
            rows: list[tuple[str, ...]] = [
                (
                    key,
                    percent(share, 2),
                    f"{state.design_point[key]:.4g} {result.inputs[key]['unit']}",
                )
                for key, share in state.importance.items()
                if share >= _SHOWN_SHARE
            ]
            sorm = ", ".join(
                f"{formula.title()} {'none' if pf is None else percent(pf)}"
                for formula, pf in (state.sorm or {}).items()
            )
            headers = ("Input", "Importance", "Design point")
            yield Grid(f"{cells.title(name)}: FORM", headers, rows, (1,), sorm and f"SORM: {sorm}.")


def closed_form(result: Assessment) -> Iterator[Grid]:
    if form := result.closed_form:
        rows: list[tuple[str, ...]] = [(key, percent(part, 2)) for key, part in form.shares.items()]
        note = f"Its age has a mean of {years(form.age.mean)} and a CoV of {form.age.cov:.3g}."
        yield Grid("Shares of the variance", ("Input", "Share"), rows, (1,), note)


def sensitivities(result: Assessment) -> Iterator[Grid]:
    for name, state in result.limit_states.items():
        if state.sensitivity:
            rows: list[tuple[str, ...]] = [
                (
                    key,
                    f"{index.first_order:.3f}",
                    "{:.3f} to {:.3f}".format(*index.first_order_interval),
                    f"{index.total:.3f}",
                    "{:.3f} to {:.3f}".format(*index.total_interval),
                )
                for key, index in state.sensitivity.indices.items()
                if index.total >= _SHOWN_SHARE
            ]
            headers = ("Input", "First order", "95 % interval", "Total", "95 % interval")
            heading = f"{cells.title(name)}: Sobol indices"
            yield Grid(heading, headers, rows, (1, 2, 3, 4), state.sensitivity.advice)


def age_fits(result: Assessment) -> Iterator[Grid]:
    for name, state in result.limit_states.items():
        if fits := state.age_fits:
            rows: list[tuple[str, ...]] = [
                (
                    fit.distribution,
                    *map(number, (fit.mean, fit.sd, fit.chi_square, fit.kolmogorov_smirnov)),
                )
                for fit in fits.fits
            ]
            note = "Its age does not vary enough, or is too seldom finite, to fit."
            if rows:
                by_distance = min(fits.fits, key=lambda fit: fit.kolmogorov_smirnov)
                note = (
                    f"Best by chi-square: {rows[0][0]}; by Kolmogorov-Smirnov: "
                    f"{by_distance.distribution}. Fitted to {fits.samples:,} ages"
                )
                left_out = f"; {percent(1 - fits.share)} were 0 or never." * (fits.share < 1)
                note += left_out or "."
            headers = ("Distribution", "Mean (years)", "sd (years)", "Chi-square", "K-S distance")
            yield Grid(f"{cells.title(name)}: its age", headers, rows, (1, 2, 3, 4), note)


def comparison(result: Comparison) -> Iterator[Grid]:
    first = result.approaches[0].assessment
    later = list(first.limit_states)[1:]
    for scope, heading in (("at-crack", "At a crack"), ("whole-structure", "Whole structure")):
        entries = [entry for entry in result.approaches if entry.scope == scope]
        if not entries:
            continue
        rows: list[tuple[str, ...]] = [
            (
                entry.approach,
                *cells.pf_cells(entry.depassivation)[:2],
                cells.service_life(entry.depassivation, result.case.horizon),
                entry.caveat,
            )
            for entry in entries
        ]
        headers = ("Approach", "pf", "Std. error", "Service life", "Caveat")
        yield Grid(f"{heading}: depassivation", headers, rows, (1, 2, 3))
        if later:
            rows = [
                (e.approach, *(cells.pf_cells(e.assessment.limit_states[n])[0] for n in later))
                for e in entries
            ]
            titles = ("Approach", *map(cells.title, later))
            yield Grid(f"{heading}: pf of later damage", titles, rows, (1, 2, 3, 4))


def comparison_notes(result: Comparison) -> Iterator[str]:
    yield _footnote(result.approaches[0].assessment)
    for key in dict.fromkeys(entry.needs for entry in result.skipped):
        names = dict.fromkeys(entry.approach for entry in result.skipped if entry.needs == key)
        what = "the whole structure" if key == "cracks.cracked_fraction" else ", ".join(names)
        yield f"To compare {what} too, add {key}."


def design(result: Design) -> Grid:
    error = f" (standard error {result.value_error:.2g})" if result.value_error else ""
    heading = f"With {result.key} = {result.best:.4g} {result.unit}".rstrip() + error
    return limit_states(result.assessment)._replace(title=heading)


def sweep_verdict(result: Sweep) -> str:
    met = sum(cells.meets_targets(point.assessment) for point in result.points)
    return (
        f"{result.case.name}: {met:,} of {len(result.points):,} variants meet all their targets, "
        f"varying {', '.join(result.units)}."
    )


def sweep_headers(result: Sweep) -> tuple[str, ...]:
    def header(key: str, unit: str) -> str:
        bare = not any(isinstance(point.values[key], str) for point in result.points)
        return f"{key} ({unit})" if unit and bare else key

    return tuple(header(key, unit) for key, unit in result.units.items())


def sweep(result: Sweep) -> Iterator[Grid]:
    first = result.points[0].assessment
    names = list(judged(first.case, first.limit_states))
    keys = sweep_headers(result)
    headers = (*keys, "pf", "Std. error", "Service life", "Met", "Mean age", "CoV")
    states = [point.assessment.limit_states[name] for point in result.points for name in names]
    has_moments = any(state.time.mean is not None for state in states)
    if not has_moments:
        headers = headers[:-2]
    note = "pf is the failure probability at the design life. "
    note += "A mean or CoV is missing where it diverges. " * has_moments
    note += f"{cells.how_computed(first)} All rows share their random numbers."
    if "crack_width.measure" in first.models:
        note += f" Crack widths are {first.case.choices['crack_width.measure']} widths."
    numeric = tuple(column for column in range(len(headers)) if column != len(keys) + 3)
    for name in names:
        rows: list[tuple[str, ...]] = [
            (
                *map(str, point.values.values()),
                *cells.pf_cells(state)[:2],
                cells.service_life(state, point.assessment.case.horizon),
                cells.met(state),
                "-" if state.time.mean is None else years(state.time.mean),
                number(state.time.cov),
            )[: len(headers)]
            for point in result.points
            for state in [point.assessment.limit_states[name]]
        ]
        yield Grid(cells.title(name), headers, rows, numeric, note * (name == names[-1]), len(keys))

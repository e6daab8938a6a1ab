"""What drives a forecast and how its ages are spread, as tables."""

from collections.abc import Iterator

from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import in_plain_words, key_title
from rebarlife.forecast.words.wording import percent, years
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common import cells
from rebarlife.report.common.cells import number
from rebarlife.report.media.grid import Grid

_SHOWN_SHARE = 0.005


def design_points(result: Assessment) -> Iterator[Grid]:
    def shown(key: str, value: float) -> str:
        to = ShownUnits.of(result.case).for_key(key, result.inputs[key]["unit"])
        return to.unit.show(to(value))

    for name, state in result.limit_states.items():
        if state.design_point:
            rows: list[tuple[str, ...]] = [
                (key_title(key), percent(share, 2), shown(key, state.design_point[key]))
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
        rows: list[tuple[str, ...]] = [
            (key_title(key), percent(part, 2)) for key, part in form.shares.items()
        ]
        note = f"Its age has a mean of {years(form.age.mean)} and a CoV of {form.age.cov:.3g}."
        yield Grid("Shares of the variance", ("Input", "Share"), rows, (1,), note)


def sensitivities(result: Assessment) -> Iterator[Grid]:
    for name, state in result.limit_states.items():
        if state.sensitivity:
            rows: list[tuple[str, ...]] = [
                (
                    key_title(key),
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
            yield Grid(
                heading, headers, rows, (1, 2, 3, 4), in_plain_words(state.sensitivity.advice)
            )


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

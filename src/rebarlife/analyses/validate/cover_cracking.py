"""The age of cover cracking in three populations: the example `cover-cracking`."""

from collections.abc import Iterator, Sequence

import numpy as np

from rebarlife.analyses.calibrate.surface import POPULATIONS
from rebarlife.analyses.validate.cases import SAMPLES, bundled
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.chain import Chain
from rebarlife.chain.damage.cover import Cover
from rebarlife.chain.damage.cracking import filling_rust, pressing_rust
from rebarlife.forecast.closed_form import approximate_service_life, closed_form
from rebarlife.inputs.case import Case
from rebarlife.probability.sampling.points import CHUNK, SobolPoints

WORK = "Baji et al. (authors inferred, undated)"
_TABLE = Source(WORK, "Table 4")
_COEFFICIENT = "The table matches a coefficient of 0.95 in δc, where the paper's surface has 0.92."
_FROM_TABLE = (
    "The published value is Eq. 22 with the moments of Table 4, whose mean matches a coefficient "
    "of 0.95."
)
_OVERSTATED = (
    "Eq. 22 overstates the lognormal quantile by 13 %, so rebarlife reports the exact one. With "
    "the moments of Table 4 that is 1.27 years."
)
_Row = tuple[tuple[str, Difference | None], ...]
_SAMPLED: dict[str, _Row] = {
    "mean δc, µm": (
        ("22.822", None),
        ("50.946", Difference("51.7")),
        ("82.482", Difference("84.3")),
    ),
    "mean δ0, µm": (("39.490", None), ("24.359", None), ("16.755", None)),
    "mean age, years": (("3.523", None), ("4.263", None), ("5.611", Difference("5.67"))),
}
_CLOSED_FORM: dict[str, _Row] = {
    "mean δc, µm": (
        ("23.052", Difference("22.32", _COEFFICIENT)),
        ("51.890", Difference("50.23", _COEFFICIENT)),
        ("84.832", Difference("82.17", _COEFFICIENT)),
    ),
    "CoV of δc": (("0.422", None), ("0.420", None), ("0.380", None)),
    "mean age, years": (
        ("3.315", Difference("3.279", _COEFFICIENT)),
        ("4.153", Difference("4.070", _COEFFICIENT)),
        ("5.596", Difference("5.454", _COEFFICIENT)),
    ),
}


def checks() -> Iterator[Check]:
    cases = populations()
    sampled = [_sampled(case) for case in cases]
    yield from _rows("Sampled", _SAMPLED, [values[:3] for values in sampled])
    yield _TABLE.number(
        "Sampled CoV of the age, case 2", "0.840", sampled[1][3], Difference("0.825")
    )

    forms = [closed_form(case) for case in cases]
    moments = [(1000 * f.pressing_rust.mean, f.pressing_rust.cov, f.age.mean) for f in forms]
    yield from _rows("Closed-form", _CLOSED_FORM, moments)

    # Both expected values are by hand, from the separately computed mean 4.070 and CoV 0.829.
    source, form = Source(WORK, "Eq. 22"), forms[1]
    for name, life, known in (
        ("by Eq. 22", approximate_service_life(form, 0.1), Difference("1.407", _FROM_TABLE)),
        ("in closed form", form.quantile(0.1), Difference("1.240", _OVERSTATED)),
    ):
        yield source.number(f"10 % life {name}, years, case 2", "1.44", life, known)


def populations() -> list[Case]:
    keys = ("element.cover", "element.bar_diameter", "concrete.strength")
    return [
        bundled(
            "cover-cracking",
            {
                f"{key}.{name}": value
                for key, moments in zip(keys, population, strict=True)
                for name, value in zip(("mean", "cov"), moments, strict=True)
            },
        )
        for population in POPULATIONS
    ]


def _sampled(case: Case) -> tuple[float, ...]:
    """The means of δc, δ0 (µm) and the age, then the age's CoV."""
    chain = Chain(case)
    points, means = SobolPoints(len(chain.random_keys), seed=0), []
    for _ in range(SAMPLES // CHUNK):
        (life,) = chain.lives(points.next_chunk())
        cover, age = Cover(life.draws), life.age("cover_cracking")
        rusts = (1000 * rust(life.draws, cover) for rust in (pressing_rust, filling_rust))
        means.append([values.mean() for values in (*rusts, age, age**2)])
    pressing, filling, mean, square = np.mean(means, axis=0)
    return pressing, filling, mean, np.sqrt(square / mean**2 - 1)


def _rows(
    method: str, rows: dict[str, _Row], by_case: Sequence[Sequence[float]]
) -> Iterator[Check]:
    for index, (name, row) in enumerate(rows.items()):
        for number, ((published, known), ours) in enumerate(zip(row, by_case, strict=True), 1):
            yield _TABLE.number(f"{method} {name}, case {number}", published, ours[index], known)

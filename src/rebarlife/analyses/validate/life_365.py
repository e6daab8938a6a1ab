"""The ages of depassivation that Life-365 stored for four bare slabs with black steel."""

from collections.abc import Iterator

from rebarlife.analyses.validate.cases import median_life
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.inputs.case import parse_case

_NEW_YORK = """
design_life = "75 year"
chloride.model = "transient"
element.shape = "slab"

[exposure.monthly_temperatures]
values = [-0.4, 0.7, 5.3, 10.8, 16.6, 21.7, 24.7, 24.1, 20.1, 14.1, 8.6, 2.6]
unit = "degC"
"""
_KEYS = {
    "element.size": "mm",
    "element.cover": "mm",
    "chloride.surface": "% concrete",
    "chloride.build_up": "year",
    "chloride.diffusion": "1e-12 m2/s",
    "chloride.ageing": "",
}
_CALENDAR = Difference(
    "73.512",
    "Life-365 has months of 30 days, and a reference age of one month in place of 28 days. We "
    "are held to finite differences with our calendar.",
)
# The values of `_KEYS`, and the years that Life-365 gave.
_RUNS = (
    ("Garage, cover 63.5 mm", (211.582, 63.5, 0.8, 7.4, 8.8716, 0.2), "10.167", None),
    ("Lower content, cover 50.8 mm", (203.2, 50.8, 0.60484, 7, 8.8716, 0.2), "8.083", None),
    ("Splash, m 0.32", (200, 60, 1, 10, 6.3680, 0.32), "19.583", None),
    ("Splash, fly ash and silica fume", (200, 60, 1, 10, 1.7949, 0.328), "72.5", _CALENDAR),
)


def checks() -> Iterator[Check]:
    source = Source("Life-365", "runs stored with its web front end")
    for name, values, published, known in _RUNS:
        given = {key: f"{value} {_KEYS[key]}" for key, value in zip(_KEYS, values, strict=True)}
        age = median_life(parse_case(_NEW_YORK, "life-365.toml", given)).age("depassivation")
        yield source.number(f"{name}, years", published, age, known)

"""Single figures of ingress: a fitted profile, a carbonation depth and the marine preset."""

from collections.abc import Iterator
from importlib.resources import files

from rebarlife.analyses.fit import fit
from rebarlife.analyses.validate.cases import bundled, median_life
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.inputs.tables import Upload

_PROFILE = "astm-c1556.csv"
_SHELTERED = {
    "carbonation.inverse_resistance": "4469.4 (mm2/year)/(kg/m3)",
    "carbonation.humidity": "65 %",
    "carbonation.curing": "7 day",
}
_OTHER_MODEL = Difference(
    "2.81",
    "The preset (XS3, CEM I) follows the JCSS Probabilistic Model Code, not DuraCrete. The figure "
    "only supports reading that code's formula as % of binder, where it prints % of concrete.",
)


def carbonation() -> Iterator[Check]:
    yield Source("the model of fib Bulletin 34", "example").number(
        "Depth at 50 years, mm",
        "22.00",
        median_life(bundled("cover-cracking", _SHELTERED)).carbonation_depth(50),
        exact=True,
        note="Sheltered, at RH 65 %, after 7 days of curing, with R = 4469.4 (mm²/year)/(kg/m³) "
        "and the other inputs at their means. Where this example was published is unconfirmed.",
    )


def profile() -> Iterator[Check]:
    content = files("rebarlife.inputs").joinpath("data").joinpath(_PROFILE).read_bytes()
    (core,) = fit(Upload(_PROFILE, content), age="365 day", initial=0.085).profiles
    source, diffusion = Source("ASTM C1556", "example"), core.apparent_diffusion
    yield source.number("Surface content, % concrete", "0.6048", core.surface, exact=True)
    yield source.number(
        "Apparent diffusion, 1e-13 m²/s", "4.859", diffusion and 1e13 * diffusion, exact=True
    )


def marine_preset() -> Iterator[Check]:
    portland = {"defaults": "published", "concrete.binder": "CEM I"}
    surface = bundled("five-facts", portland).quantities["chloride.surface"]
    yield Source("DuraCrete", "quoted").number(
        "At w/c 0.45, % binder",
        "3.5",
        surface.mean if surface.to_dict()["unit"] == "% binder" else None,
        _OTHER_MODEL,
    )
    records, why = Source("642 public records", "quoted"), "The records are not bundled."
    yield records.not_reproduced("Mean, % concrete", "0.66", why)
    yield records.not_reproduced("Highest, % concrete", "below 2", why)

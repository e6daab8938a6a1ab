"""The scatter of the age of depassivation: the example `fick-initiation`."""

from collections.abc import Iterator

from rebarlife.analyses.assess import assess
from rebarlife.analyses.validate.cases import SAMPLES, bundled
from rebarlife.analyses.validate.checks import Check, Difference, Source

_WORK = "Hosseini, Shabakhty and Mahini 2014"
_HIGHEST = {
    "element.cover.cov": 0.2,
    "chloride.diffusion.cov": 0.5,
    "chloride.surface.cov": 0.15,
    "chloride.critical.cov": 0.15,
}
_FIGURES = (
    ("cover CoV 0.10", "Fig. 4", {"element.cover.cov": 0.1}, "0.40", Difference("0.427")),
    ("cover CoV 0.20", "Fig. 4", {"element.cover.cov": 0.2}, "0.55", None),
    ("diffusion CoV 0.20", "Fig. 6", {"chloride.diffusion.cov": 0.2}, "0.40", Difference("0.380")),
    ("diffusion CoV 0.50", "Fig. 6", {"chloride.diffusion.cov": 0.5}, "0.63", Difference("0.612")),
    ("highest CoVs", "Table 3", _HIGHEST, "0.70", None),
)
_INFERRED = "The paper states no ageing exponent. We take 0, since only that gives its figures."


def checks() -> Iterator[Check]:
    case = bundled("fick-initiation")
    ranked = assess(case, fit_ages=True).limit_states["depassivation"].age_fits
    best = ranked.fits[0].distribution if ranked and ranked.fits else "none"
    yield Source(_WORK, "text").statement(
        "Best distribution", "lognormal", best, best == "lognormal"
    )
    for name, place, overrides, published, known in _FIGURES:
        result = assess(case.with_overrides(overrides), method="sobol", samples=SAMPLES)
        cov = result.limit_states["depassivation"].time.cov
        yield Source(_WORK, place).number(f"CoV at {name}", published, cov, known, note=_INFERRED)

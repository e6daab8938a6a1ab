"""The set that rests on measurements, for any mix. docs/reference/presets.md has the evidence."""

import math
from collections.abc import Callable, Iterator, Mapping

from rebarlife.inputs.case.presets import published
from rebarlife.inputs.case.presets.facts import (
    BINDER,
    CLASS,
    JCSS,
    ZONE,
    Facts,
    NoPreset,
    Preset,
    PresetSet,
    always,
    beyond,
    rounded,
)
from rebarlife.inputs.schema.binders import WITH_LIMESTONE
from rebarlife.inputs.schema.exposure import ZONES_OF
from rebarlife.inputs.schema.keys import beta, lognormal
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.inputs.values.units import CHLORIDE, DIFFUSIVITY, Unit
from rebarlife.models.ingress import mix as regressions
from rebarlife.models.ingress.mix import MOST_SILICA_FUME, MigrationFit, Mix, SurfaceFit

_FIB_76 = "after fib Bulletin 76"
_FROM_JCSS = f"from the {JCSS}"
_ROADS = ("XD1", "XD2", "XD3")
_BY_PENETRATION = ("XC1", "XC2", "XC3")
_HUMIDITIES = {"XC1": 0.55, "XC2": 0.90, "XC3": 0.70, "XC4": 0.80}
_ABOVE_SPLASH = 1500.0
_LEAST_FLY_ASH = 0.20
"""Of the cement, for the published ageing exponent."""
_Rule = Callable[[Facts], Preset]


def _by_median(median: float, log_sd: float, unit: str = "") -> dict[str, object]:
    mean, cov = median * math.exp(log_sd**2 / 2), math.sqrt(math.expm1(log_sd**2))
    return lognormal(rounded(mean), rounded(cov), unit)


def _own_constants(facts: Facts, table: str, unit: Unit) -> dict[str, float]:
    """Those that the case gives in a table of its own fit; any with a dimension, in `unit`."""
    own = {}
    for key, value in facts.given.items():
        if key.startswith(f"{table}.") and isinstance(value, Quantity):
            if value.unit.basis not in (None, unit.basis):
                raise NoPreset(f"{key} is in {value.unit.name}", f"Give it in {unit.name}.")
            is_plain = value.unit.name in ("", "%", "percent")
            number = value.internal_mean if is_plain else unit.from_internal(value.internal_mean)
            own[key.partition(".")[2]], facts.used[key] = number, ""
    return own


def _limestone(facts: Facts) -> str:
    if (name := facts.given.get(BINDER)) in WITH_LIMESTONE:
        return f"{name} is taken as CEM I, though limestone may make the concrete more open."
    return ""


def _diffusion(facts: Facts) -> Preset:
    mix, ratio = facts.mix(), facts.water_binder_ratio()
    own = _own_constants(facts, "migration_fit", DIFFUSIVITY.unit("m2/s"))
    fit = MigrationFit(**own)
    origin = "by the case's own migration_fit" if own else "to 493 tests from Yang, Zhu and Wei"
    if mix.silica_fume and "silica_fume" not in own:
        origin += ", with the silica fume term borrowed from Life-365"
    median = 1e12 * float(regressions.migration(ratio, mix, fit))
    return facts.preset(
        _by_median(median, fit.log_sd, "1e-12 m2/s"),
        origin,
        published.migration_caution(facts),
        _limestone(facts),
        *_migration_cautions(ratio, mix, fit),
        standing="fitted",
    )


def _migration_cautions(ratio: float, mix: Mix, fit: MigrationFit) -> Iterator[str]:
    yield beyond("a water-binder ratio", ratio, fit.lowest_ratio, fit.highest_ratio)
    yield beyond("a fly ash share", mix.fly_ash, 0, fit.most_fly_ash)
    yield beyond("a slag share", mix.slag, 0, fit.most_slag)
    if rounded(mix.silica_fume) > MOST_SILICA_FUME:
        yield (
            f"silica fume over {100 * MOST_SILICA_FUME:g} % is outside the range of its term, "
            "and earns no more credit."
        )


def _ageing(facts: Facts) -> Preset:
    caution = published.model_caution(facts)
    if facts.given.get(CLASS) in ("XS1", "XD1"):
        facts.choice(CLASS)
        return facts.preset(beta(0.65, 0.12, [0, 1]), _FIB_76, caution, standing="unconfirmed")
    mix = facts.mix()
    mean, sd = map(rounded, regressions.ageing_moments(mix))
    raw, origin = beta(mean, sd, [0, 1]), f"between the rows of the {JCSS}"
    of_cement = mix.fly_ash / (1 - mix.fly_ash - mix.silica_fume)
    little = (
        f"the published exponent for fly ash needs {100 * _LEAST_FLY_ASH:g} % of the cement. This "
        f"mix has {100 * of_cement:.2g} %, so its exponent is interpolated, with no data behind it."
    ) * bool(0 < rounded(of_cement) < _LEAST_FLY_ASH)
    if mix.silica_fume:
        origin = f"for silica fume, {_FIB_76}; else {origin}"
    standing = "unconfirmed" if mix.silica_fume else "borrowed"
    return facts.preset(raw, origin, caution, little, standing=standing)


def _zone(facts: Facts) -> Preset:
    zones = ZONES_OF.get(facts.choice(CLASS))
    if not zones:
        raise NoPreset
    origin = "as the worse zone" if zones[1:] else "as the only zone"
    return facts.preset(zones[0], origin, standing="assumed", tabulated=False)


def _surface(facts: Facts) -> Preset:
    exposure = published.chloride_class(facts)
    if exposure in ZONES_OF:
        return _by_zone(facts, facts.choice(ZONE, otherwise=ZONES_OF[exposure][0]))
    if exposure in _ROADS:
        place = (facts.number(f"exposure.{name}", otherwise=0) for name in ("distance", "height"))
        content = published.roadside_content(facts, *place)
    else:
        factor = float(regressions.marine_factor(facts.mix()))
        content = published.marine_content(exposure, factor, facts.water_binder_ratio())
    published.require_chloride(facts, content[0])
    return facts.preset(lognormal(*content), _FROM_JCSS, standing="borrowed")


def _by_zone(facts: Facts, zone: str) -> Preset:
    ratio = facts.water_binder_ratio()
    own = _own_constants(facts, "surface_fit", CHLORIDE.unit("% binder"))
    fit = SurfaceFit(**own)
    origin = "to 198 records of 5 years or more, apparently from Cai et al. 2020"
    if own:
        origin = "by the case's own surface_fit" + f", with the {zone} content {origin}" * (
            zone not in own
        )
    return facts.preset(
        _by_median(float(regressions.marine_surface(ratio, zone, fit)), fit.log_sd, "% binder"),
        origin,
        "sites differ twofold, so cores from a structure nearby beat this preset."
        * (zone not in own),
        beyond("a water-binder ratio", ratio, fit.lowest_ratio, fit.highest_ratio),
        standing="fitted",
    )


def _convection_depth(facts: Facts) -> Preset:
    exposure, caution = published.chloride_class(facts), ""
    if exposure == "XS3" and "chloride.surface" in facts.given:
        caution = (
            "0 takes the case's chloride.surface to be the content at the face. If it is that "
            "below a convection zone, give the depth of that zone."
        )
    splashed = exposure == "XD3" and facts.number("exposure.height", otherwise=0) < _ABOVE_SPLASH
    raw = published.CONVECTION_ZONE if splashed else "0 mm"
    return facts.preset(raw, f"{_FROM_JCSS}, Note 4", caution, standing="borrowed")


def _critical(facts: Facts) -> Preset:
    if facts.given.get(CLASS) != "XS2":
        return facts.preset(published.CRITICAL, _FROM_JCSS, standing="borrowed")
    facts.choice(CLASS)
    raw = {"distribution": "lognormal", "mean": 1.53, "sd": 0.53, "unit": "% binder"}
    return facts.preset(raw, f"{_FROM_JCSS}, after Izquierdo et al. 2004", standing="borrowed")


def _inverse_resistance(facts: Facts) -> Preset:
    mix, ratio = facts.mix(), facts.water_binder_ratio()
    mean = rounded(regressions.inverse_resistance(ratio, mix))
    return facts.preset(
        published.inverse_resistance(mean) | {"distribution": "lognormal"},
        f"{_FROM_JCSS}, as a fit to its 10 values for CEM I and CEM III/B",
        _limestone(facts),
        beyond("an equivalent water-cement ratio", ratio / mix.equivalent_cement, 0.4, 0.6),
        beyond("a fly ash share", mix.fly_ash, 0, 0.35),
        beyond("a slag share", mix.slag, 0, 0.8),
        standing="borrowed",
    )


def _corrosion_rate(facts: Facts) -> Preset:
    return facts.preset(published.corrosion_rate(facts), _FROM_JCSS, standing="borrowed")


def _by_class(values: Mapping[str, object]) -> _Rule:
    def rule(facts: Facts) -> Preset:
        if facts.given.get(CLASS) not in values:
            raise NoPreset
        return facts.preset(values[facts.choice(CLASS)], "", standing="assumed")

    return rule


def _by_penetration(raw: object, unless: str = "", caution: str = "") -> _Rule:
    """Chloride makes pits, so a case that also has chloride is judged as any other."""

    def rule(facts: Facts) -> Preset:
        is_mild = facts.choice(CLASS) in _BY_PENETRATION and "chloride" not in facts.tables
        if not is_mild or unless in facts.given:
            raise NoPreset
        origin = "from EN 1992-1-1:2023 and fib Model Code 2020, as the JCSS gives them"
        return facts.preset(raw, origin, caution, standing="borrowed", tabulated=False)

    return rule


PRESETS: PresetSet = {
    "exposure.zone": _zone,
    "exposure.distance": _by_class(dict.fromkeys(_ROADS, "0 m")),
    "exposure.height": _by_class(dict.fromkeys(_ROADS, "0 m")),
    "chloride.diffusion": _diffusion,
    "chloride.ageing": _ageing,
    "chloride.surface": _surface,
    "chloride.critical": _critical,
    "chloride.convection_depth": _convection_depth,
    "carbonation.inverse_resistance": _inverse_resistance,
    "carbonation.humidity": _by_class(_HUMIDITIES),
    "carbonation.curing": _by_class(dict.fromkeys(_HUMIDITIES, "3 day")),
    "corrosion.rate": _corrosion_rate,
    "concrete.binder_content": _by_class(dict.fromkeys(_ROADS, "350 kg/m3")),
    "concrete.density": _by_class(dict.fromkeys(_ROADS, "2350 kg/m3")),
}
"""For keys that a forecast cannot do without, so they also fill the gaps of the published set."""

CHANGES: PresetSet = {
    "carbonation.driving_rain": _by_class({"XC4": 0.25}),
    "carbonation.wetness": _by_class({"XC4": 0.05}),
    "corrosion.pitting_factor": always(
        lognormal(2.8, 0.5), "fitted", "to 382 corroded bars from Matthews et al."
    ),
    "concrete.water_cement_cap": always(0.60, "fitted", "to 32 cracking tests, none of them blind"),
    "crack_width.measure": always("single", "assumed", "after Chen and Nepal 2015, Fig. 8"),
    "crack_width.model_error": always(
        _by_median(1, 0.8), "assumed", "with median 1 and log sd 0.8, to span the sources"
    ),
    "depassivation.governs": _by_penetration(
        "false",
        caution="in this class the steel may start to corrode, and its penetration is judged "
        "instead. Set this to true to judge both.",
    ),
    "penetration.limit": _by_penetration("50 um"),
    "penetration.target_beta": _by_penetration(1.5, unless="penetration.target_pf"),
}
"""These change a forecast that would run without them, so a case must ask for them."""

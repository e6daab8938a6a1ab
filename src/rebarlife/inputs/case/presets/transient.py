"""The set of the `transient` model, derived from Life-365's stored runs and its forms."""

from rebarlife.inputs.case.presets.facts import (
    BINDER,
    CLASS,
    SCATTER,
    SHARES,
    ZONE,
    Facts,
    NoPreset,
    Preset,
    PresetSet,
    always,
    beyond,
    rounded,
)
from rebarlife.inputs.schema.keys import lognormal
from rebarlife.models.ingress.mix import Mix
from rebarlife.models.protection import hydration

OWN_MEANING = ("chloride.diffusion", "chloride.ageing")
"""These belong to the instantaneous coefficient, so no other set may stand in."""
CRITICAL = 0.05

_FROM = "from Life-365"
_GARAGE = 0.8
# The content in % concrete, and the years that it takes to build up.
_ZONES = {
    "tidal": (0.8, 1),
    "splash": (1.0, 10),
    "coast-800m": (0.6, 15),
    "coast-1500m": (0.6, 30),
    "garage": (_GARAGE, 7.4),
    "urban-bridge": (0.85 * _GARAGE, 7.4),
    "rural-bridge": (0.70 * _GARAGE, 7.4),
}
_MOST = Mix(fly_ash=0.5, slag=0.7, silica_fume=0.15)


def scattered(facts: Facts, mean: float, cov: float, unit: str) -> dict[str, object]:
    """Fixed, unless the case asks for scatter."""
    is_random = facts.choice(SCATTER, otherwise="false") == "true"
    facts.used[SCATTER] = ""
    return (
        lognormal(rounded(mean), cov, unit) if is_random else {"mean": rounded(mean), "unit": unit}
    )


def _mix(facts: Facts) -> Mix:
    return facts.mix() if facts.given.keys() & {BINDER, *SHARES.values()} else Mix()


def _diffusion(facts: Facts) -> Preset:
    mix, ratio = _mix(facts), facts.water_binder_ratio()
    fume = min(float(mix.silica_fume), float(_MOST.silica_fume))
    return facts.preset(
        scattered(facts, 1e12 * hydration.mix_diffusion(ratio, fume), 0.25, "1e-12 m2/s"),
        _FROM,
        facts.reference_age_caution(),
        beyond("a water-binder ratio", ratio, 0.25, 0.60),
        "silica fume over 15 % earns no more credit." * bool(fume < mix.silica_fume),
        standing="borrowed",
    )


def _ageing(facts: Facts) -> Preset:
    mix = _mix(facts)
    mean = hydration.mix_ageing(float(mix.fly_ash), float(mix.slag))
    raw = scattered(facts, mean, 0.25, "")
    return facts.preset(
        raw | {"distribution": "beta", "bounds": [0, 1]} if "cov" in raw else raw,
        _FROM,
        beyond("a fly ash share", mix.fly_ash, 0, float(_MOST.fly_ash)),
        beyond("a slag share", mix.slag, 0, float(_MOST.slag)),
        standing="unconfirmed" if mix.slag or mix.fly_ash > _MOST.fly_ash else "borrowed",
    )


def _zone(facts: Facts) -> str:
    zone = facts.choice(ZONE, otherwise="tidal" if facts.given.get(CLASS) == "XS3" else "")
    if zone not in _ZONES:
        fix = f"Give it, or one of these zones: {', '.join(_ZONES)}."
        raise NoPreset(f"Life-365 has no {zone} zone", fix)
    return zone


def _surface(facts: Facts) -> Preset:
    content = _ZONES[zone := _zone(facts)][0]
    local = "this is for New York, and other places use more or less salt." * (
        zone in ("garage", "urban-bridge", "rural-bridge")
    )
    return facts.preset(
        scattered(facts, content, 0.30, "% concrete"), _FROM, local, standing="borrowed"
    )


def _build_up(facts: Facts) -> Preset:
    return facts.preset(f"{_ZONES[_zone(facts)][1]} year", _FROM, standing="borrowed")


def _critical(facts: Facts) -> Preset:
    return facts.preset(scattered(facts, CRITICAL, 0.20, "% concrete"), _FROM, standing="borrowed")


PRESETS: PresetSet = {
    "chloride.diffusion": _diffusion,
    "chloride.ageing": _ageing,
    "chloride.surface": _surface,
    "chloride.build_up": _build_up,
    "chloride.critical": _critical,
    "chloride.convection_depth": always("0 mm", "borrowed", _FROM),
    "chloride.reference_age": always("28 day", "borrowed", _FROM),
    "chloride.temperature_coefficient": always("4209.8 K", "borrowed", _FROM),
    "chloride.reference_temperature": always("293 K", "borrowed", _FROM),
    "concrete.density": always("2350 kg/m3", "borrowed", _FROM),
}

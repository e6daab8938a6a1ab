"""What people call each key of a case."""

import re

from rebarlife.inputs.schema import KEYS

# Any other key reads well with spaces for its dots and underscores.
_LABELS = {
    "defaults": "set of defaults",
    "exposure.temperature": "site temperature",
    "exposure.monthly_temperatures": "monthly temperatures",
    "exposure.distance": "distance from the road",
    "exposure.height": "height above the road",
    "element.cover": "cover",
    "element.bar_diameter": "bar diameter",
    "element.back": "back of the slab",
    "chloride.diffusion": "diffusion coefficient",
    "chloride.ageing": "ageing exponent",
    "chloride.surface": "surface chloride",
    "chloride.critical": "critical chloride content",
    "chloride.initial": "initial chloride content",
    "chloride.convection_depth": "convection depth",
    "chloride.temperature": "temperature",
    "chloride.temperature_coefficient": "temperature coefficient",
    "chloride.reference_temperature": "temperature of the diffusion test",
    "chloride.reference_age": "age at the diffusion test",
    "chloride.transfer": "transfer factor for chloride",
    "chloride.hydration": "end of hydration",
    "chloride.build_up": "build-up time",
    "cracks.approach": "crack approach",
    "cracks.scope": "scope of the forecast",
    "cracks.width": "width of existing cracks",
    "cracks.depth_ratio": "crack depth over cover",
    "cracks.cracked_fraction": "cracked share of the surface",
    "cracks.core_diameter": "core diameter",
    "cracks.factor": "crack factor",
    "carbonation.inverse_resistance": "inverse carbonation resistance",
    "carbonation.humidity": "relative humidity",
    "carbonation.curing": "curing time",
    "carbonation.driving_rain": "chance of driving rain",
    "carbonation.wetness": "share of wet days",
    "carbonation.co2": "carbon dioxide in the air",
    "carbonation.transfer": "transfer factor for carbonation",
    "carbonation.curing_exponent": "curing exponent",
    "carbonation.weather_exponent": "weather exponent",
    "corrosion.started": "start of corrosion",
    "corrosion.expansion_ratio": "expansion of rust",
    "corrosion.pitting_factor": "pitting factor",
    "concrete.binder": "binder",
    "concrete.fly_ash": "share of fly ash",
    "concrete.slag": "share of slag",
    "concrete.silica_fume": "share of silica fume",
    "concrete.tensile_strength": "tensile strength",
    "concrete.tensile_strength_scatter": "scatter of tensile strength",
    "concrete.modulus": "elastic modulus",
    "concrete.modulus_scatter": "scatter of the modulus",
    "concrete.creep": "creep coefficient",
    "concrete.poisson": "Poisson's ratio",
    "concrete.water_cement_ratio": "water-cement ratio",
    "concrete.water_cement_cap": "cap on the water-cement ratio",
    "concrete.strength_scatter": "scatter of strength",
    "concrete.aggregate_size": "aggregate size",
    "concrete.fracture_energy": "fracture energy",
    "concrete.binder_content": "binder content",
    "stirrups.diameter": "stirrup diameter",
    "stirrups.spacing": "stirrup spacing",
    "stirrups.legs": "legs of a stirrup",
    "stirrups.bars": "bars in a stirrup",
    "stirrups.yield_strength": "yield strength of the stirrups",
    "cover_cracking.porous_ring_coefficient": "porous ring coefficient",
    "cover_cracking.porous_ring_exponent": "porous ring exponent",
    "monitoring.gamma_rate": "gamma rate",
    "monitoring.exponent": "exponent of the trend",
    "monitoring.measured_rate": "measured corrosion rate",
    "repair.preventive_cost": "cost of a planned repair",
    "repair.failure_cost": "cost of a failure",
    "repair.discount_rate": "discount rate",
    "extent.limit_state": "limit state that counts as damage",
    "extent.limit": "damaged share that calls for repair",
    "extent.area": "area of the surface",
    "cost.per": "unit of the costs",
    "cost.first": "first cost",
    "cost.from_age": "age from which costs count",
    "cost.limit_state": "limit state that calls for repair",
    "cost.repair_price": "price of repair",
    "cost.repair_share": "share that is repaired",
    "cost.repair_interval": "time between repairs",
    "cost.inflation": "inflation",
    "cost.discount_rate": "discount rate of the costs",
    "inspection.independent_spots": "number of independent spots",
    "inspection.correlation": "correlation between spots",
    "inspection.scatter": "scatter between spots",
    "inspection.from_depth": "least depth of a chloride reading",
}
_PARTS = {
    "mean": "mean {}",
    "sd": "standard deviation of the {}",
    "cov": "CoV of the {}",
    "target_pf": "accepted chance of {}",
    "target_beta": "target reliability index for {}",
}
_OF_OPTION = re.compile(r"option\.(\d+)\.(?:set\.)?(.+)")
_OF_TREATMENT = re.compile(r"treatments?\.(\d+)\.(\w+)")
_DOTTED = re.compile(r"(?<![\w./\\\"'-])[a-z_]+(?:\.\w+)+(?![\w\"']| =)")
_TABLES = {key.partition(".")[0] for key in KEYS}


def key_label(key: str) -> str:
    """For the middle of a sentence: "mean cover" for element.cover.mean."""
    if key in _LABELS:
        return _LABELS[key]
    if of_option := _OF_OPTION.fullmatch(key):
        return f"{key_label(of_option[2])} in option {of_option[1]}"
    whole, _, part = key.rpartition(".")
    if whole and part in _PARTS:
        return _PARTS[part].format(key_label(whole))
    if of_treatment := _OF_TREATMENT.fullmatch(key):
        return f"{of_treatment[2]} of treatment {of_treatment[1]}"
    return re.sub(r"[._]", " ", key)


def key_title(key: str) -> str:
    """For a cell or an axis."""
    return capitalised(key_label(key))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_plain_words(warning: str) -> str:
    """With labels for its keys. Names of files, quoted text and `key = value` stay."""

    def relabelled(match: re.Match[str]) -> str:
        if not _is_key(match[0]):
            return match[0]
        before = match.string[: match.start()]
        if before.lower().endswith(("the ", " a ", " no ")):
            return key_label(match[0])
        return f"{'The' if not before or before.endswith('. ') else 'the'} {key_label(match[0])}"

    subject, colon, rest = warning.partition(": ")
    names = subject.split(", ")
    if colon and all(_is_key(name) or name in _TABLES for name in names):
        warning = f"{capitalised(', '.join(map(key_label, names)))}: {rest}"
    return _DOTTED.sub(relabelled, warning)


def _is_key(name: str) -> bool:
    whole, _, part = name.rpartition(".")
    return name in KEYS or (whole in KEYS and part in _PARTS)

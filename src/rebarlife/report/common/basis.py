"""What a case's forecast rests on, and what it has not been checked against.

The evidence is in docs/background/validation.md and limits.md.
Each sentence is given only to a case that it is true of.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.forecast.inspection.access import is_inspected
from rebarlife.forecast.words.labels import key_label
from rebarlife.forecast.words.wording import joined, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.report.common.triage import NARROW_BANDS

Inputs = Mapping[str, Mapping[str, Any]]

NEVER_COMPARED = "No whole forecast has been compared with the later state of a real structure."
NO_CAPACITY = "Load-bearing capacity is not assessed."
UNTESTED_TREATMENTS = "The effects of treatments are derived, and not tested against measurements."
TOO_NARROW = "Published default values scatter less than real ones, so the bands are too narrow."
_VALIDATED_YEARS = 30
_COVER, _RATE = "element.cover", "corrosion.rate"


def rests_on(
    case: Case, inputs: Inputs, *, varied: Collection[str] = (), observed: str = ""
) -> list[str]:
    """`observed` says what the inspections found. What is `varied` has no one value to quote."""
    varied = {*varied, *(key.rpartition(".")[0] for key in varied)}
    lines = [_attack(case, varied)]
    if _COVER in inputs and _COVER not in varied:
        lines.append(_cover(case, inputs[_COVER]))
    if _RATE in inputs and case.is_given(_RATE) and _RATE not in varied:
        rate = ShownUnits.of(case).entry(_RATE, inputs[_RATE])
        mean = "mean " * (rate["distribution"] != "fixed")
        lines.append(f"A {mean}corrosion rate of {rate['mean']:.3g} {rate['unit']}.")
    if is_inspected(case):
        lines.append(observed or "The inspections of this structure that the case lists.")
    presets = [
        key_label(key)
        for key in inputs
        if key in case.presets and case.presets[key].is_tabulated and key not in varied
    ]
    if presets:
        start = "Before the inspections, typical" if is_inspected(case) else "Typical"
        lines.append(f"{start} values, not tests of this concrete, for the {joined(presets)}.")
    if measures := list(_measures(case, varied)):
        lines.append(f"Protection that works as assumed: {joined(measures)}.")
    return lines


def _attack(case: Case, varied: Collection[str]) -> str:
    if not (attacks := mechanisms(case)):
        return "An assumed start of corrosion: ingress is not forecast."
    where = [
        case.choices[key]
        for key in ("exposure.class", "exposure.zone")
        if case.is_given(key) and key not in varied
    ]
    exposure = f", in exposure {', '.join(where)}" if where else ""
    approach = case.choices.get("cracks.approach", "uncracked")
    if approach != "uncracked" and "cracks.approach" not in varied:
        exposure += f', with cracks allowed for by the approach "{approach}"'
    return f"Attack by {joined(list(attacks))}{exposure}."


def _cover(case: Case, entry: Mapping[str, Any]) -> str:
    entry = ShownUnits.of(case).entry(_COVER, entry)
    size, before = f"{entry['mean']:.4g} {entry['unit']}", " before the inspections"
    if entry["distribution"] == "fixed":
        return f"A cover of {size} everywhere."
    spread = f"{entry['sd']:.3g} {entry['unit']}"
    return f"A mean cover of {size} (standard deviation {spread}){before * is_inspected(case)}."


def _measures(case: Case, varied: Collection[str]) -> Iterator[str]:
    for key, form in (
        ("barrier.type", "a {}"),
        ("steel.type", "{} bars"),
        ("inhibitor.type", "{}"),
    ):
        if case.choices.get(key, "black") != "black" and key not in varied:
            yield form.format(case.choices[key].replace("-", " "))
    for kind in dict.fromkeys(one.kind for one in case.treatments):
        ages = [f"{one.age:.3g}" for one in case.treatments if one.kind == kind]
        is_varied = any("treatment" in key for key in varied)
        yield kind.replace("-", " ") + f" at {joined(ages)} years" * (not is_varied)


def unchecked(
    case: Case, inputs: Inputs, limit_states: Collection[str], warnings: Sequence[str]
) -> list[str]:
    attacks = mechanisms(case)
    lines = [NEVER_COMPARED]
    if attacks and case.design_life > _VALIDATED_YEARS:
        lines[0] += f" Ingress models are validated over {years(_VALIDATED_YEARS)} at most."
    if names := list(_never_measured(case, inputs, limit_states)):
        lines.append(f"No measurements were found to check the {joined(names)}.")
    if "carbonation" in attacks:
        lines.append("On the one structure tested, carbonation ran deeper than forecast.")
    if "cover_cracking.period" in inputs:
        lines.append("The time from the start of corrosion to cracking is assumed, not forecast.")
    elif "cover_cracking" in limit_states:
        widths = "; forecast cracks were wider than measured ones" * ("crack_width" in limit_states)
        lines.append(f"Cracking is checked on laboratory tests only, mostly accelerated{widths}.")
    if is_inspected(case):
        lines.append("The updating from inspections is tested mainly on simulated data.")
    if case.treatments:
        lines.append(UNTESTED_TREATMENTS)
    is_random = any(entry.get("distribution", "fixed") != "fixed" for entry in inputs.values())
    if is_random and _has_narrow_bands(case, inputs, warnings):
        lines.append(TOO_NARROW)
    return [*lines, NO_CAPACITY]


def _never_measured(case: Case, inputs: Inputs, limit_states: Collection[str]) -> Iterator[str]:
    """A value that the case gives itself may well have been measured."""
    for key in ("chloride.critical", "chloride.ageing"):
        if key in inputs and not case.is_given(key):
            yield key_label(key)
    is_roadside = case.choices.get("exposure.class", "").startswith("XD")
    if is_roadside and "chloride.surface" in inputs and "chloride.surface" in case.presets:
        yield "typical roadside chloride"
    if "bond_loss" in limit_states:
        yield "loss of bond"


def warns_of_narrow_bands(warnings: Sequence[str]) -> bool:
    return any(warning.startswith(NARROW_BANDS) for warning in warnings)


def _has_narrow_bands(case: Case, inputs: Inputs, warnings: Sequence[str]) -> bool:
    """A case that asks for the published values by name gets no warning, and is no better off."""
    tested = ["chloride.diffusion"] * (case.choices["chloride.model"] != "transient")
    if tested and case.choices.get("exposure.class", "").startswith("XS"):
        tested.append("chloride.surface")
    return warns_of_narrow_bands(warnings) or any(
        key in inputs and key in case.presets and not case.presets[key].is_measured
        for key in tested
    )

"""Every key that chooses a model, with its options, and the warnings of those in use."""

from collections.abc import Collection, Iterator, Mapping

from rebarlife.chain.damage.bond_models import BOND_MODELS
from rebarlife.chain.damage.corrosion_laws import CORROSION_LAWS
from rebarlife.chain.damage.cover import WIDTH_MODELS
from rebarlife.chain.damage.cracking import CRACKING_MODELS, ERROR_FORMS
from rebarlife.chain.ingress.chloride_models import CHLORIDE_MODELS
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.chain.ingress.initiation import carbonation_cautions
from rebarlife.chain.ingress.protection import SHAPES, protection_cautions
from rebarlife.chain.ingress.treated import overlay_cautions
from rebarlife.chain.option import Option
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.presets import presets
from rebarlife.inputs.case.presets.facts import BINDER, RATIO, has_equivalent_ratio
from rebarlife.inputs.schema import KEYS, in_order

MODELS: Mapping[str, Mapping[str, Option]] = {
    "chloride.model": CHLORIDE_MODELS,
    "element.shape": SHAPES,
    "cracks.approach": CRACK_APPROACHES,
    "cover_cracking.model": CRACKING_MODELS,
    "crack_width.model": WIDTH_MODELS,
    "corrosion.law": CORROSION_LAWS,
    "cover_cracking.error_form": ERROR_FORMS,
    "bond_loss.model": BOND_MODELS,
}


def cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    """For a forecast that rests on these keys, in the order of the chain."""
    used = {key: case.presets[key] for key in keys if key in case.presets}
    if tabulated := [key for key, preset in used.items() if preset.is_tabulated]:
        yield f"{', '.join(tabulated)}: presets are for orientation, until tests replace them."
    if filled := gap_fills(case, keys):
        yield f"{', '.join(filled)}: the published set has no value, so the measured one holds."
    if doubted := [key for key, preset in used.items() if preset.standing == "unconfirmed"]:
        yield f"{', '.join(doubted)}: unconfirmed, since its source could not be checked."
    yield from (f"{key}: {preset.caution}" for key, preset in used.items() if preset.caution)
    if any({BINDER, RATIO} <= set(preset.facts) for preset in used.values()):
        yield from _ratio_caution(case)
    for key, options in MODELS.items():
        if key in keys:
            yield from options[case.choices[key]].cautions(case, keys)
        if key == "cracks.approach":
            yield from carbonation_cautions(case, keys)
            yield from protection_cautions(case, keys)
            yield from overlay_cautions(case, keys)


def gap_fills(case: Case, keys: Collection[str]) -> list[str]:
    """Those of the keys that take a measured value, although the case has not asked for it."""
    if case.choices["defaults"] == "measured":
        return []
    return [key for key in keys if key in case.presets and case.presets[key].is_measured]


def _ratio_caution(case: Case) -> Iterator[str]:
    addition = {"CEM I + fly ash": "0.5 × fly ash", "CEM I + silica fume": "2 × silica fume"}
    if (binder := case.choices[BINDER]) in addition and has_equivalent_ratio(case.given):
        yield (
            f"{RATIO}: for {binder} this is read as the equivalent ratio, water / (cement + "
            f"{addition[binder]}). Water over all the binder in its place can change pf twofold; "
            'to give that, set defaults = "measured".'
        )


def measured_would_change(case: Case, keys: Collection[str]) -> Iterator[str]:
    """For a case that has not chosen its defaults, and whose result lists these keys."""
    if case.is_given("defaults"):
        return
    measured, _ = presets(case.given | {"defaults": "measured"}, case.tables)

    def now(key: str) -> object:
        return case.presets[key].raw if key in case.presets else KEYS[key].default

    listed = {*keys, "depassivation.governs", "penetration.limit"}
    if changed := in_order(k for k in listed & measured.keys() if measured[k].raw != now(k)):
        yield (
            "defaults: the published values hold, whose bands are too narrow for measurements. "
            f'defaults = "measured" would change {", ".join(changed)}.'
        )

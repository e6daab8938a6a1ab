"""Every key that chooses a model, with its options, and the warnings of those in use."""

from collections.abc import Collection, Iterator, Mapping

from rebarlife.chain.damage.bond_models import BOND_MODELS
from rebarlife.chain.damage.corrosion_laws import CORROSION_LAWS
from rebarlife.chain.damage.cover import WIDTH_MODELS
from rebarlife.chain.damage.cracking import CRACKING_MODELS, ERROR_FORMS
from rebarlife.chain.ingress.chloride_models import CHLORIDE_MODELS
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES
from rebarlife.chain.ingress.initiation import carbonation_cautions
from rebarlife.chain.option import Option
from rebarlife.inputs.case import Case

MODELS: Mapping[str, Mapping[str, Option]] = {
    "chloride.model": CHLORIDE_MODELS,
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
    yield from (f"{key}: {preset.caution}" for key, preset in used.items() if preset.caution)
    for key, options in MODELS.items():
        if key in keys:
            yield from options[case.choices[key]].cautions(case, keys)
        if key == "cracks.approach":
            yield from carbonation_cautions(case, keys)

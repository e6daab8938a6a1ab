"""Values for what a case leaves out. Each set of them is one file; `_order` says which wins."""

from collections.abc import Collection, Iterator, Sequence

from rebarlife.inputs.case.presets import measured, protection, published, transient
from rebarlife.inputs.case.presets.agreement import require_agreement
from rebarlife.inputs.case.presets.facts import (
    BINDER,
    CLASS,
    SHARES,
    Facts,
    Gap,
    Given,
    NoPreset,
    Preset,
    PresetSet,
    is_measured,
    is_transient,
)
from rebarlife.inputs.values.quantity import Quantity

__all__ = ["CLASS", "Gap", "Preset", "presets"]

_TOGETHER = (
    ("chloride.diffusion", "chloride.ageing"),
    ("chloride.surface", "chloride.convection_depth"),
)
"""Keys that mean something only beside each other, and so come from one set."""
_PROTECTING = frozenset(("barrier", "steel", "inhibitor"))
_TEMPERATURE, _SITE = "chloride.temperature", "exposure.temperature"


def _order(given: Given) -> tuple[PresetSet, ...]:
    """The sets that apply, the strongest first. The case beats them all, and they beat defaults."""
    is_described = any(key in given for key in (CLASS, BINDER, *SHARES.values()))
    sets: tuple[PresetSet, ...] = (measured.CHANGES,) if is_measured(given) else ()
    if is_described:
        sets = (*(sets or [published.PRESETS]), measured.PRESETS)
    return (transient.PRESETS, *sets) if is_transient(given) else sets


def presets(
    given: Given, tables: Collection[str], adjusted: Collection[str] = ()
) -> tuple[dict[str, Preset], dict[str, Gap]]:
    """The presets for the keys that `given` lacks, and the reasons where there is none.

    An `adjusted` key is a preset with one part changed, and so its partner stays in that set.
    """
    require_agreement(given)
    paired = {key for group in _TOGETHER for key in group if key in adjusted}
    given = {key: value for key, value in given.items() if key not in paired}
    sets = _order(given)
    found: dict[str, Preset | Gap | None] = {}
    if isinstance(site := given.get(_SITE), Quantity) and _TEMPERATURE not in given:
        found[_TEMPERATURE] = Preset(site.as_written(), f"preset ({_SITE})", (_SITE,), "", False)
    elif sets:
        fix = f'Add {_SITE}, such as "10 degC".'
        cause = f"the {given.get('chloride.model', 'fib')} model needs a temperature"
        found[_TEMPERATURE] = Gap(cause, fix, _SITE)
    if not _PROTECTING.isdisjoint(tables):
        sets = (*sets, protection.PRESETS)
    for group in _groups([key for rules in sets for key in rules if key not in given]):
        found |= _from_one_set(group, sets, given, tables)
    if not _PROTECTING.isdisjoint(tables):
        key = protection.CRITICAL
        found[key] = protection.threshold(Facts(given, tables), found.get(key))
    return (
        {k: entry for k, entry in found.items() if isinstance(entry, Preset) and k not in paired},
        {key: entry for key, entry in found.items() if isinstance(entry, Gap)},
    )


def _groups(keys: Sequence[str]) -> Iterator[tuple[str, ...]]:
    partners = {key: group for group in _TOGETHER for key in group}
    for group in dict.fromkeys(partners.get(key, (key,)) for key in keys):
        yield tuple(key for key in group if key in keys)


def _from_one_set(
    group: Sequence[str], sets: Sequence[PresetSet], given: Given, tables: Collection[str]
) -> dict[str, Preset | Gap | None]:
    """From the first set that has them all; or else what the last one makes of each."""
    found: dict[str, Preset | Gap | None] = {}
    for rules in (rules for rules in sets if all(key in rules for key in group)):
        for key in group:
            try:
                preset = rules[key](Facts(given, tables))
                found[key] = (
                    preset._replace(is_measured=True) if rules is measured.PRESETS else preset
                )
            except NoPreset as gap:
                found[key] = Gap(*gap.args) if gap.args else None
        is_final = rules is transient.PRESETS and (
            group[0] in transient.OWN_MEANING or CLASS not in given
        )
        if is_final or all(isinstance(entry, Preset) for entry in found.values()):
            break
    return found

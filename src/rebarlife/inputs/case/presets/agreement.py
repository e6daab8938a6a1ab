"""The facts that presets follow from must not contradict each other."""

from rebarlife.errors import InputError
from rebarlife.inputs.case.presets.facts import BINDER, CLASS, SHARES, ZONE, Given, is_transient
from rebarlife.inputs.schema.binders import BINDERS
from rebarlife.inputs.schema.exposure import TRANSIENT_ZONES, ZONES_OF
from rebarlife.inputs.values.quantity import Quantity

_MOST_ADDITIONS = 0.90


def require_agreement(given: Given) -> None:
    shares = {
        key: round(value.internal_mean, 9)
        for key in SHARES.values()
        if isinstance(value := given.get(key), Quantity)
    }
    if (total := round(sum(shares.values()), 9)) > _MOST_ADDITIONS:
        raise InputError(
            f"the additions add up to {100 * total:g} % of the binder, which is over "
            f"{100 * _MOST_ADDITIONS:g} %",
            "Give each as a share of all the binder, the cement included.",
            ", ".join(key for key, share in shares.items() if share),
        )
    if BINDER in given:
        for key, share in shares.items():
            _require_share_of(str(given[BINDER]), key, share)
    if ZONE in given:
        _require_zone_of(str(given.get(CLASS, "")), str(given[ZONE]), is_transient(given))


def _require_share_of(name: str, key: str, share: float) -> None:
    binder = BINDERS[name]
    least, most = (binder.least, binder.most) if SHARES.get(binder.addition) == key else (0, 0)
    if not least <= share <= most:
        allowed = f"{100 * least:g} to {100 * most:g} %" if most else "none"
        raise InputError(
            f"{100 * share:g} % contradicts the binder {name}, which has {allowed}",
            f"Leave out {BINDER} and give every addition as a share of all the binder, or leave "
            "out this share.",
            key,
        )


def _require_zone_of(exposure: str, zone: str, is_transient: bool) -> None:
    if zone in TRANSIENT_ZONES and not is_transient:
        fix = 'Set chloride.model to "transient", or give a class in place of the zone.'
        raise InputError(f'"{zone}" is a zone of the transient model', fix, ZONE)
    homes = TRANSIENT_ZONES.get(zone) or [name for name, own in ZONES_OF.items() if zone in own]
    if exposure not in homes and (exposure or not is_transient):
        home = homes[-1]
        raise InputError(
            f'"{zone}" is a zone of {home}, and '
            + (f"not of {exposure}" if exposure else "the case has no class"),
            f'Set {CLASS} to "{home}", or leave the zone out.',
            ZONE,
        )

"""Whether a case has observations, and what follows from that for every analysis."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from rebarlife.chain import Chain
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema import in_order
from rebarlife.probability.sampling.settings import Settings

if TYPE_CHECKING:
    from rebarlife.chain.updating.predictive import Predictive, Update


def is_inspected(case: Case) -> bool:
    inspection = case.parsed.inspection
    return bool(case.parsed.observation or (inspection and inspection.files))


def present_age(case: Case, last_inspection: float | None) -> float | None:
    """The later of the last inspection and `cost.from_age`; with neither, it is not known."""
    start = case.quantities.get("cost.from_age")
    return max(last_inspection or 0.0, start.internal_mean if start else 0.0) or None


def before_inspection(case: Case) -> Case:
    """The case without its observations."""
    parsed = case.parsed.model_copy(update={"observation": [], "inspection": None})
    return replace(case, parsed=parsed)


def update_of(chain: Chain, settings: Settings) -> "Update | None":
    if not is_inspected(chain.case):
        return None
    # Late, so that other cases do not wait for the table reader to load.
    from rebarlife.chain.updating.predictive import Update

    return Update.of(chain, settings)


def predictive_of(chain: Chain, settings: Settings) -> "Predictive":
    """What draws whole elements and their spots for a chain, with or without observations."""
    from rebarlife.chain.updating.predictive import Predictive
    from rebarlife.chain.updating.space import Space

    if update := update_of(chain, settings):
        return update.predictive(chain.random_keys)
    correlation = chain.case.quantities["inspection.correlation"].internal_mean
    return Predictive(Space(chain.case, chain.random_keys), correlation, ())


def as_audited(chain: Chain, update: "Update | None") -> Chain:
    """The chain, counting among its keys those that only its observations use."""
    if update is None:
        return chain
    keys = {*chain.keys, *update.evidence.keys, "inspection.correlation", "inspection.scatter"}
    if any(one.kind == "potential" for one in update.evidence.areas):
        keys.add("inspection.independent_spots")
    audited = copy.copy(chain)
    audited.keys = in_order(keys)
    return audited


def study_warnings(update: "Update | None", varied: Iterable[str]) -> list[str]:
    """For a study of variants, of which `update` belongs to one."""
    if update is None:
        return []
    warnings = ["Every figure is updated with the case's observations."]
    if seen := [key for key in varied if key in update.evidence.keys]:
        warnings.append(
            f"{', '.join(seen)}: the observations bear on this, so changing it changes what was "
            "assumed before the inspection, and not the structure. To study a repair or a new "
            "element, leave the observations out."
        )
    return warnings


def refuse_if_inspected(case: Case, what: str, key: str) -> None:
    if is_inspected(case):
        raise InputError(
            f"{what} cannot allow for observations",
            'Leave it out; or, for the forecast before inspection, add --set "observation=[]" '
            '--set "inspection.files=[]".',
            key,
            case.file,
        )

"""How far do the ways of allowing for cracks differ?"""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.ingress.crack_approaches import CRACK_APPROACHES, WHOLE_STRUCTURE
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.pairs import Incompatible
from rebarlife.chain.usage import unused_keys
from rebarlife.errors import InputError
from rebarlife.forecast.inspection.access import as_audited, study_warnings, update_of
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import Assessment, LimitStateResult, heading
from rebarlife.forecast.variants import assess_together, merged_warnings
from rebarlife.forecast.words.wording import chance, is_certain, when_reached, years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.validation import MissingKey
from rebarlife.inputs.schema.initiation import CRACK_SCOPES
from rebarlife.probability.sampling.settings import POINT_METHODS, Progress, Settings


@dataclass(frozen=True)
class Approach:
    approach: str
    scope: str
    caveat: str
    assessment: Assessment

    @property
    def depassivation(self) -> LimitStateResult:
        return self.assessment.limit_states["depassivation"]

    @property
    def pf(self) -> float:
        """Of depassivation, at the design life."""
        return self.depassivation.pf

    def to_dict(self) -> dict[str, Any]:
        states = self.assessment.limit_states
        return {
            "approach": self.approach,
            "scope": self.scope,
            "caveat": self.caveat,
            **self.depassivation.summary(),
            "pf_curve": list(self.depassivation.pf_curve),
            "limit_states": {name: state.summary() for name, state in states.items()},
        }


@dataclass(frozen=True)
class Skipped:
    approach: str
    scope: str
    needs: str


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    case: Case
    approaches: tuple[Approach, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[str, ...]

    @property
    def verdict(self) -> str:
        sound, *cracked = (entry for entry in self.approaches if entry.scope == "at-crack")
        if all(is_certain(entry.depassivation) for entry in (sound, *cracked)):
            return self._ages(sound, cracked)
        low, high = (pick(cracked, key=lambda entry: entry.pf) for pick in (min, max))
        spread = f"{chance(low.depassivation)} ({low.approach})"
        if high is not low:
            spread = f"between {spread} and {chance(high.depassivation)} ({high.approach})"
        return (
            f"{self.case.name}: at a crack, the chance that the steel has started to corrode "
            f"after {years(self.case.design_life)} is {spread}, against "
            f"{chance(sound.depassivation)} in sound concrete."
        )

    def _ages(self, sound: Approach, cracked: Sequence[Approach]) -> str:
        def age(entry: Approach) -> float:
            life = entry.depassivation.service_life
            return math.inf if life is None else life

        def when(entry: Approach) -> str:
            return when_reached(entry.depassivation, self.case.horizon)

        first, last = min(cracked, key=age), max(cracked, key=age)
        spread = f"{when(first)} ({first.approach})"
        spread += f" or {when(last)} ({last.approach})" * (last is not first)
        return (
            f"{self.case.name}: at a crack, the steel starts to corrode {spread}. In sound "
            f"concrete it starts {when(sound)}."
        )

    def to_dict(self) -> dict[str, Any]:
        first = self.approaches[0].assessment
        return heading(self.case, first.method, first.samples, first.seed) | {
            "verdict": self.verdict,
            "years": list(first.years),
            "approaches": [entry.to_dict() for entry in self.approaches],
            "skipped": [asdict(entry) for entry in self.skipped],
            "warnings": list(self.warnings),
        }


def compare(
    case: Case,
    *,
    method: str = "auto",
    samples: int | None = None,
    tolerance: float = 0.02,
    seed: int = 0,
    progress: Progress | None = None,
) -> Comparison:
    """Assess every crack approach that the case has inputs for, in both scopes."""
    settings = Settings(method, samples, tolerance, seed).require(POINT_METHODS)
    if "chloride" not in mechanisms(case):
        cause = "the crack approaches are for chloride, and this case has none"
        raise InputError(cause, "Add [chloride], or an XS or XD class.", "chloride", case.file)
    chains, skipped, refused = _chains(case)
    if all(approach == "uncracked" for approach, _ in chains):
        if refused:
            raise refused[0]
        raise InputError(
            "there are no cracks to compare",
            'Add [cracks] with width, depth_ratio or factor, as in width = "0.2 mm".',
            "cracks",
            case.file,
        )
    results = assess_together(list(chains.values()), settings, progress)
    approaches = tuple(
        Approach(approach, scope, CRACK_APPROACHES[approach].caveat, result)
        for (approach, scope), result in zip(chains, results, strict=True)
    )
    updates = [update_of(chain, settings) for chain in chains.values()]
    audited = list(map(as_audited, chains.values(), updates))
    # Each approach's own caveat is in its row, and each leaves the others' keys unused.
    warnings = merged_warnings(
        (
            f"{entry.approach}, {entry.scope}",
            (w for w in entry.assessment.warnings if not _goes_without_saying(w, chain)),
        )
        for entry, chain in zip(approaches, audited, strict=True)
    )
    left_out = dict.fromkeys(f"Left out, since {error.cause}." for error in refused)
    warnings = (*study_warnings(updates[0], ()), *left_out, *warnings)
    unused = unused_keys(*audited)
    whole = ("uncracked", "whole-structure") in chains
    return Comparison(case, approaches, skipped, (*warnings, *unused, *[WHOLE_STRUCTURE][:whole]))


def _goes_without_saying(warning: str, chain: Chain) -> bool:
    return warning.startswith(("cracks.approach:", "cracks.scope:")) or warning in unused_keys(
        chain
    )


def _chains(
    case: Case,
) -> tuple[dict[tuple[str, str], Chain], tuple[Skipped, ...], list[Incompatible]]:
    chains, skipped, refused = {}, [], []
    for scope, approach in product(CRACK_SCOPES, CRACK_APPROACHES):
        if scope == "whole-structure" and "cracks.cracked_fraction" not in case.quantities:
            skipped.append(Skipped(approach, scope, "cracks.cracked_fraction"))
            continue
        variant = case.with_overrides({"cracks.approach": approach, "cracks.scope": scope})
        try:
            chains[approach, scope] = Chain(variant)
        except Incompatible as error:
            refused.append(error)
        except MissingKey as error:
            if not (error.key or "").startswith("cracks."):
                raise
            skipped.append(Skipped(approach, scope, str(error.key)))
    return chains, tuple(skipped), refused

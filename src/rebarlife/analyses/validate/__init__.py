"""Does this installation still give the figures that its sources published?"""

from dataclasses import dataclass
from typing import Any

from rebarlife.analyses.validate import (
    bond,
    cover_cracking,
    crack_width,
    cracked_concrete,
    ingress,
    initiation,
    life_365,
    model_error,
    response_surface,
    symptom,
)
from rebarlife.analyses.validate.cases import SAMPLES
from rebarlife.analyses.validate.checks import Check, Verdict
from rebarlife.forecast.result_base import Result
from rebarlife.forecast.results import RESULT_FORMAT
from rebarlife.probability.sampling.settings import Progress
from rebarlife.version import __version__

__all__ = ["Check", "Validation", "validate"]

_TOPICS = {
    "Chloride in cracked concrete": cracked_concrete.checks,
    "Scatter of the age of depassivation": initiation.checks,
    "Profile fit": ingress.profile,
    "Carbonation": ingress.carbonation,
    "Marine surface chloride": ingress.marine_preset,
    "Build-up and seasons": life_365.checks,
    "Cover cracking": cover_cracking.checks,
    "Model error": model_error.checks,
    "Response surface": response_surface.checks,
    "Crack width": crack_width.checks,
    "Symptom reliability": symptom.checks,
    "Bond and the gamma process": bond.checks,
}


@dataclass(frozen=True, repr=False)
class Validation(Result):
    """The checks of each topic. Sampled figures have `samples` draws, and surfaces `rings`."""

    topics: dict[str, tuple[Check, ...]]
    samples: int = SAMPLES
    rings: int = response_surface.RINGS

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for checks in self.topics.values() for check in checks)

    @property
    def failures(self) -> tuple[Check, ...]:
        """The values that have left their tolerance."""
        return tuple(check for check in self.checks if check.verdict == "fails")

    @property
    def verdict(self) -> str:
        def count(verdict: Verdict) -> int:
            return sum(check.verdict == verdict for check in self.checks)

        ending = "no value has left its tolerance"
        if self.failures:
            ending = f"{len(self.failures)} failed, so do not rely on this installation"
        return (
            f"Of {len(self.checks)} checks against published figures, {count('agrees')} agree, "
            f"{count('differs')} are known differences and {count('not reproduced')} are not "
            f"reproduced; {ending}."
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f'"{check.figure}" has left its tolerance: {check.source}, {check.place}.'
            for check in self.failures
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": RESULT_FORMAT,
            "version": __version__,
            "verdict": self.verdict,
            "failures": len(self.failures),
            "samples": self.samples,
            "rings": self.rings,
            "checks": [
                {"topic": topic} | check.to_dict()
                for topic, checks in self.topics.items()
                for check in checks
            ],
            "warnings": list(self.warnings),
        }


def validate(*, progress: Progress | None = None) -> Validation:
    """Recompute every published figure. docs/background/validation.md has the tolerance rule."""
    topics = {}
    for topic, checks in _TOPICS.items():
        topics[topic] = tuple(checks())
        if progress:
            progress(len(topics), len(_TOPICS))
    return Validation(topics)

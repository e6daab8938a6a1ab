"""Several versions of one case, assessed on common random numbers."""

from collections.abc import Iterable, Sequence

from rebarlife.chain import Chain
from rebarlife.forecast.assembly import assessment
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import plan
from rebarlife.forecast.summary import limit_states
from rebarlife.probability.sampling.settings import Progress, Settings


def assess_together(
    chains: Sequence[Chain], settings: Settings, progress: Progress | None
) -> list[Assessment]:
    """Every chain sees the same draws, so their differences are not sampling noise."""
    tallies = plan(chains, settings).run(chains, progress)
    return [assessment(t, settings, limit_states(t, settings.tolerance)) for t in tallies]


def merged_warnings(labelled: Iterable[tuple[str, Iterable[str]]]) -> tuple[str, ...]:
    """Each warning once, with the variants that raised it unless they all did."""
    raised_by: dict[str, list[str]] = {}
    count = 0
    for label, warnings in labelled:
        count += 1
        for warning in warnings:
            raised_by.setdefault(warning, []).append(label)

    def where(labels: list[str]) -> str:
        more = f" and {len(labels) - 2} more" if labels[2:] else ""
        return "" if len(labels) == count else f" (For {'; '.join(labels[:2])}{more}.)"

    return tuple(warning + where(labels) for warning, labels in raised_by.items())

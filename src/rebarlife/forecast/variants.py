"""Several versions of one case, assessed on common random numbers."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from rebarlife.chain import Chain
from rebarlife.forecast.assembly import assessment
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.sampling import plan
from rebarlife.forecast.summary import limit_states
from rebarlife.forecast.words.wording import years
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.options import Option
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


def lost_scatter(option: Option, base: Case, own: Case) -> Iterator[str]:
    """An option whose `own` case fixes a random input of the `base` looks safer for that alone."""
    for key in option.changes:
        before, after = base.quantities.get(key), own.quantities.get(key)
        if before and after and before.is_random and not after.is_random:
            yield (
                f'The option "{option.name}" puts a fixed value in place of the distribution of '
                f"{key}, so it is not compared like for like. To keep the scatter, set {key}.mean."
            )


def cover_as_built(case: Case, varied: Collection[str]) -> Iterator[str]:
    """For a study that changes the `varied` keys."""
    ages = [one.age for one in case.treatments if one.kind == "overlay"]
    if ages and "element.cover" in varied:
        yield (
            "element.cover: this is the cover as built, and every value of it gets the same "
            f"overlay at {years(ages[0])}. For the cover after that, change its thickness."
        )

"""Warnings about the fits of single cores."""

import math
from collections.abc import Iterator, Sequence

from rebarlife.analyses.fit.results import ProfileFit
from rebarlife.errors import quoted
from rebarlife.inputs.tables.choosing import listed

_POOR_FIT = 0.1
_MOST_NAMED = 3


def assumed_initial(profiles: Sequence[ProfileFit], pooled: Sequence[ProfileFit]) -> Iterator[str]:
    """`pooled` are the fits that went into the table."""
    if not (assumed := [quoted(p.name) for p in profiles if p.initial_source == "assumed"]):
        return
    warning = (
        f"The initial content is taken as 0 for {listed(assumed)}, for lack of a flat tail. "
        "If it is higher, the diffusion coefficient is too high: give --initial."
    )
    if again := [p for p in pooled if p.initial_source == "assumed" and p.initial]:
        which = "them" if len(again) == len(assumed) else listed([quoted(p.name) for p in again])
        warning += (
            f" The [chloride] table fits {which} again with {again[0].initial:.4g} "
            f"{again[0].unit}, the mean of the cores that have a tail."
        )
    yield warning


def first_layers(profiles: Sequence[ProfileFit]) -> Iterator[str]:
    if not (fitted := [p for p in profiles if p.status == "ok" and p.points[0].used]):
        return
    named = sorted(fitted, key=_change_without_first, reverse=True)[:_MOST_NAMED]
    cores = quoted(fitted[0].name) if len(fitted) == 1 else f"{len(fitted)} cores"
    most = " The others change less." * (len(fitted) > len(named) and _has_second_fit(named[-1]))
    yield (
        f"The first layer is fitted in {cores}, since it is the highest. The skin often differs "
        "from the concrete below, and ASTM C1556 leaves it out. Without it (diffusion in "
        f"1e-12 m2/s), {'; '.join(map(_without_first, named))}.{most} "
        "Give --from-depth to choose."
    )


def _has_second_fit(core: ProfileFit) -> bool:
    return core.apparent_diffusion_without_first is not None


def _change_without_first(core: ProfileFit) -> float:
    if core.apparent_diffusion and core.apparent_diffusion_without_first:
        return abs(math.log(core.apparent_diffusion_without_first / core.apparent_diffusion))
    return -1.0


def _without_first(core: ProfileFit) -> str:
    name = f"{quoted(core.name)} at {core.age:.3g} years"
    if not (core.apparent_diffusion and core.apparent_diffusion_without_first):
        return f"{name} cannot be fitted"
    return (
        f"{name} has diffusion {1e12 * core.apparent_diffusion_without_first:.3g} "
        f"(not {1e12 * core.apparent_diffusion:.3g}) and surface {core.surface_without_first:.4g} "
        f"(not {core.surface:.4g})"
    )


def poor_fits(profiles: Sequence[ProfileFit]) -> Iterator[str]:
    poor = [
        quoted(p.name)
        for p in profiles
        if p.residual_sd and p.residual_sd > _POOR_FIT * max(point.content for point in p.points)
    ]
    if poor:
        yield (
            f"The curve fits {listed(poor)} poorly: the residuals exceed {_POOR_FIT:.0%} of the "
            "peak. Look for a slip, a crack or a repair."
        )


def left_out(profiles: Sequence[ProfileFit]) -> Iterator[str]:
    failed = [quoted(p.name) for p in profiles if p.status != "ok"]
    if 0 < len(failed) < len(profiles):
        yield (
            f"The [chloride] table leaves out {listed(failed)}. A core that is high throughout "
            "may be the worst spot of all."
        )

"""Chloride in an element that is sealed or overlaid at some age."""

from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress import protection
from rebarlife.chain.ingress.bases import chloride_contents
from rebarlife.chain.ingress.chloride import ChlorideIngress
from rebarlife.chain.ingress.chloride_models import clock_of
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.treatments import Treated
from rebarlife.models.treatment import solver
from rebarlife.models.treatment.phases import Overlay, Phase, Sealer, Treatment, phases
from rebarlife.models.treatment.spells import Spell

_DEEP = 1000.0
"""In mm: a sealed back this far below the bar is not felt."""


def face_treatments(case: Case) -> list[Treated]:
    return [one for one in case.treatments if one.kind in ("sealer", "overlay")]


def followed_until(case: Case) -> float:
    """Later ages of a treated element are only known to be later."""
    last = max(one.age for one in case.treatments)
    if case.followed_until is None:
        return 2 * max(case.horizon, 100.0, last)
    return max(case.followed_until, last + 1)


def overlay_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    overlays = [one for one in case.treatments if one.kind == "overlay"]
    if overlays and "barrier.life" in keys:
        life, count = (case.quantities[f"barrier.{key}"].median for key in ("life", "applications"))
        if overlays[0].age < life * count:
            yield (
                f"barrier: the overlay of {overlays[0].name} ends it early. Its later applications "
                "protect nothing, though their price still counts. For one on the new face, add "
                'a "sealer" treatment.'
            )
    cuts = [one for one in overlays if case.quantities[f"{one.name}.remove"].median]
    if cuts and "inhibitor.type" in keys:
        yield (
            f"{cuts[0].name}.remove: where this reaches the bar, the new concrete is taken to "
            "have the same inhibitor. Without it, corrosion starts sooner there."
        )


def _treatment(draws: Draws, one: Treated) -> Treatment:
    if one.kind == "sealer":
        return Sealer(one.age, float(draws[f"{one.name}.life"]))
    remove, thickness = (float(draws[f"{one.name}.{key}"]) for key in ("remove", "thickness"))
    layer = draws.replaced({"chloride.ageing": draws[f"{one.name}.ageing"]})
    return Overlay(
        one.age, remove, thickness, clock_of(layer, draws[f"{one.name}.diffusion"], one.age)
    )


class TreatedIngress:
    """The closed form up to the first treatment, and finite volumes from there on."""

    def __init__(self, draws: Draws) -> None:
        self._draws = draws
        self._untreated = ChlorideIngress(draws, "uncracked")
        self._treatments = face_treatments(draws.case)
        self._first = self._treatments[0].age

    def age(self) -> Array:
        return self._crossings[0]

    def pauses(self) -> list[Spell]:
        """Of steel loss, at bars that an overlay has freed of their old concrete."""
        return self._crossings[1]

    def added_cover(self, age: Values) -> Array:
        """In mm, by the overlays laid before this age."""
        added = np.zeros(np.shape(age))
        for phase in self._phases:
            added = np.where(age > phase.start, -phase.face, added)
        return added

    def at_bar(self, age: Values) -> Array:
        """In the unit of `chloride.surface`, for ages that all draws share."""
        return self._read(self._untreated.at_bar(age), age, None)

    def content(self, depth: Values, age: Values) -> Array:
        """`depth` is from the face as it is at that age."""
        return self._read(self._untreated.content(depth, age), age, depth - self.added_cover(age))

    @cached_property
    def _phases(self) -> tuple[Phase, ...]:
        treatments = [_treatment(self._draws, one) for one in self._treatments]
        return tuple(phases(self._untreated.clock, treatments, followed_until(self._draws.case)))

    @cached_property
    def _grid(self) -> solver.Grid:
        draws = self._draws
        cover = draws.case.quantities["element.cover"].median
        if protection.is_deep(draws.case):
            return solver.grid_for(self._phases, cover, self._deepest_cut + cover + _DEEP, False)
        is_exposed = protection.is_exposed_all_round(draws)
        return solver.grid_for(self._phases, cover, float(draws["element.size"]), is_exposed)

    @property
    def _deepest_cut(self) -> float:
        return max(0.0, *(phase.cut or 0.0 for phase in self._phases))

    @cached_property
    def _ages(self) -> Array:
        return np.concatenate(self._grid.ages)

    def _solved(self, depths: Array) -> Array:
        """Contents by step, row of `depths` and draw, on the basis of `chloride_contents`."""
        grid, untreated = self._grid, self._untreated
        surface, _, initial, unit = chloride_contents(self._draws)
        centres = grid.centres[grid.first_cell(0) :, None]
        start = untreated.content(centres, self._first) * unit
        exposure = solver.Exposure(surface, initial, untreated.face, untreated.build_up)
        start = np.broadcast_to(start, (len(centres), depths.shape[1]))
        return solver.contents_at(grid, self._phases, exposure, start, depths)

    def _back_of_bar(self) -> Array:
        draws = self._draws
        has_bar = self._deepest_cut and "element.bar_diameter" in draws.case.quantities
        return draws["element.cover"] + (draws["element.bar_diameter"] if has_bar else 0.0)

    def _at_bar(self) -> Array:
        """By step and draw. A cut that ends beside the bar leaves its back in the old concrete."""
        count = self._draws.count
        cover, back = self._draws["element.cover"], self._back_of_bar()
        depths = [np.broadcast_to(cover, count)]
        rows = []
        for phase, ages in zip(self._phases, self._grid.ages, strict=True):
            if phase.cut is not None and phase.cut > 0:
                beside = np.maximum(depths[-1], phase.cut)
                depths.append(np.broadcast_to(np.where(phase.cut > back, cover, beside), count))
            rows += [len(depths) - 1] * len(ages)
        used, rows_used = np.unique(rows, return_inverse=True)
        return self._solved(np.array(depths)[used])[np.arange(len(rows)), rows_used]

    @cached_property
    def _crossings(self) -> tuple[Array, list[Spell]]:
        draws, count = self._draws, self._draws.count
        contents = chloride_contents(draws)
        age = np.array(np.broadcast_to(self._untreated.age(), count))
        freeing = [
            (index, np.broadcast_to(phase.cut > self._back_of_bar(), count))
            for index, phase in enumerate(self._phases)
            if phase.cut is not None and phase.cut > 0
        ]
        can_corrode = np.broadcast_to(contents.surface > contents.critical, count)
        is_passive = age > self._first
        if any(phase.cut is not None for phase in self._phases):
            is_open = is_passive & can_corrode
        else:
            # A sealer only ever delays.
            is_open = is_passive & (age <= self._ages[-1])
        todo = np.flatnonzero(np.any([is_open, *(is_freed for _, is_freed in freeing)], axis=0))
        ends = [np.full(count, self._phases[index].start) for index, _ in freeing]
        if len(todo):
            at_bar = TreatedIngress(draws.subset(todo))._at_bar()
            critical = np.broadcast_to(contents.critical, count)[todo]

            def crossing(phase: int) -> Array:
                step = sum(map(len, self._grid.ages[:phase]))
                found = solver.first_crossing(self._ages[step:], at_bar[step:], critical)
                return np.where(can_corrode[todo] | (found <= self._ages[-1]), found, np.inf)

            age[todo] = np.where(is_open[todo], crossing(0), age[todo])
            for end, (index, is_freed) in zip(ends, freeing, strict=True):
                end[todo] = np.where(is_freed[todo], crossing(index), end[todo])
        spells = [
            Spell(self._phases[index].start, end.reshape(draws.shape))
            for end, (index, _) in zip(ends, freeing, strict=True)
        ]
        return age.reshape(draws.shape), spells

    def _read(self, untreated: Array, age: Values, depth: Values | None) -> Array:
        """The `untreated` contents, with those after the first treatment replaced."""
        if np.all(np.asarray(age) <= self._first):
            return untreated
        count = self._draws.count
        shape = np.broadcast_shapes(untreated.shape, self._draws.shape)
        contents = np.broadcast_to(untreated, shape).reshape(-1, count).copy()
        ages = np.broadcast_to(age, shape).reshape(-1, count)[:, 0]
        later = np.flatnonzero(ages > self._first)
        if depth is None:
            history, rows = self._at_bar()[:, None], np.zeros_like(later)
        else:
            depths = np.broadcast_to(depth, shape).reshape(-1, count)[later]
            history, rows = self._solved(depths), np.arange(len(later))
        after = np.searchsorted(self._ages, ages[later]).clip(1, len(self._ages) - 1)
        part = (ages[later] - self._ages[after - 1]) / np.diff(self._ages)[after - 1]
        low, high = history[after - 1, rows], history[after, rows]
        unit = chloride_contents(self._draws).unit
        contents[later] = (low + part[:, None].clip(0, 1) * (high - low)) / unit
        return contents.reshape(shape)

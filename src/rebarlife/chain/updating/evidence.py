"""A chain's observations, sorted into the sites that bear on each other."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from rebarlife.chain import Chain
from rebarlife.chain.updating.areas import AreaSurvey, area_surveys
from rebarlife.chain.updating.likelihood import FOLLOW_CHLORIDE, Reading, keys_read, reading_of
from rebarlife.errors import located, quoted
from rebarlife.inputs.observations.entry import Observation
from rebarlife.inputs.observations.gathering import by_location
from rebarlife.inputs.schema import in_order
from rebarlife.inputs.schema.inspection import OF_AREAS

_T = TypeVar("_T")
Readings = tuple[Reading, ...]

UNIFORM = 1 - 1e-6
"""Above this correlation, the spots do not differ."""
SCATTERS = {
    "cover": "cover",
    "chloride": "chloride",
    "carbonation_depth": "carbonation",
    "corrosion_rate": "corrosion_rate",
}
"""The name of the scatter that each kind of reading can tell."""
FEWEST_LOCATIONS = 5
_TOLD_BY_CORES = frozenset(("chloride.diffusion", "chloride.ageing", "chloride.surface"))


class Site(NamedTuple):
    """Readings from one location that bear on each other."""

    readings: Readings
    read: frozenset[str]
    random: frozenset[str]
    first: Observation

    @property
    def name(self) -> str:
        return quoted(self.first.location) if self.first.location else self.first.source


class Evidence:
    """`scatters` has the keys of each scatter that is learnt, and `locations` their counts.

    `readings` and `sites` are of single spots, and `areas` the surveys of the whole surface.
    """

    def __init__(self, chain: Chain, observations: Sequence[Observation]) -> None:
        last = max((one.age or 0.0 for one in observations), default=0.0)
        earlier = tuple(one for one in chain.case.treatments if one.age < last)
        self.chain, self.case = chain, replace(chain.case, treatments=earlier)
        """Later treatments have no part in what was found, so all plans share one posterior."""
        self.correlation = self.case.quantities["inspection.correlation"].internal_mean
        self.lives = [
            (one.weight, one.crack_approach) for one in chain.median_lives() if one.weight
        ]
        self.areas = list(area_surveys(chain, self.case, self.lives, observations))
        observations = [one for one in observations if one.kind not in OF_AREAS]
        self.readings = {one: reading_of(one, self.case) for one in observations}
        self.read: dict[tuple[object, ...], frozenset[str]] = {}
        for one, reading in self.readings.items():
            if reading[:2] not in self.read:
                with located(key=one.place, file=one.file):
                    self.read[reading[:2]] = keys_read(self.case, self.lives, reading)
        self.read |= {(one.kind, one.limit_state): one.read for one in self.areas}
        self.keys = frozenset[str]().union(*self.read.values())
        self._links_of = {kind: self._links(keys) for kind, keys in self.read.items()}
        self._keys_of: dict[Hashable, tuple[frozenset[str], frozenset[str]]] = {}
        spots = by_location(observations)
        self.sites = [site for spot in spots for site in self._sites(spot)]
        kinds = Counter(kind for spot in spots for kind in {one.kind for one in spot})
        self.locations = {name: kinds[kind] for kind, name in SCATTERS.items() if kinds[kind]}
        self.scatters = dict(self._scatters())

    @property
    def learns_scatter(self) -> bool:
        """Whether enough readings would teach it."""
        is_asked = self.case.choices["inspection.scatter"] == "learnt"
        return is_asked and 0 < self.correlation <= UNIFORM

    def random(self, keys: Iterable[str]) -> frozenset[str]:
        quantities = self.case.quantities
        return frozenset(key for key in keys if key in quantities and quantities[key].is_random)

    def behind(self, kind: str) -> frozenset[str]:
        """The random keys that the readings of this kind bear on."""
        return self.random(key for one, keys in self.read.items() if one[0] == kind for key in keys)

    def independent_groups(self) -> list[list[Site | AreaSurvey]]:
        """Sites that have no input in common, and no correlated ones, are worked on apart."""
        sites = sorted(
            (site for site in self.sites if site.random and self.correlation),
            key=lambda site: [reading.order() for reading in site.readings],
        )
        areas = [one for one in self.areas if one.random and self.correlation]
        every: list[Site | AreaSurvey] = [*sites, *areas]
        links = {keys: self._links(keys) for keys in {one.random for one in every}}
        return _connected(every, lambda one: links[one.random])

    def lives_at(self, site: Site | AreaSurvey) -> list[tuple[float, str]]:
        differs = isinstance(site, AreaSurvey) or any(
            one.kind in FOLLOW_CHLORIDE for one in site.readings
        )
        return self.lives if differs else [(1.0, "uncracked")]

    def _scatters(self) -> Iterator[tuple[str, tuple[str, ...]]]:
        for kind, name in SCATTERS.items():
            keys = self.behind(kind) & _TOLD_BY_CORES if kind == "chloride" else self.behind(kind)
            if keys and self.learns_scatter and self.locations[name] >= FEWEST_LOCATIONS:
                yield name, tuple(in_order(keys))

    def _links(self, keys: frozenset[str]) -> frozenset[Hashable]:
        random = self.random(keys)
        pairs = (p for p in self.case.correlations if random & set(p) and self.keys >= set(p))
        return frozenset((*random, *pairs))

    def _sites(self, spot: list[Observation]) -> Iterator[Site]:
        def links(one: Observation) -> frozenset[Hashable]:
            by_life = len(self.lives) > 1 and one.kind in FOLLOW_CHLORIDE
            return self._links_of[self.readings[one][:2]].union(["life"] * by_life)

        for group in _connected(spot, links) if spot[1:] else [spot]:
            readings = sorted((self.readings[one] for one in group), key=Reading.order)
            kinds = frozenset(one[:2] for one in readings)
            if kinds not in self._keys_of:
                read = frozenset[str]().union(*(self.read[kind] for kind in kinds))
                self._keys_of[kinds] = read, self.random(read)
            yield Site(tuple(readings), *self._keys_of[kinds], group[0])


def _connected(items: Sequence[_T], links: Callable[[_T], frozenset[Hashable]]) -> list[list[_T]]:
    """The items in groups that share no link, each in its first order."""
    own = [links(item) for item in items]
    groups: list[frozenset[Hashable]] = []
    for each in dict.fromkeys(own):
        joined = each.union(*(group for group in groups if group & each))
        groups = [*(group for group in groups if not group & each), joined]
    return [
        [item for item, each in zip(items, own, strict=True) if each & group or each == group]
        for group in groups
    ]

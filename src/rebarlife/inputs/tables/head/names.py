"""Telling the name of a core, gauge or spot from a word for something else."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from math import isclose
from statistics import fmean

from rebarlife.inputs.tables.looks import number_in
from rebarlife.inputs.tables.vocabulary import folded, word_set, words

PLACES = word_set(
    """north south east west left right top bottom upper lower middle mid centre center midspan
    front back rear inner outer inside outside side edge end corner face upstream downstream pier
    column beam girder slab deck wall soffit abutment span parapet joint bay panel bridge core gauge
    gage crack sensor channel ch point spot location specimen sample profile hole nord süd sued ost
    links rechts oben unten mitte innen außen pfeiler stütze wand feld widerlager träger kern
    bohrkern probe riss sud est ouest gauche droite haut bas milieu pile poutre mur culée carotte
    fissure jauge norte sur este oeste izquierda derecha centro pila viga muro estribo testigo
    fisura"""
)
WEATHER = word_set(
    """temperature temperatur temperatura lufttemperatur bauteiltemperatur temp tempc tempf humidity
    luftfeuchte luftfeuchtigkeit humidité humedad"""
)
_COMPASS = re.compile("(?:north|south|nord|sud)(?:east|west|ost|est|ouest)|[ns][ew]")
_FEWEST_TO_COMPARE = 3
_MOST_TO_COMPARE = 200
_CONSTANT = "never changes, like a limit"

Series = Mapping[float, float]
"""Values by depth, age or row."""


def names_a_place(text: str) -> bool:
    return any(w in PLACES or _COMPASS.fullmatch(w) for w in words(re.sub("[0-9]", " ", text)))


def is_code(text: str) -> bool:
    """As "B", "K1", "12" and "IV" are."""
    return bool(re.search(r"[0-9]|^[a-z]$|(?<![^\W_])(?:[A-Z]|[IVX]+)$", text))


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    return is_code(text) or names_a_place(text)


def has_word(text: str) -> bool:
    """As "Alarm 1" has, whereas "DMS 1" is a code."""
    return bool(re.search(r"[^\W\d]{4}", text))


def is_weather(text: str) -> bool:
    return bool(WEATHER.intersection(words(re.sub("[0-9]", " ", text))))


def shape(text: str) -> str:
    """What the names of a series share: "P1" and "P12" have one shape, and so have "A" and "B"."""
    return re.sub(r"\b[A-Z]\b", "A", re.sub("[0-9]+(?:[.,][0-9]+)?[a-z]?", " 0", text)).casefold()


def even_step(numbers: Sequence[float | None]) -> float:
    """The step between numbers that are evenly spaced, or else 0."""
    known = [number for number in numbers if number is not None]
    steps = [b - a for a, b in pairwise(known)]
    is_even = steps and all(isclose(step, steps[0], rel_tol=0.02) for step in steps)
    return abs(steps[0]) if is_even and len(known) == len(numbers) else 0.0


def counts_up(texts: Sequence[str]) -> bool:
    """Whether they count from the start, as 1, 2, 3 and 0, 0.5, 1 do."""
    numbers = [number_in(text) for text in texts]
    step = even_step(numbers)
    return bool(step) and min(abs(number or 0) for number in numbers) <= step


def is_series(texts: Sequence[str]) -> bool:
    """Whether they could head the columns of a grid."""
    texts = [text.upper() for text in texts]
    alike = len({shape(text) for text in texts}) == 1 and is_code(texts[0])
    return len(set(texts)) == len(texts) > 1 and (alike or all(map(names_a_place, texts)))


def impostors(series: Mapping[str, Series]) -> dict[str, str]:
    """The series whose values show that they are no readings, each with the reason.

    Places and codes such as K1 and K2 are above suspicion. "Alarm 1" and "Alarm 2" are found
    only if neither changes.
    """
    families: dict[str, list[str]] = {}
    for name in series if len(series) < _MOST_TO_COMPARE else ():
        families.setdefault(shape(name), []).append(name)
    found: dict[str, str] = {}
    for first, *more in families.values():
        if names_a_place(first) or len(folded(first)) == 1 or (more and not has_word(first)):
            continue
        others = [other for name, other in series.items() if name not in (first, *more)]
        reasons = {name: _reason(series[name], others) for name in (first, *more)}
        if all(reason == _CONSTANT if more else reason for reason in reasons.values()):
            found |= reasons
    return found


def _reason(own: Series, others: Sequence[Series]) -> str:
    if len(own) < _FEWEST_TO_COMPARE or not others:
        return ""
    if len(set(own.values())) == 1:
        varying = any(len(set(other.values())) > 1 for other in others)
        return _CONSTANT if varying else ""
    beside = {key: [other[key] for other in others if key in other] for key in own}
    if min(map(len, beside.values())) < 2:
        return ""
    digits = max(len(f"{value:.6g}".partition(".")[2]) for value in own.values())
    for word, of in (("mean", fmean), ("largest", max), ("smallest", min), ("sum", sum)):
        if all(abs(of(beside[key]) - value) <= 0.51 * 10.0**-digits for key, value in own.items()):
            return f"is the {word} of the others"
    return ""

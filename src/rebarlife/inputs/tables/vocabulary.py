"""The words that tables use, in English, German, French and Spanish."""

import re
import unicodedata
from functools import lru_cache

from rebarlife.errors import InputError
from rebarlife.inputs.values import units
from rebarlife.inputs.values.units import Dimension, Unit

LONGEST_LABEL = 200

UNDETECTED = frozenset(
    ("nd", "nn", "bdl", "bql", "lod", "loq", "dl", "bg", "nwg", "ld", "lq", "notdetected")
)
_MISSING = UNDETECTED | frozenset(
    ("", "na", "nan", "null", "none", "missing", "notmeasured", "nottested", "nm", "nt", "ka",
     "nb", "ng", "nv", "nr", "so", "sd")
)  # fmt: skip
_YES = ("yes", "y", "true", "1", "x", "ja", "j", "wahr", "oui", "vrai", "si", "verdadero")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso")
YES_OR_NO = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
TOTALS = frozenset(("total", "totals", "grandtotal", "sum", "summe", "gesamt", "somme", "suma"))
SUMMARIES = TOTALS | frozenset(
    ("mean", "average", "avg", "median", "min", "minimum", "max", "maximum", "sd", "std", "stdev",
     "stddev", "standarddeviation", "cov", "count", "mittel", "mittelwert", "durchschnitt",
     "standardabweichung", "anzahl", "moyenne", "ecarttype", "media", "promedio",
     "desviaciontipica", "desviacionestandar", "meanvalue", "averagevalue", "subtotal")
)  # fmt: skip
ALSO_NAMES = frozenset(("sd", "std", "cov", "mittel", "media"))
"""Summaries that may as well be the name of a place."""
_QUANTILE = re.compile(r"\d*(?:th)?(?:fra[ck]til|[qc]uantil|percentil|perzentil)(?:e|wert)?\d*")

_UNIT_WORDS = {
    word: english
    for english, words in {
        "year": "jahr jahre jahren an ans année années annee annees año años ano anos",
        "month": "monat monate monaten mois mes meses",
        "week": "woche wochen semaine semaines semana semanas",
        "day": "tag tage tagen jour jours día días dia dias",
        "h": "stunde stunden heure heures hora horas",
        "in": "zoll pouce pouces pulgada pulgadas",
    }.items()
    for word in words.split()
}
_BASES = {
    "% binder": re.compile(
        r"\b(binder|[cz][ei]ment\w*|cem|z|bindemittel\w*|liant|conglomerante)\b"
    ),
    "% concrete": re.compile(r"\b(concrete|conc|beton\w*|hormigon|concreto|sample)\b"),
}
_DIMENSIONS = [value for value in vars(units).values() if isinstance(value, Dimension)]
_BY_NAME = {dimension.name: dimension for dimension in _DIMENSIONS}


def words(text: str) -> list[str]:
    """The words of `text` in lower case and without accents."""
    text = text[:LONGEST_LABEL].casefold()
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return re.findall(r"[^\W_]+", text)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    return "".join(words(text))


def is_summary(text: str) -> bool:
    return folded(text) in SUMMARIES or bool(_QUANTILE.fullmatch(folded(text)))


def means_missing(text: str) -> bool:
    """Whether `text` is empty, a dash, "n/a", or "not detected" without a limit."""
    return (
        not text[:1].isdigit() and len(text) < 20 and folded(text) in _MISSING and "##" not in text
    )


def is_percent(text: str) -> bool:
    """Whether `text` is a percentage that does not say of what: "%", "M.-%", "wt%"."""
    vague = {"m", "ma", "masse", "gew", "wt", "w", "by", "mass", "weight", "en", "peso", "cl"}
    return "%" in text and vague.issuperset(words(text))


def unit_of(text: str, dimension: Dimension) -> Unit:
    """The unit that `text` spells in any of the four languages."""
    return dimension.unit(_in_english(text, dimension is units.CHLORIDE))


def known_unit(text: str, dimension: Dimension) -> Unit | None:
    if _BY_NAME.get(dimension.name) is dimension:
        return _known_unit(text, dimension.name)
    return _tried(text, dimension)


@lru_cache(maxsize=4096)
def _known_unit(text: str, dimension: str) -> Unit | None:
    return _tried(text, _BY_NAME[dimension])


def _tried(text: str, dimension: Dimension) -> Unit | None:
    try:
        return unit_of(text, dimension)
    except InputError:
        return None


def is_unit(text: str, dimension: Dimension | None = None) -> bool:
    """Whether `text` is a unit of `dimension`, or else of any."""
    if not 0 < len(text) <= 60 or not re.search(r'[^\W\deE]|[%"]', text):
        return False
    tried = [dimension] if dimension else _DIMENSIONS
    if is_percent(text) and dimension in (None, units.CHLORIDE):
        return True
    return any(known_unit(text, each) for each in tried)


def _in_english(text: str, chloride: bool) -> str:
    if chloride and "%" in text:
        spelt = " ".join(words(text))
        bases = [name for name, pattern in _BASES.items() if pattern.search(spelt)]
        if len(bases) == 1 and not re.search(r"\d|vol", spelt):
            return bases[0]
        return "%" if is_percent(text) else text
    return re.sub(r"[^\W\d]+", lambda word: _UNIT_WORDS.get(word[0].lower(), word[0]), text)

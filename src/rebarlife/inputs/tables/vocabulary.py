"""The words that tables use, in English, German, French and Spanish."""

import re
import unicodedata
from collections.abc import Iterable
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
TICKS = ("x", "✓", "✔", "☑", "☒", "√", "•", "●")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso", "☐")
YES_OR_NO = dict.fromkeys((*_YES, *TICKS), True) | dict.fromkeys(_NO, False)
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

MEANS = frozenset(
    ("mean", "average", "avg", "mittel", "mittelwert", "mittlere", "moyenne", "moyen", "media",
     "medio", "promedio")
)  # fmt: skip
_BY_MASS = frozenset(
    ("m", "ma", "mass", "masse", "masa", "massique", "gew", "gewicht", "w", "wt", "wgt", "weight",
     "peso", "poids", "bw", "bez", "bezogen")
)  # fmt: skip
JOINERS = frozenset(
    ("of", "by", "the", "in", "on", "to", "at", "per", "after", "auf", "den", "die", "der", "des",
     "vom", "von", "im", "nach", "bei", "de", "du", "la", "le", "en", "par", "apres", "del", "el",
     "al", "por", "sobre", "respecto", "rapport", "relative")
)  # fmt: skip
_OF_A_BASIS = (
    JOINERS
    | _BY_MASS
    | {"cl", "chloride", "ion", "ppm", "mg", "kg", "content", "gehalt", "total", "dry", "dried"}
    | {"material", "materials", "powder", "dust", "sec", "seco", "as", "basis"}
)
_SLICE = re.compile(r"10 ?[-–] ?[0-9]+ ?(?:[mc]m|in|years?)")
"""A range, though it could be read as a unit with a power of ten."""
_PARTS_PER_MILLION = re.compile(r"\bppm\b|\bmg ?/ ?kg\b", re.I)
_SALTS = r"(?:(?:na|ca|k|mg)cl[2₂]?|(?:sodium|calcium|natrium)[ -]?chloride?|salt|salz)\b"
_SALT = re.compile(rf"\b{_SALTS}", re.I)
_EXPRESSED_AS = re.compile(rf"\b(?:as|als|en|como) (?:anhydrous )?{_SALTS}|{_SALTS}[ -]eq", re.I)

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
    "binder": re.compile(
        r"(binder|[cz][ei]ment(?:o|itious|e?s)?|cem|z|bindemittels?|liant|conglomerante|bwo[cb])(.*)"
    ),
    "concrete": re.compile(r"(concrete|conc|betons?|hormigon|concreto|sample)(.*)"),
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


def word_set(text: str) -> frozenset[str]:
    return frozenset(map(folded, text.split()))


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


def basis_of(word: str) -> tuple[str, str] | None:
    """The basis that a word starts with, and the rest of it, as in Zement-gewicht."""
    for basis, pattern in _BASES.items():
        if (match := pattern.fullmatch(word)) and (len(match[1]) > 4 or not match[2]):
            return basis, match[2]
    return None


def is_by_mass(spelt: Iterable[str]) -> bool:
    return any(word in _BY_MASS and len(word) > 1 for word in spelt)


def strange_words(unit: str) -> list[str]:
    """The words in a unit of chloride that say neither the share nor its basis."""
    spelt = words(unit) if "%" in unit or _PARTS_PER_MILLION.search(unit) else []
    return [w for w in spelt if len(w) > 2 and w not in _OF_A_BASIS and not basis_of(w)]


def salt_in(text: str) -> str:
    return match[0] if (match := _SALT.search(text)) else ""


def is_expressed_as_salt(text: str) -> bool:
    return bool(_EXPRESSED_AS.search(text))


def unit_on_basis(text: str, basis: str) -> Unit:
    """The unit of a chloride content whose header names a `basis` outside its bracket."""
    if is_percent(text) or _PARTS_PER_MILLION.fullmatch(text):
        return unit_of(f"{text} {basis}", units.CHLORIDE)
    unit, named = unit_of(text, units.CHLORIDE), known_unit(f"% {basis}", units.CHLORIDE)
    if is_by_mass(words(basis)) and (named is None or named.basis != unit.basis):
        cause = f'the header says both "{basis}" and "{text}"'
        raise InputError(cause, "Keep the basis that is right.")
    return unit


def known_unit(text: str, dimension: Dimension) -> Unit | None:
    if _BY_NAME.get(dimension.name) is dimension:
        return _known_unit(text, dimension.name)
    return _tried(text, dimension)


@lru_cache(maxsize=4096)
def _known_unit(text: str, dimension: str) -> Unit | None:
    return _tried(text, _BY_NAME[dimension])


def _tried(text: str, dimension: Dimension) -> Unit | None:
    return dimension.known(_in_english(text, dimension is units.CHLORIDE))


def is_unit(text: str, dimension: Dimension | None = None) -> bool:
    """Whether `text` is a unit of `dimension`, or else of any."""
    if not 0 < len(text) <= 60 or not re.search(r'[^\W\deE]|[%"]', text):
        return False
    if _SLICE.fullmatch(text):
        return False
    if is_percent(text) and dimension in (None, units.CHLORIDE):
        return True
    return bool(known_unit(text, dimension)) if dimension else _is_any_unit(text)


@lru_cache(maxsize=4096)
def _is_any_unit(text: str) -> bool:
    return any(known_unit(text, each) for each in _DIMENSIONS)


def _sole_basis(text: str) -> str:
    """Empty for another material: cement paste, Zementstein, pâte de ciment."""
    found = set()
    for phrase in re.split("[,;(]", text):
        spelt = ["", "", *words(phrase), ""]
        for index, word in enumerate(spelt):
            if not (basis := basis_of(word)):
                continue
            before = spelt[index - 2] if spelt[index - 1] in ("de", "du", "del") else ""
            after = "" if re.search("(?:ed|et|ee|ado)$", spelt[index + 1]) else spelt[index + 1]
            # Concrete stays concrete, and a participle such as "assumed" makes no new material.
            if basis[0] == "binder" and strange_words(f"% {before} {basis[1]} {after}"):
                return ""
            found.add(basis[0])
    return found.pop() if len(found) == 1 else ""


def _in_english(text: str, chloride: bool) -> str:
    if chloride and ("%" in text or _PARTS_PER_MILLION.search(text)):
        basis = "" if re.search(r"\d|vol", " ".join(words(text))) else _sole_basis(text)
        if "%" not in text:
            return f"ppm {basis}" if basis else text
        return f"% {basis}" if basis else "%" if is_percent(text) else text
    return re.sub(r"[^\W\d]+", lambda word: _UNIT_WORDS.get(word[0].lower(), word[0]), text)

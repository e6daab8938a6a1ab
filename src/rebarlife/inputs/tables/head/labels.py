"""All that one header says: a quantity, a unit, a basis, an age, a depth, a name."""

import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import NamedTuple

from rebarlife.inputs.tables import vocabulary
from rebarlife.inputs.tables.columns import Column
from rebarlife.inputs.tables.head.names import is_name
from rebarlife.inputs.tables.header import Header
from rebarlife.inputs.tables.looks import as_text
from rebarlife.inputs.tables.sheets import Raw
from rebarlife.inputs.tables.vocabulary import JOINERS, LONGEST_LABEL, folded, is_unit, word_set
from rebarlife.inputs.values.numbers import plain
from rebarlife.inputs.values.units import CHLORIDE, LENGTH, TIME

_BRACKET = r"(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])"
_BRACKETS = re.compile(rf"(.+?) ?{_BRACKET}[ *:]*")
_BREAK = re.compile(r"[ _,/:]+|(?=%)")
_IN = re.compile(r"^(?:in|en) (?=.)", re.I)
_ALONE = r"(?<![\w.,/-])"
_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}|(?:[0-9]{1,2}[./-]){2}[0-9]{4}"
_DATE = re.compile(rf"{_ALONE}(?:{_DAY})(?: [0-9]+:[0-9:]+)?")
_YEAR = re.compile(rf"{_ALONE}(?:19[5-9]|20[0-9])[0-9](?![\w./-])")
_AGE = re.compile(rf"{_ALONE}(?P<count>[0-9]+(?:[.,][0-9]+)?)(?P<gap>[ -]?)(?P<unit>[^\W\d]+)\b")
_AGE_TURNED = re.compile(r"\b(?P<unit>[^\W\d]{3,})(?P<gap> )(?P<count>[0-9]{1,3})(?![\w.,])")
_UNIT_FIRST = re.compile(r"[(\[](?:in |en )?([^\W\d]+)[)\]][ :=]*([0-9]+(?:[.,][0-9]+)?)\b")
_BARE_AGE = re.compile(r"(?i)\b(?:age|alter)[ :=]+([0-9]+(?:[.,][0-9]+)?)\b")
_DEPTH = re.compile(
    rf'{_ALONE}[0-9][0-9.,/ -]*(?:(?:to|bis|à) [0-9.,/ -]+)?(?:[mc]m\b|in(?:ch|ches)?\b|")'
)
_GENERIC = word_set(
    """value values reading readings result results measurement measurements measured content
    concentration level ion ions depth no nr wert messwert messung gehalt konzentration valeur
    mesure teneur valor lectura concentración contenido time"""
)
"""Words that go with any quantity, and so name none when they stand beside another word."""


class Wording(NamedTuple):
    """A header taken apart. `column` is the one whose name is among its words.

    `name` lacks the age and depth in `states`. Of the remaining words, `tag` has those that name a
    place, `statistics` those such as "min", and `unknown` the rest.
    """

    column: Column | None
    name: str
    unit: str
    states: dict[str, str]
    basis: str
    tag: str
    statistics: frozenset[str]
    unknown: str


def split_unit(text: str) -> tuple[str, str]:
    """The name, and what the last bracket holds."""
    label = plain(text[:LONGEST_LABEL]).lstrip("# ") or text[:LONGEST_LABEL]
    if not (brackets := _BRACKETS.fullmatch(label)):
        return label, ""
    unit = (brackets[2] or brackets[3] or "").strip()
    return brackets[1], "" if unit == "-" else _IN.sub("", unit)


class Labeller:
    def __init__(self, known: Mapping[str, Column]) -> None:
        """`known` has the columns by their folded names and synonyms."""
        self.known = known
        self.column_of = cache(lambda text: self.header(0, text).column)
        """For the cells below a header, each of which is looked at for many candidate rows."""

    def header(self, index: int, raw: Raw) -> Header:
        """It has a column only if its name is exactly one of that column's."""
        text = as_text(raw)
        name, unit = split_unit(text)
        column = self.known.get(folded(name))
        if column is None and (remark := _BRACKETS.fullmatch(name)):
            column = self.known.get(folded(remark[1]))
        if not unit and (column is None or "%" in name):
            for start, rest in _cuts(name):
                known = self.known.get(folded(start))
                if known and known.is_numeric and is_unit(rest, known.dimension):
                    return Header(index, text, start, rest, known)
        return Header(index, text, name, unit, column)

    def wording(self, header: Header, open_to: Collection[str]) -> Wording:
        """`open_to` are the columns, of age, date and depth, that a header may give a value."""
        name, unit = _name_and_unit(header, open_to)
        name, states = _statements(name, open_to)
        spelt = re.findall(r"Δ|[^\W\d_]+[0-9]*|[0-9]+", name)
        column, rest = self._mention(spelt, unit, header.column)
        if "date" in open_to and not states and (year := _YEAR.search(name)):
            others = [word for word in rest if word != year[0] and not _is_filler(word)]
            if not others or (column and is_name(" ".join(others))):
                states["date"], rest = year[0], others
        basis = ""
        if column is None or column.dimension is CHLORIDE:
            basis, rest = _basis(rest, is_named=column is not None)
        rest = [word for word in rest if not _is_filler(word)]
        sums = frozenset(
            word for word in map(folded, rest) if word in vocabulary.SUMMARIES | vocabulary.MEANS
        )
        rest = [word for word in rest if folded(word) not in sums]
        tag = " ".join(word for word in rest if is_name(word))
        unknown = " ".join(word for word in rest if not is_name(word))
        return Wording(column, name, unit, states, basis, tag, sums, unknown)

    def _mention(
        self, spelt: list[str], unit: str, wanted: Column | None
    ) -> tuple[Column | None, list[str]]:
        """The column with the longest name among the words, and the other words."""
        spelt = [p for w in spelt[:20] for p in re.split(r"(?<=[^\W\d]{3})(?=[0-9])", w)]
        keys = [folded(word) for word in spelt]
        found = []
        for start in range(len(keys)):
            for end in range(start + 1, min(start + 4, len(keys)) + 1):
                key, rest = "".join(keys[start:end]), spelt[:start] + spelt[end:]
                column = self.known.get(key)
                if not column or column.kind == "text" or wanted not in (None, column):
                    continue
                is_weak = key in _GENERIC or len(key) < 2
                if is_weak and not all(_is_filler(w) or w.isdigit() for w in rest) and not wanted:
                    continue
                if (
                    wanted
                    or not is_unit(unit)
                    or (column.dimension and is_unit(unit, column.dimension))
                ):
                    found.append(((not is_weak, column.is_reading, len(key)), column, rest))
        return max(found, key=lambda each: each[0])[1:] if found else (None, spelt)


def _is_filler(word: str) -> bool:
    return (
        word == "Cl"
        or folded(word) in JOINERS
        or folded(word) in _GENERIC
        or folded(word) in ("age", "as")
    )


def _cuts(label: str) -> list[tuple[str, str]]:
    """Each way to cut a label into a name and what may be a unit."""
    cuts = []
    for gap in _BREAK.finditer(label):
        rest = _IN.sub("", label[gap.end() :].replace("_", " "))
        cuts.append((label[: gap.start()], re.sub(r"\b(?:pct|percent)\b", "%", rest)))
    return cuts


def _name_and_unit(header: Header, open_to: Collection[str]) -> tuple[str, str]:
    """The unit may also stand in an earlier bracket, or in none."""
    name, unit = header.name, header.unit
    of_number = is_unit(unit, TIME) or ("depth" in open_to and is_unit(unit, LENGTH))
    if of_number and re.fullmatch(r"(?i)(?:age|depth|alter|tiefe)? ?[0-9][0-9.,/ -]*", name):
        return f"{name} {unit}", ""
    if is_unit(unit):
        return name.replace("_", " "), unit
    if unit and (_statements(unit, open_to)[1] or _YEAR.fullmatch(unit)):
        name, unit = f"{name} {unit}", ""
    for bracket in re.finditer(_BRACKET, name):
        if is_unit(inner := bracket[1] or bracket[2] or ""):
            return f"{name[: bracket.start()]} {name[bracket.end() :]} {unit}".strip(), inner
    for start, rest in () if unit else _cuts(name):
        counted = re.search("[0-9] ?$", start) and name[len(start)] == " " and rest[0:1] != "%"
        if start and rest[1:] and not counted and is_unit(rest):
            return start.replace("_", " "), rest
    return name.replace("_", " "), unit


def _statements(name: str, open_to: Collection[str]) -> tuple[str, dict[str, str]]:
    states = {}
    if "date" in open_to and (day := _DATE.search(name)):
        return name.replace(day[0], " ").strip(" ,:-"), {"date": day[0]}
    for age in (*_AGE.finditer(name), *_AGE_TURNED.finditer(name)) if "age" in open_to else ():
        if _is_age(age):
            states["age"], name = f"{age['count']} {age['unit']}", name.replace(age[0], " ")
            break
    if "depth" in open_to and (depth := _DEPTH.search(name)):
        states["depth"], name = depth[0], name.replace(depth[0], " ")
    return " ".join(name.split()).strip(" ,:-="), states


def _is_age(age: re.Match[str]) -> bool:
    """Whereas "28d" and "5 a" are ages, "1a" and "2d" are names."""
    unit = age["unit"]
    if len(unit) > 1:
        return is_unit(unit, TIME)
    is_long = unit == "d" and float(age["count"].replace(",", ".")) >= 7
    return is_long or unit == "y" or (unit in "ad" and age["gap"] == " ")


def states_depth(text: str) -> bool:
    return bool(_DEPTH.search(plain(text[:LONGEST_LABEL])))


def split_caption(caption: str) -> tuple[str, dict[str, str]]:
    """The name in the caption of a block, and the age or date that it states."""
    text = _UNIT_FIRST.sub(_unit_last, plain(caption[:LONGEST_LABEL]))
    name, states = _statements(text, ("age", "date"))
    if not states and (bare := _BARE_AGE.search(name)):
        name, states = name.replace(bare[0], " "), {"age": bare[1]}
    name = re.sub(r"(?i)\b(?:age|alter|date|datum)\b", "", name) if states else name
    return " ".join(name.replace(":", " ").split()).strip(" ,()-"), states


def _unit_last(field: re.Match[str]) -> str:
    """A form has "Age (years): 20" for "Age 20 years"."""
    return f" {field[2]} {field[1]}" if is_unit(field[1], TIME) else field[0]


def _basis(spelt: list[str], *, is_named: bool) -> tuple[str, list[str]]:
    """The words that say what a content is a share of, and the others.

    "CEM I" and "Sample 2" are names, so a basis needs "by weight", or else to stand alone.
    """
    keys = [folded(word) for word in spelt]
    whole = [key for key in keys if vocabulary.basis_of(key) and (key[4:] or key[:3] == "bwo")]
    tags = [w for w in spelt if is_name(w) and not vocabulary.basis_of(folded(w))]
    if (vocabulary.is_by_mass(keys) and (whole or is_named)) or (is_named and whole and not tags):
        return " ".join(word for word in spelt if word not in tags), tags
    return "", spelt

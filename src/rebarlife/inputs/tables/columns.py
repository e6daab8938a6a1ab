"""What a caller asks of a table."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from rebarlife.inputs.values.units import TIME, Dimension


@dataclass(frozen=True, eq=False)
class Column:
    """A wanted column. Headers match `name` or a synonym, whatever their case and accents.

    kind       a dimension; "number" where the dimension differs from row to row; or what it says
    instead    other columns that, all together, make up for this required one
    ranges     "10-20" is allowed, and stands for its middle
    censored   "<0.01" and ">100" are allowed
    fill_down  an empty cell repeats the one above, as under a merged cell
    several    many columns may hold it, as in a grid; `Row.each` goes through them
    unit_flag  the command's own option for this column's unit, for messages to name
    noun       what messages call one of the things that it names, such as "gauge"
    """

    name: str
    kind: Dimension | Literal["number", "text", "date", "yes/no"]
    synonyms: tuple[str, ...] = ()
    _: KW_ONLY
    required: bool = True
    instead: tuple[str, ...] = ()
    ranges: bool = False
    censored: bool = False
    fill_down: bool = False
    several: bool = False
    unit_flag: str = ""
    noun: str = ""

    @property
    def is_reading(self) -> bool:
        """Whether it holds what was measured, rather than where or when."""
        return self.censored or self.several

    @property
    def dimension(self) -> Dimension | None:
        return self.kind if isinstance(self.kind, Dimension) else None

    @property
    def is_numeric(self) -> bool:
        return self.kind == "number" or self.dimension is not None


class Wide(NamedTuple):
    """A layout whose headers are values of the column `across`, over cells of the column `value`.

    Wide("depth", "chloride") has a column for each depth, Wide("date", "value") one for each
    date, and Wide("location", "value") one for each location.
    """

    across: str
    value: str


def names(listed: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in listed.split(","))


LOCATION = Column(
    "location",
    "text",
    names(
        """position, spot, point, test point, place, Ort, Stelle, Messstelle, Messpunkt, Lage,
        emplacement, localisation, lieu, point de mesure, ubicación, localización, posición, punto,
        lugar"""
    ),
    required=False,
)
UNIT = Column("unit", "text", names("units, Einheit, unité, unidad"), required=False)
AGE_COLUMNS = (
    Column(
        "age",
        TIME,
        names(
            """exposure, exposure time, exposure period, time, Alter, Bauwerksalter, Zeit,
            Auslagerungsdauer, durée, durée d'exposition, temps, edad, tiempo,
            tiempo de exposición"""
        ),
        required=False,
    ),
    Column(
        "date",
        "date",
        names(
            """sampled, sampled on, date sampled, sampling date, sample date, inspection date,
            date of inspection, survey date, reading date, Datum, Entnahmedatum, Messdatum,
            Prüfdatum, date de prélèvement, date de mesure, date d'inspection, fecha,
            fecha de muestreo, fecha de extracción, fecha de inspección"""
        ),
        required=False,
    ),
    Column(
        "built",
        "date",
        names(
            """year built, date built, construction date, date of construction, construction year,
            year of construction, cast, casting date, Baujahr, Baudatum, Herstelldatum,
            date de construction, année de construction, fecha de construcción,
            año de construcción"""
        ),
        required=False,
    ),
)
"""The columns that `Row.age` reads."""

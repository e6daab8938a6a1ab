"""The tables of observations: a long one, a survey with columns for each kind, or profiles."""

from dataclasses import replace

from rebarlife.errors import InputError, suggest
from rebarlife.inputs.records import profiles
from rebarlife.inputs.schema.inspection import FINDINGS, MEASURED
from rebarlife.inputs.tables import (
    AGE_COLUMNS,
    LOCATION,
    Column,
    MissingColumnsError,
    Table,
    TableOptions,
    Upload,
    read_table,
)
from rebarlife.inputs.tables.choosing import listed
from rebarlife.inputs.tables.columns import names
from rebarlife.inputs.tables.head.labels import states_depth
from rebarlife.inputs.tables.sheets import read_sheets
from rebarlife.inputs.tables.vocabulary import folded, known_unit
from rebarlife.inputs.values.units import CHLORIDE

_SYNONYMS = {
    "chloride": "chlorides, chloride content, Cl, Chlorid, Chloridgehalt, chlorures, cloruros",
    "cover": """concrete cover, cover depth, clear cover, measured cover, Betondeckung, Deckung,
        Überdeckung, Betonüberdeckung, enrobage, recubrimiento""",
    "carbonation_depth": """carbonation, depth of carbonation, Karbonatisierung, Carbonatisierung,
        Karbonatisierungstiefe, Carbonatisierungstiefe, carbonatation, profondeur de carbonatation,
        carbonatación, profundidad de carbonatación""",
    "corrosion_rate": """icorr, corrosion current, corrosion current density, Korrosionsrate,
        Korrosionsstromdichte, vitesse de corrosion, velocidad de corrosión""",
    "crack_width": """Rissbreite, Rissweite, ouverture de fissure, largeur de fissure,
        ancho de fisura, abertura de fisura""",
    "damaged_share": """share damaged, delaminated share, cracked share, Schadensanteil,
        part endommagée, proporción dañada""",
    "potential": """potentials, half-cell, half-cell potential, half-cell potentials,
        corrosion potential, Ecorr, HCP, Potenzial, Korrosionspotential, potentiel, potencial""",
    "corroding": "active corrosion, depassivated, korrodiert, corrodé, corroído",
    "cracked": "cover cracked, gerissen, fissuré, fisurado",
}
_ALL_KINDS = (*MEASURED, *FINDINGS)
_OTHER_NAMES = {kind: names(_SYNONYMS.get(kind, kind)) for kind in _ALL_KINDS}
KINDS = {folded(word): kind for kind, words in _OTHER_NAMES.items() for word in (kind, *words)}
_OF_PROFILES = {column.name: column for column in profiles.COLUMNS}
_SD = Column(
    "sd",
    "number",
    names(
        """std, stdev, standard deviation, error, measurement error, standard uncertainty,
        Standardabweichung, Messfehler, écart-type, erreur, desviación típica"""
    ),
    required=False,
)
_BESIDE = tuple(
    Column(kind, MEASURED.get(kind, "yes/no"), words, required=False, censored=True, several=True)
    for kind, words in _OTHER_NAMES.items()
    if kind != "chloride"
)
_SPOT = replace(LOCATION, synonyms=(*LOCATION.synonyms, "core", *_OF_PROFILES["core"].synonyms))
_LONG = (
    Column("kind", "text", names("type, observation, Art, Typ, nature, tipo")),
    Column(
        "value", "number", names("reading, result, Wert, Messwert, valeur, valor"), censored=True
    ),
    _SPOT,
    replace(_OF_PROFILES["depth"], required=False, instead=()),
    *(_OF_PROFILES[name] for name in ("from", "to", "unit")),
    _SD,
    *AGE_COLUMNS,
)
_CHLORIDE = replace(_OF_PROFILES["chloride"], unit_flag="")
_SURVEY = (
    _SPOT,
    *(Column(axis, "text", required=False) for axis in "xy"),
    *_BESIDE,
    replace(_CHLORIDE, required=False),
    _OF_PROFILES["unit"],
    _SD,
    *AGE_COLUMNS,
)
_PROFILES = (*(_OF_PROFILES | {"chloride": _CHLORIDE}).values(), *_BESIDE, _SD)


def find_table(source: Upload, options: TableOptions) -> Table:
    named = {*options.columns, *options.units}
    known = dict.fromkeys(column.name for column in (*_LONG, *_PROFILES, *_SURVEY))
    if unknown := sorted(named - known.keys()):
        raise InputError(f'"{unknown[0]}" is not a column that is read', suggest(unknown[0], known))
    sheets = read_sheets(source)

    def attempt(columns: tuple[Column, ...]) -> Table | InputError | None:
        if not named <= {column.name for column in columns}:
            return None
        wide = profiles.LAYOUTS if columns is _PROFILES else ()
        try:
            return read_table(source, columns, options, wide=wide, sheets=sheets)
        except InputError as error:
            return error

    long = attempt(_LONG)
    if long and not isinstance(long, MissingColumnsError):
        return _raised(long)
    survey = attempt(_SURVEY)
    is_survey = isinstance(survey, Table) and bool(kinds_in(survey))
    if isinstance(survey, Table) and is_survey and not _may_hold_chloride(survey):
        return survey
    cores = attempt(_PROFILES)
    if cores and not isinstance(cores, MissingColumnsError):
        return _raised(cores)
    if isinstance(survey, Table) and is_survey and "chloride" not in survey.columns:
        return survey
    if isinstance(survey, InputError) and not isinstance(survey, MissingColumnsError):
        raise survey
    raise _nearest([cores, long], survey)


def _raised(outcome: Table | InputError) -> Table:
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def kinds_in(table: Table) -> list[str]:
    return [kind for kind in _ALL_KINDS if kind in table.columns]


def _may_hold_chloride(survey: Table) -> bool:
    spare = [each.header for each in survey.spare]
    return "chloride" in survey.columns or any(
        (header.unit and known_unit(header.unit, CHLORIDE)) or states_depth(header.text)
        for header in spare
    )


def _nearest(
    others: list[Table | InputError | None], survey: Table | InputError | None
) -> InputError:
    """The error of the layout that has some of its columns, or else one on all kinds."""
    fix = (
        f'Head the columns "kind" and "value", or by kind: {", ".join(_ALL_KINDS)} (with "depth").'
    )
    missing = [error for error in others if isinstance(error, MissingColumnsError)]
    if near := [error for error in missing if error.nearness]:
        return InputError(near[0].cause, f"{near[0].fix} Or {fix[0].lower()}{fix[1:]}", near[0].key)
    option = "--column cover=HEADER"
    if isinstance(survey, Table):
        seen, key = listed([header.title for header in survey.headers]), None
        for header, _, column in survey.spare[::-1]:
            option = header.column_option(column) if column in _ALL_KINDS else option
    elif isinstance(survey, MissingColumnsError):
        if "is headed" in survey.cause:
            return survey
        seen, key = survey.cause.partition(" among ")[2], survey.key
    else:
        return (
            missing[0] if missing else InputError("these columns are not those of one layout", fix)
        )
    cause = f"there is no column of observations among {seen}"
    return InputError(cause, f"{fix} Or name one with {option}.", key)

"""A case: the file's values, completed by presets and defaults, each with its source."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from types import MappingProxyType
from typing import Any

from scipy import special

from rebarlife.errors import InputError, located, quoted, suggest
from rebarlife.inputs.case.options import Option, options_of
from rebarlife.inputs.case.overrides import apply_overrides, followed_by
from rebarlife.inputs.case.presets import Gap, Preset, presets
from rebarlife.inputs.case.treatments import Treated, treatments_of
from rebarlife.inputs.case.validation import Document, MissingKey, missing_key, parse_toml, validate
from rebarlife.inputs.schema import KEYS, SHORTEST_DEFAULT_HORIZON, CaseFile
from rebarlife.inputs.schema.keys import Table
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.inputs.values.text import decode, read_bytes
from rebarlife.probability.variables.copula import Correlations, mixing_matrix

LARGEST_CASE_FILE = 1_000_000
FROM_CASE = "case"
_UNSAVED = "case.toml"


@dataclass(frozen=True, repr=False)
class Case:
    """A checked case. Its public attributes are `name`, `design_life` and `horizon` (years)."""

    name: str
    design_life: float
    horizon: float
    quantities: Mapping[str, Quantity]
    choices: Mapping[str, str]
    sources: Mapping[str, str]
    presets: Mapping[str, Preset]
    gaps: Mapping[str, Gap]
    tables: frozenset[str]
    correlations: Correlations
    parsed: CaseFile
    text: str
    file: str
    folder: Path | None
    overrides: Mapping[str, object] = field(default_factory=dict)
    treatments: tuple[Treated, ...] = ()
    options: tuple[Option, ...] = ()
    followed_until: float | None = None
    """Where it is set, later ages need only be known to be later."""

    def __repr__(self) -> str:
        return f"<Case {self.name!r} from {self.file}>"

    @staticmethod
    def from_text(toml: str, *, folder: str | os.PathLike[str] = ".") -> "Case":
        """Check the text of a case file. The tables that it names are in `folder`."""
        if not isinstance(toml, str):
            fix = "Pass a path to load_case, and a dict to Case.from_dict."
            raise InputError(f"a {type(toml).__name__} is not the text of a case", fix)
        return parse_case(toml.removeprefix("\ufeff"), _UNSAVED, folder=Path(folder).absolute())

    @staticmethod
    def from_dict(mapping: Mapping[str, object], *, folder: str | os.PathLike[str] = ".") -> "Case":
        """Check a case that is laid out as its file would be. Keys may also be dotted."""
        from rebarlife.inputs.case.mappings import as_case_text

        return Case.from_text(as_case_text(mapping), folder=folder)

    def with_overrides(self, overrides: Mapping[str, object]) -> "Case":
        """This case with some keys changed, as `--set` changes them."""
        changes = followed_by(self.overrides, overrides)
        return parse_case(self.text, self.file, changes, self.folder)

    @property
    def project(self) -> dict[str, str]:
        """What `[project]` gives for the title block."""
        return {name: text for name, text in self.parsed.project or () if text}

    @property
    def table_names(self) -> list[str]:
        """The files that the case names."""
        inspection, monitoring = self.parsed.inspection, self.parsed.monitoring
        names = [entry.file for entry in inspection.files] if inspection else []
        return [*names, monitoring.readings] if monitoring and monitoring.readings else names

    def path_of(self, name: str, key: str) -> Path:
        """Where the table is that `key` calls `name`."""
        if self.folder is None:
            raise InputError(
                "this case did not come from a folder, so it cannot name a file",
                "Save it beside its tables, and run it from the command line.",
                key,
                self.file,
            )
        return self.folder / name.replace("\\", "/")

    def missing(self, key: str) -> InputError:
        """The error for a key that a model needs and nothing gives."""
        if key in self.gaps:
            cause, fix, needs = self.gaps[key]
            return MissingKey(cause, fix, key).needing(needs or key)
        return missing_key(key, needed_by="the forecast").needing(key)

    @cached_property
    def given(self) -> dict[str, Quantity | str]:
        """The case's own values."""
        return _flatten(self.parsed)

    def is_given(self, key: str) -> bool:
        return self.sources.get(key) == FROM_CASE

    def target_key(self, limit_state: str) -> str:
        by_beta = f"{limit_state}.target_beta"
        return by_beta if by_beta in self.quantities else f"{limit_state}.target_pf"

    def target_pf(self, limit_state: str) -> float:
        key = self.target_key(limit_state)
        target = self.quantities[key].internal_mean
        return float(special.ndtr(-target)) if key.endswith("beta") else target


def load_case(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Case:
    """Read and check a case file.

    `overrides` changes keys as `--set` does: `{"element.cover.mean": 55}`.
    Raises `InputError`, which names the file, the key, the cause and a fix.
    """
    with located(file=str(path)):
        text = decode(read_bytes(Path(path), LARGEST_CASE_FILE))
    return parse_case(text, str(path), overrides, Path(path).absolute().parent)


def parse_case(
    text: str, file: str, overrides: Mapping[str, object] | None = None, folder: Path | None = None
) -> Case:
    """Check the `text` of a case file; `file` is what messages call it.

    Without a `folder`, the case can name no other file.
    """
    overrides = dict(overrides or {})
    with located(file=file):
        adjusted: list[str] = []
        document = apply_overrides(_document(text), overrides, partial(_fallback, adjusted))
        parsed = validate(document)
        given, tables = _flatten(parsed), _tables(parsed)
        _require_one_target(given)
        filled, gaps = presets(given, tables, adjusted)
        values = _defaults() | {key: _parsed(key, entry) for key, entry in filled.items()}
        treatments = treatments_of(parsed)
        given |= treatments.given
        values |= treatments.defaults | given
        sources = _default_sources() | {key: entry.source for key, entry in filled.items()}
        sources |= dict.fromkeys(treatments.defaults, "default")
        quantities = {key: value for key, value in values.items() if isinstance(value, Quantity)}
        design_life = parsed.design_life.internal_mean
        return Case(
            name=(parsed.name or "").strip() or Path(file).stem,
            design_life=design_life,
            horizon=_horizon(parsed, design_life),
            quantities=quantities,
            choices={key: value for key, value in values.items() if isinstance(value, str)},
            sources=sources | dict.fromkeys(given, FROM_CASE),
            presets=filled,
            gaps=gaps,
            tables=tables,
            correlations=_correlations(parsed, quantities),
            parsed=parsed,
            folder=folder,
            text=text,
            file=file,
            overrides=overrides,
            treatments=treatments.in_order,
            options=options_of(parsed, document),
        )


@lru_cache(maxsize=32)
def _document(text: str) -> Document:
    """Shared by the variants of a case, each of which changes a copy."""
    return parse_toml(text)


def _parsed(key: str, preset: Preset) -> Quantity | str:
    with located(key=key):
        return KEYS[key].parse(preset.raw)


def _tables(parsed: CaseFile) -> frozenset[str]:
    return frozenset(
        name for name, value in vars(parsed).items() if value and isinstance(value, Table)
    )


def _flatten(parsed: CaseFile) -> dict[str, Quantity | str]:
    values: dict[str, Any] = {}
    for name, value in vars(parsed).items():
        if value is None:
            continue
        for field_name, inner in vars(value).items() if isinstance(value, Table) else [("", value)]:
            if inner is not None and (key := _key_of(name, field_name)):
                values[key] = inner
    return values


@cache
def _key_of(name: str, field_name: str) -> str | None:
    key = f"{name}.{field_name.removesuffix('_')}" if field_name else name
    return key if key in KEYS else None


@cache
def _defaults() -> MappingProxyType[str, Quantity | str]:
    return MappingProxyType(
        {name: key.parse(key.default) for name, key in KEYS.items() if key.default is not None}
    )


@cache
def _default_sources() -> MappingProxyType[str, str]:
    return MappingProxyType(
        {name: f"default ({key.origin})" if key.origin else "default" for name, key in KEYS.items()}
    )


def _fallback(adjusted: list[str], document: Document, key: str) -> object:
    """What an override of one part starts from. A key that has a preset joins `adjusted`."""
    parsed = validate(document)
    if key.startswith("treatment."):
        # An entry that has a date gives its age.
        treatments = treatments_of(parsed)
        value = (treatments.defaults | treatments.given).get(key)
        return value.as_written() if isinstance(value, Quantity) else None
    filled, _ = presets(_flatten(parsed), _tables(parsed))
    adjusted += [key] * (key in filled)
    return filled[key].raw if key in filled else KEYS[key].default


def _require_one_target(given: Mapping[str, object]) -> None:
    for name in LIMIT_STATES:
        if f"{name}.target_pf" in given and f"{name}.target_beta" in given:
            raise InputError("it has both target_pf and target_beta", "Keep one of them.", name)


def _horizon(parsed: CaseFile, design_life: float) -> float:
    if parsed.horizon is None:
        return max(SHORTEST_DEFAULT_HORIZON, design_life)
    if parsed.horizon.internal_mean < design_life * (1 - 1e-12):
        raise InputError(
            "it ends before the design life", f"Give at least {design_life:g} years.", "horizon"
        )
    return max(parsed.horizon.internal_mean, design_life)


def _correlations(parsed: CaseFile, quantities: Mapping[str, Quantity]) -> Correlations:
    if not parsed.correlation:
        return {}
    random_keys = [key for key, quantity in quantities.items() if quantity.is_random]
    pairs: dict[tuple[str, str], float] = {}
    for number, entry in enumerate(parsed.correlation, start=1):
        with located(key=f"correlation[{number}].between"):
            first, second = sorted(key.strip() for key in entry.between)
            for key in (first, second):
                if key not in KEYS:
                    raise InputError(f"{quoted(key)} is not a key", suggest(key, random_keys))
                if key not in random_keys:
                    raise InputError(
                        f"{key} has no distribution to correlate",
                        "Give it one, or remove this entry.",
                    )
            if first == second or (first, second) in pairs:
                cause = "it names one key twice" if first == second else "this pair is repeated"
                raise InputError(cause, "Name two different keys, and each pair once.")
            pairs[first, second] = entry.coefficient.internal_mean
    with located(key="correlation"):
        mixing_matrix(sorted({key for pair in pairs for key in pair}), pairs)
    return pairs

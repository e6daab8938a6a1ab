"""The kinds of key that the tables of a case file are declared with."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ParamSpec

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.values.numbers import plain
from rebarlife.inputs.values.quantity import Quantity, Range, parse_quantity
from rebarlife.inputs.values.units import Dimension

_Arguments = ParamSpec("_Arguments")

NOT_NEGATIVE = Range()
POSITIVE = Range(open_low=True)
ZERO_TO_ONE = Range(high=1.0)
ANY_NUMBER = Range(low=-math.inf)

_MOST_PARSED = 1024
_PARSED: dict[tuple["Key", str], Quantity] = {}


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True, eq=False)
class Key:
    """What a key means; its `default` as a case would write it, and where that comes from.

    A `typical` value is only ever suggested, when the key is missing.
    """

    about: str
    default: object = field(default=None, kw_only=True)
    origin: str = field(default="", kw_only=True)
    typical: object = field(default=None, kw_only=True)

    @property
    def stand_in(self) -> object:
        """Some legal value, with which to find what else a case lacks."""
        return self.typical

    def parse(self, raw: object) -> Quantity | str:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, _type: Any, _: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.parse)


@dataclass(frozen=True, eq=False)
class QuantityKey(Key):
    """A value outside `usual` looks like a slip. `formula` stands in for a missing value."""

    dimension: Dimension
    limits: Range = NOT_NEGATIVE
    usual: tuple[object, object] | None = None
    formula: str = ""
    may_be_random: bool = True
    is_bar: bool = False

    @property
    def stand_in(self) -> object:
        return self.usual[1] if self.typical is None and self.usual else self.typical

    def parse(self, raw: object) -> Quantity:
        # The variants of a case repeat most of its values, and can share what is known of them.
        if (quantity := _PARSED.get(typed := (self, repr(raw)))) is None:
            if len(_PARSED) >= _MOST_PARSED:
                _PARSED.clear()
            quantity = _PARSED[typed] = self._parse(raw)
        return quantity

    def _parse(self, raw: object) -> Quantity:
        if not self.is_bar and (size := re.search("# ?[0-9]+", str(raw))):
            raise InputError(f"{size[0]} is the size of a bar", "Give a number with its unit.")
        quantity = parse_quantity(raw, self.dimension, self.limits)
        if quantity.is_random and not self.may_be_random:
            raise InputError("this cannot be a distribution", "Give one fixed value.")
        return quantity


@dataclass(frozen=True, eq=False)
class ChoiceKey(Key):
    """`otherwise` is for options so alike that the nearest one would be a bad guess."""

    options: tuple[str, ...]
    otherwise: str = ""

    @property
    def stand_in(self) -> object:
        return self.typical or self.options[0]

    def bare(self, text: str) -> str:
        """`text` without whatever may be written beside an option."""
        return text

    def parse(self, raw: object) -> str:
        typed = _letters(self.bare(str(raw)))
        for option in self.options:
            if _letters(option) == typed:
                return option
        listed = f"Use one of: {', '.join(self.options)}. {self.otherwise}"
        fix = listed if self.otherwise else suggest(str(raw), self.options)
        raise InputError(f"{quoted(raw)} is not an option", fix)


def optional(kind: Callable[_Arguments, Key]) -> Callable[_Arguments, Any]:
    """What declares a table's field as a key of this kind that a case may leave out."""

    def declare(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Any:
        declared: Any = Field(None)
        declared.metadata.append(kind(*arguments, **keywords))
        return declared

    return declare


quantity_key, choice_key = optional(QuantityKey), optional(ChoiceKey)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, plain(text))).lower()


def normal(mean: float, sd: float, unit: str = "") -> dict[str, object]:
    return {"distribution": "normal", "mean": mean, "sd": sd, "unit": unit}


def lognormal(mean: float, cov: float, unit: str = "") -> dict[str, object]:
    return {"distribution": "lognormal", "mean": mean, "cov": cov, "unit": unit}


def beta(mean: float, sd: float, bounds: list[float], unit: str = "") -> dict[str, object]:
    return {"distribution": "beta", "mean": mean, "sd": sd, "bounds": bounds, "unit": unit}

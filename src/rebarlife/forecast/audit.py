"""The models and inputs behind a result, each with its source."""

from collections.abc import Iterable
from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.catalogue import cautions
from rebarlife.chain.usage import audited_keys, unused_keys
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey


def input_warnings(chain: Chain) -> list[str]:
    case = chain.case
    chosen = [key for key in audited_keys(chain) if not case.sources[key].startswith("default")]
    return [
        *(d for key in chosen if key in case.quantities for d in doubts(key, case.quantities[key])),
        *cautions(case, chain.keys),
        *unused_keys(chain),
    ]


def models_used(chain: Chain) -> dict[str, dict[str, str]]:
    return model_entries(chain.case, chain.keys)


def inputs_used(chain: Chain) -> dict[str, dict[str, Any]]:
    return input_entries(chain.case, audited_keys(chain))


def model_entries(case: Case, keys: Iterable[str]) -> dict[str, dict[str, str]]:
    return {
        key: {"value": case.choices[key], "source": case.sources[key]}
        for key in keys
        if key in case.choices
    }


def input_entries(case: Case, keys: Iterable[str]) -> dict[str, dict[str, Any]]:
    inputs = {}
    for key in keys:
        if quantity := case.quantities.get(key):
            inputs[key] = quantity.to_dict() | {"source": case.sources[key]}
        elif isinstance(schema := KEYS[key], QuantityKey) and schema.formula:
            inputs[key] = {"formula": schema.formula, "source": case.sources[key]}
    return inputs

"""The models and inputs behind a result, each with its source."""

from collections.abc import Iterable
from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.catalogue import cautions, measured_would_change
from rebarlife.chain.usage import audited_keys, unused_keys
from rebarlife.inputs.case import Case
from rebarlife.inputs.case.plausibility import doubts
from rebarlife.inputs.case.shown_units import bare_metric_numbers
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.values.text import garbled


def input_warnings(chain: Chain) -> list[str]:
    case, keys = chain.case, audited_keys(chain)
    chosen = [k for k in keys if k in case.quantities and not case.sources[k].startswith("default")]
    return [
        *(d for k in chosen for d in doubts(k, case.quantities[k], is_preset=k in case.presets)),
        *garbled(case.text.encode("cp1252", "ignore")),
        *bare_metric_numbers(case),
        *cautions(case, keys),
        *unused_keys(chain),
        *measured_would_change(case, keys),
    ]


def models_used(chain: Chain) -> dict[str, dict[str, str]]:
    return model_entries(chain.case, audited_keys(chain))


def inputs_used(chain: Chain) -> dict[str, dict[str, Any]]:
    return input_entries(chain.case, audited_keys(chain))


def model_entries(case: Case, keys: Iterable[str]) -> dict[str, dict[str, str]]:
    return {
        key: {"value": case.choices[key]} | _origin(case, key)
        for key in keys
        if key in case.choices
    }


def input_entries(case: Case, keys: Iterable[str]) -> dict[str, dict[str, Any]]:
    inputs = {}
    for key in keys:
        if quantity := case.quantities.get(key):
            inputs[key] = quantity.to_dict() | _origin(case, key)
        elif isinstance(schema := KEYS[key], QuantityKey) and schema.formula:
            inputs[key] = {"formula": schema.formula, "source": case.sources[key]}
    return inputs


def _origin(case: Case, key: str) -> dict[str, str]:
    standing = case.presets[key].standing if key in case.presets else ""
    return {"source": case.sources[key]} | ({"standing": standing} if standing else {})

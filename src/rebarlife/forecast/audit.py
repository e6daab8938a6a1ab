"""The models and inputs behind a result, each with its source."""

from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.catalogue import cautions
from rebarlife.chain.usage import audited_keys, unused_keys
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
    case = chain.case
    return {
        key: {"value": case.choices[key], "source": case.sources[key]}
        for key in chain.keys
        if key in case.choices
    }


def inputs_used(chain: Chain) -> dict[str, dict[str, Any]]:
    case = chain.case
    inputs = {}
    for key in audited_keys(chain):
        if isinstance(schema := KEYS[key], QuantityKey):
            quantity = case.quantities.get(key)
            if quantity or schema.formula:
                entry = quantity.to_dict() if quantity else {"formula": schema.formula}
                inputs[key] = entry | {"source": case.sources[key]}
    return inputs

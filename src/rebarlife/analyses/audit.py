"""The models and inputs behind a result, each with its source."""

from typing import Any

from rebarlife.chain import Chain
from rebarlife.chain.cautions import audited_keys
from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey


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

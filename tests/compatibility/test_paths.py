"""Every import path that a released manual names keeps working. Add, and never edit."""

from importlib import import_module

import pytest

PATHS = [
    "rebarlife.inputs.tables.TableOptions",
    "rebarlife.inputs.tables.Upload",
    "rebarlife.models.bond_ratio",
    "rebarlife.models.carbonation_depth",
    "rebarlife.models.chloride_age",
    "rebarlife.models.chloride_content",
    "rebarlife.models.crack_width",
    "rebarlife.models.finite_elements.push",
    "rebarlife.models.rust_at_cracking",
    "rebarlife.models.section_loss",
    "rebarlife.models.steel_loss",
]


@pytest.mark.parametrize("path", PATHS)
def test_a_released_path_imports(path):
    module, _, name = path.rpartition(".")
    assert callable(getattr(import_module(module), name))

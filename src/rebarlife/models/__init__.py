"""The physics, as pure array functions: no randomness, no files.

The functions in `__all__` are public, and docs/reference/physics.md describes them.

Units throughout: mm, years, MPa, N/mm, K. An age may be 0 (at once) or infinite (never).

Glossary
    spread      apparent diffusion coefficient times age, Da t (mm²)
    steel loss  depth x of steel that has corroded (mm)
    rust        thickness δ by which free rust would outgrow the steel it replaces (mm)
    duration    time since depassivation (years)
    width       crack width summed over the cracks around a bar, unless said otherwise (mm)
"""

from rebarlife.models.public import (
    bond_ratio,
    carbonation_depth,
    chloride_age,
    chloride_content,
    crack_width,
    rust_at_cracking,
    section_loss,
    steel_loss,
)

__all__ = [
    "bond_ratio",
    "carbonation_depth",
    "chloride_age",
    "chloride_content",
    "crack_width",
    "rust_at_cracking",
    "section_loss",
    "steel_loss",
]

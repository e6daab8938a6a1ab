"""The physics, as pure array functions: no randomness, no files.

Units throughout: mm, years, MPa, N/mm, K. An age may be 0 (at once) or infinite (never).

Glossary
    spread      apparent diffusion coefficient times age, Da t (mm²)
    steel loss  depth x of steel that has corroded (mm)
    rust        thickness δ by which free rust would outgrow the steel it replaces (mm)
    duration    time since depassivation (years)
    width       crack width summed over the cracks around a bar, unless said otherwise (mm)
"""

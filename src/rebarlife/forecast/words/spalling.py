"""Where the crack-width model ends: a cover that has come off has no crack to widen."""

SPALLING_WIDTH = 3.0
"""In mm. Figures and tables show no wider crack."""

SPALLING_NOTE = (
    f"Figures and tables stop at a crack width of {SPALLING_WIDTH:g} mm: by then the cover is "
    "likely to have spalled."
)

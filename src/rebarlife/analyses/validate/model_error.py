"""The model error of cover cracking, from the bundled tests."""

import math
from collections.abc import Iterator

from rebarlife.analyses.calibrate import calibrate
from rebarlife.analyses.validate.checks import Check, Difference, Source
from rebarlife.analyses.validate.cover_cracking import WORK

_TESTS, _SD = 32, 26
_DIVISOR = Difference(
    "26.7", "The cause is not known. Dividing by n in place of n − 1 would give 26.2 µm."
)


def checks() -> Iterator[Check]:
    fit, source = calibrate("model-error"), Source(WORK, "Fig. 10")
    yield source.number(
        "Mean additive error, µm",
        "0",
        1000 * fit.additive.mean,
        standard_error=_SD / math.sqrt(_TESTS),
        note=f"The paper says only: near 0. The standard error is that of {_TESTS} tests.",
    )
    yield source.number("sd of the additive error, µm", str(_SD), 1000 * fit.additive.sd, _DIVISOR)
    yield Source(WORK, "Table 4").number(
        "CoV of the lognormal error",
        "0.43",
        fit.multiplicative.lognormal_cov,
        note="Our copy has lost the figure that held this CoV; 0.43 is what Table 4 implies.",
    )

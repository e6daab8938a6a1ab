import numpy as np
import pytest
from scipy import special

from rebarlife.models.ingress.inverse_erfc import inverse_erfc


def test_it_agrees_with_scipy_inside_the_table_and_outside_it():
    near_one = 1 - np.geomspace(1e-15, 1e-2, 500)
    edges = [0, 2.0**-16, np.nextafter(2.0**-16, 0), 0.5, 1, 1.5, 2, -1, np.inf, np.nan]
    shares = np.concatenate([np.geomspace(1e-9, 1, 20_000), near_one, edges]).reshape(2, -1)
    assert inverse_erfc(shares) == pytest.approx(special.erfcinv(shares), abs=1e-11, nan_ok=True)
    # The chain takes exactly 0 for a surface that never exceeds the critical content.
    assert np.array_equal(inverse_erfc(shares) == 0, shares == 1)

import numpy as np
import pytest
from scipy import special

from rebarlife.models.ingress import slit
from scripts.slit_table import concentration_at_bar

FOURIER = np.array([0.02, 0.05, 0.2, 1])
REFERENCE = {0.5: [0.0025, 0.031, 0.217, 0.556], 0.9: [0.295, 0.418, 0.596, 0.781]}


def from_table(depth_ratio, fourier):
    return special.erfc(slit.argument_at(depth_ratio, 0.5 / np.sqrt(fourier)))


@pytest.mark.parametrize("depth_ratio", REFERENCE)
def test_the_table_matches_a_separate_solution(depth_ratio):
    assert from_table(depth_ratio, FOURIER) == pytest.approx(REFERENCE[depth_ratio], abs=0.002)


def test_without_a_crack_table_and_elements_give_erfc():
    exact = special.erfc(0.5 / np.sqrt(FOURIER))
    assert from_table(0.0, FOURIER) == pytest.approx(exact)
    assert concentration_at_bar(0.0)(FOURIER) == pytest.approx(exact, abs=2e-4)


def test_the_elements_converge_to_the_table():
    # Between two rows of the table, so that its interpolation is tested too.
    coarse, middle, fine = (concentration_at_bar(0.77, mesh)(FOURIER) for mesh in (0.2, 0.4, 0.8))
    assert np.abs(fine - middle).max() < np.abs(middle - coarse).max() / 3
    assert from_table(0.77, FOURIER) == pytest.approx(fine, abs=5e-4)


@pytest.mark.parametrize("depth_ratio", [0.3, 0.6, 0.95])
def test_late_times_follow_the_conformal_map_of_the_slit(depth_ratio):
    assert slit.path_factor(depth_ratio, 0.01) == pytest.approx(
        np.sqrt(1 - depth_ratio**2), rel=5e-3
    )


def test_a_deeper_crack_always_shortens_the_way():
    ratios = np.linspace(0, 1 - 1e-6, 3000)[:, None]
    factors = slit.path_factor(ratios, np.geomspace(1e-3, 6, 60))
    assert np.all(np.diff(factors, axis=0) < 1e-4)
    assert np.all((1 - ratios - 1e-12 <= factors) & (factors <= 1))

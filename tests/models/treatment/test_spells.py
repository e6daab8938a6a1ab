import numpy as np
import pytest

from rebarlife.models.treatment.spells import Spell, age_after, progress

# Half pace from 10 to 30, and none from 20 to 25.
SPELLS = [Spell(10.0, 30.0, 0.5), Spell(20.0, 25.0)]


@pytest.mark.parametrize(
    ("begin", "age", "years"),
    [(0, 8, 8), (0, 20, 15), (0, 27, 16), (5, 40, 22.5), (22, 31, 3.5), (50, 60, 10), (7, 7, 0)],
)
def test_progress_and_its_inverse_by_hand(begin, age, years):
    assert progress(SPELLS, float(begin), float(age)) == pytest.approx(years)
    assert age_after(SPELLS, float(begin), float(years)) == pytest.approx(age)


def test_what_never_starts_or_never_resumes_never_ends():
    spells = [Spell(10.0, np.array([np.inf, 20.0, 20.0, 20.0]))]
    begin, duration = np.array([5, 5, np.inf, 5]), np.array([6, 6, 6, np.inf])
    assert age_after(spells, begin, duration).tolist() == [np.inf, 21, np.inf, np.inf]
    assert progress(spells, begin, 30.0).tolist() == [5, 15, 0, 15]

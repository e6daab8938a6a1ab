"""The shaped law, on a boundary that curves towards the origin: z0 > 2.6 - 0.15 z1²."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from rebarlife.probability.estimators.exploration import PILOT, aim, aim_closely
from rebarlife.probability.sampling.points import CHUNK, SobolPoints, random_normals
from rebarlife.probability.sampling.tally import ProbabilityTally

DIMENSION = 8
TURN = np.linalg.qr(np.random.default_rng(0).standard_normal((DIMENSION, DIMENSION)))[0]


def curved(z):
    along = TURN @ z
    return along[0] > 2.6 - 0.15 * along[1] ** 2


def pilot_of(seed):
    return random_normals(DIMENSION, PILOT, np.random.default_rng(seed))


def tallied(law, seed):
    z, weights = law.draw(SobolPoints(DIMENSION + 1, seed).next_draws(CHUNK))
    tally = ProbabilityTally(independent=False)
    tally.add(curved(z).astype(float), weights)
    return tally


def test_its_errors_cover_the_truth_and_are_smaller_than_those_of_a_plain_shift():
    truth = integrate.quad(lambda x: stats.norm.pdf(x) * special.ndtr(0.15 * x**2 - 2.6), -9, 9)[0]
    shaped, shifted = [], []
    for seed in range(150):
        pilot = pilot_of(1000 + seed)
        hits = curved(pilot)
        if law := aim_closely(curved, hits, pilot):
            shaped.append(tallied(law, seed))
        shifted.append(tallied(aim([(curved, hits)], pilot, np.random.default_rng(seed)), seed))
    # This boundary is curved about as much as one law can follow, so many pilots refuse it.
    assert len(shaped) >= 50
    scores = np.array([(tally.value - truth) / tally.error for tally in shaped])
    assert np.sum(np.abs(scores) < 2) >= stats.binom.ppf(0.001, len(scores), 0.946)
    assert 0.8 < scores.std() < 1.25
    own, plain = (np.var([tally.value for tally in each]) for each in (shaped, shifted))
    assert own < plain


def test_far_rarer_events_in_its_direction_keep_their_precision():
    def flat(z):
        return z[0] > 2.3

    found = []
    for seed in range(60):
        pilot = pilot_of(seed)
        if law := aim_closely(flat, flat(pilot), pilot):
            z, weights = law.draw(SobolPoints(DIMENSION + 1, seed).next_draws(CHUNK))
            found.append(np.average(z[0] > 4.5, weights=weights) / special.ndtr(-4.5))
    # Independent draws from a unit normal at the failing points' mean, 2.65, would give this.
    square = np.exp(2.65**2) * special.ndtr(-4.5 - 2.65) / special.ndtr(-4.5) ** 2
    assert len(found) > 50
    assert np.sqrt(np.mean(np.square(np.subtract(found, 1)))) < 1.3 * np.sqrt(
        square / 0.625 / CHUNK
    )


def test_the_weights_undo_the_shift():
    law = next(filter(None, (aim_closely(curved, curved(z), z) for z in map(pilot_of, range(20)))))
    z, weights = law.draw(np.random.default_rng(2).standard_normal((DIMENSION + 1, 400_000)))
    assert weights.mean() == pytest.approx(1, abs=0.01)
    assert np.average(z, axis=1, weights=weights) == pytest.approx(np.zeros(DIMENSION), abs=0.015)
    assert np.cov(z, aweights=weights) == pytest.approx(np.eye(DIMENSION), abs=0.02)


@pytest.mark.parametrize(
    "event",
    [
        lambda z: np.abs(z[0]) > 2.6,
        lambda z: (z[0] > 2.4) | (z[1] < -3.0) | (z[2] > 3.0),
        lambda z: z[0] > 3.5,
        lambda z: z[0] > 0,
    ],
    ids=["two sides", "minor modes", "too rare", "too common"],
)
def test_it_is_refused_where_one_law_will_not_do(event):
    for pilot in map(pilot_of, range(10)):
        assert aim_closely(event, event(pilot), pilot) is None

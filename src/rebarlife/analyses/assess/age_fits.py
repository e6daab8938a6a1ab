"""Which distribution describes the age of each limit state."""

import numpy as np

from rebarlife.chain import Chain
from rebarlife.chain.ingress.treated import face_treatments, followed_until
from rebarlife.errors import InputError
from rebarlife.forecast.results import AgeFits
from rebarlife.forecast.sampling import as_updated
from rebarlife.inputs.case import Case
from rebarlife.probability.sampling.settings import Settings
from rebarlife.probability.variables.ranking import rank_distributions

_SAMPLES = 100_000


def require_known_ages(case: Case) -> None:
    if treated := face_treatments(case):
        raise InputError(
            f"no distribution can be fitted to the ages: after the {treated[0].kind}, those past "
            f"{followed_until(case):g} years are only known to be late",
            'Leave out --fit-ages; or, for the untreated element, add --set "treatment=[]".',
            treated[0].name,
            case.file,
        )


def age_fits(chain: Chain, settings: Settings) -> dict[str, AgeFits]:
    """Fits to independent draws, so that both statistics have their usual meaning."""
    generator = settings.generator(4)
    z = generator.standard_normal((len(chain.random_keys), _SAMPLES))
    lives = chain.lives(as_updated(chain, settings, z))
    chosen = generator.choice(len(lives), _SAMPLES, p=[life.weight for life in lives])
    results = {}
    for name in chain.limit_states:
        ages = np.choose(chosen, [life.age(name) for life in lives])
        ages = ages[(ages > 0) & np.isfinite(ages)]
        results[name] = AgeFits(tuple(rank_distributions(ages)), len(ages), len(ages) / _SAMPLES)
    return results

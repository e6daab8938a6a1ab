"""The loop that hands out points until an estimate is precise enough."""

from collections.abc import Callable, Iterator

from rebarlife.arrays import Array, Normals
from rebarlife.probability.sampling.mixture import Mixture
from rebarlife.probability.sampling.points import CHUNK, Points, RandomPoints, SobolPoints
from rebarlife.probability.sampling.settings import Progress, Settings
from rebarlife.probability.sampling.shaped import Shaped


class Sampler:
    """Chunks of points, with weights where a mixture shifts them."""

    def __init__(
        self, settings: Settings, dimension: int, mixture: Mixture | Shaped | None
    ) -> None:
        plain = settings.method == "monte-carlo"
        self.method = "monte-carlo" if plain else "importance" if mixture else "sobol"
        self.mixture = mixture
        self._settings = settings
        kind: Callable[[int, int], Points] = RandomPoints if plain else SobolPoints
        self._points = kind(dimension + bool(mixture), int(settings.seed))

    @property
    def independent(self) -> bool:
        return self._points.independent

    def chunks(
        self, first_check: int, is_done: Callable[[], bool], progress: Progress | None = None
    ) -> Iterator[tuple[Normals, Array | None]]:
        count = 0
        for check in self._settings.checks(first_check):
            while count < check:
                normals = self._points.next_draws(min(CHUNK, check - count))
                yield self.mixture.draw(normals) if self.mixture else (normals, None)
                count += normals.shape[1]
                if progress:
                    progress(count, self._settings.most)
            if is_done():
                return

"""Whole elements, each a law for the normals of its spots.

At a spot, z = sqrt(ρ) z_element + s sqrt(1 - ρ) z_spot, where s is the element's scatter.
"""

from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array, product

LOG_SCATTER_SD = 0.5
"""Assumed. The mean of ln s is minus its square, so that s² is 1 on average."""
_LOG_SCATTERS = (-4.0, 3.0)
"""Over six standard deviations each way."""


def scatter_from_normal(normals: Array) -> Array:
    return np.exp(np.clip(LOG_SCATTER_SD * (normals - LOG_SCATTER_SD), *_LOG_SCATTERS))


@dataclass(frozen=True)
class Elements:
    """A row for each input and a column for each element. `mixing` correlates the rows."""

    centres: Array
    spreads: Array
    mixing: Array

    def __len__(self) -> int:
        return int(self.centres.shape[1])

    def __getitem__(self, columns: slice) -> "Elements":
        return Elements(self.centres[:, columns], self.spreads[:, columns], self.mixing)

    def spots(self, own: Array) -> Array:
        """The inputs' normals at some spots of each element, with the axes (input, element, spot).

        `own` are independent standard normals. With 1 for their second axis, all share them.
        """
        if np.tril(self.mixing, -1).any():
            own = product(self.mixing, own.reshape(len(own), -1)).reshape(own.shape)
        normals = self.spreads[..., None] * own
        normals += self.centres[..., None]
        return normals


@dataclass(frozen=True)
class View:
    """From the independent normals of a posterior to the elements, as some inputs see them.

    `basis` gives the centres. `scatter_rows` has the row of each input's scatter, or -1.
    """

    basis: Array
    scatter_rows: tuple[int, ...]
    spread: float
    mixing: Array

    def __call__(self, z: Array) -> Elements:
        return Elements(product(self.basis, z), self.spread * self.scatters(z), self.mixing)

    def scatters(self, z: Array) -> Array:
        scatters = np.ones((len(self.basis), z.shape[1]))
        for row in set(self.scatter_rows) - {-1}:
            scatters[np.equal(self.scatter_rows, row)] = scatter_from_normal(z[row])
        return scatters

    @property
    def spread_range(self) -> tuple[float, float]:
        low, high = np.exp(_LOG_SCATTERS) if max(self.scatter_rows) >= 0 else (1.0, 1.0)
        return self.spread * low, self.spread * high

"""Some of a case's random keys, and how their normals hang together."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from rebarlife.arrays import Array, Normals, product
from rebarlife.chain.draws import Draws
from rebarlife.inputs.case import Case
from rebarlife.inputs.schema import in_order
from rebarlife.probability.bayes.elements import View
from rebarlife.probability.variables.copula import mixing_matrix


class Space:
    """The keys' own normals are correlated: they are `mixing` times independent ones."""

    def __init__(self, case: Case, keys: Collection[str]) -> None:
        self.case = case
        self.keys = in_order(keys)
        self.mixing = mixing_matrix(self.keys, case.correlations)
        self.is_mixed = bool(np.tril(self.mixing, -1).any())

    def mixed(self, z: Array) -> Array:
        return product(self.mixing, z) if self.is_mixed else z

    def unmixed(self, normals: Array) -> Array:
        if not self.is_mixed:
            return normals
        return product(np.linalg.inv(self.mixing).astype(float), normals)

    def draws(self, normals: Normals) -> Draws:
        """For the keys' own normals."""
        return Draws(self.case, dict(zip(self.keys, normals, strict=True)))

    def view(
        self, of: "Space", correlation: float, scatters: Mapping[str, Collection[str]]
    ) -> View:
        """From the independent normals `of` an element, followed by one for each of `scatters`."""
        pairs = self.case.correlations
        between = [
            [1.0 if a == b else pairs.get((min(a, b), max(a, b)), 0.0) for b in of.keys]
            for a in self.keys
        ]
        basis = np.reshape(between, (len(self.keys), len(of.keys))) @ np.linalg.inv(of.mixing).T
        rows = {k: row for row, keys in enumerate(scatters.values(), len(of.keys)) for k in keys}
        return View(
            math.sqrt(correlation) * np.pad(basis, ((0, 0), (0, len(scatters)))),
            tuple(rows.get(key, -1) for key in self.keys),
            math.sqrt(1 - correlation),
            self.mixing,
        )

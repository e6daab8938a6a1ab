"""Solve plane diffusion around a crack by finite elements, and write models/slit_table.py.

    python -m scripts.slit_table        (a few minutes)

The crack is a slit at right angles to the face. Both are held at concentration 1 from time 0,
and the bar lies under the tip. Lengths are over the distance from tip to bar.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import skfem
from scipy import linalg, special
from scipy.sparse.linalg import splu
from skfem.models.poisson import laplace, mass

from rebarlife.arrays import Array
from rebarlife.models.ingress import slit

_FAR = 1e5
_SHORTEST, _LONGEST = 0.02, 1e7


def _graded(length: float, refinement: float) -> Array:
    """Distances from the tip: tiny at its singularity, even up to the bar, then growing."""
    points = [0.0]
    while points[-1] < length:
        here = points[-1]
        step = min(2e-4 + here, 0.12 + 0.5 * max(here - 1, 0)) / refinement
        points.append(here + step)
    return np.array(points) * length / points[-1]


def concentration_at_bar(depth_ratio: float, refinement: float = 1.0) -> Callable[[Array], Array]:
    """The concentration as a function of the Fourier number Da t / L², L from face to bar."""
    ligament = 1 - depth_ratio
    slit_length = depth_ratio / ligament
    across = _graded(_FAR, refinement)
    above = -_graded(slit_length, refinement)[:0:-1] if depth_ratio else []
    mesh = skfem.MeshQuad.init_tensor(across, np.concatenate([above, across]))
    basis = skfem.Basis(mesh, skfem.ElementQuad2())
    x, y = basis.doflocs
    free = ~((y < y.min() + 1e-9) | ((x < 1e-12) & (y < 1e-12)))
    stiffness, capacity = laplace.assemble(basis), mass.assemble(basis)
    free_stiffness, free_capacity = stiffness[free][:, free], capacity[free][:, free]

    # The Laplace transforms at a ladder of rates span the solution at all times, so a few
    # dozen modes replace time stepping (rational Krylov reduction).
    source = (capacity @ np.ones(basis.N))[free]
    rates = np.geomspace(0.01 / _LONGEST, 100 / _SHORTEST, round(90 * refinement))
    span = np.empty((free.sum(), 0))
    vector = source
    for rate in rates[::-1]:
        system = (free_stiffness + rate * free_capacity).tocsc()
        new = splu(system, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve(vector)
        for _ in range(2):
            new -= span @ (span.T @ (free_capacity @ new))
        new /= np.sqrt(new @ free_capacity @ new)
        span, vector = np.column_stack([span, new]), free_capacity @ new
    # Posed for the time constants, since it is the slow modes that need their digits.
    constants, shapes = linalg.eigh(span.T @ free_capacity @ span, span.T @ free_stiffness @ span)
    modes = span @ shapes[:, constants > 0]
    constants = constants[constants > 0]
    probe = basis.probes(np.array([[0.0], [1.0]])).toarray()[0, free]
    amplitudes = (probe @ modes) * (source @ modes) / constants

    def concentration(fourier: Array) -> Array:
        time = np.asarray(fourier)[..., None] / ligament**2
        return np.asarray(1 - np.exp(-time / constants) @ amplitudes)

    return concentration


def table_row(depth_ratio: float) -> Array:
    """The exponent at each of the table's arguments of erfc."""
    if depth_ratio == 0:
        return np.zeros(slit.ARGUMENTS.size)
    ligament = 1 - depth_ratio
    fourier = np.geomspace(_SHORTEST, _LONGEST, 4000) * ligament**2
    concentration = concentration_at_bar(depth_ratio)(fourier)
    usable = concentration > 2e-6
    argument = special.erfcinv(concentration[usable])
    exponent = np.log(2 * argument * np.sqrt(fourier[usable])) / np.log(ligament)
    return np.interp(-np.log(slit.ARGUMENTS), -np.log(argument), exponent).clip(0, 1)


def main() -> None:
    exponents = np.rint([1e4 * table_row(ratio) for ratio in slit.DEPTH_RATIOS]).astype(int)
    # The exponent rises with depth. For hair-shallow cracks, mesh error would hide that.
    rows = np.minimum.accumulate(exponents[::-1])[::-1]
    lines = "".join(f"    {tuple(row.tolist())},\n" for row in rows)
    Path(slit.__file__).with_name("slit_table.py").write_text(
        '"""Made by scripts/slit_table.py: the exponents of slit.py, times 10,000."""\n\n'
        f"# ruff: noqa: E501\n# fmt: off\nEXPONENTS = (\n{lines})\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()

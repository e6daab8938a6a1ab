import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import qmc

from rebarlife.probability.sampling import sobol
from rebarlife.probability.sampling.points import REPLICATES, SobolPoints
from support import CASES


def test_the_table_gives_scipys_sequence():
    table = sobol._directions()
    plain = qmc.Sobol(len(table), scramble=False, bits=32).random(4096)
    codes = np.arange(4096) ^ (np.arange(4096) >> 1)
    chosen = (codes[:, None, None] >> np.arange(sobol.LEVELS) & 1) * table
    assert (np.bitwise_xor.reduce(chosen, axis=2) == plain * 2.0**32).all()


@pytest.mark.parametrize("dimension", [5, 200])
def test_the_scramble_keeps_one_point_in_each_cell(dimension):
    draw = sobol.sobol_digits(dimension, np.random.default_rng(4))
    digits = np.hstack([draw(512), draw(512)])
    assert (np.sort(digits >> 22) == np.arange(1024)).all()
    assert len(set(zip(digits[0] >> 27, digits[1] >> 27, strict=True))) == 1024
    other = sobol.sobol_digits(dimension, np.random.default_rng(5))(512)
    assert len(set((digits[0, :512] ^ other[0]).tolist())) > 1


def test_one_replicate_is_that_of_the_whole_chunk():
    whole = SobolPoints(7, 3).next_chunk()
    assert (SobolPoints(7, 3).next_of_one_replicate() == whole[:, ::REPLICATES]).all()


def test_an_assessment_loads_no_more_of_scipy_than_it_needs():
    # In older releases, scipy.special itself loads scipy.linalg.
    code = (
        "import sys, scipy.special; before = set(sys.modules); import rebarlife as r; "
        f"r.assess(r.load_case({str(CASES / 'bridge-pier.toml')!r})); "
        "print(*sys.modules.keys() - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code]).split()
    assert b"rebarlife.chain" in loaded
    assert not {b"scipy.stats", b"scipy.optimize", b"scipy.linalg"} & set(loaded)

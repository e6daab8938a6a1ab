"""A DataFrame gives what its file gives."""

import io
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import rebarlife
from support import load, refusal

CORES = """core,depth (mm),chloride (% binder),date
=A,5,2.125,2020-03-04
=A,15,1.225,2020-03-04
=A,20,,2020-03-04
=A,25,0.625,2020-03-04
=A,35,0.225,2020-03-04
"""
OPTIONS = rebarlife.TableOptions(built="2000-03-04")


def cores():
    return pd.read_csv(io.StringIO(CORES), parse_dates=["date"])


@pytest.mark.parametrize(
    "held",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("core"),
        lambda frame: frame.set_index("core", drop=False),
        lambda frame: frame.set_index(["core", "depth (mm)"]),
        lambda frame: frame.set_axis([9, 7, 5, 3, 1]).convert_dtypes(),
        lambda frame: frame.astype({"chloride (% binder)": np.float32, "core": "category"}),
        lambda frame: frame.assign(date=frame["date"].dt.tz_localize("UTC")),
    ],
)
def test_cores(held, write):
    from_file = rebarlife.fit(write(CORES, "cores.csv"), options=OPTIONS)
    assert rebarlife.fit(held(cores()), options=OPTIONS).profiles == from_file.profiles


def test_a_bad_cell_is_named():
    frame = cores().replace(0.625, np.inf)
    message = refusal(rebarlife.fit, frame, options=OPTIONS)
    assert message.startswith("DataFrame: ")
    assert '"inf"' in message


def test_a_calibration_finds_the_power_law_behind_a_frame():
    ratios = np.array([0.4, 0.45, 0.5, 0.6])
    frame = pd.DataFrame({"w/c": ratios, "thickness (um)": 100 * ratios**2})
    assert rebarlife.calibrate("porous-ring", frame).exponent == pytest.approx(2)


def test_gauge_readings():
    examples = files("rebarlife.inputs.examples")
    case = rebarlife.load_case(examples / "gauged-beam.toml")
    frame = pd.read_csv(examples / "gauged-beam-readings.csv", comment="#")
    assert rebarlife.monitor(case, readings=frame).locations == rebarlife.monitor(case).locations


def test_an_inventory_keeps_its_ids_and_reads_durations():
    ids = ["007", 12345678901234567, 12]
    frame = pd.DataFrame({"id": ids, "age": pd.to_timedelta([3652.5, 7305, 365.25], unit="D")})
    ranked = rebarlife.portfolio(frame, load("fick-initiation"), samples=64).elements
    assert {element.id: element.age for element in ranked} == pytest.approx(
        {"007": 10, "12345678901234567": 20, "12": 1}
    )

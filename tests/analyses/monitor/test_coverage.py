"""A few seeds of scripts/coverage_monitor.py, whose records come from a known law."""

import numpy as np
import pytest

import rebarlife
from rebarlife.inputs.tables import Upload
from scripts.coverage_monitor import SCHEDULES, Trial, outcome, simulated
from support import load


@pytest.mark.parametrize(("exponent", "error"), [(1.0, 0.02), (1.8, 0.0)])
def test_the_ten_percent_chance_comes_true_about_that_often(exponent, error):
    found = [outcome(Trial(count, error, exponent), range(6)) for count in SCHEDULES.values()]
    assert 0.05 < np.mean([each.chance for each in found]) < 0.15
    assert [each.life for each in found] == pytest.approx([1] * 4, abs=0.2)
    assert not any(each.warned for each in found)


def test_a_short_record_of_quickening_growth_warns_and_allows_for_it():
    found = outcome(Trial(1, 0, 1.8, start=20, step=0.05), range(20))
    assert found.warned == 1
    # Taken as a straight line, such records give nearly 50 %.
    assert found.chance < 0.2


def monitored(series, every=1):
    rows = (
        f"{name},{age:.5f},{value:.2f}\n"
        for name, ages, values in series
        for age, value in zip(ages[::every], values[::every], strict=True)
    )
    text = "location,age (years),width (mm)\n" + "".join(rows)
    table = Upload(name="r.csv", content=text.encode())
    return rebarlife.monitor(load("bond-beam", {"monitoring.limit": "1 mm"}), readings=table)


def lives(result):
    return {each.name: each.remaining_life.p10 for each in result.locations}


def test_reading_more_often_gives_the_same_lives_and_no_wider_an_interval():
    series = simulated(Trial(48, 0.02, start=20), 0)[0].series
    yearly, weekly = monitored(series, 48), monitored(series)
    assert lives(weekly) == pytest.approx(lives(yearly), rel=0.2)
    low, high = weekly.gamma.rate_interval
    assert low < 40 < high
    assert high / low < (yearly.gamma.rate_interval[1] or np.inf) / yearly.gamma.rate_interval[0]
    assert weekly.gamma.reading_error == pytest.approx(0.02, rel=0.1)


def test_the_seasons_are_neither_growth_nor_scatter():
    # From summer to winter, so that the swing adds more than the growth.
    series = simulated(Trial(24, start=20, end=24.5), 0)[0].series
    swung = [(n, ages, values - 0.08 * np.cos(2 * np.pi * ages)) for n, ages, values in series]
    calm, seasonal = monitored(series), monitored(swung)
    assert lives(seasonal) == pytest.approx(lives(calm), rel=0.1)
    assert seasonal.gamma.rate == pytest.approx(calm.gamma.rate, rel=0.2)
    assert [each.swing for each in seasonal.locations] == pytest.approx([0.08] * 8, abs=0.015)
    assert not any(each.swing for each in calm.locations)

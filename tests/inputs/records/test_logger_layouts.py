"""Gauge readings as people and loggers lay them out. All values are invented."""

import pytest

from support import refusal
from table_support import gauges

SIX = [(20, 0.1), (22, 0.1), (23, 0.2), (26, 0.2), (28, 0.35), (29, 0.4)]
TWO = [(20, 0.1), (22, 0.2)]


def test_a_limit_is_no_gauge():
    read = gauges("limit-column.csv")
    assert read.values == gauges("limit-column-clean.csv").values
    assert '--ignore "Limit (mm)"' in read.warnings


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Alarm 1", (0.5, 0.5, 0.5)), ("Ø", (0.15, 0.25, 0.35)), ("Drift", (0, 0.1, 0.1))],
)
def test_what_is_not_named_like_the_gauges_is_left_out(header, cells):
    rows = zip(("20,.1,.2", "22,.2,.3", "24,.3,.4"), cells, strict=True)
    lines = "|".join(f"{row},{cell}" for row, cell in rows)
    read = gauges(f"Age (years),G1 (mm),G2 (mm),{header} (mm)|{lines}")
    assert list(read.values) == ["G1", "G2"]
    assert header in read.warnings


def test_a_crack_that_stands_still_is_a_gauge():
    read = gauges("Age (years),North (mm),South (mm)|20,.1,.4|22,.2,.4|24,.3,.4")
    assert (list(read.values), read.warnings) == (["North", "South"], "")


def test_a_row_of_limits_gets_a_warning():
    text = "Gauge,20 years,22 years,24 years|Limit,.6,.6,.6|A,.1,.2,.3|B,.2,.3,.35"
    assert '"Limit" counts as a gauge' in gauges(text, units={"value": "mm"}).warnings


@pytest.mark.parametrize("name", ["timestamp.csv", "logger-title.csv"])
def test_timestamps(name):
    assert gauges(name).values == {"North": SIX}


@pytest.mark.parametrize(
    "text",
    [
        "TOA5,Quay,CR1000|TIMESTAMP,RECORD,Batt_V,G1|TS,RN,Volts,mm|,,Min,Avg|"
        "2016-04-01 00:00:00,0,12.6,0.1|2018-04-01 00:00:00,1,12.5,0.2",
        "Time,G1 (mm)|2016-04-01T09:00:00Z,0.1|2018-04-01T09:00:00Z,0.2",
        "Gerät;17||Erfasst;G1 [mm];Temp. [°C]|01.04.2016 09:00;0,1;4|01.04.2018 09:00;0,2;6",
        "Date/time,G1 (mm)|42461,0.1|43191.375,0.2",
        "Gauge,Width 2016-04-01 (mm),Width 2018-04-01 (mm)|G1,.1,.2",
    ],
)
def test_other_loggers(text):
    assert gauges(text).values == {"G1": TWO}


def test_a_second_key_tells_gauges_apart():
    text = "Span,Gauge,Age (years),Width (mm)|1,G,20,.1|2,G,20,.3|1,G,22,.2|2,G,22,.4"
    assert gauges(text).values == {"1 G": TWO, "2 G": [(20, 0.3), (22, 0.4)]}


def test_the_message_is_about_the_nearest_layout():
    assert "no column for age" in refusal(gauges, "Epoch,North (mm)|1459501200,0.1")

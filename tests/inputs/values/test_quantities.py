import math

import numpy as np
import pytest

from rebarlife.inputs.values import units
from rebarlife.inputs.values.quantity import Range, parse_quantity
from support import refusal

SECONDS = 31_557_600


def read(raw, dimension=units.LENGTH):
    return parse_quantity(raw, dimension, Range())


# The US factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("dimension", "expected", "spellings"),
    [
        (units.LENGTH, 2.5, ["2.5 mm", "2,5 mm", "2,5mm", " 2.5\u00a0MM ", "0,25 cm", "2500 µm"]),
        (units.LENGTH, 1250.5, ["1,250.5 mm", "1.250,5 mm", "1 250,5 mm", "1'250.5 mm"]),
        (units.LENGTH, 0.25, ["0,250 mm", ".25 mm", "2.5e-4 m", "2,500e-1 mm"]),
        (units.LENGTH, 38.1, ["1.5 in", '1.5"', "1 1/2 in", "1-1/2 inches", "1½ in", "0.125 ft"]),
        (units.TIME, 2, ["2 years", "2a", "24 months", "730.5 d", "2 yr."]),
        (units.STRESS, 34.473785, ["5000 psi", "5 ksi", "34.473785 N/mm²", "0.034473785 GPa"]),
        (units.TEMPERATURE, 283.15, ["10 °C", "10degC", "10 ℃", "50 °F", "10 deg C", "10 ºC"]),
        (units.TEMPERATURE, 268.15, ["−5 °C", "-5 C"]),
        (
            units.DIFFUSIVITY,
            5e-6 * SECONDS,
            ["5e-12 m2/s", "5 1e-12 m2/s", "5×10⁻¹² m²/s", "5 x 10^-12 m^2/s", "5E-8 cm2 s-1"],
        ),
        (units.DIFFUSIVITY, 645.16, ["1 in2/year", "645.16 mm²/a"]),
        (units.CORROSION_RATE, 0.0116, ["1 µA/cm²", "1 uA/cm2", "10 mA/m2", "11.6 μm/year"]),
        (units.CORROSION_RATE, 0.0254, ["1 mpy", "0.001 in/yr"]),
        (units.FRACTURE_ENERGY, 0.1751268, ["1 lbf/in", "175.1268 N/m", "175.1268 J/m²"]),
        (units.CHLORIDE, 0.5932764, ["1 lb/yd3", "0.5932764 kg/m³"]),
        (units.CHLORIDE, 5e-4, ["500 ppm", "0.05 % concrete", "0,05% of concrete"]),
        (units.FRACTION, 0.15, [0.15, "15 %", "15%", "0,15"]),
    ],
)
def test_spellings(dimension, expected, spellings):
    values = [read(spelling, dimension).internal_mean for spelling in spellings]
    assert values == pytest.approx([expected] * len(spellings), rel=1e-6)


def table(**parts):
    return {"distribution": "normal", "mean": 50, "sd": 5, "unit": "mm"} | parts


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        ("1,250 mm", "ambiguous"),
        ("1,2,5 mm", "not a number"),
        ("50-60 mm", "not a unit of length"),
        ("50 5 mm", "not a unit of length"),
        (50, '"50 mm"'),
        ("50 MPa", "not a unit of length"),
        ("50 inchs", 'Did you mean "inch'),
        ("-5 mm", "at least 0 mm"),
        ("1e999 mm", "finite"),
        (math.nan, "finite"),
        (True, "not a number"),
        ([50, "mm"], "not a number"),
        (table(mean=-50), "at least 0 mm"),
        (table(sd=-1), "negative"),
        (table(cov=0.1), "both sd and cov"),
        (table(std=1), 'Did you mean "sd"'),
        (table(distribution="normall"), 'Did you mean "normal"'),
        (table(distribution="beta"), "needs bounds"),
        (table(distribution="beta", sd=60, bounds=[0, 100]), "sd below 50"),
        (table(distribution="uniform", bounds=[0, 100]), "either the bounds"),
        (table(bounds=[0, 2, 100]), "two numbers"),
        (table(bounds=[60, 70]), "outside the bounds"),
        ({"mean": 50, "sd": 5, "unit": "mm"}, "no distribution"),
        ({"distribution": "normal", "mean": 50, "sd": 5}, "no unit"),
    ],
)
def test_refusals(raw, words):
    assert words in refusal(read, raw)


def test_a_bare_percent_is_no_chloride_content():
    assert "does not say of what" in refusal(read, "0.4 %", units.CHLORIDE)


@pytest.mark.parametrize(
    "raw",
    [
        table(distribution="Normal"),
        table(sd="0.5 cm"),
        table(mean="50,0"),
        {"distribution": "normal", "mean": "5 cm", "cov": "10 %"},
        table(mean=5, sd=0.5, unit="1e-2 m"),
    ],
)
def test_tables_as_people_type_them(raw):
    assert read(raw).from_normal(np.array([0.0, 1.0])) == pytest.approx([50, 55])


def test_the_sd_of_a_temperature_is_a_difference():
    quantity = read(table(mean=10, sd="9 degF", unit="degC"), units.TEMPERATURE)
    assert quantity.from_normal(np.array([0.0, 1.0])) == pytest.approx([283.15, 288.15])


def test_a_uniform_distribution_by_its_moments():
    quantity = read(table(distribution="uniform", sd=10 / math.sqrt(3)))
    assert quantity.internal_support == pytest.approx((40, 60))


@pytest.mark.parametrize("text", ["11/2 in", "13/4 in", "60/5 mm"])
def test_a_fraction_that_lost_its_space_is_refused(text):
    assert "1 1/2" in refusal(read, text)


@pytest.mark.parametrize(
    ("dimension", "text", "internal"),
    [
        (units.DOSE, "10 L/m³", 10),
        (units.DOSE, "2 gal/cy", 9.9023),
        (units.DOSE, "2 gallons per cubic yard", 9.9023),
        (units.AREA, "100 sq. ft.", 9.2903),
        (units.AREA, "1 yd²", 0.83613),
        (units.CHLORIDE, "1 lbs/cy", 0.59328),
        (units.CHLORIDE, "0.4 % bwoc", 0.004),
        (units.DENSITY, "600 lb/cu. yd.", 355.97),
        (units.LENGTH, "#5", 15.875),
        (units.LENGTH, "#11 bar", 35.814),
        (units.LENGTH, "3/10 mm", 0.3),
    ],
)
def test_us_and_trade_spellings(dimension, text, internal):
    found = parse_quantity(text, dimension, Range())
    assert found.internal_mean == pytest.approx(internal, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("30/37 MPa", "strength class C30/37"),
        ("LC 25/28", "strength class LC25/28"),
        ("8/10 N/mm2", "strength class C8/10"),
        ("8/16 mm", "two numbers"),
        ("20/30 mm", "two numbers"),
        ("#16", "not a US bar size"),
    ],
)
def test_a_class_or_a_grading_is_not_divided(text, words):
    assert words in refusal(read, text)

import math

import pytest

import rebarlife
from support import load, refusal

ROAD = {
    "exposure.class": "XD3",
    "exposure.distance": "1 m",
    "exposure.height": "50 cm",
    "concrete.binder_content": "320 kg/m3",
    "concrete.density": "2400 kg/m3",
}
FACADE = {"exposure.class": "XC4", "carbonation.humidity": 0.75, "carbonation.curing": "5 day"}


def assess(overrides=None):
    return rebarlife.assess(load("five-facts", overrides), samples=64)


@pytest.mark.parametrize(
    ("overrides", "key", "mean", "sd", "unit"),
    [
        ({}, "chloride.diffusion", 1.9, 0.38, "1e-12 m2/s"),
        ({}, "chloride.ageing", 0.45, 0.20, ""),
        ({}, "chloride.surface", 2.953125, 0.73828125, "% binder"),
        ({}, "chloride.critical", 0.6, 0.15, "% binder"),
        ({}, "chloride.convection_depth", 8.9, 5.6, "mm"),
        ({}, "chloride.temperature", 10, 0, "degC"),
        ({}, "corrosion.rate", 70, 63, "um/year"),
        ({"concrete.water_cement_ratio": 0.47}, "chloride.diffusion", 2.26, 0.452, "1e-12 m2/s"),
        ({"chloride.diffusion.cov": 0.5}, "chloride.diffusion", 1.9, 0.95, "1e-12 m2/s"),
        ({"exposure.class": "xs2"}, "chloride.convection_depth", 0, 0, "mm"),
        ({"exposure.class": "XS1"}, "chloride.surface", 1.18125, 0.354375, "% binder"),
        (ROAD, "chloride.surface", 0.21592, 0.16194, "% concrete"),
        (ROAD, "corrosion.rate", 30, 18, "um/year"),
        (
            FACADE,
            "carbonation.inverse_resistance",
            16.9,
            0.69 * math.pow(16.9, 0.78),
            "1e-11 (m2/s)/(kg/m3)",
        ),
    ],
)
def test_values(overrides, key, mean, sd, unit):
    entry = assess(overrides).inputs[key]
    assert (entry["mean"], entry["sd"]) == pytest.approx((mean, sd), rel=1e-4)
    assert entry["unit"] == unit


def test_sources_and_the_case_wins():
    result = assess({"chloride.ageing": 0.3})
    assert len(result.limit_states) == 5
    assert result.inputs["chloride.ageing"]["source"] == "case"
    source = result.inputs["chloride.diffusion"]["source"]
    assert source == "preset (JCSS Probabilistic Model Code: CEM III/B, w/c 0.45)"
    assert "for orientation" in result.warnings[0]
    assert "chloride.diffusion" not in assess(FACADE).inputs


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"concrete.binder": "CEM II/A"}, ["CEM II/A-S", "give the shares"]),
        (ROAD | {"exposure.distance": "200 m"}, ["gives no chloride"]),
        ({"chloride.surface": "0.5 % concrete"}, ["concrete.binder_content and concrete.density"]),
        ({"carbonation.curing": "3 day"}, ["carbonation.humidity", '"75 %"']),
    ],
)
def test_nothing_is_invented(overrides, words):
    message = refusal(assess, overrides)
    assert all(word in message for word in words), message


def test_the_surface_preset_holds_beyond_the_table():
    result = assess({"concrete.water_cement_ratio": 0.65, "chloride.diffusion": "4e-12 m2/s"})
    assert result.inputs["chloride.surface"]["mean"] == pytest.approx(4.265625)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"exposure.class": "XS1"}, "not for XS1"),
        ({"chloride.model": "fick"}, "fitted for the fib model"),
        ({"chloride.reference_age": "1 year"}, "holds at 28 days"),
    ],
)
def test_cautions(overrides, words):
    assert words in " ".join(assess(overrides).warnings)

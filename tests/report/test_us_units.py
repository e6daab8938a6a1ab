"""A cover in inches gives US units to people, and changes nothing for programs."""

import re

import pytest

import rebarlife
from rebarlife.inputs.case.shown_units import ShownUnits
from rebarlife.inputs.tables import Upload
from rebarlife.inputs.values import units
from rebarlife.report.monitor.tables import how_fitted
from rebarlife.report.outputs import report_html, room_of
from support import CASES, load

US = ShownUnits(is_us=True)
INCHES, MILLIMETRES = {"element.cover": "2 in"}, {"element.cover": "50.8 mm"}


@pytest.mark.parametrize(
    ("key", "value", "unit", "shown"),
    [
        ("element.size", 0.254, "m", "10 in"),
        ("element.size", 2, "ft", "2 ft"),
        ("penetration.limit", 50.8, "um", "2 mil"),
        ("concrete.strength", 34.474, "MPa", "5000 psi"),
        ("concrete.strength", 5, "ksi", "5 ksi"),
        ("concrete.modulus", 27579, "MPa", "4000 ksi"),
        ("concrete.fracture_energy", 175.13, "N/m", "1 lbf/in"),
        ("concrete.binder_content", 355.97, "kg/m3", "600 lb/yd3"),
        ("chloride.temperature", 10, "degC", "50 degF"),
        ("chloride.reference_temperature", 293.15, "K", "68 degF"),
        ("chloride.temperature_coefficient", 4800, "K", "4800 K"),
        ("chloride.diffusion", 6.4516, "1e-12 m2/s", "1 × 1e-8 in2/s"),
        ("chloride.diffusion", 64.516, "mm2/year", "0.1 in2/year"),
        ("chloride.critical", 0.7119, "kg/m3", "1.2 lb/yd3"),
        ("chloride.critical", 500, "ppm", "500 ppm"),
        ("corrosion.rate", 25.4, "um/year", "1 mpy"),
        ("corrosion.rate", 1, "uA/cm2", "1 uA/cm2"),
        ("inhibitor.dose", 14.853, "l/m3", "3 gal/yd3"),
    ],
)
def test_conversions(key, value, unit, shown):
    to = US.for_key(key, unit)
    assert to.unit.show(to(value)) == shown
    assert ShownUnits().for_key(key, unit)(value) == value


@pytest.mark.parametrize(
    ("dimension", "kept"),
    [
        (units.LENGTH, r'in|inch|inches|"|mils?|ft|foot|feet'),
        (units.AREA, r".*(ft|foot|feet|yd|yard).*|sf|sy"),
        (units.STRESS, r"[pk]si|lb.*"),
        (units.FRACTURE_ENERGY, r"lb.*"),
        (units.DIFFUSIVITY, r"(in|ft)2.*"),
        (units.CORROSION_RATE, r"[um]?A/.*|(in|ft|mils?)/.*|mpy"),
        (units.DENSITY, r"(lb|pound|pc).*"),
        (units.DOSE, r".*(yd|cy|yard).*|gpy"),
    ],
)
def test_every_metric_spelling_is_converted(dimension, kept):
    for spelling in dimension.spellings:
        assert US.convert(dimension, spelling).changes != bool(re.fullmatch(kept, spelling))


def test_a_spread_of_temperatures_has_no_offset():
    entry = {"mean": 10, "sd": 5, "bounds": [-40, 100], "unit": "degC"}
    expected = {"mean": 50, "sd": 9, "bounds": [-40, 212], "unit": "degF"}
    assert US.entry("chloride.temperature", entry) == expected


@pytest.mark.parametrize("name", ["bridge-pier", "five-facts"])
def test_no_metric_unit_is_left_in_the_terminal(run, name):
    options = "--set", "element.cover=2 in", "--inputs", "--method", "form", "--samples", 256
    text = run("assess", CASES / f"{name}.toml", *options).out
    assert "crack width 0.01181 in" in text
    assert not re.findall(r"(?:\d |\()(?:[um]m|MPa|degC|kg/m3|1e-12 m2/s)\b", text)


def lines_of(result):
    """The points of each figure's median, by its axes' labels."""
    drawn = (axes for axes in rebarlife.plot(result).axes if axes.lines)
    return {(axes.get_xlabel(), axes.get_ylabel()): axes.lines[0].get_xydata() for axes in drawn}


def test_figures_change_their_numbers_with_their_labels_and_sheets_stay():
    by_volume = {"chloride.surface": "10 kg/m3", "chloride.critical": "2 kg/m3"}
    by_volume |= {"carbonation.inverse_resistance": "4000 (mm2/year)/(kg/m3)"}
    by_volume |= {"chloride.initial": "0 kg/m3"}
    by_volume |= {"carbonation.humidity": "70 %", "carbonation.curing": "3 day"}
    us, si = (
        rebarlife.assess(load("bridge-pier", cover | by_volume), samples=256)
        for cover in (INCHES, MILLIMETRES)
    )
    per_unit = {"(in)": 25.4, "(mil)": 0.0254, "(lb/yd3)": 0.593276}
    figures = lines_of(us)
    assert set(per_unit) <= {label.split()[-1] for labels in figures for label in labels if label}
    assert "mm" not in str(list(figures))
    for (labels, points), metric in zip(figures.items(), lines_of(si).values(), strict=True):
        scales = [per_unit.get(label.rpartition(" ")[2], 1) for label in labels]
        assert points * scales == pytest.approx(metric, rel=1e-5, nan_ok=True)

    assert us.to_dict()["inputs"]["crack_width.limit"]["unit"] == "mm"
    for ours, metric in zip(*(room_of(us).sheets(each) for each in (us, si)), strict=True):
        assert list(ours.headers) == list(metric.headers)
        assert not re.findall(r"psi|degF|\d in\b", str(ours.rows).replace("'2 in'", ""))


def test_a_design_of_a_metric_preset_is_shown_in_us_units():
    result = rebarlife.design(load("tunnel-segment", INCHES), "chloride.diffusion", samples=256)
    assert result.unit == "mm2/year"
    assert f"= {result.value / 645.16:.4g} in2/year" in room_of(result).table(result).title


def test_warnings_of_a_range_are_in_us_units():
    odd = {"element.cover": "4.5 in", "concrete.strength": "10 ksi", "cracks.width": "0.02 in"}
    odd |= {"cracks.approach": "kwon", "concrete.aggregate_size": "1.5 in"}
    text = " ".join(rebarlife.assess(load("bridge-pier", odd), samples=64).warnings)
    assert "4.5 in is outside the 0.591 to 3.78 in" in text
    assert "10000 psi is outside the 4060 to 9430 psi" in text
    assert "0.02 in is outside" in text
    assert not re.findall("mm|MPa", text)


@pytest.mark.parametrize(("mean", "is_doubted"), [(1.2, True), ("1.2e-8 in2/s", False)])
def test_a_bare_number_for_a_metric_value_is_pointed_out(mean, is_doubted):
    case = load("five-facts", INCHES | {"chloride.diffusion.mean": mean})
    text = " ".join(rebarlife.assess(case, samples=64).warnings)
    assert ("a bare number is in 1e-12 m2/s" in text) == is_doubted


def test_monitoring_is_shown_in_us_units_and_its_sheets_stay():
    rows = "".join(f"A,{age},{0.01 * age + 0.02 * (age % 3):.2f}\n" for age in range(5, 25))
    readings = Upload("gauges.csv", f"location,age (years),crack width (mm)\n{rows}".encode())
    us, si = (
        rebarlife.monitor(load("symptom-slab", cover), readings=readings)
        for cover in (INCHES, MILLIMETRES)
    )
    assert "crack width of 0.0394 in" in us.verdict
    body = report_html(us).partition(">Appendix<")[0]
    assert not re.findall(r"(?:\d |\(|/|per |in )mm\b", body.partition("<body>")[2])
    assert f"The rate, {20 * 25.4:.0f} per in," in " ".join(how_fitted(us))
    trends = [
        lines_of(each)["Age (years)", f"Crack width, total ({unit})"]
        for each, unit in ((us, "in"), (si, "mm"))
    ]
    assert trends[0] * [1, 25.4] == pytest.approx(trends[1], rel=1e-5)
    for ours, metric in zip(*(room_of(us).sheets(each) for each in (us, si)), strict=True):
        assert list(ours.headers) == list(metric.headers)

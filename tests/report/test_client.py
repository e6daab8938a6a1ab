"""What a report says to a client, and in which place."""

import re
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure

import rebarlife
from rebarlife.forecast.words.labels import in_plain_words, key_title
from rebarlife.inputs.schema import KEYS
from rebarlife.report.common.triage import triage
from rebarlife.report.media.html import render
from rebarlife.report.outputs import document_of
from support import CASES, case_text, load

PRESETS = "chloride.ageing, corrosion.rate: presets are for orientation, until tests replace them."
NO_FAILURE = (
    "bond_loss: none of the 4,096 draws failed, so pf is below 0.073 % with 95 % confidence, and "
    "not surely zero."
)
A_KEY = re.compile("|".join(re.escape(key) for key in KEYS if "_" in key or "." in key))


@cache
def assessed(name, more=""):
    return rebarlife.assess(rebarlife.Case.from_text(case_text(name) + more), samples=512)


def observed(kind, value, sd, age, **more):
    fields = {"kind": kind, "value": value, "sd": sd, "age": f"{age} year", **more}
    return "\n[[observation]]\n" + "".join(f'{key} = "{text}"\n' for key, text in fields.items())


def drawn(result, name):
    axes = Figure().subplots()
    rebarlife.plot(result, name, ax=axes)
    return axes


def points(axes, label):
    (line,) = (line for line in axes.lines if line.get_label() == label)
    return line.get_xydata()


def page_one_text(result):
    page = render(document_of(result)).partition("<body>")[2].partition("</section>")[0]
    return re.sub(r"<[^>]*>", " ", page)


def test_only_a_warning_that_is_known_word_for_word_is_set_aside():
    routine = [PRESETS, f'{PRESETS} (For "A"; likewise 2 more rows.)', NO_FAILURE]
    decisive = [
        "Something that nobody has foreseen.",
        f"{NO_FAILURE} That does not show the target: draw more samples.",
        f"{PRESETS} They are wrong here.",
        "element.cover: 25 % of the distribution lies outside its bounds and is cut off, so its "
        "mean is 61.5 mm and not 50 mm.",
    ]
    found = triage([*routine, *decisive])
    assert found.decisive == decisive
    assert [each for group in found.routine.values() for each in group] == routine


def test_a_slip_is_on_page_one_in_plain_words_and_presets_are_not():
    result = rebarlife.assess(load("five-facts", {"element.bar_diameter": "2 mm"}), samples=256)
    first, whole = page_one_text(result), render(document_of(result))
    assert "Bar diameter: 2 mm is outside the usual" in first
    assert "for orientation" not in first
    assert not A_KEY.findall(first)
    assert not re.findall("draws|seed|passes", first)
    assert "element.bar_diameter: 2 mm" in whole.partition(">Appendix<")[2]


def test_the_appendix_has_the_method_and_the_caveat_once():
    body, _, appendix = render(document_of(assessed("bridge-pier"))).partition(">Appendix<")
    assert "512 draws, seed 0" in appendix
    assert "seed" not in body
    assert (body + appendix).count("inferred") == appendix.count("no title page") == 1
    assert "expected share of the surface" in page_one_text(assessed("bridge-pier"))


def test_every_key_has_a_label_of_its_own():
    labels = [key_title(key) for key in KEYS]
    assert len(set(labels)) == len(labels)
    assert not re.findall(r"[._]", "".join(labels))
    assert key_title("element.cover.mean") == "Mean cover"


@pytest.mark.parametrize(
    ("warning", "plain"),
    [
        ("element.cover, bond_loss: odd.", "Cover, bond loss: odd."),
        ("Add corrosion.rate. element.cover is 0.", "Add the corrosion rate. The cover is 0."),
        ('cores.csv: "element.cover" is odd.', 'cores.csv: "element.cover" is odd.'),
        ("element.cover.csv has no rows.", "element.cover.csv has no rows."),
        ('Set cracks.scope = "at-crack".', 'Set cracks.scope = "at-crack".'),
    ],
)
def test_keys_become_labels_and_users_text_stays(warning, plain):
    assert in_plain_words(warning) == plain


def test_page_one_says_only_what_is_true_of_the_case():
    quay, tunnel, beam = map(
        page_one_text, map(assessed, ("five-facts", "tunnel-segment", "bond-beam"))
    )
    for words in ("Typical values", "loss of bond", "scatter less than real ones"):
        assert words in quay
        assert words not in tunnel
    assert "Ingress models" in tunnel
    assert "Ingress models" not in beam
    assert "carbonation" not in quay + tunnel + beam


def test_with_nothing_random_there_are_ages_and_no_chances(run):
    result = assessed("bond-beam")
    age = result.limit_states["cover_cracking"].service_life
    assert result.verdict.endswith(f"corrosion cracks the cover at an age of {age:.3g} years.")
    assert "100 %" not in run("assess", CASES / "bond-beam.toml").out


def test_the_terminal_has_no_table_of_presets_and_joins_like_notes(run):
    out = run("assess", CASES / "five-facts.toml", "--samples", 256).out
    assert "preset (" not in out
    assert out.count("standard error is still above") == 1
    assert "Note: chloride.diffusion, " in out


def test_cores_are_drawn_at_their_own_age_and_in_the_forecasts_unit():
    masses = {"concrete.binder_content": "400 kg/m3", "concrete.density": "2400 kg/m3"}
    core = observed("chloride", "0.2 % concrete", "0.03 % concrete", 12, depth="2 cm")
    case = rebarlife.Case.from_text(case_text("tunnel-segment") + core).with_overrides(masses)
    result = rebarlife.assess(case, samples=256, tolerance=0.2)
    axes = drawn(result, "chloride-against-depth")
    assert points(axes, "measured") == pytest.approx(np.array([[20, 0.2 * 2400 / 400]]))
    at_12 = rebarlife.assess(
        case.with_overrides({"design_life": "12 year"}), samples=256, tolerance=0.2
    )
    assert points(axes, "median") == pytest.approx(
        points(drawn(at_12, "chloride-against-depth"), "median")
    )
    (today,) = (t for t in drawn(result, "failure-probability").texts if "today" in t.get_text())
    assert today.get_position()[0] == 12


@pytest.mark.parametrize(
    ("kind", "value", "figure", "mm"),
    [
        ("carbonation_depth", "0.8 cm", "carbonation-against-age", 8),
        ("crack_width", "0.2 mm", "crack-width-against-age", 0.2),
    ],
)
def test_measured_lengths_are_on_their_forecast(kind, value, figure, mm):
    text = case_text("five-facts") + observed(kind, value, f"{mm / 2} mm", 40)
    air = {"carbonation.humidity": 0.7, "carbonation.curing": "7 day"}
    case = rebarlife.Case.from_text(text).with_overrides(air)
    result = rebarlife.assess(case, samples=256, tolerance=0.3)
    assert points(drawn(result, figure), "measured") == pytest.approx(np.array([[40, mm]]))


def test_a_treatment_is_on_the_age_axis_and_among_the_actions():
    more = '\n[[treatment]]\nkind = "cathodic-protection"\nage = "30 year"\nlife = "20 year"\n'
    result = assessed("five-facts", more)
    assert points(drawn(result, "service-lives"), "cathodic protection")[0, 0] == 30
    assert "At 30 years" in dict(document_of(result).page_one.actions)


def test_a_flat_line_is_left_to_plot():
    result = assessed("five-facts")
    assert not any(result.histories.by_age.bands["crack_width"].p50)
    assert "Crack width against age" not in render(document_of(result))
    assert "Crack width against age" in render(document_of(assessed("bond-beam")))


@pytest.mark.parametrize(
    ("case", "name", "label"),
    [
        ("five-facts", "crack-width-against-age", "Crack width, total (mm)"),
        ("five-facts", "reliability-index", "Reliability index β (–)"),
        ("bond-beam", "bond-against-steel-loss", "Bond left (% of uncorroded)"),
    ],
)
def test_plot_draws_what_a_report_leaves_out(case, name, label):
    assert drawn(assessed(case), name).get_ylabel() == label


@pytest.mark.parametrize(("share", "is_worse"), [("0.65 %", True), ("0.05 %", False)])
def test_compare_explains_a_worse_whole_only_where_there_is_one(share, is_worse):
    # A crack of 0.25 mm takes up 4 w / (π d) = 0.16 % of a core of 200 mm.
    case = load("tunnel-segment-cracked", {"cracks.cracked_fraction": share})
    text = page_one_text(rebarlife.compare(case, samples=256))
    assert ("worse than a crack by composite-ageing" in text) == is_worse
    assert "bounds what cracks of the given depth" in text


def test_a_sweep_names_its_keys_plainly_and_its_sheet_keeps_them():
    result = rebarlife.sweep(load("five-facts"), {"element.cover.mean": [30, 90]}, samples=256)
    text = page_one_text(result)
    assert "varying the mean cover" in text
    assert "meets the targets: Mean cover (mm) = 90." in text
    assert "A mean cover of" not in text
    assert result.to_frame().columns[0] == "element.cover.mean (mm)"


@pytest.mark.parametrize("has_options", [True, False])
def test_a_forecast_points_to_the_options_that_it_leaves_out(has_options):
    option = '\n[[option]]\nname = "More"\nset = { "element.cover.mean" = 80 }\n'
    result = assessed("five-facts", option * has_options)
    assert ("options by cost" in page_one_text(result)) == has_options

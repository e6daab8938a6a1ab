"""The scoring, on invented records whose place in the forecast is known."""

import numpy as np
import pytest
from scipy import stats

from scripts.evidence import damage, ingress
from scripts.evidence.__main__ import main
from scripts.evidence.scoring import Score

# Ten records, of which one lies below the 10 to 90 % band and one above it.
Z = stats.norm.ppf(np.arange(0.05, 1, 0.1))
PITTING = stats.lognorm(np.sqrt(np.log(1.25)), scale=2.8 / np.sqrt(1.25))


@pytest.fixture
def folder(tmp_path):
    factors = PITTING.ppf(stats.norm.cdf(Z))
    tables = {
        "migration": [
            "study,water binder ratio,fly ash (%),slag (%),migration coefficient (1e-12 m2/s)",
            *(f"S{i // 5},0.4,0,0,{8.01 * np.exp(0.4 * z):.4f}" for i, z in enumerate(Z)),
        ],
        "marine-surface": [
            "site,zone,age (year),w/b,fly ash (%),slag (%),silica fume (%),surface (% binder)",
            *(f"{i % 3},tidal,9,0.45,0,50,0,{4.6 * np.exp(0.47 * z):.4f}" for i, z in enumerate(Z)),
            "1,splash,1,0.4,0,0,0,1.25",
        ],
        "carbonation-tower": ["age (year),carbonation_depth (mm)", "30,0.1", "30,200"],
        # 19 % of the mass is a tenth of the diameter: 0.58 mm deep, as Faraday gives here.
        "corroded-bars": [
            "study,method,diameter (mm),current (uA/cm2),duration (year),mass loss (%),yield ratio",
            *(
                f"S{i % 2},impressed current,11.6,50,1,19,{(1 - factor / 20) ** 2:.5f}"
                for i, factor in enumerate(factors)
            ),
        ],
        "crack-widths": [
            "max width (mm),mean width (mm),mass loss (%),fc (MPa),cover (mm),diameter (mm)",
            "0.5,0.25,10,35,30,12",
        ],
    }
    for name, lines in tables.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    return tmp_path


def score(topic, standing):
    return next(line.score for line in topic.lines if line.standing == standing)


def test_a_band_that_is_half_as_wide_holds_what_the_normal_says():
    z = stats.norm.ppf(np.arange(0.0005, 1, 0.001))
    found = Score.of((value, np.exp(z / 2)) for value in np.exp(z))
    tail = stats.norm.cdf(stats.norm.ppf(0.1) / 2)
    assert found.shares() == pytest.approx((tail, 1 - 2 * tail, tail), abs=0.002)


def test_records_from_the_presets_fill_their_bands(folder):
    for topic in (
        ingress.migration(folder / "migration.csv"),
        ingress.surface(folder / "marine-surface.csv"),
        damage.section(folder / "corroded-bars.csv"),
    ):
        assert score(topic, "fitted").shares() == pytest.approx((0.1, 0.8, 0.1))
        assert score(topic, "fitted").bias == pytest.approx(1, abs=0.005)


def test_a_study_that_is_left_out_is_forecast_by_the_other_alone(folder):
    topic = ingress.migration(folder / "migration.csv")
    other = np.repeat([Z[5:].mean(), Z[:5].mean()], 5)
    assert score(topic, "left out").ratios == pytest.approx(np.exp(0.4 * (Z - other)), rel=0.006)
    assert score(topic, "blind").ratios == pytest.approx(8.01 / 8.9 * np.exp(0.4 * Z), rel=1e-3)


def test_a_gap_that_measured_fills_does_not_count_for_published(folder):
    assert score(ingress.surface(folder / "marine-surface.csv"), "blind").ratios == pytest.approx(
        [0.5], rel=1e-3
    )


def test_the_page_and_its_pictures_are_written(folder):
    page = folder / "page.md"
    page.write_text("before\n<!-- measurements -->\n<!-- /measurements -->\n", encoding="utf-8")
    main([str(folder)], page)
    text = page.read_text(encoding="utf-8")
    assert "| all | 2 | measured | blind |" in text
    assert text.count("| 50 % | 0 % | 50 % |") >= 2
    assert "| `constant` law | 10 | both | blind | 1.00 |" in text
    assert sorted(path.name for path in folder.glob("evidence/*")) == ["coverage.png", "ratios.png"]


def test_missing_data_get_a_message(folder):
    (folder / "migration.csv").unlink()
    for arguments, words in (
        ([""], "No folder is named"),
        ([str(folder)], "lacks migration.csv. "),
    ):
        with pytest.raises(SystemExit, match=words):
            main(arguments, folder / "page.md")

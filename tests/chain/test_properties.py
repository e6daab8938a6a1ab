"""What must hold for every case in the physical range."""

import json

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import rebarlife
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from support import load, quantity, random_life

cases = st.fixed_dictionaries(
    {},
    optional={
        "element.cover": quantity(0.5, 300, "mm", zero=True),
        "element.bar_diameter": quantity(1, 80, "mm"),
        "chloride.model": st.sampled_from(["fib", "fick"]),
        "chloride.diffusion": quantity(1e-16, 1e-8, "m2/s", zero=True),
        "chloride.ageing": quantity(0.05, 1, zero=True) | st.floats(0.99, 1),
        "chloride.surface": quantity(0.01, 20, "% binder", zero=True),
        "chloride.critical": quantity(0.01, 5, "% binder", zero=True),
        "chloride.initial": quantity(0.01, 2, "% binder", zero=True),
        "chloride.convection_depth": quantity(1, 200, "mm", zero=True),
        "chloride.temperature": quantity(20, 400, "K"),
        "corrosion.rate": quantity(1e-3, 1e3, "uA/cm2", zero=True),
        "corrosion.expansion_ratio": quantity(1, 7),
        "concrete.strength": quantity(2, 250, "MPa"),
        "concrete.tensile_strength": quantity(0.1, 20, "MPa"),
        "concrete.modulus": quantity(1, 100, "GPa"),
        "concrete.fracture_energy": quantity(5, 1000, "N/m"),
        "concrete.aggregate_size": quantity(1, 100, "mm"),
        "concrete.poisson": quantity(0.01, 0.5, zero=True),
        "cover_cracking.model_error": quantity(0.1, 5, zero=True),
        "crack_width.limit": quantity(1e-3, 10, "mm"),
        "bond_loss.limit": quantity(0.01, 0.99),
        "section_loss.limit": quantity(0.01, 1),
    },
).map(lambda overrides: load("bridge-pier", overrides))


@given(cases)
@example(load("bridge-pier", {"chloride.surface": "0.3 % binder"}))
@example(load("bridge-pier", {"chloride.convection_depth": "90 mm"}))
@example(load("bridge-pier", {"chloride.ageing.mean": 0.98, "chloride.ageing.sd": 0.02}))
def test_ages_are_numbers_and_in_order(case):
    life = random_life(case, spread=2)
    ages = {name: life.age(name) for name in LIMIT_STATES}
    assert np.all(ages["depassivation"] >= 0)
    assert np.all(ages["section_loss"] >= ages["depassivation"])
    assert np.all(ages["cover_cracking"] >= ages["depassivation"])
    assert np.all(ages["crack_width"] >= ages["cover_cracking"])
    assert np.all(ages["bond_loss"] >= ages["cover_cracking"])


@given(cases)
def test_curves_never_fall_and_results_are_strict_json(case):
    result = rebarlife.assess(case, samples=1024)
    json.dumps(result.to_dict(), allow_nan=False)
    start = np.array(result.limit_states["depassivation"].pf_curve)
    for state in result.limit_states.values():
        assert np.all(np.diff([0, *state.pf_curve, 1]) >= 0)
        assert np.all(state.pf_curve <= start)
        assert state.pf == pytest.approx(state.pf_curve[49])
        assert state.pf <= state.pf_upper <= 1
        if state.service_life is not None and state.pf != state.target_pf:
            assert (state.service_life >= 50) if state.meets_target else (state.service_life <= 50)


@given(cases, st.floats(0.1, 100))
def test_no_damage_before_depassivation_and_no_width_before_cracking(case, age):
    life = random_life(case, count=200)
    steel_loss = life.steel_loss(age)
    assert np.all((steel_loss == 0) | (life.age("depassivation") < age))
    width = life.damage.crack_width(steel_loss)
    assert np.all((width == 0) | (life.age("cover_cracking") <= age * (1 + 1e-9)))


@given(cases, st.integers(0, 150), st.integers(1, 50))
def test_more_cover_never_starts_corrosion_sooner(case, cover, extra):
    thin, thick = (
        random_life(case.with_overrides({"element.cover": f"{mm} mm"})).age("depassivation")
        for mm in (cover, cover + extra)
    )
    assert np.all(thick >= thin)


def test_the_state_at_each_age_is_the_limit():
    life = random_life(load("cover-cracking"))

    def steel_loss_at(name, factor=1.0):
        return life.steel_loss(factor * life.age(name))

    assert life.damage.section_loss(steel_loss_at("section_loss")) == pytest.approx(0.15)
    # A brittle cover may jump past a limit, so look just before and just after.
    assert np.all(life.damage.crack_width(steel_loss_at("crack_width", 0.9999)) < 0.3)
    assert np.all(life.damage.crack_width(steel_loss_at("crack_width", 1.0001)) > 0.3)
    assert np.all(life.damage.bond_ratio(steel_loss_at("bond_loss", 0.9999)) > 0.5)
    assert np.all(life.damage.bond_ratio(steel_loss_at("bond_loss", 1.0001)) < 0.5)
    life = random_life(load("fick-initiation"))
    at_bar = life.chloride(life.draws["element.cover"], life.age("depassivation"))
    assert at_bar == pytest.approx(life.draws["chloride.critical"])


def test_skipping_late_draws_changes_no_early_age():
    life = random_life(load("bridge-pier"))
    for name, ages in life.ages_until(100, LIMIT_STATES).items():
        assert np.minimum(ages, 100) == pytest.approx(np.minimum(life.age(name), 100))


@given(st.floats(30, 90), st.floats(0, 25), st.floats(25, 70))
def test_us_units_give_the_same_answer(cover, celsius, strength):
    def normal(mean, sd, unit, scale=1.0, offset=0.0):
        return {
            "distribution": "normal",
            "mean": mean / scale + offset,
            "sd": sd / scale,
            "unit": unit,
        }

    rows = {
        "element.cover": (cover, 8, "mm", "in", 25.4, 0),
        "element.bar_diameter": (20, 1, "mm", "in", 25.4, 0),
        "concrete.strength": (strength, 4, "MPa", "psi", 0.006894757, 0),
        "chloride.diffusion": (180, 30, "mm2/year", "in2/year", 645.16, 0),
        "chloride.temperature": (round(celsius, 3), 5, "degC", "degF", 1 / 1.8, 32),
        "chloride.surface": (10, 2, "kg/m3", "lb/yd3", 0.5932764, 0),
        "chloride.critical": (2, 0.4, "kg/m3", "lb/yd3", 0.5932764, 0),
        "chloride.initial": (0.2, 0.02, "kg/m3", "lb/yd3", 0.5932764, 0),
        "corrosion.rate": (0.5, 0.1, "uA/cm2", "mpy", 25.4 / 11.6, 0),
    }
    si = {key: normal(*row[:3]) for key, row in rows.items()}
    us = {key: normal(*row[:2], *row[3:]) for key, row in rows.items()}
    lives = [random_life(load("bridge-pier", overrides), count=200) for overrides in (si, us)]
    for name in LIMIT_STATES:
        assert lives[1].age(name) == pytest.approx(lives[0].age(name), rel=1e-5)

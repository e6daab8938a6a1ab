"""The models that a case can choose after depassivation."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import rebarlife
from rebarlife.chain import Chain
from rebarlife.inputs.schema.owner.targets import LIMIT_STATES
from rebarlife.models.damage import bond
from support import case_text, load, random_life, refusal

MECHANICAL = {"bond_loss.model": "mechanical"}
CONFINEMENT = {
    "bond_loss.model": "confinement",
    "bond_loss.base_strength": "3 MPa",
    "bond_loss.base_decay": 40,
    "bond_loss.friction": 0.5,
    "bond_loss.friction_decay": 10,
}
HEAVY_STIRRUPS = {
    "stirrups.diameter": "12 mm",
    "stirrups.spacing": "60 mm",
    "stirrups.legs": 2,
    "stirrups.bars": 2,
    "stirrups.yield_strength": "500 MPa",
}
DISCRETE = {"crack_width.model": "cohesive-discrete"}
# The beam's ft / E, and the age at which it has made 1 mm of rust.
STRAIN, YEARS_PER_MM = 3.51 * 3 / 35220, 1 / 0.0116


def life_of(name, overrides=None):
    return Chain(load(name, overrides)).median_lives()[0]


def width_at(life, age):
    return life.damage.crack_width(life.steel_loss(age))


def warnings_of(name, overrides):
    return " ".join(rebarlife.assess(load(name, overrides), samples=64).warnings)


def test_the_slab_of_chen_and_xiao():
    slab = life_of("symptom-slab")
    assert slab.age("cover_cracking") == pytest.approx(1.13, abs=0.005)
    end_of_cohesion = life_of("symptom-slab", {"crack_width.limit": f"{4 * 0.0973} mm"})
    assert end_of_cohesion.age("crack_width") == pytest.approx(16.39, rel=0.01)
    assert width_at(slab, 60.0) == pytest.approx(0.866, abs=5e-4)
    assert slab.age("crack_width") == pytest.approx(60, abs=0.1)
    faster = life_of("symptom-slab", {"corrosion.rate": "5 uA/cm2"})
    assert width_at(faster, 60.0) / width_at(slab, 60.0) == pytest.approx(2.42, abs=0.01)
    constant = life_of("symptom-slab", {"corrosion.law": "constant"})
    assert constant.steel_loss(60.0) / slab.steel_loss(60.0) == pytest.approx(16, abs=0.6)


def test_the_beam_of_chen_and_nepal(write):
    beam = life_of("bond-beam")
    damage, cracking = beam.damage, beam.steel_loss(beam.age("cover_cracking"))
    assert cracking == pytest.approx(0.02898, abs=5e-6)
    assert bond.mechanical_strength(20, 0, 0, 2 * 40 / 20 * 3.51, 0) == pytest.approx(
        6.21, abs=0.005
    )
    assert damage.bond_ratio(np.linspace(0, cracking, 2000)).max() == pytest.approx(1.49, abs=0.01)
    losses = np.array([0, cracking, *damage.steel_loss_for_width(np.array([0.3, 1.5]))])
    assert damage.bond_ratio(losses) == pytest.approx([1, 1.24, 0.73, 0.32], abs=0.005)

    before, _, rest = case_text("bond-beam").partition("[stirrups]")
    case = rebarlife.load_case(write(before + rest[rest.index("[concrete]") :]))
    ratios = Chain(case).median_lives()[0].damage.bond_ratio(losses)
    assert ratios[2:] == pytest.approx([0.61, 0], abs=0.005)
    assert ratios[2] / ratios[1] == pytest.approx(0.52, abs=0.005)


@pytest.mark.parametrize("name", ["symptom-slab", "bond-beam"])
def test_the_worked_examples_run_as_they_are_and_are_bundled(name, write):
    result = rebarlife.assess(load(name))
    assert result.method == "deterministic"
    bundled = rebarlife.assess(rebarlife.load_case(write(rebarlife.example(name))))
    assert bundled.limit_states == result.limit_states


def test_stirrup_stress_follows_both_branches_and_yields():
    stirrups = bond.Stirrups(8, 70, 2, 4, 460)
    slips = np.array([0.002, 0.02, 1])
    second = np.sqrt(8e5 * (25 * 0.02**2 + 5 * 0.02 - 2.5**2 / 475))
    assert stirrups.stress(16 * slips) == pytest.approx([20_000 * 0.002, second, 460])


def test_confinement_bond_by_hand_once_cohesion_has_ended():
    damage = life_of("bond-beam", CONFINEMENT).damage
    loss, ultimate = 0.4, 6.5 * 0.2 / 3.51
    width, slip = 2 * np.pi * loss, ultimate / 16
    stress = np.sqrt(8e5 * (25 * slip**2 + 5 * slip - 2.5**2 / 475))
    confining = 2 * np.pi * 16 * stress / (4 * (20 - 2 * loss) * 70)
    strength = 3 / (1 + 40 * width / 20) + 0.5 * confining / (1 + 10 * width / 20)
    assert damage.bond_ratio(loss) == pytest.approx(strength / (3 + 0.5 * 4 * 3.51))
    assert damage.bond_ratio(10.0) == 0


def test_models_name_the_keys_that_they_lack():
    lacking = load("bond-beam", {"bond_loss.model": "confinement"})
    assert "bond_loss.base_strength" in refusal(rebarlife.assess, lacking)
    lacking = load("bridge-pier", MECHANICAL | {"stirrups.diameter": "8 mm"})
    assert "stirrups.spacing" in refusal(rebarlife.assess, lacking)


FILLING = 0.165 * 0.5**2.5
SURFACE = 0.92 * 2**1.24 * STRAIN * 2 * 1.18 * 20
THREE = 0.83 * 2**1.24 * (1000 * STRAIN) ** 0.96 * 2 * 1.18 * 20 / 1000
ELASTIC = 40 * STRAIN * ((50**2 + 10**2) / (50**2 - 10**2) + 1.18 - 1)


@pytest.mark.parametrize(
    ("keys", "rust"),
    [
        ({"model": "elastic", "model_error": 1.5}, 1.5 * (ELASTIC + FILLING)),
        ({"model": "three-parameter", "model_error": 1}, THREE + FILLING),
        (
            {"model": "response-surface", "model_error": 1}
            | {"surface_coefficient": 0.83, "strain_exponent": 0.96},
            THREE + FILLING,
        ),
        ({"model": "response-surface", "error_form": "additive"}, SURFACE + FILLING),
        ({"error_form": "additive", "additive_error": "-1 mm"}, 0),
        ({"error_form": "additive", "additive_error": "10 um"}, 0.03898),
        ({"model_error": 2}, 2 * 0.02898),
        ({"porous_ring_coefficient": "165 um"}, 0.02898 + FILLING),
    ],
)
def test_cover_cracking_by_hand(keys, rust):
    overrides = {f"cover_cracking.{key}": value for key, value in keys.items()}
    beam = life_of("bond-beam", overrides | {"concrete.water_cement_ratio": 0.5})
    assert beam.age("cover_cracking") == pytest.approx(rust * YEARS_PER_MM, rel=2e-4)


def test_the_additive_error_has_its_published_spread():
    thick = {"element.cover": "150 mm", "cover_cracking.model": "response-surface"}
    case = load("bond-beam", thick | {"cover_cracking.error_form": "additive"})
    normals = {"cover_cracking.additive_error": np.array([0.0, 1.0])}
    chain = Chain(case)
    (life,) = chain.lives([normals.get(key, np.zeros(2)) for key in chain.random_keys])
    assert np.diff(life.age("cover_cracking")) == pytest.approx(0.026 * YEARS_PER_MM)


def test_pitting_hastens_section_loss_and_nothing_else():
    uniform, pitted = life_of("bond-beam"), life_of("bond-beam", {"corrosion.pitting_factor": 6})
    assert pitted.age("section_loss") == pytest.approx(20 * (1 - 0.85**0.5) / 6 * YEARS_PER_MM)
    assert [pitted.age(name) for name in LIMIT_STATES[:4]] == [
        uniform.age(name) for name in LIMIT_STATES[:4]
    ]


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"corrosion.law": "parabolic"}, "imply 3.82"),
        ({"cover_cracking.model": "elastic"}, "bias of the elastic model"),
        ({"cover_cracking.cover_exponent": 1.1}, "Refit it"),
        ({"cover_cracking.model": "three-parameter", "element.cover": "120 mm"}, "extrapolation"),
        ({"cover_cracking.additive_error": "5 um"}, "no effect"),
    ],
)
def test_models_that_do_not_fit_together_give_a_warning(overrides, words):
    assert words in warnings_of("cover-cracking", overrides)
    assert words not in warnings_of("cover-cracking", {})


@pytest.mark.parametrize(
    "overrides",
    [
        MECHANICAL,
        MECHANICAL | DISCRETE,
        MECHANICAL | {"bond_loss.limit": 0.05},
        MECHANICAL | {"bond_loss.limit": 0.99, "corrosion.expansion_ratio": 1.02},
        MECHANICAL | HEAVY_STIRRUPS,
        MECHANICAL | HEAVY_STIRRUPS | {"bond_loss.limit": 0.1},
        CONFINEMENT,
        CONFINEMENT | HEAVY_STIRRUPS | {"bond_loss.limit": 0.2},
    ],
)
def test_bond_fails_at_its_age_and_at_no_earlier_one(overrides):
    case = load("cover-cracking", overrides | {"element.cover.mean": 60})
    life, least = (
        random_life(case, count=300, spread=1.5),
        1 - case.quantities["bond_loss.limit"].median,
    )
    loss = life.steel_loss(life.age("bond_loss"))
    assert np.all(life.damage.bond_ratio(loss * (1 + 1e-7)) <= least)
    assert np.all(life.damage.bond_ratio(np.linspace(0, 1 - 1e-7, 300)[:, None] * loss) > least)


@pytest.mark.parametrize("overrides", [MECHANICAL, MECHANICAL | HEAVY_STIRRUPS, CONFINEMENT])
def test_the_age_of_bond_loss_can_be_differentiated(overrides):
    chain = Chain(load("cover-cracking", overrides))
    z = np.random.default_rng(2).standard_normal((len(chain.random_keys), 200))
    ages = [chain.lives(z + step)[0].age("bond_loss") for step in (-1e-5, 0, 1e-5)]
    assert np.all(np.abs(np.diff(ages, 2, axis=0)) < 2e-8 * ages[1])


def spread(low, high, unit="", ends=()):
    mean = st.floats(np.log(low), np.log(high)).map(lambda x: float(np.exp(x)))
    random = st.fixed_dictionaries(
        {
            "distribution": st.sampled_from(["lognormal", "normal"]),
            "mean": mean,
            "cov": st.floats(0.01, 1),
            "unit": st.just(unit),
        }
    )
    return random | (mean | st.sampled_from([low, *ends])).map(lambda x: f"{x!r} {unit}")


choices = st.fixed_dictionaries(
    {
        "corrosion.law": st.sampled_from(["constant", "parabolic"]),
        "cover_cracking.model": st.sampled_from(["three-parameter", "elastic", "cohesive"]),
        "crack_width.model": st.sampled_from(["cohesive", "cohesive-discrete"]),
    },
    optional={
        "cover_cracking.error_form": st.just("additive"),
        "cover_cracking.model_error": spread(0.1, 5, ends=[0]),
        "crack_width.measure": st.just("single"),
        "crack_width.critical_width": spread(1e-3, 2, "mm"),
        "crack_width.limit": spread(1e-3, 10, "mm"),
        "bond_loss.limit": spread(0.01, 0.99),
        "element.cover": spread(0.5, 300, "mm", ends=[0]),
        "element.bar_diameter": spread(1, 80, "mm"),
        "corrosion.rate": spread(1e-3, 1e3, "uA/cm2", ends=[0]),
        "corrosion.expansion_ratio": spread(1, 7),
        "concrete.tensile_strength": spread(0.1, 20, "MPa"),
        "concrete.modulus": spread(1, 100, "GPa"),
        "concrete.fracture_energy": spread(5, 1000, "N/m"),
        "concrete.poisson": spread(0.01, 0.49, ends=[0]),
    },
)
bonds = st.sampled_from(
    [{}, MECHANICAL, MECHANICAL | HEAVY_STIRRUPS, CONFINEMENT, CONFINEMENT | HEAVY_STIRRUPS]
)


@settings(phases=[Phase.generate])
@given(choices, bonds)
def test_every_combination_gives_ordered_ages_and_finite_states(chosen, bond_model):
    life = random_life(load("cover-cracking", chosen | bond_model), count=100, spread=2)
    ages = {name: life.age(name) for name in LIMIT_STATES}
    assert all(np.all(age >= 0) for age in ages.values())
    assert np.all(ages["crack_width"] >= ages["cover_cracking"])

    loss = life.steel_loss(np.array([0, *np.geomspace(1e-3, 1e3, 15)])[:, None])
    width, ratio = life.damage.crack_width(loss), life.damage.bond_ratio(loss)
    assert np.all(np.isfinite(width) & np.isfinite(ratio) & (ratio >= 0))
    assert np.all(width[0] == 0)
    assert np.all(width[1:] >= width[:-1] * (1 - 1e-9))
    assert ratio[0] == pytest.approx(1)

    reached, limit = np.isfinite(ages["crack_width"]), life.draws["crack_width.limit"]
    at_limit = life.steel_loss(np.where(reached, ages["crack_width"], 0))
    assert np.all(life.damage.crack_width(at_limit * (1 - 1e-6)) <= limit)
    assert np.all((life.damage.crack_width(at_limit * (1 + 1e-6) + 1e-9) >= limit) | ~reached)

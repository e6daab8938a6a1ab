"""Variants that share their work against each one's own chain, on the same points."""

import numpy as np
import pytest

from rebarlife import example
from rebarlife.chain import Chain
from rebarlife.chain.damage import Damage
from rebarlife.chain.sharing import early_ages
from rebarlife.inputs.case import parse_case

DRAWS, HORIZON = 256, 80.0
STIRRUPS = {
    "stirrups.diameter": "8 mm",
    "stirrups.spacing": "150 mm",
    "stirrups.legs": 2,
    "stirrups.bars": 3,
    "stirrups.yield_strength": "500 MPa",
}
PROTECTED = [{"kind": "cathodic-protection", "age": "20 year", "life": "25 year"}]
BASES = {
    "bridge-pier": ("bridge-pier", {}),
    "mechanical bond": ("bridge-pier", {"bond_loss.model": "mechanical", **STIRRUPS}),
    "other models": (
        "bridge-pier",
        {
            "bond_loss.model": "confinement",
            "bond_loss.base_strength": "3 MPa",
            "bond_loss.friction": 1,
            "bond_loss.base_decay": 40,
            "bond_loss.friction_decay": 20,
            "corrosion.law": "parabolic",
            "cover_cracking.model": "cohesive",
            "crack_width.model": "cohesive-discrete",
            "crack_width.measure": "single",
        },
    ),
    "fixed period": (
        "bridge-pier",
        {"cover_cracking.model": "fixed-period", "steel.type": "epoxy"},
    ),
    "protected": ("bridge-pier", {"treatment": PROTECTED}),
    "correlated": (
        "bridge-pier",
        {"correlation": [{"between": ["concrete.strength", "element.cover"], "coefficient": 0.5}]},
    ),
    "presets": ("five-facts", {"defaults": "measured"}),
    "carbonation": ("carbonating-facade", {}),
    "given start": ("cover-cracking", {}),
    "no damage": ("tunnel-segment-cracked", {}),
}


def load(name, changes):
    return parse_case(example(name), name, changes)


def points(count):
    return np.random.default_rng(count).standard_normal((count, DRAWS))


def assert_as_alone(cases, left_out=()):
    found = early_ages({place: (case, HORIZON) for place, case in enumerate(cases)}, points)
    assert sorted(found) == [place for place in range(len(cases)) if place not in left_out]
    for place, (chain, draws, ages) in found.items():
        own = Chain(cases[place])
        assert (chain.keys, chain.random_keys) == (own.keys, own.random_keys)
        (life,) = own.lives(points(len(own.random_keys)))
        expected = np.array([np.broadcast_to(life.age(name), DRAWS) for name in own.limit_states])
        assert draws.tolist() == np.flatnonzero(expected[0] <= HORIZON).tolist()
        np.testing.assert_allclose(ages, expected[:, draws], rtol=1e-8)


@pytest.mark.parametrize("base", BASES)
def test_each_input_that_differs_counts_for_its_own_variant(base):
    case = load(*BASES[base])
    # The pier's own keys are tried once, with its own models.
    tried = (
        Chain(load(*BASES["bridge-pier"])).keys if BASES[base][0] == "bridge-pier" != base else ()
    )
    for key in {*Chain(case).keys} - {*tried} | {"element.cover", "concrete.strength"}:
        quantity = case.quantities.get(key)
        if quantity and quantity.mean and key not in ("stirrups.legs", "stirrups.bars"):
            means = [share * quantity.mean for share in (1, 0.9, 1)]
            assert_as_alone([case.with_overrides({f"{key}.mean": mean}) for mean in means])


def test_variants_that_read_other_keys_are_not_taken_for_each_other():
    # Without rain the weather exponent is not read, although the case looks the same.
    facades = [
        load("carbonating-facade", {"carbonation.driving_rain": p}) for p in (0, 0.3, 0, 0.2)
    ]
    changes = [
        {},
        {"concrete.modulus": "30 GPa"},
        {"element.cover": "45 mm"},
        {"cover_cracking.model": "cohesive"},
        {"cover_cracking.model": "cohesive", "cover_cracking.porous_ring_exponent": 2.5},
        {"penetration.limit": "0.1 mm"},
    ]
    assert_as_alone([*facades, *(load("bridge-pier", change) for change in 2 * changes)])


@pytest.mark.parametrize("base", ["bridge-pier", "mechanical bond", "other models", "protected"])
def test_variants_of_which_no_draw_corrodes_in_time(base):
    name, changes = BASES[base]
    deep = [load(name, changes | {"element.cover": f"{mm} mm"}) for mm in (900, 950)]
    assert_as_alone(deep)
    assert not early_ages({0: (deep[0], HORIZON)}, points)[0].ages.size


def test_what_cannot_be_shared_is_left_out_and_spoils_no_other():
    sealed = [{"kind": "sealer", "age": "10 year", "life": "10 year"}]
    slab = {"element.shape": "slab", "element.size": "200 mm"}
    cases = [
        load("bridge-pier", slab | {"element.cover.mean": 60}),
        load("bridge-pier", slab | {"element.cover.mean": 300}),
        load("bridge-pier", {"treatment": sealed}),
        load("tunnel-segment-cracked", {"cracks.scope": "whole-structure"}),
        load("tunnel-segment-cracked", {"cracks.scope": "whole-structure"}),
        load("bridge-pier", slab | {"element.cover.mean": 50}),
    ]
    assert_as_alone(cases, left_out=(1, 2, 3, 4))


def test_a_model_that_reads_more_than_it_did_at_the_medians_is_not_shared(monkeypatch):
    plain = Damage.duration_until

    def by_value(self, limit_state):
        if self._draws.count > 1:
            self._draws.has("element.size")
        return plain(self, limit_state)

    monkeypatch.setattr(Damage, "duration_until", by_value)
    assert_as_alone([load("bridge-pier", {})], left_out=[0])

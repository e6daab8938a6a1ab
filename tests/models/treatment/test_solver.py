import numpy as np
import pytest
from scipy import special

from rebarlife.models.ingress.ageing import PowerLaw
from rebarlife.models.treatment.phases import Overlay, Sealer, phases
from rebarlife.models.treatment.solver import Exposure, contents_at, first_crossing, grid_for

OLD, NEW = PowerLaw(252.0, 0.4, 0.0767), PowerLaw(190.0, 0.3, 0.0767)


def solved(treatments, depths, fineness=1, zone=0.0, back=1000.0, old=OLD):
    stages = tuple(phases(old, treatments, 200.0))
    grid = grid_for(stages, 55.0, back, False, fineness)
    below = np.maximum(grid.centres[grid.first_cell(0) :, None] - zone, 0)
    start = 2.5 * special.erfc(below / (2 * np.sqrt(old.spread_at(treatments[0].age) + 1e-99)))
    rows = grid.centres[:, None] if depths is None else np.array(depths)[:, None]
    contents = contents_at(grid, stages, Exposure(2.5, 0.0, zone, None), start, rows)
    return grid, np.concatenate(grid.ages), contents


def crossing(treatments, **keywords):
    _, ages, contents = solved(treatments, [55.0], **keywords)
    return first_crossing(ages, contents[:, 0], 0.6).item()


@pytest.mark.parametrize("zone", [0.0, 7.0])
@pytest.mark.parametrize("idle", [Sealer(20.0, 0.0), Overlay(20.0, 0.0, 0.0, NEW)])
def test_a_treatment_that_does_nothing_gives_the_untreated_age(idle, zone):
    exact = OLD.age_at(((55 - zone) / (2 * special.erfcinv(0.6 / 2.5))) ** 2)
    assert crossing([idle], zone=zone) == pytest.approx(exact, rel=0.002)


@pytest.mark.parametrize("treatment", [Sealer(20.0, 10.0), Overlay(20.0, 25.0, 25.0, NEW)])
def test_the_error_falls_with_the_square_of_the_mesh(treatment):
    coarse, fine, finest = (crossing([treatment], fineness=each) for each in (1, 2, 16))
    assert coarse == pytest.approx(finest, rel=0.003)
    assert abs(fine - finest) < abs(coarse - finest) / 3


@pytest.mark.parametrize("zone", [0.0, 7.0])
def test_chloride_is_conserved_under_a_sealer(zone):
    grid, _, contents = solved([Sealer(20.0, 500.0)], None, zone=zone)
    masses = contents[..., 0] @ np.diff(grid.edges)
    assert masses == pytest.approx(masses[0], rel=1e-10)
    taken_up = 2.5 * (zone + 2 * np.sqrt(OLD.spread_at(20.0) / np.pi))
    assert masses[0] == pytest.approx(taken_up, rel=0.005)
    assert contents[-1, 0, 0] < contents[0, 0, 0] / 2


def test_two_layers_follow_the_series_of_images():
    # A layer on a half space, with a step at its face.
    old, new, thickness = PowerLaw(60.0, 0.0, 1.0), PowerLaw(15.0, 0.0, 1.0), 20.0
    _, ages, contents = solved([Overlay(0.0, 0.0, thickness, new)], [10.0, 30.0], old=old)
    ratio, counts = np.sqrt(15 / 60), np.arange(40)[:, None]
    reflection = (1 / ratio - 1) / (1 / ratio + 1)
    late = ages > 30
    for row, depth in enumerate([10.0, 30.0]):
        reach = ((2 * counts + 1) * thickness + ratio * depth) / (2 * np.sqrt(15 * ages[late]))
        exact = 2.5 * 2 / (1 / ratio + 1) * (reflection**counts * special.erfc(reach)).sum(axis=0)
        assert contents[late, row, 0] == pytest.approx(exact, rel=0.01)


def test_layers_in_sequence():
    later = [Overlay(20.0, 10.0, 30.0, NEW), Sealer(25.0, 50.0), Overlay(40.0, 15.0, 5.0, NEW)]
    first, sealed, relaid, _ = phases(OLD, later, 100.0)
    assert [layer[:2] for layer in first.layers] == [(-20, 20), (10, 0)]
    assert [layer[:2] for layer in relaid.layers] == [(-10, 40), (-5, 20), (10, 0)]
    assert (first.is_sealed, sealed.is_sealed, relaid.is_sealed) == (False, True, False)

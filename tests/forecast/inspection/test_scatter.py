"""The learnt scatter, against calculations that share nothing with the sampler."""

import numpy as np
import pytest
from scipy import special, stats

import rebarlife
from rebarlife.chain import Chain
from rebarlife.forecast.inspection.access import predictive_of
from rebarlife.forecast.sampling import sample
from rebarlife.probability.sampling.settings import Settings
from rebarlife.report.assess.updating import updating_grids
from scripts.coverage_updating import cover_share
from support import assert_pf, load

LOG_SCATTERS = np.linspace(-2.5, 2.5, 41)
SCATTER_PRIOR = stats.norm.pdf(LOG_SCATTERS, -0.25, 0.5)


def lognormal(mean, cov, unit):
    return {"distribution": "lognormal", "mean": mean, "cov": cov, "unit": unit}


def from_normal(mean, cov, z):
    variance = np.log1p(cov**2)
    return mean * np.exp(variance**0.5 * z - variance / 2)


def kernel(nodes, centres, sd):
    """A row of quadrature weights for each centre."""
    weights = np.exp(-(((nodes - centres[:, None]) / sd) ** 2) / 2)
    return weights / weights.sum(axis=1, keepdims=True)


def only_covers(readings, sd, changes):
    """A case in which nothing else is random."""
    inputs = {
        "element.cover": lognormal(50, 0.15, "mm"),
        "chloride.diffusion": "3e-12 m2/s",
        "chloride.surface": "5 kg/m3",
        "chloride.critical": "0.8 kg/m3",
        "observation": [{"kind": "cover", "value": f"{r} mm", "sd": f"{sd} mm"} for r in readings],
    }
    return load("fick-initiation", inputs | changes)


def assert_scatter(scatter, weights):
    mean = np.average(np.exp(LOG_SCATTERS), weights=weights)
    sd = np.average((np.exp(LOG_SCATTERS) - mean) ** 2, weights=weights) ** 0.5
    assert scatter.factor.mean == pytest.approx(mean, abs=0.07 * sd)
    assert scatter.factor.sd == pytest.approx(sd, rel=0.07)


@pytest.mark.parametrize(("choice", "sd", "pf"), [("learnt", 12.7, 0.0164), ("fixed", 5.6, 0.0019)])
def test_the_computed_values_of_the_cover_survey(choice, sd, pf):
    result = rebarlife.assess(load("cover-survey", {"inspection.scatter": choice}))
    assert result.limit_states["depassivation"].pf == pytest.approx(pf, rel=0.04)
    assert result.updating.prior["depassivation"].pf == pytest.approx(0.0038, rel=0.04)
    assert result.updating.inputs["element.cover"].updated.sd == pytest.approx(sd, rel=0.01)
    assert bool(result.updating.scatter) == (choice == "learnt")
    assert choice == "fixed" or not any("contradict" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("readings", "sd", "correlation"),
    [
        ([31, 62, 45, 70, 38], 2, 0.5),
        ([49, 50, 50, 51, 50, 49], 0.1, 0.5),
        ([44, 52, 47, 58, 41, ">60", ">60", "<40"], 1, 0.9),
    ],
)
def test_covers_agree_with_quadrature(readings, sd, correlation):
    z, element = np.linspace(-8, 8, 4001), np.linspace(-4, 4, 321)
    covers = from_normal(50, 0.15, z)
    limits = {">60": stats.norm.sf(60, covers, sd), "<40": stats.norm.cdf(40, covers, sd)}
    fits = np.array([limits[r] if r in limits else stats.norm.pdf(r, covers, sd) for r in readings])
    # With all else fixed, the steel corrodes in time where the cover is under this.
    front = 2 * special.erfcinv(0.8 / 5) * (3e-6 * 31_557_600 * 3.5) ** 0.5
    edge, weights, failed = np.interp(front, covers, z), [], []
    for spread, prior in zip(np.exp(LOG_SCATTERS), SCATTER_PRIOR, strict=True):
        law = correlation**0.5 * element, spread * (1 - correlation) ** 0.5
        weights.append(prior * stats.norm.pdf(element) * (kernel(z, *law) @ fits.T).prod(axis=1))
        failed.append(stats.norm.cdf(edge, *law))

    changes = {"design_life": "3.5 year", "inspection.correlation": correlation}
    result = rebarlife.assess(only_covers(readings, sd, changes))
    assert_pf(result.limit_states["depassivation"], np.average(failed, weights=weights))
    assert_scatter(result.updating.scatter["cover"], np.sum(weights, axis=1))


def test_the_error_covers_a_rare_failure_that_comes_from_a_large_scatter():
    readings, z, element = [48, 52, 50, 47, 53], np.linspace(-8, 8, 2001), np.linspace(-4, 4, 161)
    fits = stats.norm.pdf(readings, from_normal(50, 0.15, z)[:, None], 2)
    front = 2 * special.erfcinv(0.8 / 5) * (3e-6 * 31_557_600 * 1.6) ** 0.5
    edge, weights, failed = np.interp(front, from_normal(50, 0.15, z), z), [], []
    for spread, prior in zip(np.exp(LOG_SCATTERS), SCATTER_PRIOR, strict=True):
        law = element / 2**0.5, spread / 2**0.5
        weights.append(prior * stats.norm.pdf(element) * (kernel(z, *law) @ fits).prod(axis=1))
        failed.append(stats.norm.cdf(edge, *law))
    pf = np.average(failed, weights=weights)
    assert pf < 1e-5

    chain = Chain(only_covers(readings, 2, {"design_life": "1.6 year"}))
    for seed in range(4):
        failure = sample(chain, Settings(seed=seed)).ages["depassivation"].failure
        assert failure.value == pytest.approx(pf, abs=3 * failure.error)
        assert failure.error < 0.1 * pf


def slice_mean(top, bottom, length, surface, face):
    """In closed form: the integral of erfc, below a zone that holds the surface content."""

    def integral(depth):
        x = max(depth - face, 0) / length
        return min(depth, face) + length * (x * special.erfc(x) + (1 - np.exp(-x * x)) / np.pi**0.5)

    return surface * (integral(bottom) - integral(top)) / (bottom - top)


def test_sliced_cores_agree_with_quadrature(write):
    def length(diffusion, ageing, age):
        ageing = stats.beta.ppf(stats.norm.cdf(ageing), 12, 12)
        return (
            2 * (from_normal(6, 0.3, diffusion) * 31.5576 * age * (0.0767 / age) ** ageing) ** 0.5
        )

    generator, slices = np.random.default_rng(3), [(0, 10), (10, 25), (25, 50)]
    z, element = np.linspace(-5.5, 5.5, 89), np.linspace(-3.6, 3.6, 25)
    lengths, surfaces = length(z[:, None], z, 20)[..., None], from_normal(3, 0.3, z)
    rows, fits = ["Core,Depth (mm),Chloride (% binder)"], []
    for core, (d, a, c) in enumerate(0.3 + generator.standard_normal((6, 3))):
        fits.append(1.0)
        for ends in slices:
            true = slice_mean(*ends, length(d, a, 20), from_normal(3, 0.3, c), 4)
            found = abs(true + 0.12 * generator.standard_normal())
            rows.append(f"K{core},{ends[0]}-{ends[1]},{found}")
            fits[-1] *= np.exp(
                -(((slice_mean(*ends, lengths, surfaces, 4) - found) / 0.12) ** 2) / 2
            )
    at_bar = surfaces * special.erfc(46 / length(z[:, None], z, 50)[..., None])
    fails = stats.norm.cdf(np.interp(at_bar, from_normal(0.6, 0.25, z), z))
    weights, failed, normal = [], [], stats.norm.pdf(element)
    for spread, prior in zip(np.exp(LOG_SCATTERS), SCATTER_PRIOR, strict=True):
        means, each = np.array([fails, *fits]), kernel(z, element / 2**0.5, spread / 2**0.5)
        for _ in range(3):
            means = np.moveaxis(means @ each.T, -1, 1)
        weights.append(prior * np.einsum("i,j,k", normal, normal, normal) * means[1:].prod(axis=0))
        failed.append(means[0])

    write("\n".join(rows), "cores.csv")
    case = """
        design_life = "50 year"
        element.cover = "50 mm"
        [chloride]
        diffusion = { distribution = "lognormal", mean = 6e-12, cov = 0.3, unit = "m2/s" }
        ageing = { distribution = "beta", mean = 0.5, sd = 0.1, bounds = [0, 1] }
        surface = { distribution = "lognormal", mean = 3, cov = 0.3, unit = "% binder" }
        critical = { distribution = "lognormal", mean = 0.6, cov = 0.25, unit = "% binder" }
        convection_depth = "4 mm"
        temperature = "293 K"
        temperature_coefficient = "0 K"
        [inspection]
        sd = { chloride = "0.12 % binder" }
        files = [{ file = "cores.csv", age = "20 year" }]
    """
    result = rebarlife.assess(rebarlife.load_case(write(case)))
    assert_pf(result.limit_states["depassivation"], np.average(failed, weights=weights))
    assert_scatter(result.updating.scatter["chloride"], np.sum(weights, axis=(1, 2, 3)))


def test_two_scatters_of_correlated_inputs_agree_with_nested_sampling():
    found = [(32, 2.4), (66, 0.7), (41, 1.9), (58, 1.3), (49, 1.5)]
    observations = [
        {"location": f"P{spot}"} | reading
        for spot, (cover, content) in enumerate(found)
        for reading in (
            {"kind": "cover", "value": f"{cover} mm", "sd": "5 mm"},
            {"kind": "chloride", "value": f"{content} kg/m3", "sd": "0.4 kg/m3"}
            | {"age": "4 year", "depth": "30 mm"},
        )
    ]
    changes = {
        "design_life": "4 year",
        "element.cover": lognormal(50, 0.15, "mm"),
        "chloride.diffusion": lognormal(3e-12, 0.35, "m2/s"),
        "chloride.surface": "5 kg/m3",
        "chloride.critical": "0.8 kg/m3",
        "correlation": [{"between": ["element.cover", "chloride.diffusion"], "coefficient": -0.6}],
        "observation": observations,
    }
    result = rebarlife.assess(load("fick-initiation", changes))

    generator, mixing = np.random.default_rng(0), np.array([[1, 0], [-0.6, 0.8]])
    outer, inner = (
        stats.qmc.MultivariateNormalQMC(np.zeros(size), rng=generator).random(count).T
        for size, count in ((4, 4096), (2, 1024))
    )
    scatters = np.exp(outer[2:] / 2 - 0.25)
    z = ((mixing @ outer[:2])[..., None] + scatters[..., None] * (mixing @ inner)[:, None]) / 2**0.5
    covers = from_normal(50, 0.15, z[0])
    length = 2 * (from_normal(3, 0.35, z[1]) * 31.5576 * 4) ** 0.5
    contents, weights = 5 * special.erfc(30 / length), 1.0
    for cover, content in found:
        squares = ((covers - cover) / 5) ** 2 + ((contents - content) / 0.4) ** 2
        weights = weights * np.exp(-squares / 2).mean(axis=1)
    failed = (5 * special.erfc(covers / length) >= 0.8).mean(axis=1)
    assert_pf(result.limit_states["depassivation"], np.average(failed, weights=weights))
    learnt = [result.updating.scatter[name].factor.mean for name in ("cover", "chloride")]
    assert learnt == pytest.approx(np.average(scatters, axis=1, weights=weights), rel=0.03)


@pytest.mark.parametrize("scatter", [0.5, 2])
def test_the_band_holds_whatever_the_true_scatter(scatter):
    assert 0.75 < np.mean([cover_share(scatter, seed) for seed in range(10)]) < 0.85
    assert not 0.7 < cover_share(scatter, 0, "fixed") < 0.9


@pytest.mark.parametrize(
    ("locations", "correlation", "is_learnt"),
    [("ABCDE", 0.5, True), ("ABCDd", 0.5, False), ("ABCDE", 0, False), ("ABCDE", 1, False)],
)
def test_it_takes_five_locations_that_can_differ(locations, correlation, is_learnt):
    covers = [{"kind": "cover", "location": at, "value": "50 mm", "sd": "2 mm"} for at in locations]
    case = load("fick-initiation", {"observation": covers, "inspection.correlation": correlation})
    updating = rebarlife.assess(case, samples=4096, tolerance=0.1).updating
    assert bool(updating.scatter) == is_learnt
    assert any("takes 5 locations" in note for note in updating.notes) == ("d" in locations)


def test_it_is_reported():
    result = rebarlife.assess(load("cover-survey"), samples=4096, tolerance=0.1)
    entry = result.to_dict()["updating"]["scatter"]["cover"]
    assert entry["inputs"] == ["element.cover"]
    assert 2 < entry["factor"]["p50"] < 2.6
    (grid,) = (grid for grid in updating_grids(result) if grid.title == "Scatter between spots")
    assert grid.rows[0][:3] == ("cover", str(entry["locations"]), f"{entry['factor']['p50']:.2f}")


@pytest.mark.parametrize("name", ["fick-initiation", "cover-survey"])
def test_the_spots_of_whole_elements_give_pf(name):
    pair = {"between": ["element.cover", "chloride.critical"], "coefficient": 0.4}
    case = load(name, {"correlation": [pair]})
    chain, generator = Chain(case), np.random.default_rng(0)
    predictive, rows = predictive_of(chain, Settings()), len(chain.random_keys)
    elements, weights = predictive.elements(generator.standard_normal((rows, 4096)))
    z = predictive.spots(elements, generator.standard_normal((rows, 4096, 32)))
    shares = (chain.age("depassivation", 0, z) <= case.design_life).reshape(4096, 32).mean(axis=1)
    state = rebarlife.assess(case).limit_states["depassivation"]
    error = np.hypot(shares.std() / 64, state.pf_error)
    assert np.average(shares, weights=weights) == pytest.approx(state.pf, abs=3.5 * error)
    if name == "fick-initiation":
        by_element = z.reshape(rows, 4096, 32)
        assert by_element.var(axis=2, ddof=1).mean(axis=1) == pytest.approx(0.5, abs=0.01)
        assert np.cov(z) == pytest.approx(np.eye(rows), abs=0.04)

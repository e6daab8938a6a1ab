"""Updating the pier with simulated cores, cover readings and findings."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import rebarlife
from benchmarks.harness import Row, bundled, under
from rebarlife.chain import Chain

DECK = Path(__file__).parent.parent / "tests" / "cases" / "surveyed-deck.toml"
AGE = 25
DEPTHS = (5, 12, 19, 26, 33, 40, 50, 60)


def simulated(cores, covers, findings=0, *, seed=0, correlation=0.5, sd=0.05):
    """The pier with observations of one element, drawn from its own prior."""
    chain, generator = Chain(bundled("bridge-pier")), np.random.default_rng(seed)
    element = generator.standard_normal((len(chain.random_keys), 1))

    def spots(count):
        own = generator.standard_normal((len(element), count))
        return chain.lives(correlation**0.5 * element + (1 - correlation) ** 0.5 * own)[0]

    age = f"{AGE} year"
    contents = spots(cores).chloride(np.array(DEPTHS, float)[:, None], AGE)
    contents = np.abs(contents + sd * generator.standard_normal(contents.shape))
    observations = [
        {"kind": "chloride", "location": f"C{core}", "age": age, "depth": f"{depth} mm"}
        | {"value": f"{content:.4f} % binder", "sd": f"{sd} % binder"}
        for depth, row in zip(DEPTHS, contents, strict=True)
        for core, content in enumerate(row)
    ]
    observations += [
        {"kind": "cover", "value": f"{cover:.3f} mm", "sd": "2 mm"}
        for cover in spots(covers).draws["element.cover"] + 2 * generator.standard_normal(covers)
    ]
    observations += [
        {"kind": "cracked", "age": age, "value": bool(start <= AGE)}
        for start in (spots(findings).age("cover_cracking") if findings else ())
    ]
    changes = {"observation": observations, "inspection.correlation": correlation}
    return bundled("bridge-pier", changes)


def coverage(elements, spots=50):
    """How often the updated 80 % interval of the age of depassivation holds an unseen spot's.

    Also the mean width of that interval over the prior's, as logarithms.
    """
    changes = {"horizon": "1000 year"}
    case = bundled("fick-initiation", changes)
    chain, generator = Chain(case), np.random.default_rng(0)
    prior, shares, widths = rebarlife.assess(case).limit_states["depassivation"].time, [], []
    for seed in range(elements):
        element = generator.standard_normal((len(chain.random_keys), 1))
        own = generator.standard_normal((len(element), 6 + spots))
        life = chain.lives((element + own) / 2**0.5)[0]
        contents = life.chloride(np.array([[10.0], [25.0]]), 4)[:, 0]
        observations = [
            {"kind": "chloride", "location": "C", "age": "4 year", "depth": f"{depth} mm"}
            | {"value": f"{abs(generator.normal(content, 0.1))} kg/m3", "sd": "0.1 kg/m3"}
            for depth, content in zip((10, 25), contents, strict=True)
        ]
        observations += [
            {"kind": "cover", "value": f"{generator.normal(cover, 2)} mm", "sd": "2 mm"}
            for cover in life.draws["element.cover"][1:6]
        ]
        inspected = case.with_overrides({"observation": observations})
        result = rebarlife.assess(inspected, samples=4096, tolerance=0.1, seed=seed)
        age, unseen = result.limit_states["depassivation"].time, life.depassivation[6:]
        shares.append(np.mean((age.p10 <= unseen) & (unseen <= age.p90)))
        widths.append(np.log(age.p90 / age.p10) / np.log(prior.p90 / prior.p10))
    return np.mean(shares), np.std(shares, ddof=1) / elements**0.5, np.mean(widths)


def _assessed(case):
    """Once only, since a second run would find the posterior ready."""
    wall, cpu = time.perf_counter(), time.process_time()
    size = rebarlife.assess(case).updating.effective_sample_size
    return time.perf_counter() - wall, time.process_time() - cpu, size


def run() -> Iterator[Row]:
    _assessed(simulated(1, 1))
    runs = [_assessed(simulated(10, 200, seed=seed)) for seed in range(3)]
    what = "10 cores of 8 readings and 200 covers, worst of 3 elements"
    yield under(what, max(wall for wall, _, _ in runs), 20)
    yield under("The same, CPU time", max(cpu for _, cpu, _ in runs), 20)
    size = min(size for _, _, size in runs)
    yield Row("The same, effective sample size", f"{size:,.0f}", "above 1,000", size > 1000)

    for what, case in (
        ("The same with 60 yes-or-no findings", simulated(10, 200, 60)),
        ("The same at a correlation of 0.9", simulated(10, 200, correlation=0.9)),
        ("The same at a correlation of 1", simulated(10, 200, correlation=1)),
    ):
        _, cpu, size = _assessed(case)
        yield Row(what, f"{cpu:.3g} s CPU, effective sample size {size:,.0f}")

    _, cpu, size = _assessed(rebarlife.load_case(DECK))
    yield under(f"A deck with 6 cores, 80 covers and 100 findings ({size:,.0f} samples)", cpu, 4)
    (_, half, _), (_, whole, size) = (_assessed(simulated(n, 20 * n)) for n in (50, 100))
    yield under(f"100 cores and 2,000 covers ({size:,.0f} samples)", whole, 15)
    ratio = whole / half
    yield Row("The same over half as many", f"{ratio:.3g} times", "at most about 2", ratio < 2.4)

    share, error, _ = coverage(200)
    measured = f"{share:.1%} (standard error {error:.1%})"
    what = "80 % intervals that cover the truth, 200 elements"
    yield Row(what, measured, "about 80 %", abs(share - 0.8) < 3 * error)

    few, many = (_assessed(simulated(1, covers, seed=5))[1] for covers in (500, 5000))
    measured = f"{many / few:.3g} times ({few:.2g} s and {many:.2g} s CPU)"
    yield Row("5,000 cover readings over 500", measured, "at most about 10", many / few < 12)

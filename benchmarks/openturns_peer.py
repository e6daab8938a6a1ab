"""The tunnel segment beside OpenTURNS. Both sides build their model inside the timing."""

from collections.abc import Iterator

import numpy as np
import openturns as ot
from scipy import special

import rebarlife
from benchmarks.harness import Row, bundled, faster, timed
from rebarlife.probability import Beta, Lognormal, Normal, failure_probability

NAMES = ("a", "D", "n", "T", "be", "Cs", "Ccrit", "dx")
# Written so that the peer can differentiate it symbolically, which is its fastest way.
MARGIN = (
    "Ccrit - Cs * erfc((a - dx) / (2 * sqrt("
    "exp(be * (1 / 293 - 1 / T)) * sqrt(D^2) * (0.0767 / 50)^n * 50)))"
)


def peer_inputs() -> ot.Distribution:
    return ot.JointDistribution(
        [
            ot.BetaMuSigma(50, 5, 0, 250).getDistribution(),
            ot.Normal(150, 30),
            ot.BetaMuSigma(0.6, 0.07, 0, 1).getDistribution(),
            ot.Normal(282, 7),
            ot.Normal(4800, 700),
            ot.LogNormalMuSigma(2.21, 1).getDistribution(),
            ot.BetaMuSigma(0.6, 0.15, 0, 2).getDistribution(),
            ot.BetaMuSigma(8.9, 5.6, 0, 50).getDistribution(),
        ]
    )


def peer_curve(seed: int) -> float:
    ot.RandomGenerator.SetSeed(seed)
    a, d, n, t, be, cs, critical, dx = np.asarray(peer_inputs().getSample(10**6)).T
    with np.errstate(all="ignore"):
        spread = (np.maximum(a - dx, 0) / (2 * special.erfcinv(critical / cs))) ** 2
        age = (spread / (np.exp(be * (1 / 293 - 1 / t)) * d * 0.0767**n)) ** (1 / (1 - n))
    early = age[(cs > critical) & (age <= 100)]
    return np.cumsum(np.bincount(np.ceil(early).astype(int)))[50] / 10**6


def peer_form() -> tuple[ot.FORMResult, ot.ThresholdEvent]:
    inputs = peer_inputs()
    margin = ot.CompositeRandomVector(ot.SymbolicFunction(NAMES, [MARGIN]), ot.RandomVector(inputs))
    event = ot.ThresholdEvent(margin, ot.Less(), 0.0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(inputs.getMean())
    search = ot.FORM(solver, event)
    search.run()
    return search.getResult(), event


def peer_importance(seed: int) -> float:
    ot.RandomGenerator.SetSeed(seed)
    sampling = ot.PostAnalyticalImportanceSampling(peer_form()[0])
    sampling.setBlockSize(2000)
    sampling.setMaximumOuterSampling(1000)
    sampling.setMaximumCoefficientOfVariation(0.01)
    sampling.run()
    return sampling.getResult().getProbabilityEstimate()


def our_curve(seed: int, method: str = "auto") -> float:
    result = rebarlife.assess(bundled("tunnel-segment"), method=method, tolerance=0.01, seed=seed)
    return result.limit_states["depassivation"].pf


def our_pf(method: str, seed: int) -> float:
    def margin(x: dict[str, np.ndarray]) -> np.ndarray:
        warmth = np.exp(x["be"] * (1 / 293 - 1 / x["T"]))
        spread = warmth * np.abs(x["D"]) * (0.0767 / 50) ** x["n"] * 50
        return x["Ccrit"] - x["Cs"] * special.erfc((x["a"] - x["dx"]) / (2 * np.sqrt(spread)))

    laws = (Beta(50, 5, 0, 250), Normal(150, 30), Beta(0.6, 0.07), Normal(282, 7))
    laws += (Normal(4800, 700), Lognormal(2.21, 1), Beta(0.6, 0.15, 0, 2), Beta(8.9, 5.6, 0, 50))
    variables = dict(zip(NAMES, laws, strict=True))
    return failure_probability(margin, variables, method, tolerance=0.01, seed=seed).pf


def run() -> Iterator[Row]:
    answers = (our_curve(0), peer_curve(0), our_pf("auto", 0), peer_importance(0))
    listed = ", ".join(f"{100 * pf:.3f}" for pf in answers)
    agree = max(answers) < 1.06 * min(answers)
    yield Row(
        "Tunnel pf(50): ours and the peer's, by curve and alone", f"{listed} %", "agree", agree
    )
    ours, plain, peer = timed(
        our_curve, lambda seed: our_curve(seed, "sobol"), peer_curve, repeats=9
    )
    yield faster("Tunnel's curve at 1 %, against a million samples", ours, peer, 70)
    yield Row(
        "The same with `--method sobol`", f"{peer.wall / plain.wall:.3g} times as fast ({plain})"
    )
    ours, peer = timed(lambda seed: our_pf("auto", seed), peer_importance, repeats=9)
    yield faster("Its pf at 1 %, against FORM and importance sampling", ours, peer, 1)
    ours, peer = timed(lambda seed: our_pf("form", seed), lambda _: peer_form(), repeats=21)
    yield faster("Its FORM, against Abdo-Rackwitz", ours, peer, 1)

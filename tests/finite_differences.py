"""Chloride ingress by the method of lines, in real time. It shares nothing with the product."""

import numpy as np
from scipy import integrate, sparse

PER_YEAR = 1e6 * 365.25 * 86400


def nodes_through(cover, depth, intervals=24):
    """Even down to the bar, and then growing."""
    nodes, step = list(np.linspace(0, cover, intervals + 1)), cover / intervals
    while nodes[-1] + 1.5 * step < depth:
        nodes.append(nodes[-1] + step)
        step *= 1.08
    return np.array([*nodes, depth])


def laplacian(nodes, radius=None):
    """For the nodes behind the face, with no flow past the last."""
    walls = np.append((nodes[1:] + nodes[:-1]) / 2, nodes[-1])
    areas = np.ones_like(walls) if radius is None else radius - walls
    volumes = np.diff(walls) * (areas[1:] + areas[:-1]) / 2
    links = areas[:-1] / np.diff(nodes)
    own = links + np.append(links[1:], 0)
    return sparse.diags(1 / volumes) @ sparse.diags([links[1:], -own, links[1:]], [-1, 0, 1])


def transient(diffusion, ageing, celsius=10.0):
    """D (mm²/year) against age, from m²/s at 28 days."""
    warmth, start = np.exp(4209.8 * (1 / 293 - 1 / (273.15 + celsius))), 28 / 365.25
    return lambda age: diffusion * PER_YEAR * warmth * (start / np.clip(age, start, 25)) ** ageing


def face_share(build_up, efficiency=0.0, life=1.0, applications=0):
    ages = np.arange(0, build_up + applications * life + 0.01, 0.001)
    middles = ages[:-1] + 0.0005
    held_back = efficiency * (1 - middles % life / life) * (middles < applications * life)
    shares = np.append(0, np.cumsum(1 - held_back)) * 0.001 / max(build_up, 1e-9)
    return lambda age: min(np.interp(age, ages, shares), 1.0) if build_up else 1.0


def depassivation_age(cover, critical_share, diffusion, face, shape="deep", size=None):
    """`shape` is deep, sealed, exposed, square or round; `diffusion` and `face` take an age."""
    depth = {"deep": 40 * cover, "sealed": size}.get(shape) or size / 2
    nodes = nodes_through(cover, depth)
    matrix = laplacian(nodes, depth if shape == "round" else None)
    bar = np.argmin(abs(nodes - cover)) - 1
    if shape == "square":
        matrix, bar = sparse.kronsum(matrix, matrix), bar * len(nodes)
    matrix = matrix.tocsc()

    def is_critical(age, shares):
        return shares[bar] - critical_share

    is_critical.terminal = True
    run = integrate.solve_ivp(
        lambda age, shares: diffusion(age) * (matrix @ (shares - face(age))),
        (0, 5000),
        np.zeros(matrix.shape[0]),
        "BDF",
        jac=lambda age, _: diffusion(age) * matrix,
        events=is_critical,
        first_step=1e-5,
        rtol=1e-5,
        atol=1e-7,
    )
    return run.t_events[0][0]

"""Timings and memory of `choose`."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import rebarlife
from benchmarks.harness import Row, cold, timed, under

CASES = Path(__file__).parent.parent / "tests" / "cases"
DECK, GARAGE = CASES / "deck.toml", CASES / "garage.toml"


def _overlays(count: int) -> str:
    """The deck, with so many options of one kind."""
    layer = 'kind = "overlay", age = "20 year", diffusion = "2e-12 m2/s", ageing = 0.4'
    options = (
        f'[[option]]\nname = "{n}"\n'
        f'treatments = [{{ {layer}, thickness = "{30 + 20 * n / count} mm", price = 90 }}]\n'
        for n in range(count)
    )
    return DECK.read_text(encoding="utf-8").partition("[[option]]")[0] + "".join(options)


def run() -> Iterator[Row]:
    errors = []

    def deck(seed: int) -> None:
        result = rebarlife.choose(rebarlife.load_case(DECK), seed=seed)
        errors.extend(100 * entry.present.error / entry.cost for entry in result.options)

    treated, new = timed(deck, lambda _: rebarlife.choose(rebarlife.load_case(GARAGE)), repeats=3)
    yield under("`choose` on the deck", treated.wall, 5)
    yield Row("The same, and the garage, in CPU time", f"{treated.cpu:.3g} s and {new.cpu:.3g} s")
    yield under("Largest standard error of a cost on the deck", max(errors), 1, "%")
    yield under("`choose` on the garage", new.wall, 0.2)
    seconds, megabytes = cold("choose", DECK, repeats=3)
    yield under("`choose` on the deck, in a new process", seconds, 5)
    yield under("Its peak memory", megabytes, 500, "MB")

    def options(count: int):
        return lambda seed: rebarlife.choose(rebarlife.Case.from_text(_overlays(count)), seed=seed)

    few, many = timed(options(3), options(12), repeats=1)
    ratio = many.cpu / few.cpu
    measured = f"{ratio:.3g} times ({few.cpu:.2g} s and {many.cpu:.2g} s of CPU)"
    yield Row("`choose` with 12 overlays over 3", measured, "about 4", ratio < 5)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "deck.toml"
        path.write_text(_overlays(12), encoding="utf-8")
        yield under("Peak memory with 12 overlays", cold("choose", path, repeats=1)[1], 500, "MB")

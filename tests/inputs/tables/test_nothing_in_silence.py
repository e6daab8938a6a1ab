"""A change to a good, invented table gives the same result, a warning or a refusal."""

import random
import statistics

import pytest

from rebarlife import InputError
from table_support import cores, gauges, survey, xlsx

HEADERS = ["", "Sulfate", "Limit", "pH", "Value", "Cover", "Mean", "Alarm 2", "Depth of bar", "Qx"]
UNITS = ["", " (mm)", " (% cement)", " (years)", " (°C)", " (%)"]
LABELS = ["Mean", "Std. deviation", "Lowest", "No. of readings", "Typical", "Ø", "Gesamt", "zq", ""]
STATISTICS = [statistics.fmean, statistics.stdev, statistics.median, min, max, sum, len]


def good_table(rng):
    """A reader, the rows, and the columns that hold readings."""

    def falling(count):
        return sorted((round(rng.uniform(0.1, 3), 2) for _ in range(count)), reverse=True)

    count = rng.randint(4, 7)
    depths, ages = range(5, 10 * count, 10), range(20, 20 + 2 * count, 2)
    spots = [f"P{number}" for number in range(1, count + 1)]
    covers = [[rng.randint(35, 65) for _ in spots] for _ in range(3)]
    read, top, columns, first = rng.choice(
        [
            (cores, ["Depth (mm)", "Chloride (% cement)"], [depths, falling(count)], 1),
            (
                cores,
                ["Core", "Depth (mm)", "Chloride (% cement)"],
                [["A"] * count + ["B"] * count, [*depths] * 2, falling(count) + falling(count)],
                2,
            ),
            (
                cores,
                ["Depth (mm)", "K1 (% cement)", "K2 (% cement)"],
                [depths, falling(count), falling(count)],
                1,
            ),
            (
                cores,
                ["Core", "0-10 mm (% cement)", "10-20 mm (% cement)"],
                [spots, falling(count), falling(count)],
                1,
            ),
            (
                gauges,
                ["Age (years)", "North (mm)", "South (mm)"],
                [ages, falling(count)[::-1], falling(count)[::-1]],
                1,
            ),
            (survey, ["Location", "Cover (mm)"], [spots, covers[0]], 1),
            (survey, ["Location", "Cover (mm)", "Carbonation (mm)"], [spots, *covers[:2]], 1),
            (survey, ["Cover (mm)", "A", "B", "C"], [range(1, count + 1), *covers], 1),
        ]
    )
    return read, [top, *map(list, zip(*columns, strict=True))], range(first, len(top))


def as_csv(rows):
    return "|".join(",".join(map(str, row)) for row in rows)


def with_column(rng, rows, _):
    place, scale = rng.randint(0, len(rows[0])), rng.choice([1, 60])
    name = rng.choice(HEADERS)
    cells = rng.choice(
        [
            [round(scale * rng.random(), 2) for _ in rows],
            [0.6 * scale] * len(rows),
            list(range(len(rows))),
        ]
    )
    cells[0] = name and name + rng.choice(UNITS)
    # In the one place where it is meant to be read, a new column is new data.
    if cells[0] == "Cover (mm)":
        cells[0] = "Nominal cover (mm)"
    return as_csv([*row[:place], cell, *row[place:]] for row, cell in zip(rows, cells, strict=True))


def with_summary(rng, rows, readings):
    added = []
    for _ in range(rng.randint(1, 3)):
        of, digits = rng.choice(STATISTICS), rng.randint(1, 3)
        row = [rng.choice(LABELS), *[""] * (len(rows[0]) - 1)]
        for column in readings:
            row[column] = round(of([each[column] for each in rows[1:]]), digits)
        added.append(row)
    return as_csv([*rows, *[[""]] * rng.randint(0, 1), *added])


def with_merged(rng, rows, readings):
    """Merging keeps the first cell. Over keys, only cells that are equal lose nothing."""
    rows = [list(row) for row in rows]
    top, left = rng.randrange(len(rows) - 1), rng.randrange(len(rows[0]))
    is_down = top > 0 and (left in readings or rows[top][left] == rows[top + 1][left])
    if is_down and rng.random() < 0.7:
        bottom, right = top + 1, left
    else:
        left = min(left, len(rows[0]) - 2)
        bottom, right = top, left + 1
    rows[bottom][right] = ""
    return xlsx(rows, [(top, left, bottom, right)])


@pytest.mark.parametrize(
    ("change", "count"), [(with_column, 200), (with_summary, 200), (with_merged, 25)]
)
def test_never_another_number_in_silence(change, count):
    same = 0
    for seed in range(count):
        rng = random.Random(seed)
        read, rows, readings = good_table(rng)
        before = read(as_csv(rows))
        assert not before.warnings, rows
        changed = change(rng, rows, readings)
        try:
            after = read(changed)
        except InputError:
            continue
        assert after.values == before.values or after.warnings, (seed, changed)
        same += after.values == before.values
    # A reader that refused everything would pass too.
    assert same > count / 3 or change is with_merged

import pickle

import pytest

import rebarlife
from rebarlife.inputs.case.overrides import parse_assignments
from support import case_text, load, refusal

PIER = case_text("bridge-pier").replace("Bridge pier", "Brücke").replace("uA/cm2", "µA/cm²")


def correlated(*entries):
    return {"correlation": [{"between": [a, b], "coefficient": c} for a, b, c in entries]}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(write, encoding, line_end):
    clean = rebarlife.load_case(write(PIER))
    saved = rebarlife.load_case(write(PIER.replace("\n", line_end).encode(encoding)))
    assert saved == clean
    assert saved.name == "Brücke, splash zone"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2\nnovelty = 1", ["format", "Upgrade"]),
        ("format = 1", "format = true", ["format = 1"]),
        ("diffusion", "difusion", ["chloride.difusion", 'Did you mean "diffusion"']),
        ("[chloride]", "[Chlorides]", ['Did you mean "chloride"']),
        ("design_life", "designlife", ['Did you mean "design_life"']),
        ("[concrete]", "", ["element.strength", "concrete.strength"]),
        ('"20 mm"', '"20 mm"\nhorizon = "80 year"', ["top of the file"]),
        ('design_life = "50 year"', "", ["design_life", "missing"]),
        ('"20 mm"', "20", ["element.bar_diameter", "no unit"]),
        ('"20 mm"', "20 mm", ["line 8", "in quotes"]),
        ('"20 mm"', "“20 mm”", ["line 8", "curly"]),
        ("mean = 47.3", "mean = 47,3", ["line 11", "decimal point"]),
        ("[corrosion]", "[element]", ["only once"]),
        ("mean = 60", "mean = -60", ["element.cover", "at least 0 mm"]),
        ("sd = 0.10", "sd = 0.60", ["chloride.ageing", "sd below 0.5"]),
        ('"15 %"', "15", ["section_loss.limit", '"15 %"']),
        ('"fib"', '"fic"', ['Did you mean "fick"']),
        ("target_beta = 2.3", "target_beta = 2.3\ntarget_pf = 0.1", ["section_loss", "both"]),
        ('"50 year"', '"5000 year"', ["design_life", "at most 1000 year"]),
        ('"50 year"', '"50 year"\nhorizon = "40 year"', ["horizon", "at least 50"]),
        ("format = 1", "x = " + "[" * 5000, ["nested"]),
    ],
)
def test_bad_files_name_the_place_and_the_fix(write, old, new, words):
    path = write(PIER.replace(old, new, 1))
    message = refusal(rebarlife.load_case, path)
    assert message.startswith(f"{path}: ")
    assert all(word in message for word in words), message


def test_files_that_are_no_cases(write, tmp_path):
    assert "no such file" in refusal(rebarlife.load_case, tmp_path / "none.toml")
    assert "cannot be read" in refusal(rebarlife.load_case, tmp_path)
    assert "not text" in refusal(rebarlife.load_case, write(b"PK\x03\x04\x00\x81 some archive"))
    assert "line 1: this line has a byte" in refusal(
        rebarlife.load_case, write(b"#\xe9" + PIER.encode())
    )
    assert "limit of 1 MB" in refusal(rebarlife.load_case, write(PIER + "#" * 1_000_000))


COVER, DIFFUSION, SURFACE = "element.cover", "chloride.diffusion", "chloride.surface"


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([(COVER, DIFFUSION, 0.9), (COVER, SURFACE, 0.9)], "not positive definite"),
        ([(COVER, DIFFUSION, 0.2), (DIFFUSION, COVER, 0.3)], "repeated"),
        ([(COVER, COVER, 0.2)], "twice"),
        ([(COVER, DIFFUSION, 1.2)], "correlation[1].coefficient"),
        ([(COVER, "chloride.difusion", 0.2)], f'Did you mean "{DIFFUSION}"'),
        ([(COVER, "element.bar_diameter", 0.2)], "no distribution"),
    ],
)
def test_bad_correlations(entries, words):
    assert words in refusal(load, "bridge-pier", correlated(*entries))


UNIFORM = {"distribution": "uniform", "bounds": [40, 60], "unit": "mm"}


@pytest.mark.parametrize(
    ("overrides", "key", "expected"),
    [
        ({"element.cover.mean": 55}, COVER, {"mean": 55, "sd": 8}),
        ({"element.cover.mean": "5.5 cm"}, COVER, {"mean": 55, "unit": "mm"}),
        ({"element.cover.cov": 0.1}, COVER, {"mean": 60, "sd": 6}),
        ({"element.cover.sd": 0}, COVER, {"mean": 60, "distribution": "fixed"}),
        ({COVER: "2 in"}, COVER, {"mean": 2, "unit": "in", "distribution": "fixed"}),
        ({COVER: UNIFORM, "element.cover.mean": 70}, COVER, {"bounds": pytest.approx([60, 80])}),
        ({"element.bar_diameter.mean": 16}, "element.bar_diameter", {"mean": 16, "unit": "mm"}),
        ({"concrete.poisson.mean": 0.18}, "concrete.poisson", {"mean": 0.18, "sd": 0.024}),
    ],
)
def test_overrides(overrides, key, expected):
    entry = load("bridge-pier", overrides).quantities[key].to_dict()
    assert {name: entry[name] for name in expected} == expected


def test_setting_one_kind_of_target_replaces_the_other():
    assert load("bridge-pier", {"bond_loss.target_pf": "2 %"}).target_pf("bond_loss") == 0.02


@pytest.mark.parametrize(
    ("key", "words"),
    [("element.covr.mean", '"cover"'), ("element.cover.men", '"mean"'), ("element", "a table")],
)
def test_overrides_of_unknown_keys(key, words):
    assert words in refusal(load, "bridge-pier", {key: 1})


def test_the_horizon_defaults_to_a_century_or_the_design_life():
    assert load("bridge-pier").horizon == 100
    assert load("bridge-pier", {"design_life": "120 year"}).horizon == 120


def test_cases_and_errors_survive_pickling():
    case = load("bridge-pier")
    assert pickle.loads(pickle.dumps(case)) == case
    error = rebarlife.InputError("cause", "Fix.", "key", "file")
    assert str(pickle.loads(pickle.dumps(error))) == "file: key: cause. Fix."


@pytest.mark.parametrize(
    ("settings", "mean", "sd"),
    [
        ([".sd=5", ".cov=0.2", ".sd=6"], 50, 6),
        ([".mean=40", "=70 mm"], 70, 0),
        ([".distribution=uniform", ".sd=4"], 50, 4),
        ([".distribution=uniform", ".mean=60"], 60, 5),
        ([".unit=cm", ".mean=6", ".cov=0.5", ".bounds=[0, 25]"], 6, 3),
    ],
)
def test_overrides_in_a_row(settings, mean, sd):
    overrides = parse_assignments(COVER + setting for setting in settings)
    cover = load("tunnel-segment", overrides).quantities[COVER]
    assert (cover.mean, cover.sd) == (mean, sd)


def test_a_new_unit_does_not_rescale_the_spread():
    overrides = {"element.cover.unit": "cm", "element.cover.mean": 6}
    assert "Set element.cover.sd too" in refusal(load, "bridge-pier", overrides)

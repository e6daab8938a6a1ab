"""Reading damaged shares and half-cell potentials."""

import pytest

from rebarlife.inputs.observations.gathering import observations_of
from support import load, refusal


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "found.csv").write_text(text, encoding="utf-8")
        entry = {"file": str(tmp_path / "found.csv"), "age": "20 year"} | options
        return observations_of(load("deck", {"inspection.files": [entry]}))

    return read


def entry(kind, value, **more):
    found = {"kind": kind, "age": "20 year", "value": value} | more
    return observations_of(load("deck", {"observation": [found]}))


def values(read):
    return [one.value.internal for one in read.observations]


@pytest.mark.parametrize(
    "text",
    [
        "Location,Half-cell potential (mV CSE)\nA1,-420\nA2,-180\nA3,-390\nA4,-200\n",
        "x,y,Potential [mV vs. SCE]\n0,0,-345\n0,1,-105\n1,0,-315\n1,1,-125\n",
        "Messpunkt;Potenzial (V vs Ag/AgCl)\nA;-0,303\nB;-0,063\nC;-0,273\nD;-0,083\n",
        "Location,Ecorr (mV Cu/CuSO4)\nA,−420\nB,−180\nC,−390\nD,−200\n",
        "location,potential_mV_CSE\nA,-420\nB,-180\nC,-390\nD,-200\n",
        "Potential (mV CSE),A,B,C\n1,-420,-180,-390\n2,-200,,n/a\n",
        "Half-cell potential (mV CSE)\n,0,0.5,1\n0,-420,-180,-390\n0.5,-200,,\n",
        "kind,value,unit\n" + "".join(f"potential,-{v},mV CSE\n" for v in (420, 180, 390, 200)),
    ],
)
def test_potentials_are_read_against_copper_sulphate(read, text):
    found = read(text)
    assert values(found) == pytest.approx([-420, -180, -390, -200])
    assert any("Wet or submerged" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Span,Damaged share (%)\nS1,2\nS2,0\nS3,7\nS4,3\n",
        "Damaged share (%),A,B,C\n1,2,0,7\n2,3,,\n",
        "kind,value\n" + "".join(f"damaged share,{v} %\n" for v in (2, 0, 7, 3)),
    ],
)
def test_shares_are_read_from_lists_and_grids(read, text):
    found = read(text, limit_state="depassivation")
    assert values(found) == pytest.approx([0.02, 0, 0.07, 0.03])
    assert {one.limit_state for one in found.observations} == {"depassivation"}
    assert "Their mean of 3 % has an sd of 1.75 %" in " ".join(found.notes)


def test_an_electrode_must_be_named_in_the_file_or_beside_it(read):
    text = "Location,Potential (mV)\nA1,-420\nA2,-180\n"
    said = refusal(read, text)
    assert "row 2" in said
    assert "reference electrode" in said
    assert values(read(text, units={"potential": "mV SCE"})) == [-495, -255]


@pytest.mark.parametrize(
    ("text", "row", "said"),
    [
        ("Potential (mV CSE)\n420\n180\n", 2, "minus signs"),
        ("Potential (mV CSE)\n120\n180\n95\n", 2, "minus signs"),
        ("Potential (-mV CSE)\n420\n180\n", 2, "minus signs"),
        ("Potential (mV CSE)\n-0.42\n-0.18\n", 2, "volts"),
        ("Potential (mV CSE)\n-420\n-9999\n", 3, "no potential of"),
        ("Potential (mV CSE),sd\n-420,10\n", 2, "has no sd"),
        ("Damaged share (%)\n3\n120\n", 3, "above 100 %"),
        ("Damaged share (%)\n3\n-2\n", 3, "negative"),
    ],
)
def test_bad_rows_are_named(read, text, row, said):
    message = refusal(read, text)
    assert f"row {row}" in message
    assert said in message


@pytest.mark.parametrize(
    ("kind", "value", "more", "said"),
    [
        ("potential", "-310 mV", {}, "reference electrode"),
        ("potential", "<-310 mV CSE", {}, "cannot be a limit"),
        ("potential", "-310 mV CSE", {"sd": "10 mV"}, "has no sd"),
        ("potential", "-310 mV CSE", {"limit_state": "bond_loss"}, "only a damaged_share"),
        ("damaged_share", 3, {}, "300 %"),
        ("damaged_share", "3 %", {"sd": "0.01 %"}, "under 0.1 %"),
    ],
)
def test_bad_entries_are_named(kind, value, more, said):
    message = refusal(entry, kind, value, **more)
    assert "observation[1]" in message
    assert said in message


def test_doubtful_signs_and_units_are_asked_about():
    assert "minus signs" in " ".join(entry("potential", "40 mV CSE").warnings)
    assert "0.5 is read as 50 %" in " ".join(entry("damaged_share", 0.5).warnings)


def test_potentials_without_an_electrode_do_not_stop_a_cover_survey(write):
    path = write("location,cover (mm),potential (mV)\nA,50,-310\nB,44,-120\n", "survey.csv")
    files = {"inspection.files": [{"file": str(path), "age": "20 year"}]}
    found = observations_of(load("deck", files | {"inspection.sd": {"cover": "2 mm"}}))
    assert [(one.kind, one.value.value) for one in found.observations] == [
        ("cover", 50),
        ("cover", 44),
    ]
    assert "electrode" in " ".join(found.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Potential (mV CSE)\nA,B,C\n1,-420,-180\n2,-390,-200\n",
        "Potential (mV CSE)\n0,1,2\n100,-420,-180\n200,-390,-200\n",
        "Potential (mV CSE),A,B,C\n1,-420,-180,1\n2,-390,-200,2\n",
        "Potential (mV CSE),A,B\n1,0,0.5\n2,-420,-180\n3,-390,-200\n",
    ],
)
def test_numbers_that_label_a_grid_are_no_potentials(read, text):
    found = read(text)
    assert values(found) == [-420, -180, -390, -200]
    assert any("taken to hold labels" in warning for warning in found.warnings)


def test_a_positive_potential_among_others_is_kept(read):
    assert values(read("Potential (mV CSE),A,B\n1,15,-180\n2,-390,-200\n")) == [
        15,
        -180,
        -390,
        -200,
    ]

import html
import re
import shlex
import tomllib
from datetime import date

import numpy as np
import pytest

import rebarlife
from rebarlife import Case
from rebarlife.inputs.case.overrides import parse_assignments
from rebarlife.inputs.examples import example_tables
from rebarlife.report.outputs import document_of, report_html
from support import case_text, load, refusal

FICK = tomllib.loads(case_text("fick-initiation"))


@pytest.mark.parametrize("name", rebarlife.examples())
def test_a_mapping_is_written_as_toml_that_reads_back_the_same(name):
    mapping = tomllib.loads(rebarlife.example(name))
    assert tomllib.loads(Case.from_dict(mapping).text) == mapping


def test_a_case_from_a_dict_can_be_changed_and_run_again(run, write, tmp_path, monkeypatch):
    mapping = FICK | {"name": 'A "b" \\ 橋', "horizon": None, "depassivation.target_pf": 0.2}
    case = Case.from_dict(mapping).with_overrides({"element.cover.mean": np.float64(61)})
    result = rebarlife.assess(case, samples=256)
    assert result.inputs["element.cover"]["mean"] == 61
    assert result.limit_states["depassivation"].target_pf == 0.2
    command, text = map(html.unescape, re.findall(r"(?s)<pre>(.*?)</pre>", report_html(result)))
    write(text, "case.toml")
    monkeypatch.chdir(tmp_path)
    assert run(*shlex.split(command)[1:], "--json").json == result.to_dict()


def test_a_text_finds_its_tables_where_it_was_made(write, tmp_path, monkeypatch):
    text = rebarlife.example("gauged-beam")
    (name,) = example_tables("gauged-beam")
    assert Case.from_text(text, folder=tmp_path).path_of(name, "") == tmp_path / name
    monkeypatch.chdir(tmp_path)
    case = Case.from_text("\ufeff" + text)
    monkeypatch.chdir(tmp_path.parent)
    assert case.with_overrides({"name": "B"}).path_of(name, "") == tmp_path / name


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"element.covr": 5}, "element.covr: there is no such key"),
        ({"element.cover.mean": 5}, "element.cover.mean: this is given twice"),
        ({"cracks": {"width": {1, 2}}}, "cracks.width: a case cannot hold a set"),
        ({3: 4}, "is not text"),
        ({"project": {"revision": 1.10}}, "project.revision: this must be text"),
        ({"project": {"clinet": "A"}}, 'Did you mean "client"?'),
        ({"project": {"job": "x" * 201}}, "project.job: this is too long"),
    ],
)
def test_a_bad_mapping_is_refused_at_its_key(more, words):
    assert words in refusal(Case.from_dict, FICK | more)


def test_the_wrong_kind_of_thing_points_to_the_right_call():
    assert "from_text" in refusal(Case.from_dict, "design_life = 50")
    assert "from_dict" in refusal(Case.from_text, FICK)


def test_a_project_gives_the_title_block_and_changes_no_forecast():
    case = Case.from_dict(
        FICK | {"project": {"job": 2417, "date": date(2026, 3, 2), "client": " "}}
    )
    result = rebarlife.assess(case, samples=64)
    assert document_of(result).project == {"job": "2417", "date": "2026-03-02"}
    assert result.to_dict() == rebarlife.assess(load("fick-initiation"), samples=64).to_dict()


def test_a_field_of_the_project_is_set_as_typed():
    case = Case.from_dict(FICK).with_overrides(parse_assignments(["project.revision=1.10"]))
    assert case.project == {"revision": "1.10"}

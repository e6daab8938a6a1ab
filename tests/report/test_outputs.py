import csv
import io
import shlex
import zipfile
from html.parser import HTMLParser

import pytest
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.chain.catalogue import MODELS
from rebarlife.inputs.schema import KEYS
from support import CASES, case_text, load, refusal

PIER = CASES / "bridge-pier.toml"
NAMES = ["<script>alert(1)</script>", "$x_$", "=1+1", "_橋 & Co"]
PROFILE = "core;depth (mm);chloride (% binder)\n" + "".join(
    f"{{0}};{depth};{content}\n" for depth, content in [(5, 2.1), (15, 1.2), (25, 0.6), (35, 0.2)]
)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.ids, self.texts = [], [], [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = "\n".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]
        self.ids += [value for name, value in attributes if name == "id"]

    def handle_data(self, data):
        self.texts.append(data)


def report(run, tmp_path, *arguments):
    path = tmp_path / "report.html"
    data = run(*arguments, "--report", path, "--json").json
    page = Page(path)
    assert "svg" in page.tags
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert all(link.startswith("#") and link[1:] in page.ids for link in page.links)
    assert len(set(page.ids)) == len(page.ids)
    assert all(warning in page.text for warning in data["warnings"])
    return page, data


def test_the_report_of_an_assessment_can_be_audited_and_run_again(run, tmp_path, monkeypatch):
    options = ["--set", "element.cover.mean=52", "--set", "crack_width.limit=0,2 mm", "--seed", 4]
    options += ["--set", 'corrosion.rate={distribution="gamma", mean=0.5, cov=0.4, unit="uA/cm2"}']
    page, data = report(run, tmp_path, "assess", PIER, *options, "--samples", 4096)
    assert data["verdict"] in page.text
    assert all(
        key in page.texts and entry["source"] in page.texts for key, entry in data["inputs"].items()
    )
    for words in ("Service lives", "Chloride against depth", "Chloride at the bar", "What drives"):
        assert words in page.text
    assert "Crack widths are totals" in page.text
    assert "doi:10.12989/sem.2015.54.2.319" in page.text

    command = next(text for text in page.texts if text.startswith("rebarlife assess"))
    assert case_text("bridge-pier") in page.texts
    monkeypatch.chdir(CASES)
    assert run(*shlex.split(command)[1:], "--json").json == data


@pytest.mark.parametrize(
    ("command", "case", "options", "words"),
    [
        ("assess", "bond-beam", [], "Bond against age"),
        ("assess", "cover-cracking", ["--method", "closed-form"], "Shares of the variance"),
        ("assess", "tunnel-segment", ["--method", "sorm", "--sensitivity", "--fit-ages"], "Tvedt"),
        ("assess", "fick-initiation", ["--set", "chloride.surface=0.1 kg/m3"], "not surely zero"),
        ("assess", "fick-inspected", [], "with the cores of that age"),
        ("compare", "tunnel-segment-cracked", ["--samples", 1024], "over the whole structure"),
        ("sweep", "fick-initiation", ["--vary", "element.cover.cov=0.1,0.2"], "CoV of the age"),
        ("sweep", "tunnel-segment-cracked", ["--vary", "cracks.approach=kwon,zhang"], "varied"),
        ("monitor", "symptom-slab", [], "Life left against age"),
        ("design", "fick-initiation", ["--solve", "element.cover"], "The values tried"),
    ],
)
def test_every_analysis_of_a_case_has_a_report_and_a_workbook(
    run, tmp_path, command, case, options, words
):
    book = tmp_path / "tables.xlsx"
    page, _ = report(run, tmp_path, command, CASES / f"{case}.toml", *options, "--output", book)
    assert words in page.text
    assert CalamineWorkbook.from_path(book).sheet_names[-1] == "Notes"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["surface", "--samples", 60], "Finite elements (µm)"),
        (["model-error"], "The multiplicative error"),
        (["porous-ring", "{table}"], "Thickness (µm)"),
    ],
)
def test_every_calibration_has_a_report(run, tmp_path, write, options, words):
    table = write("w/c,thickness (um)\n0.4,17\n0.45,22\n0.5,30\n", "rings.csv")
    options = [table if option == "{table}" else option for option in options]
    page, data = report(run, tmp_path, "calibrate", *options, "--output", tmp_path / "points.csv")
    assert words in page.text
    assert data["toml"] in page.texts


@pytest.mark.parametrize("name", NAMES)
def test_users_text_stays_text(run, tmp_path, write, name):
    arguments = ["fit", write(PROFILE.format(name), "cores.csv"), "--age", "10 year"]
    page, _ = report(run, tmp_path, *arguments, "--output", tmp_path / "cores.xlsx")
    assert name in page.texts
    assert (
        CalamineWorkbook.from_path(tmp_path / "cores.xlsx").get_sheet_by_index(0).to_python()[1][0]
        == name
    )
    with zipfile.ZipFile(tmp_path / "cores.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
    run(*arguments, "--output", tmp_path / "fitted.csv")
    _, row = csv.reader(io.StringIO((tmp_path / "fitted.csv").read_text(encoding="utf-8-sig")))
    assert row[0] == (f"'{name}" if name.startswith("=") else name)

    result = rebarlife.assess(load("fick-initiation", {"name": name}), samples=256)
    rebarlife.save(result, tmp_path / "named.html")
    assert name in Page(tmp_path / "named.html").texts
    (tmp_path / "figure.svg").write_text(rebarlife.plot(result)._repr_svg_(), encoding="utf-8")
    assert name in Page(tmp_path / "figure.svg").texts


def test_the_curves_in_a_csv_file_are_those_of_the_json(run, tmp_path):
    path = tmp_path / "curves.csv"
    data = run("assess", PIER, "--samples", 2048, "--output", path, "--json").json
    rows = list(csv.DictReader(io.StringIO(path.read_text())))
    for name, state in data["limit_states"].items():
        assert [float(row[f"pf_{name}"]) for row in rows] == state["pf_curve"]
    widths = data["histories"]["by_age"]["crack_width"]["p90"]
    assert [float(row["crack_width_total_p90 (mm)"]) for row in rows] == widths


def test_every_axis_of_a_plot_has_a_unit():
    case = load("five-facts", {"carbonation.humidity": 0.7, "carbonation.curing": "7 day"})
    figure = rebarlife.plot(rebarlife.assess(case, samples=1024))
    assert len(figure.axes) == 12
    labels = [text for axes in figure.axes for text in (axes.get_xlabel(), axes.get_ylabel())]
    assert all(text.endswith(")") for text in labels if text)
    assert "not a result" in refusal(rebarlife.plot, case)


def test_outputs_are_refused_before_the_work_and_never_replace_an_input(run, tmp_path, write):
    table = write(PROFILE.format("A"), "cores.csv")
    (tmp_path / "link.csv").symlink_to(table)
    for option, name, words in [
        ("--output", "cores.csv", "an input of this run"),
        ("--output", "link.csv", "an input of this run"),
        ("--output", "out.pdf", ".csv or .xlsx"),
        ("--report", "missing/out.html", "folder does not exist"),
    ]:
        code, out, err = run("fit", table, "--age", "10 year", option, tmp_path / name)
        assert (code, out) == (2, "")
        assert words in err
    assert table.read_text() == PROFILE.format("A")


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "curves.csv"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    result = rebarlife.assess(load("fick-initiation"), samples=64)
    assert "no space left" in refusal(rebarlife.save, result, path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("curves.csv", "old")]


def test_every_model_has_a_reference():
    keys = [
        key
        for key in KEYS
        if hasattr(KEYS[key], "options")
        and key.endswith((".model", ".law", ".approach", ".error_form", ".shape"))
    ]
    assert {key: set(KEYS[key].options) for key in keys} == {k: set(v) for k, v in MODELS.items()}


def test_a_portfolio_has_a_report(run, tmp_path, write):
    table = write("id,structure,age (years)\n<b>,North,30\n007,North,12\n", "elements.csv")
    options = [
        "--base",
        PIER,
        "--output",
        tmp_path / "ranked.csv",
        "--workers",
        1,
        "--samples",
        256,
    ]
    page, _ = report(run, tmp_path, "portfolio", table, *options)
    assert {"<b>", "007", "Totals by structure", "Year (calendar)"} <= set(page.texts)

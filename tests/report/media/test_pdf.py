"""A document as HTML and as PDF. Poppler reads the PDF back."""

import html
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import pytest

import rebarlife
from rebarlife.report.media import pdf
from rebarlife.report.media.canvas import Panel, legend
from rebarlife.report.media.document import Action, Document, PageOne, Section
from rebarlife.report.media.grid import Grid
from rebarlife.report.media.html import render
from support import CASES, case_text, load, refusal

pytestmark = pytest.mark.skipif(
    not (shutil.which("pdftotext") or os.environ.get("CI")), reason="needs Poppler's pdftotext"
)

NAME = "#x $ <b> 橋梁"
PROJECT = {
    "client": "Example Harbour",
    "job": "2417, north quay",
    "author": "The author",
    "checker": "The checker",
    "date": "2026-03-02",
    "revision": "B",
}
DECISIVE = "The surface chloride is a preset. Three cores could move the date by ten years."
ABOUT_INPUTS = "The temperature is a yearly mean."
IN_NO_GROUP = "Two readings were below the detection limit."


def curve(label="Corrosion has started"):
    def draw(axes):
        ages = range(0, 101, 5)
        axes.plot(ages, [age**2 / 250 for age in ages], label=label)
        axes.set(xlabel="Age (years)", ylabel="Share of the surface (%)")
        legend(axes)

    return Panel("The share that corrodes", "Invented values.", draw, wide=True, height=2.2)


def for_a_client():
    return Document(
        "Corrosion life assessment",
        "Jetty pile",
        "The pile misses its target: corrosion exceeds the accepted 10 % of the surface in 2041.",
        [Section("Results", grids=[Grid("", ("Limit state", "Met"), [("Corrosion", "NO")])])],
        [ABOUT_INPUTS, DECISIVE, IN_NO_GROUP],
        False,
        page_one=PageOne(
            actions=[
                Action("This year", "Take three cores in the tidal zone, and survey the cover."),
                Action("By 2038", "Seal the surface, or plan to replace the cover."),
            ],
            warnings=[DECISIVE],
            figure=curve(),
            rests_on=["A mean cover of 65 mm, from the drawings.", "Tests on similar mixes."],
            unchecked=["Cores from this structure.", "Any survey of cracks or spalling."],
        ),
        appendix=[Section("Methods", items=["Sobol draws."])],
        warning_groups={"About the inputs": [ABOUT_INPUTS, DECISIVE], "Empty group": []},
        project=PROJECT,
    )


def poppler(content, *options):
    command = ["pdftotext", *options, "-", "-"]
    return subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()


def pages(content):
    return [" ".join(page.split()) for page in poppler(content, "-raw").split("\f")[:-1]]


def html_text(document):
    return html.unescape(re.sub(r"<[^>]*>", " ", render(document).partition("<body>")[2]))


def plain(*sections, name="Pile"):
    return Document("Study", name, "It holds.", sections, [])


def test_page_one_is_the_clients_and_each_warning_stands_once():
    document = for_a_client()
    first, second = pages(pdf.render(document).content)
    body, appendix = second.partition("Appendix")[0], second[second.index("Appendix") :]
    page = document.page_one
    wanted = [*PROJECT.values(), document.verdict, *page.actions[1], DECISIVE, "Figure 1."]
    wanted += [*page.rests_on, *page.unchecked, "2 more warnings"]
    assert [words for words in wanted if words not in first] == []
    assert "Corrosion NO" in body
    assert "Page 2 of 2" in second
    assert f"About the inputs • {ABOUT_INPUTS} General • {IN_NO_GROUP} Methods" in appendix
    for text in (first + body + appendix, html_text(document)):
        assert all(words in text for words in wanted)
        assert [text.count(warning) for warning in document.warnings] == [1, 1, 1]
        order = [DECISIVE, "Results", "Appendix", ABOUT_INPUTS, "Methods"]
        assert sorted(order, key=text.index) == order
        assert "Empty group" not in text


def test_without_a_page_one_all_warnings_follow_the_first_section():
    text = html_text(replace(for_a_client(), page_one=None))
    order = ["Results", ABOUT_INPUTS, DECISIVE, IN_NO_GROUP, "Appendix"]
    assert sorted(order, key=text.index) == order


@pytest.mark.parametrize("name", [NAME, '*a* _b_ `c` @d \\ ] "e" -- // ~ &amp; #panic()'])
def test_users_text_stays_text_in_prose_tables_and_figures(name):
    grid = Grid(f"T {name}", (f"H {name}",), [(f"C {name}",)], note=f"N {name}")
    section = Section("S", [f"P {name}"], [grid], [curve(f"L {name}")], [f"I {name}"], [name])
    document = replace(plain(section, name=f"D {name}"), project={"client": f"K {name}"})
    for text in (" ".join(pages(pdf.render(document).content)), html_text(document)):
        text = text.replace(" ", "")
        assert [at for at in "THCNPLIDK" if at + name.replace(" ", "") not in text] == []


def test_a_character_that_no_font_has_is_named(run, tmp_path, write):
    # Unicode has not assigned this one.
    case = write(case_text("fick-initiation") + '[project]\nclient = "Caf\\u00e9 \\u0378"\n')
    path = tmp_path / "out.pdf"
    code, _, errors = run("assess", case, "--samples", 64, "--report", path)
    assert code == 0
    assert "No installed font has \u0378 (U+0378), so" in errors
    assert "U+0378" in pages(path.read_bytes())[0]
    result = rebarlife.assess(rebarlife.load_case(case), samples=64)
    with pytest.warns(UserWarning, match=r"U\+0378"):
        rebarlife.save(result, path)


def test_a_long_table_repeats_its_header_and_signatures_are_on_page_one():
    rows = [(f"E-{number}",) for number in range(150)]
    texts = pages(pdf.render(plain(Section("S", grids=[Grid("", ("Element",), rows)]))).content)
    assert len(texts) > 2
    assert all("Element E-" in text for text in texts[:3])
    assert re.findall(r"E-\d+", " ".join(texts)) == [name for (name,) in rows]
    assert [number for number, text in enumerate(texts) if "Signature" in text] == [0]


def test_a_wide_table_stays_inside_the_margins_and_loses_no_cell():
    headers = ("Element", *(f"Quantity{column}" for column in range(24)))
    rows = [(name, *(f"{column}.123456" for column in range(24))) for name in ("W" * 90, "Pier")]
    grid = Grid("", headers, rows, tuple(range(1, 25)))
    content = pdf.render(plain(Section("S", grids=[grid]), name="N" * 150)).content
    box = r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax=".*?">(.*?)<'
    words = [
        (*map(float, word[:3]), word[3]) for word in re.findall(box, poppler(content, "-bbox"))
    ]
    assert max(right for _, _, right, _ in words) < (210 - 16) / 25.4 * 72
    texts = [text for *_, text in words]
    assert all(texts.count(cell) == 2 for cell in rows[0][1:])
    assert texts.count("Pier") > 1
    assert "".join(texts).count("W") == 90 * texts.count("Pier") + 1  # and one in "Warnings"
    numbers = sorted((top, left, right) for left, top, right, text in words if ".123456" in text)
    assert all(a[2] < b[1] for a, b in pairwise(numbers) if a[0] == b[0])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("assess fick-inspected.toml --samples 256", "What the inspections change"),
        ("compare tunnel-segment-cracked.toml --samples 64", "over the whole structure"),
        ("sweep fick-initiation.toml --vary element.cover.cov=0.1,0.2 --samples 64", "CoV"),
        ("design fick-initiation.toml --solve element.cover --samples 1024", "The values tried"),
        ("monitor symptom-slab.toml", "Life left against age"),
        ("fit ../profiles/two-cores.csv --age 10year", "Chloride"),
        ("calibrate model-error", "The multiplicative error"),
        ("portfolio {table} --base bridge-pier.toml --samples 64 --output {table}.xlsx", "Ranking"),
    ],
)
def test_every_analysis_has_a_pdf(run, tmp_path, write, monkeypatch, line, words):
    monkeypatch.chdir(CASES)
    table, path = write("id,age\nA,30\nB,12\n", "elements.csv"), tmp_path / "report.PDF"
    data = run(
        *(word.format(table=table) for word in line.split()), "--report", path, "--json"
    ).json
    texts = pages(path.read_bytes())
    assert all(f"Page {n} of {len(texts)}" in text for n, text in enumerate(texts, start=1))
    text = "".join(texts).replace(" ", "")
    for wanted in (words, data.get("verdict", ""), *data["warnings"]):
        assert "".join(wanted.split()) in text


def test_a_missing_extra_says_what_to_install_before_the_work(run, tmp_path, monkeypatch):
    result = rebarlife.assess(load("fick-initiation"), samples=64)
    monkeypatch.setitem(sys.modules, "typst", None)
    code, out, errors = run("assess", CASES / "bridge-pier.toml", "--report", tmp_path / "a.pdf")
    assert (code, out) == (2, "")
    assert 'pip install ".[pdf]"' in errors
    assert "pdf extra" in refusal(rebarlife.save, result, tmp_path / "a.pdf")
    assert not list(tmp_path.iterdir())

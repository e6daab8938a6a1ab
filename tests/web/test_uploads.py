"""Uploads and ZIPs: what is read from them, and what is refused."""

import base64
import io
import tempfile
import zipfile

import pytest

import rebarlife
from rebarlife.report import outputs
from rebarlife.web import guards
from support import case_text

TUNNEL = case_text("tunnel-segment")
COVERS = "location,cover (mm)\nA,41\nB,52\n"
OUTSIDE = ["../a.csv", "b/../../a.csv", "..\\a.csv", "/a.csv", "C:a.csv", "NUL.csv", "b/.. /a"]


def encoded(**files):
    return {name: base64.b64encode(text.encode()).decode() for name, text in files.items()}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unpack(client, content):
    return client.post("/api/unpack", json={"content": base64.b64encode(content).decode()}).json()


def survey(client, table, entry=""):
    text = f'{TUNNEL}\n[inspection]\nsd.cover = "2 mm"\nfiles = [{{ file = "a.csv"{entry} }}]\n'
    request = {"analysis": "assess", "text": text, "files": encoded(**{"a.csv": table})}
    return client.post("/api/tables", json=request).json()["tables"][0]


def rank(client, inventory, **others):
    request = {"analysis": "portfolio", "text": TUNNEL, "gives": "outline"}
    request |= {"files": encoded(net=inventory, **others), "table": {"fields": {"file": "net"}}}
    return client.post("/api/run", json=request).json()


def test_a_folder_that_was_zipped_by_hand_opens(client):
    members = {"job/": "", "job/deck.toml": TUNNEL, "job/site\\a.csv": COVERS}
    members |= {"job/old/deck.toml": "", "__MACOSX/job/._deck.toml": "\0"}
    job = unpack(client, zipped(members))
    assert (job["file"], job["text"]) == ("deck.toml", TUNNEL)
    assert job["files"] == encoded(**{"site/a.csv": COVERS, "old/deck.toml": ""})


def test_a_row_case_with_the_name_of_the_base_outlasts_the_zip(client):
    job = {"file": "a.toml", "text": TUNNEL, "files": encoded(**{"a.toml": "other"})}
    again = unpack(client, client.post("/api/pack", json=job).content)
    assert (again["text"], again["files"]) == (TUNNEL, job["files"])


@pytest.mark.parametrize("name", OUTSIDE)
def test_no_name_leads_out_of_its_folder(client, name):
    job = {"file": "a.toml", "text": TUNNEL, "files": encoded(**{name: COVERS})}
    row_case = f"{TUNNEL}\n[inspection]\nfiles = ['{name}']\n"
    for answer in (
        unpack(client, zipped({"a.toml": TUNNEL, name: COVERS})),
        client.post("/api/pack", json=job).json(),
        client.post("/api/run", json=job | {"analysis": "assess"}).json(),
        rank(client, f"id,age,case\nP1,10,{name}\n"),
        rank(client, "id,age,case\nP1,10,own\n", own=row_case),
    ):
        assert "within the folder" in answer["error"]["message"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.toml": TUNNEL, "b.csv": b"0" * 20_000_000}), "3 MB together"),
        (zipped({"a.toml": TUNNEL, "b.csv": b"0" * 2_000_001}), "limit of 2 MB"),
        (zipped(dict.fromkeys(map(str, range(guards.MOST_FILES + 3)), "")), "at most 200 files"),
        (zipped({"a.toml": TUNNEL}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"a.toml": TUNNEL, "./a.toml": ""}), "twice"),
        (zipped({"a.toml": TUNNEL, "b.toml": TUNNEL}), "several cases"),
        (zipped({"a.csv": COVERS}), "no case"),
        (zipped({"a.toml": TUNNEL, "rebarlife.json": '{"case": "../a.toml"}'}), "lacks its case"),
        (zipped({"a.toml": TUNNEL, "rebarlife.json": "{"}), "damaged"),
        (zipped({"a.toml": TUNNEL})[:-30], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_zip_is_explained(client, content, cause):
    assert cause in unpack(client, content)["error"]["message"]


def test_a_zip_that_understates_its_size_is_not_unpacked(client):
    size = 20_000_000
    content = zipped({"a.toml": TUNNEL, "b.csv": b"0" * size})
    understated = content.replace(size.to_bytes(4, "little"), (9).to_bytes(4, "little"))
    assert "damaged" in unpack(client, understated)["error"]["message"]


def test_rows_read_only_uploaded_cases_and_leave_no_file(client, write, monkeypatch, tmp_path):
    monkeypatch.chdir(write(TUNNEL, "beside.toml").parent)
    (private := tmp_path / "private").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(private))
    inspected = f'{TUNNEL}\n[inspection]\nsd.cover = "2 mm"\nfiles = ["a.csv"]\n'
    others = {"sub/own.toml": inspected, "sub/a.csv": COVERS}
    answer = rank(client, "id,age,case\nP1,10,beside.toml\nP2,10,sub\\own.toml\n", **others)
    assert [row[1] for row in answer["ranking"]["rows"]] == ["P2"]
    assert "beside.toml: there is no such file" in str(answer["sections"])
    assert "private" not in str(answer)
    assert list(private.iterdir()) == []


def test_the_ranking_has_the_rows_that_the_report_leaves_out(client):
    rows = "".join(f"P{number},10\n" for number in range(201))
    answer = rank(client, f"id,age\n{rows}")
    assert len(answer["ranking"]["rows"]) == 201
    assert "P100" not in str([answer["sections"], answer["page_one"]])


@pytest.mark.parametrize(
    ("table", "choice", "entry", "summary"),
    [
        ("location,cover\nA,2\n", ("units", "cover", "in"), 'units.cover = "in"', "2 in"),
        ("location,z (mm)\nA,41\nB,47\n", None, 'columns.cover = "B"', "41 to 47 mm"),
        (
            "location\tcover (um)\nA\t41,250\n",
            ("fields", "decimal", "point"),
            'decimal = "point"',
            "1 reading",
        ),
    ],
)
def test_what_the_reader_asks_is_offered_as_a_choice(client, table, choice, entry, summary):
    problem = survey(client, table)["problem"]
    assert not any(sign in problem["text"] for sign in ("--", "{", "files"))
    offered = [(one["part"], one["name"], one["value"]) for one in problem["choices"]]
    assert choice in offered if choice else "above the column" in problem["text"] or offered
    assert summary in survey(client, table, f", {entry}")["summary"][0]


def test_the_preview_says_what_each_column_was_read_as(client):
    read = survey(client, "Survey of the deck\n\nMessstelle;Deckung (mm);Remark\nA;41,5;wet\n")
    assert read["rows"] == [["Messstelle", "Deckung (mm)", "Remark"], ["A", "41,5", "wet"]]
    columns = [(one["read_as"], one["is_unread"]) for one in read["columns"]]
    assert columns == [("location", False), ("cover", False), (None, True)]


def test_a_kept_result_never_serves_for_another_table(client):
    text = f'{TUNNEL}\n[inspection]\nsd.cover = "2 mm"\nfiles = ["a.csv"]\n'
    request = {"analysis": "assess", "text": text, "gives": "outline"}
    verdicts = {
        client.post("/api/run", json=request | {"files": encoded(**{"a.csv": table})}).json()[
            "verdict"
        ]
        for table in (COVERS, COVERS.replace("52", "32"))
    }
    assert len(verdicts) == 2


def test_the_released_answer_still_has_its_figures(client):
    request = {"analysis": "assess", "text": rebarlife.example("bridge-pier")}
    answer = client.post("/api/run", json=request).json()
    assert answer.keys() == {"verdict", "targets_met", "warnings", "sections", "changes"}
    figures = [figure for section in answer["sections"] for figure in section["figures"]]
    assert {figure["svg"][:4] for figure in figures} == {"<svg"}
    assert client.post("/api/run", json=request | {"report": True}).text.startswith("<!DOCTYPE")


def test_a_missing_pdf_extra_is_explained(client, monkeypatch):
    monkeypatch.setattr(outputs, "find_spec", lambda name: None)
    answer = client.post("/api/run", json={"analysis": "assess", "text": TUNNEL, "gives": "pdf"})
    assert 'pip install ".[pdf]"' in answer.json()["error"]["message"]

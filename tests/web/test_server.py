"""The routes, their guards, and the command."""

import base64
import re
import signal
import socket
import subprocess
import sys

import httpx
import pytest

from rebarlife.inputs.schema import KEYS
from rebarlife.inputs.schema.keys import QuantityKey
from rebarlife.inputs.values import units
from rebarlife.web import guards, workers
from rebarlife.web.editing import form
from rebarlife.web.uploads import profiles
from support import CASES, case_text

TUNNEL = case_text("tunnel-segment")
ASSESS = {"analysis": "assess", "text": TUNNEL}
PROFILE = (CASES.parent / "profiles" / "astm-c1556.csv").read_bytes()


def encoded(content):
    return base64.b64encode(content).decode()


def fit(client, content, **options):
    options = {f"--{name.replace('_', '-')}": value for name, value in options.items()}
    request = {"analysis": "fit", "file": "a.csv", "content": encoded(content), "options": options}
    return client.post("/api/run", json=request).json()


def test_a_new_key_needs_no_second_definition(monkeypatch):
    monkeypatch.setitem(KEYS, "coating.film_depth", QuantityKey("dry film", units.LENGTH))
    tables = form.description()["tables"]
    assert {field["key"] for table in tables for field in table["fields"]} >= KEYS.keys()
    (field,) = tables[-1]["fields"]
    assert (tables[-1]["label"], field["label"]) == ("Coating", "Film depth")
    assert (field["about"], field["units"][0]) == ("dry film", "mm")
    for family in field["distributions"][1:]:
        spread = {"bounds": [0, 9]} if family == "beta" else {}
        table = {"distribution": family, "mean": 5, "sd": 1, "unit": "mm", **spread}
        assert KEYS["coating.film_depth"].parse(table).family == family


def test_every_example_opens_without_an_error(client):
    described = client.get("/api/form").json()
    for text in (described["five_facts"], *(one["text"] for one in described["examples"])):
        state = client.post("/api/case", json={"text": text}).json()
        assert (state["error"], state["text"]) == (None, text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_case_opens_in_any_encoding(client, encoding):
    text = f"# Brücke, 11 °C\n{TUNNEL}"
    content = encoded(text.replace("\n", "\r\n").encode(encoding))
    assert client.post("/api/case", json={"content": content}).json()["text"] == text


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebarlife.invalid"},
        {"Host": "127.0.0.1.rebarlife.invalid"},
        {"Host": "rebarlife.invalid", "Origin": "http://rebarlife.invalid"},
        {"Origin": "http://rebarlife.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
def test_foreign_hosts_and_origins_are_refused(client, headers):
    assert client.get("/", headers=headers).status_code == 403
    assert client.post("/api/run", json=ASSESS, headers=headers).status_code == 403


def test_the_own_origin_is_served_under_a_strict_policy(client):
    own = {"Host": "localhost:8000", "Origin": "http://localhost:8000"}
    for path, status in (("/", 200), ("/static/main.js", 200), ("/docs", 404)):
        answer = client.get(path, headers=own)
        assert answer.status_code == status
        policy = answer.headers["content-security-policy"]
        assert policy.startswith("default-src 'none'")
        assert {word for rule in policy.split(";") for word in rule.split()[1:]} == {
            "'none'",
            "'self'",
        }
    assert client.get("/static/..%2Fapp.py").status_code == 404


def test_a_posted_case_reads_no_file(client, write, monkeypatch):
    table = write("location,age (year),cover (mm)\nPRIVATE,10,41.234\n", "cores.csv")
    monkeypatch.chdir(table.parent)
    for name in (table.name, table.as_posix(), f"../{table.parent.name}/{table.name}"):
        tables = f'[inspection]\nfiles = ["{name}"]\n[monitoring]\nreadings = "{name}"\n'
        request = {"file": str(table.with_name("case.toml")), "text": f"{TUNNEL}\n{tables}"}
        assert "PRIVATE" not in client.post("/api/case", json=request).text
        for analysis in ("assess", "design", "monitor"):
            run = request | {"analysis": analysis}
            assert "has not been uploaded" in client.post("/api/run", json=run).text
            assert client.post("/api/tables", json=run).json() == {"tables": [{"is_missing": True}]}
    request = {"analysis": "fit", "file": str(write(PROFILE, "a.csv")), "options": {"--age": "1 a"}}
    assert "empty" in client.post("/api/run", json=request).json()["error"]["message"]


def test_sizes_and_work_are_capped(client):
    json_type = {"Content-Type": "application/json"}
    chunks = (b" " * 100_000 for _ in range(guards.LARGEST_REQUEST // 100_000 + 1))
    assert client.post("/api/case", content=chunks, headers=json_type).status_code == 413
    assert client.post("/api/case", content=b"{}").status_code == 415
    assert client.post("/api/case", content=b"{", headers=json_type).status_code == 400
    assert client.post("/api/run", json=ASSESS | {"samples": 10**8}).status_code == 400
    assert "limit of 1 MB" in client.post("/api/case", json={"content": "QUFB" * 340_000}).text
    assert "limit of 2 MB" in fit(client, b"1" * 2_000_001)["error"]["message"]
    rows = (f"c{core},{x},{1 / x}\n" for core in range(profiles.MOST_CORES + 1) for x in (5, 9))
    table = f"core,depth (mm),chloride (% binder)\n{''.join(rows)}".encode()
    assert "at most 200 cores" in fit(client, table, age="5 year")["error"]["message"]


def test_the_fit_can_ignore_columns(client):
    table = b"depth (mm),chloride (% binder),SO3 (%),pH\n5,2,3,12\n15,1,3.1,13\n25,0.4,2.9,13\n"
    assert "“Ignore”" in " ".join(fit(client, table, age="5 year")["warnings"])
    quiet = fit(client, table, age="5 year", ignore='"SO3 (%)"; pH')
    assert "Ignore" not in " ".join(quiet["warnings"])
    assert fit(client, table, age="5 year", ignore="Na")["error"]["key"] == "--ignore"


def test_the_fits_options_are_fields(client):
    table = PROFILE.replace(b"depth (mm),chloride (% concrete)", b"station,chloride")
    options = {"column": "depth=station", "column_unit": "depth=mm"}
    options |= {"unit": "% concrete", "age": "365 day"}
    for left_out in options:
        given = {flag: value for flag, value in options.items() if flag != left_out}
        error = fit(client, table, **given)["error"]
        assert error["key"] == f"--{left_out.replace('_', '-')}"
        assert "--" not in error["message"]
    assert fit(client, table, **options)["changes"] == fit(client, PROFILE, age="365 d")["changes"]


def start_comparing(client):
    """A request whose answer is not waited for. Closing the socket abandons it."""
    request = client.build_request("POST", "/api/run", json=ASSESS | {"analysis": "compare"})
    head = "".join(f"{name}: {value}\r\n" for name, value in request.headers.items())
    connection = socket.create_connection((request.url.host, request.url.port))
    connection.sendall(f"POST /api/run HTTP/1.1\r\n{head}\r\n".encode() + request.content)
    return connection


def test_long_runs_hold_up_nothing_else_and_stop_when_abandoned(client, endless):
    connections = [start_comparing(client)]
    try:
        endless.wait_for(1)
        assert "Tunnel" in client.post("/api/run", json=ASSESS).json()["verdict"]
        most = workers.MOST_RUNNING + workers.MOST_WAITING
        connections += [start_comparing(client) for _ in range(most - 1)]
        endless.wait_for(workers.MOST_RUNNING)
        assert client.get("/").status_code == 200
        assert client.post("/api/case", json={"text": TUNNEL}).json()["error"] is None
        assert "busy" in client.post("/api/run", json=ASSESS).json()["error"]["message"]
        assert len(endless) == workers.MOST_RUNNING
    finally:
        for connection in connections:
            connection.close()
    endless.wait_for(0)
    assert client.post("/api/run", json=ASSESS).status_code == 200


@pytest.mark.parametrize("analysis", ["assess", "design", "compare"])
def test_each_analysis_stops_at_the_time_limit(client, monkeypatch, analysis):
    monkeypatch.setattr(workers, "MOST_SECONDS", -1)
    request = {"analysis": analysis, "text": case_text("tunnel-segment-cracked"), "report": True}
    assert "was stopped after" in client.post("/api/run", json=request).json()["error"]["message"]


def test_the_command_serves_on_loopback_until_interrupted():
    command = [sys.executable, "-m", "rebarlife", "serve", "--port", "0"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
            assert "<title>rebarlife" in httpx.get(address, trust_env=False, timeout=60).text
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=60)[1], process.returncode) == ("", 0)
        finally:
            process.kill()


def test_a_port_that_cannot_be_used_is_explained(run, client):
    taken = run("serve", "--port", client.base_url.port)
    assert taken.code == 2
    assert f"--port: port {client.base_url.port} is in use" in taken.err
    assert "70000 is no port" in run("serve", "--port", 70000).err


def test_a_missing_extra_is_explained(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    refused = run("serve")
    assert refused.code == 2
    assert 'pip install ".[web]"' in refused.err

"""Real processes: local workers, a kill, and a Dask cluster that the tests start on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import psutil
import pytest

import rebarlife
from rebarlife.analyses.portfolio import WorkersError
from rebarlife.analyses.portfolio.batches import Job, run_batch
from rebarlife.report.media.spreadsheets import csv_text
from rebarlife.report.portfolio import sheets
from support import CASES, load, refusal

ROWS, SAMPLES = 72, 1 << 16
"""Nine batches of eight rows."""
BASE = CASES / "bridge-pier.toml"
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("portfolio") / "elements.csv"
    rows = "".join(f"\nP{n},{n % 40},{50 + n / 2 if n != 9 else 'x'}" for n in range(ROWS))
    path.write_text(f"id,age,element.cover.mean (mm){rows}")
    return path


def rank(table, **keywords):
    return rebarlife.portfolio(table, load("bridge-pier"), samples=SAMPLES, year=2030, **keywords)


@pytest.fixture(scope="module")
def in_one_process(table):
    return rank(table, workers=1)


@contextmanager
def started(folder, *arguments, **keywords):
    command = [sys.executable, "-m", *map(str, arguments)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, **quiet, **keywords) as process:
        try:
            yield process
        finally:
            process.kill()


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_run_resumes_and_leaves_no_workers(table, in_one_process, run, tmp_path):
    output, kept = tmp_path / "out.csv", tmp_path / "out.csv.resume"
    command = ("portfolio", table, "--base", BASE, "--samples", SAMPLES, "--output", output)
    with started(tmp_path, "rebarlife", *command, "--workers", 2) as process:
        eventually(lambda: kept.exists() and kept.read_bytes().count(b'"batch"') >= 2)
        children = psutil.Process(process.pid).children()
    assert len(children) >= 2
    eventually(lambda: all(map(has_ended, children)))
    assert not output.exists()

    result = run(*command, "--workers", 2, "--year", 2030, "--json").json
    assert 8 <= int(result["notes"].pop().split()[1]) < ROWS
    assert result == in_one_process.to_dict()
    assert output.read_text() == csv_text(sheets(in_one_process)[0])
    assert not kept.exists()


def test_a_cluster_gives_the_same_also_when_a_worker_is_ended(table, in_one_process, tmp_path):
    import distributed

    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        scheduler = ("dask", "scheduler", *ON_LOOPBACK, "--port", 0, "--scheduler-file", file)
        stack.enter_context(started(tmp_path, *scheduler))
        eventually(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        worker = ("dask", "worker", address, *ON_LOOPBACK, "--no-nanny", "--nthreads", 1)
        doomed, _ = (
            stack.enter_context(started(tmp_path, *worker, "--local-directory", tmp_path))
            for _ in range(2)
        )
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        assert rank(table, scheduler=address) == in_one_process

        busy = []

        def end_a_worker(done, _total):
            if done and not busy:
                busy.extend(map(bool, client.processing().values()))
                doomed.kill()

        assert rank(table, scheduler=address, progress=end_a_worker) == in_one_process
        assert busy == [True, True]
        assert len(client.nthreads()) == 1

        # One more joins, whose Python finds no rebarlife.
        (tmp_path / "bare").mkdir()
        (tmp_path / "bare" / "rebarlife.py").write_text("raise ModuleNotFoundError('no rebarlife')")
        bare = os.environ | {"PYTHONPATH": str(tmp_path / "bare")}
        stack.enter_context(started(tmp_path, *worker, "--local-directory", tmp_path, env=bare))
        client.wait_for_workers(2, timeout=120)
        with pytest.raises(WorkersError, match=r"cannot import rebarlife \(no rebarlife\)"):
            rank(table, scheduler=address)


def test_an_unreachable_scheduler_is_an_error(table, run, tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        output = tmp_path / "out.csv"
        stopped = run(
            "portfolio", table, "--base", BASE, "--output", output, "--scheduler", address
        )
    assert stopped.code == 1
    assert f"{address} cannot be reached" in stopped.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("scheme", "answers", "cause"),
    [
        ("tcp", True, "is a web page, such as Dask's dashboard"),
        ("tcp", False, "is open, but no Dask scheduler answers"),
        ("tls", False, "needs TLS certificates"),
    ],
)
def test_what_is_no_scheduler_gets_its_cause(table, monkeypatch, caplog, scheme, answers, cause):
    waits = (0.05, 30 if answers else 0.05)
    monkeypatch.setattr("rebarlife.analyses.portfolio.cluster._GREETING_SECONDS", waits)
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        if answers:
            threading.Thread(target=server.handle_request, daemon=True).start()
        with pytest.raises(WorkersError, match=cause):
            rank(table, scheduler=f"{scheme}://127.0.0.1:{server.server_port}")
    assert not caplog.records


def test_a_cluster_without_the_extra_names_it(table, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{reserved.getsockname()[1]}"
        assert "rebarlife[cluster]" in refusal(rank, table, scheduler=address)


def test_a_worker_refuses_a_batch_from_another_version():
    job = Job((), [], {}, SAMPLES, 0, "rebarlife 0.0.0.1")
    assert "Install the same versions" in refusal(run_batch, job.batch(0))

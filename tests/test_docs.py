"""The README and the manual run, link and describe the product as it is."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from scripts import keys_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^(rebarlife [^>|\n]*)$", re.MULTILINE)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_every_block_runs(page, run, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    for language, code in blocks(page):
        if language == "python":
            subprocess.run([sys.executable, write(code, "snippet.py")], check=True)
        elif language == "toml":
            assert run("assess", write(code, "snippet.toml"), "--json").json["limit_states"]
        else:
            assert language == "sh"
            # Our own commands run in this process, which saves their start-up.
            for part in filter(str.strip, COMMAND.split(code)):
                if COMMAND.fullmatch(part):
                    status, _, errors = run(*shlex.split(part, comments=True)[1:])
                    assert status == 0, errors
                else:
                    subprocess.run(["sh", "-ec", part], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([\w-]+))?\)", text):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
    readme = PAGES[0].read_text(encoding="utf-8")
    assert page == PAGES[0] or f"({page.relative_to(ROOT).as_posix()})" in readme


def test_the_key_reference_is_current():
    assert keys_page.PAGE.read_text(encoding="utf-8") == keys_page.page()

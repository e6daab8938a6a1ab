"""What was released keeps working. The stored files are the contract: add, and never edit."""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import pytest
import typer

import rebarlife
from rebarlife.cli import app
from rebarlife.inputs.schema import KEYS

HERE = Path(__file__).parent
MODULES = ("rebarlife", "rebarlife.probability")


def commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        else:
            flags = [flag for option in command.params for flag in option.opts if flag[0] == "-"]
            yield from (f"command {prefix}{name} {flag}".strip() for flag in ("", *flags))


def public_names():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            yield f"python {module.__name__}.{name}"
            if inspect.isfunction(value := getattr(module, name)):
                arguments = inspect.signature(value).parameters
                yield from (f"python {module.__name__}.{name} {each}" for each in arguments)
    yield from commands(typer.main.get_command(app))
    for name, key in KEYS.items():
        yield from (f"key {name} {option}".strip() for option in ("", *getattr(key, "options", ())))


def test_the_public_names_are_those_listed():
    listed = (HERE / "public-names.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(public_names()) == listed


def test_the_manual_lists_the_python_names_with_their_arguments():
    page = (HERE.parent.parent / "docs" / "api.md").read_text(encoding="utf-8")
    documented = dict(re.findall(r"^\| `(\w+)(?:\((.*?)\))?`", page, re.MULTILINE))
    values = {n: getattr(m, n) for m in map(import_module, MODULES) for n in m.__all__}
    assert documented.keys() == values.keys()
    for name, arguments in documented.items():
        if arguments:
            assert arguments == ", ".join(inspect.signature(values[name]).parameters), name


def fields(value, path=""):
    """Every field of a result, by its path."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield f"{path}/{name}"
            yield from fields(inner, f"{path}/{name}")


def test_a_format_1_case_gives_its_stored_result():
    stored = json.loads((HERE / "format-1.json").read_text(encoding="utf-8"))
    now = rebarlife.assess(rebarlife.load_case(HERE / "format-1.toml")).to_dict()
    assert set(fields(stored)) <= set(fields(now))
    assert now["years"] == stored["years"]
    for key, entry in stored["inputs"].items():
        assert now["inputs"][key].get("mean") == pytest.approx(entry.get("mean"))
    for name, then in stored["limit_states"].items():
        # A better sampler may move a figure, but only within its error.
        state = now["limit_states"][name]
        assert state["pf"] == pytest.approx(
            then["pf"], abs=4 * (state["pf_error"] + then["pf_error"])
        )
        assert state["meets_target"] == then["meets_target"]

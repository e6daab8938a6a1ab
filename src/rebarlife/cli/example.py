"""The command `example`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from rebarlife.errors import InputError
from rebarlife.inputs import examples


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Leave it out to list them.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this new file.")
    ] = None,
) -> None:
    """List the bundled cases, or write one out with its comments."""
    if name is None:
        if output:
            raise InputError("no example is named", 'Run "rebarlife example" to list them.')
        titles = examples.examples()
        for known, title in titles.items():
            print(f"{known:<{max(map(len, titles)) + 2}}{title}")
    elif output is None:
        print(examples.example(name), end="")
        if tables := examples.example_tables(name):
            print(
                f"This case needs the tables {', '.join(tables)}. To write them with it: "
                f"rebarlife example {name} --output case.toml",
                file=sys.stderr,
            )
    else:
        tables = examples.example_tables(name)
        if output.name in tables:
            cause = "this is the name of one of the example's tables"
            raise InputError(cause, "Choose another name.", file=str(output))
        texts = {output: examples.example(name)}
        texts |= {output.parent / table: text for table, text in tables.items()}
        _write_all(texts)
        print(f"Wrote {', '.join(map(str, texts))}. Next: rebarlife assess {output}")


def _write_all(texts: Mapping[Path, str]) -> None:
    """All of the files or none."""
    written: list[Path] = []
    try:
        for path, text in texts.items():
            _write_new(path, text, "Choose another folder." if written else "Choose another name.")
            written.append(path)
    except InputError:
        for path in written:
            path.unlink()
        raise


def _write_new(path: Path, text: str, if_taken: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError("it already exists", if_taken, file=str(path)) from None
    except OSError as error:
        cause = f"it cannot be written ({error.strerror})"
        raise InputError(cause, "Choose another place.", file=str(path)) from None

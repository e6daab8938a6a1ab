"""The command `example`."""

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
    else:
        _write_new(output, examples.example(name))
        print(f"Wrote {output}. Next: rebarlife assess {output}")


def _write_new(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError("it already exists", "Choose another name.", file=str(path)) from None
    except OSError as error:
        cause = f"it cannot be written ({error.strerror})"
        raise InputError(cause, "Choose another place.", file=str(path)) from None

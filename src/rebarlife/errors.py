"""The error for input that the user can put right."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input: what is wrong (`cause`), what to do (`fix`), and where (`file`, `key`)."""

    def __init__(self, cause: str, fix: str, key: str | None = None, file: str | None = None):
        super().__init__(cause, fix)
        self.cause = cause
        self.fix = fix
        self.key = key
        self.file = file

    def __str__(self) -> str:
        place = "".join(f"{part}: " for part in (self.file, self.key) if part)
        return f"{place}{self.cause}. {self.fix}"


@contextmanager
def located(*, key: str | None = None, file: str | None = None) -> Iterator[None]:
    """Name the place of an input error raised inside, unless it already has one."""
    try:
        yield
    except InputError as error:
        error.key = error.key or key
        error.file = error.file or file
        raise


def quoted(value: object) -> str:
    """A user's value as a message shows it, cut short if it would drown the message."""
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def suggest(word: str, known: Iterable[str]) -> str:
    """A fix for an unknown word: the nearest known one, or else all of them."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:80], by_lower_case, n=1, cutoff=0.7)
    if nearest:
        return f'Did you mean "{by_lower_case[nearest[0]]}"?'
    return f"Use one of: {', '.join(by_lower_case.values())}."

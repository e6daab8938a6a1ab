"""Fields of a result that are worked out when first read, since most callers never read them."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

_T = TypeVar("_T")


class _Work:
    def __init__(self, run: Callable[[], object]) -> None:
        self.run = run


def deferred(work: Callable[[], _T]) -> _T:
    """For a field of a `Deferring` dataclass. The work may read no file and must not fail.

    `dataclasses.replace` reads every field that it keeps, so defer last.
    """
    return cast(_T, _Work(work))


class Deferring:
    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> object:
            value = object.__getattribute__(self, name)
            if type(value) is _Work:
                value = value.run()
                object.__setattr__(self, name, value)
            return value

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in list(vars(self))}

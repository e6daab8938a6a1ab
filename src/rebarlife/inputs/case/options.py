"""A case's `[[option]]` entries, checked, and what each of them changes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from rebarlife.errors import InputError, quoted
from rebarlife.inputs.case.overrides import REPLACES, split_key
from rebarlife.inputs.case.validation import Document, in_option
from rebarlife.inputs.schema import KEYS, CaseFile
from rebarlife.inputs.values.quantity import PARTS

AS_IT_IS = "As it is"
MOST_OPTIONS = 100
_COMMON = ("design_life", "horizon", "defaults", "cost.", "inspection.", "extent.", "option.")


class Option(NamedTuple):
    """`number` counts the entries from 1, and `cost` is on top of the first cost.

    `treatments` are as they were written, and follow the case's own, which are `inherited`.
    """

    number: int
    name: str
    cost: float
    changes: Mapping[str, object]
    treatments: tuple[Document, ...]
    inherited: tuple[Document, ...]

    @property
    def overrides(self) -> dict[str, object]:
        """What turns the case into this option."""
        return {"option": [], "treatment": [*self.inherited, *self.treatments], **self.changes}

    def key_of(self, key: str) -> str:
        """What the file calls a key of this option's case."""
        table, _, rest = key.partition(".")
        number, dot, part = rest.partition(".")
        if table == "treatment" and number.isdigit() and int(number) > len(self.inherited):
            return f"option.{self.number}.treatments.{int(number) - len(self.inherited)}{dot}{part}"
        return key

    def overruled(self, overrides: Iterable[str]) -> Iterator[str]:
        """A warning for those of a case's `overrides` that this option sets again."""
        if lost := [one for one in overrides if any(_undoes(own, one) for own in self.changes)]:
            yield (
                f'{", ".join(lost)}: the option "{self.name}" sets this itself, and its own value '
                f"holds. To change that too, use "
                f"option.{self.number}.set.{lost[0]}."
            )

    @contextmanager
    def named(self) -> Iterator[None]:
        """Name this option in an input error raised inside."""
        try:
            yield
        except InputError as error:
            error.key = self.key_of(error.key or f"option.{self.number}")
            raise in_option(error, self.name) from None


def options_of(parsed: CaseFile, document: Document) -> tuple[Option, ...]:
    if len(parsed.option) > MOST_OPTIONS:
        cause = f"there are {len(parsed.option):,} options"
        raise InputError(cause, f"Give at most {MOST_OPTIONS}.", "option")
    options, taken = [], {AS_IT_IS.casefold(): "the case as it stands"}
    inherited = tuple(document.get("treatment", ()))
    for number, entry in enumerate(parsed.option, start=1):
        key = f"option.{number}.name"
        if not entry.name:
            raise InputError("the name is empty", "Say in a few words what the option is.", key)
        if other := taken.get(entry.name.casefold()):
            cause = f"{quoted(entry.name)} is also the name of {other}"
            raise InputError(cause, "Give each option a name of its own.", key)
        taken[entry.name.casefold()] = f"option {number}"
        cost = entry.cost.internal_mean if entry.cost else 0.0
        own = tuple(document["option"][number - 1].get("treatments", ()))
        options.append(Option(number, entry.name, cost, dict(_dotted(entry.set)), own, inherited))
        with options[-1].named():
            for dotted in options[-1].changes:
                _require_own(dotted)
    return tuple(options)


def _dotted(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """TOML nests a dotted key that has no quotes. Only a named distribution is a whole value."""
    for name, value in table.items():
        key = prefix + name
        if isinstance(value, Mapping) and value and not (key in KEYS and _is_whole(value)):
            yield from _dotted(value, f"{key}.")
        else:
            yield key, value


def _undoes(later: str, earlier: str) -> bool:
    """Whether it sets the same key, a part of it or the whole, or what takes its place."""
    table, dot, name = later.rpartition(".")
    return any(
        f"{one}.".startswith(f"{earlier}.") or f"{earlier}.".startswith(f"{one}.")
        for one in (later, table + dot + REPLACES.get(name, name))
    )


def _is_whole(table: Mapping[str, object]) -> bool:
    return "distribution" in table or not table.keys() <= set(PARTS)


def _require_own(dotted: str) -> None:
    key, _ = split_key(dotted)
    if key == "treatment":
        raise InputError("this cannot be set", "List them as treatments = [...].", dotted)
    if key not in KEYS or (key.startswith(_COMMON) and not key.startswith("cost.repair_")):
        cause = "all options must share this, or they cannot be compared"
        raise InputError(cause, "Give it in the case itself.", dotted)

"""A case's treatments, checked, with their values under keys such as `treatment.1.age`."""

from collections.abc import Iterator
from typing import NamedTuple

from rebarlife.errors import InputError, located
from rebarlife.inputs.case.validation import missing_key
from rebarlife.inputs.schema import KEYS, CaseFile
from rebarlife.inputs.schema.owner.treatment import KEYS_OF_KIND, Treatment
from rebarlife.inputs.values.quantity import Quantity

MOST_TREATMENTS = 30


class Treated(NamedTuple):
    """`name` is the start of its keys, as in "treatment.1", and `age` is in years."""

    name: str
    kind: str
    age: float

    @property
    def keys(self) -> list[str]:
        """Those that a forecast rests on."""
        return [f"{self.name}.{part}" for part in ("kind", "age", *KEYS_OF_KIND[self.kind])]


class Treatments(NamedTuple):
    """`in_order` is by age."""

    in_order: tuple[Treated, ...]
    given: dict[str, Quantity | str]
    defaults: dict[str, Quantity | str]


def treatments_of(parsed: CaseFile) -> Treatments:
    if len(parsed.treatment) > MOST_TREATMENTS:
        cause = f"there are {len(parsed.treatment)} treatments"
        raise InputError(cause, f"Give at most {MOST_TREATMENTS}.", "treatment")
    found = []
    given: dict[str, Quantity | str] = {}
    defaults: dict[str, Quantity | str] = {}
    for number, entry in enumerate(parsed.treatment, start=1):
        name = f"treatment.{number}"
        with located(key=name):
            age = _age(entry, parsed, name)
        found.append(Treated(name, entry.kind, age.internal_mean))
        given |= {f"{name}.kind": entry.kind, f"{name}.age": age}
        for key, value in _values(entry, name):
            if value is not None:
                given[key] = value
            elif KEYS[key].default is None:
                raise missing_key(key, needed_by=f'"{entry.kind}"')
            else:
                defaults[key] = KEYS[key].parse(KEYS[key].default)
    return Treatments(tuple(sorted(found, key=lambda one: one.age)), given, defaults)


def _values(entry: Treatment, name: str) -> Iterator[tuple[str, Quantity | None]]:
    own = ("price", *KEYS_OF_KIND[entry.kind])
    for part, value in entry:
        if part in own:
            yield f"{name}.{part}", value
        elif value is not None and part not in ("kind", "age", "date"):
            fix = f"Leave it out: it takes {', '.join(own)}."
            raise InputError(f'"{entry.kind}" has no {part}', fix, f"{name}.{part}")


def _age(entry: Treatment, parsed: CaseFile, name: str) -> Quantity:
    if entry.date is None:
        if entry.age is None:
            raise InputError("it has no age", 'Add age = "20 year", or a date.')
        return entry.age
    # Late, so that other cases do not wait for the table reader to load.
    from rebarlife.inputs.tables.ages import age_on

    built = parsed.inspection and parsed.inspection.built
    years = age_on(entry.age, entry.date, built)
    age = KEYS[f"{name}.age"].parse(f"{years!r} year")
    assert isinstance(age, Quantity)
    return age

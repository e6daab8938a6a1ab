"""What every set of presets is made of: rules that turn a case's facts into a value."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from rebarlife.inputs.schema.binders import BINDERS
from rebarlife.inputs.values.quantity import Quantity
from rebarlife.models.ingress.mix import Mix

CLASS, ZONE = "exposure.class", "exposure.zone"
BINDER, RATIO = "concrete.binder", "concrete.water_cement_ratio"
SHARES = {name: f"concrete.{name}" for name in Mix._fields}
SCATTER = "chloride.scatter"
JCSS = "JCSS Probabilistic Model Code"
_TABULATED_BINDERS = ("CEM I", "CEM I + fly ash", "CEM I + silica fume", "CEM III/B")

Given = Mapping[str, Quantity | str]


class Preset(NamedTuple):
    """A value as a case would write it, and the keys (`facts`) it follows from.

    One that `is_tabulated` stands in for a test. `standing` is "fitted", "borrowed",
    "unconfirmed" or "assumed". One of the measured set `is_measured`.
    """

    raw: object
    source: str
    facts: tuple[str, ...]
    caution: str = ""
    is_tabulated: bool = True
    standing: str = ""
    is_measured: bool = False


class Gap(NamedTuple):
    """Why there is no preset for a key, what to give instead, and the fact that it `needs`."""

    cause: str
    fix: str
    needs: str = ""


class NoPreset(Exception):
    """Raised by a rule: with the parts of a `Gap`, or bare if there is nothing to explain."""


def is_measured(given: Given) -> bool:
    return given.get("defaults") == "measured"


def is_transient(given: Given) -> bool:
    return given.get("chloride.model") == "transient"


def rounded(value: object) -> float:
    return float(f"{value:.5g}")


def beyond(what: str, value: object, low: float, high: float) -> str:
    if low <= rounded(value) <= high:
        return ""
    return f"{what} of {value:.3g} is outside the {low:g} to {high:g} of its data: test this mix."


def has_equivalent_ratio(given: Given) -> bool:
    """Whether the mix is one of the published tables, whose ratio is water over cement + k a."""
    has_shares = any(key in given for key in SHARES.values())
    is_plain = has_shares or is_measured(given) or is_transient(given)
    return given.get(BINDER) in _TABULATED_BINDERS and not is_plain


class Facts:
    """The case's own values, remembering which of them a preset has used."""

    def __init__(self, given: Given, tables: Collection[str]) -> None:
        self.given = given
        self.tables = tables
        self.used: dict[str, str] = {}

    def _get(self, key: str) -> Quantity | str:
        if key not in self.given:
            # A class turns on more than one preset, so it is no stand-in for one key.
            needs = "" if key == CLASS else key
            raise NoPreset(f"its preset needs {key}", f"Add {key}, or give this key itself.", needs)
        return self.given[key]

    def choice(self, key: str, otherwise: str = "") -> str:
        self.used[key] = otherwise if otherwise and key not in self.given else str(self._get(key))
        return self.used[key]

    def number(self, key: str, otherwise: float | None = None) -> float:
        """Its mean, in the models' units."""
        label = "w/c" if key == RATIO else key.partition(".")[2].replace("_", " ")
        if otherwise is not None and key not in self.given:
            self.used[key] = f"{label} {otherwise:g}"
            return otherwise
        quantity = self._get(key)
        assert isinstance(quantity, Quantity)
        self.used[key] = f"{label} {quantity.unit.show(quantity.mean)}"
        return quantity.internal_mean

    def mix(self) -> Mix:
        """The shares that are given, and else the usual one of the binder's name."""
        shares = {name: self.number(key) for name, key in SHARES.items() if key in self.given}
        if BINDER in self.given or not shares:
            binder = BINDERS[self.choice(BINDER)]
            if binder.addition:
                shares.setdefault(binder.addition, binder.usual)
        return Mix(**shares)

    def water_binder_ratio(self) -> float:
        ratio = self.number(RATIO)
        if has_equivalent_ratio(self.given):
            ratio *= float(self.mix().equivalent_cement)
        if not 0.15 <= ratio <= 1:
            raise NoPreset(
                f"there is no preset at a water-binder ratio of {ratio:.3g}",
                f"Check {RATIO}, or give this key from a test.",
            )
        self.used[RATIO] = f"w/b {ratio:.3g}"
        return ratio

    def reference_age_caution(self) -> str:
        age = self.given.get("chloride.reference_age")
        if isinstance(age, Quantity) and abs(age.internal_mean * 365.25 - 28) > 1:
            return "this preset holds at 28 days, but chloride.reference_age is another age."
        return ""

    def preset(
        self, raw: object, origin: str, *cautions: str, standing: str = "", tabulated: bool = True
    ) -> Preset:
        """`origin` reads on from the `standing`: "fitted", "to 198 records"."""
        shown = ", ".join(filter(None, self.used.values()))
        source = ": ".join(filter(None, (f"{standing} {origin}".strip(), shown)))
        first, *others = [*filter(None, cautions)] or [""]
        caution = " ".join([first, *(text[0].upper() + text[1:] for text in others)])
        return Preset(raw, f"preset ({source})", tuple(self.used), caution, tabulated, standing)


def always(raw: object, standing: str, origin: str) -> Callable[[Facts], Preset]:
    preset = Facts({}, ()).preset(raw, origin, standing=standing, tabulated=False)
    return lambda _: preset


PresetSet = Mapping[str, Callable[[Facts], Preset]]
"""For each key, the rule that gives its preset or raises `NoPreset`."""

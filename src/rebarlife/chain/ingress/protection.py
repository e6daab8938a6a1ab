"""What the element's shape, a build-up, a barrier and an inhibitor do to the ingress."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from rebarlife.arrays import Array, Values
from rebarlife.chain.draws import Draws
from rebarlife.chain.option import Option
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case
from rebarlife.models.protection import shapes
from rebarlife.models.protection.build_up import BuildUp

SHAPE, BUILD_UP = "element.shape", "chloride.build_up"
_AMINE_ESTER = (0.9, 2.0)
"""Its factors on the coefficient and on the build-up. Unconfirmed."""


@dataclass(frozen=True)
class Shape(Option):
    """`point` takes a depth, and that of the element's middle or back; both from the same face.

    `cored` is for a core, where that is not on the way to the bar.
    """

    point: Callable[[Values, Values], shapes.Point]
    cored: Callable[[Values, Values], shapes.Point] | None = None


SHAPES = {
    "deep": Shape(lambda path, _: shapes.Deep(path), reference="a half space"),
    "slab": Shape(shapes.slab, reference="derived; images and eigenfunctions"),
    "square": Shape(
        shapes.corner,
        shapes.middle_of_face,
        reference="derived; the corner bar, as the product of two slabs",
    ),
    "round": Shape(shapes.round_column, reference="derived; series for a cylinder"),
}


def is_deep(case: Case) -> bool:
    return case.choices[SHAPE] == "deep"


def is_exposed_all_round(draws: Draws) -> bool:
    """For an element that is not deep."""
    return draws.choice(SHAPE) != "slab" or draws.choice("element.back") == "exposed"


def point_at(draws: Draws, depth: Values, face: Array, *, is_bar: bool) -> shapes.Point:
    """`face` is the depth of the convection zone. A bar past the middle counts as at it."""
    if is_deep(draws.case):
        return shapes.Deep(depth - face)
    far = size = draws["element.size"]
    if is_exposed_all_round(draws):
        far = size / 2
        depth = depth if is_bar else np.minimum(depth, size - depth)
    shape = SHAPES[draws.choice(SHAPE)]
    point = shape.cored if shape.cored and not is_bar else shape.point
    return point(depth - face, far - face)


def require_room_for_cover(draws: Draws) -> None:
    if is_deep(draws.case):
        return
    cover, size = (float(draws[f"element.{key}"]) for key in ("cover", "size"))
    is_round = is_exposed_all_round(draws)
    if cover > size / (2 if is_round else 1):
        shown = draws.case.quantities["element.cover"].unit
        cover_text, size_text = (shown.show(shown.from_internal(each)) for each in (cover, size))
        end = "middle" if is_round else "back"
        raise InputError(
            f"{cover_text} is past the {end} of an element of {size_text}",
            "Give the cover to the nearest exposed face, and the whole thickness, side or diameter "
            "as element.size.",
            "element.cover",
        )


def _has_amine_ester(draws: Draws) -> bool:
    return "inhibitor" in draws.case.tables and draws.choice("inhibitor.type") == "amine-ester"


def inhibited(draws: Draws, diffusion: Array) -> Array:
    return diffusion * _AMINE_ESTER[0] if _has_amine_ester(draws) else diffusion


def builds_up(case: Case) -> bool:
    return case.quantities[BUILD_UP].internal_support[1] > 0


def build_up_of(draws: Draws) -> BuildUp | None:
    """None where the face has its content at once."""
    case = draws.case
    if not builds_up(case):
        if "barrier" in case.tables:
            raise InputError(
                "a barrier slows the build-up of the surface content, and this case has none",
                f'Give the years that the bare face takes, as in {BUILD_UP} = "7 year". For a '
                "sealer on an existing structure, use [[treatment]].",
                "barrier",
            )
        return None
    years = draws[BUILD_UP] * (_AMINE_ESTER[1] if _has_amine_ester(draws) else 1)
    if "barrier" not in case.tables:
        return BuildUp(years)
    if not (count := float(draws["barrier.applications"])).is_integer():
        raise InputError(f"{count:g} is no count", "Give a whole number.", "barrier.applications")
    if case.is_given("barrier.type"):
        draws.choice("barrier.type")
    return BuildUp(years, draws["barrier.efficiency"], draws["barrier.life"], int(count))


def protection_cautions(case: Case, keys: Collection[str]) -> Iterator[str]:
    if "inhibitor.type" in keys and case.choices["inhibitor.type"] == "amine-ester":
        yield (
            "inhibitor.type: amine-ester also lowers the coefficient by 10 % and doubles the "
            "build-up, which is unconfirmed."
        )
    if BUILD_UP in keys and builds_up(case) and case.choices["chloride.model"] == "fib":
        yield (
            f"{BUILD_UP}: the fib model's coefficient and exponent were fitted with a face that "
            "has its content at once. Unless yours were not, this counts a slow start twice."
        )
    is_epoxy = "steel.type" in keys and case.choices["steel.type"] == "epoxy"
    if is_epoxy and "corrosion.delay" not in keys:
        yield (
            "steel.type: epoxy only delays the steel loss, and this forecast ends at "
            'depassivation. Add corrosion.rate, or cover_cracking.model = "fixed-period".'
        )
    if "carbonation.co2" in keys:
        given = [key for key in ("barrier.type", "inhibitor.type", SHAPE) if key in keys]
        if given := given + ["steel.type"] * (case.choices["steel.type"] not in ("black", "epoxy")):
            yield f"{', '.join(given)}: carbonation takes no account of this."

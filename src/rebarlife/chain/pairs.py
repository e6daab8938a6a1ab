"""The pairs of choices that cannot be combined. docs/background/protection.md lists them."""

from rebarlife.chain.draws import Draws
from rebarlife.chain.ingress import protection
from rebarlife.chain.ingress.chloride_models import MONTHLY
from rebarlife.chain.ingress.initiation import mechanisms
from rebarlife.chain.ingress.treated import face_treatments
from rebarlife.errors import InputError
from rebarlife.inputs.case import Case


class Incompatible(InputError):
    """Two choices that each work alone."""


def _refuse(key: str, first: str, second: str, fix: str) -> Incompatible:
    return Incompatible(f"{first} cannot be combined with {second}", fix, key)


def require_compatible(case: Case) -> None:
    attacks = mechanisms(case)
    if "chloride" in attacks:
        _require_for_cracks(case)
        protection.require_room_for_cover(Draws(case, {}))
    for one in face_treatments(case):
        key, name = f"{one.name}.kind", f'"{one.kind}"'
        if one.kind == "overlay" and attacks != ["chloride"]:
            other = "carbonation" if attacks else "a given start of corrosion"
            raise _refuse(key, name, other, "An overlay is modelled for chloride alone.")
        if "chloride" not in attacks:
            continue
        if (shape := case.choices[protection.SHAPE]) not in ("deep", "slab"):
            fix = 'Treatments are for "deep" and "slab".'
            raise _refuse(key, name, f'the shape "{shape}"', fix)
        if shape == "slab" and case.quantities["element.size"].is_random:
            raise _refuse(key, name, "a random element.size", "Give one fixed size.")
    _require_cover_left(case)


def _require_for_cracks(case: Case) -> None:
    approach = case.choices.get("cracks.approach", "uncracked")
    if approach == "uncracked":
        return
    others = [f'the shape "{case.choices[protection.SHAPE]}"'] * (not protection.is_deep(case))
    others += [f'the treatment "{one.kind}"' for one in face_treatments(case)]
    if approach == "diffusion-2d" and protection.builds_up(case):
        others.append(protection.BUILD_UP)
    if approach == "composite-constant":
        others += ['the model "transient"'] * (case.choices["chloride.model"] == "transient")
        others += [MONTHLY] * (MONTHLY in case.quantities)
    if others:
        fix = "Leave one of them out."
        raise _refuse("cracks.approach", f'the crack approach "{approach}"', others[0], fix)


def _require_cover_left(case: Case) -> None:
    face, quantities = 0.0, case.quantities
    for one in (one for one in case.treatments if one.kind == "overlay"):
        remove, thickness = (
            quantities[f"{one.name}.{key}"].median for key in ("remove", "thickness")
        )
        cut, face = face + remove, face + remove - thickness
        if not protection.is_deep(case) and cut >= quantities["element.size"].median:
            fix = "Give less than element.size."
            raise InputError("this takes the whole slab away", fix, f"{one.name}.remove")
        if "element.cover" in quantities and face >= quantities["element.cover"].median:
            fix = "Give the whole thickness of the new layer, from where the removal ends."
            raise InputError("this leaves the bar without cover", fix, f"{one.name}.thickness")

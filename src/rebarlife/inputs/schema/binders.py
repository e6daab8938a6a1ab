"""The binders that have a name, and what each name says about the additions."""

import re
from typing import NamedTuple

from rebarlife.inputs.schema.keys import ChoiceKey


class Binder(NamedTuple):
    """The share of its one `addition`: the `usual` one, and those that the name allows."""

    addition: str = ""
    usual: float = 0.0
    least: float = 0.0
    most: float = 0.0


# The ranges of the cements are those of EN 197-1.
BINDERS = {
    "CEM I": Binder(),
    "CEM I + fly ash": Binder("fly_ash", 0.18, 0.01, 0.90),
    "CEM I + silica fume": Binder("silica_fume", 0.05, 0.01, 0.90),
    "CEM II/A-S": Binder("slag", 0.13, 0.06, 0.20),
    "CEM II/B-S": Binder("slag", 0.28, 0.21, 0.35),
    "CEM II/A-V": Binder("fly_ash", 0.13, 0.06, 0.20),
    "CEM II/B-V": Binder("fly_ash", 0.28, 0.21, 0.35),
    "CEM II/A-D": Binder("silica_fume", 0.08, 0.06, 0.10),
    "CEM II/A-L": Binder(),
    "CEM II/A-LL": Binder(),
    "CEM III/A": Binder("slag", 0.50, 0.36, 0.65),
    "CEM III/B": Binder("slag", 0.73, 0.66, 0.80),
}
WITH_LIMESTONE = ("CEM II/A-L", "CEM II/A-LL")
_STRENGTH_CLASS = re.compile(
    r"[345]2[.,]5\s?(?:[NR]|L(?![HA]))?(?:[\s/(-]{0,3}(?:LH|HS|NA|LA|SR\s?[035]?)\)?)*",
    re.IGNORECASE,
)


class BinderKey(ChoiceKey):
    """A name may be written as on a delivery note: "CEM III/A 42,5 N-LH"."""

    def bare(self, text: str) -> str:
        return _STRENGTH_CLASS.sub("", text, count=1)

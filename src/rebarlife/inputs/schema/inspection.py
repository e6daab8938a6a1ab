"""The tables that hold what inspections have found."""

from pydantic import StrictStr

from rebarlife.inputs.schema.keys import Table


class Inspection(Table):
    files: list[StrictStr] | None = None


class Observation(Table):
    kind: StrictStr

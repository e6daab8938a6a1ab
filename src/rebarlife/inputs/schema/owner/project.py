"""`[project]`: what a report's title block says. No forecast reads it."""

import datetime
from typing import Annotated

from pydantic import PlainValidator

from rebarlife.errors import InputError
from rebarlife.inputs.schema.keys import Table

_LONGEST = 200


def _as_text(raw: object) -> str:
    # A revision 1.10 has become 1.1 by now, so a decimal number cannot be taken as it was typed.
    if type(raw) not in (str, int, datetime.date):
        raise InputError("this must be text", "Put it in quotes.")
    text = " ".join(str(raw).split())
    if len(text) > _LONGEST:
        raise InputError("this is too long for a title block", f"Keep to {_LONGEST} characters.")
    return text


_Text = Annotated[str, PlainValidator(_as_text)]


class Project(Table):
    client: _Text = ""
    job: _Text = ""
    author: _Text = ""
    checker: _Text = ""
    date: _Text = ""
    revision: _Text = ""

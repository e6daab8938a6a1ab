"""Fitting an uploaded table, with the command line's options as fields."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from rebarlife.analyses.fit import Fit, fit
from rebarlife.errors import InputError, quoted, suggest
from rebarlife.inputs.records.profiles import read_profiles
from rebarlife.inputs.tables import TableOptions, Upload
from rebarlife.inputs.tables.options import named_values
from rebarlife.inputs.values.numbers import DATE_ORDERS, DECIMAL_MARKS
from rebarlife.inputs.values.text import within_size
from rebarlife.inputs.values.units import CHLORIDE
from rebarlife.web.guards import LARGEST_UPLOAD

MOST_CORES = 200


class Option(NamedTuple):
    label: str
    about: str
    options: tuple[str, ...] | None = None
    is_common: bool = False


OPTIONS = {
    "--age": Option("Age", "time of exposure, such as 25 year", is_common=True),
    "--initial": Option("Initial content", "as built, in the file's unit", is_common=True),
    "--unit": Option("Unit", "of contents that have none", CHLORIDE.usual, is_common=True),
    "--from-depth": Option("From depth", "in place of the peak, such as 10 mm"),
    "--built": Option("Built", "turns dates into ages, such as 1985-06-30"),
    "--sheet": Option("Sheet", "by name or number"),
    "--column": Option("Columns", "such as depth=z; chloride=C"),
    "--column-unit": Option("Column units", "such as depth=mm"),
    "--ignore": Option("Ignore", "columns such as Sulfate; pH"),
    "--decimal": Option("Decimal mark", "settles 1,250", DECIMAL_MARKS),
    "--dates": Option("Order of dates", "settles 03/04/2020", DATE_ORDERS),
}
_WORDS = "|".join(DECIMAL_MARKS + DATE_ORDERS)
_FLAG = re.compile(
    rf"({'|'.join(OPTIONS)})(?![\w-])(?P<value>(?= (?:[\"\d]|\w+=|(?:{_WORDS})\b)))?"
)


def in_page_words(text: str) -> str:
    """A message that names fields where it named the command line's flags."""

    def label(flag: re.Match[str]) -> str:
        return f"“{OPTIONS[flag[1]].label}”" + ("" if flag["value"] is None else ":")

    return _FLAG.sub(label, text)


def fit_upload(name: str, content: bytes, options: Mapping[str, str]) -> Fit:
    if unknown := options.keys() - OPTIONS:
        raise InputError(f"{quoted(min(unknown))} is not an option", suggest(min(unknown), OPTIONS))
    given = {flag: text.strip() for flag, text in options.items() if text.strip()}
    try:
        return _fit(Upload(name, within_size(content, LARGEST_UPLOAD)), given)
    except InputError as error:
        cause, key = error.cause, error.key
        if key not in OPTIONS and (flag := _FLAG.search(error.fix)):
            cause, key = f"{key}: {cause}" if key else cause, flag[1]
        # The message stands beside the field of `key`, so it need not name that.
        fix = error.fix.replace(f"as in {key} ", "as in ")
        raise InputError(in_page_words(cause), in_page_words(fix), key) from None


def _fit(upload: Upload, given: Mapping[str, str]) -> Fit:
    units = _pairs(given, "--column-unit")
    if "--unit" in given:
        units["chloride"] = given["--unit"]
    table = TableOptions(
        sheet=given.get("--sheet"),
        columns=_pairs(given, "--column"),
        units=units,
        decimal=given.get("--decimal"),
        dates=given.get("--dates"),
        built=given.get("--built"),
        ignore=_parts(given, "--ignore"),
    )
    age = given.get("--age")
    # A fit cannot be stopped half-way, so its size is checked first.
    if len(read_profiles(upload, table, age=age).cores) > MOST_CORES:
        raise InputError(
            f"the page fits at most {MOST_CORES} cores at once",
            "Split the table, or use rebarlife fit on the command line.",
        )
    initial, from_depth = given.get("--initial"), given.get("--from-depth")
    return fit(upload, age=age, initial=initial, from_depth=from_depth, options=table)


def _pairs(given: Mapping[str, str], flag: str) -> dict[str, str]:
    return named_values(_parts(given, flag), flag)


def _parts(given: Mapping[str, str], flag: str) -> list[str]:
    """Messages show each in quotation marks, as a shell needs it, so those may be typed too."""
    parts = (part.strip() for part in given.get(flag, "").split(";"))
    return [re.sub(r'^"(.*)"$', r"\1", part) for part in parts if part]

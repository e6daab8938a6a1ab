"""Where each model comes from."""

from collections.abc import Iterable

from rebarlife.analyses.monitor import Monitoring
from rebarlife.forecast.results import Assessment
from rebarlife.report.media.grid import Grid

_SCHULTHEISS, _BAJI = "Schultheiß et al. 2022", "Baji et al."
_NEPAL, _XIAO = "Chen and Nepal 2015", "Chen and Xiao 2015"
_HOSSEINI, _JCSS = "Hosseini, Shabakhty and Mahini 2014", "JCSS Probabilistic Model Code"

_WORKS = {
    _SCHULTHEISS: "Schultheiß, Patel, Vogel and Dehn 2022, on chloride ingress into cracked "
    "concrete. Structural Concrete, doi:10.1002/suco.202200069.",
    _HOSSEINI: f"{_HOSSEINI}, on the uncertainty of the time to corrosion initiation.",
    _BAJI: "Baji et al., on the probabilistic time to cover cracking (authors inferred, undated).",
    _NEPAL: f"{_NEPAL}, on the bond strength of corroded bars. Structural Engineering and "
    "Mechanics 54(2), doi:10.12989/sem.2015.54.2.319.",
    _XIAO: f"{_XIAO}, on symptom-based reliability (authors inferred).",
    _JCSS: f"{_JCSS}, Environmental Exposure for Reinforced Concrete (Val, Andrade and "
    "Vrouwenvelder), which draws on fib Bulletin 34.",
}

MODELS = {
    "chloride.model": {
        "fib": f"fib Bulletin 34, as in {_SCHULTHEISS}, Eq. 3 and 4",
        "fick": f"{_HOSSEINI}, Eq. 2 to 5",
    },
    "cracks.approach": {
        "uncracked": "the cracks are ignored",
        "composite-ageing": f"{_SCHULTHEISS}, Eq. 7 and 9",
        "composite-constant": f"{_SCHULTHEISS}, Eq. 7 and 9",
        "schmiedel": f"Schmiedel et al., as in {_SCHULTHEISS}, Eq. 10",
        "kwon": f"Kwon et al. 2009, as in {_SCHULTHEISS}, Eq. 11",
        "zhang": f"Zhang et al. 2011, as in {_SCHULTHEISS}, Eq. 12",
        "factor": f"the case's own factor in {_SCHULTHEISS}, Eq. 10",
        "crack-depth": f"{_SCHULTHEISS}, section 3.2",
        "diffusion-2d": "plane diffusion around a slit, by finite elements",
    },
    "corrosion.law": {
        "constant": f"Faraday's law, as in {_BAJI}, Eq. 1",
        "parabolic": f"derived from {_XIAO}, Eq. 1 to 3",
    },
    "cover_cracking.model": {
        "response-surface": f"{_BAJI}, Eq. 3, 6 and 19",
        "three-parameter": f"{_BAJI}, Table 2",
        "elastic": f"{_BAJI}, Eq. 4",
        "cohesive": f"derived from {_NEPAL}, section 2.3",
    },
    "cover_cracking.error_form": {
        "multiplicative": f"{_BAJI}, Eq. 3a",
        "additive": f"{_BAJI}, Eq. 3b",
    },
    "crack_width.model": {
        "cohesive": f"derived from {_NEPAL}, section 2.3; its softening constants are unconfirmed",
        "cohesive-discrete": f"derived from {_XIAO}, Eq. 4 to 12",
    },
    "bond_loss.model": {
        "crack-width": f"derived from {_XIAO}, Eq. 16",
        "confinement": f"{_XIAO}, Eq. 13 to 15; the form is unconfirmed",
        "mechanical": f"{_NEPAL}, Eq. 12 to 18; partly derived, with unconfirmed stirrup constants",
    },
}


def models(results: Iterable[Assessment | Monitoring]) -> Grid:
    rows: dict[tuple[str, ...], None] = {}
    for result in results:
        if "carbonation.co2" in result.inputs:
            rows["carbonation", "fib", f"fib Bulletin 34, as in the {_JCSS}"] = None
        for key, entry in result.models.items():
            if key in MODELS:
                rows[key, entry["value"], MODELS[key][entry["value"]]] = None
        if isinstance(result, Monitoring):
            rows["monitoring", "gamma process", f"{_NEPAL}, section 3"] = None
            rows["monitoring", "symptom reliability", f"derived from {_XIAO}, section 4"] = None
        elif result.updating:
            rows[
                "updating", "element and location", "derived; Bayes' rule by population Monte Carlo"
            ] = None
        if "section_loss.limit" in result.inputs:
            rows["section_loss", "reduced diameter", f"{_NEPAL}, Eq. 1 and 2"] = None
    marked = any("derived" in row[2] or "unconfirmed" in row[2] for row in rows)
    note = (
        '"Derived" marks a formula restored from the mechanics, and "unconfirmed" a constant that '
        "could not be checked against its source."
    )
    return Grid("", ("Stage", "Model", "Reference"), list(rows), note=note * marked)


def works_cited(*tables: Grid) -> list[str]:
    text = " ".join(cell for table in tables for row in table.rows for cell in row)
    return [work for name, work in _WORKS.items() if name in text]

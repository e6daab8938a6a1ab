"""Where each model comes from."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rebarlife.chain.catalogue import MODELS
from rebarlife.chain.option import BAJI, HOSSEINI, JCSS, LIFE_365, NEPAL, SCHULTHEISS, XIAO
from rebarlife.forecast.results import Assessment
from rebarlife.forecast.words.labels import key_title
from rebarlife.report.media.grid import Grid

if TYPE_CHECKING:
    from rebarlife.analyses.monitor.results import Monitoring

_WORKS = {
    SCHULTHEISS: "Schultheiß, Patel, Vogel and Dehn 2022, on chloride ingress into cracked "
    "concrete. Structural Concrete, doi:10.1002/suco.202200069.",
    HOSSEINI: f"{HOSSEINI}, on the uncertainty of the time to corrosion initiation.",
    BAJI: "Baji et al., on the probabilistic time to cover cracking.",
    NEPAL: f"{NEPAL}, on the bond strength of corroded bars. Structural Engineering and "
    "Mechanics 54(2), doi:10.12989/sem.2015.54.2.319.",
    XIAO: f"{XIAO}, on symptom-based reliability.",
    JCSS: f"{JCSS}, Environmental Exposure for Reinforced Concrete (Val, Andrade and "
    "Vrouwenvelder), which draws on fib Bulletin 34.",
    LIFE_365: "Life-365, a service life model, as far as the stored runs and the forms of its "
    "web front end show it.",
    "Yang, Zhu and Wei": "Yang, Zhu and Wei, a collection of rapid migration tests, "
    "doi:10.5061/dryad.66t1g1k6j.",
    "Cai et al. 2020": "Cai et al. 2020, on the surface chloride of marine concrete, "
    "doi:10.1016/j.cemconres.2020.106164.",
    "Matthews et al.": "Matthews et al., a collection of tests on corroded bars, Zenodo 8035720.",
}


def models(results: Iterable["Assessment | Monitoring"]) -> Grid:
    rows: dict[tuple[str, ...], None] = {}
    for result in results:
        if "carbonation.co2" in result.inputs:
            rows["carbonation", "fib", f"fib Bulletin 34, as in the {JCSS}"] = None
        for key, entry in result.models.items():
            if key in MODELS:
                rows[key, entry["value"], MODELS[key][entry["value"]].reference] = None
            elif key.startswith("treatment."):
                rows["treatment", entry["value"], "derived; not tested against measurements"] = None
        if not isinstance(result, Assessment):
            rows["monitoring", "gamma process", f"{NEPAL}, section 3"] = None
            rows["monitoring", "symptom reliability", f"derived from {XIAO}, section 4"] = None
        elif result.updating:
            rows[
                "updating", "element and location", "derived; Bayes' rule by population Monte Carlo"
            ] = None
        if "section_loss.limit" in result.inputs:
            rows["section_loss", "reduced diameter", f"{NEPAL}, Eq. 1 and 2"] = None
        if "penetration.limit" in result.inputs:
            rows["penetration", "uniform attack", f"{JCSS}, Condition limit state"] = None
    named = [(key_title(key), *rest) for key, *rest in rows]
    marked = any("derived" in row[2] or "unconfirmed" in row[2] for row in rows)
    note = (
        '"Derived" marks a formula restored from the mechanics, and "unconfirmed" a constant that '
        "could not be checked against its source."
    )
    return Grid("", ("Stage", "Model", "Reference"), named, note=note * marked)


def works_cited(*tables: Grid) -> list[str]:
    text = " ".join(cell for table in tables for row in table.rows for cell in row)
    works = [work for name, work in _WORKS.items() if name in text]
    if untitled := [name for name in (BAJI, XIAO) if name in text]:
        copies = "copies of {} have" if untitled[1:] else "copy of {} has"
        works.append(
            f"Our {copies.format(' and of '.join(untitled))} no title page, so the authors are "
            f"inferred.{f' The year of {BAJI} is unknown.' * (BAJI in untitled)}"
        )
    return works

"""Warnings where measurements show that a model fails, or where there are none to tell."""

from collections.abc import Iterator

from rebarlife.inputs.case import Case


def untested(governing: str) -> Iterator[str]:
    """For a result that this limit state decides."""
    if governing == "bond_loss":
        yield (
            "bond_loss: it governs, and no bond model here has been tested against measurements. "
            "Do not let it alone decide."
        )
    if governing == "section_loss":
        yield (
            "section_loss: it governs, and real bars scatter more than forecast: the 80 % band of "
            "the measured pitting factor held 66 % of those from a new study."
        )


def inferred_from_widths(case: Case) -> Iterator[str]:
    """For a result that learns the steel loss from measured crack widths."""
    if case.choices["crack_width.measure"] == "total":
        yield (
            'crack_width.measure: "total" is not the safe side when steel loss is inferred from a '
            "width: on the one set of tests found, it gave 7 times too little. A gauge reads one "
            'crack, so consider "single".'
        )

"""What a reader says about the cells that it leaves out."""

from collections.abc import Iterator, Sequence

from rebarlife.errors import quoted
from rebarlife.inputs.tables import Cell
from rebarlife.inputs.tables.choosing import listed


def gap_notes(gaps: Sequence[Cell], lacking: str) -> Iterator[str]:
    if gaps:
        places = listed([f"{cell.header.letter}{cell.row}" for cell in gaps])
        yield f"Left out the cells without {lacking}: {places}."


def gap_warnings(gaps: Sequence[Cell]) -> Iterator[str]:
    if vague := next((cell for cell in gaps if cell.is_undetected), None):
        yield (
            f"{quoted(vague.text)} ({vague.place}) gives no detection limit, so such readings are "
            'left out. Write them as in "<0.01" to have them count.'
        )

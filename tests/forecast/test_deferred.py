import copy
from dataclasses import dataclass, replace

from rebarlife.forecast.deferred import Deferring, deferred


@dataclass(frozen=True)
class Example(Deferring):
    name: str
    answer: int


def test_the_work_is_done_once_and_only_when_read():
    calls = []
    example = Example("a", deferred(lambda: calls.append(1) or 42))
    assert (example.name, calls) == ("a", [])
    assert (example.answer, example.answer, calls) == (42, 42, [1])


def test_a_copy_holds_the_value():
    assert vars(copy.deepcopy(Example("a", deferred(lambda: 42)))) == {"name": "a", "answer": 42}
    assert replace(Example("a", deferred(lambda: 42)), name="b") == Example("b", 42)

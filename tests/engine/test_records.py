"""A record behaves as the frozen dataclass that it stands in for."""

from dataclasses import field, replace

from slint_engine.support.records import record, unique_record


@record
class Point:
    x: int
    note: str = field(default="", compare=False, repr=False)


@record
class Pixel(Point):
    colour: str = "red"


@unique_record
class Token:
    text: str


def test_records_compare_by_class_and_fields():
    points = [Point(1), Point(1, "the same"), Point(2), Pixel(1), replace(Pixel(1), colour="blue")]
    assert [points.index(each) for each in points] == [0, 0, 2, 3, 4]
    assert len(set(points)) == 4
    assert repr(Pixel(1, "hidden")) == "Pixel(x=1, colour='red')"


def test_unique_records_compare_by_identity():
    assert len({Token("a"), Token("a")}) == 2

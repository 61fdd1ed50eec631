import pytest


@pytest.fixture
def door(case):
    """The door of tests/methods/test_fmeca.py, four times in a car that also has a lamp."""
    for ref, parent, quantity in [
        *(("CAR", "", 1), ("DOOR", "CAR", 4), ("LAMP", "CAR", 1)),
        *(("DRIVE", "DOOR", 2), ("MOTOR", "DRIVE", 2), ("UNIT", "DOOR", 1)),
    ]:
        case.add("items", ref=ref, name=ref.title(), parent=parent, quantity=quantity)
    for item, rate, unit in [("MOTOR", 5, "FPMH"), ("UNIT", 30_000, "FIT"), ("LAMP", 1, "FPMH")]:
        case.add("item-rates", ref=item, item=item, rate=rate, unit=unit, source="Data sheet")
    for ref, item, share, category, hours in [
        ("stalls", "MOTOR", 0.25, "Service", 4),
        ("hums", "MOTOR", 0.75, "Minor", 2),
        ("dead", "UNIT", 0.5, "Service", 1),
        ("slow", "UNIT", 0.5, "Minor", 0.5),
        ("dark", "LAMP", 1, "Service", 0.1),
    ]:
        values = {"share": share, "category": category, "repair_time": hours}
        case.add("failure-modes", ref=ref, mode=ref.title(), item=item, **values)
    return case

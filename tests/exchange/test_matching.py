from apps.requirements.importing import matching
from apps.requirements.importing.places import SPAN, placed


def test_a_shift_through_clauses_that_all_read_alike_and_all_change(monkeypatch):
    compared, likeness = [], matching.likeness
    monkeypatch.setattr(matching, "likeness", lambda *two: compared.append(1) or likeness(*two))

    def text(n, seconds):
        return f"function f{n}x of unit u{n * 7919 % 10007} ends within {seconds} s"

    old = {str(n): text(n, 3) for n in range(2000)}
    new = {str(n + 1): text(n, 4) for n in range(2000)}
    assert matching.renumbered(old, new) == {str(n): str(n + 1) for n in range(2000)}
    assert len(compared) < 50 * len(old)


def test_a_reworded_clause_stays_with_its_number():
    old = {"1": "the left door opens in 3 s", "2": "the right door opens in 3 s"}
    assert matching.renumbered(old, {ref: t.replace("3", "4") for ref, t in old.items()}) == {}


def test_places_stay_where_the_order_holds():
    a, b, c = placed([None] * 3, 0)
    assert placed([a, None, b, c], c) == [a, a + 0.5, b, c]
    assert placed([c, a, b], c) == [a - 0.5, a, b]
    assert placed([None], c) == [2 * SPAN + 1]
    assert placed([a, None, a + 1e-7], c) == [a, b, c]
